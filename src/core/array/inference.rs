//! What data that came without a layout means. It is one pure function of the data's shapes and the
//! array's inputs, so the order in which data and program arrive cannot matter.

use super::accessor::parse_format;
use super::{Access, Constant, ConstantShape, Input, Key, Supply, VertexArray};
use crate::error::Result;
use crate::format::{Format, Reads};
use crate::layout::{Attribute, Layout, MAX_STRIDE, Shape, WidthFrom, shown_rows};
use serde::Deserialize;

/// What to do with rows while there are no inputs.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Guess {
    /// The rows have a guessed layout, which stays.
    Keep,
    /// Guess, unless something has a place already: a guess could take a location that is meant for another.
    First,
    /// Guess in any case.
    Replace,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Question {
    /// A short list of numbers for a key: is it a constant, and not one number for each vertex?
    Numbers { key: String, shape: ConstantShape },
    /// One column for a key, which gets a buffer of its own.
    Column { key: String, shape: Shape, format: Option<String> },
    /// Rows for a binding. The layout also has the *unread* attributes, which may serve the
    /// next program. `refused` names the unread attributes that have turned out not to pack.
    Rows { shapes: Vec<Shape>, refused: Vec<String>, guess: Guess },
    /// The layout of a binding, with each unread attribute in the type that the program reads it as.
    Retyped { binding: usize },
    /// No rows, and so no shapes. The layout then has the inputs that nothing else feeds.
    #[serde(rename_all = "camelCase")]
    NoRows { has_guess: bool },
}

#[derive(Debug)]
pub enum Inferred {
    /// The data must wait, or keep the meaning that it has.
    Unknown,
    Constant,
    Packed(Layout),
}

