//! The objects that describe layouts and bounds, and what they become.

use serde::Deserialize;
use tsify::Tsify;
use vertexpack_core::error::Result;
use vertexpack_core::fit::{Bound, Relative, Remap};
use vertexpack_core::format::Format;
use vertexpack_core::layout::{Attribute, FromKeys, WidthFrom};

/// The ends of a range: one number each, or one for each component.
#[derive(Deserialize, Tsify)]
pub struct RangeSpec {
    min: Vec<f64>,
    max: Vec<f64>,
}

fn parse_format(name: &str, is_bit_row: bool) -> Result<(Format, u32)> {
    if is_bit_row { Format::parse_in_bit_row(name) } else { Format::parse(name) }
}

fn from_keys(key: &Option<String>, keys: &Option<Vec<String>>) -> Option<FromKeys> {
    keys.clone().map(FromKeys::EachComponent).or(key.clone().map(FromKeys::Whole))
}

/// How a whole row is laid out.
#[derive(Deserialize, Tsify, Default)]
#[serde(rename_all = "camelCase", default)]
pub struct RowSpec {
    pub stride: Option<u32>,
    pub align: Option<u32>,
    pub is_bit_row: bool,
    pub left_out: Vec<String>,
}

/// One attribute of a layout, with its values as plain numbers.
#[derive(Deserialize, Tsify, Default)]
#[serde(rename_all = "camelCase", default)]
pub struct AttributeSpec {
    name: String,
    format: String,
    columns: Option<u32>,
    offset: Option<u32>,
    location: Option<u32>,
    integer: Option<bool>,
    from: Option<String>,
    from_each: Option<Vec<String>>,
    default: Option<Vec<f64>>,
    is_default_colour: bool,
    clamp: bool,
    range: Option<RangeSpec>,
    sum_to_one: bool,
    encoding: Option<String>,
    /// Set only where a layout is made again, which may be one that the library made up.
    width_from: Option<WidthFrom>,
    /// Whether the layout may be one that `fit` made, whose range need not hold a default that no row used.
    may_be_fitted: bool,
}

impl AttributeSpec {
    pub fn attribute(&self, is_bit_row: bool) -> Result<Attribute> {
        self.build(is_bit_row).map_err(|error| error.at(&self.name))
    }

    fn build(&self, is_bit_row: bool) -> Result<Attribute> {
        let (format, columns) = parse_format(&self.format, is_bit_row)?;
        let mut attribute = Attribute {
            wanted_offset: self.offset,
            location: self.location,
            integer: self.integer != Some(false),
            from: from_keys(&self.from, &self.from_each),
            clamp: self.clamp,
            width_from: self.width_from.unwrap_or_default(),
            ..Attribute::new(&self.name, format, columns)
        };
        match (self.columns, self.width_from) {
            (Some(columns), Some(_)) => attribute.columns = columns,
            (Some(columns), None) => attribute.set_columns(columns)?,
            (None, _) => {}
        }
        if let Some(RangeSpec { min, max }) = &self.range {
            attribute.set_range(min, max)?;
        }
        if self.sum_to_one {
            attribute.set_sum_to_one()?;
        }
        if let Some(name) = &self.encoding {
            attribute.set_named_encoding(name)?;
        }
        if let Some(default) = &self.default {
            let default = attribute.with_alpha(default, self.is_default_colour);
            match self.may_be_fitted && self.range.is_some() {
                true => attribute.default = attribute.spread("default", &default, 0.0)?,
                false => attribute.set_default(&default)?,
            }
        }
        attribute.check_from().map(|()| attribute)
    }
}

/// One bound of `fit`, with its default as plain numbers.
#[derive(Deserialize, Tsify, Default)]
#[serde(rename_all = "camelCase", default)]
pub struct BoundSpec {
    name: String,
    error: Option<Vec<f64>>,
    relative: Relative,
    remap: Remap,
    clamp: bool,
    from: Option<String>,
    from_each: Option<Vec<String>>,
    integer: bool,
    size: Option<u32>,
    format: Option<String>,
    direction: bool,
    sum_to_one: bool,
    default: Option<Vec<f64>>,
    is_default_colour: bool,
    optional: bool,
}

impl BoundSpec {
    pub fn bound(self, is_bit_row: bool) -> Result<Bound> {
        let format = self.format.as_deref().map(|name| parse_format(name, is_bit_row)).transpose();
        Ok(Bound {
            format: format.map_err(|error| error.at(&self.name))?,
            from: from_keys(&self.from, &self.from_each),
            name: self.name,
            relative: self.relative,
            clamp: self.clamp,
            error: self.error,
            remap: self.remap,
            integer: self.integer,
            size: self.size,
            direction: self.direction,
            sum_to_one: self.sum_to_one,
            default: self.default.unwrap_or_default(),
            is_default_colour: self.is_default_colour,
            optional: self.optional,
        })
    }
}
