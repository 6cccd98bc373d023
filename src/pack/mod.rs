//! Numbers to bytes and back, one cache-sized chunk at a time.
//!
//! Each attribute of a chunk is first converted as one flat run, which keeps every SIMD lane
//! busy, and then spread over the rows of the output.

pub mod fit;
pub mod indices;
mod interleave;
mod scalar;
#[cfg(target_feature = "simd128")]
mod simd;
mod source;
#[cfg(test)]
mod tests;
mod weights;

pub use source::{Encoding, Source};

use crate::error::Result;
use crate::layout::{Attribute, Layout};

/// Numbers in a chunk, over all of its attributes.
pub const CHUNK_VALUES: usize = 16384;
/// Packed bytes in a chunk.
pub const CHUNK_BYTES: usize = CHUNK_VALUES * 4;
/// Room after a run, so that whole vectors and groups of four rows can end past it.
pub const SLACK: usize = 256;

/// Working memory for one attribute of one chunk.
#[repr(C, align(16))]
pub struct Work {
    values: [f64; CHUNK_VALUES],
    singles: [u8; CHUNK_BYTES + SLACK],
    #[cfg(target_feature = "simd128")]
    clamped: [u8; CHUNK_BYTES + SLACK],
    codes: [u8; CHUNK_BYTES + SLACK],
}

impl Work {
    pub const EMPTY: Self = Self {
        values: [0.0; CHUNK_VALUES],
        singles: [0; CHUNK_BYTES + SLACK],
        #[cfg(target_feature = "simd128")]
        clamped: [0; CHUNK_BYTES + SLACK],
        codes: [0; CHUNK_BYTES + SLACK],
    };

    /// The numbers in `source`, completed with the attribute's defaults.
    pub fn values(&mut self, attribute: &Attribute, source: &Source) -> &mut [f64] {
        source.load(attribute, &mut self.values)
    }

    /// Converts `source` to tightly packed codes. They are followed by `SLACK` bytes.
    fn codes<'a>(&'a mut self, attribute: &Attribute, source: &Source<'a>) -> Result<&'a [u8]> {
        if source.holds_codes_of(attribute) {
            return Ok(source.bytes);
        }
        #[cfg(target_feature = "simd128")]
        match simd::encode(attribute, source, self) {
            simd::Outcome::Converted => return Ok(&self.codes),
            simd::Outcome::AlreadyCodes => return Ok(source.bytes),
            simd::Outcome::NeedsScalar => {}
        }
        scalar::encode(attribute, source, self).map_err(|error| error.at(&attribute.name))?;
        Ok(&self.codes)
    }
}

/// How many rows of `layout` make a chunk.
pub fn chunk_rows(layout: &Layout) -> usize {
    let width: usize = layout.attributes.iter().map(Attribute::width).sum();
    // A multiple of 16 leaves the kernels no tail until the last chunk.
    (CHUNK_VALUES / width.max(layout.stride.div_ceil(4) as usize).max(1)) & !15
}

/// Packs `rows` rows, at the start of what it returns. `out` has room for a chunk and `SLACK`.
pub fn pack_chunk<'a>(
    layout: &Layout,
    rows: usize,
    source_of: &dyn Fn(usize) -> Source<'a>,
    work: &'a mut Work,
    out: &'a mut [u8],
) -> Result<&'a [u8]> {
    let first = &layout.attributes[0];
    if first.format.bytes() * first.columns == layout.stride {
        return work.codes(first, &source_of(0));
    }
    let mut rows_out = interleave::Rows::new(layout, rows, out);
    for (index, attribute) in layout.attributes.iter().enumerate() {
        rows_out.place(attribute, work.codes(attribute, &source_of(index))?);
    }
    Ok(out)
}

/// The value that `unpack` gives for a number read from the bytes.
fn unpacked(attribute: &Attribute, component: usize, read: f64) -> f64 {
    match attribute.format.is_integer() {
        true => read,
        false => f64::from(attribute.undo_range(component, read) as f32),
    }
}

/// Decodes one attribute of `rows` rows, as float32 or as 32-bit integers.
pub fn unpack_chunk<'a>(
    attribute: &Attribute,
    stride: usize,
    bytes: &[u8],
    rows: usize,
    work: &'a mut Work,
) -> &'a [u8] {
    let (format, width) = (attribute.format, attribute.width());
    let size = format.size() as usize;
    let (words, _) = work.codes.as_chunks_mut::<4>();
    for (index, word) in words[..rows * width].iter_mut().enumerate() {
        let (row, component) = (index / width, index % width);
        let at = row * stride + attribute.column_offset((component / size) as u32) as usize;
        let value = unpacked(attribute, component, format.read(&bytes[at..], component % size));
        let bits = if format.is_integer() { value as i64 as u32 } else { (value as f32).to_bits() };
        *word = bits.to_le_bytes();
    }
    &work.codes[..rows * width * 4]
}

/// The largest distance between a number in `source` and what `unpack` would give for it.
/// `against_float32` leaves out what float32 itself would lose.
pub fn measure_chunk(
    attribute: &Attribute,
    source: &Source,
    work: &mut Work,
    against_float32: bool,
) -> Result<f64> {
    let is_source = work.codes(attribute, source)?.as_ptr() == source.bytes.as_ptr();
    let codes = if is_source { source.bytes } else { &work.codes };
    let values = source.load(attribute, &mut work.values);
    if attribute.sum_to_one {
        weights::rescale(attribute, values)?;
    }
    let mut largest = 0.0;
    for (index, &value) in values.iter().enumerate() {
        let wanted = if against_float32 { f64::from(value as f32) } else { value };
        let read = attribute.format.read(codes, index);
        let stored = unpacked(attribute, index % attribute.width(), read);
        if stored != wanted && !(stored.is_nan() && wanted.is_nan()) {
            let error = if wanted.is_nan() { f64::INFINITY } else { (stored - wanted).abs() };
            largest = if error > largest { error } else { largest };
        }
    }
    Ok(largest)
}
