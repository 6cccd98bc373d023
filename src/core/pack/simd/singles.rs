//! Brings numbers to the form that the kernels read: float32, as many a row as the format takes.

use crate::format::{Format, Kind};
use crate::layout::Attribute;
use crate::pack::{Run, Words};
use core::arch::wasm32::*;

/// Decodes `count` integer or normalised codes of 8 or 16 bits. `None` for any other format.
///
/// A division in float32 rounds as one in float64 would after narrowing, so this matches the twin.
pub fn decode(format: Format, from: &[u8], count: usize, to: &mut Words) -> Option<()> {
    let component = format.component(0);
    (matches!(component.bits, 8 | 16) && component.kind != Kind::Float).then_some(())?;
    let (bytes, unused_bits) = (component.bits as usize / 8, 32 - component.bits);
    assert!(from.len() >= count * bytes + 16 && to.len() >= count * 4 + 16);
    const NONE: u8 = u8::MAX;
    // Each code goes to the top of a lane, from where a shift extends its sign.
    let lanes = match bytes {
        1 => u8x16(NONE, NONE, NONE, 0, NONE, NONE, NONE, 1, NONE, NONE, NONE, 2, NONE, NONE, NONE, 3),
        _ => u8x16(NONE, NONE, 0, 1, NONE, NONE, 2, 3, NONE, NONE, 4, 5, NONE, NONE, 6, 7),
    };
    let mask = u32x4_splat(if component.is_signed() { u32::MAX } else { component.mask() });
    let largest = f32x4_splat(if format.is_normalized() { component.largest_code() as f32 } else { 1.0 });
    let (least, mut at) = (f32x4_splat(component.limits().0 as f32), 0);
    while at < count {
        // SAFETY: the assertion covers a vector from each number.
        unsafe {
            let codes =
                i32x4_shr(u8x16_swizzle(v128_load(from.as_ptr().add(at * bytes).cast()), lanes), unused_bits);
            let values = f32x4_div(f32x4_convert_i32x4(v128_and(codes, mask)), largest);
            v128_store(to.as_mut_ptr().add(at * 4).cast(), f32x4_pmax(values, least));
        }
        at += 4;
    }
    Some(())
}

/// Completes the rows of `run`, which are float32 in `from`, to a vector of up to four numbers.
pub fn widen(attribute: &Attribute, run: &Run, from: &[u8], to: &mut Words) {
    let (step, stride) = (run.width * 4, attribute.width() * 4);
    assert!(from.len() >= run.rows * step + 16 && to.len() >= run.rows * stride + 16);
    let fill = |component| attribute.fill(component) as f32;
    let fills = f32x4(fill(0), fill(1), fill(2), fill(3));
    let is_given = u32x4_lt(u32x4(0, 1, 2, 3), u32x4_splat(run.width as u32));
    let mut row = 0;
    while row < run.rows {
        // SAFETY: the assertion covers a vector from each row. The next row overwrites any spill.
        unsafe {
            let given = v128_load(from.as_ptr().add(row * step).cast());
            v128_store(to.as_mut_ptr().add(row * stride).cast(), v128_bitselect(given, fills, is_given));
        }
        row += 1;
    }
}
