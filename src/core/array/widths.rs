//! The width of a flat column that feeds an input of four components. Shaders declare four for data of two or three.

use super::Input;
use crate::error::{Error, Result};
use crate::layout::Shape;

/// A column without a layout, and the input that reads it.
pub struct Column<'a> {
    pub shape: &'a Shape,
    pub input: &'a Input,
    /// Numbers in a value, where a format says.
    pub format_width: Option<u32>,
}

impl Column<'_> {
    /// Whether only the row count can show its width.
    pub fn is_open(&self) -> bool {
        let is_four_wide = (self.input.size, self.input.columns) == (4, 1);
        is_four_wide && self.shape.is_flat() && self.shape.length > 0 && self.format_width.is_none()
    }

    /// The row count that it shows, if it does.
    pub fn rows(&self) -> Option<u32> {
        let flat_width = self.format_width.unwrap_or(self.input.size * self.input.columns);
        let items_a_row = if self.shape.width > 0 { 1 } else { flat_width };
        (!self.is_open() && self.shape.has_values()).then_some(self.shape.length / items_a_row)
    }

    /// Whether an open column can have that many rows. One number a row fits, and is refused for its own reason.
    fn fits(&self, rows: u32, least_width: u32) -> bool {
        (least_width..=4).any(|width| self.shape.length == rows.saturating_mul(width))
    }

    /// The width of an open column. `hint` is a row count that settles a doubt, and proves nothing.
    pub fn width(&self, all: &[Column], hint: Option<u32>) -> Result<u32> {
        let length = self.shape.length;
        let mut shown = all.iter().filter_map(|other| Some((other, other.rows()?)));
        if let Some((_, rows)) = shown.clone().find(|(_, rows)| self.fits(*rows, 1)) {
            return Ok(length / rows);
        }
        if let Some((other, rows)) = shown.next() {
            let cause = text!("no width makes them the % rows that \"%\" has", rows, &other.input.label());
            return Err(self.refusal(&cause, " For a row for each instance, give a divisor too."));
        }
        let all_fit = |rows: u32| all.iter().all(|other| !other.is_open() || other.fits(rows, 2));
        let mut widths = (2..=4).filter(|width| length.is_multiple_of(*width) && all_fit(length / width));
        if let Some(width) = widths.clone().find(|width| Some(length / width) == hint) {
            return Ok(width);
        }
        match (widths.next(), widths.next()) {
            (Some(width), None) => Ok(width),
            (Some(one), Some(other)) => {
                Err(self.refusal(&text!("a row may have % or % of them", one, other), ""))
            }
            _ => Err(self.refusal("no width from 2 to 4 gives all flat columns one row count", "")),
        }
    }

    fn refusal(&self, cause: &str, more: &str) -> Error {
        let error = error!(
            BadData,
            "the flat column has % numbers for a %, and %. Give its width, as { data, size }.%",
            self.shape.length,
            &self.input.glsl_type().unwrap_or_default(),
            cause,
            more
        );
        error.at(&self.input.label())
    }
}
