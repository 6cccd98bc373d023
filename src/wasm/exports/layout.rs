//! What is behind the `Layout` class.

use super::arguments::{AttributeSpec, RowSpec};
use super::layout_results::{self as results, AttributeInfo, FieldFacts, FormatFacts, WebGpuAttribute};
use super::scratch::{self, Scratch};
use super::{fingerprint, from_js, to_js, verdict};
use crate::exports::Exported;
use js_sys::Array;
use std::rc::Rc;
use vertexpack_core::error::{ErrorCode, Result};
use vertexpack_core::format::Format;
use vertexpack_core::layout::Encoding;
use vertexpack_core::layout::{Attribute, DEFAULT_ALIGN, Layout, MAX_STRIDE, check_stride, webgpu};
use vertexpack_core::pack::{self, Comparison, Packer};
use vertexpack_core::shader::glsl;
use vertexpack_core::shader::wgsl;
use vertexpack_core::shader::{self, Dialect, RangesFrom};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct LayoutCore(Packer);

impl From<Layout> for LayoutCore {
    fn from(layout: Layout) -> Self {
        Self(Packer::new(layout))
    }
}

impl LayoutCore {
    pub(super) fn layout(&self) -> &Rc<Layout> {
        &self.0.layout
    }

    fn each(&self, describe: fn(&Attribute) -> JsValue) -> Array {
        self.layout().attributes.iter().map(describe).collect()
    }

    fn pack_chunk(&self, rows: usize) -> Result<usize> {
        scratch::with(|Scratch { input, work, out }| {
            self.0.pack(|index| input.run(index, rows), work, out).map(|rows| rows.as_ptr().addr())
        })
    }
}

