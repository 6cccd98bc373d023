//! The `simd128` loops. Each returns whether every number it saw was ordinary.

use crate::format::codec::TOLERANCE;
use crate::format::{Component, Format, Kind, half};
use crate::layout::Attribute;
use core::arch::wasm32::*;

/// The longest block that a kernel reads.
const MAX_BLOCK: usize = 128;

/// A loop over whole blocks of numbers.
#[derive(Clone, Copy)]
pub struct Kernel {
    convert: fn(&Attribute, Blocks) -> v128,
    numbers: usize,
    number_bytes: usize,
    block_out: usize,
}

const fn kernel(
    convert: fn(&Attribute, Blocks) -> v128,
    numbers: usize,
    number_bytes: usize,
    block_out: usize,
) -> Kernel {
    Kernel { convert, numbers, number_bytes, block_out }
}

pub const NARROW: Kernel = kernel(narrow::<false>, 16, 8, 64);
pub const NARROW_EXACTLY: Kernel = kernel(narrow::<true>, 16, 8, 64);
pub const CHECK_FINITE: Kernel = kernel(check_finite, 16, 4, 0);

/// The kernel from float32 to a format of 8, 10 or 16 bits. `lacks_w` is for 10-10-10-2.
pub fn for_format(format: Format, lacks_w: bool) -> Kernel {
    match (format.bits(), format.is_integer()) {
        _ if format.kind() == Kind::Float => kernel(to_halves, 16, 4, 32),
        (8, false) => kernel(to_bytes::<false>, 16, 4, 16),
        (8, true) => kernel(to_bytes::<true>, 16, 4, 16),
        (16, false) => kernel(to_shorts::<false>, 16, 4, 32),
        (16, true) => kernel(to_shorts::<true>, 16, 4, 32),
        (_, false) if lacks_w => kernel(to_packed::<false, 3>, 12, 4, 16),
        (_, true) if lacks_w => kernel(to_packed::<true, 3>, 12, 4, 16),
        (_, false) => kernel(to_packed::<false, 4>, 16, 4, 16),
        (_, true) => kernel(to_packed::<true, 4>, 16, 4, 16),
    }
}

impl Kernel {
    /// Converts `count` numbers. `None` if one of them was not ordinary.
    pub fn run(self, attribute: &Attribute, from: &[u8], count: usize, to: &mut [u8]) -> Option<()> {
        let block = self.numbers * self.number_bytes;
        let whole = count / self.numbers;
        let (body, tail) = from[..count * self.number_bytes].split_at(whole * block);
        let (body_out, tail_out) = to.split_at_mut(whole * self.block_out);
        let convert = |from: &[u8], to: &mut [u8]| {
            let blocks = Blocks { from: from.as_ptr(), to: to.as_mut_ptr(), left: from.len() };
            i32x4_all_true((self.convert)(attribute, blocks)).then_some(())
        };
        convert(body, body_out)?;
        if tail.is_empty() {
            return Some(());
        }
        // Zero is ordinary in every format.
        let mut padded = [0; MAX_BLOCK];
        padded[..tail.len()].copy_from_slice(tail);
        convert(&padded[..block], &mut tail_out[..self.block_out])
    }
}

/// A cursor over whole blocks. Only `Kernel::run` makes one, from slices of the right lengths.
struct Blocks {
    from: *const u8,
    to: *mut u8,
    left: usize,
}

impl Blocks {
    #[inline(always)]
    fn load(&self, vector: usize) -> v128 {
        // SAFETY: a kernel reads only inside the block that its `Kernel` declares.
        unsafe { v128_load(self.from.cast::<v128>().add(vector)) }
    }

    #[inline(always)]
    fn store(&self, vector: usize, value: v128) {
        // SAFETY: a kernel writes only the `block_out` bytes that its `Kernel` declares.
        unsafe { v128_store(self.to.cast::<v128>().add(vector), value) }
    }

    #[inline(always)]
    fn advance(&mut self, read: usize, written: usize) {
        self.from = self.from.wrapping_add(read * 16);
        self.to = self.to.wrapping_add(written * 16);
        self.left -= read * 16;
    }
}

const ALL: v128 = i32x4(-1, -1, -1, -1);

