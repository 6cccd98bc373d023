//! The fast path: chooses a kernel for an attribute and runs it over a chunk.
//!
//! A kernel converts ordinary numbers and only notices the rest. A chunk that holds anything
//! unusual goes to the scalar twin, which converts it or names the row.

mod kernels;
mod ranges;
pub mod spread;

use super::{Encoding, Source, Work, weights};
use crate::format::Kind;
use crate::layout::Attribute;
use kernels::Kernel;

#[derive(PartialEq, Debug)]
pub enum Outcome {
    /// The codes are in `Work::codes`.
    Converted,
    /// The source's own bytes are the codes.
    AlreadyCodes,
    NeedsScalar,
}

pub fn encode(attribute: &Attribute, source: &Source, work: &mut Work) -> Outcome {
    try_encode(attribute, source, work).unwrap_or(Outcome::NeedsScalar)
}

fn try_encode(attribute: &Attribute, source: &Source, work: &mut Work) -> Option<Outcome> {
    let format = attribute.format;
    let is_float32 = format.bits() == 32;
    if is_float32 && format.kind() != Kind::Float {
        return None;
    }
    let lacks_w = format.is_packed() && attribute.columns == 1 && source.width == 3;
    let needs_no_w = lacks_w && attribute.fill(3) == 0.0 && attribute.ranges.is_empty();
    let is_plain = !attribute.sum_to_one && (source.width == attribute.width() || needs_no_w);
    let (encoding, width, bytes) = match source.encoding {
        Encoding::Doubles | Encoding::Singles if is_plain => (source.encoding, source.width, source.bytes),
        _ => (Encoding::Doubles, attribute.width(), prepare(attribute, source, &mut work.values)?),
    };
    let count = source.rows * width;
    let run = |kernel: Kernel, from: &[u8], to: &mut [u8]| kernel.run(attribute, from, count, to);

    if format.is_integer() {
        let is_doubles = encoding == Encoding::Doubles;
        run(if is_doubles { kernels::CHECK_WHOLE_DOUBLES } else { kernels::CHECK_WHOLE }, bytes, &mut [])?;
    }
    let mut singles = bytes;
    if encoding == Encoding::Doubles {
        let to = if is_float32 { &mut work.codes } else { &mut work.singles };
        run(kernels::NARROW, bytes, to)?;
        if is_float32 {
            return run(kernels::CHECK_FINITE, &work.codes, &mut []).map(|()| Outcome::Converted);
        }
        singles = &work.singles;
    }
    if is_float32 {
        return run(kernels::CHECK_FINITE, singles, &mut []).map(|()| Outcome::AlreadyCodes);
    }
    let kernel = kernels::for_format(format, width == 3);
    if !attribute.ranges.is_empty() {
        ranges::normalize(&attribute.ranges, singles, count, &mut work.clamped)?;
        run(kernel, &work.clamped, &mut work.codes)?;
    } else if run(kernel, singles, &mut work.codes).is_none() {
        format.is_normalized().then_some(())?;
        run(kernels::CLAMP, singles, &mut work.clamped)?;
        run(kernel, &work.clamped, &mut work.codes)?;
    }
    Some(Outcome::Converted)
}

/// Applies defaults and `sumToOne`, and returns float64 bytes for the kernels.
fn prepare<'a>(attribute: &Attribute, source: &Source, values: &'a mut [f64]) -> Option<&'a [u8]> {
    let values = source.load(attribute, values);
    if attribute.sum_to_one {
        weights::rescale(attribute, values).ok()?;
        weights::snap_to_codes(attribute, values);
    }
    // SAFETY: any float64 is eight valid bytes.
    Some(unsafe { values.align_to::<u8>().1 })
}
