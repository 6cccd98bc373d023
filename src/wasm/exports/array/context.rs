//! The exports that serve arrays and buffers, and belong to no one array.

use crate::exports::Exported;
use crate::exports::layout::LayoutCore;
use crate::exports::{from_js, to_js, verdict};
use crate::gl::{self, Gl};
use serde::Serialize;
use tsify::Tsify;
use vertexpack_core::array::{Accessor, Draw};
use vertexpack_core::shader::mark;
use wasm_bindgen::prelude::*;
use web_sys::{WebGlBuffer, WebGlProgram};

/// How a buffer without a layout divides into rows.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct RawRows {
    row_bytes: u32,
    value_bytes: u32,
}

/// Checks the accessor of a buffer.
#[wasm_bindgen(js_name = rawRows, unchecked_return_type = "RawRows")]
pub fn raw_rows(#[wasm_bindgen(unchecked_param_type = "Accessor")] accessor: JsValue) -> Exported<JsValue> {
    let (row_bytes, value_bytes) = from_js::<Accessor>(accessor).parse()?.raw_rows()?;
    Ok(to_js(&RawRows { row_bytes, value_bytes }))
}

#[wasm_bindgen(js_name = rowsInBuffer)]
pub fn rows_in_buffer(byte_length: u32, first_end: u32, stride: u32) -> u32 {
    vertexpack_core::array::rows_in(byte_length, first_end, stride)
}

#[wasm_bindgen(js_name = readInputs, unchecked_return_type = "ActiveInput[]")]
pub fn read_inputs(gl: &Gl, program: &WebGlProgram) -> Exported<JsValue> {
    Ok(to_js(&gl::program::inputs(gl, program)?))
}

/// What a shader's source has if it has any mark.
#[wasm_bindgen(js_name = markPrefix)]
pub fn mark_prefix() -> String {
    mark::PREFIX.into()
}

/// The marks of the decoders that a shader calls or bypasses, one to a line.
#[wasm_bindgen(js_name = usedMarks)]
pub fn used_marks(source: &str) -> String {
    mark::used_in(source)
}

#[wasm_bindgen(js_name = bindAttribLocations)]
pub fn bind_locations(
    gl: &Gl,
    program: &WebGlProgram,
    layout: &LayoutCore,
    first: u32,
    locations: u32,
) -> Exported {
    Ok(gl::program::bind_locations(gl, program, layout.layout(), first, locations)?)
}

#[wasm_bindgen(js_name = checkNoFeedback, unchecked_return_type = "Failure | undefined")]
pub fn check_no_feedback(gl: &Gl, buffer: &WebGlBuffer) -> JsValue {
    verdict(gl::buffer::check_no_feedback(gl, buffer))
}

/// See `Draw::safe_count`. A count that is not there is -1, and `needed` is infinite where it is not known.
#[wasm_bindgen(js_name = safeCount)]
pub fn safe_count(vertices: i32, instances: i32, index_count: i32, needed: f64, max_count: u32) -> u32 {
    let given = |count: i32| u32::try_from(count).ok();
    Draw::safe_count(
        given(vertices),
        given(instances),
        given(index_count).zip(Some(needed as u32)),
        max_count,
    )
}
