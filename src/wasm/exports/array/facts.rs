//! What TypeScript needs to know of an array's value, to keep its slots.

use serde::Serialize;
use tsify::Tsify;
use vertexpack_core::array::{
    ConstantLimits, Fetch, INDEX_SLOT, Location, NUMBERS_A_SLOT, Route, Slot, Supply, VertexArray,
};
use vertexpack_core::format::{Format, Reads};
use wasm_bindgen::JsValue;

/// See `array::Edited`.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct EditResult {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "VertexArray")]
    pub array: JsValue,
    pub slot: u32,
    pub packs_for: Option<u32>,
    /// The one spelling of the edit's key.
    pub label: String,
    /// Whether the edit was of a constant, and changed nothing but how that constant's slot is read.
    pub is_constant_only: bool,
}

#[derive(Serialize, Tsify, Default, Clone)]
#[serde(rename_all = "camelCase")]
pub struct BufferFacts {
    is_used: bool,
    is_read: bool,
    /// Whether the value must be told if the buffer gets a layout, or another one.
    awaits_layout: bool,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct BindingFacts {
    divisor: u32,
    /// Whether the program reads one of the binding's unread attributes as another type.
    needs_retyping: bool,
    slot: Option<u32>,
    route: Route,
}

/// A key whose data a program may yet give a meaning.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct WaitingKey {
    label: String,
    /// Whether to ask for that meaning now.
    is_due: bool,
    is_guess: bool,
}

/// The GL call for a location that reads a constant, its own or the default.
#[derive(Serialize, Tsify)]
pub struct ConstantLocation {
    location: u32,
    /// `FLOAT`, `INT` or `UNSIGNED_INT`.
    r#type: u32,
    /// Where its numbers are, among those of all constant slots.
    start: u32,
    count: u32,
}

fn constant_location(location: &Location) -> Option<ConstantLocation> {
    let (reads, first, part) = match &location.fetch {
        Fetch::Array { .. } => return None,
        Fetch::Constant { constant, reads, part } => {
            (*reads, constant.slot as usize * NUMBERS_A_SLOT, part.clone())
        }
        // Without a program, an unfed location has no known type.
        Fetch::Default => (location.input.reads?, 0, 0..0),
    };
    Some(ConstantLocation {
        location: location.index,
        r#type: Format::widest(reads, 1).gl_type(),
        start: (first + part.start) as u32,
        count: part.len() as u32,
    })
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ArrayFacts {
    has_inputs: bool,
    has_ranges: bool,
    is_instanced: bool,
    /// Whether `checkMatrices` could refuse any program.
    has_integers_as_floats: bool,
    /// Whether `checkDoubts` can fail while every slot's offset is 0.
    has_doubts_without_offsets: bool,
    /// For each buffer slot.
    buffers: Vec<BufferFacts>,
    /// For each constant slot.
    constants: Vec<ConstantLimits>,
    constant_locations: Vec<ConstantLocation>,
    /// For the first two, and as many more as have been used.
    bindings: Vec<BindingFacts>,
    waiting_keys: Vec<WaitingKey>,
    /// The usual names of indices that no input has.
    stray_keys: Vec<String>,
}

fn buffer_facts(array: &VertexArray) -> Vec<BufferFacts> {
    let setup = &array.setup;
    let last = setup.buffers().map(|buffer| buffer.slot).max().unwrap_or(INDEX_SLOT);
    let mut all = vec![BufferFacts::default(); last as usize + 1];
    all[INDEX_SLOT as usize] = BufferFacts { is_used: true, is_read: true, awaits_layout: false };
    let is_read = |slot: Slot| {
        array
            .locations()
            .iter()
            .any(|location| matches!(&location.fetch, Fetch::Array { buffer, .. } if buffer.slot == slot))
    };
    for buffer in setup.buffers() {
        let follows = setup
            .bindings
            .iter()
            .any(|binding| binding.follows_since.is_some() && binding.buffer.as_ref() == Some(buffer));
        all[buffer.slot as usize] = BufferFacts {
            is_used: true,
            is_read: is_read(buffer.slot),
            awaits_layout: follows || buffer.layout.is_none(),
        };
    }
    all
}

impl ArrayFacts {
    pub fn new(array: &VertexArray) -> Self {
        let setup = &array.setup;
        let has_inputs = setup.has_inputs();
        let binding_facts = |index: usize| {
            let binding = setup.bindings.get(index).cloned().unwrap_or_default();
            BindingFacts {
                divisor: binding.divisor,
                needs_retyping: array.retyped(index).is_some(),
                route: binding.route(has_inputs),
                slot: binding.buffer.map(|buffer| buffer.slot),
            }
        };
        let waiting =
            setup.feeds.iter().filter(|feed| feed.is_guess || matches!(feed.supply, Supply::Waiting(_)));
        let constant_slots = setup.constants().map(|constant| constant.slot + 1).max().unwrap_or(0);
        let is_instanced = |location: &Location| matches!(&location.fetch, Fetch::Array { pointer, .. } if pointer.divisor > 0);
        let reads_integers_as_floats = |location: &Location| match &location.fetch {
            Fetch::Array { pointer, .. } => pointer.format.is_integer() && pointer.reads == Reads::Float,
            _ => false,
        };
        Self {
            has_inputs,
            has_integers_as_floats: array.locations().iter().any(reads_integers_as_floats),
            has_ranges: array.has_ranges(),
            is_instanced: array.counted_locations().any(is_instanced),
            has_doubts_without_offsets: array.has_doubts_without_offsets(),
            buffers: buffer_facts(array),
            constants: (0..constant_slots).map(|slot| array.constant_limits(slot)).collect(),
            constant_locations: array.locations().iter().filter_map(constant_location).collect(),
            bindings: (0..setup.bindings.len().max(2)).map(binding_facts).collect(),
            waiting_keys: waiting
                .map(|feed| WaitingKey {
                    label: feed.key.label(),
                    is_due: has_inputs || !feed.is_guess,
                    is_guess: feed.is_guess,
                })
                .collect(),
            stray_keys: array.stray_keys(),
        }
    }
}
