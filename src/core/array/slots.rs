//! What is in an array's slots. The caller of each function says it, and nothing here keeps it.

/// A place for one buffer, or for one constant. The two kinds are numbered apart.
pub type Slot = u32;

/// The buffer slot of the indices.
pub const INDEX_SLOT: Slot = 0;

/// Whether a buffer can be drawn from.
#[cfg_attr(feature = "typings", wasm_bindgen::prelude::wasm_bindgen)]
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Status {
    /// The slot has no buffer.
    Empty,
    Ready,
    /// It has data, but no program has shown how to pack that.
    Waiting,
    /// Its contents went with a lost context.
    Lost,
    Deleted,
}

/// Where a buffer comes from.
#[cfg_attr(feature = "typings", wasm_bindgen::prelude::wasm_bindgen)]
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Maker {
    /// The caller gave a `VertexBuffer` or an `IndexBuffer`.
    Caller,
    /// It is the caller's own `WebGLBuffer`, which may be deleted behind our back.
    RawGl,
    /// The array packed it.
    Array,
}

#[derive(Clone, Copy)]
pub struct BufferState {
    pub length: u32,
    /// What the caller adds to the offsets of the attributes.
    pub offset: u32,
    pub status: Status,
    pub maker: Maker,
    /// Whether the vertex array object has yet to hear of it.
    pub is_changed: bool,
}

/// The fields of a `BufferState` as five words, for each buffer slot.
#[derive(Clone, Copy)]
pub struct Buffers<'a>(pub &'a [u32]);

impl Buffers<'_> {
    #[inline(always)]
    pub fn at(self, slot: Slot) -> BufferState {
        let [length, offset, status, maker, is_changed] = self.0.as_chunks().0[slot as usize];
        let status =
            [Status::Empty, Status::Ready, Status::Waiting, Status::Lost, Status::Deleted][status as usize];
        let maker = [Maker::Caller, Maker::RawGl, Maker::Array][maker as usize];
        BufferState { length, offset, status, maker, is_changed: is_changed != 0 }
    }
}

/// Enough for a mat4.
pub const NUMBERS_A_SLOT: usize = 16;

/// The numbers of one constant, among those of all constant slots.
#[inline(always)]
pub fn constant_at(numbers: &[f64], slot: Slot) -> &[f64] {
    &numbers.as_chunks::<NUMBERS_A_SLOT>().0[slot as usize]
}
