//! What is behind the `MeshPool` class. A pool without values passes any layout as `per_mesh`.

use super::layout::LayoutCore;
use super::{Exported, to_js, verdict};
use vertexpack_core::pool::{FIRST_VALUE_WORD, Pool};
use wasm_bindgen::prelude::*;

fn pool<'a>(layout: &'a LayoutCore, per_mesh: &'a LayoutCore, has_values: bool) -> Pool<'a> {
    Pool { layout: layout.layout(), per_mesh: has_values.then_some(per_mesh.layout()) }
}

#[wasm_bindgen(js_name = poolGlsl)]
pub fn glsl(layout: &LayoutCore, per_mesh: &LayoutCore, has_values: bool, lookup: &str) -> Exported<String> {
    Ok(pool(layout, per_mesh, has_values).glsl(lookup)?)
}

#[wasm_bindgen(js_name = firstValueWord)]
pub fn first_value_word() -> usize {
    FIRST_VALUE_WORD
}

#[wasm_bindgen(js_name = poolRecord, unchecked_return_type = "number[] | undefined")]
pub fn record(layout: &LayoutCore, per_mesh: &LayoutCore, has_values: bool, of_mesh: &LayoutCore) -> JsValue {
    let record = pool(layout, per_mesh, has_values).record(of_mesh.layout());
    record.map_or(JsValue::UNDEFINED, |words| to_js(&words))
}

#[wasm_bindgen(js_name = checkPoolDecoders, unchecked_return_type = "Failure | undefined")]
pub fn check_decoders(
    layout: &LayoutCore,
    per_mesh: &LayoutCore,
    has_values: bool,
    marks: &str,
    ranges_vary: bool,
) -> JsValue {
    verdict(pool(layout, per_mesh, has_values).check_decoders(marks, ranges_vary))
}
