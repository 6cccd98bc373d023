//! What one value looks like in bytes. One table drives names, sizes and GL enums.

mod bit_fields;
pub mod codec;
pub mod half;
pub mod octahedral;
mod read;

pub use read::convert;

use crate::error::Result;

pub const BYTE: u32 = 0x1400;
pub const UNSIGNED_BYTE: u32 = 0x1401;
pub const SHORT: u32 = 0x1402;
pub const UNSIGNED_SHORT: u32 = 0x1403;
pub const INT: u32 = 0x1404;
pub const UNSIGNED_INT: u32 = 0x1405;
pub const FLOAT: u32 = 0x1406;
/// A `Float64Array`'s type. WebGL cannot read it.
pub const DOUBLE: u32 = 0x140A;
pub const HALF_FLOAT: u32 = 0x140B;
pub const INT_2_10_10_10_REV: u32 = 0x8D9F;
pub const UNSIGNED_INT_2_10_10_10_REV: u32 = 0x8368;

#[derive(Clone, Copy, PartialEq, Hash, Debug)]
pub enum Kind {
    Float,
    Unorm,
    Snorm,
    Uint,
    Sint,
}

/// The base type of a shader input.
#[derive(Clone, Copy, PartialEq, Hash, Debug)]
pub enum Reads {
    Float,
    Int,
    Uint,
}

struct Scalar {
    name: &'static str,
    kind: Kind,
    bits: u8,
    gl_type: u16,
    /// The only size that it comes in, or 0 if it comes in all four.
    fixed_size: u8,
}

const fn scalar(name: &'static str, kind: Kind, bits: u8, gl_type: u32) -> Scalar {
    Scalar { name, kind, bits, gl_type: gl_type as u16, fixed_size: 0 }
}

const fn packed(name: &'static str, kind: Kind, fixed_size: u8) -> Scalar {
    let is_signed = matches!(kind, Kind::Snorm | Kind::Sint);
    let gl_type = if is_signed { INT_2_10_10_10_REV } else { UNSIGNED_INT_2_10_10_10_REV };
    Scalar { fixed_size, ..scalar(name, kind, 10, gl_type) }
}

/// In the order that `fit` prefers among formats that cost the same.
static SCALARS: [Scalar; Format::TYPES] = [
    scalar("float32", Kind::Float, 32, FLOAT),
    scalar("uint8", Kind::Uint, 8, UNSIGNED_BYTE),
    scalar("sint8", Kind::Sint, 8, BYTE),
    scalar("uint16", Kind::Uint, 16, UNSIGNED_SHORT),
    scalar("sint16", Kind::Sint, 16, SHORT),
    scalar("uint32", Kind::Uint, 32, UNSIGNED_INT),
    scalar("sint32", Kind::Sint, 32, INT),
    scalar("unorm8", Kind::Unorm, 8, UNSIGNED_BYTE),
    scalar("snorm8", Kind::Snorm, 8, BYTE),
    scalar("unorm16", Kind::Unorm, 16, UNSIGNED_SHORT),
    scalar("snorm16", Kind::Snorm, 16, SHORT),
    scalar("float16", Kind::Float, 16, HALF_FLOAT),
    scalar("unorm32", Kind::Unorm, 32, UNSIGNED_INT),
    scalar("snorm32", Kind::Snorm, 32, INT),
    packed("uint10-10-10-2", Kind::Uint, 4),
    packed("sint10-10-10-2", Kind::Sint, 4),
    packed("unorm10-10-10-2", Kind::Unorm, 4),
    packed("snorm10-10-10-2", Kind::Snorm, 4),
    packed("unorm10-10-10", Kind::Unorm, 3),
    packed("snorm10-10-10", Kind::Snorm, 3),
];

/// A vector of one to four components. It repeats the two facts of the table that hot loops ask for.
#[derive(Clone, Copy, PartialEq, Hash, Debug)]
#[repr(align(8))]
pub struct Format {
    /// Its place in the table, or past that for the formats of a bit row.
    scalar: u8,
    size: u8,
    kind: Kind,
    /// Of its widest component.
    bits: u8,
    widths: [u8; 4],
}

impl Format {
    /// How many component types there are.
    pub const TYPES: usize = 20;
    pub const FLOAT32: Self = Self { scalar: 0, size: 1, kind: Kind::Float, bits: 32, widths: [32; 4] };

