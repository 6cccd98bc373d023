//! The methods of `VertexArray` that bind, draw and report.

use super::model::Model;
use super::pass::{self, Pass};
use super::{VertexArray, bindings, describe};
use crate::error::{Code, Result};
use crate::gl::{Program, Vao};
use crate::js::host;
use crate::js::options::{self, DrawOptions};
use crate::js::reading::{self, Kind};
use crate::state::{DrawRequest, check_mode};
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// Programs remembered for one array, its own included. Each costs a VAO.
const MAX_PASSES: usize = 8;

impl VertexArray {
    /// The index of the pass that serves `program`. `None` for a new one while the context is lost.
    fn pass_for(&self, program: &JsValue) -> Result<Option<usize>> {
        if options::is_absent(program) {
            return Ok(Some(0));
        }
        let serves = |pass: &Rc<Pass>| pass.program.as_ref().is_some_and(|own| own.handle == *program);
        if let Some(index) = self.model()?.passes.iter().position(serves) {
            return Ok(Some(index));
        }
        let program = self.read_program(program)?;
        let Some(inputs) = program.as_ref().and_then(|program| program.inputs.as_ref()) else {
            return Ok(None);
        };
        self.change(&|model| {
            let pass = Pass::new(program.clone(), Vao::new(&self.gl, model.settings.shared_vao));
            bindings::settle(&self.gl, model, inputs)?;
            model.resolve(&self.gl, &pass)?;
            model.passes.insert(1, pass);
            model.passes.truncate(MAX_PASSES);
            Ok(())
        })?;
        Ok(Some(1))
    }

    fn draw_pass(&self, index: usize, mode: Option<u32>, request: Option<DrawRequest>) -> Result {
        let (gl, model) = (&self.gl, self.model()?);
        let Some(pass) = model.passes.get(index) else { return Ok(()) };
        // A lost context has no current program, so the usual case needs no second question.
        let is_current = pass.program.as_ref().is_some_and(|program| program.is_current(gl));
        if !is_current && gl.is_lost() {
            return Ok(());
        }
        let mut ready = pass.ready(gl, &model)?;
        let mut call = ready.draw_call(&model, request);
        if pass::may_be_stale(&call) && model.measure_borrowed() {
            ready = pass.ready(gl, &model)?;
            call = ready.draw_call(&model, request);
        }
        let call = call?;
        match &pass.program {
            Some(_) if is_current => {}
            Some(program) => program.make_current(gl)?,
            None => Program::check_any_current(gl)?,
        }
        pass.bind(gl, &ready, true);
        gl.draw(mode.unwrap_or(model.settings.mode), &call);
        gl.unbind_vao();
        Ok(())
    }

    fn params(&self, model: &Model) -> Result<JsValue> {
        Ok(describe::draw_params(model, &model.resolve(&self.gl, &model.passes[0])?))
    }
}

#[wasm_bindgen]
impl VertexArray {
    /// `draw()` without options: no allocation, and one GL query. A `Result` would reach
    /// JavaScript as a new array, so the error goes by another way.
    #[wasm_bindgen(js_name = drawAll)]
    pub fn draw_all(&self) {
        if let Err(error) = self.draw_pass(0, None, None) {
            host::throw_on_return(&error.into());
        }
    }

    pub fn draw(&self, options: &JsValue) -> Result {
        let DrawOptions { mode, first, count, instance_count, program } = DrawOptions::read(options)?;
        let mode = mode.map(check_mode).transpose()?;
        let request = DrawRequest { first: first.unwrap_or(0), count, instance_count };
        let is_partial = first.is_some() || count.is_some() || instance_count.is_some();
        match program.map_or(Ok(Some(0)), |program| self.pass_for(&program))? {
            Some(index) => self.draw_pass(index, mode, is_partial.then_some(request)),
            None => Ok(()),
        }
    }

    pub fn bind(&self, program: &JsValue) -> Result {
        let index = self.pass_for(program)?;
        let (gl, model) = (&self.gl, self.model()?);
        if let Some(pass) = index.and_then(|index| model.passes.get(index)).filter(|_| !gl.is_lost()) {
            pass.bind(gl, &*pass.ready(gl, &model)?, false);
            pass.vao.expose();
        }
        Ok(())
    }

    pub fn unbind(&self) {
        self.gl.unbind_vao();
    }

    #[wasm_bindgen(js_name = bindForDraw)]
    pub fn bind_for_draw(&self, callback: &JsValue) -> Result<JsValue> {
        reading::expect(callback, Kind::Function, Code::BadData, "callback", "a function")?;
        let params = self.params(&*self.model()?)?;
        self.bind(&JsValue::UNDEFINED)?;
        let result = host::call(callback, &params);
        self.unbind();
        Ok(result?)
    }

    #[wasm_bindgen(js_name = getDrawParams)]
    pub fn get_draw_params(&self) -> Result<JsValue> {
        let model = self.model()?;
        model.measure_borrowed();
        self.params(&model)
    }

    pub fn describe(&self) -> Result<Array> {
        let model = self.model()?;
        Ok(describe::describe(&model, &model.resolve(&self.gl, &model.passes[0])?))
    }
}
