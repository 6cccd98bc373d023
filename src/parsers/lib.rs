//! Reads OBJ, PLY and STL from bytes to columns. `pkg-template/readers` gives the columns their names.

mod faces;
mod input;
mod js;
mod model;
mod obj;
mod ply;
mod stl;
#[cfg(test)]
mod tests;
mod words;

/// The error is a line for the user.
type Result<T> = std::result::Result<T, String>;
