//! The rules of vertexpack. Nothing here can call JavaScript or GL. See docs/architecture.md for the map.

#[macro_use]
pub mod text;
#[macro_use]
pub mod error;
#[cfg(feature = "array")]
pub mod array;
pub mod fit;
pub mod format;
pub mod layout;
pub mod pack;
#[cfg(feature = "array")]
pub mod pool;
pub mod shader;

/// `#[test]` on the host and `#[wasm_bindgen_test]` in WASM, so that one test runs on both.
#[cfg(test)]
mod testing {
    #[cfg(not(target_arch = "wasm32"))]
    pub use core::prelude::v1::test as portable_test;
    #[cfg(target_arch = "wasm32")]
    pub use wasm_bindgen_test::wasm_bindgen_test as portable_test;
}
