//! What is valid but probably not meant.

use super::{Binding, Buffers, Fetch, Key, Location, VertexArray, spelling};
use crate::error::Error;
use crate::layout::{Attribute, WidthFrom};

impl VertexArray {
    /// One line for each cause that lies in the match itself.
    pub fn warnings(&self) -> Vec<String> {
        let unfed =
            |location| Some(text!("% It reads (0, 0, 0, 1).", &self.missing(location)?.into_message()));
        self.locations()
            .iter()
            .filter_map(|location| {
                unfed(location)
                    .or_else(|| self.given_twice(location))
                    .or_else(|| lone_number(location))
                    .or_else(|| cut_constant(location))
            })
            .collect()
    }

    /// An input that both the vertices and the instances have.
    fn given_twice(&self, Location { input, fetch, .. }: &Location) -> Option<String> {
        let (Fetch::Array { buffer, .. }, [vertices, instances, ..]) = (fetch, &self.setup.bindings[..])
        else {
            return None;
        };
        let has_input = |binding: &Binding| {
            binding.buffer.is_some()
                && binding.layout.as_ref().is_some_and(|item| item.find_input(&input.name).is_some())
        };
        let winner = ["vertices", "instances"].get(self.setup.binding_at(buffer.slot)? as usize)?;
        (has_input(vertices) && has_input(instances)).then(|| {
            text!(
                "\"%\" is in both vertices and instances, and is read from %. Take it out of one.",
                &*input.name,
                *winner
            )
        })
    }

    /// One line for each cause that depends on what is in the slots.
    pub fn slot_warnings(&self, buffers: Buffers) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(self.doubtful_width(buffers));
        for location in self.locations() {
            if let Fetch::Array { buffer, .. } = &location.fetch {
                lines.extend(misread(location, buffers.at(buffer.slot).offset));
            }
        }
        lines
    }

    /// Whether `slot_warnings` can have any warning while every slot's offset is 0.
    pub fn warns_without_offsets(&self) -> bool {
        self.locations().iter().any(|location| {
            matches!(&location.fetch, Fetch::Array { pointer, .. } if pointer.width_from == WidthFrom::Shader)
                || misread(location, 0).is_some()
        })
    }

    /// A flat column that took its width from the shader, and whose row count is then the odd one.
    fn doubtful_width(&self, buffers: Buffers) -> Option<String> {
        let rows_of = |location: &Location| match &location.fetch {
            Fetch::Array { buffer, pointer, .. } if pointer.stride > 0 => {
                let state = buffers.at(buffer.slot);
                Some((pointer.moved(state.offset).rows(state.length), *pointer)).filter(|(rows, _)| *rows > 0)
            }
            _ => None,
        };
        for location in self.locations().iter().rev() {
            let Some((rows, suspect)) =
                rows_of(location).filter(|(_, suspect)| suspect.width_from == WidthFrom::Shader)
            else {
                continue;
            };
            for other in self.locations() {
                let Some((other_rows, pointer)) = rows_of(other) else { continue };
                // Of two such columns, the longer is the suspect.
                let is_odd =
                    rows > other_rows || rows < other_rows && pointer.width_from != WidthFrom::Shader;
                if suspect.divisor == pointer.divisor && is_odd {
                    return Some(text!(
                        "the flat column \"%\" is read % numbers a row, as its input is wide, and then has \
                         another row count than \"%\". Give its width as { data, size }.",
                        &*location.input.name,
                        location.input.size * location.input.columns,
                        &*other.input.name
                    ));
                }
            }
        }
        None
    }

    /// The error for a program's input that nothing feeds, with the likeliest misspelling.
    pub(super) fn missing(&self, Location { input, fetch, .. }: &Location) -> Option<Error> {
        let (Fetch::Default, Ok(plan)) = (fetch, &self.plan) else { return None };
        let glsl_type = input.glsl_type()?;
        let supplied = self.setup.feeds.iter().filter_map(|feed| match &feed.key {
            Key::Name(name, _) if plan.skips(feed) => Some(&**name),
            _ => None,
        });
        let mut layouts = self.setup.buffers().filter_map(|buffer| buffer.layout.as_deref());
        let advice = match spelling::nearest(&input.name, supplied) {
            _ if layouts.any(|layout| layout.left_out.iter().any(|key| *key == *input.name)) => {
                "The data had that key, but it was not kept, as the first program did not read it. Give a layout.".into()
            }
            Some(name) => text!("\"%\" was supplied and is not read: is it misspelt?", name),
            None => "Give it a buffer or a constant.".into(),
        };
        let name = &*input.name;
        Some(error!(MissingAttribute, "nothing feeds the input `% %`. %", &glsl_type, name, &advice).at(name))
    }
}

fn lone_number(Location { input, fetch, .. }: &Location) -> Option<String> {
    let Fetch::Array { pointer, .. } = fetch else { return None };
    if pointer.format.size() > 1 || input.size <= 2 || pointer.width_from == WidthFrom::Size {
        return None;
    }
    Some(text!(
        "the input `% %` gets one number for each vertex. Give a flat column its width, as \
         { data, size: % }, and split a colour such as 0xff8800 into r, g and b. If one \
         number is meant, write size: 1 in the column, the bound or the accessor.",
        &input.glsl_type()?,
        &*input.name,
        input.size
    ))
}

fn cut_constant(Location { input, fetch, .. }: &Location) -> Option<String> {
    let Fetch::Constant { constant, .. } = fetch else { return None };
    (input.reads.is_some() && constant.length > input.size * input.columns).then(|| {
        text!(
            "the constant for \"%\" has % numbers, and the input reads %. Pass just those.",
            &*input.name,
            constant.length,
            input.size
        )
    })
}

/// A buffer that is read against its own layout, with no stride or format to show that this is meant.
fn misread(Location { input, fetch, .. }: &Location, offset: u32) -> Option<String> {
    let Fetch::Array { buffer, pointer, is_stated: false } = fetch else { return None };
    let layout = buffer.layout.as_deref()?;
    if pointer.stride != layout.stride {
        return Some(text!(
            "\"%\" is read with a stride of %, but its buffer's layout has %. If that is meant, give the stride.",
            &input.label(),
            pointer.stride,
            layout.stride
        ));
    }
    let start = pointer.moved(offset).offset % layout.stride;
    let end = start + pointer.bytes;
    // A value may run on into the next row.
    let is_read = |attribute: &Attribute| {
        attribute.offset < end && start < attribute.end() || attribute.offset + layout.stride < end
    };
    let is_other_type = |attribute: &Attribute| attribute.format.gl_type() != pointer.format.gl_type();
    let other = layout.inputs().iter().find(|input| is_read(input) && is_other_type(input))?;
    Some(text!(
        "\"%\" is read as %, from bytes that its buffer's layout gives to \"%\" as %. If that is meant, give a format.",
        &input.label(),
        &pointer.format.name(),
        &other.name,
        &other.format_name()
    ))
}
