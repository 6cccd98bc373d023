//! What a program's `decode_NAME()` functions need of an array: data that they decode rightly, the rows of
//! inputs that the compiler dropped, and the values of their uniforms.

use super::{Fetch, Input, Key, Location, Program, Setup, Supply, VertexArray};
use crate::error::Result;
use crate::format::Format;
use crate::layout::{Attribute, Layout};
use crate::pool;
use crate::shader::mark::{self, ANY_RANGE, Mark, Marks, NONE};
use crate::shader::{AUTOMATIC_PREFIX, stem};

/// No key names this location, so only a name can feed an input that is said to be there.
const NOWHERE: u32 = 1 << 16;

impl Setup {
    fn marks(&self) -> &str {
        if let Program::Linked { marks, .. } = &self.program { marks } else { "" }
    }

    fn bound_layouts(&self) -> impl Iterator<Item = &Layout> {
        self.bindings.iter().filter_map(|binding| binding.layout.as_deref())
    }

    fn waits_for(&self, input: &Input) -> bool {
        self.winner(input, 0).is_some_and(|(feed, _)| matches!(feed.supply, Supply::Waiting(_)))
    }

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

    /// Refuses a feed that comes after a bit row and names one of its attributes, if `is_decoded` says that the
    /// shader takes that attribute from the row.
    pub(super) fn check_bit_rows_stay_whole(&self, is_decoded: &dyn Fn(&Layout, &str) -> bool) -> Result {
        let mut layouts_so_far: Vec<&Layout> = Vec::new();
        for feed in &self.feeds {
            match (&feed.supply, &feed.key) {
                (Supply::Binding(index), _) => {
                    layouts_so_far.extend(self.bindings[*index as usize].layout.as_deref())
                }
                (Supply::Cleared, _) | (_, Key::Location(_)) => {}
                (_, Key::Name(name, _)) => {
                    if layouts_so_far.iter().any(|layout| layout.hides(name) && is_decoded(layout, name)) {
                        let error = error!(
                            TypeMismatch,
                            "it is in a bit row, so decode_%() reads it from there, and no constant or buffer can \
                             take its place. Write it with update and only, or take it out of the layout.",
                            stem(name)
                        );
                        return Err(error.at(name));
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the linked program takes an attribute of a bit row from that row, and not from an input of its name.
    pub(super) fn decodes(&self, inputs: &[Input], layout: &Layout, name: &str) -> bool {
        let is_input = |name: &str| inputs.iter().any(|input| *input.name == *name);
        let is_called = match self.marks() {
            "" => layout.words.iter().any(|word| is_input(&word.name)),
            marks => Marks(marks).any(|mark| mark.attribute == name),
        };
        self.has_inputs() && is_called && !is_input(name)
    }
}

/// The attribute that an input of this name reads, in the first layout that has one.
fn attribute_for<'a>(layouts: &[&'a Layout], name: &str) -> Option<&'a Attribute> {
    layouts
        .iter()
        .find_map(|layout| if let [only] = &layout.attributes[..] { Some(only) } else { layout.find(name) })
}

impl VertexArray {
    /// The layouts that describe what a location reads. The buffer's own comes first, as its bytes follow that.
    fn layouts_at<'a>(&'a self, location: &'a Location) -> Vec<&'a Layout> {
        let Fetch::Array { buffer, .. } = &location.fetch else { return Vec::new() };
        let binding = self.setup.binding_at(buffer.slot).map(|index| &self.setup.bindings[index as usize]);
        let mut layouts = Vec::new();
        layouts.extend(buffer.layout.as_deref());
        layouts.extend(binding.and_then(|binding| binding.layout.as_deref()));
        layouts
    }

    fn layouts_read(&self) -> Vec<&Layout> {
        let mut layouts = Vec::new();
        for location in self.counted_locations() {
            layouts.append(&mut self.layouts_at(location));
        }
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

    fn check_decoder(&self, mark: &Mark) -> Result {
        if mark.reads_record() && !self.setup.feeds.iter().any(|feed| feed.key == Key::named(pool::RECORDS)) {
            return Err(pool::mismatch(mark.attribute));
        }
        let Some(location) = self.counted_locations().find(|location| *location.input.name == *mark.input)
        else {
            return Ok(());
        };
        let constant = Attribute::new("", Format::FLOAT32, 1);
        let data = match &location.fetch {
            Fetch::Array { .. } => decoded_attribute(mark, &self.layouts_at(location)),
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

    /// The attribute whose range goes into the uniforms with this stem.
    fn ranged_attribute(&self, wanted: &str) -> Option<&Attribute> {
        match self.counted_locations().find(|location| stem(&location.input.name) == wanted) {
            Some(location) => attribute_for(&self.layouts_at(location), &location.input.name),
            None => (self.layouts_read().iter()).find_map(|layout| {
                layout.attributes.iter().find(|attribute| stem(&attribute.name) == wanted)
            }),
        }
    }

    /// The `count` numbers of a uniform that `decode: "automatic"` declares, or `None` for any other uniform.
    pub fn range_uniform(&self, uniform: &str, count: usize) -> Option<Vec<f64>> {
        let rest = uniform.strip_prefix(AUTOMATIC_PREFIX)?;
        let (name, is_scale) = rest
            .strip_suffix("_scale")
            .map(|name| (name, true))
            .or(rest.strip_suffix("_bias").map(|name| (name, false)))?;
        let plain = Attribute::new("", Format::FLOAT32, 1);
        let attribute = self.ranged_attribute(name).unwrap_or(&plain);
        let number = |component| {
            let (scale, bias) = attribute.scale_and_bias(component);
            if is_scale { scale } else { bias }
        };
        Some((0..count).map(number).collect())
    }

    pub fn has_ranges(&self) -> bool {
        self.layouts_read()
            .iter()
            .any(|layout| layout.attributes.iter().any(|attribute| !attribute.ranges().is_empty()))
    }
}

/// What a decoder reads of a buffer. `None` if the layouts do not say, as when the caller feeds words of their own.
fn decoded_attribute<'a>(mark: &Mark, layouts: &[&'a Layout]) -> Option<&'a Attribute> {
    if mark.bits == NONE {
        return attribute_for(layouts, mark.attribute);
    }
    let row = layouts.iter().find(|layout| layout.is_bit_row() || layout.find(mark.attribute).is_some())?;
    let in_same_bits = || row.attributes.iter().find(|attribute| mark::bits_text(attribute) == mark.bits);
    row.find(mark.attribute).or_else(in_same_bits).or(row.attributes.first())
}
