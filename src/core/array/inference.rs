//! What data that came without a layout means. It is one pure function of the data's shapes and the
//! array's inputs, so the order in which data and program arrive cannot matter.

use super::accessor::parse_format;
use super::widths::Column;
use super::{Access, Constant, ConstantShape, Input, Key, Supply, VertexArray};
use crate::error::{Error, Result};
use crate::format::{BYTE, Format, Reads, UNSIGNED_BYTE};
use crate::layout::{Attribute, ByteMeaning, Layout, MAX_STRIDE, Shape, WidthFrom, shown_rows};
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

/// A column that is given under a key, which is the name of its shape.
#[derive(Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
pub struct KeyedColumn {
    pub shape: Shape,
    pub format: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Question {
    /// A short list of numbers for a key: is it a constant, and not one number for each vertex?
    Numbers { key: String, shape: ConstantShape },
    /// One column for a key, which gets a buffer of its own. `beside` has the columns that came with it and
    /// advance with it, and `rows` is the count of the buffer that does.
    Column { column: KeyedColumn, beside: Vec<KeyedColumn>, rows: Option<u32> },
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
            Question::Column { column, beside, rows } => {
                self.column(&column, &beside, rows)?.into_iter().collect()
            }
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
            Question::NoRows { has_guess: false } if has_inputs => self.unfed()?,
            Question::Rows { .. } | Question::NoRows { .. } => Vec::new(),
        };
        packed(attributes, Vec::new())
    }

    /// `None` if no input reads it.
    fn as_read<'a>(&'a self, KeyedColumn { shape, format }: &'a KeyedColumn) -> Option<Column<'a>> {
        let input = self.input(&Key::parse(&shape.name).ok()?)?;
        let format = parse_format(format.as_deref()).ok()?;
        let format_width = format.map(|(format, columns)| format.size() * columns.max(input.columns));
        Some(Column { shape, input, format_width })
    }

    fn column(
        &self,
        given: &KeyedColumn,
        beside: &[KeyedColumn],
        rows: Option<u32>,
    ) -> Result<Option<Attribute>> {
        let (shape, key) = (&given.shape, Key::parse(&given.shape.name)?);
        self.checked_input(&key)?;
        let input = self.input(&key);
        let columns = input.map_or(1, |input| key.columns_of(input));
        let mut attribute = match (parse_format(given.format.as_deref())?, input) {
            (Some((format, own_columns)), _) => Attribute::new("", format, own_columns.max(columns)),
            (None, Some(input)) if input.reads.is_some() => {
                let all: Vec<_> = beside.iter().filter_map(|other| self.as_read(other)).collect();
                attribute_for(&Column { shape, input, format_width: None }, columns, &all, rows)?
            }
            (None, Some(_)) if shape.width > 0 => kept_attribute(shape, shape.width)?,
            _ => return Ok(None),
        };
        attribute.name = key.label();
        if shape.has_size {
            attribute.width_from = WidthFrom::Size;
        }
        Ok(Some(attribute))
    }

    fn rows(&self, shapes: &[Shape], refused: &[String]) -> Result<Inferred> {
        let mut read = Vec::new();
        for input in self.inputs.iter() {
            let shape = shapes.iter().find(|shape| shape.name == *input.name);
            read.extend(shape.map(|shape| Column { shape, input, format_width: None }));
        }
        let (mut attributes, mut rows) = (Vec::new(), None);
        for column in &read {
            let attribute = attribute_for(column, column.input.columns, &read, shown_rows(shapes))?;
            rows = rows.or(column.rows()).or(Some(column.shape.length / attribute.width() as u32));
            attributes.push(attribute);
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
                && !attribute.format.is_normalized()
            {
                attribute.format = Format::widest(reads, attribute.format.size());
            }
        }
        (layout != *old).then_some(layout)
    }

    fn unfed(&self) -> Result<Vec<Attribute>> {
        let is_unfed = |input: &&Input| !self.setup.feeds.iter().any(|feed| feed.key.touches(input));
        let unfed = self.inputs.iter().filter(is_unfed);
        let shape = &Shape::default();
        unfed
            .map(|input| {
                attribute_for(&Column { shape, input, format_width: None }, input.columns, &[], None)
            })
            .collect()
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
    let mut attribute = kept_attribute(shape, width).ok().filter(|_| shape.has_values())?;
    attribute.set_default(&[0.0]).ok()?;
    Some(attribute)
}

/// The last of the largest family of names, such as morph0 to morph20, so that a family costs no other key its place.
fn most_expendable(unread: &[Attribute]) -> usize {
    let stem = |index: usize| unread[index].name.bytes().filter(|byte| !byte.is_ascii_digit());
    let family = |index: &usize| (0..unread.len()).filter(|other| stem(*other).eq(stem(*index))).count();
    (0..unread.len()).max_by_key(family).unwrap_or(0)
}

/// For data that no input reads yet. Bytes stay bytes, so that a later program knows them as such.
fn kept_attribute(shape: &Shape, width: u32) -> Result<Attribute> {
    let mut attribute = shape.attribute(width, shape.reads())?;
    if let [gl_type @ (BYTE | UNSIGNED_BYTE)] = shape.element_types[..]
        && shape.bytes != ByteMeaning::Known
    {
        let is_normalized = shape.bytes == ByteMeaning::Colours;
        attribute.format =
            Format::from_gl(gl_type, is_normalized, attribute.format.size()).unwrap_or(attribute.format);
    }
    Ok(attribute)
}

pub(super) fn doubtful_bytes(is_signed: bool, size: u32) -> Error {
    let (sign, most) = if is_signed { ("s", 127u32) } else { ("u", 255) };
    let count = if size > 1 { text!("x%", size) } else { String::new() };
    error!(
        BadData,
        "bytes feed a float input, which may read % as 1 or as %. Say which, in a layout or as { data, format } \
         under attributes: %norm8% for 1, as in colours, or %int8% for %.",
        most,
        most,
        sign,
        &count,
        sign,
        &count,
        most
    )
}

/// 32 bits of the input's type, as wide as the data shows, or else as the input. `all` and `hint` are as for
/// `Column::width`.
fn attribute_for(column: &Column, columns: u32, all: &[Column], hint: Option<u32>) -> Result<Attribute> {
    let Column { shape, input, .. } = column;
    let size = match shape.width {
        _ if column.is_open() => column.width(all, hint),
        // A colour string supplies whatever alpha is needed.
        _ if columns > 1 || shape.is_colour() && input.size == 4 => Ok(input.size),
        0 => Ok(input.size),
        width => Ok(width.min(4)),
    };
    let reads = input.reads.unwrap_or(Reads::Float);
    if reads == Reads::Float && shape.bytes == ByteMeaning::Doubtful {
        let error = doubtful_bytes(shape.element_types.contains(&BYTE), size.unwrap_or(input.size));
        return Err(error.at(&input.label()));
    }
    let size = size?;
    let colours = Format::from_gl(UNSIGNED_BYTE, true, size);
    let colours = colours.filter(|_| reads == Reads::Float && shape.bytes == ByteMeaning::Colours);
    let width_from = match shape.width {
        0 if shape.is_numeric && !column.is_open() => WidthFrom::Shader,
        _ if shape.has_size => WidthFrom::Size,
        _ => WidthFrom::Format,
    };
    let format = colours.unwrap_or(Format::widest(reads, size));
    Ok(Attribute { width_from, ..Attribute::new(&input.name, format, columns) })
}