impl VertexArray {
    pub fn infer(&self, question: Question) -> Result<Inferred> {
        let has_inputs = self.setup.has_inputs();
        let attributes = match question {
            Question::Numbers { key, shape } => {
                let (key, mut constant) = (Key::parse(&key)?, Constant::new(&shape, &Access::default())?);
                let fits = self.input(&key).is_some_and(|input| constant.fit(&key, input));
                return Ok(if fits { Inferred::Constant } else { Inferred::Unknown });
            }
            Question::Column { key, shape, format } => self
                .column(&Key::parse(&key)?, &shape, parse_format(format.as_deref())?)?
                .into_iter()
                .collect(),
            Question::Rows { shapes, refused, .. } if has_inputs => return self.rows(&shapes, &refused),
            Question::Rows { guess: Guess::First, .. } if !self.setup.places().is_empty() => Vec::new(),
            Question::Rows { shapes, refused, guess: Guess::First | Guess::Replace }
                if refused.is_empty() =>
            {
                self.guess(&shapes)?
            }
            Question::Retyped { binding } => {
                return Ok(self.retyped(binding).map_or(Inferred::Unknown, Inferred::Packed));
            }
            Question::NoRows { has_guess: false } if has_inputs => self.unfed(),
            Question::Rows { .. } | Question::NoRows { .. } => Vec::new(),
        };
        packed(attributes, Vec::new())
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

    fn rows(&self, shapes: &[Shape], refused: &[String]) -> Result<Inferred> {
        let (mut attributes, mut rows) = (Vec::new(), None);
        for input in self.inputs.iter().filter(|input| input.reads.is_some()) {
            if let Some(shape) = shapes.iter().find(|shape| shape.name == *input.name) {
                let attribute = attribute_for(input, shape, input.columns);
                rows = shown_rows(std::slice::from_ref(shape)).or(rows);
                let items_per_row = if shape.width > 0 { 1 } else { attribute.width() as u32 };
                rows = rows.or(shape.length.checked_div(items_per_row));
                attributes.push(attribute);
            }
        }
        let is_read = |shape: &&Shape| attributes.iter().any(|attribute| attribute.name == shape.name);
        let unread: Vec<&Shape> = shapes.iter().filter(|shape| !is_read(shape)).collect();
        let rows = rows.or(shown_rows(shapes));
        let packable = unread.iter().filter(|shape| !refused.contains(&shape.name));
        let mut kept: Vec<Attribute> = packable.filter_map(|shape| unread_attribute(shape, rows)).collect();
        // No row has room for more, and ranking attributes takes time.
        kept.truncate(MAX_STRIDE as usize);
        let room = MAX_STRIDE.saturating_sub(row_bytes(&attributes));
        while row_bytes(&kept) > room {
            kept.remove(most_expendable(&kept));
        }
        let lost = unread.iter().filter(|shape| kept.iter().all(|attribute| attribute.name != shape.name));
        let left_out = lost.map(|shape| shape.name.clone()).collect();
        attributes.extend(kept);
        packed(attributes, left_out)
    }

    /// Attributes from the data alone, so that the array can be drawn by location.
    fn guess(&self, shapes: &[Shape]) -> Result<Vec<Attribute>> {
        let numeric = shapes.iter().filter(|shape| shape.is_numeric);
        let attributes: Vec<_> =
            numeric.filter_map(|shape| unread_attribute(shape, shown_rows(shapes))).collect();
        let locations: u32 = attributes.iter().map(|attribute| attribute.columns).sum();
        Ok(if locations > self.setup.locations { Vec::new() } else { attributes })
    }

    /// `None` if no unread attribute needs another type.
    pub fn retyped(&self, index: usize) -> Option<Layout> {
        let binding =
            self.setup.bindings.get(index).filter(|item| item.is_inferred && item.reads_whole_rows())?;
        let old = binding.layout.as_deref()?;
        let mut layout = old.clone();
        for input in self.inputs.iter() {
            let is_fed = self
                .setup
                .winner(input, 0)
                .is_some_and(|(feed, _)| feed.supply == Supply::Binding(index as u32));
            let is_unread = |kept: &&mut Attribute| kept.name == *input.name && !kept.default.is_empty();
            if let Some(reads @ (Reads::Int | Reads::Uint)) = input.reads.filter(|_| is_fed)
                && let Some(attribute) = layout.attributes.iter_mut().find(is_unread)
            {
                attribute.format = Format::widest(reads, attribute.format.size());
            }
        }
        (layout != *old).then_some(layout)
    }

    fn unfed(&self) -> Vec<Attribute> {
        let is_unfed = |input: &&Input| !self.setup.feeds.iter().any(|feed| feed.key.touches(input));
        let unfed = self.inputs.iter().filter(is_unfed);
        unfed.map(|input| attribute_for(input, &Shape::default(), input.columns)).collect()
    }
}

fn packed(attributes: Vec<Attribute>, left_out: Vec<String>) -> Result<Inferred> {
    if attributes.is_empty() {
        return Ok(Inferred::Unknown);
    }
    Ok(Inferred::Packed(Layout { left_out, ..Layout::aligned(attributes)? }))
}

fn row_bytes(attributes: &[Attribute]) -> u32 {
    attributes.iter().map(|attribute| attribute.value_bytes() as u32).sum()
}

/// A default marks an attribute as unread, and lets later rows go without it.
fn unread_attribute(shape: &Shape, rows: Option<u32>) -> Option<Attribute> {
    let width = match shape.width_among(rows) {
        _ if shape.is_colour() => 4,
        None if !shape.is_numeric => return None,
        width => width.unwrap_or(1),
    };
    let mut attribute =
        shape.attribute(width, shape.reads()).ok().filter(|_| shape.is_numeric || shape.is_coded)?;
    attribute.set_default(&[0.0]).ok()?;
    Some(attribute)
}

/// The last of the largest family of names, such as morph0 to morph20, so that a family costs no other key its place.
fn most_expendable(unread: &[Attribute]) -> usize {
    let stem = |index: usize| unread[index].name.bytes().filter(|byte| !byte.is_ascii_digit());
    let family = |index: &usize| (0..unread.len()).filter(|other| stem(*other).eq(stem(*index))).count();
    (0..unread.len()).max_by_key(family).unwrap_or(0)
}

/// 32 bits of the input's type, as wide as the data shows, or else as the input.
fn attribute_for(input: &Input, shape: &Shape, columns: u32) -> Attribute {
    // A colour string supplies whatever alpha is needed.
    let size = match shape.width {
        _ if columns > 1 || shape.is_colour() && input.size == 4 => input.size,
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
