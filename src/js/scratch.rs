//! The one fixed area through which all data moves, so that WASM memory stays flat.

use super::host::{self, Feed};
use crate::error::Result;
use crate::format::Format;
use crate::pack::{CHUNK_BYTES, CHUNK_VALUES, Encoding, SLACK, Source, Work};
use js_sys::Uint8Array;
use std::cell::UnsafeCell;

/// A row of 255 bytes has at most this many attributes, rounded up.
const MAX_ATTRIBUTES: usize = 256;

/// Filled by `stage` in pkg-template/read/feed.ts, which knows this shape.
#[repr(C, align(16))]
pub struct Staged {
    /// For each attribute: its encoding, its numbers a row, and where in `bytes` it starts.
    header: [[u32; 3]; MAX_ATTRIBUTES],
    /// Each attribute starts at a multiple of 16.
    pub bytes: [u8; CHUNK_VALUES * 8 + MAX_ATTRIBUTES * 16 + SLACK],
}

#[repr(C)]
pub struct Scratch {
    pub staged: Staged,
    pub work: Work,
    pub out: [u8; CHUNK_BYTES + SLACK],
}

struct Area(UnsafeCell<Scratch>);

// SAFETY: the module has one thread; native builds compile this code but never call it.
unsafe impl Sync for Area {}

static AREA: Area = Area(UnsafeCell::new(Scratch {
    staged: Staged { header: [[0; 3]; _], bytes: [0; _] },
    work: Work::EMPTY,
    out: [0; _],
}));

/// `work` must not run the caller's code or come back here. Nothing lasts between two uses.
#[inline(always)]
pub fn with<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    // SAFETY: by the rule above, this is the only reference.
    work(unsafe { &mut *AREA.0.get() })
}

/// Sees the first row and the row count of a chunk, and says whether to go on.
pub type Visit<'a> = &'a mut dyn FnMut(u32, usize, &mut Scratch) -> Result<bool>;

/// Stages the feed's rows, `chunk_rows` at a time. The caller's code runs only between visits.
pub fn each_chunk(feed: &Feed, chunk_rows: usize, visit: Visit) -> Result {
    let (mut first, count) = (0, feed.count() as u32);
    while first < count {
        let rows = (count - first).min(chunk_rows as u32);
        host::stage(feed, first, rows, AREA.0.get().cast())?;
        match with(|scratch| visit(first, rows as usize, scratch)) {
            Ok(true) => first += rows,
            Ok(false) => break,
            Err(error) => return Err(error.in_row(first as usize)),
        }
    }
    Ok(())
}

impl Staged {
    pub fn source(&self, attribute: usize, rows: usize) -> Source<'_> {
        let [encoding, width, start] = self.header[attribute % MAX_ATTRIBUTES];
        let encoding = match encoding {
            0 => Encoding::Doubles,
            1 => Encoding::Singles,
            2 => Encoding::OwnCodes,
            stored => Encoding::Stored(Format::from_id(stored - 3, 1)),
        };
        Source { encoding, width: width as usize, rows, bytes: &self.bytes[start as usize..] }
    }
}

pub fn copy_out(target: &Uint8Array, offset: u32, bytes: &[u8]) -> Result {
    Ok(host::copy_out(target, offset, bytes.as_ptr(), bytes.len())?)
}
