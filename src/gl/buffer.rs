//! A GL buffer that can outlive its context, or a view of one that the caller owns.

use super::{Bytes, Gl};
use crate::error::Result;
use js_sys::Uint8Array;
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use web_sys::{WebGl2RenderingContext as Raw, WebGlBuffer};

/// Transfers go through the copy targets, which belong to no vertex array.
const WRITE: u32 = Raw::COPY_WRITE_BUFFER;
const READ: u32 = Raw::COPY_READ_BUFFER;

#[derive(Clone, Copy, PartialEq)]
pub enum BufferKind {
    Vertices,
    Indices,
}

#[derive(Clone, Copy)]
pub struct Usage {
    pub hint: u32,
    pub retain: bool,
}

pub struct Buffer {
    pub gl: Gl,
    kind: BufferKind,
    /// `None` for the caller's own buffer.
    usage: Option<Usage>,
    handle: RefCell<JsValue>,
    /// The epoch in which `handle` was made, or 0 before that.
    epoch: Cell<u32>,
    length: Cell<u32>,
    capacity: Cell<u32>,
    /// The contents and room to grow. Without `retain`, kept only until they are uploaded.
    copy: RefCell<Option<Uint8Array>>,
    /// The context's revision when the length or the handle last changed.
    revision: Cell<u32>,
    deleted: Cell<bool>,
}

impl Buffer {
    fn blank(gl: &Gl, kind: BufferKind, usage: Option<Usage>) -> Self {
        Self {
            gl: gl.clone(),
            kind,
            usage,
            handle: RefCell::new(JsValue::NULL),
            epoch: Cell::new(0),
            length: Cell::new(0),
            capacity: Cell::new(0),
            copy: RefCell::new(None),
            revision: Cell::new(0),
            deleted: Cell::new(false),
        }
    }

    /// Makes no GL object yet, so a call that fails later leaves nothing to clean up.
    pub fn new(gl: &Gl, kind: BufferKind, usage: Usage, bytes: Uint8Array) -> Self {
        let buffer = Self::blank(gl, kind, Some(usage));
        buffer.length.set(bytes.length());
        buffer.copy.replace(Some(bytes));
        buffer
    }

    pub fn borrowed(gl: &Gl, kind: BufferKind, handle: &JsValue) -> Result<Self> {
        let buffer = Self::blank(gl, kind, None);
        if !gl.is_lost() {
            if !buffer.claim(handle) {
                bail!(
                    BadBinding,
                    "the context refuses this WebGLBuffer: it is deleted, belongs to another \
                     context or to a lost one, or was first bound to hold %.",
                    if kind == BufferKind::Indices { "vertices" } else { "indices" }
                );
            }
            buffer.handle.replace(handle.clone());
            buffer.epoch.set(gl.epoch());
            buffer.measure();
        }
        Ok(buffer)
    }

    fn claim(&self, handle: &JsValue) -> bool {
        let indices = self.kind == BufferKind::Indices;
        self.gl.accepts(if indices { Raw::ELEMENT_ARRAY_BUFFER } else { Raw::ARRAY_BUFFER }, handle)
    }

    pub fn is_borrowed(&self) -> bool {
        self.usage.is_none()
    }

    pub fn length(&self) -> u32 {
        self.length.get()
    }

    pub fn revision(&self) -> u32 {
        self.revision.get()
    }

    pub fn is_deleted(&self) -> bool {
        self.deleted.get()
    }

    /// Whether `handle` is a live object of a live context.
    fn is_on_gpu(&self) -> bool {
        self.epoch.get() == self.gl.epoch() && !self.deleted.get() && !self.gl.is_lost()
    }

    fn copy(&self) -> Option<Uint8Array> {
        self.copy.borrow().clone()
    }

    fn set_length(&self, length: u32) {
        if self.length.replace(length) != length {
            self.touch();
        }
    }

    fn touch(&self) {
        self.revision.set(self.gl.next_revision());
    }

    /// Runs `work` with the buffer on a copy target.
    fn bound(&self, target: u32, work: &dyn Fn(&Raw)) {
        let handle = self.handle.borrow().clone();
        self.gl.keeping(target, &mut || {
            self.gl.bind_buffer(target, &handle);
            work(&self.gl.raw);
        });
    }

    /// Asks GL for the size of the caller's buffer. This waits for the GPU process.
    pub fn measure(&self) {
        if self.is_borrowed() && !self.gl.is_lost() && self.handle().is_ok() {
            self.bound(READ, &|raw| {
                let size = raw.get_buffer_parameter(READ, Raw::BUFFER_SIZE).as_f64();
                self.set_length(size.unwrap_or(0.0) as u32);
            });
        }
    }

    /// The `WebGLBuffer`, made and filled if this is its first use in this epoch.
    /// The context must not be lost.
    pub fn handle(&self) -> Result<JsValue> {
        let handle = self.handle.borrow().clone();
        let is_current = self.epoch.get() == self.gl.epoch();
        // Binding a deleted buffer keeps the old binding, so the wrong one would be attached.
        if self.deleted.get() || is_current && self.is_borrowed() && !self.claim(&handle) {
            bail!(Deleted, "its buffer was deleted. Supply another, or clear it with null.");
        }
        if is_current {
            return Ok(handle);
        }
        let bytes = self.surviving_copy()?;
        let handle: JsValue = self.gl.raw.create_buffer().into();
        if self.kind == BufferKind::Indices {
            self.claim(&handle);
        }
        self.handle.replace(handle.clone());
        self.epoch.set(self.gl.epoch());
        self.upload_all(&bytes.head(self.length()));
        Ok(handle)
    }

