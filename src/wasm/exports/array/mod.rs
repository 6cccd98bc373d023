//! The exported `VertexArray`. Each method reads plain data and calls `array::VertexArray`, which
//! explains it. `buffers` and `numbers` are always what is in the slots; see `array::Buffers`.

mod context;
mod describe;
mod facts;

use super::layout::LayoutCore;
use super::{fingerprint, from_js, to_js, verdict};
use crate::exports::Exported;
use crate::gl::vao::{self, Shadow, Storages};
use crate::gl::{self, Gl};
use facts::{ArrayFacts, EditResult};
use std::rc::Rc;
use vertexpack_core::array::{self, Bases, Buffers, Constant, Draw, Edit, Edited, Inferred};
use vertexpack_core::error::Result;
use vertexpack_core::layout::Layout;
use wasm_bindgen::prelude::*;
use web_sys::WebGlProgram;

/// A program's inputs and what feeds them, already matched. It never changes.
#[wasm_bindgen]
pub struct VertexArray(array::VertexArray);

impl VertexArray {
    fn edited(&self, edit: JsValue, layout: Option<Rc<Layout>>) -> Result<JsValue> {
        let edit: Edit = from_js(edit);
        let Edited { array, slot, packs_for, label } = self.0.edit(&edit, layout)?;
        let is_constant_only =
            matches!(edit, Edit::Constant { .. }) && array.differs_only_in_constants(&self.0);
        let array = Self(array).into();
        Ok(to_js(&EditResult { array, slot, packs_for, label, is_constant_only }))
    }
}

#[wasm_bindgen]
impl VertexArray {
    pub fn empty(has_records: bool) -> Self {
        Self(array::VertexArray::empty(has_records))
    }

    #[wasm_bindgen(unchecked_return_type = "EditResult")]
    pub fn edit(&self, #[wasm_bindgen(unchecked_param_type = "Edit")] edit: JsValue) -> Exported<JsValue> {
        Ok(self.edited(edit, None)?)
    }

    /// For an edit of a layout, or of a buffer that has one.
    #[wasm_bindgen(js_name = editWithLayout, unchecked_return_type = "EditResult")]
    pub fn edit_with_layout(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Edit")] edit: JsValue,
        layout: &LayoutCore,
    ) -> Exported<JsValue> {
        Ok(self.edited(edit, Some(layout.layout().clone()))?)
    }

    pub fn fingerprint(&self) -> u32 {
        fingerprint(&self.0.setup)
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.0.setup == other.0.setup
    }

    #[wasm_bindgen(unchecked_return_type = "ArrayFacts")]
    pub fn facts(&self) -> JsValue {
        to_js(&ArrayFacts::new(&self.0))
    }

    /// A layout, true for a constant, or `undefined` if the data must wait.
    #[wasm_bindgen(unchecked_return_type = "LayoutCore | true | undefined")]
    pub fn infer(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Question")] question: JsValue,
    ) -> Exported<JsValue> {
        Ok(match self.0.infer(from_js(question))? {
            Inferred::Unknown => JsValue::UNDEFINED,
            Inferred::Constant => JsValue::TRUE,
            Inferred::Packed(layout) => LayoutCore::from(layout).into(),
        })
    }

    #[wasm_bindgen(js_name = refillsWith)]
    pub fn refills_with(&self, binding: usize, layout: &LayoutCore) -> bool {
        self.0.setup.bindings.get(binding).is_some_and(|binding| binding.refills_with(layout.layout()))
    }

    #[wasm_bindgen(unchecked_return_type = "Failure | undefined")]
    pub fn check(&self, buffers: &[u32], numbers: &[f64]) -> JsValue {
        verdict(self.0.check(Buffers(buffers), numbers))
    }

    #[wasm_bindgen(js_name = checkOffset, unchecked_return_type = "Failure | undefined")]
    pub fn check_offset(&self, slot: u32, offset: u32) -> JsValue {
        verdict(self.0.check_offset(slot, offset))
    }

    #[wasm_bindgen(js_name = checkConstant, unchecked_return_type = "Failure | undefined")]
    pub fn check_constant(&self, slot: u32, numbers: &[f64]) -> JsValue {
        verdict(self.0.check_constant(slot, numbers))
    }

    #[wasm_bindgen(js_name = decodeConstant)]
    pub fn decode_constant(&self, slot: u32, number: f64) -> f64 {
        self.0.decode_constant(slot, number)
    }

