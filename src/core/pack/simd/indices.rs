//! `indices::vertices_needed` for whole vectors of 16-bit or 32-bit indices.

use crate::pack::indices::IndexType;
use core::arch::wasm32::*;

/// Adding 1 turns a restart into 0, and any other index into the vertices that it needs.
pub fn vertices_needed(vectors: &[[u8; 16]], kind: IndexType) -> u32 {
    let (mut most, mut at) = (u32x4_splat(0), 0);
    // All ones is -1 at either width.
    let minus_one = super::blocks::held(u32::MAX);
    while at < vectors.len() {
        // SAFETY: the array has 16 bytes.
        let indices = unsafe { v128_load(vectors[at].as_ptr().cast()) };
        most = match kind {
            IndexType::Int => u32x4_max(most, i32x4_sub(indices, minus_one)),
            _ => u16x8_max(most, i16x8_sub(indices, minus_one)),
        };
        at += 1;
    }
    if kind != IndexType::Int {
        most = u32x4_max(u32x4_extend_low_u16x8(most), u32x4_extend_high_u16x8(most));
    }
    most = u32x4_max(most, i64x2_shuffle::<1, 0>(most, most));
    u32x4_extract_lane::<0>(most).max(u32x4_extract_lane::<1>(most))
}
