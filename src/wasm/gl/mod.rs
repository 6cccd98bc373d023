//! Sets WebGL up. Each function is handed the context and its objects, and keeps none of them, so
//! the garbage collector can take a canvas together with everything that was made for it.
//!
//! Other code shares the context: nothing here trusts state left by an earlier call.

pub mod buffer;
pub mod program;
pub mod vao;

use wasm_bindgen::prelude::*;
pub use web_sys::WebGl2RenderingContext as Gl;
use web_sys::WebGlBuffer;

fn parameter(gl: &Gl, name: u32) -> JsValue {
    gl.get_parameter(name).unwrap_or_default()
}

fn number(value: JsValue) -> u32 {
    value.as_f64().unwrap_or(0.0) as u32
}

/// Binds `buffer`, which may be null.
#[inline(always)]
fn bind_buffer(gl: &Gl, target: u32, buffer: &JsValue) {
    gl.bind_buffer(target, Some(buffer.unchecked_ref::<WebGlBuffer>()));
}

/// How many attribute locations there are, or 0 if the context is lost. Masks of them have 32 bits.
#[wasm_bindgen(js_name = countLocations)]
pub fn count_locations(gl: &Gl) -> u32 {
    number(parameter(gl, Gl::MAX_VERTEX_ATTRIBS)).min(u32::BITS)
}
