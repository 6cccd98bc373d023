//! Everything that a `VertexArray` holds. A call edits a copy, so a failed one changes nothing.

use super::feeds::Loose;
use super::pass::Pass;
use crate::error::{Code, Result};
use crate::gl::{Buffer, BufferKind, Gl, Program, Usage};
use crate::js::buffer::VertexBuffer;
use crate::js::host;
use crate::js::indices::Elements;
use crate::js::packer::Packer;
use crate::js::reading::{self, Kind};
use crate::js::store::Store;
use crate::state::{Accessor, Input, Plan, Resources, Source, State};
use std::cell::OnceCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// An array's hold on a buffer.
pub struct Held {
    pub store: Rc<Store>,
    /// The `VertexBuffer` that the caller sees. For a buffer the array made, built on demand.
    object: OnceCell<JsValue>,
    pub is_made: bool,
}

impl Held {
    pub fn made(store: Store) -> Rc<Self> {
        Rc::new(Self { store: Rc::new(store), object: OnceCell::new(), is_made: true })
    }

    pub fn is_buffer(value: &JsValue) -> bool {
        matches!(reading::kind(value), Kind::VertexBuffer | Kind::GlBuffer)
    }

    /// From a `VertexBuffer` or a `WebGLBuffer`.
    pub fn given(gl: &Gl, value: &JsValue) -> Result<Rc<Self>> {
        let (store, object) = if reading::kind(value) == Kind::GlBuffer {
            let gpu = Buffer::borrowed(gl, BufferKind::Vertices, value)?;
            (Rc::new(Store::new(gpu, None, Accessor::default())), JsValue::NULL)
        } else {
            let expected = "a VertexBuffer or a WebGLBuffer";
            reading::expect(value, Kind::VertexBuffer, Code::BadBinding, "buffer", expected)?;
            (host::buffer_core(value)?.0, value.clone())
        };
        if !store.gpu.gl.is(gl) {
            bail!(BadContext, "the VertexBuffer belongs to another context. Make one for this context.");
        }
        Ok(Rc::new(Self { store, object: object.into(), is_made: false }))
    }

    pub fn object(&self) -> JsValue {
        self.object.get_or_init(|| host::wrap_buffer(VertexBuffer(self.store.clone()))).clone()
    }

    /// Whether the caller may still be using it.
    pub fn is_exposed(&self) -> bool {
        self.object.get().is_some()
    }

    pub fn delete(&self) {
        self.store.gpu.delete();
        if let Some(object) = self.object.get() {
            host::release_buffer(object);
        }
    }
}

#[derive(Clone)]
pub struct Js;

impl Resources for Js {
    type Buffer = Rc<Held>;
    type Layout = Packer;
    type Waiting = Rc<Loose>;

    fn byte_length(buffer: &Rc<Held>) -> u32 {
        buffer.store.gpu.length()
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub mode: u32,
    pub usage: Usage,
    pub strict: bool,
    pub shared_vao: bool,
}

#[derive(Clone)]
pub struct Model {
    pub state: State<Js>,
    pub elements: Option<Rc<Elements>>,
    /// The array's own program first, then the others it has served.
    pub passes: Vec<Rc<Pass>>,
    /// The buffers it must delete.
    pub made: Vec<Rc<Held>>,
    /// Whether binding 0 and binding 1 take their layout from the program.
    pub inferred: [bool; 2],
    pub settings: Settings,
}

impl Model {
    /// It has no pass yet.
    pub fn empty(settings: Settings) -> Self {
        let (passes, made) = (Vec::new(), Vec::new());
        Self { state: State::default(), elements: None, passes, made, inferred: [false; 2], settings }
    }

    pub fn program(&self) -> Option<&Rc<Program>> {
        self.passes[0].program.as_ref()
    }

    /// The inputs of its own program, if they are known.
    pub fn inputs(&self) -> Option<&[Input]> {
        self.program()?.inputs.as_deref()
    }

    pub fn resolve(&self, gl: &Gl, pass: &Pass) -> Result<Plan<Rc<Held>>> {
        // A program given during a context loss reads nothing.
        let inputs = pass.program.as_ref().map(|program| program.inputs.as_deref().unwrap_or(&[]));
        self.state.resolve(inputs, gl.locations())
    }

    /// Every buffer that the state refers to.
    pub fn buffers(&self) -> Vec<Rc<Held>> {
        let mut buffers = Vec::new();
        for binding in &self.state.bindings {
            buffers.extend(binding.buffer.clone());
        }
        for feed in &self.state.feeds {
            if let Source::Buffer(buffer, _) = &feed.source {
                buffers.push(buffer.clone());
            }
        }
        buffers
    }

    /// Asks GL again about the caller's own buffers, and says whether there are any.
    pub fn measure_borrowed(&self) -> bool {
        let mut any = false;
        for held in self.buffers() {
            held.store.gpu.measure();
            any |= held.store.gpu.is_borrowed();
        }
        if let Some(elements) = &self.elements {
            elements.measure();
            any |= elements.buffer.is_borrowed();
        }
        any
    }

    /// Takes over from `old`, which may be nothing, and deletes what only that used.
    pub fn succeed(&mut self, gl: &Gl, old: Option<&Model>) {
        let buffers = self.buffers();
        let mut made = Vec::new();
        for held in old.iter().flat_map(|old| &old.made).chain(&buffers) {
            let is_it = |other: &Rc<Held>| Rc::ptr_eq(&other.store, &held.store);
            if held.is_made && !made.iter().any(is_it) {
                // The caller may bind it again, as when two buffers take turns.
                let may_return = held.is_exposed() && self.made.iter().any(is_it);
                if buffers.iter().any(is_it) || may_return && !held.store.gpu.is_deleted() {
                    made.push(held.clone());
                } else {
                    held.delete();
                }
            }
        }
        self.made = made;
        for pass in &self.passes {
            pass.vao.acquire();
            pass.forget();
        }
        if let Some(old) = old {
            for pass in &old.passes {
                pass.vao.release(gl);
            }
            let is_kept = |old| self.elements.as_ref().is_some_and(|new| Rc::ptr_eq(old, new));
            if let Some(elements) = old.elements.as_ref().filter(|old| !is_kept(*old)) {
                elements.buffer.delete();
            }
        }
    }
}
