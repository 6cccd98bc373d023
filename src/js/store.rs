//! A GL buffer that knows its contents: what `VertexBuffer` and `VertexArray` share.

use super::packer::{self, Allocate, Packer};
use super::{host, options, reading, shapes};
use crate::error::Result;
use crate::format::UNSIGNED_BYTE;
use crate::gl::{Buffer, BufferKind, Bytes, Gl, Usage};
use crate::layout::check_buffer_size;
use crate::state::{Accessor, Input};
use js_sys::Uint8Array;
use std::cell::{Cell, OnceCell, RefCell};
use wasm_bindgen::prelude::*;

/// The largest staging buffer worth keeping from one update to the next.
const MAX_SPARE: u32 = 16 << 20;

thread_local! {
    static SPARE: Cell<Option<Uint8Array>> = const { Cell::new(None) };
}

#[derive(Clone, Copy)]
pub enum Edit {
    Set,
    Update(u32),
    Append,
}

pub struct Store {
    pub gpu: Buffer,
    packer: OnceCell<Packer>,
    pub accessor: Cell<Accessor>,
    /// Whether the accessor's type follows the typed array that was last set.
    follows_data: bool,
    /// Copies of the data that came before any program could give it a layout.
    waiting: RefCell<Option<Vec<(Edit, JsValue)>>>,
}

impl Store {
    pub fn new(gpu: Buffer, packer: Option<Packer>, accessor: Accessor) -> Self {
        Self {
            gpu,
            follows_data: packer.is_none() && accessor.gl_type.is_none(),
            packer: packer.map_or_else(OnceCell::new, OnceCell::from),
            accessor: Cell::new(accessor),
            waiting: RefCell::new(None),
        }
    }

    pub fn packed(gl: &Gl, usage: Usage, packer: Option<Packer>, bytes: Uint8Array) -> Self {
        Self::new(Buffer::new(gl, BufferKind::Vertices, usage, bytes), packer, Accessor::default())
    }

    pub fn waiting(gl: &Gl, usage: Usage, data: &JsValue) -> Result<Self> {
        let store = Self::packed(gl, usage, None, Uint8Array::allocate(0)?);
        store.waiting.replace(Some(Vec::new()));
        store.edit(Edit::Set, data).map(|()| store)
    }

    pub fn packer(&self) -> Option<&Packer> {
        self.packer.get()
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting.borrow().is_some()
    }

    /// Whether it waits with data, and not only for data.
    pub fn has_waiting_data(&self) -> bool {
        let has_data = |(_, data): &(Edit, JsValue)| shapes::is_shown(data);
        self.waiting.borrow().iter().flatten().any(has_data)
    }

    /// Packs what was waiting. Data that shows no attribute gets one for each of `unfed`.
    pub fn settle(&self, inputs: &[Input], unfed: &[Input]) -> Result {
        let Some(edits) = self.waiting.borrow().clone() else { return Ok(()) };
        let mut packer = None;
        for (_, data) in &edits {
            if packer.is_none() {
                packer = shapes::infer(data, inputs)?.map(|(packer, _)| packer);
            }
        }
        let packer = match packer {
            Some(packer) => packer,
            None if unfed.is_empty() || self.has_waiting_data() => return Ok(()),
            None => shapes::for_inputs(unfed)?,
        };
        // A rehearsal, so that a bad edit leaves this store waiting as it was.
        let usage = Usage { hint: 0, retain: true };
        let trial = Self::packed(&self.gpu.gl, usage, Some(packer.clone()), Uint8Array::allocate(0)?);
        for (edit, data) in &edits {
            trial.edit(*edit, data)?;
        }
        self.gpu.set(trial.gpu.contents()?.head(trial.gpu.length()));
        self.packer.get_or_init(|| packer);
        self.waiting.replace(None);
        Ok(())
    }

    pub fn check_alive(&self) -> Result {
        if self.gpu.is_deleted() {
            bail!(Deleted, "this VertexBuffer was deleted. Make a new one.");
        }
        Ok(())
    }

    /// Raw bytes have rows of the accessor's stride, or else of one value.
    fn row_bytes(&self) -> Result<u32> {
        match self.accessor.get().stride {
            Some(stride @ 1..) if self.packer().is_none() => Ok(stride),
            _ => self.value_bytes(),
        }
    }

