//! Rows in which each component has exactly its bits. A shader gets them as whole words.

use super::{Attribute, DEFAULT_ALIGN, Layout, MAX_ATTRIBUTES, MAX_STRIDE, check_names};
use crate::error::Result;
use crate::format::{Component, Format, Reads};

const MAX_BITS: u32 = MAX_STRIDE / 4 * 32;
/// A `uvec4`.
const BITS_AN_INPUT: usize = 128;
/// Components may have no bits at all, and a chunk must still hold some rows.
const MAX_COMPONENTS: usize = 1024;

/// Where one component lies.
#[derive(Clone, Copy)]
pub struct BitField {
    pub component: Component,
    pub word: usize,
    pub shift: u32,
}

impl BitField {
    #[inline(always)]
    pub fn crosses_words(self) -> bool {
        self.shift + self.component.bits > 32
    }

    /// Its bits in its first word, and above those its bits in the next.
    #[inline(always)]
    pub fn mask(self) -> u64 {
        u64::from(self.component.mask()) << self.shift
    }
}

impl Attribute {
    pub fn total_bits(&self) -> u32 {
        self.format.total_bits() * self.columns
    }

    /// Whether some component takes no bits.
    pub fn has_empty_field(&self) -> bool {
        (0..self.stored_width()).any(|index| self.format.component(index).bits == 0)
    }

    /// The component at `index`, if the attribute starts at `first_bit`.
    pub fn field(&self, index: usize, first_bit: u32) -> BitField {
        let component = self.format.component(index);
        let before: u32 = (0..index).map(|earlier| self.format.component(earlier).bits).sum();
        // One without bits may lie past the last word.
        let at = if component.bits == 0 { 0 } else { first_bit + before };
        BitField { component, word: at as usize / 32, shift: at % 32 }
    }
}

impl Layout {
    /// The formats must be those of a bit row.
    pub fn bit_row(mut attributes: Vec<Attribute>, stride: Option<u32>) -> Result<Self> {
        check_names(&attributes)?;
        let mut bits = 0;
        for (index, attribute) in attributes.iter_mut().enumerate() {
            let problem = match (attribute.wanted_offset, attribute.location) {
                (Some(_), _) => {
                    "in a bit row it can have no offset. For a gap, add a uint with a default of 0"
                }
                (_, Some(_)) if index > 0 => {
                    "in a bit row only the first attribute has a location, which places the words"
                }
                _ => "",
            };
            if !problem.is_empty() {
                return Err(error!(BadLayout, "%.", problem).at(&attribute.name));
            }
            (attribute.bit_offset, attribute.offset) = (bits, bits / 8);
            bits += attribute.total_bits();
        }
        if bits > MAX_BITS {
            bail!(
                Limit,
                "a row of % bits is over WebGL's limit of %. Use fewer bits or a second buffer.",
                bits,
                MAX_BITS
            );
        }
        if attributes.len() > MAX_ATTRIBUTES
            || attributes.iter().map(Attribute::width).sum::<usize>() > MAX_COMPONENTS
        {
            bail!(
                Limit,
                "a bit row has at most % attributes, and % numbers in all.",
                MAX_ATTRIBUTES,
                MAX_COMPONENTS
            );
        }
        let words = Self::new(words_for(&attributes[0], bits.div_ceil(32).max(1)), stride, DEFAULT_ALIGN)?;
        Ok(Self { attributes, words: words.attributes, is_dense: false, ..words })
    }

    /// Whether an attribute of this name lies inside the words, where only its decoder reaches it.
    pub fn hides(&self, name: &str) -> bool {
        self.find(name).is_some() && self.find_input(name).is_none()
    }

    /// The shader input in which one of the layout's attributes starts.
    pub fn input_of<'a>(&'a self, attribute: &'a Attribute) -> &'a Attribute {
        let first_bit = if attribute.total_bits() > 0 { attribute.bit_offset } else { 0 };
        self.words.get(first_bit as usize / BITS_AN_INPUT).unwrap_or(attribute)
    }

    #[inline(always)]
    pub fn is_bit_row(&self) -> bool {
        !self.words.is_empty()
    }
}

fn words_for(first: &Attribute, count: u32) -> Vec<Attribute> {
    let input = |index: u32| Attribute {
        location: first.location.map(|location| location.saturating_add(index)),
        ..Attribute::new(
            &text!("%_words%", &first.name, index),
            Format::widest(Reads::Uint, (count - index * 4).min(4)),
            1,
        )
    };
    (0..count.div_ceil(4)).map(input).collect()
}
