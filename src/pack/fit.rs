//! Chooses the smallest format that holds an attribute within an error bound.

use super::{Source, Work, measure_chunk};
use crate::error::Result;
use crate::format::{Format, Kind, Reads};
use crate::layout::{Attribute, Range};

#[derive(Default)]
pub struct Bound {
    /// `None` loses nothing that float32 would keep.
    pub error: Option<f64>,
    pub remap: bool,
    pub integer: bool,
}

/// Sees one chunk, and says whether to go on.
pub type Visit<'a> = &'a mut dyn FnMut(&Source, &mut Work) -> bool;

struct Survey {
    min: [f64; 16],
    max: [f64; 16],
    all_whole: bool,
}

/// `shape` is the attribute as float32. `scan` goes through its data from the start.
/// `holds_codes` tells which normalised formats would take the data's typed arrays for codes.
pub fn fit(
    shape: &Attribute,
    bound: &Bound,
    holds_codes: &dyn Fn(Format) -> bool,
    scan: &mut dyn FnMut(Visit) -> Result,
) -> Result<Attribute> {
    let survey = survey(shape, scan)?;
    let against_float32 = bound.error.is_none() && !survey.all_whole;
    let allowed = bound.error.unwrap_or(0.0);
    for candidate in candidates(shape, bound, &survey) {
        if candidate.format.is_normalized() && holds_codes(candidate.format) {
            continue;
        }
        let mut fits = true;
        scan(&mut |source, work| {
            let error = measure_chunk(&candidate, source, work, against_float32);
            fits = error.is_ok_and(|error| error <= allowed);
            fits
        })?;
        if fits {
            return Ok(candidate);
        }
    }
    let fix = match bound.integer {
        true => "integer: true needs whole numbers that fit in 32 bits",
        false => "Allow a larger error, or move the data nearer to 0",
    };
    Err(error!(OutOfRange, "no format holds this data within %. %.", allowed, fix).at(&shape.name))
}

fn survey(shape: &Attribute, scan: &mut dyn FnMut(Visit) -> Result) -> Result<Survey> {
    const SAFE_INTEGERS: f64 = 9007199254740992.0;
    let mut survey = Survey { min: [f64::MAX; 16], max: [f64::MIN; 16], all_whole: true };
    scan(&mut |source, work| {
        for (index, &value) in work.values(shape, source).iter().enumerate() {
            let component = index % shape.width() % 16;
            if value < survey.min[component] {
                survey.min[component] = value;
            }
            if value > survey.max[component] {
                survey.max[component] = value;
            }
            survey.all_whole &= value.trunc() == value && value.abs() < SAFE_INTEGERS;
        }
        true
    })?;
    Ok(survey)
}

/// Whether D3D11 or Metal converts the format before drawing. A padded x3 is bound as x4.
fn drivers_convert(format: Format, reads: Reads) -> bool {
    match format.bits() {
        10 => format.kind() != Kind::Unorm,
        32 => format.kind() != Kind::Float && reads == Reads::Float,
        _ => false,
    }
}

/// Lower is better: bytes in a row, then work for the driver, then work for the shader.
fn cost(attribute: &Attribute) -> u32 {
    let bytes = attribute.format.bytes();
    let converted = u32::from(drivers_convert(attribute.format, attribute.reads()));
    let remapped = u32::from(!attribute.ranges.is_empty());
    (bytes.next_multiple_of(4) << 16) | (converted << 9) | (remapped << 8) | bytes
}

/// Every allowed format, the best first.
fn candidates(shape: &Attribute, bound: &Bound, survey: &Survey) -> Vec<Attribute> {
    let mut list: Vec<Attribute> = Vec::new();
    let size = shape.format.size();
    for format in Format::all(size) {
        let mut attribute = Attribute::new(&shape.name, format, shape.columns);
        attribute.integer = bound.integer || !format.is_integer();
        let wrong_shape = format.is_packed() && size != 4 && (size != 3 || shape.columns > 1);
        if wrong_shape || bound.integer && attribute.reads() == Reads::Float {
            continue;
        }
        let remapped = (bound.remap && format.is_normalized()).then(|| remap(&attribute, survey));
        for candidate in [Some(attribute), remapped].into_iter().flatten() {
            let place = list.iter().take_while(|other| cost(other) <= cost(&candidate)).count();
            list.insert(place, candidate);
        }
    }
    list
}

fn remap(attribute: &Attribute, survey: &Survey) -> Attribute {
    let mut remapped = Attribute::new(&attribute.name, attribute.format, attribute.columns);
    for (&min, &max) in survey.min.iter().zip(&survey.max).take(attribute.width()) {
        // A component without finite data, such as the w that 10-10-10-2 adds, needs no mapping.
        let has_data = min <= max && (max - min).is_finite();
        let (min, max) = if has_data { (min, max) } else { attribute.format.component(0).limits() };
        remapped.ranges.push(Range::new(min + 0.0, max + 0.0, attribute.format.kind()));
    }
    remapped
}
