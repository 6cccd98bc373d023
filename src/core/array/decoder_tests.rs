//! Decoders against the data that feeds them.

use super::tests::{Call, after, constant, words};
use super::*;
use crate::error::ErrorCode;
use crate::format::Format;
use crate::layout::tests::attribute;
use crate::layout::{Attribute, Layout};
use crate::shader::{AUTOMATIC_PREFIX, RangesFrom, mark};

const VEC3: u32 = 0x8B51;
const UINT: u32 = 0x1405;
const AUTOMATIC: RangesFrom = RangesFrom::Uniforms { prefix: AUTOMATIC_PREFIX };

fn with_range(mut attribute: Attribute, min: f64, max: f64) -> Attribute {
    attribute.set_range(&[min], &[max]).unwrap();
    attribute
}

fn plain(format: &str) -> Layout {
    Layout::aligned(vec![attribute("v", format)]).unwrap()
}

fn ranged(max: f64) -> Layout {
    Layout::aligned(vec![with_range(attribute("v", "unorm8x3"), 0.0, max)]).unwrap()
}

fn field(name: &str, format: &str) -> Attribute {
    Attribute::new(name, Format::parse_in_bit_row(format).unwrap().0, 1)
}

fn bit_row(fields: &[(&str, &str)]) -> Layout {
    Layout::bit_row(fields.iter().map(|(name, format)| field(name, format)).collect(), None).unwrap()
}

/// A program that calls `decode_v()`, and its marks. With `is_active` false, the compiler has dropped the input.
fn decoding(layout: &Layout, ranges_from: RangesFrom, is_active: bool) -> (Call, String) {
    let attribute = layout.find("v").unwrap();
    let marks = mark::line_for(layout, attribute, ranges_from, 0);
    let r#type = if layout.is_bit_row() { UINT } else { VEC3 };
    let inputs =
        is_active.then(|| ActiveInput { name: layout.input_of(attribute).name.clone(), location: 0, r#type });
    let inputs = Some(inputs.into_iter().collect());
    let facts = ProgramFacts { inputs, marks: marks.clone(), is_given: true, locations: 16 };
    ((Edit::Program { facts, refits: true }, None), marks)
}

fn rows(binding: u32, layout: &Layout) -> Call {
    (Edit::Rows { binding, options: RowsOptions::default() }, Some(Rc::new(layout.clone())))
}

/// What the message says that the decoder assumes, or nothing.
fn difference(decoded: &Layout, ranges_from: RangesFrom, feed: Call) -> String {
    let (program, marks) = decoding(decoded, ranges_from, true);
    let Err(error) = after([program, feed]).check_decoders(&marks) else { return String::new() };
    assert_eq!((error.code(), error.0.attribute.as_str()), (ErrorCode::TypeMismatch, "v"));
    error.0.message.split("assumes ").nth(1).unwrap().split('=').next().unwrap().into()
}

#[test]
fn a_decoder_is_refused_just_where_its_values_would_differ() {
    let mut folded = attribute("v", "snorm8x2");
    folded.set_octahedral().unwrap();
    let folded = Layout::aligned(vec![folded]).unwrap();
    let (narrow, wide) = (bit_row(&[("v", "unorm5x3")]), bit_row(&[("v", "unorm6x3")]));
    let constants = RangesFrom::Constants;
    for (decoded, ranges_from, data, expected) in [
        (&plain("float32x3"), constants, &plain("float16x3"), ""),
        (&plain("float32x3"), constants, &ranged(1.0), ""),
        (&ranged(2.0), AUTOMATIC, &plain("float32x3"), ""),
        (&ranged(2.0), AUTOMATIC, &ranged(7.0), ""),
        (&ranged(2.0), constants, &ranged(2.0 + 1e-12), ""),
        (&narrow, constants, &bit_row(&[("v", "unorm5-5-5"), ("more", "uint3")]), ""),
        (&ranged(2.0), constants, &ranged(7.0), "range"),
        (&ranged(2.0), constants, &plain("unorm8x3"), "range"),
        (&plain("unorm8x3"), AUTOMATIC, &ranged(7.0), "range"),
        (&plain("float32x3"), constants, &folded, "encoding"),
        (&folded, constants, &plain("snorm8x3"), "encoding"),
        (&narrow, constants, &wide, "bits"),
        (&narrow, constants, &plain("float32x3"), "bits"),
        (&narrow, constants, &bit_row(&[("first", "uint0"), ("v", "unorm5x3")]), "input"),
    ] {
        assert_eq!(difference(decoded, ranges_from, rows(0, data)), expected, "{decoded:?} {data:?}");
    }
    assert_eq!(difference(&ranged(2.0), constants, constant("v", 3)), "range");
    assert_eq!(difference(&ranged(2.0), AUTOMATIC, constant("v", 3)), "");
}

#[test]
fn a_dropped_input_still_gives_its_count_and_its_range() {
    let layout = Layout::bit_row(vec![with_range(field("v", "unorm0"), 7.0, 7.0)], None).unwrap();
    let array = after([decoding(&layout, AUTOMATIC, false).0, rows(1, &layout)]);
    assert!(array.locations().is_empty());
    assert_eq!(array.limit(Buffers(&words(&[(12, 0)])), true, 0), Some(3));
    assert_eq!(array.range_uniform("vertexpack_v_bias", 1), Some(vec![7.0]));
    let unread = after([decoding(&ranged(2.0), AUTOMATIC, false).0, rows(1, &ranged(2.0))]);
    assert_eq!(unread.limit(Buffers(&words(&[(12, 0)])), true, 0), None);
}

#[test]
fn a_constant_cannot_replace_what_a_decoder_takes_from_a_bit_row() {
    let layout = bit_row(&[("v", "unorm5x3"), ("unread", "uint3")]);
    let code = |key| {
        let program = decoding(&layout, RangesFrom::Constants, true).0;
        after([program, rows(0, &layout), constant(key, 1)]).plan().err().map(|error| error.code())
    };
    assert_eq!([code("v"), code("unread")], [Some(ErrorCode::TypeMismatch), None]);
}
