//! Spreads each attribute's tightly packed codes over the rows of a chunk, and collects them again.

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
pub struct Transfer {
    pub from: *const u8,
    pub to: *mut u8,
    pub step: usize,
    pub stride: usize,
    pub count: usize,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &Layout, count: usize, out: &'a mut [u8]) -> Self {
        let by_vectors = cfg!(target_feature = "simd128") && layout.is_dense;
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
        let mut transfer_at = |from: usize, to: usize| {
            let (from, to) = (codes.as_ptr().wrapping_add(from), self.out.as_mut_ptr().wrapping_add(to));
            Transfer { from, to, step, stride, count }
        };
        if by_vectors {
            #[cfg(target_feature = "simd128")]
            // SAFETY: the assertion, and the length that `new` gave `out`, cover every row.
            return unsafe {
                let offset = attribute.offset as usize;
                super::simd::spread::values(transfer_at(0, offset), offset)
            };
        }
        for column in 0..attribute.columns {
            let transfer = transfer_at(column as usize * bytes, attribute.column_offset(column) as usize);
            // SAFETY: as above.
            unsafe { transfer.copy_bytes(bytes) };
        }
    }
}

/// The reverse of `place`: one attribute of `count` packed rows, as tightly packed codes.
pub fn collect(attribute: &Attribute, stride: usize, rows: &[u8], count: usize, codes: &mut [u8]) {
    let (bytes, value_bytes) = (attribute.format.bytes() as usize, attribute.value_bytes());
    for column in 0..attribute.columns {
        let (from, to) = (attribute.column_offset(column) as usize, column as usize * bytes);
        restride(&rows[from..], stride, &mut codes[to..], value_bytes, bytes, count);
    }
}

/// Copies `count` values of `bytes` each, which lie `step` apart, to places that are `stride` apart.
pub fn restride(from: &[u8], step: usize, to: &mut [u8], stride: usize, bytes: usize, count: usize) {
    assert!(
        count > 0 && from.len() >= (count - 1) * step + bytes && to.len() >= (count - 1) * stride + bytes
    );
    // SAFETY: the assertion covers the last value.
    unsafe { Transfer { from: from.as_ptr(), to: to.as_mut_ptr(), step, stride, count }.copy_bytes(bytes) };
}

impl Transfer {
    /// # Safety
    /// `count` runs of `bytes` must be readable `step` apart and writable `stride` apart.
    unsafe fn copy_bytes(mut self, mut bytes: usize) {
        while bytes > 0 {
            // SAFETY: the caller's promise, and no arm copies more than is left.
            let done = unsafe {
                match bytes {
                    1 => self.copy::<u8>(),
                    2..4 => self.copy::<u16>(),
                    4..8 => self.copy::<u32>(),
                    8..16 => self.copy::<u64>(),
                    _ => self.copy::<u128>(),
                }
            };
            (self.from, self.to) = (self.from.wrapping_add(done), self.to.wrapping_add(done));
            bytes -= done;
        }
    }

    /// Returns the bytes that it copied for each row.
    ///
    /// # Safety
    /// `count` values of `T` must be readable `step` apart and writable `stride` apart.
    #[inline(always)]
    unsafe fn copy<T>(mut self) -> usize {
        macro_rules! one {
            () => {
                // SAFETY: the caller's promise.
                unsafe { self.to.cast::<T>().write_unaligned(self.from.cast::<T>().read_unaligned()) };
                self.from = self.from.wrapping_add(self.step);
                self.to = self.to.wrapping_add(self.stride);
            };
        }
        while self.count >= 4 {
            one!();
            one!();
            one!();
            one!();
            self.count -= 4;
        }
        while self.count > 0 {
            one!();
            self.count -= 1;
        }
        size_of::<T>()
    }
}
