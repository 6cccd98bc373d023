//! Puts one attribute of a bit row into the planes.

use super::{Codes, Encoder, Run, Work, scalar};
use crate::error::Result;
use crate::format::Kind;
use crate::layout::Attribute;

pub enum FieldEncoder {
    /// Floats have the codes of a plain format, whose encoder makes them.
    Floats(Box<(Attribute, Encoder)>),
    Others {
        #[cfg(target_feature = "simd128")]
        kernels: super::simd::FieldKernels,
    },
}

impl FieldEncoder {
    pub fn new(attribute: &Attribute) -> Self {
        match attribute.format.plain().filter(|format| format.kind() == Kind::Float) {
            Some(format) => {
                let plain = Attribute { format, ..attribute.clone() };
                let encoder = Encoder::new(&plain);
                Self::Floats(Box::new((plain, encoder)))
            }
            None => Self::Others {
                #[cfg(target_feature = "simd128")]
                kernels: super::simd::FieldKernels::choose(attribute),
            },
        }
    }

    /// The planes must be clear where the attribute goes, from `first_bit`.
    pub fn place(&self, attribute: &Attribute, first_bit: u32, run: &Run, work: &mut Work) -> Result {
        match self {
            Self::Floats(floats) => place_floats(attribute, first_bit, &floats.0, &floats.1, run, work),
            #[cfg(target_feature = "simd128")]
            Self::Others { kernels } if kernels.place(attribute, first_bit, run, work).is_some() => Ok(()),
            Self::Others { .. } => {
                scalar::place(attribute, first_bit, run, work).map_err(|error| error.at(&attribute.name))
            }
        }
    }
}

fn place_floats(
    attribute: &Attribute,
    first_bit: u32,
    plain: &Attribute,
    encoder: &Encoder,
    run: &Run,
    work: &mut Work,
) -> Result {
    let codes = match encoder.encode(plain, run, work)? {
        Codes::InWork => &work.codes,
        Codes::InRun => run.bytes,
    };
    let (width, bytes) = (attribute.stored_width(), plain.format.component_bytes() as usize);
    for index in 0..width {
        let (field, mut row) = (attribute.field(index, first_bit), 0);
        while row < run.rows {
            let at = (row * width + index) * bytes;
            let word = u32::from_le_bytes([codes[at], codes[at + 1], codes[at + 2], codes[at + 3]]);
            work.planes.put(field, row, word & field.component.mask());
            row += 1;
        }
    }
    Ok(())
}
