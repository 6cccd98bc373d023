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

/// The same for a bit row.
pub fn place(attribute: &Attribute, first_bit: u32, run: &Run, work: &mut Work) -> Result {
    let values = run.load(attribute, &mut work.values);
    attribute.encoding.encode(attribute, values)?;
    let width = attribute.stored_width();
    let fields: [_; 16] = std::array::from_fn(|index| attribute.field(index % width, first_bit));
    for (index, &value) in values[..run.rows * width].iter().enumerate() {
        let (row, component) = (index / width, index % width);
        let code = attribute.encode(component, value).map_err(|error| error.in_row(row))?;
        work.planes.put(fields[component], row, code);
    }
    Ok(())
}
