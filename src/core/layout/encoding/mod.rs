//! What is done to a value before its format stores it, and how that is undone.

mod directions;
mod range;
pub mod weights;

pub use range::Range;

use super::Attribute;
use crate::error::Result;
use crate::shader::Function;

#[derive(Clone, PartialEq, Hash, Default, Debug)]
pub enum Encoding {
    #[default]
    Plain,
    /// One for each component.
    Ranges(Vec<Range>),
    SumToOne,
    Octahedral,
}

impl Encoding {
    /// The encodings that the option `encoding` can name. The others have options of their own.
    pub const NAMED: [Self; 1] = [Self::Octahedral];

    /// As the option `encoding`, the stored layout and a decoder's mark spell it.
    pub fn name(&self) -> Option<&'static str> {
        match self {
            Self::Plain | Self::Ranges(_) | Self::SumToOne => None,
            Self::Octahedral => Some("octahedral"),
        }
    }

    /// Whether the decoded value is a unit vector, whatever length was given.
    #[inline(always)]
    pub fn gives_unit_vectors(&self) -> bool {
        match self {
            Self::Plain | Self::Ranges(_) | Self::SumToOne => false,
            Self::Octahedral => true,
        }
    }

    /// How many numbers a value has beyond those that are stored.
    #[inline(always)]
    pub fn extra_width(&self) -> usize {
        match self {
            Self::Plain | Self::Ranges(_) | Self::SumToOne => 0,
            Self::Octahedral => 1,
        }
    }

    #[inline(always)]
    pub fn ranges(&self) -> &[Range] {
        match self {
            Self::Ranges(ranges) => ranges,
            Self::Plain | Self::SumToOne | Self::Octahedral => &[],
        }
    }

    /// Whether a value is worked on whole, so that codes which come ready cannot be copied.
    #[inline(always)]
    pub fn joins_components(&self) -> bool {
        match self {
            Self::Plain | Self::Ranges(_) => false,
            Self::SumToOne | Self::Octahedral => true,
        }
    }

    /// Turns rows of values into the rows that `Attribute::encode` takes. That applies a range itself,
    /// so that its error can quote the caller's number.
    pub fn encode(&self, attribute: &Attribute, values: &mut [f64]) -> Result {
        match self {
            Self::Plain | Self::Ranges(_) => Ok(()),
            Self::SumToOne => weights::encode(attribute, values),
            Self::Octahedral => directions::fold(attribute, values),
        }
    }

    /// Turns rows of what the format reads into rows of values. `values` has the length of the latter.
    pub fn decode(&self, attribute: &Attribute, values: &mut [f64]) {
        match self {
            Self::Plain | Self::SumToOne => {}
            Self::Ranges(ranges) => range::undo(ranges, attribute.width(), values),
            Self::Octahedral => directions::unfold(attribute, values),
        }
    }

    /// Turns rows of values into what a decoder without any error would give for them.
    pub fn idealise(&self, attribute: &Attribute, values: &mut [f64]) -> Result {
        match self {
            Self::Plain | Self::Ranges(_) => {}
            Self::SumToOne => weights::rescale(attribute, values)?,
            Self::Octahedral => directions::to_unit(attribute.width(), values),
        }
        Ok(())
    }

    /// Writes the body of a shader function that decodes the expression `read`.
    pub fn write_decoder(&self, attribute: &Attribute, read: &str, function: &mut Function) -> Result {
        match self {
            Self::Plain | Self::SumToOne => function.returns(read),
            Self::Ranges(ranges) => range::write_decoder(ranges, attribute, read, function)?,
            Self::Octahedral => directions::write_decoder(attribute, read, function),
        }
        Ok(())
    }

    /// `decode` for rows that have only the first `width` components.
    pub fn undo_ranges(&self, width: usize, values: &mut [f64]) {
        range::undo(self.ranges(), width, values);
    }
}

impl Attribute {
    pub fn set_named_encoding(&mut self, name: &str) -> Result {
        match Encoding::NAMED.iter().find(|encoding| encoding.name() == Some(name)) {
            Some(Encoding::Octahedral) => self.set_octahedral(),
            Some(Encoding::Plain | Encoding::Ranges(_) | Encoding::SumToOne) | None => {
                bail!(BadLayout, "\"%\" is no encoding.", name)
            }
        }
    }
}
