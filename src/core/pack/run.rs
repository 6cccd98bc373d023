//! One attribute's share of a chunk, in whatever form it was cheapest to hand over.

use crate::format::{Format, convert};
use crate::layout::Attribute;

/// What the bytes of a run are.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Staged {
    Doubles,
    Singles,
    /// Codes of the attribute's own format, with its range already applied.
    OwnCodes,
    /// Values stored in some format.
    Stored(Format),
}

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub staged: Staged,
    /// Numbers a row: the attribute's width, or fewer.
    pub width: usize,
    pub rows: usize,
    /// Tightly packed, and followed by `SLACK` bytes of anything.
    pub bytes: &'a [u8],
}

impl Run<'_> {
    /// Whether the bytes can be copied as they are.
    pub fn holds_codes_of(&self, attribute: &Attribute) -> bool {
        let same = match self.staged {
            Staged::OwnCodes => true,
            Staged::Stored(format) => format.id() == attribute.format.id() && attribute.ranges().is_empty(),
            Staged::Doubles | Staged::Singles => return false,
        };
        // A word of 10-10-10 may come with another w.
        let is_changed = attribute.encoding.joins_components() || attribute.format.has_fixed_w();
        same && self.width == attribute.width() && !is_changed
    }

    /// Widens every row to the attribute's width, as float64.
    pub fn load<'a>(&self, attribute: &Attribute, values: &'a mut [f64]) -> &'a mut [f64] {
        let width = attribute.width();
        let values = &mut values[..self.rows * width];
        let given = &mut values[..self.rows * self.width];
        match self.staged {
            Staged::Doubles => convert(self.bytes, given, f64::from_le_bytes),
            Staged::Singles => Format::FLOAT32.read_all(self.bytes, given),
            Staged::Stored(format) => format.read_all(self.bytes, given),
            Staged::OwnCodes => {
                attribute.format.plain().unwrap_or(attribute.format).read_all(self.bytes, given);
                attribute.encoding.undo_ranges(self.width, given);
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