    #[wasm_bindgen(js_name = checkBindable, unchecked_return_type = "Failure | undefined")]
    pub fn check_bindable(&self, buffers: &[u32], strict: bool) -> JsValue {
        verdict(self.0.check_bindable(Buffers(buffers), strict))
    }

    /// `marks` is what `usedMarks` gave.
    #[wasm_bindgen(js_name = checkDecoders, unchecked_return_type = "Failure | undefined")]
    pub fn check_decoders(&self, marks: &str) -> JsValue {
        verdict(self.0.check_decoders(marks))
    }

    #[wasm_bindgen(js_name = checkMatrices)]
    pub fn check_matrices(&self, gl: &Gl, program: &WebGlProgram) -> Exported {
        Ok(self.0.check_matrices(&gl::program::inputs(gl, program).unwrap_or_default())?)
    }

    /// Takes the fields of `Draw`. `index_count` is -1 without indices.
    #[wasm_bindgen(js_name = checkDraw, unchecked_return_type = "Failure | undefined")]
    #[expect(clippy::too_many_arguments, reason = "an object would be an allocation in the frame loop")]
    pub fn check_draw(
        &self,
        buffers: &[u32],
        first: u32,
        count: u32,
        instance_count: u32,
        base_vertex: u32,
        first_instance: u32,
        index_count: i32,
        vertices_needed: u32,
        place_of_largest: u32,
        max_count: u32,
    ) -> JsValue {
        let index_count = index_count.try_into().ok();
        let draw = Draw {
            first,
            count,
            instance_count,
            base_vertex,
            first_instance,
            index_count,
            vertices_needed,
            place_of_largest,
            max_count,
        };
        verdict(self.0.check_draw(Buffers(buffers), &draw))
    }

    #[wasm_bindgen(js_name = checkDoubts, unchecked_return_type = "Failure | undefined")]
    pub fn check_doubts(&self, buffers: &[u32]) -> JsValue {
        verdict(self.0.check_doubts(Buffers(buffers)))
    }

    /// `mode` is -1 where it is left out.
    #[wasm_bindgen(js_name = checkWhole, unchecked_return_type = "Failure | undefined")]
    pub fn check_whole(&self, buffers: &[u32], mode: i32, count: u32) -> JsValue {
        verdict(self.0.check_whole(Buffers(buffers), mode.try_into().ok(), count))
    }

    #[wasm_bindgen(js_name = wholeModes)]
    pub fn whole_modes(&self, buffers: &[u32], count: u32) -> u32 {
        self.0.whole_modes(Buffers(buffers), count)
    }

    #[wasm_bindgen(js_name = rangeUniform, unchecked_return_type = "number[] | null")]
    pub fn range_uniform(&self, name: &str, count: usize) -> JsValue {
        to_js(&self.0.range_uniform(name, count))
    }

    /// -1 if no buffer sets one.
    pub fn limit(&self, buffers: &[u32], instanced: bool, base: u32) -> i32 {
        self.0.limit(Buffers(buffers), instanced, base).map_or(-1, |count| count as i32)
    }

    #[wasm_bindgen(unchecked_return_type = "AttributeDescription[]")]
    pub fn describe(&self, buffers: &[u32], numbers: &[f64]) -> Exported<JsValue> {
        Ok(to_js(&describe::rows(&self.0, Buffers(buffers), numbers)?))
    }

    /// Makes the pointer calls. It returns the mask of enabled locations, or -1 if a buffer is gone.
    /// It takes objects by value: borrowed ones are cleared with `table.fill`, which engines do slowly.
    #[expect(clippy::too_many_arguments, reason = "an object would be an allocation in the frame loop")]
    pub fn point(
        &self,
        gl: Gl,
        storages: Storages,
        buffers: &[u32],
        base_vertex: u32,
        first_instance: u32,
        enabled: u32,
        has_array: bool,
    ) -> f64 {
        let (bases, shadow) = (Bases { base_vertex, first_instance }, Shadow { enabled, has_array });
        vao::point(&gl, &self.0, &storages, Buffers(buffers), bases, shadow).map_or(-1.0, f64::from)
    }

    /// For one of the `constantLocations` of an array's facts.
    #[wasm_bindgen(js_name = writeConstant)]
    #[expect(clippy::too_many_arguments, reason = "a list would cost more than the GL call")]
    pub fn write_constant(gl: Gl, location: u32, gl_type: u32, count: usize, x: f64, y: f64, z: f64, w: f64) {
        vao::write_constant(&gl, location, gl_type, Constant::complete([x, y, z, w], count));
    }
}
