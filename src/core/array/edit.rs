//! Edits, each of which leads from one array to the next.

use super::{
    Access, Accessor, Buffer, Constant, ConstantShape, Feed, Fetch, Input, Key, Location, Program,
    ProgramFacts, RowsOptions, Setup, Slot, Supply, VertexArray,
};
use crate::error::Result;
use crate::layout::Layout;
use serde::Deserialize;
use std::rc::Rc;

/// Where a feed comes in the order.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Timing {
    /// After every other feed.
    Now,
    /// In the place of the waiting data that the feed was made from. Without a program, the feed is a guess.
    Waited,
}

/// An edit that is about a layout, or about a buffer that has one, comes with that layout.
#[derive(Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Edit {
    /// With `refits`, what came before any program gets the meaning that it would have had after this one.
    Program {
        facts: ProgramFacts,
        refits: bool,
    },
    /// `of_buffer` is the buffer's accessor, and `given` the call's.
    Buffer {
        key: String,
        of_buffer: Accessor,
        given: Accessor,
        timing: Timing,
    },
    Constant {
        key: String,
        shape: ConstantShape,
        accessor: Accessor,
        timing: Timing,
    },
    /// Data that waits for a program. It has a `shape` if it may turn out to be a constant.
    Waiting {
        key: String,
        shape: Option<ConstantShape>,
    },
    Clear {
        key: String,
    },
    BindingLayout {
        binding: u32,
        divisor: u32,
    },
    /// A buffer for binding 0 or 1.
    Rows {
        binding: u32,
        options: RowsOptions,
    },
    Bind {
        binding: u32,
        stride: Option<u32>,
    },
    Unbind {
        binding: u32,
    },
    /// The buffer in `slot` has a new layout. With `yields`, its attributes hide no other feed.
    BufferLayout {
        slot: Slot,
        waits: bool,
        yields: bool,
    },
    /// Every guessed meaning of a key is final.
    KeepGuesses,
}

pub struct Edited {
    pub array: VertexArray,
    /// Where the edit's buffer or constant goes.
    pub slot: Slot,
    /// The binding whose new rows are from now on packed with the layout of that buffer.
    pub packs_for: Option<u32>,
    /// The one spelling of the edit's key.
    pub label: String,
}

impl VertexArray {
    pub fn edit(&self, edit: &Edit, layout: Option<Rc<Layout>>) -> Result<Edited> {
        let mut setup = self.setup.clone();
        let (mut slot, mut packs_for, mut label) = (0, None, String::new());
        let mut feed = |text: &str, supply: Result<Supply>, timing| -> Result {
            let key = Key::parse(text)?;
            label = key.label();
            let fed = supply.and_then(|supply| {
                let input = self.checked_input(&key)?;
                setup.set_feed(key, supply, timing, input)
            });
            slot = fed.map_err(|error| error.at(text))?;
            Ok(())
        };
        match *edit {
            Edit::Program { ref facts, refits } => {
                setup.program = facts.program();
                setup.locations = facts.locations;
                if refits && !self.setup.has_inputs() {
                    setup.refit_feeds();
                }
            }
            Edit::Buffer { ref key, ref of_buffer, ref given, timing } => {
                feed(key, buffer_supply(layout, of_buffer, given), timing)?
            }
            Edit::Constant { ref key, ref shape, ref accessor, timing } => {
                let constant = accessor.parse().and_then(|accessor| Constant::new(shape, &accessor));
                feed(key, constant.map(Supply::Constant), timing)?
            }
            Edit::Waiting { ref key, ref shape } => {
                let constant = shape.as_ref().and_then(|shape| Constant::new(shape, &Access::default()).ok());
                feed(key, Ok(Supply::Waiting(constant)), Timing::Now)?
            }
            Edit::Clear { ref key } => feed(key, Ok(Supply::Cleared), Timing::Now)?,
            Edit::BindingLayout { binding, divisor } => {
                setup.set_binding_layout(binding, layout.expect(HAS_LAYOUT), divisor)
            }
            Edit::Rows { binding, options } => {
                let takes_layout;
                (slot, takes_layout) = setup.set_rows(binding, layout, options)?;
                packs_for = (setup.adopt_layout(binding) || takes_layout).then_some(binding);
            }
            Edit::Bind { binding, stride } => {
                slot = setup.bind_buffer(binding, layout, stride)?;
                packs_for = setup.adopt_layout(binding).then_some(binding);
            }
            Edit::Unbind { binding } => setup.unbind_buffer(binding),
            Edit::BufferLayout { slot: changed, waits, yields } => {
                slot = changed;
                packs_for = setup.set_buffer_layout(slot, layout.expect(HAS_LAYOUT), waits, yields);
            }
            Edit::KeepGuesses => setup.feeds.iter_mut().for_each(|feed| feed.is_guess = false),
        }
        setup.renumber_turns();
        Ok(Edited { array: Self::matched(setup), slot, packs_for, label })
    }

