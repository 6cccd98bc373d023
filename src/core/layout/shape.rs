//! What data that has no layout shows of one attribute.

use super::{Attribute, WidthFrom};
use crate::error::Result;
use crate::format::{
    BYTE, Format, HALF_FLOAT, INT, Reads, SHORT, UNSIGNED_BYTE, UNSIGNED_INT, UNSIGNED_SHORT,
};
use serde::Deserialize;

#[derive(Clone, Default, Debug, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Shape {
    pub name: String,
    /// Numbers in a value; 0 for a flat column, and for what cannot be read.
    pub width: u32,
    /// 0 unless values are arrays of columns.
    pub columns: u32,
    /// Values, or numbers in a flat column.
    pub length: u32,
    /// The GL types of the typed arrays that it comes in.
    pub element_types: Vec<u32>,
    /// What an 8-bit typed array among them says of its numbers.
    pub bytes: ByteMeaning,
    /// False for labels, booleans and colour strings.
    pub is_numeric: bool,
    /// Whether it holds booleans or colour strings.
    pub is_coded: bool,
    /// Whether it seems to hold numbers, in a form that is not read.
    pub is_unreadable: bool,
    /// Whether the caller wrote the width as a `size`.
    pub has_size: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Debug, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum ByteMeaning {
    /// There is no such array, or a format says what it holds.
    #[default]
    Known,
    /// A `Uint8Array` or an `Int8Array`. Some libraries normalise those, and some do not.
    Doubtful,
    /// A `Uint8ClampedArray`.
    Colours,
}

/// The row count, if any column shows it.
pub fn shown_rows(shapes: &[Shape]) -> Option<u32> {
    shapes.iter().find(|shape| shape.width > 0).map(|shape| shape.length)
}

impl Shape {
    /// Colour strings, which supply whatever alpha is needed.
    pub fn is_colour(&self) -> bool {
        !self.is_numeric && self.width == 3
    }

    /// Integer typed arrays say what they hold; all else is float.
    pub fn reads(&self) -> Reads {
        let [only] = self.element_types[..] else { return Reads::Float };
        match only {
            UNSIGNED_BYTE | UNSIGNED_SHORT | UNSIGNED_INT => Reads::Uint,
            BYTE | SHORT | INT => Reads::Int,
            _ => Reads::Float,
        }
    }

    pub fn add_types(&mut self, other: &Self) {
        for gl_type in &other.element_types {
            if !self.element_types.contains(gl_type) {
                self.element_types.push(*gl_type);
            }
        }
    }

    /// Whether it has numbers, booleans or colours.
    pub fn has_values(&self) -> bool {
        self.is_numeric || self.is_coded
    }

    /// Whether it is a column of numbers that does not show where a row ends.
    pub fn is_flat(&self) -> bool {
        self.width == 0 && self.has_values()
    }

    /// Whether `format` would refuse some of this data, as it may be halves already.
    pub fn may_hold_halves_for(&self, format: Format) -> bool {
        format.storage_type() == HALF_FLOAT
            && self.element_types.iter().any(|gl_type| matches!(*gl_type, SHORT | UNSIGNED_SHORT))
    }

    /// Whether `format` would take some of this data for codes.
    pub fn holds_codes_of(&self, format: Format) -> bool {
        format.code_type().is_some_and(|code_type| self.element_types.contains(&code_type))
    }

    /// For a flat column, its length over the row count that other columns show.
    pub fn width_among(&self, rows: Option<u32>) -> Option<u32> {
        match (self.width, rows) {
            (0, Some(rows @ 1..)) if self.length.is_multiple_of(rows) => Some(self.length / rows),
            (0, _) => None,
            (width, _) => Some(width),
        }
    }

    /// As 32-bit numbers, with `width` of them a value.
    pub fn attribute(&self, width: u32, reads: Reads) -> Result<Attribute> {
        let columns = match (self.columns, width) {
            (0, 6 | 8) => 2,
            (0, 9 | 12) => 3,
            (0, 16) => 4,
            (columns, _) => columns.max(1),
        };
        let size = width / columns;
        if !(1..=4).contains(&size) || columns > 4 || columns > 1 && size == 1 {
            let error = error!(BadData, "a value of % numbers is neither a vector nor a matrix.", width);
            return Err(error.at(&self.name));
        }
        let reads = if columns > 1 { Reads::Float } else { reads };
        let mut attribute = Attribute::new(&self.name, Format::widest(reads, size), columns);
        attribute.width_from = if self.has_size { WidthFrom::Size } else { WidthFrom::Format };
        Ok(attribute)
    }
}
