//! The core of the `VertexBuffer` class.

use super::layout::Layout;
use super::options::{self, VertexBufferFields};
use super::packer::Packer;
use super::reading;
use super::store::{Edit, Store};
use crate::error::{Code, Result};
use crate::gl::{Buffer, BufferKind, Bytes};
use js_sys::{ArrayBuffer, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct VertexBuffer(pub(super) Rc<Store>);

#[wasm_bindgen]
impl VertexBuffer {
    #[wasm_bindgen(constructor)]
    pub fn new(gl: &JsValue, props: &JsValue) -> Result<VertexBuffer> {
        let gl = reading::context(gl)?;
        let props = VertexBufferFields::read(props)?;
        let usage = options::usage(props.usage.as_deref(), props.retain)?;
        let packer = props.layout.as_ref().map(Packer::read).transpose()?;
        let accessor = options::accessor(&props.accessor.unwrap_or_default())?;
        accessor.check()?;
        let gpu = Buffer::new(&gl, BufferKind::Vertices, usage, Uint8Array::allocate(0)?);
        let buffer = Self(Rc::new(Store::new(gpu, packer, accessor)));
        if let Some(data) = &props.data {
            buffer.set(data)?;
        }
        buffer.handle().map(|_| buffer)
    }

    /// Another handle on the same buffer, for Rust to keep.
    pub fn share(&self) -> VertexBuffer {
        Self(self.0.clone())
    }

    pub fn set(&self, data: &JsValue) -> Result {
        self.0.edit(Edit::Set, data)
    }

    pub fn update(&self, first_row: &JsValue, data: &JsValue) -> Result {
        match reading::whole(first_row, Code::BadData, "firstRow")? {
            Some(first_row) => self.0.edit(Edit::Update(first_row), data),
            None => bail!(BadData, "update needs a first row: update(firstRow, data)."),
        }
    }

    pub fn append(&self, data: &JsValue) -> Result {
        self.0.edit(Edit::Append, data)
    }

    pub fn read(&self) -> Result<ArrayBuffer> {
        Ok(self.0.gpu.read()?.buffer())
    }

    pub fn count(&self) -> Result<u32> {
        self.0.count()
    }

    #[wasm_bindgen(js_name = byteLength)]
    pub fn byte_length(&self) -> u32 {
        self.0.gpu.length()
    }

    pub fn plan(&self) -> JsValue {
        self.0.packer().map(|packer| packer.plan.clone()).unwrap_or_default()
    }

    pub fn layout(&self) -> Option<Layout> {
        self.0.packer().map(|packer| Layout(packer.layout.clone()))
    }

    pub fn handle(&self) -> Result<JsValue> {
        if self.0.gpu.gl.is_lost() { Ok(JsValue::NULL) } else { self.0.gpu.handle() }
    }

    pub fn delete(&self) {
        self.0.gpu.delete();
    }
}
