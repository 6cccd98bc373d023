//! The attributes that `fit` tries, and what each costs.

use super::{Packing, Remap, Survey, Task, widths};
use crate::format::{Format, Kind, Reads};
use crate::layout::{Attribute, Encoding};

/// What is done to a value before a format stores it.
#[derive(Clone, Copy, PartialEq)]
enum Treatment {
    Nothing,
    Remapped,
    Octahedral,
}

/// Among those of one cost, the earlier is preferred.
pub fn candidates(task: &Task, survey: &Survey) -> Vec<Attribute> {
    let Task { shape, bound, reader, goal, .. } = task;
    let may_remap = |format: Format| {
        bound.remap != Remap::Never && format.is_normalized() && !reader.encoding.joins_components()
    };
    if bound.format.is_some() {
        let is_remapped = may_remap(reader.format) && reader.ranges().is_empty();
        let treatment = if is_remapped { Treatment::Remapped } else { Treatment::Nothing };
        return candidate(task, survey, reader.format, treatment).into_iter().collect();
    }
    let formats = |size| match goal.packing {
        Packing::Bits => widths::narrowest(task, survey, size),
        _ => Format::all(size).collect(),
    };
    // The width never changes: a narrower value would get a w that the shader does not expect.
    let size = reader.format.size();
    let mut all = Vec::new();
    let takes_values = |format: Format| !shape.holds_codes_of(format) && !shape.may_hold_halves_for(format);
    for format in formats(size).into_iter().filter(|item| item.size() == size && takes_values(*item)) {
        all.extend(candidate(task, survey, format, Treatment::Nothing));
        // In a bit row, a signed range would have one code fewer for nothing.
        if may_remap(format) && !(format.is_in_bit_row() && format.kind() == Kind::Snorm) {
            all.extend(candidate(task, survey, format, Treatment::Remapped));
        }
    }
    if bound.direction && bound.error.is_some() {
        let folded = if goal.packing == Packing::Bits {
            widths::narrowest_folded(size - 1)
        } else {
            formats(size - 1)
        };
        for format in folded.into_iter().filter(|item| item.size() == size - 1) {
            all.extend(candidate(task, survey, format, Treatment::Octahedral));
        }
    }
    all
}

/// `None` where the bound or the target rules it out.
fn candidate(task: &Task, survey: &Survey, format: Format, treatment: Treatment) -> Option<Attribute> {
    let Task { bound, reader, goal, .. } = task;
    let mut attribute =
        Attribute { format, integer: bound.integer || !format.is_integer(), ..reader.clone() };
    match treatment {
        Treatment::Nothing => {}
        Treatment::Remapped => {
            attribute.encoding = Encoding::Ranges(survey.ranges(attribute.width(), format, bound.remap))
        }
        Treatment::Octahedral => attribute.set_octahedral().ok()?,
    }
    if reader.encoding == Encoding::SumToOne {
        attribute.set_sum_to_one().ok()?;
    }
    goal.check_target(&attribute).ok()?;
    (bound.format.is_some() || !attribute.is_integer_matrix()).then_some(())?;
    (!bound.integer || attribute.reads() != Reads::Float).then_some(attribute)
}

/// Whether D3D11 or Metal converts the format before drawing. A padded x3 is bound as x4.
fn drivers_convert(format: Format, reads: Reads) -> bool {
    match format.bits() {
        _ if format.is_in_bit_row() => false,
        10 => format.kind() != Kind::Unorm,
        32 => format.kind() != Kind::Float && reads == Reads::Float,
        _ => false,
    }
}

/// Lower is better: room in a row, then work for the driver, then work for the shader or bytes to download.
pub fn cost(attribute: &Attribute, Task { goal, bound, .. }: &Task) -> u32 {
    let bytes = if goal.packing == Packing::Bits { 0 } else { attribute.format.bytes() };
    let converted = u32::from(drivers_convert(attribute.format, attribute.reads()));
    let decoding = match attribute.encoding {
        Encoding::Plain | Encoding::SumToOne => 0,
        Encoding::Ranges(_) => 1,
        Encoding::Octahedral => 2,
    };
    // Padding compresses to nothing, and so do the high bits of a coarse range or of small whole numbers.
    let fills_its_bits = decoding != 1 && !attribute.format.is_integer();
    let rest = if goal.is_coarse && bound.error.is_some() {
        (bytes << 3) | (u32::from(fills_its_bits) << 2) | decoding
    } else {
        (decoding << 8) | bytes
    };
    // With a range, the program that reads these layouts also reads those of any other meshes.
    let lacks_range = goal.is_for_each && bound.remap != Remap::Never && attribute.ranges().is_empty();
    (u32::from(lacks_range) << 31) | (goal.bits(attribute.format) << 16) | (converted << 10) | rest
}
