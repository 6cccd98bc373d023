//! Where attributes sit in a row, and at which shader locations.

mod attribute;
mod bit_row;
mod encoding;
mod shape;
mod subset;
#[cfg(test)]
pub mod tests;
pub mod webgpu;

pub use attribute::{Attribute, FromKeys, WidthFrom};
pub use bit_row::BitField;
pub use encoding::{Encoding, Range};
pub use shape::{ByteMeaning, Shape, shown_rows};
pub use subset::Piece;

use crate::error::Result;

pub const MAX_STRIDE: u32 = 255;
pub const DEFAULT_ALIGN: u32 = 4;
/// In any other layout than a bit row, each takes a byte of the row at least.
pub const MAX_ATTRIBUTES: usize = MAX_STRIDE as usize;
/// Far beyond any context, and low enough that sums of locations cannot overflow.
const MAX_LOCATION: u32 = 255;

#[derive(Clone, PartialEq, Hash, Debug)]
pub struct Layout {
    pub attributes: Vec<Attribute>,
    /// The inputs through which a shader gets a bit row. Any other layout has none.
    pub words: Vec<Attribute>,
    pub stride: u32,
    pub align: u32,
    /// Whether the attributes follow each other in whole words, in order and with no gap.
    pub is_dense: bool,
    /// For an inferred layout: the keys of the data that it could not keep.
    pub left_out: Vec<String>,
}

pub fn check_stride(stride: u32) -> Result {
    if stride > MAX_STRIDE {
        bail!(
            Limit,
            "a row of % bytes is over WebGL's limit of 255. Use smaller formats or a second buffer.",
            stride
        );
    }
    Ok(())
}

pub fn check_location(location: u32) -> Result {
    if location > MAX_LOCATION {
        bail!(Limit, "location % is more than any context has. Most have 0 to 15.", location);
    }
    Ok(())
}

/// GL sizes are signed 32-bit numbers.
pub fn check_buffer_size(bytes: f64) -> Result<u32> {
    if bytes > f64::from(i32::MAX) {
        bail!(Limit, "% bytes are needed, but a buffer must be under 2 GiB. Split the data.", bytes);
    }
    Ok(bytes as u32)
}

fn check_aligned(what: &str, bytes: u32, align: u32) -> Result {
    if !bytes.is_multiple_of(align) {
        bail!(
            BadLayout,
            "% % is not a multiple of %. With align: 1, a multiple of the component size will do.",
            what,
            bytes,
            align
        );
    }
    Ok(())
}

impl Layout {
    pub fn new(mut attributes: Vec<Attribute>, stride: Option<u32>, align: u32) -> Result<Self> {
        check_names(&attributes)?;
        if !align.is_power_of_two() || align > 128 {
            bail!(BadLayout, "align is %, but must be a power of two up to 128.", align);
        }
        let (mut next, mut row_align) = (0, align);
        for index in 0..attributes.len() {
            let (earlier, rest) = attributes.split_at_mut(index);
            let attribute = &mut rest[0];
            place(attribute, earlier, next, align).map_err(|error| error.at(&attribute.name))?;
            next = attribute.end();
            row_align = row_align.max(attribute.format.component_bytes());
        }
        let mut layout =
            Self { attributes, words: Vec::new(), stride: 0, align, is_dense: true, left_out: Vec::new() };
        let used = layout.used_bytes();
        layout.stride = stride.unwrap_or(used.next_multiple_of(row_align));
        check_stride(layout.stride)?;
        if layout.stride < used {
            bail!(BadLayout, "stride % is less than the % bytes of a row.", layout.stride, used);
        }
        check_aligned("stride", layout.stride, row_align)?;
        let mut word_end = 0;
        for attribute in &layout.attributes {
            layout.is_dense &= attribute.offset == word_end
                && (attribute.columns == 1 || attribute.format.bytes().is_multiple_of(4));
            word_end = attribute.end().next_multiple_of(4);
        }
        layout.is_dense &= word_end == layout.stride;
        Ok(layout)
    }

    /// For attributes that the library made up.
    pub fn aligned(attributes: Vec<Attribute>) -> Result<Self> {
        Self::new(attributes, None, DEFAULT_ALIGN)
    }

    /// The length of a row without its trailing padding.
    pub fn used_bytes(&self) -> u32 {
        self.inputs().iter().fold(0, |end, attribute| end.max(attribute.end()))
    }

