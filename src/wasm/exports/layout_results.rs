//! Plain objects that describe a layout. The comments become those of the typings.

use serde::Serialize;
use tsify::Tsify;
use vertexpack_core::format::{Format, Reads};
use vertexpack_core::layout::{Attribute, Encoding, FromKeys, Range, WidthFrom};
use vertexpack_core::shader;

fn per_component(attribute: &Attribute, pick: fn(&Range) -> f64) -> Option<Vec<f64>> {
    let mut numbers = Vec::new();
    for range in attribute.ranges() {
        numbers.push(pick(range));
    }
    Some(numbers).filter(|numbers| !numbers.is_empty())
}

/// Where and how one attribute is stored.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct AttributeInfo {
    /// The shader input's name.
    name: String,
    /// Its format; for a matrix of another type than float32, that of one column.
    #[tsify(type = "Format")]
    format: String,
    /// Bytes from the start of the row. In a bit row, the byte in which it starts.
    offset: u32,
    /// The size for the pointer call: the components of one column, and 4 for any 10-bit format.
    size: u32,
    /// The GL type. In a bit row, that of the words.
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
    /// Set where the shader must unfold a direction.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(type = "\"octahedral\"")]
    encoding: Option<&'static str>,
    /// In a bit row: bits from the start of the row.
    #[serde(skip_serializing_if = "Option::is_none")]
    bit_offset: Option<u32>,
    /// In a bit row: the width of each stored component, column after column.
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<Vec<u32>>,
}

impl AttributeInfo {
    pub fn new(attribute: &Attribute) -> Self {
        Self {
            name: attribute.name.clone(),
            format: attribute.format_name(),
            offset: attribute.offset,
            size: attribute.format.gl_size(),
            r#type: attribute.format.gl_type(),
            normalized: attribute.format.is_normalized(),
            columns: attribute.columns,
            scale: per_component(attribute, |range| range.scale),
            bias: per_component(attribute, |range| range.bias),
            encoding: attribute.encoding.name(),
            bit_offset: attribute.format.is_in_bit_row().then_some(attribute.bit_offset),
            bits: attribute
                .format
                .is_in_bit_row()
                .then(|| attribute.format.widths().repeat(attribute.columns as usize)),
        }
    }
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
    /// As in `AttributeOptions`. In a bit row it follows from the formats, and is not read.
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
    #[tsify(type = "string | string[]")]
    from: Option<FromKeys>,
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
    /// As in `AttributeOptions`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[tsify(type = "\"octahedral\"")]
    encoding: Option<&'static str>,
}

/// A range with one number for each component.
#[derive(Serialize, Tsify)]
pub struct StoredRange {
    /// The value of the lowest code.
    min: Vec<f64>,
    /// The value of the highest code.
    max: Vec<f64>,
}

impl StoredAttribute {
    pub fn new(attribute: &Attribute) -> Self {
        let min = per_component(attribute, |range| range.min);
        let max = per_component(attribute, |range| range.max);
        Self {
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
            sum_to_one: (attribute.encoding == Encoding::SumToOne).then_some(true),
            encoding: attribute.encoding.name(),
        }
    }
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

/// What the readers know of an attribute.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct FieldFacts {
    name: String,
    /// Its part of the names of its uniforms.
    stem: String,
    from: Option<FromKeys>,
    /// Numbers in one column of a value.
    size: u32,
    columns: u32,
    /// The GL type of a typed array that has its stored numbers as they are; 0 if none has.
    storage_type: u32,
    /// That type again if its numbers are codes, which differ from their values; else 0.
    code_type: u32,
    /// The GL type of the typed array that `unpack` gives.
    unpacked_type: u32,
    /// 0 unless the format is normalised.
    largest_code: f64,
    has_default: bool,
    /// Whether it has a 10-bit format.
    is_packed: bool,
    /// For each component, what stands in where it is missing.
    fills: Vec<f64>,
    /// As in `AttributeInfo`.
    scale: Option<Vec<f64>>,
    bias: Option<Vec<f64>>,
    width_from: WidthFrom,
}

impl FieldFacts {
    pub fn new(attribute: &Attribute) -> Self {
        let format = attribute.format;
        let whole = if format.component(0).is_signed() { Reads::Int } else { Reads::Uint };
        let mut fills = Vec::new();
        for component in 0..attribute.width() {
            fills.push(attribute.fill(component));
        }
        let is_folded = attribute.encoding.extra_width() > 0;
        Self {
            name: attribute.name.clone(),
            stem: shader::stem(&attribute.name).into(),
            from: attribute.from.clone(),
            size: attribute.width() as u32 / attribute.columns,
            columns: attribute.columns,
            storage_type: if is_folded { 0 } else { format.storage_type() },
            code_type: format.code_type().filter(|_| !is_folded).unwrap_or(0),
            unpacked_type: Format::widest(if format.is_integer() { whole } else { Reads::Float }, 1)
                .gl_type(),
            largest_code: if format.is_normalized() { format.component(0).largest_code() } else { 0.0 },
            has_default: !attribute.default.is_empty(),
            is_packed: format.is_packed() && attribute.encoding.extra_width() == 0,
            fills,
            width_from: attribute.width_from,
            scale: per_component(attribute, |range| range.scale),
            bias: per_component(attribute, |range| range.bias),
        }
    }
}

/// What the reader of an encoded column knows of its format.
#[derive(Serialize, Tsify)]
pub struct FormatFacts {
    /// The type of its run.
    pub id: u32,
    /// Numbers and bytes in one column.
    pub size: u32,
    pub bytes: u32,
    pub columns: u32,
}
