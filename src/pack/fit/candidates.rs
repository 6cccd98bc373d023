//! The attributes that `fit` tries, the best first.

use super::Task;
use crate::format::{Format, Kind, Reads};
use crate::layout::{Attribute, Encoding, Range};

/// What one scan of the data shows.
pub struct Survey {
    min: [f64; 16],
    max: [f64; 16],
    pub all_whole: bool,
}

impl Survey {
    pub const EMPTY: Self = Self { min: [f64::MAX; 16], max: [f64::MIN; 16], all_whole: true };

    fn range(&self, component: usize, format: Format) -> Range {
        let (min, max) = (self.min[component], self.max[component]);
        // A component without finite data needs no mapping.
        let has_data = min <= max && (max - min).is_finite();
        let (min, max) = if has_data { (min, max) } else { format.component(0).limits() };
        Range::new(min + 0.0, max + 0.0, format.kind())
    }

    pub fn add(&mut self, values: &[f64], width: usize) {
        const SAFE_INTEGERS: f64 = 9007199254740992.0;
        for component in 0..width {
            let (mut min, mut max, mut index) = (self.min[component], self.max[component], component);
            while index < values.len() {
                let value = values[index];
                if value < min {
                    min = value;
                }
                if value > max {
                    max = value;
                }
                if self.all_whole && !(value.trunc() == value && value.abs() < SAFE_INTEGERS) {
                    self.all_whole = false;
                }
                index += width;
            }
            (self.min[component], self.max[component]) = (min, max);
        }
    }
}

/// Each component type is tried as it is, with a range, and with the octahedral encoding.
const TREATMENTS: usize = 3;
const RULED_OUT: u32 = u32::MAX;

/// The cost of each that is left to try.
pub struct Candidates([u32; Format::TYPES * TREATMENTS]);

impl Candidates {
    pub const NONE: Self = Self([RULED_OUT; _]);

    pub fn new(task: &Task, survey: &Survey) -> Self {
        let mut all = Self::NONE;
        for (index, own) in all.0.iter_mut().enumerate() {
            *own = candidate(task, survey, index).map_or(RULED_OUT, |candidate| cost(&candidate));
        }
        all
    }

    pub fn take_best(&mut self, task: &Task, survey: &Survey) -> Option<Attribute> {
        let best = (0..self.0.len())
            .filter(|index| self.0[*index] != RULED_OUT)
            .min_by_key(|index| self.0[*index])?;
        self.0[best] = RULED_OUT;
        candidate(task, survey, best)
    }
}

/// `None` where the bound or the data rules it out.
fn candidate(Task { shape, bound, reader, .. }: &Task, survey: &Survey, index: usize) -> Option<Attribute> {
    let (is_remapped, is_octahedral) = (index % TREATMENTS == 1, index % TREATMENTS == 2);
    // The width never changes: a narrower value would get a w that the shader does not expect.
    let size = reader.format.size() - u32::from(is_octahedral);
    let format = Format::from_id((index / TREATMENTS) as u32, size);
    let may_remap = bound.remap && format.is_normalized() && !reader.encoding.joins_components();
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
        attribute.encoding =
            Encoding::Ranges((0..attribute.width()).map(|at| survey.range(at, format)).collect());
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
fn cost(attribute: &Attribute) -> u32 {
    let bytes = attribute.format.bytes();
    let converted = u32::from(drivers_convert(attribute.format, attribute.reads()));
    let decoding = match attribute.encoding {
        Encoding::Plain | Encoding::SumToOne => 0,
        Encoding::Ranges(_) => 1,
        Encoding::Octahedral => 2,
    };
    (bytes.next_multiple_of(4) << 16) | (converted << 10) | (decoding << 8) | bytes
}
