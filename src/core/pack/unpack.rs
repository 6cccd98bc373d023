//! Codes back to values.

use super::{Work, interleave};
use crate::format::Format;
use crate::layout::Attribute;

pub fn decode_numbers<'a>(format: Format, codes: &[u8], count: usize, work: &'a mut Work) -> &'a [f64] {
    format.read_all(codes, &mut work.decoded[..count]);
    &work.decoded[..count]
}

/// Decodes one attribute of `count` packed rows, as float32 or as 32-bit integers.
pub fn unpack_run<'a>(
    attribute: &Attribute,
    stride: usize,
    rows: &[u8],
    count: usize,
    work: &'a mut Work,
) -> &'a [u8] {
    let (format, length) = (attribute.format, count * attribute.width());
    let is_in_bit_row = format.is_in_bit_row();
    if is_in_bit_row {
        work.planes.read_rows(stride, count, rows);
    } else {
        interleave::collect(attribute, stride, rows, count, &mut work.codes);
    }
    if is_in_bit_row || format.bits() < 32 || format.is_normalized() {
        let values = &mut work.decoded[..length];
        let stored = &mut values[..count * attribute.stored_width()];
        if is_in_bit_row {
            work.planes.decode(attribute, attribute.bit_offset, stored);
        } else {
            format.read_all(&work.codes, stored);
        }
        attribute.encoding.decode(attribute, values);
        let (words, is_integer) = (&mut work.codes.as_chunks_mut::<4>().0[..length], format.is_integer());
        let mut index = 0;
        while index < length {
            let value = values[index];
            words[index] =
                if is_integer { (value as i64 as i32).to_le_bytes() } else { (value as f32).to_le_bytes() };
            index += 1;
        }
    }
    &work.codes[..length * 4]
}
