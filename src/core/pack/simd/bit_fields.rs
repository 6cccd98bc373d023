//! The kernels of a bit row. Each takes one component of four rows from a run straight into the planes.

use super::blocks::{ALL, demote, held};
use super::constants::MAGIC;
use super::{Constants, Prepare, kernels};
use crate::format::codec::TOLERANCE;
use crate::layout::{Attribute, BitField, Range};
use crate::pack::{Run, Staged, Work};
use core::arch::wasm32::*;

pub struct FieldKernels {
    prepare: Prepare,
    constants: Constants,
}

impl FieldKernels {
    pub fn choose(attribute: &Attribute) -> Self {
        Self { prepare: Prepare::choose(attribute), constants: Constants::new(attribute) }
    }

    /// `None` leaves the run to the scalar twin.
    pub fn place(&self, attribute: &Attribute, first_bit: u32, given: &Run, work: &mut Work) -> Option<()> {
        let Work { values, stages: [first, second, _], planes, .. } = work;
        let is_ready =
            matches!(given.staged, Staged::Doubles | Staged::Singles) && given.width == attribute.width();
        let (bytes, is_doubles): (&[u8], _) = match self.prepare {
            Prepare::Nothing | Prepare::Ranges if is_ready => (given.bytes, given.staged == Staged::Doubles),
            Prepare::Kernel(kernel) if is_ready => {
                let (mut singles, count) = (given.bytes, given.rows * given.width);
                if given.staged == Staged::Doubles {
                    kernels::NARROW.run(&self.constants, singles, count, first)?;
                    singles = first;
                }
                kernel.run(&self.constants, singles, count, second)?;
                (second, false)
            }
            _ => {
                attribute.encoding.encode(attribute, given.load(attribute, values)).ok()?;
                // SAFETY: any float64 is eight valid bytes.
                (unsafe { values.align_to::<u8>().1 }, true)
            }
        };
        let (width, unit) = (attribute.stored_width(), if is_doubles { 8 } else { 4 });
        assert!(given.rows > 0 && bytes.len() >= given.rows * width * unit);
        for index in 0..width {
            let field = attribute.field(index, first_bit);
            let pass = Pass {
                from: bytes[index * unit..].as_ptr(),
                step: width * unit,
                rows: given.rows,
                low: planes.plane(field.word),
                high: planes.plane(field.word + usize::from(field.crosses_words())),
                field,
                range: attribute.ranges().get(index),
                tolerance: self.constants.tolerance,
                is_whole: attribute.format.is_integer(),
            };
            let kernel = match (pass.is_whole || field.component.bits > 16, pass.range.is_some(), is_doubles)
            {
                (true, _, true) => wide::<true>,
                (true, _, false) => wide::<false>,
                (false, true, true) => narrow::<true, true>,
                (false, true, false) => narrow::<false, true>,
                (false, false, true) => narrow::<true, false>,
                (false, false, false) => narrow::<false, false>,
            };
            i32x4_all_true(kernel(&pass)).then_some(())?;
        }
        Some(())
    }
}

/// One component of every row. Only `place` makes one, with `rows` numbers `step` apart and planes of that length.
struct Pass<'a> {
    from: *const u8,
    step: usize,
    rows: usize,
    low: *mut u32,
    high: *mut u32,
    field: BitField,
    range: Option<&'a Range>,
    tolerance: f32,
    is_whole: bool,
}

/// Runs a body for each four rows, and puts the codes that it gives into the planes. The last four overlap those
/// before, and where there are fewer than four, the last row is read again.
macro_rules! for_fours {
    ($pass:ident, |$places:ident| $codes:block) => {{
        let Pass { from, step, rows, low, high, field, .. } = *$pass;
        let [second, third, fourth] = [1, 2, 3].map(|row: usize| row.min(rows - 1) * step);
        let (last, mask, crosses) =
            (rows.saturating_sub(4), u32x4_splat(field.component.mask()), field.crosses_words());
        let mut row = 0;
        // SAFETY: the promise of `Pass`. A plane's length is a multiple of 4.
        unsafe {
            loop {
                let start = from.add(row * step);
                let $places = [start, start.add(second), start.add(third), start.add(fourth)];
                let codes = v128_and($codes, mask);
                let (low, high) = (low.add(row).cast::<v128>(), high.add(row).cast::<v128>());
                v128_store(low, v128_or(v128_load(low), i32x4_shl(codes, field.shift)));
                if crosses {
                    v128_store(high, v128_or(v128_load(high), u32x4_shr(codes, 32 - field.shift)));
                }
                if row == last {
                    break;
                }
                row = if row + 4 < last { row + 4 } else { last };
            }
        }
    }};
}

