//! Makes rows that differ only in the sign of a zero equal, for `weld`.

use crate::format::Kind;
use crate::layout::Layout;

pub fn drop_minus_zero(layout: &Layout, rows: &mut [u8]) {
    for attribute in layout.attributes.iter().filter(|own| own.format.kind() == Kind::Float) {
        let (format, stride) = (attribute.format, layout.stride as usize);
        for index in 0..attribute.stored_width() as u32 {
            let mut at = (attribute.column_offset(index / format.size())
                + index % format.size() * format.bits() / 8) as usize;
            while at < rows.len() {
                match (format.bits(), &mut rows[at..]) {
                    (16, [0, sign @ 0x80, ..]) | (32, [0, 0, 0, sign @ 0x80, ..]) => *sign = 0,
                    _ => {}
                }
                at += stride;
            }
        }
    }
}
