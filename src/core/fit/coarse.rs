//! Widens ranges until a step is as large as the bound allows. The ends of the data stay on codes, so that tiles meet.

use super::{Bound, Remap, Survey};
use crate::format::{Format, Kind};
use crate::layout::Range;

/// How many counts of steps are tried for one whose last code decodes without a rounding error.
const TRIES: u32 = 16;

pub fn widen(bound: &Bound, survey: &Survey, format: Format, ranges: &mut [Range]) {
    let largest_code = |component: usize| format.component(component).largest_code();
    let widest_side = |component: usize| {
        let allowed = bound.allowed(component, survey);
        // Some of the bound is left for float32: in rounding a code, and in the shader.
        let in_shader = (survey.largest_magnitude() * f64::from(f32::EPSILON) * 4.0).min(allowed / 10.0);
        (allowed * 0.99 - in_shader) * 2.0 * largest_code(component)
    };
    let is_uniform = bound.remap == Remap::Uniform;
    let range_of = |component: usize, side: f64| {
        let min = survey.ends(component).unwrap_or_default().0;
        let (min, max) = if is_uniform { survey.on_grid(min, side) } else { (min, min + side) };
        // Signed codes start from 0 too, so that their high bits stay clear.
        Range::new(if format.kind() == Kind::Snorm { min - (max - min) } else { min }, max, format.kind())
    };
    // The longest side within `widest` that puts the component's greatest value on a code.
    let side_within = |component: usize, widest: f64| {
        let (extent, codes) = (survey.side(component), largest_code(component));
        let fewest_steps = (extent * codes / widest).ceil().max(1.0);
        let steps = (0..TRIES).map(|more| fewest_steps + f64::from(more)).filter(|steps| *steps < codes);
        let greatest = survey.ends(component).filter(|_| extent > 0.0 && widest > 0.0)?.1;
        let misses =
            |steps: &f64| misses(range_of(component, extent * codes / steps), *steps, codes, greatest);
        Some(extent * codes / steps.min_by_key(misses)?)
    };
    let stored = (0..ranges.len()).filter(|component| largest_code(*component) > 0.0);
    let longest = stored.clone().find(|component| survey.side(*component) == survey.longest_side());
    let shared =
        longest.and_then(|longest| side_within(longest, stored.map(widest_side).fold(f64::MAX, f64::min)));
    for (component, range) in ranges.iter_mut().enumerate() {
        if let Some(side) = if is_uniform { shared } else { side_within(component, widest_side(component)) } {
            *range = range_of(component, side);
        }
    }
}

/// In which ways of decoding a code misses `wanted`, the weightiest in the highest bit: in float64, as `unpack`
/// does; and in float32, by a division or by a reciprocal, as GPUs do.
fn misses(Range { scale, bias, .. }: Range, code: f64, largest_code: f64, wanted: f64) -> u32 {
    let in_shader = |read: f32| read * scale as f32 + bias as f32;
    let decoded = [
        (code / largest_code * scale + bias) as f32,
        in_shader(code as f32 / largest_code as f32),
        in_shader(code as f32 * (1.0 / largest_code as f32)),
    ];
    decoded.into_iter().fold(0, |bits, value| bits * 2 + u32::from(value != wanted as f32))
}