/// # Safety
/// Each place must hold a number of that type.
#[inline(always)]
unsafe fn singles<const DOUBLES: bool>([a, b, c, d]: [*const u8; 4]) -> v128 {
    // SAFETY: the caller's promise.
    unsafe {
        if DOUBLES {
            return demote(pair::<true>(a, b), pair::<true>(c, d));
        }
        let low = v128_load32_lane::<1>(v128_load32_zero(a.cast()), b.cast());
        v128_load32_lane::<3>(v128_load32_lane::<2>(low, c.cast()), d.cast())
    }
}

/// # Safety
/// As for `singles`.
#[inline(always)]
unsafe fn pair<const DOUBLES: bool>(a: *const u8, b: *const u8) -> v128 {
    // SAFETY: the caller's promise.
    unsafe {
        match DOUBLES {
            true => v128_load64_lane::<1>(v128_load64_zero(a.cast()), b.cast()),
            false => f64x2_promote_low_f32x4(v128_load32_lane::<1>(v128_load32_zero(a.cast()), b.cast())),
        }
    }
}

fn mapping(range: Option<&Range>) -> (v128, v128) {
    let (bias, divisor) = range.map_or((0.0, 1.0), |range| (range.bias, range.divisor()));
    (f64x2_splat(bias), f64x2_splat(divisor))
}

/// Normalised components of up to 16 bits, which are rounded in float32. See `Quantizer` for how.
fn narrow<const DOUBLES: bool, const HAS_RANGE: bool>(pass: &Pass) -> v128 {
    let component = pass.field.component;
    let ((bias, divisor), least) = (mapping(pass.range), component.limits().0 as f32);
    let (from, to) = (f32x4_splat(least - pass.tolerance), f32x4_splat(1.0 + pass.tolerance));
    let (least, most, scale) =
        (f32x4_splat(least), held(1f32.to_bits()), f32x4_splat(component.largest_code() as f32));
    let (one, magic) = (held(1), held(MAGIC));
    let mut ordinary = ALL;
    for_fours!(pass, |places| {
        let numbers = if HAS_RANGE {
            let (low, high) = (pair::<DOUBLES>(places[0], places[1]), pair::<DOUBLES>(places[2], places[3]));
            demote(f64x2_div(f64x2_sub(low, bias), divisor), f64x2_div(f64x2_sub(high, bias), divisor))
        } else {
            singles::<DOUBLES>(places)
        };
        ordinary = v128_and(ordinary, v128_and(f32x4_ge(numbers, from), f32x4_le(numbers, to)));
        f32x4_add(v128_or(f32x4_mul(f32x4_pmin(f32x4_pmax(numbers, least), most), scale), one), magic)
    });
    ordinary
}

/// Integers, and normalised components of more bits, in float64.
fn wide<const DOUBLES: bool>(pass: &Pass) -> v128 {
    let component = pass.field.component;
    let ((bias, divisor), (least, most)) = (mapping(pass.range), component.limits());
    // A little less than the tolerance, which is compared in float32.
    let margin = if pass.is_whole { 0.0 } else { f64::from(pass.tolerance) - f64::from(TOLERANCE) / 10.0 };
    let (from, to) = (f64x2_splat(least - margin), f64x2_splat(most + margin));
    let scale = f64x2_splat(if pass.is_whole { 1.0 } else { component.largest_code() });
    let (least, most) = (f64x2_splat(least), f64x2_splat(most));
    // As in `Quantizer`: the last bit pushes a tie away from zero, and the add leaves the code in the low bits.
    let (one, magic) =
        (u64x2_extend_low_u32x4(held(1)), f64x2_splat(std::hint::black_box(1.5 / f64::EPSILON)));
    let (mut ordinary, mut whole) = (ALL, ALL);
    macro_rules! two {
        ($a:expr, $b:expr) => {{
            let numbers = f64x2_div(f64x2_sub(pair::<DOUBLES>($a, $b), bias), divisor);
            ordinary = v128_and(ordinary, v128_and(f64x2_ge(numbers, from), f64x2_le(numbers, to)));
            whole = v128_and(whole, f64x2_eq(f64x2_nearest(numbers), numbers));
            f64x2_add(v128_or(f64x2_mul(f64x2_pmin(f64x2_pmax(numbers, least), most), scale), one), magic)
        }};
    }
    for_fours!(pass, |places| {
        i32x4_shuffle::<0, 2, 4, 6>(two!(places[0], places[1]), two!(places[2], places[3]))
    });
    if pass.is_whole { v128_and(ordinary, whole) } else { ordinary }
}
