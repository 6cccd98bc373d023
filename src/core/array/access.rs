//! How one attribute reads a buffer, and WebGL's rules for that.

use super::bit_rows::check_not_in_bit_row;
use super::{Input, Key};
use crate::error::{Error, ErrorCode, Result};
use crate::format::{Format, Reads, UNSIGNED_BYTE};
use crate::layout::{Attribute, Layout, WidthFrom, check_buffer_size, check_stride};

/// An accessor after parsing, or what a layout says in its place. The shader and the defaults supply the rest.
#[derive(Clone, Copy, Default, PartialEq, Hash, Debug)]
pub struct Access {
    pub size: Option<u32>,
    pub gl_type: Option<u32>,
    pub normalized: Option<bool>,
    pub integer: Option<bool>,
    pub stride: Option<u32>,
    pub offset: Option<u32>,
    pub divisor: Option<u32>,
    /// Known only from a format or a layout.
    pub columns: Option<u32>,
    pub column_stride: Option<u32>,
    /// Whether an integer format reads as integers when no program is known.
    pub prefers_integer: bool,
    /// A bit for each column whose layout leaves padding for a fourth component.
    pub padded_columns: u8,
    /// 10-10-10, which GL cannot tell from 10-10-10-2.
    pub fixed_w: Option<Format>,
    pub width_from: WidthFrom,
}

/// The arguments of the GL calls for one location.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Pointer {
    pub format: Format,
    /// Whether a small x3 format may be read with its padding, which spares drivers a copy.
    pub is_padded: bool,
    /// The bytes of one value, without padding.
    pub bytes: u32,
    pub reads: Reads,
    /// 0 gives every vertex the same row.
    pub stride: u32,
    /// The offset in the buffer's slot comes on top; see `moved`.
    pub offset: u32,
    pub divisor: u32,
    pub width_from: WidthFrom,
}

pub fn check_alignment(format: Format, offset: u32, stride: u32, code: ErrorCode) -> Result {
    check_buffer_size(offset.into())?;
    let unit = format.component_bytes();
    if !(offset | stride).is_multiple_of(unit) {
        let error = error!(
            BadAccessor,
            "offset % and stride % must both be multiples of %, the component size of %.",
            offset,
            stride,
            unit,
            &format.name()
        );
        return Err(error.with_code(code));
    }
    Ok(())
}

impl Access {
    pub fn of_format(format: Format, columns: u32) -> Self {
        Self {
            size: Some(format.gl_size()),
            fixed_w: format.has_fixed_w().then_some(format),
            gl_type: Some(format.gl_type()),
            normalized: Some(format.is_normalized()),
            columns: Some(columns),
            prefers_integer: columns == 1,
            ..Self::default()
        }
    }

    pub fn of_attribute(layout: &Layout, attribute: &Attribute) -> Self {
        let mut accessor = Self::of_format(attribute.format, attribute.columns);
        accessor.stride = Some(layout.stride);
        accessor.offset = Some(attribute.offset);
        accessor.column_stride = Some(attribute.column_stride);
        accessor.prefers_integer &= attribute.integer;
        accessor.width_from = attribute.width_from;
        if attribute.format.is_small_triple() {
            for column in 0..attribute.columns {
                accessor.padded_columns |= u8::from(layout.has_room_for_w(attribute, column)) << column;
            }
        }
        accessor
    }

    /// What a buffer's layout says of `key`, under what the caller `stated`.
    pub fn for_key(layout: Option<&Layout>, key: &Key, stated: &Self, input: Option<&Input>) -> Result<Self> {
        if let Some((layout, input)) = layout.zip(input).filter(|_| stated.gl_type.is_none()) {
            check_not_in_bit_row(layout, &input.name)?;
        }
        let mut accessor = match layout.map(|layout| (layout, Self::of_key(layout, key, input))) {
            None => Self::default(),
            Some((_, Some(named))) => named,
            Some((layout, None)) if stated.gl_type.is_some() || stated.offset.is_some() => {
                Self { stride: Some(layout.stride), ..Self::default() }
            }
            Some(_) => {
                bail!(BadAccessor, "the buffer's layout has no such attribute. Give a format and an offset.")
            }
        };
        accessor.overlay(stated);
        accessor.check().map(|()| accessor)
    }

