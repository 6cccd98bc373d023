//! One value for every vertex.

use super::{Input, Key};
use crate::error::Result;
use crate::format::{Format, Reads, glsl_type};

#[derive(Clone, Debug)]
pub struct Constant {
    /// Up to 16, column by column.
    pub values: Vec<f64>,
    /// Numbers a column, where the value showed its columns.
    pub size: Option<u32>,
    /// Its type when no program is known.
    pub reads: Reads,
}

impl Constant {
    /// What an input reads for components that nothing supplies.
    pub const DEFAULT: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

    /// How many locations it fills when no program says.
    pub fn columns(&self) -> u32 {
        (self.values.len() as u32).div_ceil(self.size.unwrap_or(4).max(1))
    }

    /// Sizes it for `input`, if it is no longer than what `key` names. A whole matrix may also
    /// be given at its first location.
    pub fn fitted(&self, key: &Key, input: &Input) -> Option<Self> {
        let is_matrix = input.columns > 1;
        let size = if is_matrix || input.reads.is_some() { input.size } else { 4 };
        let (length, mut columns) = (self.values.len() as u32, key.columns_of(input));
        if *key == Key::Location(input.location) && length == size * input.columns {
            columns = input.columns;
        }
        let fits = match self.size {
            Some(own_size) => own_size <= size && self.columns() == columns,
            None => length <= size * columns,
        };
        fits.then(|| Self { size: self.size.or((columns > 1).then_some(size)), ..self.clone() })
    }

    /// One column of it, for an `input` of which it feeds `columns`.
    pub fn column(&self, input: &Input, column: u32, columns: u32) -> Result<(Reads, [f64; 4])> {
        let reads = input.reads.unwrap_or(self.reads);
        let size = self.size.unwrap_or(if columns > 1 { input.size } else { 4 }) as usize;
        let component = Format::widest(reads, 1).component(0);
        let mut values = Self::DEFAULT;
        let given = self.values.iter().skip(column as usize * size).take(size);
        for (stored, &value) in values.iter_mut().zip(given) {
            let Some(code) = component.encode(value, false) else {
                let (least, most) = component.limits();
                bail!(
                    OutOfRange,
                    "the constant % does not fit %, which holds %numbers from % to %.",
                    value,
                    &glsl_type(reads, 1, 1),
                    if reads == Reads::Float { "" } else { "whole " },
                    least,
                    most
                );
            };
            *stored = component.decode(code);
        }
        Ok((reads, values))
    }
}
