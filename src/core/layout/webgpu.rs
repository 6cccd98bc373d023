//! A layout as the attributes of a `GPUVertexBufferLayout`.

use super::{Attribute, Layout, check_location};
use crate::error::Result;
use crate::format::{Format, Reads};

pub struct GpuAttribute {
    pub format: Format,
    pub offset: u32,
    pub location: u32,
}

pub fn attributes(layout: &Layout, first_location: u32) -> Result<Vec<GpuAttribute>> {
    check_location(first_location)?;
    if !layout.stride.is_multiple_of(4) {
        bail!(BadLayout, "WebGPU needs a stride that is a multiple of 4, not %.", layout.stride);
    }
    let mut list = Vec::new();
    for (attribute, location) in layout.inputs().iter().zip(layout.locations(first_location)) {
        for column in 0..attribute.columns {
            let format = gpu_format(layout, attribute, column).map_err(|lacks| {
                let name = attribute.format.name();
                error!(BadLayout, "WebGPU cannot read this %: it has no %.", &name, lacks).at(&attribute.name)
            })?;
            let offset = attribute.column_offset(column);
            list.push(GpuAttribute { format, offset, location: location + column });
        }
    }
    Ok(list)
}

/// Fails with what WebGPU lacks.
fn gpu_format(
    layout: &Layout,
    attribute: &Attribute,
    column: u32,
) -> std::result::Result<Format, &'static str> {
    let mut format = attribute.format;
    if format.is_small_triple() {
        if !layout.has_room_for_w(attribute, column) {
            return Err("8-bit or 16-bit x3 formats. Leave padding, and it is read as x4");
        }
        format = format.with_w();
    } else if format.has_fixed_w() {
        format = format.with_w();
    }
    if format.is_packed() && format.is_integer() {
        Err("integer 10-10-10-2 formats")
    } else if format.is_normalized() && format.bits() == 32 {
        Err("32-bit normalised formats. Use float32")
    } else if format.is_integer() && attribute.reads() == Reads::Float {
        Err(match attribute.columns {
            1 => "integers read as floats. Set integer: true, or use a float format",
            _ => "integer matrices. Use a float format, or an attribute for each column",
        })
    } else if !attribute.column_offset(column).is_multiple_of(format.bytes().min(4)) {
        Err("offsets off a multiple of 4 or of the format's size. Use the default align")
    } else {
        Ok(format)
    }
}
