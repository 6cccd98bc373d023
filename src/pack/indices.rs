//! Index lists: the three GL types and primitive restart.

use crate::error::Result;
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

    /// Never 8-bit: drivers convert those before every draw.
    pub fn smallest_for(vertices: u32) -> Self {
        if vertices <= Self::Short.restart() { Self::Short } else { Self::Int }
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

/// How many vertices the indices need: the largest real one, plus 1.
/// `restart` is how the source spells a restart, and `kind` must hold the rest.
pub fn vertices_needed(indices: &[f64], restart: f64, kind: IndexType) -> Result<u32> {
    let (mut needed, mut at) = (0, 0);
    let top = kind.restart();
    while at < indices.len() {
        let index = indices[at];
        let whole = index as u32;
        if index != restart {
            if f64::from(whole) != index || whole >= top {
                let error = error!(
                    OutOfRange,
                    "% is not an index. Use whole numbers from 0 to %, or -1 to restart a strip.",
                    index,
                    top - 1
                );
                return Err(error.at("elements").in_row(at));
            }
            needed = if whole < needed { needed } else { whole + 1 };
        }
        at += 1;
    }
    Ok(needed)
}

/// Stores checked indices. `out` has a word to spare.
pub fn write<'a>(indices: &[f64], restart: f64, kind: IndexType, out: &'a mut [u8]) -> &'a [u8] {
    let (width, mut at) = (kind.bytes() as usize, 0);
    while at < indices.len() {
        let code = if indices[at] == restart { u32::MAX } else { indices[at] as u32 };
        // The next index overwrites what a narrower type does not need.
        if let Some(word) = out[at * width..].first_chunk_mut() {
            *word = code.to_le_bytes();
        }
        at += 1;
    }
    &out[..indices.len() * width]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restart_is_no_vertex_and_stays_a_restart() {
        let indices = [0.0, -1.0, 65534.0];
        let needed = vertices_needed(&indices, -1.0, IndexType::Int).unwrap();
        assert_eq!((needed, IndexType::smallest_for(needed)), (65535, IndexType::Short));
        assert_eq!(IndexType::smallest_for(needed + 1), IndexType::Int);
        assert_eq!(write(&indices, -1.0, IndexType::Short, &mut [9; 8]), [0, 0, 255, 255, 254, 255]);
    }

    #[test]
    fn what_is_no_index_is_named() {
        for bad in [-2.0, 0.5, 255.0, f64::NAN, 1e10] {
            let error = vertices_needed(&[0.0, bad], -1.0, IndexType::Byte).unwrap_err();
            assert_eq!(error.0.row, Some(1));
        }
    }
}
