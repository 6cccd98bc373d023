//! The `simd128` loops. Each returns whether every number it saw was ordinary.
//!
//! They narrow as signed, because LLVM puts two needless clamps before each unsigned narrowing.

use crate::format::codec::TOLERANCE;
use crate::format::{Component, Format, Kind, half};
use crate::layout::Attribute;
use core::arch::wasm32::*;
use core::hint::black_box;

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

pub const NARROW: Kernel = kernel(narrow, 16, 8, 64);
pub const CHECK_WHOLE_DOUBLES: Kernel = kernel(check_whole::<true>, 8, 8, 0);
pub const CHECK_FINITE: Kernel = kernel(check_finite, 16, 4, 0);
pub const CHECK_WHOLE: Kernel = kernel(check_whole::<false>, 16, 4, 0);
pub const CLAMP: Kernel = kernel(clamp, 16, 4, 64);

/// The kernel from float32 to a format of 8, 10 or 16 bits. `lacks_w` is for 10-10-10-2.
pub fn for_format(format: Format, lacks_w: bool) -> Kernel {
    match format.bits() {
        _ if format.kind() == Kind::Float => kernel(to_halves, 16, 4, 32),
        8 => kernel(to_bytes, 16, 4, 16),
        16 => kernel(to_shorts, 16, 4, 32),
        _ if lacks_w => kernel(to_packed::<3>, 12, 4, 16),
        _ => kernel(to_packed::<4>, 16, 4, 16),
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

/// Float64 to float32.
fn narrow(_: &Attribute, mut blocks: Blocks) -> v128 {
    macro_rules! four {
        ($vector:expr) => {
            let low = f32x4_demote_f64x2_zero(blocks.load($vector * 2));
            let high = f32x4_demote_f64x2_zero(blocks.load($vector * 2 + 1));
            // LLVM demotes lane by lane unless the zero lanes are used too.
            blocks.store($vector, v128_or(low, i64x2_shuffle::<1, 0>(high, high)));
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

fn check_whole<const DOUBLES: bool>(_: &Attribute, mut blocks: Blocks) -> v128 {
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
fn clamp(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let least = attribute.format.component(0).limits().0 as f32;
    let tolerance = if attribute.clamp { f32::INFINITY } else { TOLERANCE };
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

/// A constant that stays in a register. Engines build a literal vector anew in every iteration.
#[inline(always)]
fn held(bits: u32) -> v128 {
    u32x4_splat(black_box(bits))
}

/// Adding this float, 1.5 * 2^23, rounds to a whole number and leaves it in the low bits.
const MAGIC: u32 = 12_582_912f32.to_bits();

/// What tells an unsigned code from the signed one that stands in for it while it is narrowed.
fn top_bit_if_unsigned(component: Component) -> u32 {
    u32::from(!component.is_signed()) << (component.bits - 1)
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
    /// Moves the ordinary numbers onto 0 to `span`.
    shift: v128,
    span: f32,
    /// As unsigned integers, negative numbers and NaN are larger than any span.
    largest: v128,
}

impl Quantizer {
    #[inline(never)]
    fn new(component: Component) -> Self {
        let ((least, most), scale) = (component.limits(), component.largest_code() as f32);
        let scale = if matches!(component.kind, Kind::Unorm | Kind::Snorm) { scale } else { 1.0 };
        // Less than both the tolerance and half a step.
        let margin = if scale > 400.0 { 0.4 / scale } else { TOLERANCE * 0.9 };
        Self {
            scale: f32x4_splat(scale),
            mask: u32x4_splat(component.mask()),
            one: held(1),
            magic: held(MAGIC),
            middle: u32x4_splat(MAGIC + top_bit_if_unsigned(component)),
            shift: f32x4_splat(margin - least as f32),
            span: (most - least) as f32 + margin * 2.0,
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

fn to_bytes(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let component = attribute.format.component(0);
    let (mut quantizer, flip) =
        (Quantizer::new(component), u8x16_splat(top_bit_if_unsigned(component) as u8));
    // Without this between them, LLVM fuses the two narrowings into slow code.
    let zero = held(0);
    while blocks.left > 0 {
        let (low, high) = (quantizer.eight_signed(&blocks, 0), quantizer.eight_signed(&blocks, 2));
        blocks.store(0, v128_xor(i8x16_narrow_i16x8(v128_or(low, zero), v128_or(high, zero)), flip));
        blocks.advance(4, 1);
    }
    quantizer.ordinary()
}

fn to_shorts(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let component = attribute.format.component(0);
    let (mut quantizer, flip) =
        (Quantizer::new(component), u16x8_splat(top_bit_if_unsigned(component) as u16));
    while blocks.left > 0 {
        blocks.store(0, v128_xor(quantizer.eight_signed(&blocks, 0), flip));
        blocks.store(1, v128_xor(quantizer.eight_signed(&blocks, 2), flip));
        blocks.advance(4, 2);
    }
    quantizer.ordinary()
}

/// Four rows at a time, turned so that each vector holds one component of all four.
fn to_packed<const WIDTH: usize>(attribute: &Attribute, mut blocks: Blocks) -> v128 {
    let mut wide = Quantizer::new(attribute.format.component(0));
    let mut short = Quantizer::new(attribute.format.component(3));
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
    v128_and(wide.ordinary(), short.ordinary())
}

fn to_halves(_: &Attribute, mut blocks: Blocks) -> v128 {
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
