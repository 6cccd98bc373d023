//! The formats of a bit row, in which each component has a width of its own.

use super::{Format, Kind};
use crate::error::Result;

/// In place of an index into the table: a name such as unorm14x3, and one such as unorm14-13-11.
const SAME_WIDTHS: u8 = u8::MAX;
const LISTED_WIDTHS: u8 = u8::MAX - 1;

const KINDS: [(&str, Kind); 5] = [
    ("float", Kind::Float),
    ("unorm", Kind::Unorm),
    ("snorm", Kind::Snorm),
    ("uint", Kind::Uint),
    ("sint", Kind::Sint),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }

    pub fn has_width(self, bits: u32) -> bool {
        match self {
            Self::Float => bits == 16 || bits == 32,
            // A shader's float holds no more. One signed bit would have no code above 0 to stand for 1.
            Self::Unorm => bits <= 24,
            Self::Snorm => bits <= 24 && bits != 1,
            Self::Uint | Self::Sint => bits <= 32,
        }
    }
}

fn width_in(text: &[u8]) -> Option<u32> {
    match *text {
        [ones @ b'0'..=b'9'] => Some((ones - b'0').into()),
        [tens @ b'1'..=b'9', ones @ b'0'..=b'9'] => Some(((tens - b'0') * 10 + ones - b'0').into()),
        _ => None,
    }
}

impl Format {
    /// `None` if the kind lacks one of the widths.
    pub fn fields(kind: Kind, given: &[u32]) -> Option<Self> {
        let is_even = given.iter().all(|bits| *bits == given[0]);
        let is_right = given.iter().all(|bits| kind.has_width(*bits)) && (is_even || kind != Kind::Float);
        (is_right && (1..=4).contains(&given.len())).then_some(())?;
        let mut widths = [0; 4];
        widths.iter_mut().zip(given).for_each(|(width, bits)| *width = *bits as u8);
        let (scalar, bits) = (if is_even { SAME_WIDTHS } else { LISTED_WIDTHS }, widths.into_iter().max()?);
        Some(Self { scalar, size: given.len() as u8, kind, bits, widths })
    }

    pub(super) fn parse_fields(name: &str) -> Option<Self> {
        let (kind, rest) =
            KINDS.iter().find_map(|(prefix, kind)| Some((*kind, name.strip_prefix(prefix)?.as_bytes())))?;
        if let [width @ .., b'x', size @ b'2'..=b'4'] = rest {
            return Self::fields(kind, &[width_in(width)?; 4][..usize::from(size - b'0')]);
        }
        let widths: Vec<u32> = rest.split(|byte| *byte == b'-').map(width_in).collect::<Option<_>>()?;
        let format = Self::fields(kind, &widths).filter(|_| widths.len() == 1 || kind != Kind::Float)?;
        Some(Self { scalar: if widths.len() > 1 { LISTED_WIDTHS } else { SAME_WIDTHS }, ..format })
    }

    /// As `parse`, for a bit row.
    pub fn parse_in_bit_row(name: &str) -> Result<(Self, u32)> {
        let matrix = || {
            let (column, columns) = Self::parse(name).ok().filter(|(_, columns)| *columns > 1)?;
            Some((Self::fields(Kind::Float, &column.widths())?, columns))
        };
        Self::parse_fields(name).map(|format| (format, 1)).or_else(matrix).ok_or_else(|| {
            error!(
                BadLayout,
                "\"%\" is not a format of a bit row. Use unorm with 0 to 24 bits, snorm with 0 or 2 to 24, uint or \
                 sint with 0 to 32, float16 or float32. Add x2, x3 or x4 for a vector (\"unorm14x3\"), or give each \
                 component a width (\"unorm14-13-11\").",
                name
            )
        })
    }

    pub(super) fn fields_name(self) -> String {
        let first = text!("%%", self.kind.name(), self.component(0).bits);
        match self.scalar {
            LISTED_WIDTHS => self.widths()[1..].iter().fold(first, |name, bits| text!("%-%", &name, *bits)),
            _ if self.size > 1 => text!("%x%", &first, self.size()),
            _ => first,
        }
    }

    #[inline(always)]
    pub fn is_in_bit_row(self) -> bool {
        self.scalar >= LISTED_WIDTHS
    }

    pub fn widths(self) -> Vec<u32> {
        (0..usize::from(self.size)).map(|index| self.component(index).bits).collect()
    }

    pub fn has_even_widths(self) -> bool {
        (0..usize::from(self.size)).all(|index| self.widths[index] == self.bits)
    }

    pub fn total_bits(self) -> u32 {
        self.widths[..usize::from(self.size)].iter().map(|bits| u32::from(*bits)).sum()
    }

    /// WebGL's format with the same codes, each in bytes of its own. Outside a bit row, that is itself.
    pub fn plain(self) -> Option<Self> {
        if !self.is_in_bit_row() {
            return Some(self);
        }
        let is_twin = |other: &Self| (other.kind, other.bits) == (self.kind, self.bits) && !other.is_packed();
        Self::all(self.size()).find(is_twin).filter(|_| self.has_even_widths())
    }
}

#[test]
fn names_come_back_as_they_were_spelt() {
    for name in ["uint1", "unorm14x3", "unorm10-10-10", "snorm0-2-24", "sint32-0", "float16x4"] {
        assert_eq!(Format::parse_in_bit_row(name).unwrap().0.name(), name);
    }
    for name in
        ["unorm25", "snorm1", "uint33", "float8", "float16-16", "uint1-1-1-1-1", "uint01", "uint3x5", "uint"]
    {
        assert!(Format::parse_in_bit_row(name).is_err(), "{name}");
    }
}
