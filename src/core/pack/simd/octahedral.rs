//! `format::octahedral::encode` for four directions at a time.

use super::Constants;
use super::blocks::{ALL, Blocks, Kernel, held};
use crate::format::octahedral::{LEAST_SUM, MOST_SUM};
use core::arch::wasm32::*;

pub const DIRECTIONS: Kernel = Kernel::new(fold::<3>, 12, 4, 32).padded_with_nonzero();
pub const TANGENTS: Kernel = Kernel::new(fold::<4>, 16, 4, 48).padded_with_nonzero();

fn fold<const WIDTH: usize>(_: &Constants, mut blocks: Blocks) -> v128 {
    let (zero, one, sign_bit) = (held(0), held(1f32.to_bits()), held(1 << 31));
    let (least, most) = (held(LEAST_SUM.to_bits()), held(MOST_SUM.to_bits()));
    let mut ordinary = ALL;
    macro_rules! with_sign_of {
        ($magnitude:expr, $value:expr) => {
            v128_or($magnitude, v128_and(f32x4_lt($value, zero), sign_bit))
        };
    }
    while blocks.left > 0 {
        let [x, y, z, w] = blocks.load_components::<WIDTH>();
        let sum = f32x4_add(f32x4_add(f32x4_abs(x), f32x4_abs(y)), f32x4_abs(z));
        ordinary = v128_and(ordinary, v128_and(f32x4_ge(sum, least), f32x4_le(sum, most)));
        let (flat_u, flat_v, is_below) = (f32x4_div(x, sum), f32x4_div(y, sum), f32x4_lt(z, zero));
        let u = v128_bitselect(with_sign_of!(f32x4_sub(one, f32x4_abs(flat_v)), x), flat_u, is_below);
        let v = v128_bitselect(with_sign_of!(f32x4_sub(one, f32x4_abs(flat_u)), y), flat_v, is_below);
        let (low, high) = (i32x4_shuffle::<0, 4, 1, 5>(u, v), i32x4_shuffle::<2, 6, 3, 7>(u, v));
        if WIDTH == 3 {
            blocks.store(0, low);
            blocks.store(1, high);
        } else {
            ordinary = v128_and(ordinary, f32x4_le(f32x4_abs(w), most));
            let side = with_sign_of!(one, w);
            blocks.store(0, i32x4_shuffle::<0, 1, 4, 2>(low, side));
            blocks.store(1, i32x4_shuffle::<0, 1, 4, 5>(i32x4_shuffle::<3, 5, 3, 5>(low, side), high));
            blocks.store(2, i32x4_shuffle::<6, 2, 3, 7>(high, side));
        }
        blocks.advance(WIDTH, WIDTH - 1);
    }
    ordinary
}
