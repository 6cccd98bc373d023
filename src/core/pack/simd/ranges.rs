//! `Attribute::apply_range` for two numbers at a time, in float64.

use crate::layout::Range;
use crate::pack::{Run, Staged, Words};
use core::arch::wasm32::*;

/// Maps a run of float32 or float64 rows onto their format's own range, as float32.
pub fn normalize(ranges: &[Range], run: &Run, to: &mut Words) {
    let (width, count, is_doubles) = (ranges.len(), run.rows * run.width, run.staged == Staged::Doubles);
    assert!(run.bytes.len() >= count * if is_doubles { 8 } else { 4 } + 16 && to.len() >= count * 4 + 16);
    let from = run.bytes.as_ptr();
    // A pair has the same two components again `width` pairs later.
    for first in 0..width {
        let (low, high) = (&ranges[first * 2 % width], &ranges[(first * 2 + 1) % width]);
        let (bias, divisor) = (f64x2(low.bias, high.bias), f64x2(low.divisor(), high.divisor()));
        let mut at = first * 2;
        while at < count {
            // SAFETY: the assertion covers a vector from each number.
            unsafe {
                let numbers = match is_doubles {
                    true => v128_load(from.add(at * 8).cast()),
                    false => f64x2_promote_low_f32x4(v128_load(from.add(at * 4).cast())),
                };
                let mapped = f32x4_demote_f64x2_zero(f64x2_div(f64x2_sub(numbers, bias), divisor));
                v128_store64_lane::<0>(mapped, to.as_mut_ptr().add(at * 4).cast());
            }
            at += width * 2;
        }
    }
}
