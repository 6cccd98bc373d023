//! One number to one code and back: the rules that every faster path must match.

use super::{Component, Format, Kind, half};

/// How far outside its range a normalised value may lie and still be clamped in silence.
pub const TOLERANCE: f32 = 0.001;

const CANONICAL_NAN: u32 = 0x7fc0_0000;

impl Component {
    /// The code for `value`, or `None` if it is out of range and `clamp` is off.
    pub fn encode(self, value: f64, clamp: bool) -> Option<u32> {
        let (least, most) = self.limits();
        let nearest = if value.is_nan() { 0.0 } else { limit(value, least, most) };
        let single = value as f32;
        let (fits, code) = match self.kind {
            Kind::Float => {
                let overflow = if self.bits == 16 { half::OVERFLOW } else { f32::INFINITY };
                let fits = !value.is_finite() || single.abs() < overflow;
                let stored = if fits { single } else { nearest as f32 };
                let code = match self.bits {
                    16 => half::from_f32(stored),
                    _ if stored.is_nan() => CANONICAL_NAN,
                    _ => stored.to_bits(),
                };
                (fits, code)
            }
            Kind::Unorm | Kind::Snorm => {
                let fits = single >= least as f32 - TOLERANCE && single <= 1.0 + TOLERANCE;
                let scaled = match self.bits {
                    17.. => nearest * self.largest_code(),
                    _ => f64::from(nearest as f32 * self.largest_code() as f32),
                };
                (fits, round(scaled) as i64 as u32)
            }
            Kind::Uint | Kind::Sint => {
                let whole = round(nearest);
                (whole == value, whole as i64 as u32)
            }
        };
        (fits || clamp).then_some(code & self.mask())
    }

    pub fn decode(self, code: u32) -> f64 {
        if self.bits == 0 {
            return 0.0;
        }
        let unused_bits = 32 - self.bits;
        let whole = match self.is_signed() {
            true => f64::from((code << unused_bits) as i32 >> unused_bits),
            false => f64::from(code & self.mask()),
        };
        match self.kind {
            Kind::Float if self.bits == 16 => half::to_f32(code).into(),
            Kind::Float => f32::from_bits(code).into(),
            Kind::Unorm | Kind::Snorm => limit(whole / self.largest_code(), -1.0, 1.0),
            Kind::Uint | Kind::Sint => whole,
        }
    }
}

/// `f64::clamp` without its panic message. NaN stays NaN.
#[inline(always)]
pub fn limit(value: f64, least: f64, most: f64) -> f64 {
    if value < least {
        least
    } else if value > most {
        most
    } else {
        value
    }
}

/// Ties away from zero. WASM has no instruction for it, and `f64::round` is a library call.
#[inline(always)]
fn round(value: f64) -> f64 {
    (value + 0.5f64.next_down().copysign(value)).trunc()
}

impl Format {
    /// The value of the component at `index` in tightly packed `bytes`.
    pub fn read(self, bytes: &[u8], index: usize) -> f64 {
        let size = self.size() as usize;
        let word = |at: usize| match bytes[at..] {
            [a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
            [a, b, ..] => u32::from_le_bytes([a, b, 0, 0]),
            _ => bytes[at].into(),
        };
        self.component(index).decode(match self.bits() {
            10 => word(index / size * 4) >> (index % size * 10),
            bits => word(index * bits as usize / 8),
        })
    }

    /// Stores the component at `index`. Those of a 10-bit format must come in order.
    pub fn write(self, bytes: &mut [u8], index: usize, code: u32) {
        let (width, size) = (self.component_bytes() as usize, self.size() as usize);
        let (at, shift) = match self.is_packed() {
            true => (index / size * 4, index % size * 10),
            false => (index * width, 0),
        };
        let mut word = code << shift | if self.has_fixed_w() { self.fixed_w_bits() } else { 0 };
        for byte in &mut bytes[at..at + width] {
            *byte = if shift == 0 { word as u8 } else { *byte | word as u8 };
            word >>= 8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encode(name: &str, value: f64, clamp: bool) -> Option<u32> {
        Format::parse(name).unwrap().0.component(0).encode(value, clamp)
    }

    #[test]
    fn ties_round_away_from_zero() {
        assert_eq!(encode("unorm8", 0.5, false), Some(128));
        assert_eq!(encode("snorm8", 0.5, false), Some(64));
        assert_eq!(encode("snorm8", -0.5, false), Some(0xc0));
        assert_eq!(encode("unorm32", 0.5, false), Some(0x8000_0000));
    }

    #[test]
    fn integers_are_exact_over_their_whole_range() {
        assert_eq!(encode("uint32", 4294967295.0, false), Some(u32::MAX));
        assert_eq!(encode("uint32", 16777217.0, false), Some(16777217));
        assert_eq!(encode("sint32", -2147483648.0, false), Some(0x8000_0000));
    }

    #[test]
    fn what_is_out_of_range_is_refused_or_clamped() {
        let cases = [
            ("unorm8", 1.0011, 255),
            ("snorm16", -1.0011, 0x8001),
            ("snorm8", f64::NAN, 0),
            ("uint16", 70000.0, 65535),
            ("uint8", 2.5, 3),
            ("sint8", f64::NEG_INFINITY, 0x80),
            ("float16", 65520.0, 0x7bff),
            ("float32", -1e39, f32::MIN.to_bits()),
        ];
        for (name, value, nearest) in cases {
            assert_eq!(encode(name, value, false), None, "{name}");
            assert_eq!(encode(name, value, true), Some(nearest), "{name}");
        }
        assert_eq!(encode("unorm8", 1.001, false), Some(255));
        assert_eq!(encode("snorm8", -1.001, false), Some(0x81));
        assert_eq!(encode("float16", f64::INFINITY, true), Some(0x7c00));
    }
}
