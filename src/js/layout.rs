//! The core of the `Layout` class.

use super::options::{self, GlslOptions, WebGpuOptions};
use super::results::{AttributeInfo, LayoutJSON, WebGpuAttribute, WebGpuLayout, to_js};
use super::{host, packer, reading, scratch, shapes, spec};
use crate::error::{Code, Result};
use crate::format::{Format, Reads};
use crate::gl::{self, Bytes};
use crate::layout::{self, check_buffer_size, glsl, webgpu};
use crate::pack;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// The wrapper keeps the `plan`. Held here, its `from` functions could never be collected.
#[wasm_bindgen]
pub struct Layout(pub(super) Rc<layout::Layout>);

#[wasm_bindgen]
impl Layout {
    #[wasm_bindgen(constructor)]
    pub fn new(plan: &JsValue, spec: &JsValue, options: &JsValue) -> Result<Layout> {
        Ok(Self(Rc::new(spec::read(spec, options, plan)?)))
    }

    #[wasm_bindgen(js_name = fromJSON)]
    pub fn from_json(plan: &JsValue, json: &JsValue) -> Result<Layout> {
        Ok(Self(Rc::new(spec::read_stored(json, plan)?)))
    }

    pub fn fit(plan: &JsValue, data: &JsValue, bounds: &JsValue) -> Result<Layout> {
        let layout = shapes::fit(data, bounds)?.layout;
        for attribute in &layout.attributes {
            packer::add_field(plan, attribute, &JsValue::UNDEFINED);
        }
        Ok(Self(layout))
    }

    /// Another handle on the same layout, for Rust to keep.
    pub fn share(&self) -> Layout {
        Self(self.0.clone())
    }

    pub fn stride(&self) -> u32 {
        self.0.stride
    }

    pub fn attributes(&self) -> Array {
        let list = Array::new();
        for attribute in &self.0.attributes {
            list.push(&to_js(&AttributeInfo::new(attribute)));
        }
        list
    }

    pub fn pack(&self, plan: &JsValue, data: &JsValue) -> Result<ArrayBuffer> {
        Ok(packer::pack_new(&self.0, &host::open_data(plan, data, &JsValue::UNDEFINED)?)?.buffer())
    }

    #[wasm_bindgen(js_name = packInto)]
    pub fn pack_into(
        &self,
        plan: &JsValue,
        target: &JsValue,
        data: &JsValue,
        first_row: &JsValue,
    ) -> Result<f64> {
        let first_row = reading::whole(first_row, Code::BadData, "firstRow")?.unwrap_or(0);
        let target = packer::read_bytes(target)?;
        let feed = host::open_data(plan, data, &target)?;
        let (rows, stride) = (feed.count(), self.0.stride);
        let end = check_buffer_size((f64::from(first_row) + rows) * f64::from(stride))?;
        if end > target.length() {
            bail!(
                BadData,
                "% rows from row % need % bytes, but the target has %. Make it larger.",
                rows,
                first_row,
                end,
                target.length()
            );
        }
        packer::pack_into(&self.0, &feed, &target, first_row * stride).map(|()| rows)
    }

    pub fn unpack(&self, bytes: &JsValue) -> Result<JsValue> {
        let bytes = packer::read_bytes(bytes)?;
        let (count, stride) = (self.0.rows_in(bytes.length())?, self.0.stride);
        let chunk_rows = pack::chunk_rows(&self.0) as u32;
        for attribute in &self.0.attributes {
            check_buffer_size(f64::from(count) * attribute.width() as f64 * 4.0)?;
        }
        let entries = Array::new();
        for attribute in &self.0.attributes {
            let row_bytes = attribute.width() as u32 * 4;
            let values = Uint8Array::allocate(count * row_bytes)?;
            let mut first = 0;
            while first < count {
                let rows = chunk_rows.min(count - first) as usize;
                scratch::with(|scratch| {
                    let chunk = &mut scratch.staged.bytes[..rows * stride as usize];
                    host::copy_in(&bytes, first * stride, chunk.as_mut_ptr(), chunk.len());
                    let work = &mut scratch.work;
                    let decoded = pack::unpack_chunk(attribute, stride as usize, chunk, rows, work);
                    scratch::copy_out(&values, first * row_bytes, decoded)
                })?;
                first += chunk_rows;
            }
            let format = attribute.format;
            let signed = if format.component(0).is_signed() { Reads::Int } else { Reads::Uint };
            let holder = Format::widest(if format.is_integer() { signed } else { Reads::Float }, 1);
            entries.push(&attribute.name.as_str().into());
            entries.push(&host::view_as(&values, holder.gl_type()));
        }
        Ok(host::to_record(&entries))
    }

