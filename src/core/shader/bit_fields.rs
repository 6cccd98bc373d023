//! Shader text that takes the components of a bit row out of its words.

use super::Function;
use crate::format::{Kind, Reads};
use crate::layout::BitField;
use crate::shader::writer::shader;

impl Function<'_> {
    /// Returns a variable that holds what an input of a plain format would.
    pub(super) fn read_fields(&mut self) -> String {
        let attribute = self.attribute;
        let mut parts = Vec::new();
        for index in 0..attribute.stored_width() {
            parts.push(self.component(attribute.field(index, attribute.bit_offset)));
        }
        let type_name = self.type_name(attribute.reads(), attribute.format.size(), attribute.columns);
        self.local(
            &type_name,
            "q",
            &shader!("${kind}(\n    ${parts})", kind = &type_name, parts = &parts.join(",\n    ")),
        )
    }

    fn word(&mut self, index: usize) -> String {
        #[cfg(feature = "array")]
        if self.ranges_from == (super::RangesFrom::Record { has_values: true }) {
            return self.value_word(index);
        }
        let input = &self.layout.words[index / 4];
        self.input(input) + if input.format.size() > 1 { super::COMPONENTS[index % 4] } else { "" }
    }

    /// The field in the lowest bits, with anything above it. WGSL wants every bracket.
    fn lowered(&mut self, field: BitField) -> String {
        let (word, shift) = (self.word(field.word), field.shift);
        match shift {
            0 => word,
            _ if field.crosses_words() => {
                shader!(
                    "((${word} >> ${shift}u) | (${next} << ${rest}u))",
                    word = &word,
                    shift = shift,
                    next = &self.word(field.word + 1),
                    rest = 32 - shift
                )
            }
            _ => shader!("(${word} >> ${shift}u)", word = &word, shift = shift),
        }
    }

    fn code(&mut self, field: BitField) -> String {
        let (lowered, component) = (self.lowered(field), field.component);
        if !component.is_signed() {
            return shader!("${bits} & ${mask}u", bits = &lowered, mask = component.mask());
        }
        let unused_bits = 32 - component.bits;
        shader!(
            "${signed}(${bits} << ${unused}u) >> ${unused}u",
            signed = self.either("int", "bitcast<i32>"),
            bits = &lowered,
            unused = unused_bits,
            unused = unused_bits
        )
    }

    fn component(&mut self, field: BitField) -> String {
        let (component, reads) = (field.component, self.attribute.reads());
        if component.bits == 0 {
            return text!("%(0)", &self.type_name(reads, 1, 1));
        }
        let (code, float, largest) = (self.code(field), self.floats(1), component.largest_code());
        match component.kind {
            Kind::Float if component.bits == 16 => {
                shader!(
                    "${unpack}(${code}).x",
                    unpack = self.either("unpackHalf2x16", "unpack2x16float"),
                    code = &code
                )
            }
            Kind::Float => {
                text!("%(%)", self.either("uintBitsToFloat", "bitcast<f32>"), &self.lowered(field))
            }
            Kind::Unorm => {
                shader!("${float}(${code}) / ${largest}.0", float = &float, code = &code, largest = largest)
            }
            Kind::Snorm => shader!(
                "max(${float}(${code}) / ${largest}.0, -1.0)",
                float = &float,
                code = &code,
                largest = largest
            ),
            Kind::Uint | Kind::Sint if reads == Reads::Float => text!("%(%)", &float, &code),
            Kind::Uint | Kind::Sint => code,
        }
    }

    fn either(&self, glsl: &'static str, wgsl: &'static str) -> &'static str {
        if self.is_glsl() { glsl } else { wgsl }
    }
}