    /// `id` names the component type. A 10-bit format has its own size, whatever `size` says.
    pub fn from_id(id: u32, size: u32) -> Self {
        let Scalar { kind, bits, fixed_size, .. } = SCALARS[id as usize];
        let widths = [bits, bits, bits, if fixed_size == 4 { 2 } else { bits }];
        Self {
            scalar: id as u8,
            size: if fixed_size > 0 { fixed_size } else { size as u8 },
            kind,
            bits,
            widths,
        }
    }

    /// Every component type, at one size.
    pub fn all(size: u32) -> impl Iterator<Item = Self> {
        (0..SCALARS.len() as u32).map(move |id| Self::from_id(id, size))
    }

    /// As in GL, `normalized` means nothing to a float type.
    pub fn from_gl(gl_type: u32, normalized: bool, size: u32) -> Option<Self> {
        Self::all(size).find(|format| {
            format.gl_type() == gl_type
                && (format.kind() == Kind::Float || format.is_normalized() == normalized)
        })
    }

    /// The 32-bit format that holds whatever a shader input can.
    pub fn widest(reads: Reads, size: u32) -> Self {
        let id = match reads {
            Reads::Float => 0,
            Reads::Uint => 5,
            Reads::Int => 6,
        };
        Self::from_id(id, size)
    }

    /// Returns the format of one column, and the number of columns.
    pub fn parse(name: &str) -> Result<(Self, u32)> {
        let digit = |byte: &u8| u32::from(byte - b'0');
        let matrix = |columns, rows| Ok((Self::widest(Reads::Float, digit(rows)), digit(columns)));
        let (stem, size) = match name.as_bytes() {
            [b'm', b'a', b't', side @ b'2'..=b'4'] => return matrix(side, side),
            [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] => {
                return matrix(columns, rows);
            }
            [stem @ .., b'x', size @ b'2'..=b'4'] => (stem, digit(size)),
            stem => (stem, 1),
        };
        match Self::all(size).find(|format| format.scalar().name.as_bytes() == stem) {
            Some(format) if size == 1 || !format.is_packed() => Ok((format, 1)),
            _ if Self::parse_fields(name).is_some() => {
                bail!(
                    BadLayout,
                    "\"%\" is not a format that WebGL reads. It needs a bit row: use align: \"bits\".",
                    name
                )
            }
            _ => bail!(
                BadLayout,
                "\"%\" is not a format. Use float16, float32, or unorm, snorm, uint or sint with \
                 8, 16 or 32, and add x2, x3 or x4 for a vector (\"snorm8x3\"); a 10-bit format \
                 (\"snorm10-10-10\", \"unorm10-10-10-2\"); or a matrix (\"mat4\", \"mat2x3\").",
                name
            ),
        }
    }

    pub fn name(self) -> String {
        if self.is_in_bit_row() {
            return self.fields_name();
        }
        let plain = self.size == 1 || self.is_packed();
        if plain { self.scalar().name.into() } else { text!("%x%", self.scalar().name, self.size()) }
    }

    fn scalar(self) -> &'static Scalar {
        &SCALARS[usize::from(self.scalar)]
    }

    pub fn id(self) -> u32 {
        self.scalar.into()
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        self.kind
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.bits.into()
    }

    /// In a bit row, that of the words.
    pub fn gl_type(self) -> u32 {
        if self.is_in_bit_row() { UNSIGNED_INT } else { self.scalar().gl_type.into() }
    }

    /// The type of the typed array that holds its codes, or 0 if none does.
    pub fn storage_type(self) -> u32 {
        match self.plain().map_or(0, Self::gl_type) {
            INT_2_10_10_10_REV => INT,
            UNSIGNED_INT_2_10_10_10_REV => UNSIGNED_INT,
            gl_type => gl_type,
        }
    }

    /// The GL type of the typed array whose numbers are taken for codes, and not for values.
    pub fn code_type(self) -> Option<u32> {
        self.is_normalized().then(|| self.storage_type())
    }

    pub fn size(self) -> u32 {
        self.size.into()
    }

    /// The size that a pointer call needs.
    pub fn gl_size(self) -> u32 {
        if self.is_packed() { 4 } else { self.size() }
    }

    /// The same bytes, and any padding after them, as four components.
    pub fn with_w(self) -> Self {
        Self::from_gl(self.gl_type(), self.is_normalized(), 4).unwrap_or(self)
    }

    /// 10-10-10, whose two spare bits hold a w of 1.
    pub fn has_fixed_w(self) -> bool {
        self.is_packed() && self.size == 3
    }

    /// The top two bits of a word of 10-10-10.
    pub fn fixed_w_bits(self) -> u32 {
        if self.kind == Kind::Snorm { 1 << 30 } else { 3 << 30 }
    }

    /// One of WebGL's 10-bit formats.
    pub fn is_packed(self) -> bool {
        self.bits() == 10 && !self.is_in_bit_row()
    }

    pub fn is_normalized(self) -> bool {
        matches!(self.kind(), Kind::Unorm | Kind::Snorm)
    }

    pub fn is_integer(self) -> bool {
        matches!(self.kind(), Kind::Uint | Kind::Sint)
    }

    /// Three 8-bit or 16-bit components: WebGPU lacks these, and D3D11 converts them.
    pub fn is_small_triple(self) -> bool {
        self.size == 3 && matches!(self.bits, 8 | 16)
    }

    /// What `vertexAttribIPointer` would hand the shader, or `Float` where it cannot be used.
    pub fn integer_reads(self) -> Reads {
        match self.kind() {
            Kind::Uint if !self.is_packed() => Reads::Uint,
            Kind::Sint if !self.is_packed() => Reads::Int,
            _ => Reads::Float,
        }
    }

    /// What WebGL wants offsets and strides to be a multiple of.
    pub fn component_bytes(self) -> u32 {
        if self.is_packed() { 4 } else { self.bits() / 8 }
    }

    pub fn bytes(self) -> u32 {
        if self.is_packed() { 4 } else { self.component_bytes() * self.size() }
    }

    /// The component at `index` in a run of values of this format.
    pub fn component(self, index: usize) -> Component {
        Component { kind: self.kind(), bits: self.widths[index % usize::from(self.size) % 4].into() }
    }
}

