//! The comment above each GLSL decoder that says what the decoder assumes of its data.

use super::{RangesFrom, words_in};
use crate::error::{Error, Result};
use crate::layout::{Attribute, Layout};
use crate::shader::writer::shader;

/// A later form of the mark needs another prefix, since users keep generated text.
pub const PREFIX: &str = "// vertexpack decodes ";

/// The text of a field that does not apply.
pub const NONE: &str = "none";
/// The range of a decoder that reads uniforms.
pub const ANY_RANGE: &str = "uniforms";
/// The range of a decoder that reads a pool's record starts with this, and ends with the word in the record.
const RECORD_RANGE: &str = "record@";

/// What `used_in` adds to the mark of a decoder that the shader goes round, by reading its input itself.
const BYPASSED: &str = " bypassed";

/// Each field is text without spaces. Equal text means that decoding is the same.
#[derive(Clone, Copy)]
pub struct Mark<'a> {
    pub line: &'a str,
    pub attribute: &'a str,
    /// The shader input that the decoder reads. In a bit row, the one in which the attribute starts.
    pub input: &'a str,
    pub bits: &'a str,
    pub encoding: &'a str,
    pub range: &'a str,
    /// Whether some component is the same for all data, so that a compiler may drop the input.
    pub may_drop_input: bool,
    pub is_bypassed: bool,
}

/// Such as `unorm-14-13-11@32`: the kind, the widths and the first bit.
pub fn bits_text(attribute: &Attribute) -> String {
    if !attribute.format.is_in_bit_row() {
        return NONE.into();
    }
    let mut text = String::from(attribute.format.kind().name());
    for component in 0..attribute.stored_width() {
        text += &text!("-%", attribute.format.component(component).bits);
    }
    text!("%@%", &text, if attribute.total_bits() > 0 { attribute.bit_offset } else { 0 })
}

pub fn encoding_text(attribute: &Attribute) -> &'static str {
    attribute.encoding.name().unwrap_or(NONE)
}

/// Such as `x2+-1,x4+0`: the scale and the bias of `width` components, as a shader's floats hold them.
pub fn range_text(attribute: &Attribute, width: usize) -> String {
    let (mut text, mut changes_values) = (String::new(), false);
    for component in 0..width {
        let (scale, bias) = attribute.scale_and_bias(component);
        let [scale, bias] = [scale, bias].map(|number| f64::from(number as f32) + 0.0);
        changes_values |= (scale, bias) != (1.0, 0.0);
        text += &text!("%x%+%", if component > 0 { "," } else { "" }, scale, bias);
    }
    if changes_values { text } else { NONE.into() }
}

/// The mark of one of a layout's attributes, as a line of GLSL.
pub fn line_for(
    layout: &Layout,
    attribute: &Attribute,
    ranges_from: RangesFrom,
    range_word: usize,
) -> String {
    let is_range_fixed = ranges_from == RangesFrom::Constants || attribute.ranges().is_empty();
    let may_drop_input = attribute.has_empty_field() || is_range_fixed && attribute.has_empty_range();
    let range = match ranges_from {
        _ if is_range_fixed => range_text(attribute, attribute.width()),
        RangesFrom::Uniforms { .. } => ANY_RANGE.into(),
        _ => text!("%%", RECORD_RANGE, range_word),
    };
    let input = match ranges_from {
        #[cfg(feature = "array")]
        RangesFrom::Record { has_values: true } => crate::pool::RECORDS,
        _ => &layout.input_of(attribute).name,
    };
    shader!(
        "${prefix}${name} input=${input} bits=${bits} encoding=${encoding} range=${range} constant=${constant}",
        prefix = PREFIX,
        name = &attribute.name,
        input = input,
        bits = &bits_text(attribute),
        encoding = encoding_text(attribute),
        range = &range,
        constant = if may_drop_input { "part" } else { NONE }
    )
}

/// The text before the first `separator`, and the text after it. `str::split_once` is several times the size.
#[inline(never)]
fn cut(text: &str, separator: u8) -> (&str, &str) {
    let at = text.bytes().position(|byte| byte == separator).unwrap_or(text.len());
    (text.get(..at).unwrap_or_default(), text.get(at + 1..).unwrap_or_default())
}

impl Mark<'_> {
    #[cfg(feature = "array")]
    pub fn reads_record(&self) -> bool {
        self.input == crate::pool::RECORDS || self.range.starts_with(RECORD_RANGE)
    }

    /// Whether the decoder does more than hand on its input.
    fn changes_values(&self) -> bool {
        self.encoding != NONE || self.range != NONE
    }

    pub fn bypass_error(&self) -> Error {
        error!(
            TypeMismatch,
            "the shader reads the input itself, which holds encoded values. Call decode_%() in its place. To decode \
             them yourself, use glsl({ decode: \"none\" }).",
            super::stem(self.attribute)
        )
    }

    /// How many components its range has numbers for, if any.
    pub fn range_width(&self) -> Option<usize> {
        Some(self.range.bytes().filter(|byte| *byte == b'x').count()).filter(|width| *width > 0)
    }

    /// Compares one of its fields with what the data has.
    pub fn check(&self, field: &str, assumed: &str, found: &str) -> Result {
        if assumed != found {
            bail!(
                TypeMismatch,
                "decode_%() would return other values than you gave. It assumes %=%, but the data has %=%. Put this \
                 layout's glsl() in the shader. To share a program, use fitAll, or fitEach with decode: \"automatic\".",
                super::stem(self.attribute),
                field,
                assumed,
                field,
                found
            );
        }
        Ok(())
    }
}

