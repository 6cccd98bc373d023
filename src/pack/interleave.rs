//! Spreads each attribute's tightly packed codes over the rows of a chunk.

use super::SLACK;
use crate::layout::{Attribute, Layout};

pub struct Rows<'a> {
    out: &'a mut [u8],
    count: usize,
    stride: usize,
    /// Attributes follow each other in whole words, so a store may carry its own padding along
    /// and may spill into the next attribute, which is written later.
    by_vectors: bool,
}

/// A value of each row, on its way from the codes to the rows. Both ends have room for a count
/// rounded up to a multiple of 4, and for a vector more.
#[derive(Clone, Copy)]
pub struct Run {
    pub from: *const u8,
    pub to: *mut u8,
    pub step: usize,
    pub stride: usize,
    pub count: usize,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &Layout, count: usize, out: &'a mut [u8]) -> Self {
        let mut next = 0;
        let mut by_vectors = cfg!(target_feature = "simd128");
        for attribute in &layout.attributes {
            by_vectors &= attribute.offset == next
                && (attribute.columns == 1 || attribute.format.bytes().is_multiple_of(4))
                && attribute.end() == next + attribute.format.bytes() * attribute.columns;
            next = attribute.end().next_multiple_of(4);
        }
        by_vectors &= next == layout.stride;
        let stride = layout.stride as usize;
        let out = &mut out[..count.next_multiple_of(4) * stride + SLACK];
        if !by_vectors {
            out.fill(0);
        }
        Self { out, count, stride, by_vectors }
    }

    pub fn place(&mut self, attribute: &Attribute, codes: &[u8]) {
        let Self { count, stride, by_vectors, .. } = *self;
        let bytes = attribute.format.bytes() as usize;
        let step = bytes * attribute.columns as usize;
        assert!(codes.len() >= count * step + SLACK && attribute.end() as usize <= stride);
        let mut run_at = |from: usize, to: usize| {
            let (from, to) = (codes.as_ptr().wrapping_add(from), self.out.as_mut_ptr().wrapping_add(to));
            Run { from, to, step, stride, count }
        };
        if by_vectors {
            #[cfg(target_feature = "simd128")]
            // SAFETY: the assertion, and the length that `new` gave `out`, cover every row.
            return unsafe {
                let offset = attribute.offset as usize;
                super::simd::spread::values(run_at(0, offset), offset)
            };
        }
        for column in 0..attribute.columns {
            let (to, mut done) = (attribute.column_offset(column) as usize, 0);
            while done < bytes {
                let run = run_at(column as usize * bytes + done, to + done);
                // SAFETY: as above, and no arm copies more than is left of the column.
                done += unsafe {
                    match bytes - done {
                        1 => run.copy::<u8>(),
                        2..4 => run.copy::<u16>(),
                        4..8 => run.copy::<u32>(),
                        _ => run.copy::<u64>(),
                    }
                };
            }
        }
    }
}

impl Run {
    /// Returns the bytes that it copied for each row.
    ///
    /// # Safety
    /// `count` values of `T` must be readable `step` apart and writable `stride` apart.
    #[inline(always)]
    unsafe fn copy<T>(mut self) -> usize {
        while self.count > 0 {
            // SAFETY: the caller's promise.
            unsafe { self.to.cast::<T>().write_unaligned(self.from.cast::<T>().read_unaligned()) };
            self.from = self.from.wrapping_add(self.step);
            self.to = self.to.wrapping_add(self.stride);
            self.count -= 1;
        }
        size_of::<T>()
    }
}
