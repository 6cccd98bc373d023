//! Packs vertex data and binds it to WebGL2. See docs/architecture.md for the map.

#[macro_use]
pub mod error;
pub mod format;
pub mod layout;
pub mod pack;
pub mod state;

// These import the package's own JavaScript, so js-tests tests them through the package.
#[cfg(not(test))]
mod gl;
#[cfg(not(test))]
mod js;

/// `#[test]` on the host and `#[wasm_bindgen_test]` in WASM, so that one test runs on both.
#[cfg(test)]
mod testing {
    #[cfg(not(target_arch = "wasm32"))]
    pub use core::prelude::v1::test as portable_test;
    #[cfg(target_arch = "wasm32")]
    pub use wasm_bindgen_test::wasm_bindgen_test as portable_test;
}
