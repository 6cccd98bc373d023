//! A free list for each power of two. The library makes few, small allocations, and the standard
//! allocator would be a twentieth of the binary.

use std::alloc::{GlobalAlloc, Layout};
use std::arch::wasm32::memory_grow;
use std::cell::Cell;
use std::ptr;

const PAGE: usize = 1 << 16;
/// The smallest block, and what every block is aligned to.
const GRAIN: usize = 16;

struct Allocator {
    /// By the logarithm of the size. A free block holds the address of the next.
    free: [Cell<*mut u8>; usize::BITS as usize],
    /// Where the memory that was never used starts and ends.
    fresh: Cell<(usize, usize)>,
}

// SAFETY: the module has one thread.
unsafe impl Sync for Allocator {}

#[global_allocator]
static ALLOCATOR: Allocator =
    Allocator { free: [const { Cell::new(ptr::null_mut()) }; _], fresh: Cell::new((0, 0)) };

#[inline(always)]
fn class_of(layout: Layout) -> usize {
    (usize::BITS - ((layout.size() - 1) | (GRAIN - 1)).leading_zeros()) as usize % usize::BITS as usize
}

impl Allocator {
    fn carve(&self, size: usize) -> *mut u8 {
        let (mut start, mut end) = self.fresh.get();
        if end - start < size {
            let pages = size.div_ceil(PAGE);
            start = match memory_grow(0, pages) {
                usize::MAX => return ptr::null_mut(),
                before => before * PAGE,
            };
            end = start.wrapping_add(pages * PAGE);
        }
        self.fresh.set((start + size, end));
        ptr::with_exposed_provenance_mut(start)
    }
}

// SAFETY: a block is at least as large and as aligned as was asked, and is on a list only while free.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let class = class_of(layout);
        let block = self.free[class].get();
        if layout.align() > GRAIN {
            return ptr::null_mut();
        }
        if block.is_null() {
            return self.carve(1 << class);
        }
        // SAFETY: `dealloc` wrote this link.
        self.free[class].set(unsafe { block.cast::<*mut u8>().read() });
        block
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is ours again, and has the room and the alignment for a link.
        unsafe { block.cast::<*mut u8>().write(self.free[class_of(layout)].replace(block)) };
    }
}
