//! Makes a layout for data that came without one: from a program, or from error bounds.

use super::host::{self, Feed};
use super::options::FitBound;
use super::packer::{self, Packer};
use super::reading::{self, Kind, Values};
use super::scratch;
use crate::error::{Code, Result};
use crate::format::{BYTE, Format, Reads};
use crate::layout::Attribute;
use crate::pack::{self, fit};
use crate::state::Input;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

/// What the data shows of one attribute. See `Shape` in pkg-template/read/survey.ts.
pub struct Shape {
    name: String,
    /// Numbers in a value; 0 for a flat column, and for what is not numeric.
    pub width: u32,
    /// 0 unless values are arrays of columns.
    columns: u32,
    /// Values, or numbers in a flat column.
    length: u32,
    /// A bit for each type of typed array seen, from `gl.BYTE` up.
    types: u32,
    is_numeric: bool,
}

impl Shape {
    fn take(values: &mut Values) -> Option<Self> {
        Some(Self {
            name: values.take()?,
            width: values.take()?,
            columns: values.take()?,
            length: values.take()?,
            types: values.take()?,
            is_numeric: values.take()?,
        })
    }

    pub fn of_column(column: &JsValue) -> Result<Option<Self>> {
        Ok(Self::take(&mut Values::new(host::survey_column(column)?)))
    }

    /// Integer typed arrays say what they hold; all else is float.
    pub fn reads(&self) -> Reads {
        match self.types {
            0b10 | 0b1000 | 0b10_0000 => Reads::Uint,
            0b1 | 0b100 | 0b1_0000 => Reads::Int,
            _ => Reads::Float,
        }
    }

    /// As 32-bit numbers, with `width` of them a value.
    pub fn attribute(&self, name: &str, width: u32, reads: Reads) -> Result<Attribute> {
        let columns = match (self.columns, width) {
            (0, 6 | 8) => 2,
            (0, 9 | 12) => 3,
            (0, 16) => 4,
            (columns, _) => columns.max(1),
        };
        let size = width / columns;
        if !(1..=4).contains(&size) || columns > 4 || columns > 1 && size == 1 {
            let error = error!(BadData, "a value of % numbers is neither a vector nor a matrix.", width);
            return Err(error.at(name));
        }
        Ok(Attribute::new(name, Format::widest(reads, size), columns))
    }

    /// For a flat column, its length over the row count that other columns show.
    fn width_given(&self, rows: Option<u32>) -> u32 {
        match (self.width, rows) {
            (0, Some(rows @ 1..)) if self.length.is_multiple_of(rows) => self.length / rows,
            (width, _) => width.max(1),
        }
    }
}

fn survey(data: &JsValue, every_row: bool) -> Result<Vec<Shape>> {
    let mut values = Values::new(host::survey_data(data, every_row)?);
    let mut shapes = Vec::new();
    while let Some(shape) = Shape::take(&mut values) {
        shapes.push(shape);
    }
    Ok(shapes)
}

/// Fails for what is neither rows nor columns.
pub fn check_data(data: &JsValue) -> Result {
    survey(data, false).map(drop)
}

/// Whether our own copy of some data shows any key.
pub fn is_shown(data: &JsValue) -> bool {
    survey(data, false).is_ok_and(|shapes| !shapes.is_empty())
}

pub fn for_inputs(inputs: &[Input]) -> Result<Packer> {
    let mut attributes = Vec::new();
    for input in inputs {
        attributes.push(attribute_for(input, 0, input.columns));
    }
    Packer::new(attributes)
}

fn shown_rows(shapes: &[Shape]) -> Option<u32> {
    shapes.iter().find(|shape| shape.width > 0).map(|shape| shape.length)
}

/// What a shader input needs, at the width that the data shows (0 if it does not).
pub fn attribute_for(input: &Input, width: u32, columns: u32) -> Attribute {
    let size = if columns > 1 || width == 0 { input.size } else { width.min(4) };
    Attribute::new(&input.name, Format::widest(input.reads.unwrap_or(Reads::Float), size), columns)
}

