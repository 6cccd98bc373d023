//! The only code that calls WebGL.
//!
//! Other code shares the context, so nothing here trusts state left by an earlier call, and
//! only binding and drawing leave any changed.

mod buffer;
mod bytes;
mod context;
mod program;
mod vao;

pub use buffer::{Buffer, BufferKind, Usage};
pub use bytes::Bytes;
pub use context::{Gl, context_lost};
pub use program::{Program, bind_locations};
pub use vao::{Attachment, Vao};
