use super::*;
use crate::error::ErrorCode;
use crate::format::Format;
use crate::shader::glsl;

pub fn attribute(name: &str, format: &str) -> Attribute {
    let (format, columns) = Format::parse(format).unwrap();
    Attribute::new(name, format, columns)
}

pub fn layout(spec: &[(&str, &str)], align: u32) -> Layout {
    let attributes = spec.iter().map(|(name, format)| attribute(name, format)).collect();
    Layout::new(attributes, None, align).unwrap()
}

fn offsets(layout: &Layout) -> Vec<u32> {
    layout.attributes.iter().map(|attribute| attribute.offset).collect()
}

#[test]
fn alignment_is_four_or_the_component_size() {
    let spec = [("a", "uint8"), ("b", "sint16x3"), ("c", "unorm8x3")];
    let (padded, tight) = (layout(&spec, 4), layout(&spec, 1));
    assert_eq!((offsets(&padded), padded.stride), (vec![0, 4, 12], 16));
    assert_eq!((offsets(&tight), tight.stride), (vec![0, 2, 8], 12));
}

#[test]
fn automatic_locations_step_round_chosen_ones() {
    let chosen = Attribute { location: Some(2), ..attribute("c", "float32") };
    let attributes = vec![attribute("a", "float32"), attribute("m", "mat2"), chosen];
    assert_eq!(Layout::new(attributes, None, 4).unwrap().locations(0), [0, 3, 2]);
}

#[test]
fn overlaps_and_long_rows_are_refused() {
    let code = |attributes| Layout::new(attributes, None, 4).unwrap_err().code();
    let at = |offset| Attribute { wanted_offset: Some(offset), ..attribute("b", "float32") };
    assert_eq!(code(vec![attribute("a", "float32x2"), at(4)]), ErrorCode::BadLayout);
    assert_eq!(code(vec![at(2)]), ErrorCode::BadLayout);
    assert_eq!(code(vec![at(u32::MAX - 3)]), ErrorCode::Limit);
    assert_eq!(code(["a", "b", "c", "d"].map(|name| attribute(name, "mat4")).into()), ErrorCode::Limit);
}

#[test]
fn only_identifiers_reach_glsl() {
    for name in ["position", "a_1", "image", "vec", "sampler", "material", "input1"] {
        assert!(glsl::check_identifier(name).is_ok(), "{name}");
    }
    for name in ["1a", "a b", "a;", "é", "gl_a", "a__b", "in", "uvec3", "mat2x3", "isampler2D"] {
        assert!(glsl::check_identifier(name).is_err(), "{name}");
    }
}
