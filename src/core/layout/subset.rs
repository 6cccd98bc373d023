//! Some attributes of a layout, to be packed alone and then put into rows that exist.

use super::{Attribute, Layout};
use crate::error::Result;
use serde::Serialize;

/// Bytes that go from a row of the subset into a row of the whole.
#[derive(PartialEq, Debug, Serialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
pub struct Piece {
    pub from: u32,
    pub to: u32,
    pub length: u32,
    /// The bits of each byte that go.
    pub mask: u8,
}

impl Layout {
    /// The attributes with these names: close together, or in a bit row where they are.
    pub fn subset(&self, names: &[String]) -> Result<Self> {
        if let Some(name) = names.iter().find(|name| self.find(name).is_none()) {
            let known: Vec<_> = self.attributes.iter().map(|attribute| attribute.name.as_str()).collect();
            let error = error!(BadData, "only names it, but the layout has %.", &known.join(", "));
            return Err(error.at(name));
        }
        if self.is_bit_row() {
            let mut subset = self.clone();
            subset.attributes.retain(|attribute| names.contains(&attribute.name));
            return Ok(subset);
        }
        let mut attributes: Vec<Attribute> = Vec::new();
        for attribute in self.attributes.iter().filter(|attribute| names.contains(&attribute.name)) {
            // In the order of their bytes, they cannot need a longer row than they have now.
            let place = attributes.partition_point(|other| other.offset < attribute.offset);
            attributes.insert(place, attribute.clone());
        }
        Self::new(attributes, None, self.align.min(super::DEFAULT_ALIGN))
    }

    /// Where the bytes of `subset` belong. Padding is in no piece.
    pub fn pieces_of(&self, subset: &Self) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut add = |from, to, length, mask| match pieces.last_mut() {
            Some(last) if (last.from + last.length, last.to + last.length, last.mask) == (from, to, mask) => {
                last.length += length
            }
            _ => pieces.push(Piece { from, to, length, mask }),
        };
        for attribute in &subset.attributes {
            if self.is_bit_row() {
                let bits = attribute.bit_offset..attribute.bit_offset + attribute.total_bits();
                for byte in bits.start / 8..bits.end.div_ceil(8) {
                    add(
                        byte,
                        byte,
                        1,
                        (0..8).map(|bit| u8::from(bits.contains(&(byte * 8 + bit))) << bit).sum(),
                    );
                }
            } else if let Some(whole) = self.find(&attribute.name) {
                for column in 0..attribute.columns {
                    add(
                        attribute.column_offset(column),
                        whole.column_offset(column),
                        attribute.format.bytes(),
                        u8::MAX,
                    );
                }
            }
        }
        pieces
    }
}

#[test]
fn neighbours_make_one_piece_and_padding_none() {
    let whole = super::tests::layout(&[("a", "float32"), ("b", "mat2"), ("c", "uint8x3"), ("d", "uint8")], 4);
    let subset = whole.subset(&["d", "c", "b"].map(String::from)).unwrap();
    let pieces =
        [Piece { from: 0, to: 4, length: 19, mask: 255 }, Piece { from: 20, to: 24, length: 1, mask: 255 }];
    assert_eq!(whole.pieces_of(&subset), pieces);
}
