//! What a pool's shader knows of each mesh: a *record* of words in a texture.
//!
//! From word 1, a record has the mesh's values as a bit row, and then a scale and a bias for each component that can
//! have a range. A word past its end reads 0. Word 0, and how a shader finds a record, are in `pool/records.ts`.

use crate::error::Result;
use crate::layout::{Attribute, Encoding, Layout, Range, WidthFrom};
use crate::shader::mark::Marks;
use crate::shader::{self, Dialect, RangesFrom, glsl};

/// What the mark of a value's decoder names as its input.
pub const RECORDS: &str = "vertexpack_records";

/// The bits of 1.0. A scale is stored with these flipped, so that a record of zeros changes no value.
pub const ONE: u32 = 0x3f80_0000;

/// The word at which a mesh's values start.
pub const FIRST_VALUE_WORD: usize = 1;

pub struct Pool<'a> {
    pub layout: &'a Layout,
    /// A bit row.
    pub per_mesh: Option<&'a Layout>,
}

/// The layout with one and the same range on every attribute that can have a range, and without the options that
/// only say how data is read.
fn with_blank_ranges(layout: &Layout) -> Layout {
    let mut blank = layout.clone();
    for attribute in &mut blank.attributes {
        attribute.width_from = WidthFrom::Format;
        attribute.from = None;
        attribute.default.clear();
        if takes_range(attribute) {
            let range = Range { min: 0.0, max: 1.0, scale: 1.0, bias: 0.0 };
            attribute.encoding = Encoding::Ranges(vec![range; attribute.width()]);
        }
    }
    blank
}

/// Refuses an input that would hide a name which `text`, the rest of a pool's GLSL, needs.
fn check_input_name(name: &str, text: &str) -> Result {
    if name.starts_with(shader::AUTOMATIC_PREFIX) || shader::calls(text, name) {
        bail!(
            BadLayout,
            "the pool's GLSL needs this name for itself. Rename it; the option from keeps the old name as the \
             data's key."
        );
    }
    Ok(())
}

fn takes_range(attribute: &Attribute) -> bool {
    attribute.format.is_normalized() && !attribute.encoding.joins_components()
}

fn add_ranges(record: &mut Vec<u32>, layout: &Layout) {
    for attribute in layout.attributes.iter().filter(|attribute| takes_range(attribute)) {
        for component in 0..attribute.width() {
            let (scale, bias) = attribute.scale_and_bias(component);
            record.push((scale as f32).to_bits() ^ ONE);
            record.push((bias as f32).to_bits());
        }
    }
}

impl Pool<'_> {
    fn first_range_word(&self) -> usize {
        FIRST_VALUE_WORD + self.per_mesh.map_or(0, |row| row.stride as usize / 4)
    }

    /// `lookup` defines `vertexpack_texel`, which gives one texel of the vertex's record.
    pub fn glsl(&self, lookup: &str) -> Result<String> {
        let mut text = String::from(lookup);
        let mut next_word = self.first_range_word();
        for (layout, has_values) in [(Some(self.layout), false), (self.per_mesh, true)] {
            let Some(layout) = layout else { break };
            let ranges_from = RangesFrom::Record { has_values };
            text += &shader::decoders_from(
                &with_blank_ranges(layout),
                Dialect::Glsl,
                ranges_from,
                &mut next_word,
            )?;
        }
        for input in self.layout.inputs() {
            check_input_name(&input.name, &text).map_err(|error| error.at(&input.name))?;
        }
        // Before 2026, ANGLE on Direct3D crashed on a shader that mentions gl_VertexID before its inputs.
        Ok(text!("%\n%", &glsl::declarations(self.layout, 0)?, &text))
    }

    /// The record of a mesh with this layout, with zeros for word 0 and the values. There is none if the layout
    /// differs from the pool's in more than its ranges.
    pub fn record(&self, of_mesh: &Layout) -> Option<Vec<u32>> {
        if with_blank_ranges(of_mesh) != with_blank_ranges(self.layout) {
            return None;
        }
        let mut record = vec![0; self.first_range_word()];
        add_ranges(&mut record, of_mesh);
        if let Some(per_mesh) = self.per_mesh {
            add_ranges(&mut record, per_mesh);
        }
        Some(record)
    }

    /// Refuses decoders that would misread a record, or miss a range that is in one. An array checks the rest.
    pub fn check_decoders(&self, marks: &str, ranges_vary: bool) -> Result {
        let text = self.glsl("")?;
        for called in Marks(marks) {
            if called.is_bypassed {
                match ranges_vary && called.reads_record() {
                    true => return Err(called.bypass_error().at(called.attribute)),
                    false => continue,
                }
            }
            let own = Marks(&text).find(|own| own.attribute == called.attribute);
            let needs_record =
                own.is_some_and(|own| own.input == RECORDS || ranges_vary && own.reads_record());
            let is_own = || own.is_some_and(|own| Marks(marks).any(|variant| variant.line == own.line));
            if (called.reads_record() || needs_record) && !is_own() {
                return Err(mismatch(called.attribute));
            }
        }
        Ok(())
    }
}

pub fn mismatch(attribute: &str) -> crate::error::Error {
    error!(TypeMismatch, "its decoder is of another pool or layout. Use the glsl() of what you draw.")
        .at(attribute)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::tests::{attribute, layout};

    fn ranged(min: f64, max: f64) -> Layout {
        let mut height = attribute("height", "unorm16");
        height.set_range(&[min], &[max]).unwrap();
        Layout::aligned(vec![height]).unwrap()
    }

    fn pool(layout: &Layout) -> Pool<'_> {
        Pool { layout, per_mesh: None }
    }

    #[test]
    fn a_range_is_in_the_record_and_not_in_the_text() {
        let plain = layout(&[("height", "unorm16")], 4);
        assert_eq!(pool(&plain).glsl("").unwrap(), pool(&ranged(1.0, 5.0)).glsl("").unwrap());
        assert_eq!(pool(&plain).record(&plain).unwrap(), [0, 0, 0]);
        assert_eq!(pool(&plain).record(&ranged(1.0, 5.0)).unwrap(), [0, 4f32.to_bits() ^ ONE, ONE]);
    }

    #[test]
    fn another_format_does_not_fit() {
        let other = layout(&[("height", "unorm8")], 4);
        assert_eq!(pool(&ranged(0.0, 2.0)).record(&other), None);
    }
}
