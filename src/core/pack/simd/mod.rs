//! The fast path: chooses kernels for an attribute and runs them over a chunk.
//!
//! A kernel converts ordinary numbers and only notices the rest. A chunk that holds anything
//! unusual goes to the scalar twin, which converts it or names the row.

mod bit_fields;
mod blocks;
mod constants;
pub mod indices;
mod kernels;
mod octahedral;
mod ranges;
mod singles;
pub mod spread;
mod weights;

pub use bit_fields::FieldKernels;

use super::{Codes, Run, Staged, Words, Work};
use crate::format::Kind;
use crate::layout::{Attribute, Encoding};
use blocks::Kernel;
use constants::Constants;

/// How an attribute's encoding is applied.
#[derive(Clone, Copy)]
enum Prepare {
    Nothing,
    Ranges,
    /// From rows of float32 to the rows that are stored.
    Kernel(&'static Kernel),
    /// No kernel does it, so the encoding's own code does.
    Scalar,
}

impl Prepare {
    fn choose(attribute: &Attribute) -> Self {
        let (format, width) = (attribute.format, attribute.width());
        match attribute.encoding {
            Encoding::Plain => Self::Nothing,
            Encoding::Ranges(_) => Self::Ranges,
            Encoding::Octahedral if width == 3 => Self::Kernel(&octahedral::DIRECTIONS),
            Encoding::Octahedral => Self::Kernel(&octahedral::TANGENTS),
            Encoding::SumToOne if format.kind() == Kind::Unorm && format.bits() <= 16 && width == 4 => {
                Self::Kernel(&weights::SNAP)
            }
            Encoding::SumToOne => Self::Scalar,
        }
    }
}

/// From float32 to codes.
#[derive(Clone, Copy)]
struct Store {
    whole_rows: &'static Kernel,
    /// For three numbers a row into 10-10-10-2, where a w of 0 is right.
    rows_without_w: Option<&'static Kernel>,
}

pub struct Kernels {
    prepare: Prepare,
    /// `None` for float32.
    store: Option<Store>,
    is_integer: bool,
    is_normalized: bool,
    width: usize,
    constants: Constants,
}

impl Kernels {
    /// `None` for a format that no kernel claims, such as the 32-bit integers, which float32 cannot carry.
    pub fn choose(attribute: &Attribute) -> Option<Self> {
        let (format, width) = (attribute.format, attribute.width());
        let prepare = Prepare::choose(attribute);
        let needs_no_w = attribute.may_lack_w() && attribute.fill(3) == 0.0;
        let store = match (format.bits(), format.kind()) {
            (32, Kind::Float) => None,
            _ => Some(Store {
                whole_rows: kernels::for_format(format, format.size() == 3)?,
                rows_without_w: kernels::for_format(format, true).filter(|_| needs_no_w),
            }),
        };
        Some(Self {
            prepare,
            store,
            is_integer: format.is_integer(),
            is_normalized: format.is_normalized(),
            width,
            constants: Constants::new(attribute),
        })
    }

    /// `None` leaves the run to the scalar twin.
    pub fn encode(&self, attribute: &Attribute, given: &Run, work: &mut Work) -> Option<Codes> {
        let Work { values, stages: [first, second, third], codes, .. } = work;
        let run = self.as_floats(attribute, given, values, first)?;
        let (constants, count) = (&self.constants, run.rows * run.width);
        let is_doubles = matches!(run.staged, Staged::Doubles);
        let Some(store) = self.store else {
            let kernel = if is_doubles { &kernels::NARROW_FINITE } else { &kernels::CHECK_FINITE };
            kernel.run(constants, run.bytes, count, codes)?;
            return Some(if is_doubles { Codes::InWork } else { Codes::InRun });
        };
        if self.is_integer {
            let check = if is_doubles { &kernels::CHECK_WHOLE_DOUBLES } else { &kernels::CHECK_WHOLE };
            check.run(constants, run.bytes, count, &mut [])?;
        }
        let mut singles = run.bytes;
        if matches!(self.prepare, Prepare::Ranges) {
            ranges::normalize(attribute.ranges(), &run, second);
            singles = second;
        } else if is_doubles {
            kernels::NARROW.run(constants, run.bytes, count, second)?;
            singles = second;
        }
        match (self.prepare, store.rows_without_w) {
            (Prepare::Kernel(kernel), _) => kernel.run(constants, singles, count, third)?,
            _ if run.width == self.width => {
                return self.store(store.whole_rows, singles, count, third, codes);
            }
            (_, Some(kernel)) if run.width == 3 => return self.store(kernel, singles, count, third, codes),
            _ => singles::widen(attribute, &run, singles, third),
        }
        self.store(store.whole_rows, third, run.rows * attribute.stored_width(), second, codes)
    }

    /// The run as float32 or float64. Its rows are whole, unless `singles::widen` can complete them.
    #[inline(always)]
    fn as_floats<'a>(
        &self,
        attribute: &Attribute,
        run: &Run<'a>,
        values: &'a mut [f64],
        singles: &'a mut Words,
    ) -> Option<Run<'a>> {
        let can_widen = matches!(self.prepare, Prepare::Nothing) && self.store.is_some() && self.width <= 4;
        if matches!(self.prepare, Prepare::Scalar) || run.width < self.width && !can_widen {
            return self.load(attribute, run, values);
        }
        let stored = match run.staged {
            Staged::Doubles | Staged::Singles => return Some(*run),
            Staged::Stored(format) => format,
            Staged::OwnCodes => attribute.format,
        };
        let singles_suffice = self.store.is_some() && !matches!(self.prepare, Prepare::Ranges);
        if singles_suffice && singles::decode(stored, run.bytes, run.rows * run.width, singles).is_some() {
            return Some(Run { staged: Staged::Singles, bytes: singles, ..*run });
        }
        self.load(attribute, run, values)
    }

    /// Does in plain code what no kernel does, and gives whole rows of float64.
    fn load<'a>(&self, attribute: &Attribute, run: &Run, values: &'a mut [f64]) -> Option<Run<'a>> {
        let loaded = run.load(attribute, values);
        if matches!(self.prepare, Prepare::Scalar) {
            attribute.encoding.encode(attribute, loaded).ok()?;
        }
        // SAFETY: any float64 is eight valid bytes.
        let bytes = unsafe { values.align_to::<u8>().1 };
        Some(Run { staged: Staged::Doubles, width: self.width, rows: run.rows, bytes })
    }

    /// Numbers just outside a normalised range take a second try, clamped.
    fn store(
        &self,
        kernel: &Kernel,
        singles: &[u8],
        count: usize,
        clamped: &mut Words,
        codes: &mut Words,
    ) -> Option<Codes> {
        if kernel.run(&self.constants, singles, count, codes).is_none() {
            self.is_normalized.then_some(())?;
            kernels::CLAMP.run(&self.constants, singles, count, clamped)?;
            kernel.run(&self.constants, clamped, count, codes)?;
        }
        Some(Codes::InWork)
    }
}
