//! The `simd128` loops. Each returns whether every number it saw was ordinary.
//!
//! They narrow as signed, because LLVM puts two needless clamps before each unsigned narrowing.

use super::Constants;
use super::blocks::{ALL, Blocks, Kernel, demote, held};
use super::constants::{MAGIC, Scales};
use crate::format::{Format, Kind, half};
use core::arch::wasm32::*;

pub const NARROW: Kernel = Kernel::new(narrow, 16, 8, 64);
pub const NARROW_FINITE: Kernel = Kernel::new(narrow_finite, 8, 8, 32);
pub const CHECK_WHOLE_DOUBLES: Kernel = Kernel::new(check_whole::<true>, 8, 8, 0);
pub const CHECK_FINITE: Kernel = Kernel::new(check_finite, 16, 4, 0);
pub const CHECK_WHOLE: Kernel = Kernel::new(check_whole::<false>, 16, 4, 0);
pub const CLAMP: Kernel = Kernel::new(clamp, 16, 4, 64);

/// The kernel from float32 to a format, if one was written for it. `lacks_w` is for the 10-bit ones.
pub fn for_format(format: Format, lacks_w: bool) -> Option<&'static Kernel> {
    Some(match (format.kind(), format.bits()) {
        (Kind::Float, 16) => &const { Kernel::new(to_halves, 16, 4, 32) },
        (Kind::Unorm | Kind::Snorm | Kind::Uint | Kind::Sint, bits) => match bits {
            8 => &const { Kernel::new(to_bytes, 16, 4, 16) },
            16 => &const { Kernel::new(to_shorts, 16, 4, 32) },
            10 if lacks_w => &const { Kernel::new(to_packed::<3>, 12, 4, 16) },
            10 => &const { Kernel::new(to_packed::<4>, 16, 4, 16) },
            _ => return None,
        },
        _ => return None,
    })
}

/// Float64 to float32. All are ordinary, as the next kernel checks them.
fn narrow(_: &Constants, mut blocks: Blocks) -> v128 {
    macro_rules! four {
        ($vector:expr) => {
            blocks.store($vector, demote(blocks.load($vector * 2), blocks.load($vector * 2 + 1)));
        };
    }
    while blocks.left > 0 {
        four!(0);
        four!(1);
        four!(2);
        four!(3);
        blocks.advance(8, 4);
    }
    ALL
}

