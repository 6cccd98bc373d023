//! Packs vertex data and binds it to WebGL2. See docs/architecture.md for the map.

#[macro_use]
pub mod error;
#[cfg(feature = "gl")]
pub mod array;
pub mod format;
#[cfg(feature = "gl")]
pub mod gl;
pub mod js;
pub mod layout;
pub mod pack;

// A fraction of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

/// `#[test]` on the host and `#[wasm_bindgen_test]` in WASM, so that one test runs on both.
#[cfg(test)]
mod testing {
    #[cfg(not(target_arch = "wasm32"))]
    pub use core::prelude::v1::test as portable_test;
    #[cfg(target_arch = "wasm32")]
    pub use wasm_bindgen_test::wasm_bindgen_test as portable_test;
}