    pub fn measure(&self, plan: &JsValue, data: &JsValue) -> Result<JsValue> {
        let feed = host::open_data(plan, data, &JsValue::UNDEFINED)?;
        packer::packed_size(&self.0, &feed)?;
        let attributes = &self.0.attributes;
        let mut errors = [0.0; layout::MAX_STRIDE as usize];
        scratch::each_chunk(&feed, pack::chunk_rows(&self.0), &mut |_, rows, scratch| {
            for (index, (attribute, largest)) in attributes.iter().zip(&mut errors).enumerate() {
                let source = scratch.staged.source(index, rows);
                let error = pack::measure_chunk(attribute, &source, &mut scratch.work, false)?;
                *largest = if error > *largest { error } else { *largest };
            }
            Ok(true)
        })?;
        let entries = Array::new();
        for (attribute, error) in attributes.iter().zip(&errors) {
            entries.push(&attribute.name.as_str().into());
            entries.push(&(*error).into());
        }
        Ok(host::to_record(&entries))
    }

    #[wasm_bindgen(js_name = bindLocations)]
    pub fn bind_locations(&self, gl: &JsValue, program: &JsValue) -> Result {
        gl::bind_locations(&reading::context(gl)?, reading::program(program)?, &self.0)
    }

    pub fn glsl(&self, options: &JsValue) -> Result<JsValue> {
        let first_location = GlslOptions::read(options)?.first_location.unwrap_or(0);
        Ok(glsl::declarations(&self.0, first_location)?.into())
    }

    #[wasm_bindgen(js_name = toWebGPU)]
    pub fn to_webgpu(&self, options: &JsValue) -> Result<JsValue> {
        let WebGpuOptions { step_mode, first_location } = WebGpuOptions::read(options)?;
        let step_mode = step_mode.unwrap_or("vertex".into());
        if step_mode != "vertex" && step_mode != "instance" {
            bail!(BadLayout, "stepMode must be \"vertex\" or \"instance\", not \"%\".", &step_mode);
        }
        let attributes = Array::new();
        for attribute in webgpu::attributes(&self.0, first_location.unwrap_or(0))? {
            let (format, offset) = (attribute.format.name(), attribute.offset);
            attributes.push(&to_js(&WebGpuAttribute { format, offset, shader_location: attribute.location }));
        }
        Ok(to_js(&WebGpuLayout { array_stride: self.0.stride, step_mode, attributes }))
    }

    #[wasm_bindgen(js_name = toJSON)]
    pub fn to_json(&self) -> JsValue {
        to_js(&LayoutJSON::new(&self.0))
    }
}

/// What the reader needs to know of an encoded column: its component type in the low byte, then
/// numbers a value, then bytes a value, then columns.
#[wasm_bindgen(js_name = formatFacts)]
pub fn format_facts(format: &JsValue, attribute: &JsValue) -> Result<u32> {
    let parsed = options::format(&format.as_string().unwrap_or_default(), Code::BadData);
    let (format, columns) = parsed.map_err(|error| error.at(&attribute.as_string().unwrap_or_default()))?;
    Ok(format.id() | ((format.size() * columns) << 8) | ((format.bytes() * columns) << 16) | (columns << 24))
}
