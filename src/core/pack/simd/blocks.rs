//! Runs a kernel over whole blocks of numbers, and pads the last.

use super::Constants;
use core::arch::wasm32::*;
use core::hint::black_box;

/// The longest block that a kernel reads.
const MAX_BLOCK: usize = 128;

pub const ALL: v128 = i32x4(-1, -1, -1, -1);

/// A constant that stays in a register. Engines build a literal vector anew in every iteration.
#[inline(always)]
pub fn held(bits: u32) -> v128 {
    u32x4_splat(black_box(bits))
}

/// Returns all ones if every number that it saw was ordinary.
type Convert = fn(&Constants, Blocks) -> v128;

/// A loop over whole blocks of numbers.
pub struct Kernel {
    convert: Convert,
    numbers: usize,
    number_bytes: usize,
    block_out: usize,
    /// What the last block is filled up with: a byte whose repeats are an ordinary number.
    padding: u8,
}

impl Kernel {
    /// A block is `numbers` numbers of `number_bytes` each, and becomes `block_out` bytes.
    pub const fn new(convert: Convert, numbers: usize, number_bytes: usize, block_out: usize) -> Self {
        Self { convert, numbers, number_bytes, block_out, padding: 0 }
    }

    /// For rows that may not be all zero. As a float32, four of this byte are about 0.75.
    pub const fn padded_with_nonzero(self) -> Self {
        Self { padding: 0x3f, ..self }
    }

    /// Converts `count` numbers. `None` if one of them was not ordinary.
    pub fn run(&self, constants: &Constants, from: &[u8], count: usize, to: &mut [u8]) -> Option<()> {
        let (block, bytes) = (self.numbers * self.number_bytes, count * self.number_bytes);
        let whole = count / self.numbers;
        let (body, body_out) = (whole * block, whole * self.block_out);
        assert!(from.len() >= body + MAX_BLOCK && to.len() >= body_out + self.block_out);
        let (from, to) = (from.as_ptr(), to.as_mut_ptr());
        let mut ordinary = ALL;
        if body > 0 {
            ordinary = (self.convert)(constants, Blocks { from, to, left: body });
        }
        if body < bytes {
            let mut padded = [u8x16_splat(self.padding); MAX_BLOCK / 16];
            let (tail, mut at) = (Blocks { from: from.wrapping_add(body), to, left: block }, 0);
            while body + at * 16 < bytes {
                let lanes = u8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
                let is_given = u8x16_lt(lanes, u8x16_splat((bytes - body - at * 16) as u8));
                padded[at] = v128_bitselect(tail.load(at), padded[at], is_given);
                at += 1;
            }
            let last = Blocks { from: padded.as_ptr().cast(), to: to.wrapping_add(body_out), left: block };
            ordinary = v128_and(ordinary, (self.convert)(constants, last));
        }
        i32x4_all_true(ordinary).then_some(())
    }
}

/// A cursor over whole blocks. Only `Kernel::run` makes one, from slices of the right lengths.
pub struct Blocks {
    from: *const u8,
    to: *mut u8,
    pub left: usize,
}

impl Blocks {
    #[inline(always)]
    pub fn load(&self, vector: usize) -> v128 {
        // SAFETY: a kernel reads only inside the block that its `Kernel` declares.
        unsafe { v128_load(self.from.cast::<v128>().add(vector)) }
    }

    #[inline(always)]
    pub fn store(&self, vector: usize, value: v128) {
        // SAFETY: a kernel writes only the `block_out` bytes that its `Kernel` declares.
        unsafe { v128_store(self.to.cast::<v128>().add(vector), value) }
    }

    #[inline(always)]
    pub fn advance(&mut self, read: usize, written: usize) {
        self.from = self.from.wrapping_add(read * 16);
        self.to = self.to.wrapping_add(written * 16);
        self.left -= read * 16;
    }

    /// Four rows of 3 or 4 numbers, turned so that each vector holds one component of all four.
    #[inline(always)]
    pub fn load_components<const WIDTH: usize>(&self) -> [v128; 4] {
        let (a, b, c) = (self.load(0), self.load(1), self.load(2));
        if WIDTH == 4 {
            return transpose([a, b, c, self.load(3)]);
        }
        let (xy, yz) = (i32x4_shuffle::<2, 3, 5, 6>(b, c), i32x4_shuffle::<1, 2, 4, 5>(a, b));
        let (x, y) = (i32x4_shuffle::<0, 3, 4, 6>(a, xy), i32x4_shuffle::<0, 2, 5, 7>(yz, xy));
        [x, y, i32x4_shuffle::<1, 3, 4, 7>(yz, c), u32x4_splat(0)]
    }
}

#[inline(always)]
pub fn transpose([a, b, c, d]: [v128; 4]) -> [v128; 4] {
    let (xy0, zw0) = (i32x4_shuffle::<0, 4, 1, 5>(a, b), i32x4_shuffle::<2, 6, 3, 7>(a, b));
    let (xy1, zw1) = (i32x4_shuffle::<0, 4, 1, 5>(c, d), i32x4_shuffle::<2, 6, 3, 7>(c, d));
    let (x, y) = (i64x2_shuffle::<0, 2>(xy0, xy1), i64x2_shuffle::<1, 3>(xy0, xy1));
    [x, y, i64x2_shuffle::<0, 2>(zw0, zw1), i64x2_shuffle::<1, 3>(zw0, zw1)]
}

/// Two vectors of float64 as one of float32.
#[inline(always)]
pub fn demote(low: v128, high: v128) -> v128 {
    let high = f32x4_demote_f64x2_zero(high);
    // LLVM demotes lane by lane unless the zero lanes are used too.
    v128_or(f32x4_demote_f64x2_zero(low), i64x2_shuffle::<1, 0>(high, high))
}
