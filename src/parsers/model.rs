//! What a reader gives.

use crate::js::{as_floats, as_uint32s};
use rustc_hash::FxHashSet;
use serde::Serialize;
use tsify::Tsify;

#[derive(Debug, PartialEq)]
pub enum Numbers {
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
}

impl Numbers {
    pub fn get(&self, at: usize) -> f64 {
        match self {
            Self::Singles(numbers) => numbers[at].into(),
            Self::Doubles(numbers) => numbers[at],
        }
    }

    pub fn push(&mut self, number: f64) {
        match self {
            Self::Singles(numbers) => numbers.push(number as f32),
            Self::Doubles(numbers) => numbers.push(number),
        }
    }

    pub fn picked(&self, places: &[u32]) -> Self {
        match self {
            Self::Singles(numbers) => Self::Singles(places.iter().map(|at| numbers[*at as usize]).collect()),
            Self::Doubles(numbers) => Self::Doubles(places.iter().map(|at| numbers[*at as usize]).collect()),
        }
    }
}

#[derive(Debug, Serialize, Tsify)]
pub struct ParsedColumn {
    pub name: String,
    #[serde(serialize_with = "as_floats")]
    #[tsify(type = "Float32Array | Float64Array")]
    pub data: Numbers,
    pub size: usize,
    /// The largest number of its type, if that is an unsigned one of 8 or 16 bits. Else 0.
    pub largest: u32,
    /// The places in `data` for which the file has no number. They hold 0.
    #[serde(serialize_with = "as_uint32s")]
    #[tsify(type = "Uint32Array | undefined")]
    pub missing: Vec<u32>,
}

impl ParsedColumn {
    pub fn new(name: &str, data: Numbers, size: usize) -> Self {
        Self { name: name.into(), data, size, largest: 0, missing: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Primitives {
    Points,
    Lines,
    #[default]
    Triangles,
}

#[derive(Debug, Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ParsedPart {
    pub name: String,
    pub material: Option<String>,
    pub columns: Vec<ParsedColumn>,
    pub primitives: Primitives,
    /// Empty for points, and where the rows are drawn in order.
    #[serde(serialize_with = "as_uint32s")]
    #[tsify(type = "Uint32Array | undefined")]
    pub indices: Vec<u32>,
}

#[derive(Debug, Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ParsedModel {
    pub parts: Vec<ParsedPart>,
    /// What the file has, and the parts do not.
    pub not_packed: Vec<String>,
    /// How something was read, where there was a choice.
    pub notes: Vec<String>,
    /// Whether the rows were made from corners, so that welding them loses nothing.
    pub needs_weld: bool,
    /// All that `not_packed` and `notes` have, so that each is said once.
    #[serde(skip)]
    said: FxHashSet<String>,
}

impl ParsedModel {
    fn is_new(&mut self, text: &str) -> bool {
        !self.said.contains(text) && self.said.insert(text.into())
    }

    pub fn leave_out(&mut self, what: &str) {
        if self.is_new(what) {
            self.not_packed.push(what.into());
        }
    }

    pub fn note(&mut self, line: &str) {
        if self.is_new(line) {
            self.notes.push(line.into());
        }
    }
}
