//! The kernels behind `packIndices` and `IndexBuffer`.

use super::{scratch, verdict};
use vertexpack_core::error::Result;
use vertexpack_core::pack::indices::{self, Conversion, IndexType};
use wasm_bindgen::prelude::*;

fn index_type(gl_type: u32) -> IndexType {
    IndexType::from_gl(gl_type).unwrap_or(IndexType::Int)
}

/// How many vertices the first `bytes` of the input need, as indices of `gl_type`.
#[wasm_bindgen(js_name = scanIndices)]
pub fn scan_indices(bytes: usize, gl_type: u32) -> u32 {
    scratch::with(|scratch| indices::vertices_needed(&scratch.input.bytes[..bytes], index_type(gl_type)))
}

fn convert(count: usize, restart: f64, base_vertex: u32, widest: u32) -> Result<u32> {
    let how = Conversion { restart, base_vertex, widest: index_type(widest) };
    scratch::with(|scratch| {
        indices::convert(&scratch.input.bytes.as_chunks().0[..count], how, scratch.out.as_chunks_mut().0)
    })
}

/// Turns `count` float64 indices in the input into words in the output, and returns how many vertices
/// they need. `widest` is the GL type that must hold them. After -1, `explainIndices` says what is wrong.
#[wasm_bindgen(js_name = convertIndices)]
pub fn convert_indices(count: usize, restart: f64, base_vertex: u32, widest: u32) -> f64 {
    convert(count, restart, base_vertex, widest).map_or(-1.0, f64::from)
}

#[wasm_bindgen(js_name = explainIndices, unchecked_return_type = "Failure | undefined")]
pub fn explain_indices(count: usize, restart: f64, base_vertex: u32, widest: u32) -> JsValue {
    verdict(convert(count, restart, base_vertex, widest))
}

/// Cuts the words in the output down to `gl_type`, and returns their address.
#[wasm_bindgen(js_name = narrowIndices)]
pub fn narrow_indices(count: usize, gl_type: u32) -> usize {
    scratch::with(|scratch| {
        indices::narrow(&mut scratch.out, count, index_type(gl_type));
        scratch.out.as_ptr().addr()
    })
}