/// The marks in some lines of GLSL.
pub struct Marks<'a>(pub &'a str);

impl<'a> Iterator for Marks<'a> {
    type Item = Mark<'a>;

    #[inline(never)]
    fn next(&mut self) -> Option<Mark<'a>> {
        while !self.0.is_empty() {
            let line;
            (line, self.0) = cut(self.0, b'\n');
            let Some(fields) = line.trim_ascii().strip_prefix(PREFIX) else { continue };
            let (attribute, mut rest) = cut(fields, b' ');
            let mut values = [""; 5];
            for value in &mut values {
                (*value, rest) = cut(cut(rest, b'=').1, b' ');
            }
            let [input, bits, encoding, range, constant] = values;
            return Some(Mark {
                line,
                attribute,
                input,
                bits,
                encoding,
                range,
                may_drop_input: constant != NONE,
                is_bypassed: !rest.is_empty(),
            });
        }
        None
    }
}

/// Splits GLSL into its line comments, and its code without comments or marked decoders.
fn split_comments(source: &str) -> (Vec<u8>, String) {
    let (mut code, mut line_comments) = (Vec::new(), String::new());
    let (bytes, mut at, mut is_in_decoder) = (source.as_bytes(), 0, false);
    let ends_line =
        |at: usize| bytes[at] == b'\n' && !matches!(bytes[..at], [.., b'\\'] | [.., b'\\', b'\r']);
    while at < bytes.len() {
        match bytes[at..] {
            [b'/', b'/', ..] => {
                let end = (at..bytes.len()).find(|end| ends_line(*end)).unwrap_or(bytes.len());
                line_comments += &text!("%\n", source.get(at..end).unwrap_or_default());
                is_in_decoder |= bytes[at..].starts_with(PREFIX.as_bytes());
                at = end;
            }
            [b'/', b'*', ..] => {
                at = (at + 4..bytes.len()).find(|end| bytes[end - 2..*end] == *b"*/").unwrap_or(bytes.len());
                code.push(b' ');
            }
            _ => {
                code.push(if is_in_decoder { b' ' } else { bytes[at] });
                is_in_decoder &= bytes[at] != b'}';
                at += 1;
            }
        }
    }
    (code, line_comments)
}

/// The lines of a shader's source that mark a decoder which the source calls or bypasses.
pub fn used_in(source: &str) -> String {
    let (code, comments) = split_comments(source);
    let words: Vec<_> = words_in(&code).filter(|word| !word.is_empty()).collect();
    let mentions = |name: &str| words.iter().filter(|word| **word == name.as_bytes()).count();
    let mut used = String::new();
    for mark in Marks(&comments) {
        let declarations = Marks(&comments).filter(|other| other.attribute == mark.attribute).count();
        if mentions(&text!("decode_%", super::stem(mark.attribute))) > 0 {
            used = text!("%%\n", &used, mark.line.trim_ascii());
        } else if mark.bits == NONE && mark.changes_values() && mentions(mark.input) > declarations {
            used = text!("%%%\n", &used, mark.line.trim_ascii(), BYPASSED);
        }
    }
    used
}

#[test]
fn only_the_marks_of_called_decoders_are_found() {
    use super::{Dialect, decoders};
    let layout = crate::layout::tests::layout(&[("_id", "uint8"), ("uv", "float32x2"), ("w", "uint8")], 4);
    let text = decoders(&layout, Dialect::Glsl, RangesFrom::Constants).unwrap().replace('\n', "\r\n  ");
    let source = text + "\n// decode_w()\nvoid main() { decode_id(); decode_uv2(); }";
    assert_eq!(used_in(&source), line_for(&layout, &layout.attributes[0], RangesFrom::Constants, 0) + "\n");
}

#[test]
fn a_comment_of_either_kind_neither_makes_a_call_nor_hides_one() {
    use super::{Dialect, decoders};
    let layout = crate::layout::tests::layout(&[("id", "uint8")], 4);
    let text = decoders(&layout, Dialect::Glsl, RangesFrom::Constants).unwrap();
    let disabled_copy = format!("/*\n{text}*/ decode_id();");
    for (main, is_called) in [
        ("/* decode_id() */", false),
        ("/*/ \n decode_id()\n **/", false),
        ("// goes on \\\n decode_id()", false),
        ("/* http://x */ decode_id();", true),
        ("// /*\n decode_id(); /**/", true),
        (&disabled_copy, true),
    ] {
        assert_eq!(!used_in(&format!("{text}{main}")).is_empty(), is_called, "{main}");
    }
}
