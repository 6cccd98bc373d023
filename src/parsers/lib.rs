//! Runs the parsers of other crates, and hands over what they find as typed arrays. `pkg-template/readers` names it.

mod obj;
mod ply;
mod stl;

use js_sys::{Float32Array, Float64Array, Function, Uint8Array, Uint32Array};
use serde::Serialize;
use std::io::{BufReader, Read, Seek, SeekFrom};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// The error is a line for the user.
type Result<T> = std::result::Result<T, String>;

#[derive(Serialize, Tsify)]
pub struct ParsedColumn {
    name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Float32Array | Float64Array")]
    data: JsValue,
    size: u32,
    /// The largest number of its type, if that is an unsigned one of 8 or 16 bits. Else 0.
    largest: u32,
}

impl ParsedColumn {
    fn doubles(name: &str, numbers: &[f64], size: u32) -> Self {
        Self { name: name.into(), data: Float64Array::from(numbers).into(), size, largest: 0 }
    }

    fn singles(name: &str, numbers: &[f32], size: u32) -> Self {
        Self { name: name.into(), data: Float32Array::from(numbers).into(), size, largest: 0 }
    }
}

#[derive(Serialize, Tsify, Default)]
#[serde(rename_all = "camelCase")]
pub struct ParsedPart {
    name: String,
    material: Option<String>,
    columns: Vec<ParsedColumn>,
    /// Those with a row for each corner of a triangle, and not for each vertex.
    corner_columns: Vec<ParsedColumn>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Uint32Array | undefined")]
    triangles: JsValue,
    /// What the file has, and this does not.
    left_out: Vec<String>,
}

fn triangles_of(indices: &[u32]) -> JsValue {
    if indices.is_empty() { JsValue::UNDEFINED } else { Uint32Array::from(indices).into() }
}

/// A file that stays in JavaScript's memory. It reports the share that has been read.
struct File<'a> {
    bytes: &'a Uint8Array,
    at: u32,
    progress: &'a Function,
}

impl<'a> File<'a> {
    fn open(bytes: &'a Uint8Array, progress: &'a Function) -> BufReader<Self> {
        BufReader::with_capacity(1 << 18, Self { bytes, at: 0, progress })
    }
}

impl Read for File<'_> {
    fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
        let length = (self.bytes.length() - self.at).min(to.len() as u32);
        self.bytes.subarray(self.at, self.at + length).copy_to(&mut to[..length as usize]);
        self.at += length;
        self.progress
            .call1(&JsValue::NULL, &(f64::from(self.at) / f64::from(self.bytes.length())).into())
            .ok();
        Ok(length as usize)
    }
}

impl Seek for File<'_> {
    fn seek(&mut self, to: SeekFrom) -> std::io::Result<u64> {
        let (length, at) = (i64::from(self.bytes.length()), i64::from(self.at));
        let wanted = match to {
            SeekFrom::Start(start) => start as i64,
            SeekFrom::End(more) => length + more,
            SeekFrom::Current(more) => at + more,
        };
        self.at = wanted.clamp(0, length) as u32;
        Ok(self.at.into())
    }
}

fn to_js(part: &impl Serialize) -> Result<JsValue> {
    serde_wasm_bindgen::to_value(part).map_err(|error| error.to_string())
}

#[wasm_bindgen(js_name = parsePly, unchecked_return_type = "ParsedPart")]
pub fn parse_ply(bytes: &Uint8Array, progress: &Function) -> Result<JsValue> {
    to_js(&ply::parse(File::open(bytes, progress), bytes.length().into())?)
}

/// `materials` has every name that a `usemtl` has. No material file is opened.
#[wasm_bindgen(js_name = parseObj, unchecked_return_type = "ParsedPart[]")]
pub fn parse_obj(bytes: &Uint8Array, materials: Vec<String>, progress: &Function) -> Result<JsValue> {
    to_js(&obj::parse(File::open(bytes, progress), &materials)?)
}

/// One solid.
#[wasm_bindgen(js_name = parseStl, unchecked_return_type = "ParsedPart")]
pub fn parse_stl(bytes: &Uint8Array, progress: &Function) -> Result<JsValue> {
    to_js(&stl::parse(File::open(bytes, progress))?)
}
