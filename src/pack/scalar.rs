//! The plain twin of the SIMD kernels. It is the reference, it names the row that is out of
//! range, and it converts what the kernels leave: 32-bit codes, NaN and infinities.

use super::{Source, Work, weights};
use crate::error::Result;
use crate::layout::Attribute;

pub fn encode(attribute: &Attribute, source: &Source, work: &mut Work) -> Result {
    let values = source.load(attribute, &mut work.values);
    if attribute.sum_to_one {
        weights::rescale(attribute, values)?;
        weights::snap_to_codes(attribute, values);
    }
    let width = attribute.width();
    for (index, &value) in values.iter().enumerate() {
        let code = attribute.encode(index % width, value);
        let code = code.map_err(|error| error.in_row(index / width))?;
        attribute.format.write(&mut work.codes, index, code);
    }
    Ok(())
}
