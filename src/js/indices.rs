//! `packIndices`, and the indices of a vertex array.

use super::host::{self, Feed};
use super::options::{self, ElementOptions};
use super::packer::{self, Packer};
use super::reading::{self, Kind};
use super::scratch;
use crate::error::Result;
use crate::format::{Format, Reads};
use crate::gl::{Buffer, BufferKind, Bytes, Gl, Usage};
use crate::layout::{Attribute, check_buffer_size};
use crate::pack::{self, indices, indices::IndexType};
use crate::state::IndexRange;
use js_sys::Uint8Array;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

/// A flat list of indices, read through the same chunks as any other column.
struct List {
    packer: Packer,
    feed: Feed,
    /// Set for an unsigned typed array, whose top value is its restart.
    own_type: Option<IndexType>,
}

/// Sees the first row of a chunk, its indices, the restart value, and room for output.
type Visit<'a> = &'a mut dyn FnMut(u32, &[f64], f64, &mut [u8]) -> Result;

impl List {
    fn open(value: &JsValue) -> Result<Self> {
        let flat = host::flatten_indices(value)?;
        let packer = Packer::single(Attribute::new("elements", Format::widest(Reads::Float, 1), 1))?;
        let feed = host::open_column(&packer.plan, &flat, 1)?;
        check_buffer_size(feed.count() * 2.0)?;
        Ok(Self { packer, feed, own_type: options::element_type(&flat).and_then(IndexType::from_gl) })
    }

    fn each(&self, visit: Visit) -> Result {
        let restart = self.own_type.map_or(-1.0, |kind| kind.restart().into());
        scratch::each_chunk(&self.feed, pack::chunk_rows(&self.packer), &mut |first, rows, scratch| {
            let values = scratch.work.values(&self.packer.attributes[0], &scratch.staged.source(0, rows));
            visit(first, values, restart, &mut scratch.out).map(|()| true)
        })
    }

    fn vertices_needed(&self, kind: IndexType) -> Result<u32> {
        let mut needed = 0;
        self.each(&mut |_, values, restart, _| {
            needed = needed.max(indices::vertices_needed(values, restart, kind)?);
            Ok(())
        })?;
        Ok(needed)
    }

    /// Returns the bytes, their type, and how many vertices they need.
    fn pack(&self, kind: Option<IndexType>) -> Result<(Uint8Array, IndexType, u32)> {
        let needed = self.vertices_needed(kind.unwrap_or(IndexType::Int))?;
        let kind = kind.unwrap_or(IndexType::smallest_for(needed));
        let bytes = Uint8Array::allocate(check_buffer_size(self.feed.count() * f64::from(kind.bytes()))?)?;
        self.each(&mut |first, values, restart, out| {
            scratch::copy_out(&bytes, first * kind.bytes(), indices::write(values, restart, kind, out))
        })?;
        Ok((bytes, kind, needed))
    }
}

#[wasm_bindgen(js_name = packIndices)]
pub fn pack_indices(indices: &JsValue) -> Result<JsValue> {
    let (bytes, kind, _) = List::open(indices)?.pack(None)?;
    Ok(host::view_as(&bytes, kind.gl_type()))
}

pub struct Elements {
    pub buffer: Buffer,
    kind: IndexType,
    count: Option<u32>,
    /// How many vertices the indices need. Unknown at first for the caller's own buffer.
    needed: Cell<Option<u32>>,
}

impl Elements {
    pub fn read(gl: &Gl, value: &JsValue, options: &JsValue, usage: Usage) -> Result<Self> {
        let ElementOptions { r#type, count } = ElementOptions::read(options)?;
        let kind = r#type.and_then(IndexType::from_gl);
        let is_borrowed = reading::kind(value) == Kind::GlBuffer;
        if kind.is_none() && (is_borrowed || r#type.is_some()) {
            bail!(
                BadAccessor,
                "these indices need { type }: gl.UNSIGNED_BYTE, gl.UNSIGNED_SHORT or gl.UNSIGNED_INT."
            );
        }
        let elements = match kind.filter(|_| is_borrowed) {
            Some(kind) => {
                let buffer = Buffer::borrowed(gl, BufferKind::Indices, value)?;
                Self { buffer, kind, count, needed: Cell::new(None) }
            }
            None => {
                let list = List::open(&typed(value, kind)?)?;
                let (bytes, kind, needed) = list.pack(kind.or(list.own_type))?;
                let buffer = Buffer::new(gl, BufferKind::Indices, usage, bytes);
                Self { buffer, kind, count, needed: Cell::new(Some(needed)) }
            }
        };
        if count > Some(elements.stored()) && !(is_borrowed && gl.is_lost()) {
            bail!(DrawOutOfRange, "count is more than the % indices there are.", elements.stored());
        }
        Ok(elements)
    }

    fn stored(&self) -> u32 {
        self.buffer.length() / self.kind.bytes()
    }

    pub fn range(&self) -> IndexRange {
        IndexRange { kind: self.kind, count: self.count.unwrap_or(u32::MAX).min(self.stored()) }
    }

    /// Looks again at the caller's own buffer.
    pub fn measure(&self) {
        if self.buffer.is_borrowed() {
            self.buffer.measure();
            self.needed.set(None);
        }
    }

    /// How many vertices a range of the indices needs, or an upper bound within `available`.
    pub fn vertices_for(&self, first: u32, count: u32, available: u32) -> Result<u32> {
        let scan = |first: u32, count: u32| {
            let width = self.kind.bytes();
            let bytes = self.buffer.contents()?.subarray(first * width, (first + count) * width);
            List::open(&host::view_as(&bytes, self.kind.gl_type()))?.vertices_needed(self.kind)
        };
        let needed = self.needed.get().map_or_else(|| scan(0, self.stored()), Ok)?;
        self.needed.set(Some(needed));
        if needed <= available { Ok(needed) } else { scan(first, count) }
    }
}

/// Bytes without an element type of their own are read as `kind`.
fn typed(value: &JsValue, kind: Option<IndexType>) -> Result<JsValue> {
    let is_untyped = reading::kind(value) == Kind::Bytes && options::element_type(value).is_none();
    let Some(kind) = kind.filter(|_| is_untyped) else { return Ok(value.clone()) };
    let bytes = packer::read_bytes(value)?;
    if !bytes.length().is_multiple_of(kind.bytes()) {
        bail!(BadData, "% bytes are not a whole number of %-byte indices.", bytes.length(), kind.bytes());
    }
    // The copy starts at an aligned address.
    Ok(host::view_as(&bytes.slice(0, bytes.length()), kind.gl_type()))
}
