//! How the caller names an attribute.

use super::Input;
use crate::error::Result;
use crate::layout::check_location;
use std::rc::Rc;

#[derive(Clone, PartialEq, Hash, Debug)]
pub enum Key {
    /// A whole input, or one column of a matrix.
    Name(Rc<str>, Option<u32>),
    Location(u32),
}

fn digits(text: &[u8]) -> Option<u32> {
    let add = |number: u32, byte: &u8| {
        byte.is_ascii_digit().then(|| number.saturating_mul(10).saturating_add((byte - b'0').into()))
    };
    text.iter().try_fold(0, add).filter(|_| !text.is_empty())
}

impl Key {
    pub fn named(name: &str) -> Self {
        Self::Name(name.into(), None)
    }

    /// Object keys are strings, so digits mean a location.
    pub fn parse(text: &str) -> Result<Self> {
        const MARK: &[u8] = b"__LOCATION_";
        let bytes = text.as_bytes();
        if let Some(location) = digits(bytes) {
            return check_location(location).map(|()| Self::Location(location));
        }
        let (name, column) = match bytes.windows(MARK.len()).position(|part| part == MARK) {
            Some(at) => (text.get(..at), Some(digits(&bytes[at + MARK.len()..]).unwrap_or(4))),
            None => (Some(text), None),
        };
        match (name, bytes) {
            (Some(name), [b'A'..=u8::MAX, ..]) if column < Some(4) => Ok(Self::Name(name.into(), column)),
            _ => bail!(
                BadBinding,
                "\"%\" is not a key. Give an input's name, a location, or name__LOCATION_n with n \
                 from 0 to 3.",
                text
            ),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Name(name, None) => (**name).into(),
            Self::Name(name, Some(column)) => text!("%__LOCATION_%", &**name, *column),
            Self::Location(location) => text!("%", *location),
        }
    }

    pub fn replaces(&self, older: &Self) -> bool {
        match (self, older) {
            (Self::Name(name, None), Self::Name(other, _)) => name == other,
            _ => self == older,
        }
    }

    /// Whether the key points into `input`.
    pub fn touches(&self, input: &Input) -> bool {
        match self {
            Self::Name(name, _) => *name == input.name,
            Self::Location(location) => location.wrapping_sub(input.location) < input.columns,
        }
    }

    /// How many of the input's columns the key names.
    pub fn columns_of(&self, input: &Input) -> u32 {
        if matches!(self, Self::Name(_, None)) { input.columns } else { 1 }
    }

    /// Which of the key's columns feeds `column` of `input`. A location spreads over `span` locations.
    pub fn column_for(&self, input: &Input, column: u32, span: u32) -> Option<u32> {
        match self {
            Self::Name(name, _) if *name != input.name => None,
            Self::Name(_, None) => Some(column),
            Self::Name(_, Some(named)) => (*named == column).then_some(0),
            Self::Location(first) => {
                (input.location + column).checked_sub(*first).filter(|item| *item < span)
            }
        }
    }
}
