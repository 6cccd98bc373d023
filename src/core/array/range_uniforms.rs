//! The values of the uniforms that `decode: "automatic"` declares.

use super::VertexArray;
use super::decoders::attribute_for;
use crate::format::Format;
use crate::layout::{Attribute, Layout};
use crate::shader::{AUTOMATIC_PREFIX, stem};

impl VertexArray {
    fn layouts_read(&self) -> Vec<&Layout> {
        let mut layouts = Vec::new();
        for location in self.counted_locations() {
            layouts.append(&mut self.layouts_at(location));
        }
        layouts
    }

    /// The attribute whose range goes into the uniforms with this stem.
    fn ranged_attribute(&self, wanted: &str) -> Option<&Attribute> {
        match self.counted_locations().find(|location| stem(&location.input.name) == wanted) {
            Some(location) => attribute_for(&self.layouts_at(location), &location.input.name),
            None => (self.layouts_read().iter()).find_map(|layout| {
                layout.attributes.iter().find(|attribute| stem(&attribute.name) == wanted)
            }),
        }
    }

    /// The `count` numbers of a uniform that `decode: "automatic"` declares, or `None` for any other uniform.
    pub fn range_uniform(&self, uniform: &str, count: usize) -> Option<Vec<f64>> {
        let rest = uniform.strip_prefix(AUTOMATIC_PREFIX)?;
        let (name, is_scale) = rest
            .strip_suffix("_scale")
            .map(|name| (name, true))
            .or(rest.strip_suffix("_bias").map(|name| (name, false)))?;
        let plain = Attribute::new("", Format::FLOAT32, 1);
        let attribute = self.ranged_attribute(name).unwrap_or(&plain);
        let number = |component| {
            let (scale, bias) = attribute.scale_and_bias(component);
            if is_scale { scale } else { bias }
        };
        Some((0..count).map(number).collect())
    }

    pub fn has_ranges(&self) -> bool {
        self.layouts_read()
            .iter()
            .any(|layout| layout.attributes.iter().any(|attribute| !attribute.ranges().is_empty()))
    }
}
