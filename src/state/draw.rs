//! Draw limits, and the check that a draw stays inside its data.

use super::{Plan, Pointer, Slot, State, Status, Supply};
use crate::error::{Error, Result};

/// GL counts are signed 32-bit numbers.
const MAX_COUNT: u32 = i32::MAX as u32;

/// How many rows in the inputs start, for one draw.
#[derive(Clone, Copy, Default)]
pub struct Bases {
    pub base_vertex: u32,
    pub first_instance: u32,
}

impl Bases {
    #[inline(always)]
    pub fn of(self, pointer: &Pointer) -> u32 {
        if pointer.divisor > 0 { self.first_instance } else { self.base_vertex }
    }
}

/// A draw with its defaults filled in.
#[derive(Clone, Copy, Default)]
pub struct Draw {
    pub first: u32,
    pub count: u32,
    pub instance_count: u32,
    pub bases: Bases,
    /// For an indexed draw: how many indices there are, and how many vertices its own need.
    pub indices: Option<(u32, u32)>,
}

impl Draw {
    pub fn check_length(&self, max_count: u32) -> Result {
        if self.count > max_count {
            bail!(
                Limit,
                "this browser draws at most % vertices or indices at once, not %. Split the draw into ranges.",
                max_count,
                self.count
            );
        }
        Ok(())
    }
}

impl State {
    /// The slot with the fewest vertices or instances after `base` rows, and how many it has.
    /// The count is `None` if it does not even have `base` rows.
    fn shortest<'a>(&self, plan: &'a Plan, instanced: bool, base: u32) -> Option<(&'a Slot, Option<u32>)> {
        let mut shortest = None;
        let mut slots = &plan.slots[..];
        // Iterators are not inlined at the size-first optimisation level, and this runs in frames.
        while let [slot, rest @ ..] = slots {
            slots = rest;
            let Supply::Array { buffer, pointer, .. } = &slot.supply else { continue };
            let rows = pointer.rows(self.buffer(*buffer).byte_length);
            // One row serves any number of vertices.
            if (pointer.divisor > 0) != instanced || pointer.stride == 0 && rows > 0 {
                continue;
            }
            let total = u64::from(rows.saturating_sub(base)) * u64::from(pointer.divisor.max(1));
            let count = (rows >= base).then_some(total.min(MAX_COUNT.into()) as u32);
            if shortest.is_none_or(|(_, least)| count < least) {
                shortest = Some((slot, count));
            }
        }
        shortest
    }

    /// How many vertices or instances a draw may use. `None` if no buffer limits them.
    pub fn limit(&self, plan: &Plan, instanced: bool, base: u32) -> Option<u32> {
        self.shortest(plan, instanced, base).map(|(_, count)| count.unwrap_or(0))
    }

    pub fn check_draw(&self, plan: &Plan, draw: &Draw) -> Result {
        if draw.first.saturating_add(draw.count) > MAX_COUNT || draw.instance_count > MAX_COUNT {
            bail!(DrawOutOfRange, "a draw cannot go past 2147483647 vertices or instances.");
        }
        let end = draw.first + draw.count;
        let vertices = match draw.indices {
            Some((stored, _)) if end > stored => return Err(too_short(end, stored, "indices").at("elements")),
            Some((_, needed)) => needed,
            None if draw.bases.base_vertex > 0 => {
                bail!(BadData, "baseVertex is for indexed draws. Without indices, use first.");
            }
            None => end,
        };
        for (instanced, needed, what, base, option) in [
            (false, vertices, "vertices", draw.bases.base_vertex, "baseVertex"),
            (true, draw.instance_count, "instances", draw.bases.first_instance, "firstInstance"),
        ] {
            let (slot, error) = match self.shortest(plan, instanced, base) {
                Some((slot, None)) => {
                    (slot, error!(DrawOutOfRange, "% is %, which is past the data.", option, base))
                }
                Some((slot, Some(left))) if needed > left => (slot, too_short(needed, left, what)),
                _ => continue,
            };
            return Err(error.at(&slot.input.label()));
        }
        Ok(())
    }

    /// Fails if a buffer that `plan` reads is gone.
    pub fn check_buffers(&self, plan: &Plan) -> Result {
        let check = |id| match self.buffer(id).status {
            Status::Deleted => {
                bail!(Deleted, "its buffer was deleted. Supply another, or clear it with null.")
            }
            Status::Lost => bail!(
                DataLost,
                "the data went with the lost context, as it was in your own WebGLBuffer or had \
                 retain: false. Supply it again."
            ),
            Status::Ready | Status::Waiting => Ok(()),
        };
        for slot in plan.slots.iter().rev() {
            if let Supply::Array { buffer, .. } = slot.supply {
                check(buffer).map_err(|error| error.at(&slot.input.label()))?;
            }
        }
        self.elements.map_or(Ok(()), check).map_err(|error| error.at("elements"))
    }
}

fn too_short(needed: u32, available: u32, what: &str) -> Error {
    error!(
        DrawOutOfRange,
        "the draw needs % %, but there is data for %. Supply more, or check the range and indices.",
        needed,
        what,
        available
    )
}