    /// Whether both arrays have one program, and the same pointers and slots. A vertex array
    /// object that serves one array then serves the other.
    pub fn differs_only_in_constants(&self, other: &Self) -> bool {
        let (ours, its) = (&self.setup, &other.setup);
        let reads_alike = |(a, b): (&Location, &Location)| match (&a.fetch, &b.fetch) {
            (Fetch::Constant { constant: a, .. }, Fetch::Constant { constant: b, .. }) => a.slot == b.slot,
            (a, b) => a == b,
        };
        let stays = |feed: &Feed| {
            ours.feeds.iter().any(|kept| match (&kept.supply, &feed.supply) {
                _ if kept.key != feed.key || kept.is_guess != feed.is_guess => false,
                (Supply::Constant(a), Supply::Constant(b)) => a.slot == b.slot,
                (a, b) => a == b,
            })
        };
        ours.has_inputs()
            && (&ours.program, &ours.bindings, ours.feeds.len())
                == (&its.program, &its.bindings, its.feeds.len())
            && (self.plan.is_ok() && other.plan.is_ok())
            && self.counted_locations().zip(other.counted_locations()).all(reads_alike)
            && its.feeds.iter().all(stays)
    }

    /// The input that `key` points into. Without a program, an input is only a place.
    pub(super) fn input(&self, key: &Key) -> Option<&Input> {
        self.inputs.iter().find(|input| key.touches(input))
    }

    /// The program's input for `key`, after checking that the key can name anything.
    pub(super) fn checked_input(&self, key: &Key) -> Result<Option<&Input>> {
        let input = self.input(key).filter(|_| self.setup.has_inputs());
        match (key, input) {
            (Key::Location(location), _) => Input::check_location(*location, self.setup.locations)?,
            (Key::Name(_, Some(column)), Some(input)) if *column >= input.columns => {
                bail!(BadBinding, "the input has only % columns, counted from 0.", input.columns);
            }
            _ => {}
        }
        Ok(input)
    }
}

const HAS_LAYOUT: &str = "an edit of a layout comes with that layout";

/// How a buffer supplies a key. The supply has no slot yet.
fn buffer_supply(layout: Option<Rc<Layout>>, of_buffer: &Accessor, given: &Accessor) -> Result<Supply> {
    let mut stated = of_buffer.parse()?;
    stated.overlay(&given.parse()?);
    // The offset itself goes into the slot.
    stated.offset = stated.offset.map(|_| 0);
    Ok(Supply::Buffer { buffer: Buffer { slot: 0, layout }, accessor: Access::default(), stated })
}

impl Setup {
    /// Gives the supply a slot, and returns the slot.
    fn set_feed(
        &mut self,
        key: Key,
        mut supply: Supply,
        timing: Timing,
        input: Option<&Input>,
    ) -> Result<Slot> {
        let old =
            self.feeds.iter().rfind(|feed| feed.key == key && !matches!(feed.supply, Supply::Binding(_)));
        let buffer_slot = old.and_then(|feed| feed.supply.buffer()).map(|buffer| buffer.slot);
        let constant_slot = old.and_then(|feed| feed.supply.constant()).map(|constant| constant.slot);
        let slot = match supply {
            Supply::Buffer { .. } => buffer_slot.unwrap_or_else(|| self.free_buffer_slot()),
            _ => constant_slot.unwrap_or_else(|| self.free_constant_slot()),
        };
        match &mut supply {
            Supply::Buffer { buffer, .. } => buffer.slot = slot,
            Supply::Constant(constant) | Supply::Waiting(Some(constant)) => constant.slot = slot,
            _ => {}
        }
        let waited = old.filter(|_| timing == Timing::Waited);
        let turn = waited.map_or_else(|| self.next_turn(), |feed| feed.turn);
        let mut feed = Feed { key, supply, turn, is_guess: waited.is_some() && !self.has_inputs() };
        feed.fit(input)?;
        if !self.has_as_latest(&feed) {
            self.replace(feed);
        }
        Ok(slot)
    }

    fn refit_feeds(&mut self) {
        let Program::Linked { inputs, .. } = &self.program else { return };
        for feed in &mut self.feeds {
            let mut fitted = feed.clone();
            // What does not fit stays as it was, and the plan refuses it.
            if fitted.fit(inputs.iter().find(|input| feed.key.touches(input))).is_ok() {
                *feed = fitted;
            }
        }
    }

    /// Returns the binding that takes the layout, if any does.
    fn set_buffer_layout(
        &mut self,
        slot: Slot,
        layout: Rc<Layout>,
        is_waiting: bool,
        yields: bool,
    ) -> Option<u32> {
        let new = Buffer { slot, layout: Some(layout) };
        for feed in &mut self.feeds {
            if let Supply::Buffer { buffer, .. } = &mut feed.supply
                && buffer.slot == slot
            {
                *buffer = new.clone();
            }
        }
        let index = self.binding_at(slot)?;
        let binding = &mut self.bindings[index as usize];
        if binding.is_inferred && binding.follows_since.is_none() && binding.reads_whole_rows() {
            // The unread attributes have other types now. The names stay, and so do the feeds.
            binding.layout = new.layout.clone();
            binding.buffer = Some(new);
            return Some(index);
        }
        binding.buffer = Some(new);
        if yields {
            self.bindings[index as usize].follows_since = None;
        }
        let adopts = self.adopt_layout(index);
        if !is_waiting {
            self.bindings[index as usize].follows_since = None;
        }
        adopts.then_some(index)
    }
}
