//! Moves codes into their rows with vectors, four rows at a time.

use super::blocks::transpose;
use crate::pack::interleave::Transfer;
use core::arch::wasm32::*;

/// For values of 1 to 8 bytes, the swizzle that pads each with zeros to a multiple of 4.
static PADDINGS: [[u8; 16]; 8] = {
    let (mut all, mut at) = ([[u8::MAX; 16]; 8], 0);
    while at < 8 * 16 {
        let (bytes, lane) = (at / 16 + 1, at % 16);
        let padded = usize::next_multiple_of(bytes, 4);
        if lane % padded < bytes {
            all[bytes - 1][lane] = (lane / padded * bytes + lane % padded) as u8;
        }
        at += 1;
    }
    all
};

#[inline(always)]
fn padding(bytes: usize) -> v128 {
    // SAFETY: the array has 16 bytes.
    unsafe { v128_load(PADDINGS[bytes - 1].as_ptr().cast()) }
}

/// Copies `step` bytes to each row, and zeros up to a multiple of 4. It may spoil the next word of
/// the same row. `offset` is where `to` lies in its row.
///
/// # Safety
/// The transfer must have the room that `Transfer` describes, and a `step` over 8 must be a multiple of 4.
pub unsafe fn values(transfer: Transfer, offset: usize) {
    let Transfer { mut from, mut to, step, stride, count } = transfer;
    let end = from.wrapping_add(count * step);
    macro_rules! load {
        ($advance:expr) => {{
            let vector = v128_load(from.cast());
            from = from.wrapping_add($advance);
            vector
        }};
    }
    macro_rules! store {
        ($store:expr, $vector:expr) => {
            $store($vector, to.cast());
            to = to.wrapping_add(stride);
        };
    }
    macro_rules! four_times {
        ($($row:tt)*) => { $($row)* $($row)* $($row)* $($row)* };
    }
    // SAFETY: the caller's promise covers whole groups of four rows, and a vector at the last.
    unsafe {
        if step <= 4 {
            let lanes = padding(step);
            while from < end {
                let words = u8x16_swizzle(load!(step * 4), lanes);
                store!(v128_store32_lane::<0>, words);
                store!(v128_store32_lane::<1>, words);
                store!(v128_store32_lane::<2>, words);
                store!(v128_store32_lane::<3>, words);
            }
        } else if step <= 8 {
            let lanes = padding(step);
            while from < end {
                let (low, high) = (load!(step * 2), load!(step * 2));
                let (low, high) = (u8x16_swizzle(low, lanes), u8x16_swizzle(high, lanes));
                store!(v128_store64_lane::<0>, low);
                store!(v128_store64_lane::<1>, low);
                store!(v128_store64_lane::<0>, high);
                store!(v128_store64_lane::<1>, high);
            }
        } else if offset + 16 > stride {
            while from < end {
                four_times! {
                    let vector = load!(12);
                    v128_store32_lane::<2>(vector, to.wrapping_add(8).cast());
                    store!(v128_store64_lane::<0>, vector);
                }
            }
        } else if step <= 16 {
            while from < end {
                four_times! {
                    v128_store(to.cast(), load!(step));
                    to = to.wrapping_add(stride);
                }
            }
        } else {
            // A matrix. Vectors that would pass its end step back, and overlap the one before.
            let (second, third, last) = (16.min(step - 16), 32.min(step - 16), step - 16);
            while from < end {
                let copy = |at: usize| v128_store(to.add(at).cast(), v128_load(from.add(at).cast()));
                copy(0);
                copy(second);
                copy(third);
                copy(last);
                from = from.wrapping_add(step);
                to = to.wrapping_add(stride);
            }
        }
    }
}

/// Turns planes of `length` words, which is a multiple of 4, into rows. It spoils up to 12 bytes after the last.
pub fn planes(words: &[u32], length: usize, stride: usize, out: &mut [u8]) {
    let count = stride / 4;
    assert!(length.is_multiple_of(4) && words.len() >= count * length && out.len() >= length * stride + 16);
    // A last group of fewer than four spills into the next row, so it goes first.
    for first in (0..count).step_by(4).rev() {
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|at: usize| words[(first + at).min(count - 1) * length..].as_ptr());
        let (mut to, mut row) = (out[first * 4..].as_mut_ptr(), 0);
        while row < length {
            // SAFETY: the assertion covers four words of each plane, and a vector in each row.
            unsafe {
                macro_rules! load {
                    ($plane:expr) => {
                        v128_load($plane.add(row).cast())
                    };
                }
                let rows = transpose([load!(a), load!(b), load!(c), load!(d)]);
                v128_store(to.cast(), rows[0]);
                v128_store(to.add(stride).cast(), rows[1]);
                v128_store(to.add(stride * 2).cast(), rows[2]);
                v128_store(to.add(stride * 3).cast(), rows[3]);
            }
            (to, row) = (to.wrapping_add(stride * 4), row + 4);
        }
    }
}
