//! Many codes to numbers at once, with one tight loop for each component type.

use super::{BYTE, FLOAT, Format, HALF_FLOAT, INT, SHORT, UNSIGNED_BYTE, UNSIGNED_INT, UNSIGNED_SHORT, half};

/// Fills `values` from `N` bytes each.
#[inline(always)]
pub fn convert<const N: usize>(bytes: &[u8], values: &mut [f64], read: impl Fn([u8; N]) -> f64) {
    let given = &bytes.as_chunks::<N>().0[..values.len()];
    // Iterators are not inlined at the size-first optimisation level.
    let mut index = 0;
    while index < values.len() {
        values[index] = read(given[index]);
        index += 1;
    }
}

impl Format {
    /// `read` for every index of `values`.
    pub fn read_all(self, bytes: &[u8], values: &mut [f64]) {
        match self.gl_type() {
            FLOAT => convert(bytes, values, |bytes| f32::from_le_bytes(bytes).into()),
            HALF_FLOAT => {
                convert(bytes, values, |bytes| half::to_f32(u16::from_le_bytes(bytes).into()).into())
            }
            BYTE => convert(bytes, values, |bytes| i8::from_le_bytes(bytes).into()),
            UNSIGNED_BYTE => convert(bytes, values, |bytes| u8::from_le_bytes(bytes).into()),
            SHORT => convert(bytes, values, |bytes| i16::from_le_bytes(bytes).into()),
            UNSIGNED_SHORT => convert(bytes, values, |bytes| u16::from_le_bytes(bytes).into()),
            INT => convert(bytes, values, |bytes| i32::from_le_bytes(bytes).into()),
            UNSIGNED_INT => convert(bytes, values, |bytes| u32::from_le_bytes(bytes).into()),
            _ => return self.read_words(bytes, values),
        }
        if self.is_normalized() {
            let (largest, mut index) = (self.component(0).largest_code(), 0);
            while index < values.len() {
                values[index] = normalized(values[index], largest);
                index += 1;
            }
        }
    }

    /// The 10-bit formats, one component of every word at a time.
    fn read_words(self, bytes: &[u8], values: &mut [f64]) {
        let (words, size) = (bytes.as_chunks::<4>().0, self.size() as usize);
        for field in 0..size {
            let component = self.component(field);
            let largest = if self.is_normalized() { component.largest_code() } else { 1.0 };
            let least = component.limits().0;
            let (above, unused_bits) = (32 - component.bits - field as u32 * 10, 32 - component.bits);
            let mask = if component.is_signed() { -1 } else { component.mask() as i32 };
            let (mut word, mut index) = (0, field);
            while index < values.len() {
                let value =
                    f64::from((i32::from_le_bytes(words[word]) << above >> unused_bits) & mask) / largest;
                values[index] = if value < least { least } else { value };
                (word, index) = (word + 1, index + size);
            }
        }
    }
}

#[inline(always)]
fn normalized(code: f64, largest: f64) -> f64 {
    if code < -largest { -1.0 } else { code / largest }
}

#[test]
fn every_loop_agrees_with_reading_one_code() {
    let mut rng = fastrand::Rng::with_seed(6);
    let bytes: Vec<u8> = (0..4800).map(|_| [0, 0x80, 0xff, rng.u8(..)][rng.usize(..4)]).collect();
    for format in super::tests::every_format() {
        let mut values = [0.0; 1200];
        format.read_all(&bytes[..], &mut values[..900]);
        for (index, value) in values[..900].iter().enumerate() {
            assert!(value.total_cmp(&format.read(&bytes, index)).is_eq(), "{} at {index}", format.name());
        }
    }
}
