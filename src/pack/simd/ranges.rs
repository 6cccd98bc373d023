//! `Range::normalize` for two numbers at a time.

use crate::layout::Range;
use core::arch::wasm32::*;

/// Maps `count` float32 numbers onto their format's own range. `None` if one lies outside its
/// `range`. Both slices must reach a vector past the last number.
pub fn normalize(ranges: &[Range], from: &[u8], count: usize, to: &mut [u8]) -> Option<()> {
    assert!(from.len().min(to.len()) >= count * 4 + 16);
    let width = ranges.len();
    let mut ordinary = u32x4_splat(u32::MAX);
    // A pair has the same two components again `width` pairs later.
    for first in 0..width {
        let (low, high) = (&ranges[first * 2 % width], &ranges[(first * 2 + 1) % width]);
        let (min, max, bias) =
            (f64x2(low.min, high.min), f64x2(low.max, high.max), f64x2(low.bias, high.bias));
        // A range of one value gives 0.
        let divisor = |range: &Range| if range.scale == 0.0 { f64::INFINITY } else { range.scale };
        let scale = f64x2(divisor(low), divisor(high));
        let mut at = first * 2;
        while at < count {
            // SAFETY: the assertion covers both lanes.
            let mut numbers = unsafe { v128_load64_splat(from.as_ptr().add(at * 4).cast()) };
            if at + 1 == count {
                numbers = f32x4_replace_lane::<1>(numbers, high.min as f32);
                numbers = i64x2_shuffle::<0, 0>(numbers, numbers);
            }
            let nearest = f64x2_pmin(f64x2_pmax(f64x2_promote_low_f32x4(numbers), min), max);
            let mapped = f32x4_demote_f64x2_zero(f64x2_div(f64x2_sub(nearest, bias), scale));
            let again = f32x4_demote_f64x2_zero(nearest);
            // The upper half holds the numbers that float32 would take for inside the range.
            let both = v128_or(mapped, i64x2_shuffle::<1, 0>(again, again));
            ordinary = v128_and(ordinary, f32x4_eq(both, numbers));
            // SAFETY: as above.
            unsafe { v128_store64_lane::<0>(both, to.as_mut_ptr().add(at * 4).cast()) };
            at += width * 2;
        }
    }
    (i64x2_extract_lane::<1>(ordinary) == -1).then_some(())
}
