//! The parts of a draw record, and the errors of a draw. `id` is always that of a pairing.

use super::{VertexArrayCore, results};
use crate::error::Result;
use crate::gl::{Gl, vao};
use crate::state::{Bases, Draw};
use js_sys::Array;
use wasm_bindgen::prelude::*;

fields! {
    /// A draw with its defaults filled in. `state::Draw` explains each field.
    DrawFields {
        first: u32,
        count: u32,
        instance_count: u32,
        base_vertex: u32,
        first_instance: u32,
        index_count: u32,
        vertices_needed: u32,
        max_count: u32,
    }
}

#[wasm_bindgen]
impl VertexArrayCore {
    #[wasm_bindgen(unchecked_return_type = "AttributeDescription[]")]
    pub fn describe(&self, id: u32) -> Result<Array> {
        Ok(results::describe(self.0.state(), &self.0.resolve(id)?))
    }

    #[wasm_bindgen(unchecked_return_type = "ConstantRecord[]")]
    pub fn constants(&self, id: u32) -> Result<Array> {
        Ok(results::constants(self.0.state(), &self.0.resolve(id)?))
    }

    /// Fails if the array cannot be bound as it is.
    #[wasm_bindgen(js_name = checkBindable)]
    pub fn check_bindable(&mut self, id: u32) -> Result {
        self.0.check_placed(id)?;
        let (state, plan) = self.0.planned(id)?;
        state.check_buffers(plan)
    }

    #[wasm_bindgen(unchecked_return_type = "string[]")]
    pub fn warnings(&mut self, id: u32, strict: bool) -> Result<Array> {
        let (lines, (state, plan)) = (Array::new(), self.0.planned(id)?);
        for line in state.warnings(plan, strict)? {
            lines.push(&line.into());
        }
        Ok(lines)
    }

    /// How many vertices or instances there are after `base` rows; -1 if no buffer limits them.
    pub fn limit(&mut self, id: u32, instanced: bool, base: u32) -> i32 {
        let limit = self.0.planned(id).ok().and_then(|(state, plan)| state.limit(plan, instanced, base));
        limit.map_or(-1, |count| count as i32)
    }

    #[wasm_bindgen(js_name = checkDraw)]
    pub fn check_draw(
        &mut self,
        id: u32,
        #[wasm_bindgen(unchecked_param_type = "DrawFields")] draw: &JsValue,
    ) -> Result {
        let (fields, (state, plan)) = (DrawFields::read(draw), self.0.planned(id)?);
        let draw = Draw {
            first: fields.first.unwrap_or(0),
            count: fields.count.unwrap_or(0),
            instance_count: fields.instance_count.unwrap_or(0),
            bases: Bases {
                base_vertex: fields.base_vertex.unwrap_or(0),
                first_instance: fields.first_instance.unwrap_or(0),
            },
            indices: fields.index_count.zip(fields.vertices_needed),
        };
        state.check_draw(plan, &draw)?;
        draw.check_length(fields.max_count.unwrap_or(u32::MAX))
    }

    /// Its vertex array object no longer holds what `attach` last gave it.
    #[wasm_bindgen(js_name = forgetAttached)]
    pub fn forget_attached(&mut self, id: u32) {
        let Ok((_, plan)) = self.0.planned(id) else { return };
        plan.has_elements = false;
        for slot in &mut plan.slots {
            slot.attached = None;
        }
    }

    /// See `vao::attach`.
    pub fn attach(
        &mut self,
        id: u32,
        gl: &Gl,
        handles: &Array,
        base_vertex: u32,
        first_instance: u32,
        enabled: i32,
    ) -> i32 {
        let Ok((state, plan)) = self.0.planned(id) else { return enabled };
        vao::attach(gl, state, plan, handles, Bases { base_vertex, first_instance }, enabled as u32) as i32
    }
}