    fn value_bytes(&self) -> Result<u32> {
        let accessor = self.accessor.get();
        Ok(match self.packer() {
            Some(packer) => packer.stride,
            None => accessor.format(UNSIGNED_BYTE, 1)?.bytes() * accessor.columns.unwrap_or(1),
        })
    }

    pub fn count(&self) -> Result<u32> {
        let first_end = self.accessor.get().offset.unwrap_or(0) + self.value_bytes()?;
        let (spare, row_bytes) = (self.gpu.length().checked_sub(first_end), self.row_bytes()?);
        Ok(spare.and_then(|spare| spare.checked_div(row_bytes)).map_or(0, |more| more + 1))
    }

    /// Also returns the accessor that the bytes go with.
    fn bytes_of(&self, edit: Edit, data: &JsValue, allocate: Allocate) -> Result<(Uint8Array, Accessor)> {
        let mut accessor = self.accessor.get();
        if let Some(packer) = self.packer() {
            return Ok((packer.bytes_of(data, allocate)?, accessor));
        }
        if reading::kind(data) != reading::Kind::Bytes {
            bail!(BadData, "without a layout, data must be bytes, not %. Give a layout.", &host::show(data));
        }
        let (given, element_type) = (packer::read_bytes(data)?, options::element_type(data));
        if element_type == Some(options::DOUBLE) {
            bail!(BadData, "WebGL cannot read a Float64Array. Use a Float32Array, or give a layout.");
        }
        if self.follows_data && (matches!(edit, Edit::Set) || self.gpu.length() == 0) {
            accessor.gl_type = element_type.or(accessor.gl_type);
            accessor.check()?;
        }
        // A copy also serves for resizable buffers, which WebGL refuses.
        let bytes = allocate(check_buffer_size(given.length().into())?)?;
        bytes.set(&given, 0);
        Ok((bytes, accessor))
    }

    pub fn edit(&self, edit: Edit, data: &JsValue) -> Result {
        self.check_alive()?;
        if self.is_waiting() {
            shapes::check_data(data)?;
            let copy = host::copy_data(data)?;
            if let Some(edits) = &mut *self.waiting.borrow_mut() {
                if matches!(edit, Edit::Set) {
                    edits.clear();
                }
                edits.push((edit, copy));
                return Ok(());
            }
        }
        // Rows are packed aside first, so that a bad value changes nothing.
        let spare = Cell::new(None);
        let (bytes, accessor) = self.bytes_of(edit, data, &|length| match edit {
            Edit::Set => Uint8Array::allocate(length),
            _ => {
                let kept = SPARE.take().filter(|kept| kept.length() >= length);
                let whole = kept.map_or_else(|| Uint8Array::allocate(length), Ok)?;
                let bytes = whole.head(length);
                spare.set(Some(whole));
                Ok(bytes)
            }
        })?;
        // The caller's getters have run, and one may have deleted this buffer.
        self.check_alive()?;
        let mut spare = spare.take();
        // An update of everything, as on each frame, swaps the two copies instead of filling one.
        let is_all =
            matches!(edit, Edit::Update(0)) && spare.as_ref().map(Uint8Array::length) == Some(bytes.length());
        let old = is_all.then(|| self.gpu.exchange(&bytes)).flatten();
        match edit {
            _ if old.is_some() => spare = old,
            Edit::Set => self.gpu.set(bytes),
            Edit::Update(first_row) => self.gpu.write(self.offset_of(first_row, bytes.length())?, &bytes)?,
            Edit::Append => {
                check_buffer_size(f64::from(self.gpu.length()) + f64::from(bytes.length()))?;
                self.gpu.write(self.gpu.length(), &bytes)?;
            }
        }
        self.accessor.set(accessor);
        if let Some(whole) = spare.filter(|whole| whole.length() <= MAX_SPARE) {
            SPARE.set(Some(whole));
        }
        Ok(())
    }

    fn offset_of(&self, first_row: u32, length: u32) -> Result<u32> {
        let offset = f64::from(first_row) * f64::from(self.row_bytes()?);
        if offset + f64::from(length) > self.gpu.length().into() {
            bail!(
                BadData,
                "an update of % bytes at row % runs past the buffer's % rows. Use append or set to grow it.",
                length,
                first_row,
                self.count()?
            );
        }
        Ok(offset as u32)
    }
}
