//! Reads a layout from a spec or from its stored form.

use super::options::{AttributeFields, LayoutOptions, RangeFields, StoredFields};
use super::reading::{self, Kind, Values};
use super::results::STORED_VERSION;
use super::{host, packer};
use crate::error::{Code, Result};
use crate::format::Format;
use crate::layout::{Attribute, DEFAULT_ALIGN, Layout, MAX_STRIDE, check_stride};
use wasm_bindgen::prelude::*;

/// Also fills `plan`.
pub fn read(spec: &JsValue, options: &JsValue, plan: &JsValue) -> Result<Layout> {
    let expected = "an object such as { position: \"float32x3\" }";
    reading::expect(spec, Kind::Object, Code::BadLayout, "a layout", expected)?;
    let options = LayoutOptions::read(options)?;
    let attributes = attributes(spec, false, plan)?;
    Layout::new(attributes, options.stride, options.align.unwrap_or(DEFAULT_ALIGN))
}

pub fn read_stored(json: &JsValue, plan: &JsValue) -> Result<Layout> {
    let json = host::read_json(json)?;
    // Before anything else: a newer version may have keys that this one would call unknown.
    let version = host::read_key(&json, "version")?;
    if version.as_f64() != Some(STORED_VERSION.into()) {
        bail!(
            BadLayout,
            "the stored layout's version is %, and this release reads version %. %.",
            &host::show(&version),
            STORED_VERSION,
            match version.as_f64() > Some(STORED_VERSION.into()) {
                true => "It is from a newer release: upgrade vertexpack",
                false => "Pass what toJSON() gave; a plain spec goes to new Layout()",
            }
        );
    }
    let StoredFields { stride, align, attributes: list, .. } = StoredFields::read(&json)?;
    let list = list.unwrap_or_default();
    reading::expect(&list, Kind::Array, Code::BadLayout, "attributes", "an array")?;
    Layout::new(attributes(&list, true, plan)?, stride, align.unwrap_or(DEFAULT_ALIGN))
}

fn attributes(list: &JsValue, stored: bool, plan: &JsValue) -> Result<Vec<Attribute>> {
    let mut entries = Values::entries(list)?;
    let mut attributes = Vec::new();
    while let Some((key, value)) = entries.entry() {
        // Each takes a byte at least.
        if attributes.len() as u32 == MAX_STRIDE {
            check_stride(MAX_STRIDE + 1)?;
        }
        attributes.push(attribute(&key, &value, stored, plan).map_err(|error| error.at(&key))?);
    }
    Ok(attributes)
}

fn attribute(key: &str, value: &JsValue, stored: bool, plan: &JsValue) -> Result<Attribute> {
    let shorthand = value.as_string();
    let no_options = JsValue::UNDEFINED;
    let fields = AttributeFields::read(if shorthand.is_some() { &no_options } else { value })?;
    let Some(format) = shorthand.as_ref().or(fields.format.as_ref()) else {
        bail!(BadLayout, "it has no format. Give one such as \"float32x3\", or { format }.");
    };
    if fields.name.is_some() != stored {
        bail!(BadLayout, "name belongs in stored layouts, and only there. In a spec the key is the name.");
    }
    let (format, columns) = Format::parse(format)?;
    let mut attribute = Attribute::new(fields.name.as_deref().unwrap_or(key), format, columns);
    attribute.set_columns(fields.columns.unwrap_or(columns))?;
    (attribute.wanted_offset, attribute.location) = (fields.offset, fields.location);
    attribute.integer = fields.integer.unwrap_or(true);
    attribute.clamp = fields.clamp == Some(true);
    if let Some(range) = &fields.range {
        let RangeFields { min, max } = RangeFields::read(range)?;
        let min = numbers(&min.unwrap_or_default(), "range.min")?;
        attribute.set_range(&min, &numbers(&max.unwrap_or_default(), "range.max")?)?;
    }
    if fields.sum_to_one == Some(true) {
        attribute.set_sum_to_one()?;
    }
    if let Some(default) = &fields.default {
        attribute.set_default(&numbers(default, "default")?)?;
    }
    let from = fields.from.unwrap_or_default();
    attribute.from = from.as_string();
    if attribute.from.is_none() && !from.is_undefined() {
        reading::expect(&from, Kind::Function, Code::BadLayout, "from", "a key or a function")?;
    }
    packer::add_field(plan, &attribute, &from);
    Ok(attribute)
}

fn numbers(value: &JsValue, what: &str) -> Result<Vec<f64>> {
    match reading::numbers(value)? {
        Some((numbers, _)) => Ok(numbers),
        None => Err(reading::wrong(Code::BadLayout, what, "a number or an array of numbers", value)),
    }
}
