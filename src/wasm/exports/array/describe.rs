//! The rows of `describe()`. The comments become those of the typings.

use serde::Serialize;
use tsify::Tsify;
use vertexpack_core::array::{Buffers, Constant, Fetch, Input, Key, VertexArray, constant_at};
use vertexpack_core::error::Result;
use vertexpack_core::format::Reads;

/// One row of `describe()`. What does not apply is null.
#[derive(Serialize, Tsify, Default)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct AttributeDescription {
    /// Null for a name that the program lacks.
    pub location: Option<u32>,
    /// Null for a bare location.
    pub name: Option<String>,
    /// The GLSL type. Null without a program.
    pub shader_type: Option<String>,
    /// `"default"`: nothing feeds it. `"unused"`: supplied, but not read.
    #[tsify(type = "\"buffer\" | \"constant\" | \"default\" | \"unused\"")]
    pub source: &'static str,
    /// The format at this location.
    #[tsify(type = "Format | null")]
    pub format: Option<String>,
    /// Bytes from one value to the next; 0 when every vertex reads the same one.
    pub stride: Option<u32>,
    /// Bytes from the start of the buffer.
    pub offset: Option<u32>,
    /// Instances that share a value.
    pub divisor: Option<u32>,
    /// Values in the buffer.
    pub count: Option<u32>,
    /// What a constant or an unfed input reads.
    pub value: Option<Vec<f64>>,
}

fn row(input: &Input, fetch: &Fetch, buffers: Buffers, numbers: &[f64]) -> AttributeDescription {
    let named = AttributeDescription {
        name: Some((*input.name).into()).filter(|_| !input.name.is_empty()),
        shader_type: input.glsl_type(),
        ..Default::default()
    };
    match fetch {
        Fetch::Array { buffer, pointer, .. } => {
            let state = buffers.at(buffer.slot);
            let pointer = pointer.moved(state.offset);
            AttributeDescription {
                source: "buffer",
                format: Some(pointer.format.name()),
                stride: Some(pointer.stride),
                offset: Some(pointer.offset),
                divisor: Some(pointer.divisor),
                count: Some(pointer.rows(state.length)),
                ..named
            }
        }
        Fetch::Constant { constant, reads, part } => {
            let mut given = [0.0; 4];
            given[..part.len()].copy_from_slice(&constant_at(numbers, constant.slot)[part.clone()]);
            let values = Constant::complete(given, part.len());
            let as_read =
                |value: f64| if *reads == Reads::Float { f64::from(value as f32) } else { value + 0.0 };
            AttributeDescription { source: "constant", value: Some(values.map(as_read).into()), ..named }
        }
        Fetch::Default => {
            AttributeDescription { source: "default", value: Some(Constant::DEFAULT.into()), ..named }
        }
    }
}

pub fn rows(array: &VertexArray, buffers: Buffers, numbers: &[f64]) -> Result<Vec<AttributeDescription>> {
    let (plan, mut rows) = (array.plan()?, Vec::new());
    for location in plan.read() {
        let read = row(&location.input, &location.fetch, buffers, numbers);
        rows.push(AttributeDescription { location: Some(location.index), ..read });
    }
    for feed in array.setup.feeds.iter().filter(|feed| plan.skips(feed)) {
        let (name, location) = match feed.key {
            Key::Location(location) => (String::new(), Some(location)),
            _ => (feed.key.label(), None),
        };
        let place = Input::place(&name, 0, 4, 1);
        let fetch = array.setup.fetch(feed, &place, 0).unwrap_or(Fetch::Default);
        let value = (feed.supply.constant())
            .map(|constant| constant_at(numbers, constant.slot)[..constant.length as usize].to_vec());
        rows.push(AttributeDescription {
            location,
            source: "unused",
            value,
            ..row(&place, &fetch, buffers, numbers)
        });
    }
    Ok(rows)
}
