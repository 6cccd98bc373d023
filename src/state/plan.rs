//! Matches a state to a program's inputs.

use super::{Accessor, Constant, Feed, Input, Key, Pointer, Resources, Source, State, spelling};
use crate::error::{Error, Result};
use crate::format::Reads;

pub enum Supply<B> {
    Array {
        buffer: B,
        pointer: Pointer,
        elements: u32,
    },
    Constant(Reads, [f64; 4]),
    /// Nothing feeds it.
    Default,
}

/// One location that is read.
pub struct Slot<B> {
    pub input: Input,
    pub location: u32,
    pub supply: Supply<B>,
}

pub struct Plan<B> {
    /// In order of location.
    pub slots: Vec<Slot<B>>,
    /// Indices of the feeds that point at no input.
    pub unused: Vec<u32>,
}

impl<B> Slot<B> {
    /// The value to write to the context. Without a program, an unfed slot has no known type.
    #[inline(always)]
    pub fn constant(&self) -> Option<(Reads, &[f64; 4])> {
        match (&self.supply, self.input.reads) {
            (Supply::Constant(reads, values), _) => Some((*reads, values)),
            (Supply::Default, Some(reads)) => Some((reads, &Constant::DEFAULT)),
            _ => None,
        }
    }
}

impl<R: Resources> State<R> {
    /// `inputs` is `None` when no program is known. The context has `locations` of them.
    pub fn resolve(&self, inputs: Option<&[Input]>, locations: u32) -> Result<Plan<R::Buffer>> {
        let places = if inputs.is_some() { Vec::new() } else { self.places() };
        let inputs = inputs.unwrap_or(&places);
        let mut plan = Plan { slots: Vec::new(), unused: Vec::new() };
        for input in inputs {
            for column in 0..input.columns {
                let slot = self.slot(input, column, locations);
                plan.add(slot.map_err(|error| error.at(&input.label()))?)?;
            }
        }
        for (index, feed) in self.feeds.iter().enumerate() {
            let is_read = inputs.iter().any(|input| feed.key.touches(input));
            if !is_read && !matches!(feed.source, Source::Cleared) {
                plan.unused.push(index as u32);
            }
        }
        Ok(plan)
    }

    /// Stand-ins for a program's inputs: the layouts' attributes, then the bare locations.
    pub fn places(&self) -> Vec<Input> {
        let mut places: Vec<Input> = Vec::new();
        let mut first = 0;
        for layout in self.bindings.iter().filter_map(|binding| binding.layout.as_deref()) {
            for (attribute, location) in layout.attributes.iter().zip(layout.locations(first)) {
                if !places.iter().any(|place| *place.name == attribute.name) {
                    let size = attribute.format.size();
                    places.push(Input::place(&attribute.name, location, size, attribute.columns));
                }
                first = first.max(location + attribute.columns);
            }
        }
        for feed in &self.feeds {
            let Key::Location(first) = feed.key else { continue };
            for location in first..first + span(feed) {
                if !places.iter().any(|place| Key::Location(location).touches(place)) {
                    places.push(Input::place("", location, 4, 1));
                }
            }
        }
        places
    }

    fn slot(&self, input: &Input, column: u32, locations: u32) -> Result<Slot<R::Buffer>> {
        let location = input.location + column;
        Input::check_location(location, locations)?;
        let feeding = |feed| Some((feed, Feed::column_for(feed, input, column)?));
        let supply = match self.feeds.iter().rev().find_map(feeding) {
            Some((feed, own_column)) => self.supply(feed, input, own_column)?,
            None => Supply::Default,
        };
        Ok(Slot { input: input.clone(), location, supply })
    }

    /// What `column` of `feed` gives to `input`.
    pub fn supply(&self, feed: &Feed<R>, input: &Input, column: u32) -> Result<Supply<R::Buffer>> {
        let is_location = matches!(feed.key, Key::Location(_));
        let columns = if is_location { span(feed) } else { feed.key.columns_of(input) };
        let (buffer, mut pointer) = match &feed.source {
            Source::Buffer(buffer, accessor) => (buffer, accessor.pointer(input, column, columns)?),
            Source::Binding(index) => {
                let binding = &self.bindings[*index as usize];
                let (Some(layout), Key::Name(name, _)) = (&binding.layout, &feed.key) else {
                    return Ok(Supply::Default);
                };
                let Some(attribute) = layout.find(name) else { return Ok(Supply::Default) };
                let mut pointer =
                    Accessor::of_attribute(layout, attribute).pointer(input, column, columns)?;
                pointer.offset = pointer.offset.saturating_add(binding.offset).min(i32::MAX as u32 & !3);
                pointer.stride = binding.stride.unwrap_or(layout.stride);
                pointer.divisor = binding.divisor;
                let Some(buffer) = &binding.buffer else { return Ok(Supply::Default) };
                (buffer, pointer)
            }
            Source::Constant(constant) => {
                let (reads, values) = constant.column(input, column, columns)?;
                return Ok(Supply::Constant(reads, values));
            }
            Source::Waiting(_) | Source::Cleared => return Ok(Supply::Default),
        };
        // A buffer that ends without its last padding cannot be read with the wider size.
        let byte_length = R::byte_length(buffer);
        let elements = Pointer { size: pointer.format.size(), ..pointer }.elements(byte_length);
        if pointer.elements(byte_length) < elements {
            pointer.size = pointer.format.size();
        }
        Ok(Supply::Array { buffer: buffer.clone(), pointer, elements })
    }

    /// The error for an input that nothing feeds, with the likeliest misspelling.
    pub fn missing(&self, plan: &Plan<R::Buffer>, input: &Input) -> Error {
        let supplied = plan.unused.iter().filter_map(|index| match &self.feeds[*index as usize].key {
            Key::Name(name, _) => Some(&**name),
            Key::Location(_) => None,
        });
        let advice = match spelling::nearest(&input.name, supplied) {
            Some(name) => text!("\"%\" was supplied and is not read: is it misspelt?", name),
            None => "Give it a buffer or a constant.".into(),
        };
        let (name, glsl_type) = (&*input.name, input.glsl_type().unwrap_or_default());
        error!(MissingAttribute, "nothing feeds the input `% %`. %", &glsl_type, name, &advice).at(name)
    }
}

impl<R: Resources> Feed<R> {
    fn column_for(&self, input: &Input, column: u32) -> Option<u32> {
        self.key.column_for(input, column, span(self))
    }
}

/// How many locations a feed fills by its own account.
fn span<R: Resources>(feed: &Feed<R>) -> u32 {
    match &feed.source {
        Source::Buffer(_, accessor) => accessor.columns.unwrap_or(1),
        Source::Constant(constant) => constant.columns(),
        _ => 1,
    }
}

impl<B> Plan<B> {
    fn add(&mut self, slot: Slot<B>) -> Result {
        let place = self.slots.iter().take_while(|other| other.location < slot.location).count();
        if let Some(other) = self.slots.get(place).filter(|other| other.location == slot.location) {
            let error = error!(
                BadLayout,
                "\"%\" has location % too. Give each attribute its own.", &*other.input.name, slot.location
            );
            return Err(error.at(&slot.input.name));
        }
        self.slots.insert(place, slot);
        Ok(())
    }
}
