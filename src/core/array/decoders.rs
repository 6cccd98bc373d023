//! Refuses data that a program's `decode_NAME()` functions would decode wrongly.

use super::bit_rows::attribute_in_bits;
use super::{Fetch, Input, Location, Program, Setup, Supply, VertexArray};
use crate::error::Result;
use crate::format::Format;
use crate::layout::{Attribute, Layout};
use crate::pool;
use crate::shader::mark::{self, ANY_RANGE, Mark, Marks, NONE};

impl Setup {
    pub(super) fn marks(&self) -> &str {
        if let Program::Linked { marks, .. } = &self.program { marks } else { "" }
    }

    pub(super) fn bound_layouts(&self) -> impl Iterator<Item = &Layout> {
        self.bindings.iter().filter_map(|binding| binding.layout.as_deref())
    }

    fn waits_for(&self, input: &Input) -> bool {
        self.winner(input, 0).is_some_and(|(feed, _)| matches!(feed.supply, Supply::Waiting(_)))
    }
}

/// The attribute that an input of this name reads, in the first layout that has one.
pub(super) fn attribute_for<'a>(layouts: &[&'a Layout], name: &str) -> Option<&'a Attribute> {
    layouts
        .iter()
        .find_map(|layout| if let [only] = &layout.attributes[..] { Some(only) } else { layout.find(name) })
}

impl VertexArray {
    /// The layouts that describe what a location reads. The buffer's own comes first, as its bytes follow that.
    pub(super) fn layouts_at<'a>(&'a self, location: &'a Location) -> Vec<&'a Layout> {
        let Fetch::Array { buffer, .. } = &location.fetch else { return Vec::new() };
        let binding = self.setup.binding_at(buffer.slot).map(|index| &self.setup.bindings[index as usize]);
        let mut layouts = Vec::new();
        layouts.extend(buffer.layout.as_deref());
        layouts.extend(binding.and_then(|binding| binding.layout.as_deref()));
        layouts
    }

    /// Refuses data for which a decoder would return other values than the caller gave. Where one attribute has
    /// several marks, the preprocessor leaves only one of their decoders, so any that fits will do.
    pub fn check_decoders(&self, marks: &str) -> Result {
        for mark in Marks(marks) {
            let fits =
                |variant: Mark| variant.attribute == mark.attribute && self.check_decoder(&variant).is_ok();
            if !Marks(marks).any(fits) {
                return self.check_decoder(&mark).map_err(|error| error.at(mark.attribute));
            }
        }
        Ok(())
    }

    fn check_bypass(&self, mark: &Mark) -> Result {
        let read = self.locations().iter().find(|location| *location.input.name == *mark.input);
        let is_encoded = |data: &Attribute| {
            mark::encoding_text(data) != NONE || mark::range_text(data, data.width()) != NONE
        };
        match read.and_then(|location| attribute_for(&self.layouts_at(location), mark.attribute)) {
            Some(data) if is_encoded(data) => Err(mark.bypass_error()),
            _ => Ok(()),
        }
    }

    fn check_decoder(&self, mark: &Mark) -> Result {
        if mark.is_bypassed {
            return self.check_bypass(mark);
        }
        if mark.reads_record() && !self.setup.has_records {
            return Err(pool::mismatch(mark.attribute));
        }
        let Some(location) = self.counted_locations().find(|location| *location.input.name == *mark.input)
        else {
            return Ok(());
        };
        let constant = Attribute::new("", Format::FLOAT32, 1);
        let data = match &location.fetch {
            Fetch::Array { .. } if mark.bits == NONE => {
                attribute_for(&self.layouts_at(location), mark.attribute)
            }
            Fetch::Array { .. } => attribute_in_bits(mark, &self.layouts_at(location)),
            Fetch::Constant { .. } => Some(&constant).filter(|_| mark.bits == NONE),
            // Data for an input that the compiler dropped waits for ever, and has no range either.
            Fetch::Default if mark.bits == NONE && self.setup.waits_for(&location.input) => Some(&constant),
            // The words of another layout have other names, so nothing feeds these.
            Fetch::Default => (self.setup.bound_layouts())
                .filter(|layout| mark.bits != NONE && layout.find_input(mark.input).is_none())
                .find_map(|layout| layout.find(mark.attribute)),
        };
        let Some(data) = data else { return Ok(()) };
        mark.check("bits", mark.bits, &mark::bits_text(data))?;
        mark.check("encoding", mark.encoding, mark::encoding_text(data))?;
        if mark.range != ANY_RANGE && !mark.reads_record() {
            mark.check(
                "range",
                mark.range,
                &mark::range_text(data, mark.range_width().unwrap_or(data.width())),
            )?;
        }
        mark.check("input", mark.input, if location.fetch == Fetch::Default { NONE } else { mark.input })
    }
}
