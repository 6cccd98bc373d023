//! Rows of directions and tangents in the octahedral encoding.

use crate::error::Result;
use crate::format::octahedral;
use crate::layout::Attribute;
use crate::shader::Function;
use crate::shader::writer::shader;

fn direction_of(value: &[f64]) -> [f64; 3] {
    [value[0], value[1], value[2]]
}

/// Replaces rows of directions with the shorter rows that are stored.
pub fn fold(attribute: &Attribute, values: &mut [f64]) -> Result {
    let (stored, width) = (attribute.stored_width(), attribute.width());
    for row in 0..values.len() / width {
        let (direction, last) = (direction_of(&values[row * width..]), values[row * width + stored]);
        let folded = octahedral::encode(direction);
        if !attribute.clamp && (folded.is_none() || !last.is_finite()) {
            let error = error!(
                OutOfRange,
                "the direction is zero or not finite. Supply one, or set clamp: true to store (0, 0, 1)."
            );
            return Err(error.in_row(row));
        }
        let [u, v] = folded.unwrap_or_default();
        // Only a tangent keeps this; v overwrites it otherwise.
        values[row * stored + stored - 1] = octahedral::sign(last as f32).into();
        (values[row * stored], values[row * stored + 1]) = (u.into(), v.into());
    }
    Ok(())
}

pub fn unfold(attribute: &Attribute, values: &mut [f64]) {
    let (stored, width) = (attribute.stored_width(), attribute.width());
    // Backwards, so that no row lands on one that has yet to move.
    for row in (0..values.len() / width).rev() {
        let [x, y, z] = octahedral::decode(values[row * stored], values[row * stored + 1]);
        values[row * width + stored] = octahedral::sign(values[row * stored + stored - 1] as f32).into();
        (values[row * width], values[row * width + 1], values[row * width + 2]) = (x, y, z);
    }
}

/// Scales each direction to length 1, and leaves only the sign of a tangent's w.
pub fn to_unit(width: usize, values: &mut [f64]) {
    for value in values.chunks_mut(width) {
        let unit = octahedral::unit(direction_of(value)).unwrap_or([0.0, 0.0, 1.0]);
        value[width - 1] = octahedral::sign(value[width - 1] as f32).into();
        value[..3].copy_from_slice(&unit);
    }
}

pub fn write_decoder(attribute: &Attribute, read: &str, function: &mut Function) {
    let z = function.local(
        &function.floats(1),
        "z",
        &shader!("1.0 - abs(${read}.x) - abs(${read}.y)", read = read, read = read),
    );
    let unit = shader!(
        "normalize(${kind}(${read}.xy + min(${z}, 0.0) * sign(${read}.xy), ${z}))",
        kind = &function.floats(3),
        read = read,
        z = &z,
        read = read,
        z = &z
    );
    function.returns(&match attribute.width() {
        3 => unit,
        _ if function.is_glsl() => {
            shader!("vec4(${unit}, ${read}.z < 0.0 ? -1.0 : 1.0)", unit = &unit, read = read)
        }
        _ => shader!("vec4f(${unit}, select(1.0, -1.0, ${read}.z < 0.0))", unit = &unit, read = read),
    });
}
