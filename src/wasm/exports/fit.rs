//! `Layout.fit`, which TypeScript drives one scan at a time.

use super::arguments::BoundSpec;
use super::layout::LayoutCore;
use super::{from_js, scratch, to_js};
use crate::exports::Exported;
use vertexpack_core::error::Result;
use vertexpack_core::fit::{self, Goal, Packing, Place};
use vertexpack_core::layout::Shape;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Fit(fit::Fit);

#[wasm_bindgen]
impl Fit {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "Shape[][]")] meshes: JsValue,
        #[wasm_bindgen(unchecked_param_type = "BoundSpec[]")] bounds: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Goal")] goal: JsValue,
    ) -> Exported<Fit> {
        let goal: Goal = from_js(goal);
        let bounds = from_js::<Vec<BoundSpec>>(bounds)
            .into_iter()
            .map(|spec| spec.bound(goal.packing == Packing::Bits));
        Ok(fit::Fit::new(&from_js::<Vec<Vec<Shape>>>(meshes), &bounds.collect::<Result<Vec<_>>>()?, goal)
            .map(Self)?)
    }

    pub fn meshes(&self) -> Vec<usize> {
        self.0.meshes().into()
    }

    #[wasm_bindgen(js_name = nextScan)]
    pub fn next_scan(&mut self) -> Exported<bool> {
        Ok(scratch::with(|scratch| self.0.next_scan(&mut scratch.work))?)
    }

    #[wasm_bindgen(js_name = newReader)]
    pub fn new_reader(&self) -> Exported<Option<LayoutCore>> {
        Ok(self.0.new_reader()?.map(LayoutCore::from))
    }

    /// Takes the staged run, and says whether to go on.
    pub fn see(&mut self, mesh: usize, first_row: usize, rows: usize) -> bool {
        scratch::with(|scratch| {
            self.0.see(&scratch.input.run(0, rows), Place { mesh, row: first_row }, &mut scratch.work)
        })
    }

    #[wasm_bindgen(unchecked_return_type = "string[]")]
    pub fn warnings(&self) -> JsValue {
        to_js(&self.0.warnings)
    }

    pub fn layout(&self, mesh: usize) -> Exported<LayoutCore> {
        Ok(self.0.layout(mesh).map(LayoutCore::from)?)
    }
}