    /// Whether the access comes from a `format`, which alone tells the columns.
    pub fn has_format(&self) -> bool {
        self.columns.is_some()
    }

    /// The access of the attribute that `key` names, or else of the layout's only attribute.
    /// `input` is what the key points at in the program.
    fn of_key(layout: &Layout, key: &Key, input: Option<&Input>) -> Option<Self> {
        let by_location = |location: u32| {
            let mut placed = layout.inputs().iter().zip(layout.locations(0));
            let (attribute, first) =
                placed.find(|(attribute, first)| location.wrapping_sub(*first) < attribute.columns)?;
            Some((attribute, Some(location - first)))
        };
        let named = match (key, input) {
            (Key::Name(name, column), _) => layout.find_input(name).map(|attribute| (attribute, *column)),
            (Key::Location(location), Some(input)) if !input.name.is_empty() => {
                layout.find_input(&input.name).map(|attribute| (attribute, Some(location - input.location)))
            }
            (Key::Location(_), _) if layout.inputs().len() == 1 => None,
            (Key::Location(location), _) => by_location(*location),
        };
        let (attribute, column) = match (named, layout.inputs(), key) {
            (Some(found), ..) => found,
            (None, [only], Key::Name(_, column)) => (only, *column),
            (None, [only], _) => (only, None),
            _ => return None,
        };
        let mut accessor = Self::of_attribute(layout, attribute);
        if let Some(column) = column.filter(|_| attribute.columns > 1) {
            accessor.pick_column(column.min(attribute.columns - 1));
        }
        Some(accessor)
    }

    /// Narrows an accessor from a layout to one column of its matrix.
    fn pick_column(&mut self, column: u32) {
        if let (Some(offset), Some(step)) = (self.offset, self.column_stride) {
            self.offset = Some(offset + column * step);
            self.columns = Some(1);
            self.padded_columns >>= column;
        }
    }

    /// Whatever `later` says wins.
    pub fn overlay(&mut self, later: &Self) {
        if later.size.is_some() || later.gl_type.is_some() {
            (self.column_stride, self.padded_columns, self.fixed_w) = (None, 0, later.fixed_w);
        }
        if later.size.is_some() {
            self.width_from = WidthFrom::Size;
        }
        self.prefers_integer |= later.prefers_integer;
        self.size = later.size.or(self.size);
        self.gl_type = later.gl_type.or(self.gl_type);
        self.normalized = later.normalized.or(self.normalized);
        self.integer = later.integer.or(self.integer);
        self.stride = later.stride.or(self.stride);
        self.offset = later.offset.or(self.offset);
        self.divisor = later.divisor.or(self.divisor);
        self.columns = later.columns.or(self.columns);
    }

    /// `gl_type` and `size` stand in for what the accessor leaves open.
    pub fn format(&self, gl_type: u32, size: u32) -> Result<Format> {
        let (gl_type, size) = (self.gl_type.unwrap_or(gl_type), self.size.unwrap_or(size));
        let Some(format) = Format::from_gl(gl_type, self.normalized == Some(true), size) else {
            bail!(
                BadAccessor,
                "type % is not a vertex type. Use gl.FLOAT, gl.HALF_FLOAT, gl.BYTE, gl.SHORT, \
                 gl.INT, gl.INT_2_10_10_10_REV or an UNSIGNED_ one, or give a format.",
                gl_type
            );
        };
        if !(1..=4).contains(&size) || format.is_packed() && self.size.unwrap_or(4) != 4 {
            bail!(BadAccessor, "size is %, but must be 1 to 4, and 4 for 10-10-10-2.", size);
        }
        Ok(self.fixed_w.filter(|item| item.with_w() == format).unwrap_or(format))
    }

    /// An open type may yet turn out to be bytes, which suit any offset.
    fn least_format(&self) -> Result<Format> {
        self.format(UNSIGNED_BYTE, 4)
    }

    /// With `check_alignment`, the rules that hold whatever the shader says.
    fn check(&self) -> Result {
        check_stride(self.stride.unwrap_or(0))?;
        let format = self.least_format()?;
        if self.integer == Some(true) && format.integer_reads() == Reads::Float {
            bail!(
                BadAccessor,
                "% cannot be read as integers. Drop integer: true, or use a uint or sint vector.",
                &format.name()
            );
        }
        Ok(())
    }

