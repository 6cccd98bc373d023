//! Plain objects handed back to the caller. The comments become those of the typings.

use crate::layout::{Attribute, Layout, Range};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

pub const STORED_VERSION: u32 = 1;

pub fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
    // Only maps and 64-bit integers can fail, and results hold neither.
    value.serialize(&serializer).unwrap_or_default()
}

fn per_component(attribute: &Attribute, pick: fn(&Range) -> f64) -> Option<Vec<f64>> {
    let mut numbers = Vec::new();
    for range in &attribute.ranges {
        numbers.push(pick(range));
    }
    Some(numbers).filter(|numbers| !numbers.is_empty())
}

/// Where and how one attribute is stored.
#[derive(Serialize, Tsify)]
pub struct AttributeInfo {
    /// The shader input's name.
    name: String,
    /// Its format; for a matrix of another type than float32, that of one column.
    #[tsify(type = "Format")]
    format: String,
    /// Bytes from the start of the row.
    offset: u32,
    /// Components in one column.
    size: u32,
    /// The GL type.
    r#type: u32,
    /// Whether the shader reads [0, 1] or [-1, 1].
    normalized: bool,
    /// 1, or 2 to 4 for a matrix.
    columns: u32,
    /// With `range`, for each component: value = read × scale + bias.
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<Vec<f64>>,
    /// See `scale`.
    #[serde(skip_serializing_if = "Option::is_none")]
    bias: Option<Vec<f64>>,
}

impl AttributeInfo {
    pub fn new(attribute: &Attribute) -> Self {
        Self {
            name: attribute.name.clone(),
            format: attribute.format_name(),
            offset: attribute.offset,
            size: attribute.format.size(),
            r#type: attribute.format.gl_type(),
            normalized: attribute.format.is_normalized(),
            columns: attribute.columns,
            scale: per_component(attribute, |range| range.scale),
            bias: per_component(attribute, |range| range.bias),
        }
    }
}

/// The stored form of a layout. Every later release reads it.
#[derive(Serialize, Tsify)]
pub struct LayoutJSON {
    /// The version of this form.
    version: u32,
    /// Bytes a row.
    stride: u32,
    /// The layout's `align` option.
    align: u32,
    /// In declaration order.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "StoredAttribute[]")]
    attributes: js_sys::Array,
}

/// An attribute's name and options. Those at their defaults are left out.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct StoredAttribute {
    /// The shader input's name.
    name: String,
    /// As in `AttributeOptions`.
    #[tsify(type = "Format")]
    format: String,
    /// As in `AttributeOptions`.
    offset: u32,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<u32>,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<u32>,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    integer: Option<bool>,
    /// As in `AttributeOptions`. A function is not stored.
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    /// One number for each component.
    #[serde(skip_serializing_if = "Option::is_none")]
    default: Option<Vec<f64>>,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    clamp: Option<bool>,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<StoredRange>,
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    sum_to_one: Option<bool>,
}

/// A range with one number for each component.
#[derive(Serialize, Tsify)]
pub struct StoredRange {
    /// The value of the lowest code.
    min: Vec<f64>,
    /// The value of the highest code.
    max: Vec<f64>,
}

impl LayoutJSON {
    pub fn new(layout: &Layout) -> Self {
        let attributes = js_sys::Array::new();
        for attribute in &layout.attributes {
            let min = per_component(attribute, |range| range.min);
            let max = per_component(attribute, |range| range.max);
            attributes.push(&to_js(&StoredAttribute {
                name: attribute.name.clone(),
                format: attribute.format_name(),
                offset: attribute.offset,
                columns: Some(attribute.columns).filter(|n| *n > 1 && !attribute.is_float_matrix()),
                location: attribute.location,
                integer: (!attribute.integer).then_some(false),
                from: attribute.from.clone(),
                default: Some(attribute.default.clone()).filter(|values| !values.is_empty()),
                clamp: attribute.clamp.then_some(true),
                range: min.zip(max).map(|(min, max)| StoredRange { min, max }),
                sum_to_one: attribute.sum_to_one.then_some(true),
            }));
        }
        Self { version: STORED_VERSION, stride: layout.stride, align: layout.align, attributes }
    }
}

/// A `GPUVertexBufferLayout`.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct WebGpuLayout {
    /// Bytes a row.
    pub array_stride: u32,
    /// Whether a row is a vertex or an instance.
    #[tsify(type = "\"vertex\" | \"instance\"")]
    pub step_mode: String,
    /// One for each location.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "WebGpuAttribute[]")]
    pub attributes: js_sys::Array,
}

/// A `GPUVertexAttribute`.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct WebGpuAttribute {
    /// A padded 8-bit or 16-bit x3 format appears as x4.
    #[tsify(type = "WebGpuFormat")]
    pub format: String,
    /// Bytes from the start of the row.
    pub offset: u32,
    /// The `@location` in the shader.
    pub shader_location: u32,
}

/// What a draw of all the data needs.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct DrawParams {
    /// The fewest vertices among the inputs that are read; 0 if none reads a buffer.
    pub vertex_count: u32,
    /// The fewest instances among them; 1 when not instanced.
    pub instance_count: u32,
    /// 0 when not indexed.
    pub index_count: u32,
    /// The GL type of the indices; 0 when not indexed.
    pub index_type: u32,
    /// Whether there are indices.
    pub is_indexed: bool,
    /// Whether an input that is read has a divisor.
    pub is_instanced: bool,
}

/// One row of `describe()`. What does not apply is null.
#[derive(Serialize, Tsify, Default)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct AttributeDescription {
    /// Null for a name that the program lacks.
    pub location: Option<u32>,
    /// Null for a bare location.
    pub name: Option<String>,
    /// The GLSL type. Null without a program.
    pub shader_type: Option<String>,
    /// `"default"`: nothing feeds it. `"unused"`: supplied, but not read.
    #[tsify(type = "\"buffer\" | \"constant\" | \"default\" | \"unused\"")]
    pub source: String,
    /// The format at this location.
    #[tsify(type = "Format | null")]
    pub format: Option<String>,
    /// Bytes from one value to the next; 0 when every vertex reads the same one.
    pub stride: Option<u32>,
    /// Bytes from the start of the buffer.
    pub offset: Option<u32>,
    /// Instances that share a value.
    pub divisor: Option<u32>,
    /// Values in the buffer.
    pub count: Option<u32>,
    /// What a constant or an unfed input reads.
    pub value: Option<Vec<f64>>,
}
