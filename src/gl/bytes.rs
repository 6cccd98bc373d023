//! Bytes on the JavaScript heap. Keeping them there keeps WASM memory flat.

use crate::error::Result;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = Uint8Array)]
    type Fallible;
    #[wasm_bindgen(constructor, catch, js_class = "Uint8Array")]
    fn new(length: u32) -> std::result::Result<Fallible, JsValue>;
}

pub trait Bytes: Sized {
    /// Zeroed, in an `ArrayBuffer` of its own.
    fn allocate(length: u32) -> Result<Self>;
    fn head(&self, length: u32) -> Self;
}

impl Bytes for Uint8Array {
    fn allocate(length: u32) -> Result<Self> {
        match Fallible::new(length) {
            Ok(bytes) => Ok(bytes.unchecked_into()),
            Err(_) => bail!(Limit, "there is no memory for % bytes. Split the data.", length),
        }
    }

    fn head(&self, length: u32) -> Self {
        self.subarray(0, length)
    }
}
