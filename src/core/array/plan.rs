//! Matches feeds to a program's inputs.

use super::bit_rows::check_not_in_bit_row;
use super::doubts::check_not_lone_number;
use super::inference::doubtful_bytes;
use super::{Access, Buffer, Constant, Feed, Input, Key, Pointer, Program, Setup, Supply};
use crate::error::Result;
use crate::format::Reads;
use std::ops::Range;
use std::rc::Rc;

/// What one location reads.
#[derive(Clone, PartialEq, Debug)]
pub enum Fetch {
    /// `is_stated` says that the caller gave a stride or a format, and so knows how the buffer is read.
    Array { buffer: Buffer, pointer: Pointer, is_stated: bool },
    /// Some of a constant's numbers.
    Constant { constant: Constant, reads: Reads, part: Range<usize> },
    /// Nothing feeds the location.
    Default,
}

pub struct Location {
    pub index: u32,
    pub input: Input,
    pub fetch: Fetch,
}

#[derive(Default)]
pub struct Plan {
    /// The locations that the program reads, in order, and then one for each input that the compiler dropped.
    pub locations: Vec<Location>,
    /// How many of the locations the program reads.
    read_count: usize,
}

impl Setup {
    /// Whether a linked program gives meaning to new data.
    pub fn has_inputs(&self) -> bool {
        matches!(self.program, Program::Linked { .. })
    }

    pub(super) fn inputs(&self) -> Rc<[Input]> {
        match &self.program {
            Program::Linked { inputs, .. } => inputs.clone(),
            // A program may yet come that reads only some of a long layout.
            Program::Absent => self.places().into_iter().filter(|place| !self.is_overflow(place)).collect(),
            Program::Unread => Rc::default(),
        }
    }

    /// Whether a place is past the context's locations only because so many attributes come before it.
    pub(super) fn is_overflow(&self, place: &Input) -> bool {
        let mut layouts = self.bindings.iter().filter_map(|binding| binding.layout.as_deref());
        place.location + place.columns > self.locations
            && layouts
                .any(|layout| layout.find_input(&place.name).is_some_and(|item| item.location.is_none()))
    }

    /// Stand-ins for a program's inputs: the layouts' attributes, then the bare locations.
    pub(super) fn places(&self) -> Vec<Input> {
        let mut places: Vec<Input> = Vec::new();
        let mut first = 0;
        for layout in self.bindings.iter().filter_map(|binding| binding.layout.as_deref()) {
            for (attribute, location) in layout.inputs().iter().zip(layout.locations(first)) {
                if !places.iter().any(|place| *place.name == attribute.name) {
                    let size = attribute.format.size();
                    places.push(Input::place(&attribute.name, location, size, attribute.columns));
                }
                first = first.max(location + attribute.columns);
            }
        }
        for feed in &self.feeds {
            let Key::Location(first) = feed.key else { continue };
            for location in first..first + feed.span() {
                if !places.iter().any(|place| Key::Location(location).touches(place)) {
                    places.push(Input::place("", location, 4, 1));
                }
            }
        }
        places
    }

    pub(super) fn plan(&self, inputs: &[Input]) -> Result<Plan> {
        let mut plan = Plan::default();
        for input in inputs {
            for column in 0..input.columns {
                plan.add(self.location(input, column).map_err(|error| error.at(&input.label()))?)?;
            }
        }
        self.check_bit_rows_stay_whole(&|layout, name| self.decodes(inputs, layout, name))?;
        plan.read_count = plan.locations.len();
        self.add_dropped_inputs(&mut plan.locations);
        Ok(plan)
    }

    fn location(&self, input: &Input, column: u32) -> Result<Location> {
        let index = input.location + column;
        Input::check_location(index, self.locations)?;
        let fetch = match self.winner(input, column) {
            Some((feed, own_column)) => self.fetch(feed, input, own_column)?,
            None => {
                let bound = self.bindings.iter().filter_map(|binding| binding.layout.as_deref());
                let mut layouts = bound.chain(self.buffers().filter_map(|buffer| buffer.layout.as_deref()));
                layouts.try_for_each(|layout| check_not_in_bit_row(layout, &input.name))?;
                Fetch::Default
            }
        };
        check_not_lone_number(input, &fetch)?;
        Ok(Location { index, input: input.clone(), fetch })
    }

    /// What `column` of a feed gives to `input`.
    pub fn fetch(&self, feed: &Feed, input: &Input, column: u32) -> Result<Fetch> {
        let is_location = matches!(feed.key, Key::Location(_));
        let columns = if is_location { feed.span() } else { feed.key.columns_of(input) };
        Ok(match &feed.supply {
            Supply::Buffer { buffer, accessor, stated } => Fetch::Array {
                buffer: buffer.clone(),
                pointer: accessor.pointer(input, column, columns)?,
                is_stated: stated.stride.is_some() || stated.has_format(),
            },
            Supply::Binding(index) => {
                let binding = &self.bindings[*index as usize];
                let (Some(layout), Key::Name(name, _)) = (&binding.layout, &feed.key) else {
                    return Ok(Fetch::Default);
                };
                let Some(attribute) = layout.find_input(name) else { return Ok(Fetch::Default) };
                let format = attribute.format;
                if binding.is_inferred
                    && input.reads == Some(Reads::Float)
                    && format.is_integer()
                    && format.bits() == 8
                {
                    return Err(doubtful_bytes(format.component(0).is_signed(), format.size()));
                }
                let pointer = Access::of_attribute(layout, attribute).pointer(input, column, columns);
                let mut pointer = pointer.map_err(|error| match binding.is_inferred {
                    true => error!(@ error.code(), "% The data's type was inferred for an earlier program: give a layout.", &error.0.message),
                    false => error,
                })?;
                pointer.stride = binding.stride.unwrap_or(layout.stride);
                pointer.divisor = binding.divisor;
                let Some(buffer) = binding.buffer.clone() else { return Ok(Fetch::Default) };
                Fetch::Array { buffer, pointer, is_stated: binding.stride.is_some() }
            }
            Supply::Constant(constant) => Fetch::Constant {
                constant: *constant,
                reads: input.reads.unwrap_or(constant.reads),
                part: constant.column(input, column, columns),
            },
            Supply::Waiting(_) | Supply::Cleared => Fetch::Default,
        })
    }
}

impl Plan {
    #[inline(always)]
    pub fn read(&self) -> &[Location] {
        &self.locations[..self.read_count]
    }

    /// Whether `feed` supplies something, and points at no input.
    pub fn skips(&self, feed: &Feed) -> bool {
        feed.supply != Supply::Cleared
            && !self.read().iter().any(|location| feed.key.touches(&location.input))
    }

    fn add(&mut self, new: Location) -> Result {
        let place = self.locations.partition_point(|other| other.index < new.index);
        if let Some(other) = self.locations.get(place).filter(|other| other.index == new.index) {
            let error = error!(
                BadLayout,
                "\"%\" has location % too. Give each attribute its own.", &*other.input.name, new.index
            );
            return Err(error.at(&new.input.name));
        }
        self.locations.insert(place, new);
        Ok(())
    }
}
