//! What data that came without a layout means. It is one pure function of the data's shapes and the
//! array's inputs, so the order in which data and program arrive cannot matter.

use super::{Constant, Input, Key, VertexArray};
use crate::error::Result;
use crate::format::{Format, Reads};
use crate::layout::{Attribute, Layout, Shape, WidthFrom, shown_rows};
use serde::Deserialize;
use tsify::Tsify;

/// What to do with rows while there are no inputs.
#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Guess {
    /// They have a guessed layout, which stays.
    Keep,
    /// Guess, unless something has a place already: a guess could take a location that is meant for another.
    First,
    /// Guess in any case.
    Replace,
}

pub enum Question {
    /// A short list of numbers for a key: is it a constant, and not one number for each vertex?
    Numbers { key: Key, constant: Constant },
    /// One column for a key, which gets a buffer of its own.
    Column { key: Key, shape: Shape, format: Option<(Format, u32)> },
    /// Rows for a binding. With `spares`, the layout also keeps what the program does not read, which
    /// may serve the next one.
    Rows { shapes: Vec<Shape>, spares: bool, guess: Guess },
    /// No rows, and so no shapes. They stand for the inputs that nothing else feeds.
    NoRows { has_guess: bool },
}

#[derive(Debug)]
pub enum Meaning {
    /// The data must wait, or keep the meaning that it has.
    Unknown,
    Constant,
    Packed(Layout),
}

impl VertexArray {
    pub fn meaning(&self, question: Question) -> Result<Meaning> {
        let has_inputs = self.setup.has_inputs();
        let attributes = match question {
            Question::Numbers { key, mut constant } => {
                let fits = self.input(&key).is_some_and(|input| constant.fit(&key, input));
                return Ok(if fits { Meaning::Constant } else { Meaning::Unknown });
            }
            Question::Column { key, shape, format } => {
                self.column(&key, &shape, format)?.into_iter().collect()
            }
            Question::Rows { shapes, spares, .. } if has_inputs => self.rows(&shapes, spares)?,
            Question::Rows { guess: Guess::First, .. } if !self.setup.places().is_empty() => Vec::new(),
            Question::Rows { shapes, spares, guess: Guess::First | Guess::Replace } => {
                self.guess(&shapes, spares)?
            }
            Question::NoRows { has_guess: false } if has_inputs => self.unfed(),
            Question::Rows { .. } | Question::NoRows { .. } => Vec::new(),
        };
        if attributes.is_empty() {
            Ok(Meaning::Unknown)
        } else {
            Layout::aligned(attributes).map(Meaning::Packed)
        }
    }

    fn column(&self, key: &Key, shape: &Shape, format: Option<(Format, u32)>) -> Result<Option<Attribute>> {
        self.checked_input(key)?;
        let input = self.input(key);
        let columns = input.map_or(1, |input| key.columns_of(input));
        let mut attribute = match (format, input) {
            (Some((format, own_columns)), _) => Attribute::new("", format, own_columns.max(columns)),
            (None, Some(input)) if input.reads.is_some() => attribute_for(input, shape, columns),
            (None, Some(_)) if shape.width > 0 => shape.attribute(shape.width, shape.reads())?,
            _ => return Ok(None),
        };
        attribute.name = key.label();
        if shape.has_size {
            attribute.width_from = WidthFrom::Size;
        }
        Ok(Some(attribute))
    }

    fn rows(&self, shapes: &[Shape], spares: bool) -> Result<Vec<Attribute>> {
        let mut rows = shown_rows(shapes);
        let mut attributes = Vec::new();
        for input in self.inputs.iter().filter(|input| input.reads.is_some()) {
            if let Some(shape) = shapes.iter().find(|shape| shape.name == *input.name) {
                let attribute = attribute_for(input, shape, input.columns);
                let items_per_row = if shape.width > 0 { 1 } else { attribute.width() as u32 };
                rows = rows.or(shape.length.checked_div(items_per_row));
                attributes.push(attribute);
            }
        }
        for shape in shapes.iter().filter(|shape| spares && shape.is_numeric) {
            if !attributes.iter().any(|attribute| attribute.name == shape.name)
                && let Ok(mut spare) = shape.attribute(shape.width_among(rows).unwrap_or(1), shape.reads())
            {
                spare.set_default(&[0.0])?;
                attributes.push(spare);
            }
        }
        Ok(attributes)
    }

    /// From the data alone, so that the array can be drawn by location.
    fn guess(&self, shapes: &[Shape], spares: bool) -> Result<Vec<Attribute>> {
        let attributes = self.rows(shapes, spares)?;
        let locations: u32 = attributes.iter().map(|attribute| attribute.columns).sum();
        Ok(if locations > self.setup.locations { Vec::new() } else { attributes })
    }

    fn unfed(&self) -> Vec<Attribute> {
        let is_unfed = |input: &&Input| !self.setup.feeds.iter().any(|feed| feed.key.touches(input));
        let unfed = self.inputs.iter().filter(is_unfed);
        unfed.map(|input| attribute_for(input, &Shape::default(), input.columns)).collect()
    }
}

/// 32 bits of the input's type, as wide as the data shows, or else as the input.
fn attribute_for(input: &Input, shape: &Shape, columns: u32) -> Attribute {
    // A colour string supplies whatever alpha is needed.
    let is_colour = !shape.is_numeric && shape.width == 3;
    let size = match shape.width {
        _ if columns > 1 || is_colour && input.size == 4 => input.size,
        0 => input.size,
        width => width.min(4),
    };
    let format = Format::widest(input.reads.unwrap_or(Reads::Float), size);
    let width_from = match shape.width {
        0 if shape.is_numeric => WidthFrom::Shader,
        _ if shape.has_size => WidthFrom::Size,
        _ => WidthFrom::Format,
    };
    Attribute { width_from, ..Attribute::new(&input.name, format, columns) }
}
