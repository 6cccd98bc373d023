//! The exports. TypeScript has read the caller's values by now, so only plain data comes in.

mod arguments;
#[cfg(feature = "gl")]
mod array;
mod fit;
mod indices;
mod layout;
mod layout_results;
mod plain;
#[cfg(feature = "gl")]
mod pool;
mod scratch;

use plain::from_js;
use serde::Serialize;
use std::hash::{Hash, Hasher};
use tsify::Tsify;
use vertexpack_core::error::{Error, ErrorCode, Result};
use vertexpack_core::text::SPELL_NUMBER;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = String)]
    fn spell_number(number: f64) -> String;
}

#[wasm_bindgen(start)]
fn start() {
    SPELL_NUMBER.get_or_init(|| spell_number);
}

fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
    // Only maps and 64-bit integers can fail, and results hold neither.
    value.serialize(&serializer).unwrap_or_default()
}

/// The failure, or else `undefined`. For calls of the frame loop: returning a `Result` allocates.
#[inline(always)]
fn verdict<T>(result: Result<T>) -> JsValue {
    if let Err(error) = result { Thrown(error).into() } else { JsValue::UNDEFINED }
}

/// FNV-1a, which is far smaller than the standard hasher. A collision costs only a miss in a pool.
struct Fnv(u32);

impl Hasher for Fnv {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 = (self.0 ^ u32::from(*byte)).wrapping_mul(0x0100_0193);
        }
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

/// Equal for equal values, and small enough for engines to keep as an integer.
fn fingerprint(value: &impl Hash) -> u32 {
    let mut hasher = Fnv(0x811c_9dc5);
    value.hash(&mut hasher);
    hasher.0 >> 2
}

/// Whether that many bytes can be allocated. Memory grows if it must.
#[wasm_bindgen(js_name = hasRoom)]
pub fn has_room(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // Otherwise the compiler would leave the allocation out.
    std::hint::black_box(trial);
    is_granted
}

/// What a failed export throws. TypeScript makes a `VertexError` of it.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Failure {
    code: ErrorCode,
    message: String,
    attribute: String,
    row: Option<u32>,
}

/// An error on its way to JavaScript.
pub struct Thrown(Error);

/// What an export that can fail returns.
pub type Exported<T = ()> = std::result::Result<T, Thrown>;

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Thrown> for JsValue {
    #[cold]
    #[inline(never)]
    fn from(Thrown(Error(details)): Thrown) -> Self {
        to_js(&Failure {
            code: details.code,
            message: details.message,
            attribute: details.attribute,
            row: details.row,
        })
    }
}

#[cfg(all(test, target_arch = "wasm32"))]
mod tests;
