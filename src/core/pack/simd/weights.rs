//! `Encoding::SumToOne` for rows of four weights in a unorm format, four rows at a time.

use super::Constants;
use super::blocks::{ALL, Blocks, Kernel, demote, held, transpose};
use core::arch::wasm32::*;

pub const SNAP: Kernel = Kernel::new(snap, 16, 4, 64).padded_with_nonzero();

/// Each argument holds one weight of two rows, in float64 as in the twin. Returns their codes
/// rounded down, and their remainders.
#[inline(always)]
fn split([a, b, c, d]: [v128; 4], total: v128) -> ([v128; 4], [v128; 4]) {
    let sum = f64x2_add(f64x2_add(f64x2_add(a, b), c), d);
    macro_rules! split {
        ($weight:expr) => {{
            let exact = f64x2_mul(f64x2_div($weight, sum), total);
            (f64x2_floor(exact), f64x2_sub(exact, f64x2_floor(exact)))
        }};
    }
    let ((a, rest_a), (b, rest_b), (c, rest_c), (d, rest_d)) = (split!(a), split!(b), split!(c), split!(d));
    ([a, b, c, d], [rest_a, rest_b, rest_c, rest_d])
}

/// Gives each code over the largest, which the format's own kernel turns back into the code.
fn snap(constants: &Constants, mut blocks: Blocks) -> v128 {
    let largest = f64::from(constants.main.scale);
    let (total, step) = (f64x2_splat(largest), f32x4_splat(1.0 / largest as f32));
    let (zero, most) = (held(0), held(f32::MAX.to_bits()));
    let (one, two, single_total) = (held(1f32.to_bits()), held(2f32.to_bits()), f32x4_splat(largest as f32));
    let mut ordinary = ALL;
    macro_rules! pair {
        ($weights:expr, $half:literal) => {
            f64x2_promote_low_f32x4(i64x2_shuffle::<$half, $half>($weights, $weights))
        };
    }
    while blocks.left > 0 {
        let [a, b, c, d] = blocks.load_components::<4>();
        let sum = f32x4_add(f32x4_add(a, b), f32x4_add(c, d));
        let is_signed = f32x4_lt(f32x4_pmin(f32x4_pmin(a, b), f32x4_pmin(c, d)), zero);
        let has_sum = v128_and(f32x4_gt(sum, zero), f32x4_le(sum, most));
        ordinary = v128_and(ordinary, v128_andnot(has_sum, is_signed));
        let (low, low_rests) = split([pair!(a, 0), pair!(b, 0), pair!(c, 0), pair!(d, 0)], total);
        let (high, high_rests) = split([pair!(a, 1), pair!(b, 1), pair!(c, 1), pair!(d, 1)], total);
        let (a, b) = (demote(low[0], high[0]), demote(low[1], high[1]));
        let (c, d) = (demote(low[2], high[2]), demote(low[3], high[3]));
        let left_over = f32x4_sub(single_total, f32x4_add(f32x4_add(a, b), f32x4_add(c, d)));
        // 1 where the later weight has the larger remainder. The earlier wins a tie.
        macro_rules! beats {
            ($later:literal, $earlier:literal) => {{
                let low = f64x2_gt(low_rests[$later], low_rests[$earlier]);
                let high = f64x2_gt(high_rests[$later], high_rests[$earlier]);
                v128_and(i32x4_shuffle::<0, 2, 4, 6>(low, high), one)
            }};
        }
        let (ba, ca, da) = (beats!(1, 0), beats!(2, 0), beats!(3, 0));
        let (cb, db, dc) = (beats!(2, 1), beats!(3, 1), beats!(3, 2));
        // A weight gets a spare code if fewer weights beat it than there are spare codes.
        macro_rules! topped_up {
            ($code:expr, $beaten_by:expr) => {
                f32x4_add($code, v128_and(f32x4_lt($beaten_by, left_over), one))
            };
        }
        let [a, b, c, d] = transpose([
            topped_up!(a, f32x4_add(f32x4_add(ba, ca), da)),
            topped_up!(b, f32x4_add(f32x4_sub(one, ba), f32x4_add(cb, db))),
            topped_up!(c, f32x4_add(f32x4_sub(two, f32x4_add(ca, cb)), dc)),
            topped_up!(d, f32x4_sub(f32x4_sub(two, da), f32x4_sub(f32x4_add(db, dc), one))),
        ]);
        blocks.store(0, f32x4_mul(a, step));
        blocks.store(1, f32x4_mul(b, step));
        blocks.store(2, f32x4_mul(c, step));
        blocks.store(3, f32x4_mul(d, step));
        blocks.advance(4, 4);
    }
    ordinary
}
