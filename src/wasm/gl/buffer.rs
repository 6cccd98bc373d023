//! Makes, grows, measures and reads buffers, and leaves the caller's bindings as they were.

use super::{Gl, bind_buffer, number, parameter};
use crate::exports::Exported;
use js_sys::Uint8Array;
use vertexpack_core::error::Result;
use wasm_bindgen::prelude::*;
use web_sys::WebGlBuffer;

/// Transfers go through the copy targets, which belong to no vertex array. Each shares one enum
/// with its query.
const WRITE: u32 = Gl::COPY_WRITE_BUFFER;
const READ: u32 = Gl::COPY_READ_BUFFER;

/// GL can refuse a size and throw nothing. Asking waits for the GPU process, so small ones are trusted.
const CHECKED_BYTES: u32 = 16 << 20;

/// Runs `work` with `buffer` on a copy target.
fn bound(gl: &Gl, target: u32, buffer: &JsValue, work: &mut dyn FnMut()) {
    let before = parameter(gl, target);
    bind_buffer(gl, target, buffer);
    work();
    bind_buffer(gl, target, &before);
}

/// Runs `work` with a new buffer on the read target. GL copies indices only to a buffer of indices.
fn with_temporary(gl: &Gl, holds_indices: bool, work: &mut dyn FnMut()) {
    let temporary = gl.create_buffer();
    if let Some(temporary) = temporary.as_ref().filter(|_| holds_indices) {
        // A new buffer is never refused.
        claim(gl, temporary, true).ok();
    }
    bound(gl, READ, temporary.as_deref().map_or(&JsValue::NULL, |temporary| temporary), work);
    gl.delete_buffer(temporary.as_ref());
}

/// Whether `target` holds `buffer` after binding it. If not, it takes the GL error that this caused.
pub(super) fn try_bind(gl: &Gl, target: u32, buffer: &JsValue) -> bool {
    bind_buffer(gl, target, buffer);
    let is_vertices = target == Gl::ARRAY_BUFFER;
    let query = if is_vertices { Gl::ARRAY_BUFFER_BINDING } else { Gl::ELEMENT_ARRAY_BUFFER_BINDING };
    // Binding a deleted buffer keeps the old binding.
    let is_bound = parameter(gl, query) == *buffer;
    if !is_bound {
        gl.get_error();
    }
    is_bound
}

/// Binds a buffer for the first time, which fixes whether it holds indices.
#[wasm_bindgen(js_name = claimBuffer)]
pub fn claim(gl: &Gl, buffer: &WebGlBuffer, holds_indices: bool) -> Exported {
    let is_accepted;
    if !holds_indices {
        let before = parameter(gl, Gl::ARRAY_BUFFER_BINDING);
        is_accepted = try_bind(gl, Gl::ARRAY_BUFFER, buffer);
        bind_buffer(gl, Gl::ARRAY_BUFFER, &before);
    } else if parameter(gl, Gl::ELEMENT_ARRAY_BUFFER_BINDING) == JsValue::NULL {
        is_accepted = try_bind(gl, Gl::ELEMENT_ARRAY_BUFFER, buffer);
        bind_buffer(gl, Gl::ELEMENT_ARRAY_BUFFER, &JsValue::NULL);
    } else {
        // The index binding is part of the caller's vertex array, and a deleted one cannot be put back.
        let (before, temporary) = (parameter(gl, Gl::VERTEX_ARRAY_BINDING), gl.create_vertex_array());
        gl.bind_vertex_array(temporary.as_ref());
        is_accepted = try_bind(gl, Gl::ELEMENT_ARRAY_BUFFER, buffer);
        gl.bind_vertex_array(Some(before.unchecked_ref()));
        gl.delete_vertex_array(temporary.as_ref());
    }
    if !is_accepted && !gl.is_context_lost() {
        bail!(
            BadBinding,
            "the context refuses this WebGLBuffer: it is deleted, belongs to another context or to a \
             lost one, or was first bound to hold %.",
            if holds_indices { "vertices" } else { "indices" }
        );
    }
    Ok(())
}

/// A buffer's size. It waits for the GPU process.
#[wasm_bindgen(js_name = measureBuffer)]
pub fn measure(gl: &Gl, buffer: &WebGlBuffer) -> u32 {
    let mut size = 0;
    bound(gl, READ, buffer, &mut || size = number(gl.get_buffer_parameter(READ, Gl::BUFFER_SIZE)));
    size
}

/// The first of two sizes that GL will allocate. A spare buffer tries them, so nothing is lost.
#[wasm_bindgen(js_name = grantedSize)]
pub fn granted_size(gl: &Gl, wanted: u32, needed: u32) -> Exported<u32> {
    let mut is_granted = true;
    if wanted >= CHECKED_BYTES {
        with_temporary(gl, false, &mut || {
            gl.buffer_data_with_i32(READ, wanted as i32, Gl::STATIC_DRAW);
            is_granted = number(gl.get_buffer_parameter(READ, Gl::BUFFER_SIZE)) == wanted;
        });
    }
    if is_granted || gl.is_context_lost() {
        return Ok(wanted);
    }
    gl.get_error();
    if wanted == needed {
        bail!(Limit, "the context refuses a buffer of % bytes. Split the data.", needed);
    }
    granted_size(gl, needed, needed)
}

/// Grows in place, by way of a second buffer: the handle stays valid wherever it is attached, and
/// what the GPU itself wrote in the first `length` bytes is kept.
#[wasm_bindgen(js_name = growBuffer)]
pub fn grow(gl: &Gl, buffer: &WebGlBuffer, holds_indices: bool, length: i32, capacity: i32, hint: u32) {
    bound(gl, WRITE, buffer, &mut || {
        with_temporary(gl, holds_indices, &mut || {
            gl.buffer_data_with_i32(READ, length, Gl::STREAM_COPY);
            gl.copy_buffer_sub_data_with_i32_and_i32_and_i32(WRITE, READ, 0, 0, length);
            gl.buffer_data_with_i32(WRITE, capacity, hint);
            gl.copy_buffer_sub_data_with_i32_and_i32_and_i32(READ, WRITE, 0, 0, length);
        });
    });
}

/// Fills `bytes` from `offset` in a buffer. It waits for the GPU.
#[wasm_bindgen(js_name = readBuffer)]
pub fn read(gl: &Gl, buffer: &WebGlBuffer, offset: i32, bytes: &Uint8Array) {
    bound(gl, READ, buffer, &mut || {
        gl.get_buffer_sub_data_with_i32_and_array_buffer_view(READ, offset, bytes)
    });
}

/// GL refuses any other use of a buffer that the bound transform feedback object holds.
pub fn check_no_feedback(gl: &Gl, buffer: &WebGlBuffer) -> Result {
    for index in 0..number(parameter(gl, Gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS)) {
        if gl.get_indexed_parameter(Gl::TRANSFORM_FEEDBACK_BUFFER_BINDING, index).unwrap_or_default()
            == ***buffer
        {
            bail!(
                BadBinding,
                "the buffer is still bound for transform feedback. First call \
                 gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, %, null).",
                index
            );
        }
    }
    Ok(())
}
