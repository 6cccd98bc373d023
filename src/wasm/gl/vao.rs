//! Turns an array's plan into pointer calls and constants.

use super::buffer::try_bind;
use super::{Gl, bind_buffer};
use vertexpack_core::array::{
    Bases, BufferState, Buffers, Fetch, INDEX_SLOT, Maker, Pointer, Slot, Status, VertexArray,
};
use vertexpack_core::format::Reads;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// What TypeScript has in the buffer slots.
    #[wasm_bindgen(typescript_type = "{ handleAt(slot: number): WebGLBuffer | null }")]
    pub type Storages;
    #[wasm_bindgen(method, structural, js_name = handleAt)]
    fn handle_at(this: &Storages, slot: Slot) -> JsValue;
}

/// WebGL has no literal stride of 0, but at this divisor everything reads element 0.
const SAME_ROW_DIVISOR: u32 = i32::MAX as u32;

/// What the bound vertex array object holds.
#[derive(Clone, Copy)]
pub struct Shadow {
    /// A mask of the locations that may be enabled. The rest have no buffer and no divisor.
    pub enabled: u32,
    /// Whether it has this very array, apart from the buffers that are changed.
    pub has_array: bool,
}

/// Says whether it worked.
fn bind(gl: &Gl, target: u32, storages: &Storages, slot: Slot, state: BufferState) -> bool {
    match state.status {
        Status::Empty | Status::Lost | Status::Deleted => return false,
        _ if state.maker == Maker::RawGl => return try_bind(gl, target, &storages.handle_at(slot)),
        _ => bind_buffer(gl, target, &storages.handle_at(slot)),
    }
    true
}

/// Brings the bound vertex array object into line, and leaves `ARRAY_BUFFER` empty if it used that.
/// It returns a mask of the enabled locations, or `None` if a buffer is gone.
pub fn point(
    gl: &Gl,
    array: &VertexArray,
    storages: &Storages,
    buffers: Buffers,
    bases: Bases,
    shadow: Shadow,
) -> Option<u32> {
    let (mut enabled, mut on_target, mut is_whole) = (0, None, true);
    for location in array.locations() {
        let Fetch::Array { buffer, pointer, .. } = &location.fetch else { continue };
        let (state, bit) = (buffers.at(buffer.slot), 1 << location.index);
        if state.is_changed || !shadow.has_array {
            if on_target != Some(buffer.slot) && !bind(gl, Gl::ARRAY_BUFFER, storages, buffer.slot, state) {
                is_whole = false;
                continue;
            }
            on_target = Some(buffer.slot);
            set_pointer(gl, location.index, &pointer.moved(state.offset), state.length, bases);
        }
        if !shadow.has_array {
            let divisor = if pointer.stride == 0 { SAME_ROW_DIVISOR } else { pointer.divisor };
            if divisor > 0 || shadow.enabled & bit != 0 {
                gl.vertex_attrib_divisor(location.index, divisor);
            }
            gl.enable_vertex_attrib_array(location.index);
        }
        enabled |= bit;
    }
    let mut stale = shadow.enabled & !enabled;
    // A buffer left here could not be a transform feedback destination.
    if on_target.is_some() || stale != 0 {
        bind_buffer(gl, Gl::ARRAY_BUFFER, &JsValue::NULL);
    }
    while stale != 0 {
        detach(gl, stale.trailing_zeros());
        stale &= stale - 1;
    }
    let indices = buffers.at(INDEX_SLOT);
    if (indices.is_changed || !shadow.has_array)
        && !bind(gl, Gl::ELEMENT_ARRAY_BUFFER, storages, INDEX_SLOT, indices)
    {
        bind_buffer(gl, Gl::ELEMENT_ARRAY_BUFFER, &JsValue::NULL);
        is_whole &= indices.status == Status::Empty;
    }
    is_whole.then_some(enabled)
}

fn set_pointer(gl: &Gl, location: u32, pointer: &Pointer, byte_length: u32, bases: Bases) {
    let (size, gl_type) = (pointer.gl_size(byte_length) as i32, pointer.format.gl_type());
    let (stride, offset) =
        (pointer.stride as i32, (pointer.offset + bases.of(pointer) * pointer.stride) as i32);
    if pointer.reads == Reads::Float {
        gl.vertex_attrib_pointer_with_i32(
            location,
            size,
            gl_type,
            pointer.format.is_normalized(),
            stride,
            offset,
        );
    } else {
        gl.vertex_attrib_i_pointer_with_i32(location, size, gl_type, stride, offset);
    }
}

/// Disabling is not enough: transform feedback still counts the buffer as in use.
fn detach(gl: &Gl, location: u32) {
    gl.vertex_attrib_pointer_with_i32(location, 4, Gl::FLOAT, false, 0, 0);
    gl.vertex_attrib_divisor(location, 0);
    gl.disable_vertex_attrib_array(location);
}

#[inline(always)]
pub fn write_constant(gl: &Gl, location: u32, gl_type: u32, [x, y, z, w]: [f64; 4]) {
    match gl_type {
        Gl::FLOAT => gl.vertex_attrib4f(location, x as f32, y as f32, z as f32, w as f32),
        Gl::INT => gl.vertex_attrib_i4i(location, x as i32, y as i32, z as i32, w as i32),
        _ => gl.vertex_attrib_i4ui(location, x as u32, y as u32, z as u32, w as u32),
    }
}
