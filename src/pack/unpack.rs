//! Codes back to values, and how far those are from what was given.

use super::{Codes, Encoder, Run, Work, interleave};
use crate::error::Result;
use crate::layout::Attribute;

/// What an error is measured between.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// The value and what it decodes to, with a range undone in float64.
    Exact,
    /// The value and what `unpack` gives, which is float32.
    Unpacked,
    /// As `Unpacked`, but leaving out what float32 itself would lose.
    Float32,
}

fn round_to_singles(values: &mut [f64]) {
    let mut index = 0;
    while index < values.len() {
        values[index] = f64::from(values[index] as f32);
        index += 1;
    }
}

/// Decodes one attribute of `count` packed rows, as float32 or as 32-bit integers.
pub fn unpack_run<'a>(
    attribute: &Attribute,
    stride: usize,
    rows: &[u8],
    count: usize,
    work: &'a mut Work,
) -> &'a [u8] {
    let (format, length) = (attribute.format, count * attribute.width());
    interleave::collect(attribute, stride, rows, count, &mut work.codes);
    if format.bits() < 32 || format.is_normalized() {
        let values = &mut work.decoded[..length];
        format.read_all(&work.codes, &mut values[..count * attribute.stored_width()]);
        attribute.encoding.decode(attribute, values);
        let (words, is_integer) = (&mut work.codes.as_chunks_mut::<4>().0[..length], format.is_integer());
        let mut index = 0;
        while index < length {
            let value = values[index];
            words[index] =
                if is_integer { (value as i32).to_le_bytes() } else { (value as f32).to_le_bytes() };
            index += 1;
        }
    }
    &work.codes[..length * 4]
}

/// The largest distance between a number in `run` and what its code decodes to.
pub fn measure_run(attribute: &Attribute, run: &Run, work: &mut Work, precision: Precision) -> Result<f64> {
    let (format, width) = (attribute.format, attribute.width());
    let codes = match Encoder::new(attribute).encode(attribute, run, work)? {
        Codes::InWork => &work.codes,
        Codes::InRun => run.bytes,
    };
    let decoded = &mut work.decoded[..run.rows * width];
    format.read_all(codes, &mut decoded[..run.rows * attribute.stored_width()]);
    let is_exact = precision == Precision::Exact && !attribute.ranges().is_empty();
    if is_exact && format.bits() == 32 {
        // The shader's float32 holds less than such a code does.
        round_to_singles(decoded);
    }
    attribute.encoding.decode(attribute, decoded);
    if format.is_normalized() && !is_exact {
        round_to_singles(decoded);
    }

    let wanted = run.load(attribute, &mut work.values);
    attribute.encoding.idealise(attribute, wanted)?;
    if precision == Precision::Float32 {
        round_to_singles(wanted);
    }
    Ok(largest_distance(decoded, wanted))
}

fn largest_distance(decoded: &[f64], wanted: &[f64]) -> f64 {
    let (wanted, mut largest, mut index) = (&wanted[..decoded.len()], 0.0, 0);
    while index < decoded.len() {
        let distance = (decoded[index] - wanted[index]).abs();
        if distance > largest {
            largest = distance;
        } else if distance.is_nan() && decoded[index].is_finite() {
            // A NaN that was clamped to a number.
            return f64::INFINITY;
        }
        index += 1;
    }
    largest
}
