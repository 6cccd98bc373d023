//! Every options object. The comments become those of the TypeScript typings.

use super::{host, reading};
use crate::error::{Code, Result};
use crate::format::Format;
use crate::gl::Usage;
use crate::state;
use wasm_bindgen::prelude::*;
use web_sys::WebGl2RenderingContext as Raw;

options! {
    /// How a whole row is laid out.
    LayoutOptions, BadLayout, "the layout options" {
        /// Bytes a row. Default: the least that fits.
        stride: u32,
        /// What offsets and the stride are multiples of. Default 4; 1 keeps only WebGL's own rule.
        align: u32,
    }
}

options! {
    /// One attribute of a layout.
    AttributeFields, BadLayout, "an attribute" {
        /// How a value is stored.
        #[tsify(type = "Format")]
        format: String,
        /// 2 to 4: a matrix whose columns have `format`.
        columns: u32,
        /// Byte offset in the row, to describe a binary format that already exists.
        offset: u32,
        /// The shader location when no program is known. Default: declaration order.
        location: u32,
        /// Whether `uint*` and `sint*` read as integers when no program is known. Default true.
        integer: bool,
        /// The key in the data, if not the attribute's name; or a function of each row.
        #[tsify(type = "string | From")]
        from: JsValue,
        /// Fills a missing value and missing trailing components.
        #[tsify(type = "Value")]
        default: JsValue,
        /// Store the nearest value instead of throwing `OUT_OF_RANGE`.
        clamp: bool,
        /// The values that a normalised format stands for.
        #[tsify(type = "Range")]
        range: JsValue,
        /// Rescale skin weights, so that their codes sum to exactly the largest code.
        sum_to_one: bool,
        /// Stored layouts only.
        #[serde(skip)]
        name: String,
    }
}

options! {
    /// The ends of a range: one number for all components, or one for each.
    RangeFields, BadLayout, "range" {
        /// The value of the lowest code.
        #[tsify(type = "Value")]
        min: JsValue,
        /// The value of the highest code.
        #[tsify(type = "Value")]
        max: JsValue,
    }
}

options! {
    StoredFields, BadLayout, "a stored layout" {
        #[expect(dead_code, reason = "read before the other keys are checked")]
        version: u32,
        stride: u32,
        align: u32,
        #[tsify(type = "unknown")]
        attributes: JsValue,
    }
}

options! {
    /// What `Layout.fit` may do to one attribute.
    FitBound, BadLayout, "a bound" {
        /// The largest absolute error. Default: lose nothing that float32 would keep.
        error: f64,
        /// Allow a `range`, which the shader undoes with `scale` and `bias`.
        remap: bool,
        /// The shader reads integers.
        integer: bool,
    }
}

options! {
    /// Options of `Layout.glsl`.
    GlslOptions, BadLayout, "the glsl options" {
        /// The location of the first attribute that has none of its own. Default 0.
        first_location: u32,
    }
}

options! {
    /// Options of `Layout.toWebGPU`.
    WebGpuOptions, BadLayout, "the toWebGPU options" {
        /// Default `"vertex"`.
        #[tsify(type = "\"vertex\" | \"instance\"")]
        step_mode: String,
        /// The location of the first attribute that has none of its own. Default 0.
        first_location: u32,
    }
}

options! {
    /// How an attribute reads a buffer. What is left out comes from the buffer, then the shader.
    Accessor, BadAccessor, "an accessor" {
        /// In place of `size`, `type` and `normalized`.
        #[tsify(type = "Format")]
        format: String,
        /// Components, 1 to 4; for a matrix, those of one column.
        size: u32,
        /// A GL type such as `gl.FLOAT`.
        r#type: u32,
        /// Read integers as [0, 1] or [-1, 1].
        normalized: bool,
        /// Read through `vertexAttribIPointer`. A program decides this by itself.
        integer: bool,
        /// Bytes from one value to the next; 0 means tightly packed.
        stride: u32,
        /// Bytes before the first value.
        offset: u32,
        /// Instances that share a value; 0 advances per vertex.
        divisor: u32,
    }
}

options! {
    /// Values to pack into a buffer of their own.
    PackedFields, BadData, "attribute data" {
        /// One value for each vertex or instance.
        #[tsify(type = "Column")]
        data: JsValue,
        /// Numbers a value in flat data. Default: as many as the format or the input has.
        size: u32,
        /// How to store them. Default: 32 bits of the input's type.
        #[tsify(type = "Format")]
        format: String,
        /// Instances that share a value; 0 advances per vertex.
        divisor: u32,
    }
}

