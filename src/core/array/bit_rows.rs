//! Where a bit row is more to an array than its inputs: no input and no feed can take one attribute out of it.

use super::{Input, Key, Setup, Supply};
use crate::error::Result;
use crate::layout::{Attribute, Layout};
use crate::shader::mark::{self, Mark, Marks};
use crate::shader::stem;

pub fn check_not_in_bit_row(layout: &Layout, input: &str) -> Result {
    if layout.hides(input) {
        bail!(
            TypeMismatch,
            "the shader declares it as an input, but it is in a bit row. Put layout.glsl() in the shader, and \
             call decode_%().",
            stem(input)
        );
    }
    Ok(())
}

/// What a decoder of bits reads of a buffer. `None` if the layouts do not say, as when the caller feeds words of their own.
pub fn attribute_in_bits<'a>(mark: &Mark, layouts: &[&'a Layout]) -> Option<&'a Attribute> {
    let row = layouts.iter().find(|layout| layout.is_bit_row() || layout.find(mark.attribute).is_some())?;
    let in_same_bits = || row.attributes.iter().find(|attribute| mark::bits_text(attribute) == mark.bits);
    row.find(mark.attribute).or_else(in_same_bits).or(row.attributes.first())
}

impl Setup {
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
