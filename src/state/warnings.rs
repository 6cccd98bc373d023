//! What is valid but probably not meant.

use super::{Input, Key, Plan, Slot, Source, State, Supply, spelling};
use crate::error::{Error, Result};
use crate::layout::WidthFrom;

impl State {
    /// One line for each cause. Under `strict`, an input that nothing feeds is an error instead.
    pub fn warnings(&self, plan: &Plan, strict: bool) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        for slot in &plan.slots {
            let input = &slot.input;
            let Some(glsl_type) = input.glsl_type() else { continue };
            match &slot.supply {
                Supply::Default if strict => return Err(self.missing(plan, input, &glsl_type)),
                Supply::Default => {
                    lines.push(text!(
                        "% It reads (0, 0, 0, 1).",
                        &self.missing(plan, input, &glsl_type).0.message
                    ));
                }
                Supply::Array { pointer, .. }
                    if pointer.format.size() == 1
                        && input.size > 2
                        && pointer.width_from != WidthFrom::Size =>
                {
                    lines.push(text!(
                        "the input `% %` gets one number for each vertex. Give a flat column its width, as \
                         { data, size: % }, and split a colour such as 0xff8800 into r, g and b. If one \
                         number is meant, write size: 1 in the column, the bound or the accessor.",
                        &glsl_type,
                        &*input.name,
                        input.size
                    ));
                }
                _ => {}
            }
        }
        lines.extend(self.doubtful_width(plan));
        lines.extend(plan.slots.iter().filter_map(|slot| self.misread(slot)));
        Ok(lines)
    }

    /// A buffer that is read against its own layout, with no stride or format to show that this is meant.
    fn misread(&self, slot: &Slot) -> Option<String> {
        let Supply::Array { buffer, pointer, .. } = &slot.supply else { return None };
        let is_stated =
            match self.feeds[self.winner(&slot.input, slot.location - slot.input.location)?.0].source {
                Source::Buffer { stated, .. } => stated.stride.is_some() || stated.columns.is_some(),
                Source::Binding(index) => self.bindings[index as usize].stride.is_some(),
                _ => true,
            };
        let layout = self.buffer(*buffer).layout.as_ref().filter(|_| !is_stated)?;
        let (name, format) = (slot.input.label(), pointer.format);
        if pointer.stride != layout.stride {
            return Some(text!(
                "\"%\" is read with a stride of %, but its buffer's layout has %. If that is meant, give the stride.",
                &name,
                pointer.stride,
                layout.stride
            ));
        }
        let other = (pointer.offset..pointer.offset + pointer.bytes).find_map(|byte| {
            let holds =
                |own: &&crate::layout::Attribute| (own.offset..own.end()).contains(&(byte % layout.stride));
            layout.attributes.iter().find(holds).filter(|own| own.format.gl_type() != format.gl_type())
        })?;
        Some(text!(
            "\"%\" is read as %, from bytes that its buffer's layout gives to \"%\" as %. If that is meant, give a format.",
            &name,
            &format.name(),
            &other.name,
            &other.format_name()
        ))
    }

    /// A flat column that took its width from the shader, and whose row count is then the odd one.
    fn doubtful_width(&self, plan: &Plan) -> Option<String> {
        let rows_of = |supply: &Supply| match supply {
            Supply::Array { buffer, pointer, .. } if pointer.stride > 0 => {
                Some((pointer.rows(self.buffer(*buffer).byte_length), *pointer)).filter(|(rows, _)| *rows > 0)
            }
            _ => None,
        };
        for slot in plan.slots.iter().rev() {
            let Some((rows, own)) = rows_of(&slot.supply) else { continue };
            for other in &plan.slots {
                let Some((other_rows, pointer)) = rows_of(&other.supply) else { continue };
                // Of two such columns, the longer is the suspect.
                let is_odd =
                    rows > other_rows || rows < other_rows && pointer.width_from != WidthFrom::Shader;
                if own.width_from == WidthFrom::Shader && own.divisor == pointer.divisor && is_odd {
                    return Some(text!(
                        "the flat column \"%\" is read % numbers a row, as its input is wide, and then has \
                         another row count than \"%\". Give its width as { data, size }.",
                        &*slot.input.name,
                        slot.input.size * slot.input.columns,
                        &*other.input.name
                    ));
                }
            }
        }
        None
    }

    /// The error for an input that nothing feeds, with the likeliest misspelling.
    fn missing(&self, plan: &Plan, input: &Input, glsl_type: &str) -> Error {
        let supplied = self.feeds.iter().filter_map(|feed| match &feed.key {
            Key::Name(name, _) if plan.skips(feed) => Some(&**name),
            _ => None,
        });
        let advice = match spelling::nearest(&input.name, supplied) {
            Some(name) => text!("\"%\" was supplied and is not read: is it misspelt?", name),
            None => "Give it a buffer or a constant.".into(),
        };
        let name = &*input.name;
        error!(MissingAttribute, "nothing feeds the input `% %`. %", glsl_type, name, &advice).at(name)
    }
}