options! {
    /// What a `VertexBuffer` starts with.
    VertexBufferFields, BadData, "the VertexBuffer props" {
        /// How rows are packed.
        #[tsify(type = "LayoutLike")]
        layout: JsValue,
        /// With a layout: rows, columns or packed bytes. Without: raw bytes.
        #[tsify(type = "Data | Bytes")]
        data: JsValue,
        /// How raw bytes are read. A typed array gives its `type`.
        #[tsify(type = "Accessor")]
        accessor: JsValue,
        /// How often it changes. Default `"static"`.
        #[tsify(type = "Usage")]
        usage: String,
        /// Keep a CPU copy, so that it survives context loss. Default true.
        retain: bool,
    }
}

options! {
    /// What a `VertexArray` starts with.
    VertexArrayFields, BadData, "the VertexArray props" {
        /// A linked program. It gives names, sizes and types.
        #[tsify(type = "WebGLProgram | null")]
        program: JsValue,
        /// The layout of binding 0. Default: from the program and the data.
        #[tsify(type = "LayoutLike")]
        layout: JsValue,
        /// The data of binding 0.
        #[tsify(type = "BufferData")]
        vertices: JsValue,
        /// The layout of binding 1, which advances per instance.
        #[tsify(type = "LayoutLike")]
        instance_layout: JsValue,
        /// The data of binding 1.
        #[tsify(type = "BufferData")]
        instances: JsValue,
        /// Constants and further buffers, as for `setAttributes`.
        #[tsify(type = "Attributes")]
        attributes: JsValue,
        /// The indices.
        #[tsify(type = "Elements")]
        elements: JsValue,
        /// The primitive. Default `gl.TRIANGLES`.
        mode: u32,
        /// For the buffers it makes. Default `"static"`.
        #[tsify(type = "Usage")]
        usage: String,
        /// Keep CPU copies of the buffers it makes, for context loss. Default true.
        retain: bool,
        /// Throw `MISSING_ATTRIBUTE` instead of warning about an input that nothing feeds.
        strict: bool,
        /// Use the one vertex array object that all such arrays on the context share.
        shared_vao: bool,
    }
}

options! {
    /// How indices are read.
    ElementOptions, BadAccessor, "the element options" {
        /// `gl.UNSIGNED_BYTE`, `gl.UNSIGNED_SHORT` or `gl.UNSIGNED_INT`. A `WebGLBuffer` needs it.
        r#type: u32,
        /// How many to use. Default: all.
        count: u32,
    }
}

options! {
    /// Options of `setBindingLayout`.
    BindingOptions, BadBinding, "the binding options" {
        /// Instances that share a row. Default 0, which advances per vertex.
        divisor: u32,
    }
}

options! {
    /// Options of `draw`.
    DrawOptions, BadData, "the draw options" {
        /// The primitive. Default: the array's own.
        mode: u32,
        /// The first vertex, or the first index of an indexed array. Default 0.
        first: u32,
        /// Vertices or indices. Default: all from `first`.
        count: u32,
        /// Default: as many as the data has.
        instance_count: u32,
        /// Another program to draw the same data with.
        #[tsify(type = "WebGLProgram")]
        program: JsValue,
    }
}

pub fn usage(name: Option<&str>, retain: Option<bool>) -> Result<Usage> {
    let hint = match name.unwrap_or("static") {
        "static" => Raw::STATIC_DRAW,
        "dynamic" => Raw::DYNAMIC_DRAW,
        "stream" => Raw::STREAM_DRAW,
        other => bail!(BadData, "usage must be \"static\", \"dynamic\" or \"stream\", not \"%\".", other),
    };
    Ok(Usage { hint, retain: retain.unwrap_or(true) })
}

/// A format outside a layout.
pub fn format(name: &str, code: Code) -> Result<(Format, u32)> {
    Format::parse(name).map_err(|error| error.with_code(code))
}

pub fn accessor(value: &JsValue) -> Result<state::Accessor> {
    let given = Accessor::read(value)?;
    let (size, gl_type, normalized) = (given.size, given.r#type, given.normalized);
    let mut accessor = state::Accessor { size, gl_type, normalized, ..Default::default() };
    if let Some(name) = &given.format {
        if size.is_some() || gl_type.is_some() || normalized.is_some() {
            bail!(BadAccessor, "format stands in for size, type and normalized. Give one or the other.");
        }
        let (format, columns) = format(name, Code::BadAccessor)?;
        accessor = state::Accessor::of_format(format, columns);
    }
    (accessor.stride, accessor.offset) = (given.stride, given.offset);
    (accessor.integer, accessor.divisor) = (given.integer, given.divisor);
    Ok(accessor)
}

/// The GL type of a typed array's elements.
pub fn element_type(value: &JsValue) -> Option<u32> {
    Some(host::element_type(value)).filter(|gl_type| *gl_type != 0)
}

/// What `element_type` gives for a `Float64Array`, which WebGL cannot read.
pub const DOUBLE: u32 = 0x140A;

pub fn is_absent(value: &JsValue) -> bool {
    reading::kind(value) == reading::Kind::Nothing
}
