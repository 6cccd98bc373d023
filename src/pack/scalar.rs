//! The plain twin of the SIMD kernels. It is the reference, it names the row that is out of
//! range, and it converts what the kernels leave: 32-bit codes, NaN and infinities.

use super::{Run, Work};
use crate::error::Result;
use crate::layout::Attribute;

pub fn encode(attribute: &Attribute, run: &Run, work: &mut Work) -> Result {
    let values = run.load(attribute, &mut work.values);
    attribute.encoding.encode(attribute, values)?;
    let width = attribute.stored_width();
    for (index, &value) in values[..run.rows * width].iter().enumerate() {
        let code = attribute.encode(index % width, value);
        let code = code.map_err(|error| error.in_row(index / width))?;
        attribute.format.write(&mut work.codes, index, code);
    }
    Ok(())
}