    pub fn find(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// What the pointer calls need.
    pub fn inputs(&self) -> &[Attribute] {
        if self.is_bit_row() { &self.words } else { &self.attributes }
    }

    pub fn find_input(&self, name: &str) -> Option<&Attribute> {
        self.inputs().iter().find(|input| input.name == name)
    }

    /// Whether one column of `attribute` has padding enough to be read with four components.
    pub fn has_room_for_w(&self, attribute: &Attribute, column: u32) -> bool {
        let end = attribute.column_offset(column) + attribute.format.bytes();
        let padded_end = end + attribute.format.component_bytes();
        let is_taken = |other: &Attribute| {
            (0..other.columns).any(|column| (end..padded_end).contains(&other.column_offset(column)))
        };
        padded_end <= self.stride && !self.attributes.iter().any(is_taken)
    }

    /// Whether a shader reads the same from the same bytes under both layouts.
    pub fn same_bytes(&self, other: &Self) -> bool {
        let place = |a: &Attribute| (a.format, a.columns, a.offset, a.column_stride);
        let same = |(a, b): (&Attribute, &Attribute)| a.name == b.name && place(a) == place(b);
        self.stride == other.stride
            && self.attributes.len() == other.attributes.len()
            && self.attributes.iter().zip(&other.attributes).all(same)
    }

    /// Whether the same data becomes the same bytes under both layouts.
    pub fn packs_like(&self, other: &Self) -> bool {
        let same = |(a, b): (&Attribute, &Attribute)| {
            (&a.from, &a.default, a.clamp, &a.encoding) == (&b.from, &b.default, b.clamp, &b.encoding)
        };
        self.same_bytes(other) && self.attributes.iter().zip(&other.attributes).all(same)
    }

    /// Each input's location: its own, or else the next free one from `first`.
    pub fn locations(&self, first: u32) -> Vec<u32> {
        let mut locations = Vec::new();
        let mut next = first;
        for attribute in self.inputs() {
            locations.push(attribute.location.unwrap_or_else(|| {
                while self.inputs().iter().any(|other| claims(other, next, attribute.columns)) {
                    next += 1;
                }
                next += attribute.columns;
                next - attribute.columns
            }));
        }
        locations
    }

    /// One more than its last location.
    pub fn location_end(&self, first: u32) -> u32 {
        self.inputs()
            .iter()
            .zip(self.locations(first))
            .map(|(input, at)| at + input.columns)
            .max()
            .unwrap_or(0)
    }

    /// Rows in `bytes` of packed data. As in GL, the last row needs no padding.
    pub fn rows_in(&self, bytes: u32) -> Result<u32> {
        let rest = bytes % self.stride;
        if rest != 0 && rest < self.used_bytes() {
            bail!(
                BadData,
                "% bytes are not a whole number of %-byte rows. Were they packed with this layout?",
                bytes,
                self.stride
            );
        }
        Ok(bytes.div_ceil(self.stride))
    }
}

/// Whether `attribute` asked for one of `count` locations from `first`.
fn claims(attribute: &Attribute, first: u32, count: u32) -> bool {
    attribute.location.is_some_and(|item| item < first + count && first < item + attribute.columns)
}

fn check_names(attributes: &[Attribute]) -> Result {
    if attributes.is_empty() {
        bail!(BadLayout, "a layout needs an attribute, as in { position: \"float32x3\" }.");
    }
    for (index, Attribute { name, .. }) in attributes.iter().enumerate() {
        if name.is_empty() {
            bail!(BadLayout, "an attribute's name cannot be empty.");
        }
        if attributes[..index].iter().any(|other| other.name == *name) {
            return Err(error!(BadLayout, "it has the same name as \"%\". Give each its own.", name).at(name));
        }
    }
    Ok(())
}

fn place(attribute: &mut Attribute, earlier: &[Attribute], next: u32, align: u32) -> Result {
    let own_align = align.max(attribute.format.component_bytes());
    attribute.column_stride = attribute.format.bytes().next_multiple_of(own_align.min(4));
    attribute.offset = attribute.wanted_offset.take().unwrap_or(next.next_multiple_of(own_align));
    check_stride(attribute.offset.saturating_add(attribute.format.bytes()))?;
    check_aligned("offset", attribute.offset, own_align)?;
    check_location(attribute.location.unwrap_or(0))?;
    for other in earlier {
        let shared = if other.offset < attribute.end() && attribute.offset < other.end() {
            "bytes"
        } else if attribute.location.is_some_and(|item| claims(other, item, attribute.columns)) {
            "location"
        } else {
            continue;
        };
        bail!(BadLayout, "it has the same % as \"%\". Give each its own.", shared, &other.name);
    }
    Ok(())
}