/// Float64 to float32. With `EXACT`, a number that changes is not ordinary.
fn narrow<const EXACT: bool>(_: &Attribute, mut blocks: Blocks) -> v128 {
    let mut ordinary = ALL;
    macro_rules! four {
        ($vector:expr) => {
            let (low, high) = (blocks.load($vector * 2), blocks.load($vector * 2 + 1));
            let (a, b) = (f32x4_demote_f64x2_zero(low), f32x4_demote_f64x2_zero(high));
            if EXACT {
                ordinary = v128_and(ordinary, f64x2_eq(f64x2_promote_low_f32x4(a), low));
                ordinary = v128_and(ordinary, f64x2_eq(f64x2_promote_low_f32x4(b), high));
            }
            blocks.store($vector, i64x2_shuffle::<0, 2>(a, b));
        };
    }
    while blocks.left > 0 {
        four!(0);
        four!(1);
        blocks.advance(4, 2);
    }
    ordinary
}

/// An infinity may be a finite number that overflowed, and NaN needs its canonical bits.
fn check_finite(_: &Attribute, mut blocks: Blocks) -> v128 {
    // A sum that overflows is a false alarm, which costs only time.
    let mut sum = f32x4_splat(0.0);
    while blocks.left > 0 {
        let low = f32x4_add(blocks.load(0), blocks.load(1));
        let high = f32x4_add(blocks.load(2), blocks.load(3));
        sum = f32x4_add(sum, f32x4_add(low, high));
        blocks.advance(4, 0);
    }
    f32x4_lt(f32x4_abs(sum), f32x4_splat(f32::INFINITY))
}

/// Turns float32 lanes into the codes of one normalised or `INTEGER` component.
struct Quantizer<const INTEGER: bool> {
    least: v128,
    most: v128,
    accept_from: v128,
    accept_to: v128,
    scale: v128,
    mask: v128,
    ordinary: v128,
}

impl<const INTEGER: bool> Quantizer<INTEGER> {
    #[inline(always)]
    fn new(component: Component, clamp: bool) -> Self {
        let (least, most) = component.limits();
        let tolerance = if clamp { f32::INFINITY } else { TOLERANCE };
        Self {
            least: f32x4_splat(least as f32),
            most: f32x4_splat(most as f32),
            accept_from: f32x4_splat(least as f32 - tolerance),
            accept_to: f32x4_splat(most as f32 + tolerance),
            scale: f32x4_splat(component.largest_code() as f32),
            mask: u32x4_splat(component.mask()),
            ordinary: ALL,
        }
    }

    #[inline(always)]
    fn codes(&mut self, numbers: v128) -> v128 {
        // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
        let magic = f32x4_splat(12_582_912.0);
        let clamped = f32x4_pmin(f32x4_pmax(numbers, self.least), self.most);
        let (rounded, fits);
        if INTEGER {
            rounded = f32x4_add(clamped, magic);
            fits = f32x4_eq(f32x4_sub(rounded, magic), numbers);
        } else {
            // The add rounds ties to even. Setting the last bit first pushes a tie, and nothing
            // else, past the half-way point away from zero.
            rounded = f32x4_add(v128_or(f32x4_mul(clamped, self.scale), u32x4_splat(1)), magic);
            fits = v128_and(f32x4_ge(numbers, self.accept_from), f32x4_le(numbers, self.accept_to));
        }
        self.ordinary = v128_and(self.ordinary, fits);
        v128_and(rounded, self.mask)
    }

    #[inline(always)]
    fn eight_codes(&mut self, blocks: &Blocks, vector: usize) -> v128 {
        u16x8_narrow_i32x4(self.codes(blocks.load(vector)), self.codes(blocks.load(vector + 1)))
    }
}

fn to_bytes<const INTEGER: bool>(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let mut quantizer = Quantizer::<INTEGER>::new(attribute.format.component(0), attribute.clamp);
    while blocks.left > 0 {
        let (low, high) = (quantizer.eight_codes(&blocks, 0), quantizer.eight_codes(&blocks, 2));
        blocks.store(0, u8x16_narrow_i16x8(low, high));
        blocks.advance(4, 1);
    }
    quantizer.ordinary
}

