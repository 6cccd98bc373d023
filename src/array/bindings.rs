//! The binding points: their layouts and their buffers.

use super::Array;
use crate::error::Result;
use crate::layout::Layout;
use crate::state::{Binding, BufferId, EARLIEST, Status, Supply, Turn};
use std::rc::Rc;
use wasm_bindgen::prelude::wasm_bindgen;

/// How new contents for binding 0 or 1 get their layout.
#[wasm_bindgen]
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Route {
    /// The binding has one.
    Pack,
    /// From the program and the data.
    Infer,
    /// Only a program can tell, and there is none yet.
    Wait,
}

/// Up to here, adding an attribute's offset cannot pass GL's limit.
const PLAIN_OFFSET: u32 = 1 << 30;

fn no_layout_for_bytes<T>() -> Result<T> {
    bail!(BadLayout, "bytes do not show their layout. Give the layout that they were packed with.")
}

impl Array {
    pub fn binding(&self, index: u32) -> Option<&Binding> {
        self.state().bindings.get(index as usize)
    }

    pub fn route(&self, index: u32, is_bytes: bool) -> Result<Route> {
        let binding = self.binding(index).filter(|binding| binding.layout.is_some());
        Ok(match binding {
            Some(binding) if is_bytes || !binding.is_inferred => Route::Pack,
            _ if is_bytes => return no_layout_for_bytes(),
            _ if self.has_inputs() => Route::Infer,
            Some(binding) if binding.waiting_since.is_none() => Route::Pack,
            _ => Route::Wait,
        })
    }

    /// The buffer that can take rows of `layout` with no other change to the array.
    pub fn refillable(&self, index: u32, layout: &Layout) -> Option<BufferId> {
        let binding = self.binding(index)?;
        let buffer = self.state().buffer(binding.buffer?);
        let fits = binding.offset == 0
            && binding.stride.is_none_or(|stride| stride == layout.stride)
            && buffer.status != Status::Deleted
            && buffer.layout.as_ref().is_some_and(|own| {
                if binding.is_inferred { own.same_bytes(layout) } else { own.packs_like(layout) }
            })
            && binding.layout.as_ref()?.same_bytes(layout);
        binding.buffer.filter(|_| fits)
    }

    pub fn set_binding_layout(&mut self, index: u32, layout: &Rc<Layout>, divisor: u32, turn: Turn) {
        let binding = self.model.state.binding(index);
        (binding.divisor, binding.is_inferred, binding.waiting_since) = (divisor, false, None);
        self.model.state.set_layout(index, layout, turn);
    }

    /// Puts a buffer at binding 0 or 1, and reads it with its own layout unless `keeps_layout`.
    /// `is_new` is for one that the array has just packed, and `is_waiting` for one whose layout
    /// a program may yet change.
    pub fn set_contents(&mut self, index: u32, buffer: BufferId, how: Contents, turn: Turn) -> Result {
        let state = &mut self.model.state;
        let own = state.buffer(buffer).layout.clone();
        let binding = state.binding(index);
        let current = binding.layout.clone();
        if current.is_none() {
            if own.is_none() && !how.is_waiting {
                return no_layout_for_bytes();
            }
            (binding.is_inferred, binding.divisor) = (how.is_new, index);
        }
        let keeps_layout = how.keeps_layout && current.is_some();
        (binding.buffer, binding.offset, binding.stride) = (Some(buffer), 0, None);
        binding.waiting_since = (how.is_waiting && !keeps_layout).then_some(turn);
        let Some(own) = own.filter(|_| !keeps_layout) else { return Ok(()) };
        binding.is_inferred &= how.is_new || current.as_ref().is_some_and(|old| old.packs_like(&own));
        if current.is_some_and(|old| old.same_bytes(&own)) {
            binding.layout = Some(own);
        } else {
            state.set_layout(index, &own, turn);
        }
        Ok(())
    }

    pub fn bind_buffer(
        &mut self,
        index: u32,
        buffer: Option<BufferId>,
        offset: u32,
        stride: Option<u32>,
    ) -> Result {
        let is_raw = buffer.is_some_and(|id| self.state().buffer(id).layout.is_none());
        let binding = self.model.state.binding(index);
        if is_raw && stride.is_none() && binding.layout.is_none() {
            bail!(BadBinding, "binding % has no layout. Call setBindingLayout first.", index);
        }
        (binding.buffer, binding.offset, binding.stride, binding.waiting_since) =
            (buffer, offset, stride, None);
        Ok(())
    }

    /// `bind_buffer` for the case that cannot fail and leaves the plans valid, outside any change.
    /// It does nothing and returns false in any other.
    pub fn swap_buffer(&mut self, index: u32, new: BufferId, offset: u32, stride: Option<u32>) -> bool {
        let Some(binding) = self.model.state.bindings.get_mut(index as usize) else { return false };
        let is_plain = binding.layout.is_some()
            && binding.buffer.is_some()
            && binding.waiting_since.is_none()
            && binding.stride == stride
            && offset.is_multiple_of(4)
            && (offset | binding.offset) < PLAIN_OFFSET;
        if !is_plain {
            return false;
        }
        let old_offset = std::mem::replace(&mut binding.offset, offset);
        binding.buffer = Some(new);
        for pairing in &mut self.model.pairings {
            let Some(plan) = &mut pairing.plan else { continue };
            for slot in &mut plan.slots {
                if let Supply::Array { buffer, binding, pointer } = &mut slot.supply
                    && *binding == Some(index)
                {
                    (*buffer, pointer.offset) = (new, pointer.offset - old_offset + offset);
                    // It stays enabled, but no pointer has a size of 0.
                    slot.attached = slot.attached.map(|_| (0, 0));
                }
            }
        }
        true
    }

    /// A binding with no layout takes its buffer's, and one that waits follows its buffer's.
    pub(super) fn adopt_buffer_layouts(&mut self) {
        let state = &mut self.model.state;
        for index in 0..state.bindings.len() {
            let binding = &state.bindings[index];
            let Some(own) = binding.buffer.and_then(|id| state.buffer(id).layout.clone()) else { continue };
            let is_current = binding.layout.as_ref().map(|layout| Rc::ptr_eq(layout, &own));
            if is_current.is_none_or(|is_current| !is_current && binding.waiting_since.is_some()) {
                state.set_layout(index as u32, &own, binding.waiting_since.unwrap_or(EARLIEST));
            }
        }
    }

    /// The layout of the binding's buffer will not change again.
    pub fn stop_waiting(&mut self, index: u32) {
        self.model.state.binding(index).waiting_since = None;
    }
}

/// See `set_contents`.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    pub is_new: bool,
    pub is_waiting: bool,
    pub keeps_layout: bool,
}
