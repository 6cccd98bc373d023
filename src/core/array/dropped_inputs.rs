//! Inputs that the compiler dropped, whose rows still limit a draw.

use super::{Fetch, Input, Location, Setup};
use crate::shader::mark::Marks;

/// No key names this location, so only a name can feed an input that is said to be there.
const NOWHERE: u32 = 1 << 16;

impl Setup {
    /// The inputs that a decoder reads, and that the compiler dropped because the decoder's result is constant.
    /// Their rows still count. A program without marks may have a decoder for any attribute.
    pub(super) fn add_dropped_inputs(&self, locations: &mut Vec<Location>) {
        let mut add = |name: &str| {
            if locations.iter().all(|location| *location.input.name != *name) {
                let input = Input::place(name, NOWHERE, 4, 1);
                let fetch = self.winner(&input, 0).and_then(|(feed, _)| self.fetch(feed, &input, 0).ok());
                locations.push(Location { index: NOWHERE, input, fetch: fetch.unwrap_or(Fetch::Default) });
            }
        };
        for mark in Marks(self.marks()).filter(|mark| mark.may_drop_input) {
            add(mark.input);
        }
        for layout in self.bound_layouts().filter(|_| self.has_inputs() && self.marks().is_empty()) {
            for attribute in layout
                .attributes
                .iter()
                .filter(|attribute| attribute.has_empty_field() || attribute.has_empty_range())
            {
                add(&layout.input_of(attribute).name);
            }
        }
    }
}
