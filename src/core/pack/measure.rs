//! How far the values that codes stand for are from those that were given.

use super::{Codes, Encoder, FieldEncoder, Run, Work};
use crate::error::Result;
use crate::format::{Reads, octahedral};
use crate::layout::Attribute;

/// What an error is measured between.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// The value and what the shader decodes, with a range undone in float64.
    Exact,
    /// The value and what `unpack` gives, which is float32 or an integer.
    Unpacked,
    /// As `Unpacked`, but leaving out what float32 itself would lose.
    Float32,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub precision: Precision,
    /// Whether a value stands for its unit vector, and whether what it decodes to does.
    pub wants_unit: bool,
    pub decodes_to_unit: bool,
    /// Whether a number that is not finite, and a direction of zero, count for nothing.
    pub skips_odd: bool,
}

impl Comparison {
    pub const EXACT: Self =
        Self { precision: Precision::Exact, wants_unit: false, decodes_to_unit: false, skips_odd: false };
}

/// The largest error of each component of a value.
pub type Errors = [f64; 16];

fn round_to_singles(values: &mut [f64]) {
    let mut index = 0;
    while index < values.len() {
        values[index] = f64::from(values[index] as f32);
        index += 1;
    }
}

/// Packs `run`, and leaves what its codes decode to in `work.decoded`.
fn round_trip(attribute: &Attribute, run: &Run, work: &mut Work, precision: Precision) -> Result {
    let format = attribute.format;
    let stored = run.rows * attribute.stored_width();
    if format.is_in_bit_row() {
        work.planes.clear(attribute.total_bits().div_ceil(32).max(1) as usize, run.rows);
        FieldEncoder::new(attribute).place(attribute, 0, run, work)?;
        work.planes.decode(attribute, 0, &mut work.decoded[..stored]);
    } else {
        let codes = match Encoder::new(attribute).encode(attribute, run, work)? {
            Codes::InWork => &work.codes,
            Codes::InRun => run.bytes,
        };
        format.read_all(codes, &mut work.decoded[..stored]);
    }
    let decoded = &mut work.decoded[..run.rows * attribute.width()];
    let is_exact = precision == Precision::Exact;
    let has_exact_range = is_exact && !attribute.ranges().is_empty();
    if is_exact && format.bits() > 24 && attribute.reads() == Reads::Float {
        // The shader's float32 holds less than such a code does.
        round_to_singles(decoded);
    }
    attribute.encoding.decode(attribute, decoded);
    if format.is_normalized() && !has_exact_range {
        round_to_singles(decoded);
    }
    Ok(())
}

pub fn measure_run(
    attribute: &Attribute,
    run: &Run,
    work: &mut Work,
    comparison: Comparison,
) -> Result<Errors> {
    let width = attribute.width();
    round_trip(attribute, run, work, comparison.precision)?;
    let decoded = &mut work.decoded[..run.rows * width];
    let wanted = run.load(attribute, &mut work.values);
    if comparison.wants_unit && !attribute.encoding.gives_unit_vectors() {
        compare_as_directions(decoded, wanted, width, comparison);
    } else {
        attribute.encoding.idealise(attribute, wanted)?;
    }
    if comparison.precision == Precision::Float32 {
        round_to_singles(wanted);
    }
    let mut errors = [0.0; _];
    for (component, error) in errors[..width].iter_mut().enumerate() {
        *error = largest_distance(decoded, wanted, component, width, comparison.skips_odd);
    }
    Ok(errors)
}

fn compare_as_directions(decoded: &mut [f64], wanted: &mut [f64], width: usize, comparison: Comparison) {
    let unit_at = |values: &[f64], at: usize| octahedral::unit([values[at], values[at + 1], values[at + 2]]);
    let mut at = 0;
    while at < wanted.len() {
        if let Some(unit) = unit_at(wanted, at) {
            [wanted[at], wanted[at + 1], wanted[at + 2]] = unit;
            if comparison.decodes_to_unit {
                [decoded[at], decoded[at + 1], decoded[at + 2]] = unit_at(decoded, at).unwrap_or_default();
            }
        } else if comparison.skips_odd {
            wanted[at..at + 3].fill(f64::NAN);
        }
        at += width;
    }
}

fn largest_distance(decoded: &[f64], wanted: &[f64], mut index: usize, step: usize, skips_odd: bool) -> f64 {
    let (wanted, mut largest) = (&wanted[..decoded.len()], 0.0);
    while index < decoded.len() {
        let distance = (decoded[index] - wanted[index]).abs();
        if distance <= largest || skips_odd && !wanted[index].is_finite() {
            // The usual case comes first.
        } else if distance > largest {
            largest = distance;
        } else if decoded[index].is_finite() {
            // A NaN that was clamped to a number.
            return f64::INFINITY;
        }
        index += step;
    }
    largest
}
