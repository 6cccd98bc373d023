//! Numbers to bytes and back, one cache-sized chunk at a time.
//!
//! Each attribute of a chunk is first converted as one flat run, which keeps every SIMD lane
//! busy, and then spread over the rows of the output.

mod bit_row;
#[cfg(test)]
mod bit_row_tests;
pub mod indices;
mod interleave;
mod measure;
mod planes;
mod run;
mod scalar;
#[cfg(target_feature = "simd128")]
mod simd;
#[cfg(test)]
mod tests;
mod unpack;
mod zeros;

pub use interleave::restride;
pub use measure::{Comparison, Errors, Precision, measure_run};
pub use run::{Run, Staged};
pub use unpack::{decode_numbers, unpack_run};
pub use zeros::drop_minus_zero;

use crate::error::Result;
use crate::layout::{Attribute, Layout};
use bit_row::FieldEncoder;
use planes::Planes;
use std::rc::Rc;

/// Numbers in a chunk, over all of its attributes.
pub const CHUNK_VALUES: usize = 16384;
/// Packed bytes in a chunk.
pub const CHUNK_BYTES: usize = CHUNK_VALUES * 4;
/// Room after a run, so that whole vectors and groups of four rows can end past it.
pub const SLACK: usize = 256;

/// Room for a chunk's numbers at four bytes each.
pub type Words = [u8; CHUNK_BYTES + SLACK];

/// Working memory for one attribute of one chunk.
#[repr(C, align(16))]
pub struct Work {
    pub(crate) values: [f64; CHUNK_VALUES + SLACK],
    decoded: [f64; CHUNK_VALUES],
    /// Between one kernel and the next.
    #[cfg(target_feature = "simd128")]
    stages: [Words; 3],
    codes: Words,
    planes: Planes,
}

impl Work {
    pub const EMPTY: Self = Self {
        values: [0.0; _],
        decoded: [0.0; _],
        #[cfg(target_feature = "simd128")]
        stages: [[0; _]; _],
        codes: [0; _],
        planes: Planes::EMPTY,
    };
}

/// How one attribute becomes codes.
pub struct Encoder {
    /// `None` for a format that only the scalar twin converts.
    #[cfg(target_feature = "simd128")]
    kernels: Option<simd::Kernels>,
}

impl Encoder {
    #[cfg_attr(not(target_feature = "simd128"), expect(unused_variables))]
    fn new(attribute: &Attribute) -> Self {
        Self {
            #[cfg(target_feature = "simd128")]
            kernels: simd::Kernels::choose(attribute),
        }
    }

    /// Converts `run` to tightly packed codes, followed by `SLACK` bytes, and says where they are.
    fn encode(&self, attribute: &Attribute, run: &Run, work: &mut Work) -> Result<Codes> {
        if run.holds_codes_of(attribute) {
            return Ok(Codes::InRun);
        }
        #[cfg(target_feature = "simd128")]
        if let Some(kernels) = &self.kernels
            && let Some(codes) = kernels.encode(attribute, run, work)
        {
            return Ok(codes);
        }
        scalar::encode(attribute, run, work).map_err(|error| error.at(&attribute.name))?;
        Ok(Codes::InWork)
    }
}

/// Where the codes of a run are.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Codes {
    InWork,
    InRun,
}

/// How many rows of `layout` make a chunk.
pub fn chunk_rows(layout: &Layout) -> usize {
    let width: usize = layout.attributes.iter().map(Attribute::width).sum();
    // A multiple of 16 leaves the kernels no tail until the last chunk.
    (CHUNK_VALUES / width.max(layout.stride.div_ceil(4) as usize).max(1)) & !15
}

/// A layout, with the kernels for each of its attributes.
pub struct Packer {
    pub layout: Rc<Layout>,
    /// One of these is empty.
    encoders: Vec<Encoder>,
    field_encoders: Vec<FieldEncoder>,
}

impl Packer {
    pub fn new(layout: Layout) -> Self {
        let (plain, fields): (&[_], &[_]) =
            if layout.is_bit_row() { (&[], &layout.attributes) } else { (&layout.attributes, &[]) };
        let (encoders, field_encoders) =
            (plain.iter().map(Encoder::new).collect(), fields.iter().map(FieldEncoder::new).collect());
        Self { layout: Rc::new(layout), encoders, field_encoders }
    }

    /// Packs one chunk, given the run of each attribute. The rows are at the start of what it returns.
    #[inline(always)]
    pub fn pack<'a>(
        &self,
        run_of: impl Fn(usize) -> Run<'a>,
        work: &'a mut Work,
        out: &'a mut Words,
    ) -> Result<&'a [u8]> {
        let layout = &*self.layout;
        if layout.is_bit_row() {
            let (rows, stride) = (run_of(0).rows, layout.stride as usize);
            work.planes.clear(stride / 4, rows);
            for (index, attribute) in layout.attributes.iter().enumerate() {
                self.field_encoders[index].place(attribute, attribute.bit_offset, &run_of(index), work)?;
            }
            work.planes.write_rows(stride, rows, out);
            return Ok(out);
        }
        if let [only] = &layout.attributes[..]
            && only.value_bytes() == layout.stride as usize
        {
            return self.codes(0, &run_of(0), work);
        }
        let mut rows = interleave::Rows::new(layout, run_of(0).rows, out);
        for (index, attribute) in layout.attributes.iter().enumerate() {
            rows.place(attribute, self.codes(index, &run_of(index), work)?);
        }
        Ok(out)
    }

    #[inline(always)]
    fn codes<'a>(&self, index: usize, run: &Run<'a>, work: &'a mut Work) -> Result<&'a [u8]> {
        Ok(match self.encoders[index].encode(&self.layout.attributes[index], run, work)? {
            Codes::InWork => &work.codes,
            Codes::InRun => run.bytes,
        })
    }
}
