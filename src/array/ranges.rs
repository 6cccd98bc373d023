//! The values of the uniforms that `glsl({ decode: "automatic" })` declares.

use super::{Fetch, Location, VertexArray};
use crate::layout::shader::AUTOMATIC_PREFIX;
use crate::layout::{Attribute, Layout, Range};

impl VertexArray {
    /// The layouts that describe what a location reads. The buffer's own comes first, as its bytes follow that.
    fn layouts_at<'a>(&'a self, location: &'a Location) -> impl Iterator<Item = &'a Layout> {
        let buffer = if let Fetch::Array { buffer, .. } = &location.fetch { Some(buffer) } else { None };
        let binding = buffer.and_then(|buffer| self.setup.binding_at(buffer.slot));
        let bound = binding.and_then(|index| self.setup.bindings[index as usize].layout.as_deref());
        buffer.and_then(|buffer| buffer.layout.as_deref()).into_iter().chain(bound)
    }

    /// What `decode_NAME()` decodes.
    fn decoded(&self, name: &str) -> Option<&Attribute> {
        match self.locations().iter().find(|location| *location.input.name == *name) {
            Some(location) => self.layouts_at(location).find_map(|layout| match &layout.attributes[..] {
                [only] => Some(only),
                _ => layout.find(name),
            }),
            None => self
                .locations()
                .iter()
                .flat_map(|own| self.layouts_at(own))
                .find_map(|layout| layout.find(name)),
        }
    }

    /// The `count` numbers of a uniform, if it is one of those. What has no range gets one that changes nothing.
    pub fn range_uniform(&self, uniform: &str, count: usize) -> Option<Vec<f64>> {
        let rest = uniform.strip_prefix(AUTOMATIC_PREFIX)?;
        let (name, is_scale) = rest
            .strip_suffix("_scale")
            .map(|name| (name, true))
            .or(rest.strip_suffix("_bias").map(|name| (name, false)))?;
        let ranges = self.decoded(name).map_or(&[][..], Attribute::ranges);
        let number = |index| {
            let (scale, bias) =
                ranges.get(index).map_or((1.0, 0.0), |range: &Range| (range.scale, range.bias));
            if is_scale { scale } else { bias }
        };
        Some((0..count).map(number).collect())
    }

    pub fn has_ranges(&self) -> bool {
        let mut layouts = self.locations().iter().flat_map(|location| self.layouts_at(location));
        layouts.any(|layout| layout.attributes.iter().any(|attribute| !attribute.ranges().is_empty()))
    }
}
