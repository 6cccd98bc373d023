//! The widths of a bit row's components. Each starts as narrow as can be, and grows while some row breaks its bound.

use super::{Survey, Task};
use crate::format::{Component, Format, Kind};
use crate::layout::{Attribute, Encoding};

/// With more, a code is only exact in float64, so it would not keep all that float32 does.
const MAX_LOSSLESS_BITS: u32 = 16;

/// For each kind, the narrowest format that may hold the data.
pub fn narrowest(Task { reader, .. }: &Task, survey: &Survey, size: u32) -> Vec<Format> {
    let size = size as usize;
    let whole = |kind| {
        let holds = |at: usize, bits| {
            let (least, most) = Component { kind, bits }.limits();
            let mut ends = (at..reader.width()).step_by(size).filter_map(|component| survey.ends(component));
            ends.all(|(min, max)| least <= min && max <= most)
        };
        let widths: Option<Vec<u32>> = (0..size).map(|at| (0..=32).find(|bits| holds(at, *bits))).collect();
        Format::fields(kind, &widths.filter(|_| survey.all_whole)?)
    };
    let least = u32::from(reader.encoding == Encoding::SumToOne);
    let even = [(Kind::Unorm, least), (Kind::Snorm, 0), (Kind::Float, 16), (Kind::Float, 32)];
    let others = even.map(|(kind, bits)| Format::fields(kind, &[bits; 4][..size]));
    [whole(Kind::Uint), whole(Kind::Sint)].into_iter().chain(others).flatten().collect()
}

/// A tangent whose w is never negative needs no bits for it.
pub fn narrowest_folded(size: u32) -> Vec<Format> {
    Format::fields(Kind::Snorm, &[2, 2, 0][..size as usize]).into_iter().collect()
}

/// The next format to try after one whose bound some components `broke`, if there is any.
pub fn widened(task: &Task, failed: &Attribute, broke: [bool; 4]) -> Option<Format> {
    let format = failed.format;
    (format.is_in_bit_row() && format.is_normalized() && task.bound.format.is_none()).then_some(())?;
    let mut widths = format.widths();
    let grows = match failed.encoding {
        Encoding::SumToOne => [true; 4],
        Encoding::Octahedral => {
            let is_off = broke[0] || broke[1] || broke[2];
            [is_off && widths[0] == widths[1], is_off && widths[0] > widths[1], broke[3], false]
        }
        Encoding::Plain | Encoding::Ranges(_) => broke,
    };
    for (bits, _) in widths.iter_mut().zip(grows).filter(|(_, grows)| *grows) {
        *bits += if format.kind().has_width(*bits + 1) { 1 } else { 2 };
    }
    let next = Format::fields(format.kind(), &widths)?;
    if failed.encoding.extra_width() == 0 && task.shape.holds_codes_of(next) {
        // That format would take the data for codes.
        return widened(task, &Attribute { format: next, ..failed.clone() }, [true, false, false, false]);
    }
    (task.bound.error.is_some() || next.bits() <= MAX_LOSSLESS_BITS).then_some(next)
}