/// Packs `data` for a program. `None` if the data shows no attribute.
pub fn infer(data: &JsValue, inputs: &[Input]) -> Result<Option<(Packer, Uint8Array)>> {
    let shapes = survey(data, false)?;
    let mut rows = shown_rows(&shapes);
    let mut attributes = Vec::new();
    for input in inputs {
        if let Some(shape) = shapes.iter().find(|shape| shape.name == *input.name) {
            let attribute = attribute_for(input, shape.width, input.columns);
            rows = rows.or(shape.length.checked_div(attribute.width() as u32));
            attributes.push(attribute);
        }
    }
    // What this program lacks may serve the next one, but must never fail this one.
    let read = attributes.len();
    for shape in shapes.iter().filter(|shape| shape.is_numeric) {
        if !attributes.iter().any(|attribute| attribute.name == shape.name)
            && let Ok(mut spare) = shape.attribute(&shape.name, shape.width_given(rows), shape.reads())
        {
            spare.set_default(&[0.0])?;
            attributes.push(spare);
        }
    }
    while !attributes.is_empty() {
        let packed = Packer::new(attributes.clone()).and_then(|packer| {
            let bytes = packer::pack_new(&packer, &packer.open(data)?)?;
            Ok(Some((packer, bytes)))
        });
        if packed.is_ok() || attributes.len() == read {
            return packed;
        }
        attributes.truncate(read);
    }
    Ok(None)
}

fn bound(name: &str, value: &JsValue) -> Result<fit::Bound> {
    let FitBound { error, remap, integer } = match value.as_f64() {
        Some(error) => FitBound { error: Some(error), remap: None, integer: None },
        None => FitBound::read(value)?,
    };
    if let Some(error) = error.filter(|error| error.is_nan() || *error < 0.0) {
        return Err(error!(BadLayout, "the bound is %, but must be 0 or more.", error).at(name));
    }
    Ok(fit::Bound { error, remap: remap == Some(true), integer: integer == Some(true) })
}

pub fn fit(data: &JsValue, bounds: &JsValue) -> Result<Packer> {
    let mut named = Vec::new();
    if reading::kind(bounds) != Kind::Nothing {
        reading::expect(bounds, Kind::Object, Code::BadLayout, "bounds", "{ [name]: maxError }")?;
        let mut entries = Values::entries(bounds)?;
        while let Some((name, value)) = entries.entry() {
            named.push((bound(&name, &value)?, name));
        }
    }
    let shapes = survey(data, true)?;
    for (_, name) in &named {
        if !shapes.iter().any(|shape| shape.name == *name) {
            return Err(error!(BadData, "it has a bound, but is not in the data.").at(name));
        }
    }
    let mut attributes = Vec::new();
    for shape in &shapes {
        let bound = named.iter().find(|(_, name)| *name == shape.name).map(|(bound, _)| bound);
        if shape.is_numeric || bound.is_some() {
            let width = shape.width_given(shown_rows(&shapes));
            attributes.push(fit_one(data, shape, width, bound.unwrap_or(&fit::Bound::default()))?);
        }
    }
    if attributes.is_empty() {
        bail!(BadData, "the data has no numbers, so there is nothing to fit. Convert strings with Number().");
    }
    let packer = Packer::new(attributes)?;
    // Columns of unequal length show only when they are opened together.
    packer.open(data).map(|_| packer)
}

fn fit_one(data: &JsValue, shape: &Shape, width: u32, bound: &fit::Bound) -> Result<Attribute> {
    let packer = Packer::single(shape.attribute(&shape.name, width, Reads::Float)?)?;
    let feed: Feed = packer.open(data)?;
    // No format takes less than a word a row.
    crate::layout::check_buffer_size(feed.count() * 4.0)?;
    let holds_codes = |format: Format| (shape.types >> (format.storage_type() - BYTE)) & 1 == 1;
    // Room to spare: 10-10-10-2 makes four numbers of three.
    let chunk_rows = pack::chunk_rows(&packer) / 2;
    fit::fit(&packer.attributes[0], bound, &holds_codes, &mut |visit| {
        scratch::each_chunk(&feed, chunk_rows, &mut |_, rows, scratch| {
            Ok(visit(&scratch.staged.source(0, rows), &mut scratch.work))
        })
    })
}
