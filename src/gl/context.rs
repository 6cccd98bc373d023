//! A WebGL2 context, and what all of its arrays and buffers share.

use super::Vao;
use crate::format::Reads;
use crate::state::DrawCall;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{WebGl2RenderingContext as Raw, WebGlBuffer, WebGlVertexArrayObject};

#[wasm_bindgen]
extern "C" {
    // web-sys wraps `getParameter` in a `catch`, whose glue allocates on every call.
    type Queries;
    #[wasm_bindgen(method, js_name = getParameter)]
    fn get_parameter(this: &Queries, name: u32) -> JsValue;
}

pub struct Shared {
    /// A debugging proxy and the context inside it have the same canvas.
    canvas: JsValue,
    /// Grows at each loss. A GL object of an earlier epoch is dead, and must not even be deleted.
    epoch: Cell<u32>,
    /// Grows when a buffer changes size or dies, so that a draw can skip its checks until then.
    revision: Cell<u32>,
    locations: Cell<u32>,
    pub(super) shared_vao: RefCell<Weak<Vao>>,
}

thread_local! {
    static CONTEXTS: RefCell<Vec<Weak<Shared>>> = const { RefCell::new(Vec::new()) };
}

fn find(canvas: &JsValue) -> Option<Rc<Shared>> {
    CONTEXTS.with_borrow(|all| all.iter().filter_map(Weak::upgrade).find(|one| one.canvas == *canvas))
}

/// Called on `webglcontextlost`, which always comes before a restore.
pub fn context_lost(canvas: &JsValue) {
    if let Some(shared) = find(canvas) {
        shared.epoch.update(|epoch| epoch + 1);
        shared.revision.update(|revision| revision.wrapping_add(1));
    }
}

#[derive(Clone)]
pub struct Gl {
    pub(super) raw: Raw,
    pub(super) shared: Rc<Shared>,
}

impl Gl {
    pub fn new(raw: JsValue, canvas: JsValue) -> Self {
        let shared = find(&canvas).unwrap_or_else(|| {
            let shared = Rc::new(Shared {
                canvas,
                epoch: Cell::new(1),
                revision: Cell::new(0),
                locations: Cell::new(0),
                shared_vao: RefCell::default(),
            });
            CONTEXTS.with_borrow_mut(|all| match all.iter_mut().find(|one| one.strong_count() == 0) {
                Some(free) => *free = Rc::downgrade(&shared),
                None => all.push(Rc::downgrade(&shared)),
            });
            shared
        });
        Self { raw: raw.unchecked_into(), shared }
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.shared, &other.shared)
    }

    pub fn is_lost(&self) -> bool {
        self.raw.is_context_lost()
    }

    #[inline(always)]
    pub fn epoch(&self) -> u32 {
        self.shared.epoch.get()
    }

    #[inline(always)]
    pub fn revision(&self) -> u32 {
        self.shared.revision.get()
    }

    pub(super) fn next_revision(&self) -> u32 {
        self.shared.revision.update(|revision| revision.wrapping_add(1));
        self.revision()
    }

    #[inline(always)]
    pub(super) fn get(&self, name: u32) -> JsValue {
        self.raw.unchecked_ref::<Queries>().get_parameter(name)
    }

    /// How many attribute locations there are. A lost context cannot say, and has at least 16.
    pub fn locations(&self) -> u32 {
        if self.shared.locations.get() == 0 {
            let reported = self.get(Raw::MAX_VERTEX_ATTRIBS).as_f64();
            self.shared.locations.set(reported.unwrap_or(0.0) as u32);
        }
        self.shared.locations.get().max(16)
    }

    /// Binds `buffer`, which may be null.
    pub(super) fn bind_buffer(&self, target: u32, buffer: &JsValue) {
        self.raw.bind_buffer(target, Some(buffer.unchecked_ref::<WebGlBuffer>()));
    }

    /// Binds `vao`, which may be null.
    #[inline(always)]
    pub(super) fn bind_vao(&self, vao: &JsValue) {
        self.raw.bind_vertex_array(Some(vao.unchecked_ref::<WebGlVertexArrayObject>()));
    }

    #[inline(always)]
    pub fn unbind_vao(&self) {
        self.bind_vao(&JsValue::NULL);
    }

    /// Runs `work`, then puts back the buffer that was bound to `target`.
    pub(super) fn keeping(&self, target: u32, work: &mut dyn FnMut()) {
        let before = self.get(binding_of(target));
        work();
        self.bind_buffer(target, &before);
    }

    /// Runs `work`, then puts back the vertex array that was bound.
    pub(super) fn keeping_vao(&self, work: &mut dyn FnMut()) {
        let before = self.get(Raw::VERTEX_ARRAY_BINDING);
        work();
        self.bind_vao(&before);
    }

    /// Whether `target` accepts `buffer`. Only a bind can tell, as `isBuffer` is false for a new
    /// one. The first bind also fixes whether it holds indices.
    pub(super) fn accepts(&self, target: u32, buffer: &JsValue) -> bool {
        let mut accepted = false;
        self.keeping(target, &mut || {
            self.bind_buffer(target, buffer);
            accepted = self.get(binding_of(target)) == *buffer;
        });
        if !accepted {
            self.raw.get_error();
        }
        accepted
    }

    /// Constants belong to the context, so every bind writes them again.
    #[inline(always)]
    pub fn set_constant(&self, location: u32, reads: Reads, &[x, y, z, w]: &[f64; 4]) {
        let raw = &self.raw;
        match reads {
            Reads::Float => raw.vertex_attrib4f(location, x as f32, y as f32, z as f32, w as f32),
            Reads::Int => raw.vertex_attrib_i4i(location, x as i32, y as i32, z as i32, w as i32),
            Reads::Uint => raw.vertex_attrib_i4ui(location, x as u32, y as u32, z as u32, w as u32),
        }
    }

    #[inline(always)]
    pub fn draw(&self, mode: u32, call: &DrawCall) {
        let (raw, first, count) = (&self.raw, call.first as i32, call.count as i32);
        match (call.index_type, call.instance_count) {
            _ if count == 0 => {}
            (None, None) => raw.draw_arrays(mode, first, count),
            (None, Some(instances)) => raw.draw_arrays_instanced(mode, first, count, instances as i32),
            (Some(kind), instances) => {
                let (gl_type, offset) = (kind.gl_type(), first * kind.bytes() as i32);
                match instances {
                    None => raw.draw_elements_with_i32(mode, count, gl_type, offset),
                    Some(instances) => {
                        raw.draw_elements_instanced_with_i32(mode, count, gl_type, offset, instances as i32);
                    }
                }
            }
        }
    }
}

fn binding_of(target: u32) -> u32 {
    match target {
        Raw::ARRAY_BUFFER => Raw::ARRAY_BUFFER_BINDING,
        Raw::ELEMENT_ARRAY_BUFFER => Raw::ELEMENT_ARRAY_BUFFER_BINDING,
        // A copy target and its query share one enum.
        copy_target => copy_target,
    }
}
