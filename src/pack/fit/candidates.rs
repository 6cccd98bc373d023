//! The attributes that `fit` tries, and what each costs.

use super::{Remap, Survey, Task};
use crate::format::{Format, Kind, Reads};
use crate::layout::{Attribute, Encoding};

/// Each component type is tried as it is, with a range, and with the octahedral encoding.
const TREATMENTS: usize = 3;

/// Among those of one cost, the earlier is preferred.
pub fn candidates(task: &Task, survey: &Survey) -> Vec<Attribute> {
    (0..Format::TYPES * TREATMENTS).filter_map(|index| candidate(task, survey, index)).collect()
}

/// `None` where the bound or the data rules it out.
fn candidate(Task { shape, bound, reader, .. }: &Task, survey: &Survey, index: usize) -> Option<Attribute> {
    let (is_remapped, is_octahedral) = (index % TREATMENTS == 1, index % TREATMENTS == 2);
    // The width never changes: a narrower value would get a w that the shader does not expect.
    let size = reader.format.size() - u32::from(is_octahedral);
    let format = Format::from_id((index / TREATMENTS) as u32, size);
    let may_remap =
        bound.remap != Remap::Never && format.is_normalized() && !reader.encoding.joins_components();
    let is_allowed = match bound.format {
        Some(_) => {
            format == reader.format
                && !is_octahedral
                && is_remapped == (may_remap && reader.ranges().is_empty())
        }
        None if is_octahedral => bound.direction && bound.error.is_some(),
        None => (may_remap || !is_remapped) && !shape.holds_codes_of(format),
    };
    if !is_allowed || format.size() != size {
        return None;
    }
    let mut attribute =
        Attribute { format, integer: bound.integer || !format.is_integer(), ..reader.clone() };
    if is_octahedral {
        attribute.set_octahedral().ok()?;
    }
    if reader.encoding == Encoding::SumToOne {
        attribute.set_sum_to_one().ok()?;
    }
    if is_remapped {
        attribute.encoding = Encoding::Ranges(survey.ranges(attribute.width(), format, bound.remap));
    }
    (!bound.integer || attribute.reads() != Reads::Float).then_some(attribute)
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
pub fn cost(attribute: &Attribute) -> u32 {
    let bytes = attribute.format.bytes();
    let converted = u32::from(drivers_convert(attribute.format, attribute.reads()));
    let decoding = match attribute.encoding {
        Encoding::Plain | Encoding::SumToOne => 0,
        Encoding::Ranges(_) => 1,
        Encoding::Octahedral => 2,
    };
    (bytes.next_multiple_of(4) << 16) | (converted << 10) | (decoding << 8) | bytes
}
