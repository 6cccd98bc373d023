//! IEEE 754 binary16, written for reading. The SIMD kernel is checked against it.

pub const MAX: f64 = 65504.0;
/// The least magnitude that rounds to infinity.
pub const OVERFLOW: f32 = 65520.0;

const INFINITY: u32 = 0x7c00;
const NAN: u32 = 0x7e00;
const SIGN: u32 = 0x8000;

/// The gap between neighbours whose exponent field is `exponent`, from 1 to 30.
fn step(exponent: u32) -> f32 {
    f32::from_bits((exponent + 127 - 25) << 23)
}

/// Rounds to nearest, ties to even. Every NaN becomes the same one.
pub fn from_f32(value: f32) -> u32 {
    if value.is_nan() {
        return NAN;
    }
    let sign = (value.to_bits() >> 16) & SIGN;
    let magnitude = value.abs();
    if magnitude >= OVERFLOW {
        return sign | INFINITY;
    }
    // Subnormals share the step of exponent 1.
    let exponent = (magnitude.to_bits() >> 23).saturating_sub(127 - 15).max(1);
    let steps = (magnitude / step(exponent)).round_ties_even() as u32;
    sign | (((exponent - 1) << 10) + steps)
}

pub fn to_f32(bits: u32) -> f32 {
    let fraction = bits & 0x3ff;
    let magnitude = match (bits >> 10) & 0x1f {
        0 => fraction as f32 * step(1),
        31 if fraction == 0 => f32::INFINITY,
        31 => f32::NAN,
        exponent => (fraction + 0x400) as f32 * step(exponent),
    };
    if bits & SIGN == 0 { magnitude } else { -magnitude }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let tiny = 2f32.powi(-24);
        let cases = [
            (1.0, 0x3c00),
            (-2.0, 0xc000),
            (-0.0, 0x8000),
            (65519.0, 0x7bff),
            (65520.0, 0x7c00),
            (tiny, 1),
            (tiny * 0.5, 0),
            (tiny * 1.5, 2),
            (2049.0, 0x6800),
            (2051.0, 0x6802),
        ];
        for (value, bits) in cases {
            assert_eq!(from_f32(value), bits, "{value}");
        }
    }
}
