//! Some attributes of a layout, to be packed alone and then put into rows that exist.

use super::{Attribute, Layout};
use crate::error::Result;
use serde::Serialize;
use tsify::Tsify;

/// Bytes that go from a row of the part into a row of the whole.
#[derive(PartialEq, Debug, Serialize, Tsify)]
pub struct Piece {
    pub from: u32,
    pub to: u32,
    pub length: u32,
}

impl Layout {
    /// The attributes with these names, close together.
    pub fn part(&self, names: &[String]) -> Result<Self> {
        if let Some(name) = names.iter().find(|name| self.find(name).is_none()) {
            let known: Vec<_> = self.attributes.iter().map(|attribute| attribute.name.as_str()).collect();
            let error = error!(BadData, "only names it, but the layout has %.", &known.join(", "));
            return Err(error.at(name));
        }
        let mut attributes: Vec<Attribute> = Vec::new();
        for attribute in self.attributes.iter().filter(|attribute| names.contains(&attribute.name)) {
            // In the order of their bytes, they cannot need a longer row than they have now.
            let place = attributes.partition_point(|other| other.offset < attribute.offset);
            attributes.insert(place, attribute.clone());
        }
        Self::new(attributes, None, self.align.min(super::DEFAULT_ALIGN))
    }

    /// Where the bytes of `part` belong. Padding is in no piece.
    pub fn pieces_of(&self, part: &Self) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        for own in &part.attributes {
            let Some(whole) = self.find(&own.name) else { continue };
            for column in 0..own.columns {
                let (from, to, length) =
                    (own.column_offset(column), whole.column_offset(column), own.format.bytes());
                match pieces.last_mut() {
                    Some(last) if (last.from + last.length, last.to + last.length) == (from, to) => {
                        last.length += length
                    }
                    _ => pieces.push(Piece { from, to, length }),
                }
            }
        }
        pieces
    }
}

#[test]
fn neighbours_make_one_piece_and_padding_none() {
    let whole = super::tests::layout(&[("a", "float32"), ("b", "mat2"), ("c", "uint8x3"), ("d", "uint8")], 4);
    let part = whole.part(&["d", "c", "b"].map(String::from)).unwrap();
    let pieces = [Piece { from: 0, to: 4, length: 19 }, Piece { from: 20, to: 24, length: 1 }];
    assert_eq!(whole.pieces_of(&part), pieces);
}
