//! Index lists: the three GL types and primitive restart.

use crate::error::{Error, Result};
use crate::format::{UNSIGNED_BYTE, UNSIGNED_INT, UNSIGNED_SHORT};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum IndexType {
    Byte = 1,
    Short = 2,
    Int = 4,
}

impl IndexType {
    pub fn from_gl(gl_type: u32) -> Option<Self> {
        [Self::Byte, Self::Short, Self::Int].into_iter().find(|kind| kind.gl_type() == gl_type)
    }

    pub fn gl_type(self) -> u32 {
        match self {
            Self::Byte => UNSIGNED_BYTE,
            Self::Short => UNSIGNED_SHORT,
            Self::Int => UNSIGNED_INT,
        }
    }

    pub fn bytes(self) -> u32 {
        self as u32
    }

    /// WebGL2 always reads the top value as a primitive restart.
    pub fn restart(self) -> u32 {
        u32::MAX >> (32 - 8 * self.bytes())
    }
}

/// How many vertices stored indices need: the largest real one, plus 1.
pub fn vertices_needed(bytes: &[u8], kind: IndexType) -> u32 {
    #[cfg(target_feature = "simd128")]
    let (mut needed, bytes) = match (kind, bytes.as_chunks()) {
        (IndexType::Byte, _) => (0, bytes),
        (_, (vectors, tail)) => (super::simd::indices::vertices_needed(vectors, kind), tail),
    };
    #[cfg(not(target_feature = "simd128"))]
    let mut needed = 0;
    for index in bytes.chunks(kind.bytes() as usize) {
        let index = index.iter().rev().fold(0, |high, low| high << 8 | u32::from(*low));
        needed = needed.max(index.wrapping_add(1) & kind.restart());
    }
    needed
}

/// How a list of numbers becomes stored indices.
#[derive(Clone, Copy)]
pub struct Conversion {
    /// How the list spells a restart.
    pub restart: f64,
    pub base_vertex: u32,
    /// The type that must hold every index.
    pub widest: IndexType,
}

/// Writes the indices as 32-bit words, and returns how many vertices they need.
pub fn convert(indices: &[[u8; 8]], how: Conversion, out: &mut [[u8; 4]]) -> Result<u32> {
    let room = how.widest.restart().saturating_sub(how.base_vertex);
    let mut needed = 0;
    for (at, (index, stored)) in indices.iter().zip(out).enumerate() {
        let index = f64::from_le_bytes(*index);
        let mut word = u32::MAX;
        if index != how.restart {
            word = index as u32;
            if f64::from(word) != index || word >= room {
                return Err(refuse(index, how).at("elements").in_row(at));
            }
            word += how.base_vertex;
            needed = needed.max(word + 1);
        }
        *stored = word.to_le_bytes();
    }
    Ok(needed)
}

/// Cuts `count` words down to `kind`, in place. A restart stays one.
pub fn narrow(words: &mut [u8], count: usize, kind: IndexType) {
    match kind {
        IndexType::Byte => (0..count).for_each(|at| words[at] = words[at * 4]),
        IndexType::Short => (0..count).for_each(|at| words.copy_within(at * 4..at * 4 + 2, at * 2)),
        IndexType::Int => {}
    }
}

fn refuse(index: f64, how: Conversion) -> Error {
    let (top, base) = (how.widest.restart() - 1, how.base_vertex);
    if base > 0 && index + f64::from(base) > top.into() {
        return error!(
            OutOfRange,
            "index % plus baseVertex % is over the largest index, %.", index, base, top
        );
    }
    error!(
        OutOfRange,
        "% is not an index. Use whole numbers from 0 to %, or -1 to restart a strip.", index, top
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::portable_test;

    fn converted(indices: &[f64], base_vertex: u32, widest: IndexType) -> Result<(u32, Vec<u32>)> {
        let given: Vec<_> = indices.iter().map(|index| index.to_le_bytes()).collect();
        let mut out = vec![[9; 4]; given.len()];
        let needed = convert(&given, Conversion { restart: -1.0, base_vertex, widest }, &mut out)?;
        Ok((needed, out.into_iter().map(u32::from_le_bytes).collect()))
    }

    #[test]
    fn a_restart_is_no_vertex_and_stays_a_restart() {
        let (needed, words) = converted(&[0.0, -1.0, 65530.0], 4, IndexType::Int).unwrap();
        assert_eq!((needed, words), (65535, vec![4, u32::MAX, 65534]));
    }

    #[test]
    fn what_is_no_index_is_named() {
        for bad in [-2.0, 0.5, 255.0, f64::NAN, 1e10] {
            assert_eq!(converted(&[0.0, bad], 0, IndexType::Byte).unwrap_err().0.row, Some(1));
        }
        assert_eq!(converted(&[0.0, 1.0], u32::MAX - 1, IndexType::Int).unwrap_err().0.row, Some(1));
    }

    #[portable_test]
    fn the_largest_index_is_found_wherever_it_lies() {
        for kind in [IndexType::Byte, IndexType::Short, IndexType::Int] {
            for at in 0..37 {
                let index = |place: usize| {
                    if place == at { kind.restart() - 1 } else { [3, kind.restart()][place % 2] }
                };
                let stored = |place| index(place).to_le_bytes().into_iter().take(kind.bytes() as usize);
                assert_eq!(
                    vertices_needed(&(0..37).flat_map(stored).collect::<Vec<_>>(), kind),
                    kind.restart()
                );
            }
            assert_eq!(vertices_needed(&[255; 36], kind), 0);
        }
    }
}
