//! What `fit` is to make of the whole row.

use crate::error::Result;
use crate::format::{Format, Kind};
use crate::layout::{Attribute, Layout, webgpu};
use crate::shader::glsl::SURE_LOCATIONS;
use serde::Deserialize;

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Packing {
    /// Every attribute starts at a multiple of 4 bytes.
    #[default]
    Words,
    Bytes,
    Bits,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Goal {
    pub packing: Packing,
    pub is_for_web_gpu: bool,
    pub is_coarse: bool,
    /// Whether errors are to say which mesh.
    pub is_list: bool,
    /// Whether each mesh gets a layout with ranges of its own.
    pub is_for_each: bool,
}

impl Goal {
    /// The bytes of one column. WebGPU reads a small x3 as x4.
    fn column_bytes(self, format: Format) -> u32 {
        if self.is_for_web_gpu && format.is_small_triple() { format.with_w().bytes() } else { format.bytes() }
    }

    /// What one column of a format adds to a row.
    pub fn bits(self, format: Format) -> u32 {
        match self.packing {
            Packing::Words => format.bytes().next_multiple_of(4) * 8,
            Packing::Bytes => self.column_bytes(format) * 8,
            Packing::Bits => format.total_bits(),
        }
    }

    pub fn layout(self, mut attributes: Vec<Attribute>) -> Result<Layout> {
        match self.packing {
            Packing::Words => return Layout::aligned(attributes),
            Packing::Bits => return Layout::bit_row(attributes, None),
            Packing::Bytes => {}
        }
        let unit = |format: Format| {
            if self.is_for_web_gpu { self.column_bytes(format).min(4) } else { format.component_bytes() }
        };
        let mut end = 0;
        for wanted in [4, 2, 1] {
            for attribute in attributes.iter_mut().filter(|attribute| unit(attribute.format) == wanted) {
                attribute.wanted_offset = Some(end);
                end += self.column_bytes(attribute.format) * attribute.columns;
            }
        }
        Layout::new(attributes, self.is_for_web_gpu.then_some(end.next_multiple_of(4)), 1)
    }

    pub fn check_locations(self, layout: &Layout) -> Result {
        if self.is_for_web_gpu && layout.location_end(0) > SURE_LOCATIONS {
            bail!(
                BadLayout,
                "the layout needs % attributes, and a WebGPU device may have only %. Use a bit row, with align: \"bits\".",
                layout.location_end(0),
                SURE_LOCATIONS
            );
        }
        Ok(())
    }

    pub fn check_target(self, attribute: &Attribute) -> Result {
        if !self.is_for_web_gpu {
            return Ok(());
        }
        if attribute.format.is_packed() && attribute.format.kind() == Kind::Snorm {
            let error = error!(
                BadLayout,
                "not every WebGPU device reads %. Pin another format.",
                &attribute.format.name()
            );
            return Err(error.at(&attribute.name));
        }
        webgpu::attributes(&self.layout(vec![attribute.clone()])?, 0).map(|_| ())
    }

    /// What a message about one mesh starts with.
    pub fn mesh_prefix(self, mesh: usize) -> String {
        if self.is_list { text!("mesh %: ", mesh) } else { String::new() }
    }
}
