//! Refuses what GL would draw, but not as it was meant.

use super::{Binding, Buffers, Fetch, Input, Location, Maker, Pointer, VertexArray};
use crate::error::{Error, Result};
use crate::layout::{Attribute, WidthFrom};

/// A location that reads some rows of a buffer.
#[derive(Clone, Copy)]
struct Counted<'a> {
    input: &'a Input,
    pointer: &'a Pointer,
    rows: u32,
    /// Whether the array packed the buffer, and reads all of it.
    is_own: bool,
}

impl Counted<'_> {
    /// For a flat column that took its width from the shader: another width that would give it that many rows.
    fn width_for(&self, rows: u32) -> Option<u32> {
        let numbers = self.rows * self.pointer.format.size();
        let is_doubtful = self.pointer.width_from == WidthFrom::Shader && rows != self.rows;
        (2..=4).find(|width| is_doubtful && numbers == rows.saturating_mul(*width))
    }
}

impl VertexArray {
    /// What must hold before a draw, though not between two setters.
    pub fn check_doubts(&self, buffers: Buffers) -> Result {
        for location in self.locations() {
            let checked =
                self.check_given_once(location, buffers).and_then(|()| check_read(location, buffers));
            checked.map_err(|error| error.at(&location.input.label()))?;
        }
        for flat in self.counted(buffers).filter(|flat| flat.pointer.width_from == WidthFrom::Shader) {
            let explains = |other: &Counted| {
                other.pointer.divisor == flat.pointer.divisor && flat.width_for(other.rows).is_some()
            };
            if let Some(other) = self.counted(buffers).find(explains) {
                return Err(unequal(flat, other));
            }
        }
        Ok(())
    }

    /// Whether `check_doubts` can fail while every slot's offset is 0.
    pub fn has_doubts_without_offsets(&self) -> bool {
        self.locations().iter().any(|location| {
            matches!(&location.fetch, Fetch::Array { pointer, .. } if pointer.width_from == WidthFrom::Shader)
                || misread(location, 0).is_some()
                || self.in_both_bindings(&location.input).is_some()
        })
    }

    /// For a draw without a count: the columns that the array packed for its vertices must have one row count.
    pub(super) fn check_equal_rows(&self, buffers: Buffers) -> Result {
        let mut columns = self.counted(buffers).filter(|column| column.is_own && column.pointer.divisor == 0);
        let Some(first) = columns.next() else { return Ok(()) };
        columns.find(|other| other.rows != first.rows).map_or(Ok(()), |other| Err(unequal(first, other)))
    }

    /// The keys under which a column would be indices in the wrong place.
    pub fn stray_keys(&self) -> Vec<String> {
        let is_stray = |key: &&str| self.inputs.iter().all(|input| *input.name != **key);
        ["indices", "elements", "cells"].into_iter().filter(is_stray).map(String::from).collect()
    }

    fn counted<'a>(&'a self, buffers: Buffers<'a>) -> impl Iterator<Item = Counted<'a>> {
        self.locations().iter().filter_map(move |location| counted(location, buffers))
    }

    /// The two bindings, if both the vertices and the instances have the input.
    fn in_both_bindings(&self, input: &Input) -> Option<&[Binding]> {
        let has_input = |binding: &Binding| {
            binding.buffer.is_some()
                && binding.layout.as_ref().is_some_and(|item| item.find_input(&input.name).is_some())
        };
        self.setup.bindings.get(..2).filter(|both| both.iter().all(has_input))
    }

    fn check_given_once(&self, Location { input, fetch, .. }: &Location, buffers: Buffers) -> Result {
        let (Fetch::Array { buffer: read, .. }, Some(both)) = (fetch, self.in_both_bindings(input)) else {
            return Ok(());
        };
        let mut slots = both.iter().filter_map(|binding| Some(binding.buffer.as_ref()?.slot));
        if slots.clone().all(|slot| buffers.at(slot).length > 0) && slots.any(|slot| slot == read.slot) {
            bail!(BadData, "it is in both vertices and instances. Take it out of one.");
        }
        Ok(())
    }
}

#[inline(never)]
fn counted<'a>(Location { input, fetch, .. }: &'a Location, buffers: Buffers) -> Option<Counted<'a>> {
    let Fetch::Array { buffer, pointer, .. } = fetch else { return None };
    let state = buffers.at(buffer.slot);
    let rows = pointer.moved(state.offset).rows(state.length);
    let is_own = state.maker == Maker::Array;
    (pointer.stride > 0 && rows > 0).then_some(Counted { input, pointer, rows, is_own })
}

#[inline(never)]
fn unequal(one: Counted, other: Counted) -> Error {
    let (shorter, longer) = if one.rows < other.rows { (one, other) } else { (other, one) };
    let explained = |flat: Counted, by: Counted| {
        let width = flat.width_for(by.rows)?;
        Some(text!(
            " If the flat column \"%\" has % numbers a row, give it as { data, size }.",
            &flat.input.label(),
            width
        ))
    };
    let error = error!(
        DrawOutOfRange,
        "it has % rows, but \"%\" has %. If one has a row for each instance, give it a divisor.%",
        shorter.rows,
        &longer.input.label(),
        longer.rows,
        &explained(shorter, longer).or_else(|| explained(longer, shorter)).unwrap_or_default()
    );
    error.at(&shorter.input.label())
}

/// One number sets only x, and is mostly a flat column without its width, or a colour such as 0xff8800.
pub(super) fn check_not_lone_number(input: &Input, fetch: &Fetch) -> Result {
    let is_lone = match fetch {
        Fetch::Array { pointer, .. } => pointer.format.size() == 1 && pointer.width_from != WidthFrom::Size,
        Fetch::Constant { constant, .. } => constant.length == 1 && !constant.has_size,
        Fetch::Default => false,
    };
    if let Some(glsl_type) = input.glsl_type().filter(|_| is_lone && input.size > 2) {
        bail!(
            BadData,
            "the input is a %, and gets one number. Give a flat column its width, as { data, size }, and split a \
             colour such as 0xff8800 into r, g and b. If one number is meant, write size: 1 in the column, the bound \
             or the accessor, or declare the input with one.",
            &glsl_type
        );
    }
    Ok(())
}

fn check_read(location: &Location, buffers: Buffers) -> Result {
    let Fetch::Array { buffer, .. } = &location.fetch else { return Ok(()) };
    misread(location, buffers.at(buffer.slot).offset).map_or(Ok(()), Err)
}

/// A buffer that is read against its own layout, with no stride or format to show that this is meant.
fn misread(Location { fetch, .. }: &Location, offset: u32) -> Option<Error> {
    let Fetch::Array { buffer, pointer, is_stated: false } = fetch else { return None };
    let layout = buffer.layout.as_deref()?;
    if pointer.stride != layout.stride {
        return Some(error!(
            TypeMismatch,
            "it is read with a stride of %, but its buffer's layout has %. If that is meant, give the stride.",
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
    Some(error!(
        TypeMismatch,
        "it is read as %, from bytes that its buffer's layout gives to \"%\" as %. If that is meant, give a format.",
        &pointer.format.name(),
        &other.name,
        &other.format_name()
    ))
}
