//! The one fixed area through which all data moves, so that WASM memory stays flat.
//!
//! TypeScript copies a chunk's numbers to `inputAddress`, describes each attribute's run at
//! `runsAddress`, and makes one call.

use std::cell::UnsafeCell;
use vertexpack_core::format::Format;
use vertexpack_core::layout::MAX_ATTRIBUTES;
use vertexpack_core::pack;
use vertexpack_core::pack::{CHUNK_BYTES, CHUNK_VALUES, Run, SLACK, Staged, Words, Work};
use wasm_bindgen::prelude::*;

/// A chunk of float64, in which each attribute may start at a multiple of 16.
const INPUT_BYTES: usize = CHUNK_VALUES * 8 + MAX_ATTRIBUTES * 16 + 16;

/// What a run's bytes are, where that is not the id of a format. A format's id is 0 or more.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum RunType {
    Doubles = -1,
    Singles = -2,
    /// Codes of the attribute's own format.
    OwnCodes = -3,
}

/// TypeScript writes these as three 32-bit words.
#[derive(Clone, Copy)]
#[repr(C)]
struct RunHeader {
    run_type: i32,
    width: u32,
    /// Where its bytes start in the input.
    start: u32,
}

#[repr(C, align(16))]
pub struct Input {
    pub bytes: [u8; INPUT_BYTES + SLACK],
    runs: [RunHeader; MAX_ATTRIBUTES],
}

impl Input {
    #[inline(always)]
    pub fn run(&self, index: usize, rows: usize) -> Run<'_> {
        let RunHeader { run_type, width, start } = self.runs[index];
        let staged = match run_type {
            0.. => Staged::Stored(Format::from_id(run_type as u32, 1)),
            _ if run_type == RunType::Doubles as i32 => Staged::Doubles,
            _ if run_type == RunType::Singles as i32 => Staged::Singles,
            _ => Staged::OwnCodes,
        };
        Run { staged, width: width as usize, rows, bytes: &self.bytes[start as usize..] }
    }
}

#[repr(C, align(16))]
pub struct Scratch {
    pub input: Input,
    pub work: Work,
    /// Packed rows. Before that, TypeScript may put values here for `restride`.
    pub out: Words,
}

impl Scratch {
    /// `address` is that of packed rows, which may lie in any part of it. They stay as they are, and 8 more bytes follow the copy.
    pub fn copy_aside(&mut self, address: usize, length: usize) -> &mut [u8] {
        let whole = std::ptr::from_mut(self).cast::<u8>();
        let start = address - whole.addr();
        assert!(start + length <= size_of::<Self>() && length <= CHUNK_BYTES);
        // SAFETY: the assertion covers both ends. Rows in the input lie in its first half.
        unsafe { whole.add(start).copy_to(whole.add(CHUNK_BYTES), length) };
        &mut self.input.bytes[CHUNK_BYTES..][..length + 8]
    }
}

struct Global<T>(UnsafeCell<T>);

// SAFETY: the module has one thread; native builds compile this code but never call it.
unsafe impl<T> Sync for Global<T> {}

static SCRATCH: Global<Scratch> = Global(UnsafeCell::new(Scratch {
    input: Input { bytes: [0; _], runs: [RunHeader { run_type: 0, width: 0, start: 0 }; _] },
    work: Work::EMPTY,
    out: [0; _],
}));

/// `work` must not call JavaScript that could come back here.
#[inline(always)]
pub fn with<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    // SAFETY: by the rule above, this is the only reference.
    work(unsafe { &mut *SCRATCH.0.get() })
}

#[wasm_bindgen(js_name = inputAddress)]
pub fn input_address() -> usize {
    with(|scratch| scratch.input.bytes.as_ptr().addr())
}

#[wasm_bindgen(js_name = runsAddress)]
pub fn runs_address() -> usize {
    with(|scratch| scratch.input.runs.as_ptr().addr())
}

/// How many numbers a chunk may have.
#[wasm_bindgen(js_name = chunkValues)]
pub fn chunk_values() -> usize {
    CHUNK_VALUES
}

#[wasm_bindgen(js_name = landingAddress)]
pub fn landing_address() -> usize {
    with(|scratch| scratch.out.as_ptr().addr())
}

/// Moves values from byte `from` of the landing area to `address`, which is in the input. It has room for a chunk of words.
#[wasm_bindgen]
pub fn restride(from: usize, step: usize, address: usize, stride: usize, bytes: usize, count: usize) {
    with(|Scratch { input, out, .. }| {
        let start = address - input.bytes.as_ptr().addr();
        pack::restride(&out[from..], step, &mut input.bytes[start..], stride, bytes, count);
    });
}
