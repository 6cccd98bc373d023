//! What data that has no layout shows of one attribute.

use super::{Attribute, WidthFrom};
use crate::error::Result;
use crate::format::{BYTE, Format, INT, Reads, SHORT, UNSIGNED_BYTE, UNSIGNED_INT, UNSIGNED_SHORT};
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
    /// False for labels, and for booleans and colour strings, which count only where asked for.
    pub is_numeric: bool,
    /// Whether it holds booleans or colour strings.
    pub is_coded: bool,
    /// Whether it seems to hold numbers, in a form that is not read.
    pub is_unreadable: bool,
    /// Whether the caller wrote the width as a `size`.
    pub has_size: bool,
}

/// The row count, if any column shows it.
pub fn shown_rows(shapes: &[Shape]) -> Option<u32> {
    shapes.iter().find(|shape| shape.width > 0 && shape.is_numeric).map(|shape| shape.length)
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
