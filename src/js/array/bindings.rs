//! The data of binding points, and what waits for a program.

use super::feeds::Reader;
use super::model::{Held, Model};
use crate::error::{Code, Result};
use crate::gl::{Bytes, Gl};
use crate::js::packer::Packer;
use crate::js::reading::{self, Kind};
use crate::js::shapes;
use crate::js::store::Store;
use crate::state::{BINDINGS, Input, Source};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

pub fn index(value: &JsValue) -> Result<u32> {
    match reading::whole(value, Code::BadBinding, "binding") {
        Ok(Some(index @ ..BINDINGS)) => Ok(index),
        _ => Err(reading::wrong(Code::BadBinding, "binding", "a whole number from 0 to 15", value)),
    }
}

/// New contents for binding 0 or 1.
pub enum Contents {
    Given(Rc<Held>),
    Packed(Packer, Uint8Array),
    /// No program can supply a layout yet.
    Waiting(Rc<Held>),
}

impl Contents {
    pub fn read(gl: &Gl, model: &Model, index: u32, data: &JsValue) -> Result<Self> {
        let binding = model.state.bindings.get(index as usize);
        let layout = binding.and_then(|binding| binding.layout.as_ref());
        let is_bytes = reading::kind(data) == Kind::Bytes;
        if Held::is_buffer(data) {
            let held = Held::given(gl, data)?;
            if layout.is_some() || held.store.packer().is_some() || held.store.is_waiting() {
                return Ok(Self::Given(held));
            }
        } else if let Some(packer) = layout.filter(|_| is_bytes || !model.inferred[index as usize % 2]) {
            return Ok(Self::Packed(packer.clone(), packer.bytes_of(data, &Uint8Array::allocate)?));
        } else if !is_bytes {
            let inferred = model.inputs().map(|inputs| shapes::infer(data, inputs)).transpose()?;
            return Ok(match (inferred.flatten(), layout) {
                (Some((packer, bytes)), _) => Self::Packed(packer, bytes),
                (None, Some(packer)) => {
                    Self::Packed(packer.clone(), packer.bytes_of(data, &Uint8Array::allocate)?)
                }
                (None, None) => Self::Waiting(Held::made(Store::waiting(gl, model.settings.usage, data)?)),
            });
        }
        bail!(BadLayout, "bytes do not show their layout. Give the layout that they were packed with.")
    }

    /// The buffer that can take these contents with no other change to the array.
    pub fn fits_in_place(&self, model: &Model, index: u32) -> Option<(Rc<Held>, Uint8Array)> {
        let (Self::Packed(packer, bytes), binding) = (self, model.state.bindings.get(index as usize)?) else {
            return None;
        };
        let held = binding.buffer.as_ref()?;
        let fits = binding.offset == 0
            && binding.stride.is_none_or(|stride| stride == packer.stride)
            && !held.store.gpu.is_deleted()
            && held.store.packer()?.same_bytes(packer)
            && binding.layout.as_ref()?.same_bytes(packer);
        fits.then(|| (held.clone(), bytes.clone()))
    }

    /// With `keeps_layout`, a given buffer is read with the binding's layout and not its own.
    pub fn apply(&self, gl: &Gl, model: &mut Model, index: u32, keeps_layout: bool) {
        let held = match self {
            Self::Given(held) | Self::Waiting(held) => held.clone(),
            Self::Packed(packer, bytes) => {
                Held::made(Store::packed(gl, model.settings.usage, Some(packer.clone()), bytes.clone()))
            }
        };
        let current = model.state.binding(index).layout.clone();
        if current.is_none() {
            model.inferred[index as usize % 2] = !matches!(self, Self::Given(_));
            model.state.binding(index).divisor = index;
        }
        if let Some(own) = held.store.packer()
            && !current.as_ref().is_some_and(|current| keeps_layout || current.same_bytes(own))
        {
            model.state.set_layout(index, Some(own.clone()), false);
            model.inferred[index as usize % 2] &= !matches!(self, Self::Given(_));
        }
        model.state.bind_buffer(index, Some(held), 0, None);
    }
}

/// Packs whatever was waiting for one of `inputs`. It reads only our own copies of the data.
pub fn settle(gl: &Gl, model: &mut Model, inputs: &[Input]) -> Result {
    for index in 0..model.state.feeds.len() {
        let feed = &model.state.feeds[index];
        if let Source::Waiting(loose) = &feed.source
            && let Some(input) = inputs.iter().find(|input| feed.key.touches(input))
            && let Some(source) = (Reader { gl, model }).settle(&feed.key, loose, Some(input))?
        {
            model.state.feeds[index].source = source;
        }
    }
    // Empty data comes last: it stands for the inputs that nothing else feeds.
    for with_data in [true, false] {
        for index in 0..model.state.bindings.len() {
            let binding = &model.state.bindings[index];
            let Some(held) = binding.buffer.clone().filter(|_| binding.layout.is_none()) else { continue };
            if inputs.iter().all(|input| input.reads.is_some()) && held.store.has_waiting_data() == with_data
            {
                let mut unfed = Vec::new();
                for input in inputs {
                    if !model.state.feeds.iter().any(|feed| feed.key.touches(input)) {
                        unfed.push(input.clone());
                    }
                }
                held.store.settle(inputs, &unfed)?;
            }
            if let Some(packer) = held.store.packer() {
                model.state.set_layout(index as u32, Some(packer.clone()), true);
            }
        }
    }
    Ok(())
}
