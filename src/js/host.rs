//! The functions that pkg-template/host.ts exports.

use super::buffer::VertexBuffer;
use super::layout::Layout;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;

type Caught<T> = Result<T, JsValue>;

#[wasm_bindgen(raw_module = "vertexpack:host")]
extern "C" {
    pub fn raise(code: u32, message: &str, attribute: &str, row: Option<u32>) -> JsValue;
    pub fn locate(thrown: &JsValue, attribute: &str) -> JsValue;
    #[wasm_bindgen(js_name = throwOnReturn)]
    pub fn throw_on_return(error: &JsValue);
    pub fn show(value: &JsValue) -> String;
    pub fn classify(value: &JsValue) -> u32;
    #[wasm_bindgen(js_name = elementType)]
    pub fn element_type(value: &JsValue) -> u32;
    #[wasm_bindgen(js_name = watchContext)]
    pub fn watch_context(value: &JsValue) -> JsValue;
    #[wasm_bindgen(catch)]
    pub fn call(callback: &JsValue, argument: &JsValue) -> Caught<JsValue>;

    #[wasm_bindgen(catch, js_name = readOptions)]
    pub fn read_options(value: &JsValue, schema: *const u8, length: usize, code: u32) -> Caught<Array>;
    #[wasm_bindgen(catch, js_name = readEntries)]
    pub fn read_entries(value: &JsValue) -> Caught<Array>;
    #[wasm_bindgen(catch, js_name = readKey)]
    pub fn read_key(value: &JsValue, key: &str) -> Caught<JsValue>;
    #[wasm_bindgen(catch, js_name = readNumbers)]
    pub fn read_numbers(value: &JsValue) -> Caught<Array>;
    #[wasm_bindgen(catch, js_name = readBytes)]
    pub fn read_bytes(value: &JsValue) -> Caught<Uint8Array>;
    #[wasm_bindgen(catch, js_name = readJson)]
    pub fn read_json(value: &JsValue) -> Caught<JsValue>;
    #[wasm_bindgen(catch, js_name = copyData)]
    pub fn copy_data(value: &JsValue) -> Caught<JsValue>;
    #[wasm_bindgen(catch, js_name = flattenIndices)]
    pub fn flatten_indices(value: &JsValue) -> Caught<JsValue>;
    #[wasm_bindgen(catch, js_name = surveyData)]
    pub fn survey_data(data: &JsValue, every_row: bool) -> Caught<Array>;
    #[wasm_bindgen(catch, js_name = surveyColumn)]
    pub fn survey_column(column: &JsValue) -> Caught<Array>;

    #[wasm_bindgen(js_name = addField)]
    pub fn add_field(plan: &JsValue, name: &str, from: &JsValue, facts: &[f64]);
    #[wasm_bindgen(js_name = newPlan)]
    pub fn new_plan() -> JsValue;
    #[wasm_bindgen(catch, js_name = openData)]
    pub fn open_data(plan: &JsValue, data: &JsValue, target: &JsValue) -> Caught<Feed>;
    #[wasm_bindgen(catch, js_name = openColumn)]
    pub fn open_column(plan: &JsValue, column: &JsValue, size: u32) -> Caught<Feed>;
    #[wasm_bindgen(catch)]
    pub fn stage(feed: &Feed, first: u32, rows: u32, header: *mut u8) -> Caught<()>;
    #[wasm_bindgen(catch, js_name = copyOut)]
    pub fn copy_out(target: &Uint8Array, offset: u32, from: *const u8, length: usize) -> Caught<()>;
    #[wasm_bindgen(js_name = copyIn)]
    pub fn copy_in(source: &Uint8Array, offset: u32, to: *mut u8, length: usize);
    #[wasm_bindgen(js_name = viewAs)]
    pub fn view_as(bytes: &Uint8Array, gl_type: u32) -> JsValue;
    #[wasm_bindgen(js_name = toRecord)]
    pub fn to_record(entries: &Array) -> JsValue;

    #[wasm_bindgen(js_name = layoutCore)]
    pub fn layout_core(layout: &JsValue) -> Layout;
    #[wasm_bindgen(js_name = layoutPlan)]
    pub fn layout_plan(layout: &JsValue) -> JsValue;
    #[wasm_bindgen(catch, js_name = bufferCore)]
    pub fn buffer_core(buffer: &JsValue) -> Caught<VertexBuffer>;
    #[wasm_bindgen(js_name = wrapBuffer)]
    pub fn wrap_buffer(core: VertexBuffer) -> JsValue;
    #[wasm_bindgen(js_name = releaseBuffer)]
    pub fn release_buffer(buffer: &JsValue);
}

#[wasm_bindgen]
extern "C" {
    pub type Feed;
    #[wasm_bindgen(method, getter)]
    pub fn count(this: &Feed) -> f64;
}
