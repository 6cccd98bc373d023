//! The exports, and the way of bytes in and of typed arrays out.

use crate::faces::Faces;
use crate::input::Input;
use crate::model::{Numbers, ParsedModel};
use crate::{Result, obj, ply, stl};
use js_sys::{Float32Array, Float64Array, Function, Uint8Array, Uint32Array};
use serde::Serializer;
use serde_wasm_bindgen::preserve;
use std::io::Read;
use wasm_bindgen::prelude::*;

type Serialized<S> = std::result::Result<<S as Serializer>::Ok, <S as Serializer>::Error>;

pub fn as_floats<S: Serializer>(numbers: &Numbers, serializer: S) -> Serialized<S> {
    let array: JsValue = match numbers {
        Numbers::Singles(numbers) => Float32Array::from(&numbers[..]).into(),
        Numbers::Doubles(numbers) => Float64Array::from(&numbers[..]).into(),
    };
    preserve::serialize(&array, serializer)
}

/// An empty list is `undefined`.
pub fn as_uint32s<S: Serializer>(numbers: &[u32], serializer: S) -> Serialized<S> {
    let array = if numbers.is_empty() { JsValue::UNDEFINED } else { Uint32Array::from(numbers).into() };
    preserve::serialize(&array, serializer)
}

/// A file that stays in JavaScript's memory, which leaves all of WASM's to its columns.
struct File<'a> {
    bytes: &'a Uint8Array,
    at: u32,
    /// Takes the share that has been read.
    progress: &'a Function,
}

impl Read for File<'_> {
    fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
        let length = (self.bytes.length() - self.at).min(to.len() as u32);
        self.bytes.subarray(self.at, self.at + length).copy_to(&mut to[..length as usize]);
        self.at += length;
        let share = f64::from(self.at) / f64::from(self.bytes.length());
        self.progress.call1(&JsValue::NULL, &share.into()).ok();
        Ok(length as usize)
    }
}

fn parse(
    bytes: &Uint8Array,
    progress: &Function,
    read: impl Fn(Input) -> Result<ParsedModel>,
) -> Result<JsValue> {
    let model = read(Input::new(File { bytes, at: 0, progress }, bytes.length() as usize))?;
    serde_wasm_bindgen::to_value(&model).map_err(|error| error.to_string())
}

#[wasm_bindgen(js_name = parseObj, unchecked_return_type = "ParsedModel")]
pub fn parse_obj(bytes: &Uint8Array, progress: &Function) -> Result<JsValue> {
    parse(bytes, progress, obj::read)
}

/// `find_axes` takes the names of the columns, and gives the places of those that make the position.
#[wasm_bindgen(js_name = parsePly, unchecked_return_type = "ParsedModel")]
pub fn parse_ply(bytes: &Uint8Array, progress: &Function, find_axes: &Function) -> Result<JsValue> {
    let ask = |names: &[&str]| {
        let places = find_axes.call1(&JsValue::NULL, &serde_wasm_bindgen::to_value(names).ok()?).ok()?;
        serde_wasm_bindgen::from_value(places).ok()
    };
    parse(bytes, progress, |input| ply::read(input, &|names| ask(names).unwrap_or_default()))
}

#[wasm_bindgen(js_name = parseStl, unchecked_return_type = "ParsedModel")]
pub fn parse_stl(bytes: &Uint8Array, progress: &Function) -> Result<JsValue> {
    parse(bytes, progress, stl::read)
}

/// Triangles for polygons that have `sizes` corners each. `positions` has x, y and z for every corner, and
/// the result numbers the corners in that order.
#[wasm_bindgen]
pub fn triangulate(positions: &[f64], sizes: &[u32]) -> Result<Vec<u32>> {
    let mut faces = Faces::default();
    for size in sizes {
        let start = faces.corners.len() as u32;
        faces.corners.extend(start..start + size);
        faces.end_face();
    }
    faces.into_triangles(|corner| [0, 1, 2].map(|axis| positions[corner as usize * 3 + axis]))
}
