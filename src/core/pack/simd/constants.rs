//! The numbers that an attribute's kernels need, worked out when its layout is made.

use crate::format::codec::TOLERANCE;
use crate::format::{Component, Kind};
use crate::layout::Attribute;

/// Adding this float, 1.5 * 2^23, rounds to a whole number and leaves it in the low bits.
pub const MAGIC: u32 = 12_582_912f32.to_bits();

/// For turning float32 into the codes of one normalised or integer component.
#[derive(Clone, Copy)]
pub struct Scales {
    pub scale: f32,
    pub mask: u32,
    /// What tells an unsigned code from the signed one that stands in for it while it is narrowed.
    pub flip: u32,
    /// Moves the ordinary numbers onto 0 to `span`.
    pub shift: f32,
    pub span: f32,
}

impl Scales {
    fn new(component: Component) -> Self {
        let (least, most) = component.limits();
        let is_normalized = matches!(component.kind, Kind::Unorm | Kind::Snorm);
        let scale = if is_normalized { component.largest_code() as f32 } else { 1.0 };
        // Less than both the tolerance and half a step.
        let margin = if scale > 400.0 { 0.4 / scale } else { TOLERANCE * 0.9 };
        Self {
            scale,
            mask: component.mask(),
            flip: u32::from(!component.is_signed()) << component.bits.saturating_sub(1),
            shift: margin - least as f32,
            span: (most - least) as f32 + margin * 2.0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Constants {
    pub main: Scales,
    /// It differs from `main` in 10-10-10-2.
    pub w: Scales,
    /// The top bits of a 10-bit format that is given three numbers.
    pub missing_w: u32,
    /// The low end of a normalised format, and how far outside either end a number is clamped.
    pub least: f32,
    pub tolerance: f32,
}

impl Constants {
    pub fn new(attribute: &Attribute) -> Self {
        let format = attribute.format;
        Self {
            main: Scales::new(format.component(0)),
            w: Scales::new(format.component(format.size() as usize - 1)),
            missing_w: if format.has_fixed_w() { format.fixed_w_bits() } else { 0 },
            least: format.component(0).limits().0 as f32,
            tolerance: if attribute.clamp { f32::INFINITY } else { TOLERANCE },
        }
    }
}
