//! Spreads each attribute's tightly packed codes over the rows of a chunk.

use super::SLACK;
use crate::layout::{Attribute, Layout};

pub struct Rows<'a> {
    out: &'a mut [u8],
    count: usize,
    stride: usize,
    /// Attributes follow each other in whole words, so a store may carry its own padding along
    /// and may spill into the next attribute, which is written later.
    word_aligned: bool,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &Layout, count: usize, out: &'a mut [u8]) -> Self {
        let mut next = 0;
        let mut word_aligned = true;
        for attribute in &layout.attributes {
            word_aligned &= attribute.offset == next
                && (attribute.columns == 1 || attribute.column_stride.is_multiple_of(4));
            next = attribute.end().next_multiple_of(4);
        }
        word_aligned &= next == layout.stride;
        let stride = layout.stride as usize;
        let out = &mut out[..count * stride + SLACK];
        if !word_aligned {
            out.fill(0);
        }
        Self { out, count, stride, word_aligned }
    }

    pub fn place(&mut self, attribute: &Attribute, codes: &[u8]) {
        let bytes = attribute.format.bytes() as usize;
        let step = bytes * attribute.columns as usize;
        let codes = &codes[..self.count * step + SLACK];
        if step == self.stride {
            return self.out.copy_from_slice(codes);
        }
        for column in 0..attribute.columns {
            let (mut from, mut to) = (column as usize * bytes, attribute.column_offset(column) as usize);
            let end = from + bytes;
            while from < end {
                let left = end - from;
                let width = match left {
                    12 if self.word_aligned && to + 16 <= self.stride => 16,
                    _ if self.word_aligned || left == 12 => left.next_multiple_of(4),
                    _ => 1 << left.ilog2(),
                };
                self.copy(&codes[from..], step, to, width, left.min(width));
                from += width;
                to += width;
            }
        }
    }

    /// Stores `width` bytes in each row. Up to 8 bytes, those after the first `kept` are zero.
    fn copy(&mut self, codes: &[u8], step: usize, offset: usize, width: usize, kept: usize) {
        assert!(codes.len() >= self.count * step + width && offset + width <= self.stride);
        let run = Run {
            from: codes.as_ptr(),
            to: self.out[offset..].as_mut_ptr(),
            step,
            stride: self.stride,
            count: self.count,
        };
        let mask = u64::MAX >> (64 - 8 * kept.min(8));
        // SAFETY: the assertion, and the length that `new` gave `out`, cover every row.
        unsafe {
            match width {
                1 => run.each(|byte: u8| byte),
                2 => run.each(|pair: u16| pair),
                4 => run.each(|word: u32| word & mask as u32),
                8 => run.each(|words: u64| words & mask),
                12 => run.each(|words: Twelve| words),
                _ => run.each(|vector: Sixteen| vector),
            }
        }
    }
}

#[repr(C, packed)]
struct Twelve(u64, u32);

#[cfg(target_feature = "simd128")]
type Sixteen = core::arch::wasm32::v128;
#[cfg(not(target_feature = "simd128"))]
type Sixteen = u128;

struct Run {
    from: *const u8,
    to: *mut u8,
    step: usize,
    stride: usize,
    count: usize,
}

impl Run {
    /// # Safety
    /// `count` values of `T` must be readable `step` apart and writable `stride` apart.
    #[inline(always)]
    unsafe fn each<T>(self, change: impl Fn(T) -> T) {
        let Self { mut from, mut to, step, stride, mut count } = self;
        macro_rules! copy_row {
            () => {
                // SAFETY: the caller's promise.
                unsafe { to.cast::<T>().write_unaligned(change(from.cast::<T>().read_unaligned())) };
                from = from.wrapping_add(step);
                to = to.wrapping_add(stride);
            };
        }
        while count >= 4 {
            copy_row!();
            copy_row!();
            copy_row!();
            copy_row!();
            count -= 4;
        }
        while count > 0 {
            copy_row!();
            count -= 1;
        }
    }
}
