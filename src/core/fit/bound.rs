//! What the caller allows `fit` to do to one attribute.

use super::Survey;
use crate::error::{Error, Result};
use crate::format::{Format, Kind, Reads};
use crate::layout::{Attribute, Encoding, FromKeys, Shape, WidthFrom};
use serde::Deserialize;

/// Whether a range is allowed, and with which scales.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Remap {
    #[default]
    Never,
    EachComponent,
    Uniform,
}

/// What an error is a share of.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Relative {
    #[default]
    Absolute,
    /// Of the data's bounding box.
    LongestSide,
    OwnExtent,
}

#[derive(Clone, Default)]
pub struct Bound {
    pub name: String,
    /// One number, or one for each component. `None` loses nothing that float32 would keep, unless the format is pinned.
    pub error: Option<Vec<f64>>,
    pub relative: Relative,
    pub remap: Remap,
    pub clamp: bool,
    pub from: Option<FromKeys>,
    pub integer: bool,
    pub size: Option<u32>,
    /// The format of one column, and the number of columns.
    pub format: Option<(Format, u32)>,
    pub direction: bool,
    pub sum_to_one: bool,
    pub default: Vec<f64>,
    /// Whether the default was given as a colour string.
    pub is_default_colour: bool,
    pub optional: bool,
}

impl Bound {
    /// The largest error that a component of the surveyed data may have.
    pub(super) fn allowed(&self, component: usize, survey: &Survey) -> f64 {
        let Some(error) = &self.error else { return if self.format.is_some() { f64::INFINITY } else { 0.0 } };
        let whole = match self.relative {
            Relative::Absolute => 1.0,
            Relative::LongestSide => survey.longest_side(),
            Relative::OwnExtent => survey.side(component),
        };
        error[component % error.len()] * whole
    }

    pub(super) fn keys(&self) -> &[String] {
        self.from.as_ref().map_or(std::slice::from_ref(&self.name), FromKeys::keys)
    }

    /// The attribute that reads the data of `shape`. `shown` is the width that the data shows.
    pub(super) fn reader(&self, shape: &Shape, shown: Option<u32>) -> Result<Attribute> {
        if self.relative != Relative::Absolute && self.error.is_none() {
            bail!(BadLayout, "relative says how to read error, but there is none. Give one.");
        }
        if let Some(error) = self.error.iter().flatten().find(|error| error.is_nan() || **error < 0.0) {
            bail!(BadLayout, "the bound is %, but must be 0 or more.", *error);
        }
        let shown = self.size.or(shown);
        // A flat column is read at the layout's width, so only values can be shorter than a default.
        let is_flat = shape.width == 0 && shown.is_some() && shape.is_numeric;
        let by_default = if is_flat || self.size.is_some() { 0 } else { self.default.len() as u32 };
        let by_direction = if self.direction { 3 } else { 1 };
        let mut reader = match self.format {
            Some((format, columns)) => self.pinned(shape, format, columns, shown)?,
            None => shape.attribute(shown.unwrap_or(by_direction).max(by_default), Reads::Float)?,
        };
        if let Some(size) = self.size {
            reader.width_from = WidthFrom::Size;
            if size as usize != reader.width() && !(size == 3 && reader.may_lack_w()) {
                bail!(
                    BadLayout,
                    "size is %, but % takes % numbers.",
                    size,
                    &reader.format_name(),
                    reader.width()
                );
            }
        }
        if self.direction && (reader.columns > 1 || reader.width() < 3) {
            bail!(BadLayout, "direction needs values of 3 or 4 numbers, not %. Give a size.", reader.width());
        }
        if let Some(count) =
            self.error.as_ref().map(Vec::len).filter(|count| ![1, reader.width()].contains(count))
        {
            bail!(
                BadLayout,
                "error has % numbers, but a value has %. Give one, or one for each.",
                count,
                reader.width()
            );
        }
        if self.sum_to_one {
            reader.set_sum_to_one()?;
        }
        if !self.default.is_empty() {
            reader.default =
                reader.spread("default", &reader.with_alpha(&self.default, self.is_default_colour), 0.0)?;
        }
        reader.clamp = self.clamp;
        reader.from = self.from.clone();
        reader.check_from().map(|()| reader)
    }

    fn pinned(&self, shape: &Shape, format: Format, columns: u32, shown: Option<u32>) -> Result<Attribute> {
        let mut attribute = Attribute::new(&shape.name, format, columns);
        let (size, width) = (format.size(), shown.unwrap_or(if self.direction { 3 } else { 0 }));
        if shape.has_size {
            attribute.width_from = WidthFrom::Size;
        }
        if self.direction && width == size + 1 {
            attribute.set_octahedral()?;
        } else if width > size * columns && size > 1 && width.is_multiple_of(size) {
            attribute.set_columns(width / size)?;
        }
        if self.remap != Remap::Never
            && shape.holds_codes_of(format)
            && !format.is_packed()
            && attribute.encoding == Encoding::Plain
        {
            // Such numbers are stored as they are, so this is the one range that gives them back.
            let most = format.component(0).largest_code();
            attribute.set_range(&[if format.kind() == Kind::Snorm { -most } else { 0.0 }], &[most])?;
        }
        Ok(attribute)
    }

    /// `is_whole` says that the data is whole numbers.
    pub(super) fn unmet(&self, is_whole: bool) -> Error {
        let is_remapped = self.remap != Remap::Never;
        let fix = match self.format {
            _ if self.integer => "integer: true needs whole numbers that fit an integer format",
            _ if self.sum_to_one => {
                "sumToOne needs weights from 0 up that are not all 0, and a unorm or float format"
            }
            Some(_) if is_remapped => "Allow a larger error, or pin a wider unorm or snorm format",
            Some((format, _)) if is_whole && format.is_integer() && format.bits() > 24 => {
                "The shader reads it as float32. Set integer: true, or unpin it and set remap: true"
            }
            Some(_) => "Set remap: true, allow a larger error, or pin a wider format",
            None if is_remapped => "Allow a larger error, or move the data nearer to 0",
            None if is_whole => {
                "The shader reads float32. Set integer: true or remap: true, or allow a larger error"
            }
            None => "Set remap: true, allow a larger error, or move the data nearer to 0",
        };
        match (self.format, &self.error) {
            (Some((format, _)), None) => {
                error!(OutOfRange, "% cannot hold this data. %.", &format.name(), fix)
            }
            (_, error) => {
                let least = error.iter().flatten().copied().reduce(f64::min).unwrap_or(0.0);
                error!(OutOfRange, "no format holds this data within %. %.", least, fix)
            }
        }
    }
}