/// An infinity may be a finite number that overflowed, and NaN needs its canonical bits.
fn check_finite(_: &Constants, mut blocks: Blocks) -> v128 {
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

/// `narrow` and `check_finite` in one pass.
fn narrow_finite(_: &Constants, mut blocks: Blocks) -> v128 {
    let mut sum = f32x4_splat(0.0);
    while blocks.left > 0 {
        let (low, high) = (demote(blocks.load(0), blocks.load(1)), demote(blocks.load(2), blocks.load(3)));
        blocks.store(0, low);
        blocks.store(1, high);
        sum = f32x4_add(sum, f32x4_add(low, high));
        blocks.advance(4, 2);
    }
    f32x4_lt(f32x4_abs(sum), f32x4_splat(f32::INFINITY))
}

fn check_whole<const DOUBLES: bool>(_: &Constants, mut blocks: Blocks) -> v128 {
    let mut ordinary = ALL;
    let is_whole = |numbers| match DOUBLES {
        true => f64x2_eq(f64x2_nearest(numbers), numbers),
        false => f32x4_eq(f32x4_nearest(numbers), numbers),
    };
    while blocks.left > 0 {
        ordinary = v128_and(ordinary, v128_and(is_whole(blocks.load(0)), is_whole(blocks.load(1))));
        ordinary = v128_and(ordinary, v128_and(is_whole(blocks.load(2)), is_whole(blocks.load(3))));
        blocks.advance(4, 0);
    }
    ordinary
}

/// Brings numbers into a normalised format's range, if they are near enough.
fn clamp(constants: &Constants, mut blocks: Blocks) -> v128 {
    let Constants { least, tolerance, .. } = *constants;
    let (from, to) = (f32x4_splat(least - tolerance), f32x4_splat(1.0 + tolerance));
    let mut ordinary = ALL;
    while blocks.left > 0 {
        let numbers = blocks.load(0);
        ordinary = v128_and(ordinary, v128_and(f32x4_ge(numbers, from), f32x4_le(numbers, to)));
        blocks.store(0, f32x4_pmin(f32x4_pmax(numbers, f32x4_splat(least)), f32x4_splat(1.0)));
        blocks.advance(1, 1);
    }
    ordinary
}

/// Turns float32 lanes into the codes of one normalised or integer component. A number is ordinary
/// if it gets the right code with no clamping.
struct Quantizer {
    scale: v128,
    mask: v128,
    one: v128,
    magic: v128,
    /// The bits of `magic`, and half the codes of an unsigned format.
    middle: v128,
    shift: v128,
    span: f32,
    /// As unsigned integers, negative numbers and NaN are larger than any span.
    largest: v128,
}

impl Quantizer {
    #[inline(always)]
    fn new(scales: &Scales) -> Self {
        Self {
            scale: f32x4_splat(scales.scale),
            mask: u32x4_splat(scales.mask),
            one: held(1),
            magic: held(MAGIC),
            middle: u32x4_splat(MAGIC + scales.flip),
            shift: f32x4_splat(scales.shift),
            span: scales.span,
            largest: u32x4_splat(0),
        }
    }

    #[inline(always)]
    fn rounded(&mut self, numbers: v128) -> v128 {
        self.largest = u32x4_max(self.largest, f32x4_add(numbers, self.shift));
        // The add rounds ties to even. Setting the last bit first pushes a tie, and nothing else,
        // past the half-way point away from zero.
        f32x4_add(v128_or(f32x4_mul(numbers, self.scale), self.one), self.magic)
    }

    #[inline(always)]
    fn codes(&mut self, numbers: v128) -> v128 {
        v128_and(self.rounded(numbers), self.mask)
    }

    #[inline(always)]
    fn eight_signed(&mut self, blocks: &Blocks, vector: usize) -> v128 {
        let (low, high) = (self.rounded(blocks.load(vector)), self.rounded(blocks.load(vector + 1)));
        i16x8_narrow_i32x4(i32x4_sub(low, self.middle), i32x4_sub(high, self.middle))
    }

    #[inline(always)]
    fn ordinary(&self) -> v128 {
        u32x4_le(self.largest, f32x4_splat(self.span))
    }
}

fn to_bytes(constants: &Constants, mut blocks: Blocks) -> v128 {
    let (mut quantizer, flip) = (Quantizer::new(&constants.main), u8x16_splat(constants.main.flip as u8));
    // Without this between them, LLVM fuses the two narrowings into slow code.
    let zero = held(0);
    while blocks.left > 0 {
        let (low, high) = (quantizer.eight_signed(&blocks, 0), quantizer.eight_signed(&blocks, 2));
        blocks.store(0, v128_xor(i8x16_narrow_i16x8(v128_or(low, zero), v128_or(high, zero)), flip));
        blocks.advance(4, 1);
    }
    quantizer.ordinary()
}

fn to_shorts(constants: &Constants, mut blocks: Blocks) -> v128 {
    let (mut quantizer, flip) = (Quantizer::new(&constants.main), u16x8_splat(constants.main.flip as u16));
    while blocks.left > 0 {
        blocks.store(0, v128_xor(quantizer.eight_signed(&blocks, 0), flip));
        blocks.store(1, v128_xor(quantizer.eight_signed(&blocks, 2), flip));
        blocks.advance(4, 2);
    }
    quantizer.ordinary()
}

fn to_packed<const WIDTH: usize>(constants: &Constants, mut blocks: Blocks) -> v128 {
    let mut wide = Quantizer::new(&constants.main);
    let mut short = Quantizer::new(&constants.w);
    let missing_w = u32x4_splat(constants.missing_w);
    while blocks.left > 0 {
        let [x, y, z, w] = blocks.load_components::<WIDTH>();
        let w = if WIDTH == 3 { missing_w } else { i32x4_shl(short.codes(w), 30) };
        let xy = v128_or(wide.codes(x), i32x4_shl(wide.codes(y), 10));
        blocks.store(0, v128_or(xy, v128_or(i32x4_shl(wide.codes(z), 20), w)));
        blocks.advance(WIDTH, 1);
    }
    v128_and(wide.ordinary(), short.ordinary())
}

fn to_halves(_: &Constants, mut blocks: Blocks) -> v128 {
    let (sign, size, exponent) = (held(0x8000_8000), held(0x7fff_ffff), held(0x7f80_0000));
    let (least_power, thirteen) = (held((127 - 14) << 23), held(13 << 23));
    let mut largest = u32x4_splat(0);
    // Adding 2^13 times a number's own power of two makes the FPU round it to half precision, ties
    // to even, and leaves the count of steps in the low bits. Subnormals share the power 2^-14.
    macro_rules! half_bits {
        ($numbers:expr) => {{
            let magnitude = v128_and($numbers, size);
            // As integers, NaN and infinity are larger than every finite number.
            largest = i32x4_max(largest, magnitude);
            let power = i32x4_max(v128_and(magnitude, exponent), least_power);
            let magic = i32x4_add(power, thirteen);
            let steps = i32x4_sub(f32x4_add(magnitude, magic), magic);
            i32x4_add(steps, u32x4_shr(i32x4_sub(power, least_power), 13))
        }};
    }
    macro_rules! eight {
        ($vector:expr) => {
            let (a, b) = (blocks.load($vector * 2), blocks.load($vector * 2 + 1));
            let unsigned = i16x8_narrow_i32x4(half_bits!(a), half_bits!(b));
            // Narrowing with saturation keeps each sign bit.
            blocks.store($vector, v128_or(unsigned, v128_and(i16x8_narrow_i32x4(a, b), sign)));
        };
    }
    while blocks.left > 0 {
        eight!(0);
        eight!(1);
        blocks.advance(4, 2);
    }
    i32x4_lt(largest, f32x4_splat(half::OVERFLOW))
}
