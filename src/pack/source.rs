//! One attribute's share of a chunk, in whatever form it was cheapest to hand over.

use crate::format::{FLOAT, Format, Reads};
use crate::layout::Attribute;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Encoding {
    Doubles,
    Singles,
    /// Codes of the attribute's own format, with its range already applied.
    OwnCodes,
    /// Values stored in some format.
    Stored(Format),
}

pub struct Source<'a> {
    pub encoding: Encoding,
    /// Numbers a row: the attribute's width, or fewer.
    pub width: usize,
    pub rows: usize,
    /// Tightly packed, and followed by `SLACK` bytes of anything.
    pub bytes: &'a [u8],
}

impl Source<'_> {
    /// Whether the bytes can be copied as they are.
    pub fn holds_codes_of(&self, attribute: &Attribute) -> bool {
        let same = match self.encoding {
            Encoding::OwnCodes => true,
            Encoding::Stored(format) => format.id() == attribute.format.id() && attribute.ranges.is_empty(),
            Encoding::Doubles | Encoding::Singles => false,
        };
        same && self.width == attribute.width() && !attribute.sum_to_one
    }

    /// Widens every row to the attribute's width, as float64.
    pub fn load<'a>(&self, attribute: &Attribute, values: &'a mut [f64]) -> &'a mut [f64] {
        let width = attribute.width();
        let values = &mut values[..self.rows * width];
        let given = &mut values[..self.rows * self.width];
        let format = match self.encoding {
            Encoding::Doubles => None,
            Encoding::Singles => Some(Format::widest(Reads::Float, 1)),
            Encoding::OwnCodes => Some(attribute.format),
            Encoding::Stored(format) => Some(format),
        };
        match format {
            None => convert(self.bytes, given, f64::from_le_bytes),
            Some(format) if format.gl_type() == FLOAT => {
                convert(self.bytes, given, |bytes| f32::from_le_bytes(bytes).into());
            }
            Some(format) => {
                for (index, value) in given.iter_mut().enumerate() {
                    *value = format.read(self.bytes, index);
                    if self.encoding == Encoding::OwnCodes {
                        *value = attribute.undo_range(index % self.width, *value);
                    }
                }
            }
        }
        if self.width < width {
            self.widen(attribute, values);
        }
        values
    }

    /// Works backwards, so that no row lands on one that has yet to move.
    fn widen(&self, attribute: &Attribute, values: &mut [f64]) {
        let width = attribute.width();
        let mut fill = [0.0; 16];
        for (component, value) in fill[..width].iter_mut().enumerate() {
            *value = attribute.fill(component);
        }
        let mut row = self.rows;
        while row > 0 {
            row -= 1;
            let mut component = width;
            while component > 0 {
                component -= 1;
                values[row * width + component] = match component < self.width {
                    true => values[row * self.width + component],
                    false => fill[component % 16],
                };
            }
        }
    }
}

#[inline(always)]
fn convert<const N: usize>(bytes: &[u8], values: &mut [f64], read: impl Fn([u8; N]) -> f64) {
    let given = &bytes.as_chunks::<N>().0[..values.len()];
    // Iterators are not inlined at the size-first optimisation level.
    let mut index = 0;
    while index < values.len() {
        values[index] = read(given[index]);
        index += 1;
    }
}
