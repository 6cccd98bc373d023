//! Makes rows that differ only in the sign of a zero equal, for `weld`.

use crate::format::Kind;
use crate::layout::Layout;

/// `rows` is followed by 8 bytes of anything.
pub fn drop_minus_zero(layout: &Layout, rows: &mut [u8]) {
    let (stride, end) = (layout.stride as usize, rows.len() - 8);
    for attribute in layout.attributes.iter().filter(|attribute| attribute.format.kind() == Kind::Float) {
        let (size, bits) = (attribute.format.size(), attribute.format.bits());
        for index in 0..size * attribute.columns {
            let first_bit = match layout.is_bit_row() {
                true => attribute.bit_offset + index * bits,
                false => attribute.column_offset(index / size) * 8 + index % size * bits,
            };
            let (mask, sign) = (((1u64 << bits) - 1) << (first_bit % 8), 1u64 << (first_bit % 8 + bits - 1));
            let mut at = first_bit as usize / 8;
            while at < end {
                // SAFETY: 8 bytes follow `end`.
                unsafe {
                    let place = rows.as_mut_ptr().add(at).cast::<u64>();
                    if place.read_unaligned() & mask == sign {
                        place.write_unaligned(place.read_unaligned() ^ sign);
                    }
                }
                at += stride;
            }
        }
    }
}
