//! A vertex array as an immutable value: a program's inputs and what feeds them, already matched.
//!
//! It names buffers and constants by slot. What is in a slot, such as a length, an offset or a
//! constant's numbers, comes as an argument. An edit gives a new value, so a failure changes nothing.

mod access;
mod accessor;
mod binding;
mod bit_rows;
mod checks;
mod constant;
#[cfg(test)]
mod decoder_tests;
mod decoders;
mod doubts;
mod draw;
mod dropped_inputs;
mod edit;
mod feed;
mod inference;
mod input;
mod key;
mod missing;
mod plan;
mod range_uniforms;
mod slots;
mod spelling;
#[cfg(test)]
mod tests;
mod widths;

pub use access::{Access, Pointer, rows_in};
pub use accessor::Accessor;
pub use binding::{Binding, Route, RowsOptions};
pub use checks::ConstantLimits;
pub use constant::{Constant, ConstantShape};
pub use draw::{Bases, Draw};
pub use edit::{Edit, Edited, Timing};
pub use feed::{Buffer, Feed, Supply};
pub use inference::{Guess, Inferred, KeyedColumn, Question};
pub use input::{ActiveInput, Input, Program, ProgramFacts};
pub use key::Key;
pub use plan::{Fetch, Location, Plan};
pub use slots::{BufferState, Buffers, INDEX_SLOT, Maker, NUMBERS_A_SLOT, Slot, Status, constant_at};

use crate::error::Result;
use std::rc::Rc;

/// All that has been said of an array, but for what is in its slots.
#[derive(Clone, PartialEq, Hash, Debug)]
pub struct Setup {
    pub program: Program,
    /// How many locations the context has.
    pub locations: u32,
    /// In order of their turns. Where two feed one location, the later wins.
    pub feeds: Vec<Feed>,
    /// As many binding points as have been used.
    pub bindings: Vec<Binding>,
    /// A pool draws the array and binds its records, so decoders may read them.
    pub has_records: bool,
}

pub struct VertexArray {
    pub setup: Setup,
    /// The program's inputs, or the places that stand in for them.
    inputs: Rc<[Input]>,
    /// One call may make several edits, and only the last value has to match its program.
    plan: Result<Plan>,
}

impl VertexArray {
    pub fn empty(has_records: bool) -> Self {
        Self::matched(Setup {
            program: Program::Absent,
            locations: 0,
            feeds: Vec::new(),
            bindings: Vec::new(),
            has_records,
        })
    }

    fn matched(setup: Setup) -> Self {
        let inputs = setup.inputs();
        Self { plan: setup.plan(&inputs), inputs, setup }
    }

    pub fn plan(&self) -> Result<&Plan> {
        self.plan.as_ref().map_err(Clone::clone)
    }

    /// The locations that are read; none if there is no plan.
    #[inline(always)]
    pub fn locations(&self) -> &[Location] {
        if let Ok(plan) = &self.plan { plan.read() } else { &[] }
    }

    /// The locations whose rows limit a draw: those that are read, and those of inputs that the compiler dropped.
    pub fn counted_locations(&self) -> std::slice::Iter<'_, Location> {
        self.plan.as_ref().map_or(&[][..], |plan| &plan.locations).iter()
    }
}
