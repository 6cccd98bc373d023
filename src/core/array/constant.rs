//! One value for every vertex.

use super::{Access, Input, Key, Slot};
use crate::error::Result;
use crate::format::{Component, DOUBLE, FLOAT, Format, INT, Reads, glsl_type};
use serde::Deserialize;
use std::ops::Range;

/// What the caller's value shows of a constant.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ConstantShape {
    /// 1 to 16 numbers.
    pub length: u32,
    /// Numbers a column, or 0 if the numbers came as one flat list.
    pub size: u32,
    /// The GL type of the typed array that the numbers came in, or 0.
    pub element_type: u32,
}

/// How a constant is read. Its numbers are in its slot, column by column.
#[derive(Clone, Copy, PartialEq, Hash, Debug)]
pub struct Constant {
    pub slot: Slot,
    pub length: u32,
    /// Whether the caller's accessor has a size or a format.
    pub has_size: bool,
    /// Numbers a column, where the value or an input showed its columns.
    pub size: Option<u32>,
    /// What the given numbers are codes of, if anything. The slot holds their values.
    pub codes_of: Option<Component>,
    /// The constant's type when no program is known.
    pub reads: Reads,
}

impl Constant {
    /// What an input reads for components that nothing supplies.
    pub const DEFAULT: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

    pub fn new(shape: &ConstantShape, accessor: &Access) -> Result<Self> {
        let element_type = Some(shape.element_type).filter(|gl_type| ![0, DOUBLE].contains(gl_type));
        let fallback = if accessor.integer == Some(true) { INT } else { FLOAT };
        let format = accessor.format(element_type.unwrap_or(fallback), 4)?;
        // A constant has a number for each component, so it cannot be the words of a 10-bit format.
        let holds_codes = !format.is_packed() && format.code_type() == Some(shape.element_type);
        let reads = if accessor.integer == Some(false) { Reads::Float } else { format.integer_reads() };
        let size = Some(shape.size).filter(|size| *size > 0);
        Ok(Self {
            slot: 0,
            length: shape.length,
            has_size: accessor.size.is_some(),
            size: size.or(accessor.size.filter(|_| accessor.columns > Some(1))),
            codes_of: holds_codes.then(|| format.component(0)),
            reads,
        })
    }

    /// How many locations the constant fills when no program says.
    pub fn columns(&self) -> u32 {
        self.length.div_ceil(self.size.unwrap_or(4).max(1))
    }

    /// Sizes the constant for `input`, and says whether it fits what `key` names. A whole matrix
    /// may also be given at its first location.
    pub fn fit(&mut self, key: &Key, input: &Input) -> bool {
        let size = if input.columns > 1 || input.reads.is_some() { input.size } else { 4 };
        let is_whole = *key == Key::Location(input.location) && self.length == size * input.columns;
        let columns = if is_whole { input.columns } else { key.columns_of(input) };
        let fits = match self.size {
            Some(own_size) => own_size <= size && self.columns() == columns,
            None => self.length <= size * columns,
        };
        if fits && columns > 1 {
            self.size = self.size.or(Some(size));
        }
        fits
    }

    /// Which numbers are one column, where the constant feeds `columns` columns of `input`.
    pub fn column(&self, input: &Input, column: u32, columns: u32) -> Range<usize> {
        let size = self.size.unwrap_or(if columns > 1 { input.size } else { 4 });
        let first = (column * size).min(self.length);
        first as usize..(first + size.min(4)).min(self.length) as usize
    }

    /// The four values that the context gets for a column, of which the first `count` are given.
    #[inline(always)]
    pub fn complete([x, y, z, w]: [f64; 4], count: usize) -> [f64; 4] {
        let at = |index: usize, given| if index < count { given } else { Self::DEFAULT[index] };
        [at(0, x), at(1, y), at(2, z), at(3, w)]
    }

    pub fn check(numbers: &[f64], reads: Reads) -> Result {
        for &value in numbers {
            if reads == Reads::Float && value.abs() <= f32::MAX.into() {
                continue;
            }
            let component = Format::widest(reads, 1).component(0);
            if component.encode(value, false).is_none() {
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
            }
        }
        Ok(())
    }
}
