//! A layout as GLSL ES 3.00 input declarations.

use crate::error::Result;
use crate::format::{Reads, glsl_type};
use crate::layout::{Attribute, Layout, check_location};
use crate::shader::writer::shader;

/// Keywords and reserved words, less the families that `is_reserved` spells out.
const RESERVED: &str = "active asm atomic_uint attribute bool break case cast centroid class \
    coherent common const continue default discard do double else enum extern external false \
    filter fixed flat float for goto half highp if in inline inout input int interface invariant \
    layout long lowp main mediump namespace noinline noperspective out output partition patch \
    precision public readonly resource restrict return sample short sizeof smooth static struct \
    subroutine superp switch template this true typedef uint uniform union unsigned using varying \
    void volatile while writeonly ";

const TEXTURE_SHAPES: &str = "1D 2D 3D Cube Buffer 1DArray 2DArray 2DRect 3DRect 2DMS 2DMSArray \
    1DShadow 2DShadow CubeShadow 1DArrayShadow 2DArrayShadow 2DRectShadow ExternalOES ";

pub(super) fn lists(words: &str, word: &[u8]) -> bool {
    words.as_bytes().split(|byte| *byte == b' ').any(|listed| listed == word && !word.is_empty())
}

fn is_reserved(name: &[u8]) -> bool {
    let untyped = |prefixes: &[u8]| match name {
        [first, rest @ ..] if prefixes.contains(first) => rest,
        _ => name,
    };
    let is_texture = |name: &[u8]| {
        let shape = name.strip_prefix(b"sampler").or(name.strip_prefix(b"image"));
        shape.is_some_and(|shape| lists(TEXTURE_SHAPES, shape))
    };
    lists(RESERVED, name)
        || is_texture(name)
        || is_texture(untyped(b"iu"))
        || matches!(untyped(b"iubdhf"), [b'v', b'e', b'c', b'2'..=b'4'])
        || matches!(name, [b'm', b'a', b't', b'2'..=b'4'])
        || matches!(name, [b'm', b'a', b't', b'2'..=b'4', b'x', b'2'..=b'4'])
}

pub fn check_identifier(name: &str) -> Result {
    let bytes = name.as_bytes();
    let is_identifier = bytes.len() <= 1024
        && bytes.first().is_some_and(|first| !first.is_ascii_digit())
        && bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
        && !bytes.windows(2).any(|pair| pair == b"__")
        && !["gl_", "GL_", "webgl_", "_webgl_"].iter().any(|prefix| name.starts_with(prefix));
    if is_identifier && !is_reserved(bytes) {
        return Ok(());
    }
    let error = error!(
        BadLayout,
        "GLSL cannot use this name. Use letters, digits and single underscores, no keyword and \
         no gl_ or webgl_ prefix. The option from keeps the old name as the data's key."
    );
    Err(error.at(name))
}

/// The input for one column of a matrix of integers, such as `turnColumn0of3`.
pub fn column_name(matrix: &Attribute, column: u32) -> String {
    text!("%Column%of%", &matrix.name, column, matrix.columns)
}

/// Undoes `column_name`: the matrix's name, the column, and how many there are.
pub fn parse_column_name(name: &str) -> Option<(&str, u32, u32)> {
    let [before @ .., column @ b'0'..=b'3', b'o', b'f', columns @ b'2'..=b'4'] = name.as_bytes() else {
        return None;
    };
    let matrix = name.get(..before.strip_suffix(b"Column")?.len())?;
    Some((matrix, (column - b'0').into(), (columns - b'0').into()))
}

pub fn declarations(layout: &Layout, first_location: u32) -> Result<String> {
    check_location(first_location)?;
    let mut lines = Vec::new();
    for (attribute, location) in layout.inputs().iter().zip(layout.locations(first_location)) {
        check_identifier(&attribute.name)?;
        let mut declare = |location: u32, kind: &str, name: &str| {
            lines.push(shader!(
                "layout(location = ${location}) in highp ${kind} ${name};",
                location = location,
                kind = kind,
                name = name
            ));
        };
        if attribute.is_integer_matrix() {
            let kind = glsl_type(Reads::Float, attribute.format.size(), 1);
            for column in 0..attribute.columns {
                declare(location + column, &kind, &column_name(attribute, column));
            }
        } else {
            declare(location, &attribute.glsl_type(), &attribute.name);
        }
    }
    Ok(lines.join("\n"))
}

/// What every WebGL context and WebGPU device has, and most have no more.
pub const SURE_LOCATIONS: u32 = 16;

pub fn warning(layout: &Layout, first_location: u32) -> Option<String> {
    let end = layout.location_end(first_location);
    (end > SURE_LOCATIONS).then(|| {
        text!(
            "the GLSL for the layout of \"%\" needs % locations, and will not compile where there are only %. \
             Use align: \"bits\", or leave some attributes out.",
            &layout.attributes[0].name,
            end,
            SURE_LOCATIONS
        )
    })
}
