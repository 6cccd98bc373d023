//! A chunk of a bit row while it is packed: word 0 of every row, then word 1, and so on.
//!
//! In that order, one component of four rows goes in with one shift.

use super::{CHUNK_VALUES, SLACK, restride};
use crate::format::Kind;
use crate::layout::{Attribute, BitField};

#[repr(C, align(16))]
pub struct Planes {
    words: [u32; CHUNK_VALUES + SLACK],
    /// The words in a plane: the rows, and room up to a multiple of 4.
    length: usize,
}

impl Planes {
    pub const EMPTY: Self = Self { words: [0; _], length: 0 };

    pub fn clear(&mut self, count: usize, rows: usize) {
        self.length = rows.next_multiple_of(4);
        self.words[..count * self.length].fill(0);
    }

    #[cfg(target_feature = "simd128")]
    pub fn plane(&mut self, word: usize) -> *mut u32 {
        self.words[word * self.length..][..self.length].as_mut_ptr()
    }

    /// It overwrites whatever a kernel that gave up has left there.
    #[inline(always)]
    pub fn put(&mut self, field: BitField, row: usize, code: u32) {
        let (at, mask, bits) = (field.word * self.length + row, field.mask(), u64::from(code) << field.shift);
        self.words[at] = self.words[at] & !(mask as u32) | bits as u32;
        if field.crosses_words() {
            let next = &mut self.words[at + self.length];
            *next = *next & !((mask >> 32) as u32) | (bits >> 32) as u32;
        }
    }

    #[cfg(target_feature = "simd128")]
    pub fn write_rows(&self, stride: usize, rows: usize, out: &mut [u8]) {
        assert!(rows <= self.length);
        super::simd::spread::planes(&self.words, self.length, stride, out);
    }

    #[cfg(not(target_feature = "simd128"))]
    pub fn write_rows(&self, stride: usize, rows: usize, out: &mut [u8]) {
        for word in 0..stride / 4 {
            // SAFETY: any word is four valid bytes.
            let plane = unsafe { self.words[word * self.length..].align_to::<u8>().1 };
            restride(plane, 4, &mut out[word * 4..], stride, 4, rows);
        }
    }

    pub fn read_rows(&mut self, stride: usize, rows: usize, bytes: &[u8]) {
        self.length = rows;
        for word in 0..stride / 4 {
            // SAFETY: any four bytes are a valid word.
            let plane = unsafe { self.words[word * rows..].align_to_mut::<u8>().1 };
            restride(&bytes[word * 4..], stride, plane, 4, 4, rows);
        }
    }

    /// Fills `values` with rows of what the attribute's format reads, if it starts at `first_bit`.
    pub fn decode(&self, attribute: &Attribute, first_bit: u32, values: &mut [f64]) {
        let width = attribute.stored_width();
        for index in 0..width {
            let field = attribute.field(index, first_bit);
            let component = field.component;
            let low = field.word * self.length;
            let high = if field.crosses_words() { low + self.length } else { low };
            let largest =
                if attribute.format.is_normalized() { component.largest_code().max(1.0) } else { 1.0 };
            let (least, mask) = (component.limits().0, i64::from(component.mask()));
            let sign = if component.is_signed() { (mask + 1) / 2 } else { 0 };
            let (mut row, mut at) = (0, index);
            while at < values.len() {
                let code = (i64::from(self.words[low + row]) | i64::from(self.words[high + row]) << 32)
                    >> field.shift
                    & mask;
                values[at] = if let Kind::Float = component.kind {
                    component.decode(code as u32)
                } else {
                    let value = ((code ^ sign) - sign) as f64 / largest;
                    if value < least { least } else { value }
                };
                (row, at) = (row + 1, at + width);
            }
        }
    }
}