    fn surviving_copy(&self) -> Result<Uint8Array> {
        match self.copy() {
            Some(copy) => Ok(copy),
            None if self.length() == 0 && !self.is_borrowed() => Uint8Array::allocate(0),
            None => bail!(
                DataLost,
                "the data went with the lost context, as it was in your own WebGLBuffer or had \
                 retain: false. Supply it again."
            ),
        }
    }

    fn upload_all(&self, bytes: &Uint8Array) {
        let Some(usage) = self.usage else { return };
        self.bound(WRITE, &|raw| raw.buffer_data_with_array_buffer_view(WRITE, bytes, usage.hint));
        self.capacity.set(bytes.length());
        if !usage.retain {
            self.copy.replace(None);
        }
    }

    /// Replaces the contents. The buffer keeps `bytes`.
    pub fn set(&self, bytes: Uint8Array) {
        self.set_length(bytes.length());
        self.copy.replace(Some(bytes.clone()));
        if self.is_on_gpu() {
            self.upload_all(&bytes);
        }
    }

    /// Overwrites all the contents by keeping `bytes` as the copy, and returns the old copy. It
    /// does nothing unless there is one to replace, and the length stays.
    pub fn exchange(&self, bytes: &Uint8Array) -> Option<Uint8Array> {
        let fits = |copy: &Uint8Array| copy.length() == self.length() && bytes.length() == self.length();
        let old = self.copy().filter(|copy| fits(copy) && self.is_on_gpu())?;
        self.copy.replace(Some(bytes.clone()));
        self.upload(0, bytes);
        Some(old)
    }

    fn upload(&self, offset: u32, bytes: &Uint8Array) {
        self.bound(WRITE, &|raw| {
            raw.buffer_sub_data_with_i32_and_array_buffer_view(WRITE, offset as i32, bytes);
        });
    }

    /// Writes `bytes` at `offset`, which is at most the length, and grows to fit.
    pub fn write(&self, offset: u32, bytes: &Uint8Array) -> Result {
        let (before, end) = (self.length(), offset + bytes.length());
        let on_gpu = self.is_on_gpu();
        let replaces_all = offset == 0 && end >= before;
        let room = end.max(before.saturating_mul(2).min(i32::MAX as u32));
        let copy = match self.copy() {
            None if on_gpu => None,
            None if replaces_all => Some(Uint8Array::allocate(end)?),
            // The rest is gone for good; the draw after the restore will say so.
            None if self.gl.is_lost() => None,
            _ => Some(self.surviving_copy()?),
        };
        if let Some(mut copy) = copy {
            if end > copy.length() {
                let grown = Uint8Array::allocate(room)?;
                grown.set(&copy, 0);
                copy = grown;
            }
            copy.set(bytes, offset);
            self.copy.replace(Some(copy));
        }
        if on_gpu && end > offset {
            if end > self.capacity.get() {
                self.reserve(room);
            }
            self.upload(offset, bytes);
        }
        self.set_length(before.max(end));
        Ok(())
    }

    /// Grows in place, by way of a second buffer: the handle stays valid wherever it is attached,
    /// and what the GPU itself wrote is kept.
    fn reserve(&self, capacity: u32) {
        let (length, hint) = (self.length() as i32, self.usage.map_or(0, |usage| usage.hint));
        self.bound(WRITE, &|raw| {
            let spare = raw.create_buffer();
            self.gl.keeping(READ, &mut || {
                raw.bind_buffer(READ, spare.as_ref());
                raw.buffer_data_with_i32(READ, length, Raw::STREAM_COPY);
                raw.copy_buffer_sub_data_with_i32_and_i32_and_i32(WRITE, READ, 0, 0, length);
                raw.buffer_data_with_i32(WRITE, capacity as i32, hint);
                raw.copy_buffer_sub_data_with_i32_and_i32_and_i32(READ, WRITE, 0, 0, length);
            });
            raw.delete_buffer(spare.as_ref());
        });
        self.capacity.set(capacity);
    }

    /// The bytes on the GPU, or the retained ones while the context is lost.
    pub fn read(&self) -> Result<Uint8Array> {
        let bytes = Uint8Array::allocate(self.length())?;
        if self.gl.is_lost() {
            bytes.set(&self.surviving_copy()?.head(self.length()), 0);
        } else if self.handle().map(|_| self.length() > 0)? {
            self.bound(READ, &|raw| {
                raw.get_buffer_sub_data_with_i32_and_array_buffer_view(READ, 0, &bytes);
            });
        }
        Ok(bytes)
    }

    /// The contents, without waiting for the GPU if there is a copy.
    pub fn contents(&self) -> Result<Uint8Array> {
        self.copy().map_or_else(|| self.read(), Ok)
    }

    pub fn delete(&self) {
        if self.is_on_gpu() && !self.is_borrowed() {
            let handle = self.handle.replace(JsValue::NULL);
            self.gl.raw.delete_buffer(Some(handle.unchecked_ref::<WebGlBuffer>()));
        }
        self.deleted.set(true);
        self.copy.replace(None);
        self.touch();
    }
}
