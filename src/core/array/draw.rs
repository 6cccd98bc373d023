//! Draw limits, and the check that a draw stays inside its data.

use super::{Buffers, Fetch, INDEX_SLOT, Location, Pointer, Status, VertexArray};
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
    pub base_vertex: u32,
    pub first_instance: u32,
    /// How many indices there are, for an indexed draw.
    pub index_count: Option<u32>,
    /// How many vertices the indices in its range need.
    pub vertices_needed: u32,
    /// The place of an index that needs as many.
    pub place_of_largest: u32,
    /// The longest draw that the browser takes.
    pub max_count: u32,
}

/// GL's modes in which each so many vertices are one primitive.
const LISTS: [(u32, u32, &str); 2] = [(1, 2, "lines"), (4, 3, "triangles")];

impl Draw {
    /// The count within which every range passes `check_draw`, if the draw has no base. It takes the array's
    /// limits, and for an indexed draw the count of the indices and how many vertices they need at most.
    pub fn safe_count(
        vertices: Option<u32>,
        instances: Option<u32>,
        indices: Option<(u32, u32)>,
        max_count: u32,
    ) -> u32 {
        let count = match (vertices, indices) {
            (Some(vertices), None) => vertices,
            (Some(vertices), Some((count, needed))) if needed <= vertices => count,
            _ => 0,
        };
        if count > max_count || instances == Some(0) { 0 } else { count }
    }
}

impl VertexArray {
    /// The location with the fewest vertices or instances after `base` rows, and how many it has.
    /// The count is `None` if it does not even have `base` rows.
    fn shortest(&self, buffers: Buffers, instanced: bool, base: u32) -> Option<(&Location, Option<u32>)> {
        let mut shortest = None;
        for location in self.counted_locations() {
            let Fetch::Array { buffer, pointer, .. } = &location.fetch else { continue };
            let state = buffers.at(buffer.slot);
            let rows = pointer.moved(state.offset).rows(state.length);
            // One row serves any number of vertices.
            if (pointer.divisor > 0) != instanced || pointer.stride == 0 && rows > 0 {
                continue;
            }
            let total = u64::from(rows.saturating_sub(base)) * u64::from(pointer.divisor.max(1));
            let count = (rows >= base).then_some(total.min(MAX_COUNT.into()) as u32);
            if shortest.is_none_or(|(_, least)| count < least) {
                shortest = Some((location, count));
            }
        }
        shortest
    }

    /// How many vertices or instances a draw may use. `None` if no buffer limits them.
    pub fn limit(&self, buffers: Buffers, instanced: bool, base: u32) -> Option<u32> {
        self.shortest(buffers, instanced, base).map(|(_, count)| count.unwrap_or(0))
    }

    /// Whether all the data may be drawn as `count` vertices or indices, where the caller gave no count.
    /// Leave `mode` out for indices with restarts, which GL counts afresh.
    pub fn check_whole(&self, buffers: Buffers, mode: Option<u32>, count: u32) -> Result {
        let limits = [false, true].map(|instanced| self.limit(buffers, instanced, 0));
        if limits.contains(&Some(0)) {
            return Ok(());
        }
        let has_indices = buffers.at(INDEX_SLOT).status != Status::Empty;
        if limits[0].is_none() && !has_indices {
            bail!(
                DrawOutOfRange,
                "no input has a buffer of vertices, so nothing says how many to draw. Give a count."
            );
        }
        self.check_equal_rows(buffers)?;
        for (list, corners, primitives) in LISTS {
            if mode == Some(list) && !count.is_multiple_of(corners) {
                bail!(
                    DrawOutOfRange,
                    "% % are no whole number of %. Give %the mode that you mean, such as a strip or a fan, or a count.",
                    count,
                    if has_indices { "indices" } else { "vertices" },
                    primitives,
                    if has_indices { "" } else { "elements, " }
                );
            }
        }
        Ok(())
    }

    /// A bit for each mode that passes `check_whole`.
    pub fn whole_modes(&self, buffers: Buffers, count: u32) -> u32 {
        let all = if self.check_whole(buffers, None, count).is_ok() { 0x7f } else { 0 };
        LISTS.iter().fold(all, |modes, (list, corners, _)| {
            modes & !(u32::from(!count.is_multiple_of(*corners)) << list)
        })
    }

    pub fn check_draw(&self, buffers: Buffers, draw: &Draw) -> Result {
        if draw.first.saturating_add(draw.count) > MAX_COUNT || draw.instance_count > MAX_COUNT {
            bail!(DrawOutOfRange, "a draw cannot go past % vertices or instances.", MAX_COUNT);
        }
        let end = draw.first + draw.count;
        let vertices = match draw.index_count {
            Some(stored) if end > stored => return Err(too_short(end, stored, "indices").at("elements")),
            Some(_) => draw.vertices_needed,
            None if draw.base_vertex > 0 => {
                bail!(BadData, "baseVertex is for indexed draws. Without indices, use first.");
            }
            None => end,
        };
        for (instanced, needed, what, base, option) in [
            (false, vertices, "vertices", draw.base_vertex, "baseVertex"),
            (true, draw.instance_count, "instances", draw.first_instance, "firstInstance"),
        ] {
            let (location, error) = match self.shortest(buffers, instanced, base) {
                Some((location, None)) => {
                    (location, error!(DrawOutOfRange, "% is %, which is past the data.", option, base))
                }
                Some((location, Some(left))) if needed > left && !instanced && draw.index_count.is_some() => {
                    let fault = text!(
                        "index %, at place % of the indices, is past the data",
                        needed - 1,
                        draw.place_of_largest
                    );
                    let hint = if needed == left + 1 {
                        " Do the indices count from 1? They must count from 0."
                    } else {
                        ""
                    };
                    let shortage = too_short(needed, left, what).into_message();
                    (location, error!(DrawOutOfRange, "%: %%", &fault, &shortage, hint))
                }
                Some((location, Some(left))) if needed > left => (location, too_short(needed, left, what)),
                _ => continue,
            };
            return Err(error.at(&location.input.label()));
        }
        if draw.count > draw.max_count {
            bail!(
                Limit,
                "this browser draws at most % vertices or indices at once, not %. Split the draw into ranges.",
                draw.max_count,
                draw.count
            );
        }
        Ok(())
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
