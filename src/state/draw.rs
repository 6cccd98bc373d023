//! Draw counts, and the check that a draw stays inside its data.

use super::{Plan, Slot, Supply};
use crate::error::{Error, Result};
use crate::pack::indices::IndexType;

/// GL counts are signed 32-bit numbers.
const MAX_COUNT: u32 = i32::MAX as u32;

#[derive(Clone, Copy, Default)]
pub struct DrawRequest {
    pub first: u32,
    pub count: Option<u32>,
    pub instance_count: Option<u32>,
}

/// What a draw needs to know of the indices.
#[derive(Clone, Copy)]
pub struct IndexRange {
    pub kind: IndexType,
    pub count: u32,
}

/// A checked draw. A count of 0 draws nothing.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct DrawCall {
    pub first: u32,
    pub count: u32,
    pub instance_count: Option<u32>,
    pub index_type: Option<IndexType>,
}

pub fn check_mode(mode: u32) -> Result<u32> {
    if mode > 6 {
        bail!(BadData, "mode % is not a primitive. Use gl.TRIANGLES, gl.POINTS or the like.", mode);
    }
    Ok(mode)
}

impl<B> Plan<B> {
    /// The slot with the fewest vertices or instances, and how many it has.
    pub fn shortest(&self, instanced: bool) -> Option<(&Slot<B>, u32)> {
        let mut shortest = None;
        for slot in &self.slots {
            let Supply::Array { pointer, elements, .. } = &slot.supply else { continue };
            // One row serves any number of vertices.
            let repeats = pointer.stride == 0 && *elements > 0;
            let count = elements.saturating_mul(pointer.divisor.max(1)).min(MAX_COUNT);
            if (pointer.divisor > 0) == instanced
                && !repeats
                && shortest.is_none_or(|(_, least)| count < least)
            {
                shortest = Some((slot, count));
            }
        }
        shortest
    }

    pub fn count(&self, instanced: bool) -> Option<u32> {
        self.shortest(instanced).map(|(_, count)| count)
    }

    /// `vertices_for` tells how many vertices a range of indices needs. It may give an upper
    /// bound if that is no more than its last argument.
    pub fn draw_call(
        &self,
        request: DrawRequest,
        indices: Option<IndexRange>,
        vertices_for: &dyn Fn(u32, u32, u32) -> Result<u32>,
    ) -> Result<DrawCall> {
        let (vertices, instances) = (self.shortest(false), self.shortest(true));
        let available = match (indices, vertices) {
            (_, Some((_, 0))) if request.count.is_none() => 0,
            (Some(indices), _) => indices.count,
            (None, vertices) => vertices.map_or(0, |(_, count)| count),
        };
        let first = request.first;
        let count = request.count.unwrap_or(available.saturating_sub(first));
        let instance_count = request.instance_count.or(instances.map(|(_, count)| count));
        let end = f64::from(first) + f64::from(count);
        if end > MAX_COUNT.into() || instance_count > Some(MAX_COUNT) {
            bail!(DrawOutOfRange, "a draw cannot go past 2147483647 vertices or instances.");
        }
        let mut needed = first + count;
        if let Some(indices) = indices {
            if needed > indices.count {
                return Err(too_short("elements", needed, indices.count, "indices"));
            }
            needed = vertices_for(first, count, vertices.map_or(u32::MAX, |(_, count)| count))?;
        }
        for (shortest, needed, what) in
            [(vertices, needed, "vertices"), (instances, instance_count.unwrap_or(0), "instances")]
        {
            if let Some((slot, available)) = shortest.filter(|(_, available)| needed > *available) {
                return Err(too_short(&slot.input.label(), needed, available, what));
            }
        }
        let count = if instance_count == Some(0) { 0 } else { count };
        Ok(DrawCall { first, count, instance_count, index_type: indices.map(|indices| indices.kind) })
    }
}

fn too_short(name: &str, needed: u32, available: u32, what: &str) -> Error {
    error!(
        DrawOutOfRange,
        "the draw needs % %, but there is data for %. Supply more, or check the range and indices.",
        needed,
        what,
        available
    )
    .at(name)
}
