//! A layout together with the JavaScript that reads data for it.

use super::host::{self, Feed};
use super::reading::{self, Kind};
use super::{options, scratch, spec};
use crate::error::Result;
use crate::format::FLOAT;
use crate::gl::Bytes;
use crate::layout::{Attribute, DEFAULT_ALIGN, Layout, check_buffer_size};
use crate::pack;
use js_sys::Uint8Array;
use std::ops::Deref;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[derive(Clone)]
pub struct Packer {
    pub layout: Rc<Layout>,
    /// A `Plan` of pkg-template/read/field.ts.
    pub plan: JsValue,
}

impl Deref for Packer {
    type Target = Layout;

    fn deref(&self) -> &Layout {
        &self.layout
    }
}

pub type Allocate<'a> = &'a dyn Fn(u32) -> Result<Uint8Array>;

/// Tells the reader about one attribute. `addField` in field.ts takes the numbers apart.
pub fn add_field(plan: &JsValue, attribute: &Attribute, from: &JsValue) {
    let format = attribute.format;
    let largest_code = if format.is_normalized() { format.component(0).largest_code() } else { 0.0 };
    let mut facts = Vec::new();
    let has_default = u32::from(!attribute.default.is_empty());
    for fact in [
        format.size(),
        attribute.columns,
        format.storage_type(),
        largest_code as u32,
        has_default,
        format.is_packed().into(),
    ] {
        facts.push(f64::from(fact));
    }
    for component in 0..attribute.width() {
        let range = attribute.ranges.get(component);
        facts.push(attribute.fill(component));
        facts.push(range.map_or(1.0, |range| range.scale));
        facts.push(range.map_or(0.0, |range| range.bias));
    }
    host::add_field(plan, &attribute.name, from, &facts);
}

impl Packer {
    /// For attributes that the library made up.
    pub fn new(attributes: Vec<Attribute>) -> Result<Self> {
        let plan = host::new_plan();
        for attribute in &attributes {
            add_field(&plan, attribute, &JsValue::UNDEFINED);
        }
        Ok(Self { layout: Rc::new(Layout::new(attributes, None, DEFAULT_ALIGN)?), plan })
    }

    pub fn single(attribute: Attribute) -> Result<Self> {
        Self::new(vec![attribute])
    }

    /// From a `Layout` or a plain spec.
    pub fn read(value: &JsValue) -> Result<Self> {
        if reading::kind(value) == Kind::Layout {
            return Ok(Self { layout: host::layout_core(value).0, plan: host::layout_plan(value) });
        }
        let plan = host::new_plan();
        Ok(Self { layout: Rc::new(spec::read(value, &JsValue::UNDEFINED, &plan)?), plan })
    }

    pub fn open(&self, data: &JsValue) -> Result<Feed> {
        Ok(host::open_data(&self.plan, data, &JsValue::UNDEFINED)?)
    }

    /// Rows, columns, or bytes packed earlier, as bytes of our own.
    pub fn bytes_of(&self, data: &JsValue, allocate: Allocate) -> Result<Uint8Array> {
        if reading::kind(data) != Kind::Bytes {
            return pack(self, &self.open(data)?, allocate);
        }
        let has_floats = self.attributes.iter().any(|attribute| attribute.format.gl_type() == FLOAT);
        let element_type = options::element_type(data);
        if element_type == Some(options::DOUBLE) || element_type == Some(FLOAT) && !has_floats {
            bail!(
                BadData,
                "% would be taken for packed bytes. To pack its values, pass { %: array }.",
                &host::show(data),
                &self.attributes[0].name
            );
        }
        let given = read_bytes(data)?;
        let length = check_buffer_size(f64::from(self.rows_in(given.length())?) * f64::from(self.stride))?;
        let bytes = allocate(length)?;
        bytes.fill(0, given.length(), length).set(&given, 0);
        Ok(bytes)
    }
}

/// A view of the caller's bytes.
pub fn read_bytes(value: &JsValue) -> Result<Uint8Array> {
    let expected = "an ArrayBuffer or a typed array";
    reading::expect(value, Kind::Bytes, crate::error::Code::BadData, "bytes", expected)?;
    Ok(host::read_bytes(value)?)
}

pub fn packed_size(layout: &Layout, feed: &Feed) -> Result<u32> {
    check_buffer_size(feed.count() * f64::from(layout.stride))
}

pub fn pack(layout: &Layout, feed: &Feed, allocate: Allocate) -> Result<Uint8Array> {
    let bytes = allocate(packed_size(layout, feed)?)?;
    pack_into(layout, feed, &bytes, 0).map(|()| bytes)
}

pub fn pack_new(layout: &Layout, feed: &Feed) -> Result<Uint8Array> {
    pack(layout, feed, &Uint8Array::allocate)
}

pub fn pack_into(layout: &Layout, feed: &Feed, target: &Uint8Array, offset: u32) -> Result {
    scratch::each_chunk(feed, pack::chunk_rows(layout), &mut |first, rows, scratch| {
        let source_of = |attribute| scratch.staged.source(attribute, rows);
        let packed = pack::pack_chunk(layout, rows, &source_of, &mut scratch.work, &mut scratch.out)?;
        let packed = &packed[..rows * layout.stride as usize];
        scratch::copy_out(target, offset + first * layout.stride, packed).map(|()| true)
    })
}
