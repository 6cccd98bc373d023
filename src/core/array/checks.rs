//! Whether what is in the slots suits the array, and whether the array can be bound.

use super::access::check_alignment;
use super::{
    ActiveInput, Buffers, Constant, Fetch, INDEX_SLOT, Input, Key, Program, Slot, Status, Supply,
    VertexArray, constant_at,
};
use crate::error::{ErrorCode, Result};
use crate::format::{Component, Format, Reads};
use serde::Serialize;

/// A constant within these limits surely passes `check_constant`. One outside them may pass too.
#[derive(Serialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ConstantLimits {
    pub least: f64,
    pub most: f64,
    pub are_whole: bool,
    /// Whether the caller's numbers are codes, which `decode_constant` must first turn into values.
    pub are_codes: bool,
}

impl VertexArray {
    /// What every change must pass.
    pub fn check(&self, buffers: Buffers, numbers: &[f64]) -> Result {
        for buffer in self.setup.buffers() {
            self.check_offset(buffer.slot, buffers.at(buffer.slot).offset)?;
        }
        self.plan()?;
        for constant in self.setup.constants() {
            self.check_constant(constant.slot, constant_at(numbers, constant.slot))?;
        }
        Ok(())
    }

    pub fn check_offset(&self, slot: Slot, offset: u32) -> Result {
        if let Some(index) = self.setup.binding_at(slot) {
            let binding = &self.setup.bindings[index as usize];
            for attribute in binding.layout.iter().flat_map(|layout| layout.inputs()) {
                check_alignment(attribute.format, offset, binding.stride.unwrap_or(0), ErrorCode::BadBinding)
                    .map_err(|error| error.at(&attribute.name))?;
            }
            return Ok(());
        }
        for feed in &self.setup.feeds {
            if let Supply::Buffer { buffer, accessor, .. } = &feed.supply
                && buffer.slot == slot
            {
                accessor.check_alignment(offset).map_err(|error| error.at(&feed.key.label()))?;
            }
        }
        // An input may have supplied a wider type than the accessor has.
        for location in self.locations() {
            if let Fetch::Array { buffer, pointer, .. } = &location.fetch
                && buffer.slot == slot
            {
                let offset = pointer.offset.saturating_add(offset);
                check_alignment(pointer.format, offset, pointer.stride, ErrorCode::BadAccessor)
                    .map_err(|error| error.at(&location.input.label()))?;
            }
        }
        Ok(())
    }

    pub fn check_constant(&self, slot: Slot, numbers: &[f64]) -> Result {
        for location in self.locations() {
            if let Fetch::Constant { constant, reads, part } = &location.fetch
                && constant.slot == slot
                && let Err(error) = Constant::check(&numbers[part.start..part.end], *reads)
            {
                return Err(error.at(&location.input.label()));
            }
        }
        Ok(())
    }

    fn codes_in(&self, slot: Slot) -> Option<Component> {
        self.setup.constants().find(|constant| constant.slot == slot)?.codes_of
    }

    /// The value that one of the caller's numbers for the constant in `slot` stands for.
    pub fn decode_constant(&self, slot: Slot, number: f64) -> f64 {
        self.codes_in(slot).map_or(number, |component| component.decode(number as i64 as u32))
    }

    pub fn constant_limits(&self, slot: Slot) -> ConstantLimits {
        let are_codes = self.codes_in(slot).is_some();
        let mut limits = ConstantLimits { least: f64::MIN, most: f64::MAX, are_whole: false, are_codes };
        for location in self.locations() {
            if let Fetch::Constant { constant, reads, .. } = &location.fetch
                && constant.slot == slot
            {
                let (least, most) = Format::widest(*reads, 1).component(0).limits();
                limits.least = limits.least.max(least);
                limits.most = limits.most.min(most);
                limits.are_whole |= *reads != Reads::Float;
            }
        }
        limits
    }

    /// Under `strict`, an input that nothing feeds is an error too.
    pub fn check_bindable(&self, buffers: Buffers, strict: bool) -> Result {
        self.check_placed(buffers)?;
        for location in self.plan()?.locations.iter().rev() {
            if let Fetch::Array { buffer, .. } = &location.fetch {
                check_status(buffers.at(buffer.slot).status)
                    .map_err(|error| error.at(&location.input.label()))?;
            }
        }
        check_status(buffers.at(INDEX_SLOT).status).map_err(|error| error.at("elements"))?;
        match self.locations().iter().filter(|_| strict).find_map(|location| self.missing(location)) {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// For an array with no program: refuses what the `mat` inputs of the current one would misread.
    pub fn check_matrices(&self, inputs: &[ActiveInput]) -> Result {
        for input in inputs.iter().map(Input::reflected) {
            for location in self.locations() {
                if let Fetch::Array { pointer, .. } = &location.fetch
                    && Key::Location(location.index).touches(&input)
                {
                    input.check_matrix_format(pointer.format).map_err(|error| error.at(&input.name))?;
                }
            }
        }
        Ok(())
    }

    /// Without a program, everything supplied needs a location and a format of its own.
    fn check_placed(&self, buffers: Buffers) -> Result {
        if self.setup.program != Program::Absent {
            return Ok(());
        }
        let plan = self.plan()?;
        self.setup.check_bit_rows_stay_whole(&|_, _| true)?;
        for place in self.setup.places() {
            Input::check_location(place.location + place.columns - 1, self.setup.locations)
                .map_err(|error| error.at(&place.label()))?;
        }
        let unplaced = |what: &str| {
            let fix = "Call setProgram, give a layout, or use a location and { data, size }";
            error!(UnknownAttribute, "there is no program or layout to place %. %.", what, fix)
        };
        for feed in &self.setup.feeds {
            if matches!(feed.supply, Supply::Waiting(_))
                || matches!(feed.key, Key::Name(..)) && plan.skips(feed)
            {
                return Err(unplaced("it").at(&feed.key.label()));
            }
        }
        let mut bound = self.setup.bindings.iter().filter_map(|binding| binding.buffer.as_ref());
        if bound.any(|buffer| buffers.at(buffer.slot).status == Status::Waiting) {
            return Err(unplaced("the rows"));
        }
        Ok(())
    }
}

fn check_status(status: Status) -> Result {
    match status {
        Status::Deleted => bail!(Deleted, "its buffer was deleted. Supply another, or clear it with null."),
        Status::Lost => bail!(
            DataLost,
            "the data went with the lost context, as it was in your own WebGLBuffer or had retain: false. \
             Supply it again."
        ),
        Status::Empty | Status::Ready | Status::Waiting => Ok(()),
    }
}
