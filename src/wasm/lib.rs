//! The border: what TypeScript can call, and the WebGL2 calls. The rules are in `vertexpack_core`.

#[macro_use]
extern crate vertexpack_core;

pub mod exports;
#[cfg(feature = "gl")]
pub mod gl;

// A fraction of the size of the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
