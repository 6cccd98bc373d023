//! An accessor as the caller writes it. Comments on fields go into the typings.

use super::Access;
use crate::error::{ErrorCode, Result};
use crate::format::Format;
use serde::Deserialize;

/// How an attribute reads a buffer. What is left out comes from the buffer, then the shader.
#[derive(Deserialize, Default)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(default)]
pub struct Accessor {
    /// In place of `size`, `type` and `normalized`.
    #[cfg_attr(feature = "typings", tsify(type = "Format"))]
    format: Option<String>,
    /// Components, 1 to 4; for a matrix, those of one column.
    #[cfg_attr(feature = "typings", tsify(type = "number"))]
    size: Option<u32>,
    /// A GL type such as `gl.FLOAT`.
    #[cfg_attr(feature = "typings", tsify(type = "number"))]
    r#type: Option<u32>,
    /// Read integers as [0, 1] or [-1, 1].
    #[cfg_attr(feature = "typings", tsify(type = "boolean"))]
    normalized: Option<bool>,
    /// Read through `vertexAttribIPointer`. A program decides this by itself.
    #[cfg_attr(feature = "typings", tsify(type = "boolean"))]
    integer: Option<bool>,
    /// Bytes from one value to the next; 0 means tightly packed.
    #[cfg_attr(feature = "typings", tsify(type = "number"))]
    stride: Option<u32>,
    /// Bytes before the first value.
    #[cfg_attr(feature = "typings", tsify(type = "number"))]
    pub offset: Option<u32>,
    /// Instances that share a value; 0 advances per vertex.
    #[cfg_attr(feature = "typings", tsify(type = "number"))]
    divisor: Option<u32>,
}

/// A format outside a layout.
pub fn parse_format(name: Option<&str>) -> Result<Option<(Format, u32)>> {
    name.map(Format::parse).transpose().map_err(|error| error.with_code(ErrorCode::BadAccessor))
}

impl Accessor {
    pub fn parse(&self) -> Result<Access> {
        let Self { size, r#type: gl_type, normalized, integer, stride, offset, divisor, .. } = *self;
        if self.format.is_some() && (size.is_some() || gl_type.is_some() || normalized.is_some()) {
            bail!(BadAccessor, "format stands in for size, type and normalized. Give one or the other.");
        }
        let typed = match parse_format(self.format.as_deref())? {
            Some((format, columns)) => Access::of_format(format, columns),
            None => Access { size, gl_type, normalized, ..Default::default() },
        };
        Ok(Access { integer, stride, offset, divisor, ..typed })
    }
}
