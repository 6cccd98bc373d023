//! An array as one program sees it: checked once, then drawn many times.

use super::model::{Held, Model};
use crate::error::{Code, Result};
use crate::format::Reads;
use crate::gl::{Attachment, Gl, Program, Vao};
use crate::state::{DrawCall, DrawRequest, Key, Plan, Source, Supply};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;

pub struct Pass {
    pub program: Option<Rc<Program>>,
    pub vao: Rc<Vao>,
    ready: RefCell<Option<Rc<Ready>>>,
    /// A bit for each unfed input that has had its warning, by location.
    warned: Cell<u32>,
}

/// A plan that passed every check.
pub struct Ready {
    plan: Plan<Rc<Held>>,
    attachment: Rc<Attachment>,
    constants: Vec<(u32, Reads, [f64; 4])>,
    /// The context's revision when it was last known to hold.
    revision: Cell<u32>,
    stamp: u32,
    /// The draw of everything, once it has been checked.
    whole_draw: Cell<Option<DrawCall>>,
}

/// Changes when the context is lost, or one of the array's own buffers changes size or dies.
fn stamp(gl: &Gl, model: &Model, plan: &Plan<Rc<Held>>) -> u32 {
    let mut stamp = model.elements.as_ref().map_or(0, |elements| elements.buffer.revision());
    for slot in &plan.slots {
        if let Supply::Array { buffer, .. } = &slot.supply {
            stamp = stamp.wrapping_add(buffer.store.gpu.revision());
        }
    }
    stamp.wrapping_add(gl.epoch())
}

/// Buffers that are gone stay detached; the result names one of them.
pub fn attachment(model: &Model, plan: &Plan<Rc<Held>>) -> (Rc<Attachment>, Result) {
    let mut attachment = Attachment { arrays: Vec::new(), elements: JsValue::NULL };
    let mut result = Ok(());
    match model.elements.as_ref().map(|elements| elements.buffer.handle()) {
        Some(Ok(handle)) => attachment.elements = handle,
        Some(Err(error)) => result = Err(error.at("elements")),
        None => {}
    }
    for slot in &plan.slots {
        if let Supply::Array { buffer, pointer, .. } = &slot.supply {
            match buffer.store.gpu.handle() {
                Ok(handle) => attachment.arrays.push((slot.location, handle, *pointer)),
                Err(error) => result = Err(error.at(&slot.input.label())),
            }
        }
    }
    (Rc::new(attachment), result)
}

impl Pass {
    pub fn new(program: Option<Rc<Program>>, vao: Rc<Vao>) -> Rc<Self> {
        Rc::new(Self { program, vao, ready: RefCell::new(None), warned: Cell::new(0) })
    }

    pub fn forget(&self) {
        self.ready.replace(None);
    }

    /// The context must not be lost.
    #[inline(always)]
    pub fn ready(&self, gl: &Gl, model: &Model) -> Result<Rc<Ready>> {
        if let Some(ready) = &*self.ready.borrow()
            && (ready.revision.replace(gl.revision()) == gl.revision()
                || ready.stamp == stamp(gl, model, &ready.plan))
        {
            return Ok(ready.clone());
        }
        self.check(gl, model)
    }

    #[cold]
    fn check(&self, gl: &Gl, model: &Model) -> Result<Rc<Ready>> {
        self.forget();
        let plan = model.resolve(gl, self)?;
        match &self.program {
            Some(program) => program.check_epoch(gl)?,
            None => check_placed(model, &plan)?,
        }
        let (attachment, attached) = attachment(model, &plan);
        attached?;
        self.report_unfed(model, &plan)?;
        let mut constants = Vec::new();
        for slot in &plan.slots {
            if let Some((reads, values)) = slot.constant() {
                constants.push((slot.location, reads, *values));
            }
        }
        let (revision, stamp) = (Cell::new(gl.revision()), stamp(gl, model, &plan));
        let ready =
            Rc::new(Ready { plan, attachment, constants, revision, stamp, whole_draw: Cell::new(None) });
        self.ready.replace(Some(ready.clone()));
        Ok(ready)
    }

    fn report_unfed(&self, model: &Model, plan: &Plan<Rc<Held>>) -> Result {
        for slot in &plan.slots {
            if !matches!(slot.supply, Supply::Default) || slot.input.reads.is_none() {
                continue;
            }
            let error = model.state.missing(plan, &slot.input);
            if model.settings.strict {
                return Err(error);
            }
            let bit = 1 << (slot.input.location % 32);
            if self.warned.replace(self.warned.get() | bit) & bit == 0 {
                let warning = text!("vertexpack: % It reads (0, 0, 0, 1).", &error.0.message);
                web_sys::console::warn_1(&warning.into());
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn bind(&self, gl: &Gl, ready: &Ready, for_draw: bool) {
        self.vao.bind(gl, &ready.attachment, for_draw);
        let mut constants = &ready.constants[..];
        while let [(location, reads, values), rest @ ..] = constants {
            gl.set_constant(*location, *reads, values);
            constants = rest;
        }
    }
}

/// Without a program, everything supplied needs a location and a format of its own.
fn check_placed(model: &Model, plan: &Plan<Rc<Held>>) -> Result {
    let fix = "Call setProgram, give a layout, or use a location and { data, size }";
    for (index, feed) in model.state.feeds.iter().enumerate() {
        let is_unplaced = matches!(feed.key, Key::Name(..)) && plan.unused.contains(&(index as u32));
        if is_unplaced || matches!(feed.source, Source::Waiting(_)) {
            let error = error!(UnknownAttribute, "there is no program or layout to place it. %.", fix);
            return Err(error.at(&feed.key.label()));
        }
    }
    if model.buffers().iter().any(|held| held.store.has_waiting_data()) {
        bail!(UnknownAttribute, "there is no program or layout to place the rows. %.", fix);
    }
    Ok(())
}

impl Ready {
    /// `request` is `None` for the draw of everything.
    #[inline(always)]
    pub fn draw_call(&self, model: &Model, request: Option<DrawRequest>) -> Result<DrawCall> {
        match (request, self.whole_draw.get()) {
            (None, Some(call)) => Ok(call),
            _ => self.check_draw(model, request),
        }
    }

    fn check_draw(&self, model: &Model, request: Option<DrawRequest>) -> Result<DrawCall> {
        let elements = model.elements.as_deref();
        let vertices_for = |first, count, available| {
            elements.map_or(Ok(0), |elements| elements.vertices_for(first, count, available))
        };
        let indices = elements.map(|elements| elements.range());
        let call = self.plan.draw_call(request.unwrap_or_default(), indices, &vertices_for)?;
        if request.is_none() {
            self.whole_draw.set(Some(call));
        }
        Ok(call)
    }
}

/// Whether the outcome may only be due to a caller's buffer that has changed since it was measured.
#[inline(always)]
pub fn may_be_stale(call: &Result<DrawCall>) -> bool {
    match call {
        Ok(call) => call.count == 0,
        Err(error) => error.code() == Code::DrawOutOfRange,
    }
}