/// One field of a format.
#[derive(Clone, Copy, PartialEq, Hash, Debug)]
pub struct Component {
    pub kind: Kind,
    pub bits: u32,
}

impl Component {
    #[inline(always)]
    pub fn is_signed(self) -> bool {
        matches!(self.kind, Kind::Snorm | Kind::Sint)
    }

    #[inline(always)]
    pub fn mask(self) -> u32 {
        ((1u64 << self.bits) - 1) as u32
    }

    #[inline(always)]
    pub fn largest_code(self) -> f64 {
        f64::from(self.mask() >> u32::from(self.is_signed()))
    }

    /// The least and the greatest finite value it holds.
    #[inline(always)]
    pub fn limits(self) -> (f64, f64) {
        match self.kind {
            Kind::Float if self.bits == 16 => (-half::MAX, half::MAX),
            Kind::Float => (f32::MIN.into(), f32::MAX.into()),
            Kind::Unorm => (0.0, 1.0),
            Kind::Snorm => (-1.0, 1.0),
            Kind::Uint => (0.0, self.largest_code()),
            Kind::Sint if self.bits == 0 => (0.0, 0.0),
            Kind::Sint => (-self.largest_code() - 1.0, self.largest_code()),
        }
    }
}

/// The GLSL spelling of a vector or matrix type.
pub fn glsl_type(reads: Reads, size: u32, columns: u32) -> String {
    let (scalar, prefix) = match reads {
        Reads::Float => ("float", ""),
        Reads::Int => ("int", "i"),
        Reads::Uint => ("uint", "u"),
    };
    match (columns, size) {
        (1, 1) => scalar.into(),
        (1, _) => text!("%vec%", prefix, size),
        _ if columns == size => text!("mat%", size),
        _ => text!("mat%x%", columns, size),
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn every_format() -> Vec<Format> {
        let sized = |size| Format::all(size).filter(move |format| format.size() == size);
        (1..=4).flat_map(sized).collect()
    }

    #[test]
    fn all_formats_survive_their_name_and_their_gl_form() {
        assert_eq!(every_format().len(), 62);
        for format in every_format() {
            assert_eq!(Format::parse(&format.name()).unwrap(), (format, 1));
            let from_gl = Format::from_gl(format.gl_type(), format.is_normalized(), format.size());
            assert_eq!(from_gl, Some(if format.has_fixed_w() { format.with_w() } else { format }));
        }
    }

    #[test]
    fn a_matrix_name_gives_columns_then_rows() {
        let (column, columns) = Format::parse("mat2x3").unwrap();
        assert_eq!((column.name().as_str(), columns), ("float32x3", 2));
        assert_eq!(glsl_type(Reads::Float, 3, 2), "mat2x3");
    }

    #[test]
    fn near_misses_are_not_formats() {
        for name in ["", "float32x1", "float32x5", "float8", "mat5", "unorm10-10-10-2x4", "Uint8"] {
            assert!(Format::parse(name).is_err(), "{name}");
        }
    }
}