fn to_shorts<const INTEGER: bool>(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let mut quantizer = Quantizer::<INTEGER>::new(attribute.format.component(0), attribute.clamp);
    while blocks.left > 0 {
        blocks.store(0, quantizer.eight_codes(&blocks, 0));
        blocks.store(1, quantizer.eight_codes(&blocks, 2));
        blocks.advance(4, 2);
    }
    quantizer.ordinary
}

/// Four rows at a time, turned so that each vector holds one component of all four.
fn to_packed<const INTEGER: bool, const WIDTH: usize>(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let mut wide = Quantizer::<INTEGER>::new(attribute.format.component(0), attribute.clamp);
    let mut short = Quantizer::<INTEGER>::new(attribute.format.component(3), attribute.clamp);
    while blocks.left > 0 {
        let (a, b, c) = (blocks.load(0), blocks.load(1), blocks.load(2));
        let (x, y, z, w);
        if WIDTH == 3 {
            let (xy, yz) = (i32x4_shuffle::<2, 3, 5, 6>(b, c), i32x4_shuffle::<1, 2, 4, 5>(a, b));
            x = i32x4_shuffle::<0, 3, 4, 6>(a, xy);
            y = i32x4_shuffle::<0, 2, 5, 7>(yz, xy);
            z = i32x4_shuffle::<1, 3, 4, 7>(yz, c);
            w = u32x4_splat(0);
        } else {
            let d = blocks.load(3);
            let (xy0, zw0) = (i32x4_shuffle::<0, 4, 1, 5>(a, b), i32x4_shuffle::<2, 6, 3, 7>(a, b));
            let (xy1, zw1) = (i32x4_shuffle::<0, 4, 1, 5>(c, d), i32x4_shuffle::<2, 6, 3, 7>(c, d));
            x = i64x2_shuffle::<0, 2>(xy0, xy1);
            y = i64x2_shuffle::<1, 3>(xy0, xy1);
            z = i64x2_shuffle::<0, 2>(zw0, zw1);
            w = i32x4_shl(short.codes(i64x2_shuffle::<1, 3>(zw0, zw1)), 30);
        }
        let xy = v128_or(wide.codes(x), i32x4_shl(wide.codes(y), 10));
        blocks.store(0, v128_or(xy, v128_or(i32x4_shl(wide.codes(z), 20), w)));
        blocks.advance(WIDTH, 1);
    }
    v128_and(wide.ordinary, short.ordinary)
}

fn to_halves(_: &Attribute, mut blocks: Blocks) -> v128 {
    let mut largest = u32x4_splat(0);
    macro_rules! eight {
        ($vector:expr) => {
            let (a, b) = (blocks.load($vector * 2), blocks.load($vector * 2 + 1));
            let (size_a, size_b) = (f32x4_abs(a), f32x4_abs(b));
            // As integers, NaN and infinity are larger than every finite number.
            largest = i32x4_max(largest, i32x4_max(size_a, size_b));
            let unsigned = u16x8_narrow_i32x4(half_bits(size_a), half_bits(size_b));
            // Narrowing with saturation keeps each sign bit.
            let signs = v128_and(i16x8_narrow_i32x4(a, b), u16x8_splat(0x8000));
            blocks.store($vector, v128_or(unsigned, signs));
        };
    }
    while blocks.left > 0 {
        eight!(0);
        eight!(1);
        blocks.advance(4, 2);
    }
    i32x4_lt(largest, f32x4_splat(half::OVERFLOW))
}

/// Adding 2^13 times a number's own power of two makes the FPU round it to half precision, ties
/// to even, and leaves the count of steps in the low bits. Subnormals share the power 2^-14.
#[inline(always)]
fn half_bits(magnitude: v128) -> v128 {
    let least_power = u32x4_splat((127 - 14) << 23);
    let power = i32x4_max(v128_and(magnitude, u32x4_splat(0x7f80_0000)), least_power);
    let magic = i32x4_add(power, u32x4_splat(13 << 23));
    let steps = i32x4_sub(f32x4_add(magnitude, magic), magic);
    i32x4_add(steps, u32x4_shr(i32x4_sub(power, least_power), 13))
}