#[wasm_bindgen]
impl LayoutCore {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "AttributeSpec[]")] attributes: Array,
        #[wasm_bindgen(unchecked_param_type = "RowSpec")] row: JsValue,
    ) -> Exported<LayoutCore> {
        let RowSpec { stride, align, is_bit_row, left_out } = from_js(row);
        if !is_bit_row {
            // Each takes a byte at least.
            check_stride(attributes.length().min(MAX_STRIDE + 1))?;
        }
        let specs: Vec<AttributeSpec> = from_js(attributes.into());
        let attributes = specs.iter().map(|spec| spec.attribute(is_bit_row)).collect::<Result<_>>()?;
        let layout = match is_bit_row {
            true => Layout::bit_row(attributes, stride)?,
            false => Layout::new(attributes, stride, align.unwrap_or(DEFAULT_ALIGN))?,
        };
        Ok(Layout { left_out, ..layout }.into())
    }

    #[wasm_bindgen(js_name = isBitRow)]
    pub fn is_bit_row(&self) -> bool {
        self.layout().is_bit_row()
    }

    #[wasm_bindgen(unchecked_return_type = "AttributeInfo[]")]
    pub fn words(&self) -> Array {
        self.layout().words.iter().map(|word| to_js(&AttributeInfo::new(word))).collect()
    }

    #[wasm_bindgen(js_name = leftOut, unchecked_return_type = "string[]")]
    pub fn left_out(&self) -> JsValue {
        to_js(&self.layout().left_out)
    }

    pub fn fingerprint(&self) -> u32 {
        fingerprint(self.layout())
    }

    pub fn equals(&self, other: &LayoutCore) -> bool {
        self.layout() == other.layout()
    }

    pub fn subset(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string[]")] names: JsValue,
    ) -> Exported<LayoutCore> {
        Ok(self.layout().subset(&from_js::<Vec<String>>(names)).map(Self::from)?)
    }

    #[wasm_bindgen(js_name = piecesOf, unchecked_return_type = "Piece[]")]
    pub fn pieces_of(&self, part: &LayoutCore) -> JsValue {
        to_js(&self.layout().pieces_of(part.layout()))
    }

    pub fn stride(&self) -> u32 {
        self.layout().stride
    }

    pub fn align(&self) -> u32 {
        self.layout().align
    }

    #[wasm_bindgen(js_name = chunkRows)]
    pub fn chunk_rows(&self) -> usize {
        pack::chunk_rows(self.layout())
    }

    #[wasm_bindgen(js_name = rowsIn)]
    pub fn rows_in(&self, bytes: u32) -> Exported<u32> {
        Ok(self.layout().rows_in(bytes)?)
    }

    #[wasm_bindgen(unchecked_return_type = "FieldFacts[]")]
    pub fn fields(&self) -> Array {
        self.each(|attribute| to_js(&FieldFacts::new(attribute)))
    }

    #[wasm_bindgen(unchecked_return_type = "AttributeInfo[]")]
    pub fn attributes(&self) -> Array {
        self.each(|attribute| to_js(&AttributeInfo::new(attribute)))
    }

    #[wasm_bindgen(js_name = storedAttributes, unchecked_return_type = "StoredAttribute[]")]
    pub fn stored_attributes(&self) -> Array {
        self.each(|attribute| to_js(&results::StoredAttribute::new(attribute)))
    }

    #[wasm_bindgen(js_name = storedVersion)]
    pub fn stored_version(&self) -> u32 {
        self.layout().attributes.iter().fold(1, |version, attribute| version.max(attribute.stored_version()))
    }

    /// Packs the staged chunk, and returns the address of its rows. After 0, `explain` says what is wrong.
    pub fn pack(&self, rows: usize) -> usize {
        self.pack_chunk(rows).unwrap_or(0)
    }

    #[wasm_bindgen(unchecked_return_type = "Failure | undefined")]
    pub fn explain(&self, rows: usize) -> JsValue {
        verdict(self.pack_chunk(rows))
    }

    /// Copies packed rows, with each float's -0 as 0. It returns the address of the copy.
    #[wasm_bindgen(js_name = withoutMinusZero)]
    pub fn without_minus_zero(&self, address: usize, rows: usize) -> usize {
        scratch::with(|scratch| {
            let copy = scratch.copy_aside(address, rows * self.layout().stride as usize);
            pack::drop_minus_zero(self.layout(), copy);
            copy.as_ptr().addr()
        })
    }

    /// The largest error of the attribute at `index`, in the staged chunk.
    pub fn measure(&self, index: usize, rows: usize) -> Exported<f64> {
        Ok(scratch::with(|Scratch { input, work, .. }| {
            let (attribute, run) = (&self.layout().attributes[index], input.run(index, rows));
            pack::measure_run(attribute, &run, work, Comparison::EXACT)
                .map(|errors| errors.into_iter().fold(0.0, f64::max))
        })?)
    }

    /// Decodes one attribute of the packed rows in the input, and returns the address of the result.
    pub fn unpack(&self, index: usize, rows: usize) -> usize {
        let (attribute, stride) = (&self.layout().attributes[index], self.layout().stride as usize);
        scratch::with(|scratch| {
            pack::unpack_run(attribute, stride, &scratch.input.bytes, rows, &mut scratch.work).as_ptr().addr()
        })
    }

    pub fn glsl(&self, first_location: u32) -> Exported<String> {
        Ok(glsl::declarations(self.layout(), first_location)?)
    }

    #[wasm_bindgen(js_name = glslWarning)]
    pub fn glsl_warning(&self, first_location: u32) -> Option<String> {
        glsl::warning(self.layout(), first_location)
    }

    pub fn decoders(&self, decode: &str) -> Exported<String> {
        let ranges_from = match decode {
            "none" if self.is_bit_row() => {
                bail!(BadLayout, "only its decoders can read a bit row. Leave decode out.")
            }
            "none" => return Ok(String::new()),
            "uniforms" => RangesFrom::Uniforms { prefix: "" },
            "automatic" => RangesFrom::Uniforms { prefix: shader::AUTOMATIC_PREFIX },
            _ => RangesFrom::Constants,
        };
        Ok(shader::decoders(self.layout(), Dialect::Glsl, ranges_from)?)
    }

    pub fn wgsl(&self, first_location: u32, struct_name: &str) -> Exported<String> {
        Ok(wgsl::source(self.layout(), first_location, struct_name)?)
    }

    /// How a program that has this layout's GLSL reads a column of the input at `index`.
    #[cfg(feature = "gl")]
    #[wasm_bindgen(
        unchecked_return_type = "[location: number, size: number, offset: number, isInteger: number]"
    )]
    pub fn pointer(&self, index: usize, column: u32) -> JsValue {
        let layout = self.layout();
        let input = &layout.inputs()[index];
        let is_padded = input.format.is_small_triple() && layout.has_room_for_w(input, column);
        to_js(&vec![
            layout.locations(0)[index] + column,
            if is_padded { 4 } else { input.format.gl_size() },
            input.column_offset(column),
            u32::from(input.reads() != vertexpack_core::format::Reads::Float),
        ])
    }

    #[wasm_bindgen(js_name = webGpuAttributes, unchecked_return_type = "WebGpuAttribute[]")]
    pub fn webgpu_attributes(&self, first_location: u32) -> Exported<Array> {
        let list = Array::new();
        for attribute in webgpu::attributes(self.layout(), first_location)? {
            list.push(&to_js(&WebGpuAttribute {
                format: attribute.format.name(),
                offset: attribute.offset,
                shader_location: attribute.location,
            }));
        }
        Ok(list)
    }
}

#[wasm_bindgen(js_name = formatFacts, unchecked_return_type = "FormatFacts")]
pub fn format_facts(name: &str) -> Exported<JsValue> {
    let (format, columns) = Format::parse(name).map_err(|error| error.with_code(ErrorCode::BadData))?;
    Ok(to_js(&FormatFacts { id: format.id(), size: format.size(), bytes: format.bytes(), columns }))
}

/// Decodes `count` numbers of a format in the input, and returns the address of their float64 values.
#[wasm_bindgen(js_name = decodeNumbers)]
pub fn decode_numbers(format_id: u32, count: usize) -> usize {
    scratch::with(|Scratch { input, work, .. }| {
        pack::decode_numbers(Format::from_id(format_id, 1), &input.bytes, count, work).as_ptr().addr()
    })
}

/// What the option `encoding` may be, with a space after each.
#[wasm_bindgen(js_name = encodingNames)]
pub fn encoding_names() -> String {
    Encoding::NAMED.iter().filter_map(Encoding::name).fold(String::new(), |names, name| names + name + " ")
}

#[wasm_bindgen(js_name = latestLayoutVersion)]
pub fn latest_layout_version() -> u32 {
    Attribute::LATEST_VERSION
}
