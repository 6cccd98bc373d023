//! A vertex array as plain data. As in OpenGL 4.3, an attribute is a format plus a binding point.
//!
//! A `State` says what the caller supplied, by name or location. `resolve` matches it to a
//! program's inputs and gives a `Plan`, which is all that drawing and `describe` need.

mod accessor;
mod constant;
mod draw;
mod input;
mod key;
mod plan;
mod spelling;
#[cfg(test)]
mod tests;

pub use accessor::{Accessor, Pointer};
pub use constant::Constant;
pub use draw::{DrawCall, DrawRequest, IndexRange, check_mode};
pub use input::Input;
pub use key::Key;
pub use plan::{Plan, Slot, Supply};

use crate::error::{Code, Result};
use crate::layout::{Layout, check_stride};
use std::ops::Deref;

pub const BINDINGS: u32 = 16;

/// What a state refers to but need not understand.
pub trait Resources: Clone {
    type Buffer: Clone;
    type Layout: Clone + Deref<Target = Layout>;
    /// Data that cannot be packed until a program shows its type.
    type Waiting: Clone;

    fn byte_length(buffer: &Self::Buffer) -> u32;
}

#[derive(Clone)]
pub struct Binding<R: Resources> {
    pub layout: Option<R::Layout>,
    pub divisor: u32,
    pub buffer: Option<R::Buffer>,
    pub offset: u32,
    /// `None` follows the layout.
    pub stride: Option<u32>,
}

#[derive(Clone)]
pub enum Source<R: Resources> {
    /// The attribute of this name in a binding's layout.
    Binding(u32),
    /// A binding point with one attribute.
    Buffer(R::Buffer, Accessor),
    Constant(Constant),
    Waiting(R::Waiting),
    Cleared,
}

#[derive(Clone)]
pub struct Feed<R: Resources> {
    pub key: Key,
    pub source: Source<R>,
}

#[derive(Clone)]
pub struct State<R: Resources> {
    /// Where two feed one location, the later wins.
    pub feeds: Vec<Feed<R>>,
    /// As many as have been used.
    pub bindings: Vec<Binding<R>>,
}

impl<R: Resources> Default for State<R> {
    fn default() -> Self {
        Self { feeds: Vec::new(), bindings: Vec::new() }
    }
}

impl<R: Resources> State<R> {
    pub fn set(&mut self, key: Key, source: Source<R>) {
        self.remove(&|feed| key.replaces(&feed.key));
        self.feeds.push(Feed { key, source });
    }

    fn remove(&mut self, unwanted: &dyn Fn(&Feed<R>) -> bool) {
        while let Some(index) = self.feeds.iter().position(unwanted) {
            self.feeds.remove(index);
        }
    }

    pub fn binding(&mut self, index: u32) -> &mut Binding<R> {
        while self.bindings.len() <= index as usize {
            let unused = Binding { layout: None, divisor: 0, buffer: None, offset: 0, stride: None };
            self.bindings.push(unused);
        }
        &mut self.bindings[index as usize]
    }

    /// Points the layout's attributes at a binding. With `yields`, one that is fed from
    /// elsewhere stays so.
    pub fn set_layout(&mut self, index: u32, layout: Option<R::Layout>, yields: bool) {
        self.remove(&|feed| matches!(feed.source, Source::Binding(own) if own == index));
        for attribute in layout.iter().flat_map(|layout| &layout.attributes) {
            let (key, source) = (Key::named(&attribute.name), Source::Binding(index));
            if yields {
                self.feeds.insert(0, Feed { key, source });
            } else {
                self.set(key, source);
            }
        }
        self.binding(index).layout = layout;
    }

    pub fn bind_buffer(&mut self, index: u32, buffer: Option<R::Buffer>, offset: u32, stride: Option<u32>) {
        let binding = self.binding(index);
        (binding.buffer, binding.offset, binding.stride) = (buffer, offset, stride);
    }

    /// The rules that hold whether or not a program reads a binding.
    pub fn check_bindings(&self) -> Result {
        for binding in &self.bindings {
            let stride = binding.stride.unwrap_or(0);
            check_stride(stride)?;
            for attribute in binding.layout.iter().flat_map(|layout| &layout.attributes) {
                accessor::check_alignment(attribute.format, binding.offset, stride, Code::BadBinding)
                    .map_err(|error| error.at(&attribute.name))?;
            }
        }
        Ok(())
    }
}