    pub fn check_alignment(&self, added_offset: u32) -> Result {
        let offset = self.offset.unwrap_or(0).saturating_add(added_offset);
        check_alignment(self.least_format()?, offset, self.stride.unwrap_or(0), ErrorCode::BadAccessor)
    }

    /// How `input` reads `column` of a value that has `columns` of them.
    pub fn pointer(&self, input: &Input, column: u32, columns: u32) -> Result<Pointer> {
        let wanted = if self.integer == Some(true) { Reads::Int } else { Reads::Float };
        let natural = Format::widest(input.reads.unwrap_or(wanted), input.size);
        let format = self.format(natural.gl_type(), input.size)?;
        let program_decides = input.reads.map(|reads| reads != Reads::Float);
        let integer = self.integer.or(program_decides).unwrap_or(self.prefers_integer);
        let reads = if integer { format.integer_reads() } else { Reads::Float };
        let contradicts = program_decides.is_some_and(|wanted| wanted != integer);
        let own_columns = self.columns.unwrap_or(columns);
        if input.reads.is_some_and(|wanted| wanted != reads || own_columns != columns) || contradicts {
            return Err(mismatch(input, format, own_columns, contradicts));
        }
        input.check_matrix_format(format)?;
        let step = self.column_stride.unwrap_or(format.bytes());
        let stride = self.stride.filter(|stride| *stride != 0).unwrap_or(step * own_columns);
        let offset = self.offset.unwrap_or(0).saturating_add(step * column);
        // A vec4 input must see w = 1, not the padding.
        let is_padded = input.reads.is_some() && input.size < 4 && (self.padded_columns >> column) & 1 == 1;
        let (bytes, divisor, width_from) = (format.bytes(), self.divisor.unwrap_or(0), self.width_from);
        Ok(Pointer { format, is_padded, bytes, reads, stride, offset, divisor, width_from })
    }

    /// For a buffer of raw bytes: the bytes of a row, and those of a value.
    pub fn raw_rows(&self) -> Result<(u32, u32)> {
        self.check()?;
        self.check_alignment(0)?;
        let value_bytes = self.format(UNSIGNED_BYTE, 1)?.bytes() * self.columns.unwrap_or(1);
        Ok((self.stride.filter(|stride| *stride > 0).unwrap_or(value_bytes), value_bytes))
    }
}

fn mismatch(input: &Input, format: Format, columns: u32, contradicts: bool) -> Error {
    let fix = match input.reads {
        _ if contradicts => "Leave integer out of the accessor: the program decides it",
        Some(Reads::Int) => "Use a sint8, sint16 or sint32 format, or change the input's type",
        Some(Reads::Uint) => "Use a uint8, uint16 or uint32 format, or change the input's type",
        _ => "Give the data as many columns as the input has",
    };
    error!(
        TypeMismatch,
        "the shader declares %, but the data is %. %.",
        &input.glsl_type().unwrap_or_default(),
        &Attribute::new("", format, columns).format_name(),
        fix
    )
}

/// How many values a buffer holds, if the first ends at `first_end`. The last needs no padding.
#[inline(always)]
pub fn rows_in(byte_length: u32, first_end: u32, stride: u32) -> u32 {
    let Some(after_first) = byte_length.checked_sub(first_end) else { return 0 };
    after_first.checked_div(stride).unwrap_or(0) + 1
}

impl Pointer {
    /// The pointer with the offset of its buffer's slot added. Past GL's limit there are no rows anyway.
    #[inline(always)]
    pub fn moved(&self, offset: u32) -> Self {
        Self { offset: self.offset.saturating_add(offset).min(i32::MAX as u32 & !3), ..*self }
    }

    #[inline(always)]
    fn rows_of(&self, bytes: u32, byte_length: u32) -> u32 {
        rows_in(byte_length, self.offset + bytes, self.stride)
    }

    /// How many values a buffer of `byte_length` holds.
    #[inline(always)]
    pub fn rows(&self, byte_length: u32) -> u32 {
        self.rows_of(self.bytes, byte_length)
    }

    /// The size that GL is told. A buffer that ends without its last padding cannot be read wider.
    pub fn gl_size(&self, byte_length: u32) -> u32 {
        let widens =
            self.is_padded && self.rows_of(self.bytes / 3 * 4, byte_length) == self.rows(byte_length);
        if widens { 4 } else { self.format.gl_size() }
    }
}
