//! The binding points. As in OpenGL 4.3, an attribute is a format plus a binding point.

use super::feed::{EARLIEST, Turn};
use super::{Buffer, Feed, Key, Setup, Slot, Supply};
use crate::error::Result;
use crate::layout::{Layout, check_stride};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Default, PartialEq, Hash, Debug)]
pub struct Binding {
    pub layout: Option<Rc<Layout>>,
    pub divisor: u32,
    pub buffer: Option<Buffer>,
    /// `None` stands for the layout's stride.
    pub stride: Option<u32>,
    /// Whether the binding's layout comes from a program and the data, and not from the caller.
    pub is_inferred: bool,
    /// When data arrived whose layout may yet change. The binding then follows that layout.
    pub follows_since: Option<Turn>,
}

/// How new rows for a binding get their layout.
#[derive(Clone, Copy, PartialEq, Debug, Serialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Route {
    /// The binding has a layout.
    Pack,
    /// From the program and the data.
    Infer,
    /// Only a program can tell, and there is none yet.
    Wait,
}

/// How a buffer comes to binding 0 or 1.
#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct RowsOptions {
    /// Whether the array has just made the buffer.
    pub is_new: bool,
    /// Whether a program may yet change the buffer's layout.
    pub is_waiting: bool,
    /// Whether a layout that the binding has wins over the buffer's.
    pub keeps_layout: bool,
}

impl Binding {
    pub fn route(&self, has_inputs: bool) -> Route {
        match self.layout {
            Some(_) if !self.is_inferred => Route::Pack,
            _ if has_inputs => Route::Infer,
            Some(_) if self.follows_since.is_none() => Route::Pack,
            _ => Route::Wait,
        }
    }

    /// Whether the binding's buffer is read whole rows at a time, just as that buffer's layout has them.
    pub fn reads_whole_rows(&self) -> bool {
        let buffer_layout = self.buffer.as_ref().and_then(|buffer| buffer.layout.as_deref());
        buffer_layout.zip(self.layout.as_deref()).is_some_and(|(buffer_layout, layout)| {
            buffer_layout.same_bytes(layout)
                && self.stride.is_none_or(|stride| stride == buffer_layout.stride)
        })
    }

    /// Whether rows of `layout` can go into the binding's buffer, with no other change to the array.
    pub fn refills_with(&self, layout: &Layout) -> bool {
        let buffer_layout = self.buffer.as_ref().and_then(|buffer| buffer.layout.as_deref());
        // Inferred layouts with the same bytes differ at most in which attributes the program does not read.
        let is_alike = |buffer_layout: &Layout| {
            if self.is_inferred { buffer_layout.same_bytes(layout) } else { buffer_layout.packs_like(layout) }
        };
        self.reads_whole_rows() && buffer_layout.is_some_and(is_alike)
    }
}

impl Setup {
    fn binding(&mut self, index: u32) -> &mut Binding {
        let index = index as usize;
        self.bindings.resize(self.bindings.len().max(index + 1), Binding::default());
        &mut self.bindings[index]
    }

    pub(super) fn set_binding_layout(&mut self, index: u32, layout: Rc<Layout>, divisor: u32) {
        let turn = self.next_turn();
        let binding = self.binding(index);
        binding.divisor = divisor;
        binding.is_inferred = false;
        binding.follows_since = None;
        self.feed_from(index, layout, turn);
    }

    /// Points the layout's attributes at a binding.
    fn feed_from(&mut self, index: u32, layout: Rc<Layout>, turn: Turn) {
        self.feeds.retain(|feed| feed.supply != Supply::Binding(index));
        let is_final = self.binding(index).follows_since.is_none();
        for attribute in layout.inputs() {
            let feed = Feed {
                key: Key::named(&attribute.name),
                supply: Supply::Binding(index),
                turn,
                is_guess: false,
            };
            if turn == EARLIEST {
                self.feeds.insert(0, feed);
            } else if is_final {
                self.replace(feed);
            } else {
                // A layout that may change only hides earlier feeds, which the next one may not name.
                self.insert(feed);
            }
        }
        self.binding(index).layout = Some(layout);
    }

    fn put_buffer(&mut self, index: u32, layout: Option<Rc<Layout>>, stride: Option<u32>) -> Slot {
        let free = self.free_buffer_slot();
        let binding = self.binding(index);
        let slot = binding.buffer.as_ref().map_or(free, |buffer| buffer.slot);
        binding.buffer = Some(Buffer { slot, layout });
        binding.stride = stride;
        binding.follows_since = None;
        slot
    }

    /// Returns the buffer's slot, and whether new rows are from now on packed with the buffer's layout.
    pub(super) fn set_rows(
        &mut self,
        index: u32,
        buffer_layout: Option<Rc<Layout>>,
        options: RowsOptions,
    ) -> Result<(Slot, bool)> {
        let turn = self.next_turn();
        let slot = self.put_buffer(index, buffer_layout.clone(), None);
        let binding = self.binding(index);
        let current = binding.layout.clone();
        if current.is_none() {
            if buffer_layout.is_none() && !options.is_waiting {
                bail!(
                    BadLayout,
                    "bytes do not show their layout. Give the layout that they were packed with."
                );
            }
            binding.is_inferred = options.is_new;
            binding.divisor = index;
        } else if options.keeps_layout {
            return Ok((slot, false));
        }
        binding.follows_since = options.is_waiting.then_some(turn);
        let Some(buffer_layout) = buffer_layout else { return Ok((slot, false)) };
        binding.is_inferred &=
            options.is_new || current.as_ref().is_some_and(|old| old.packs_like(&buffer_layout));
        if !current.is_some_and(|old| old.same_bytes(&buffer_layout)) {
            self.feed_from(index, buffer_layout, turn);
        }
        Ok((slot, true))
    }

    pub(super) fn bind_buffer(
        &mut self,
        index: u32,
        buffer_layout: Option<Rc<Layout>>,
        stride: Option<u32>,
    ) -> Result<Slot> {
        if buffer_layout.is_none() && stride.is_none() && self.binding(index).layout.is_none() {
            bail!(BadBinding, "binding % has no layout. Call setBindingLayout first.", index);
        }
        check_stride(stride.unwrap_or(0))?;
        Ok(self.put_buffer(index, buffer_layout, stride))
    }

    pub(super) fn unbind_buffer(&mut self, index: u32) {
        let binding = self.binding(index);
        binding.buffer = None;
        binding.stride = None;
        binding.follows_since = None;
    }

    /// A binding with no layout takes its buffer's, and one that follows its buffer's keeps doing so.
    /// Returns whether either is the case.
    pub(super) fn adopt_layout(&mut self, index: u32) -> bool {
        let binding = self.binding(index);
        let Some(buffer_layout) = binding.buffer.as_ref().and_then(|buffer| buffer.layout.clone()) else {
            return false;
        };
        let adopts = binding.layout.is_none() || binding.follows_since.is_some();
        if adopts && binding.layout.as_ref() != Some(&buffer_layout) {
            let turn = binding.follows_since.unwrap_or(EARLIEST);
            self.feed_from(index, buffer_layout, turn);
        }
        adopts
    }

    pub(super) fn binding_at(&self, slot: Slot) -> Option<u32> {
        let has_slot = |binding: &Binding| binding.buffer.as_ref().is_some_and(|buffer| buffer.slot == slot);
        self.bindings.iter().position(has_slot).map(|index| index as u32)
    }
}
