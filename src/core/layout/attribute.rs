//! One attribute of a layout, and the rules its options must meet.

use super::{Encoding, Range};
use crate::error::Result;
use crate::format::codec::limit;
use crate::format::{Format, Kind, Reads, glsl_type};
use serde::{Deserialize, Serialize};
use std::hash::{Hash, Hasher};

/// Where the width of an attribute's values came from. It decides which doubts an array has of it.
#[derive(Clone, Copy, PartialEq, Hash, Default, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
pub enum WidthFrom {
    /// A format, or the values themselves.
    #[default]
    Format,
    /// The caller wrote a `size`.
    Size,
    /// The data was flat, so the shader's input decided.
    Shader,
}

/// Where an attribute's values are in the data, if not under its name.
#[derive(Clone, PartialEq, Debug, Serialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum FromKeys {
    Whole(String),
    EachComponent(Vec<String>),
}

impl FromKeys {
    pub fn keys(&self) -> &[String] {
        match self {
            Self::Whole(key) => std::slice::from_ref(key),
            Self::EachComponent(keys) => keys,
        }
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct Attribute {
    pub name: String,
    /// The format of one column.
    pub format: Format,
    pub columns: u32,
    /// Where the caller wants it; `Layout::new` decides for the rest.
    pub wanted_offset: Option<u32>,
    pub offset: u32,
    pub column_stride: u32,
    /// In a bit row. `offset` is then the byte in which it starts.
    pub bit_offset: u32,
    pub location: Option<u32>,
    /// Whether an integer format reads as integers when no program is known.
    pub integer: bool,
    pub from: Option<FromKeys>,
    /// Empty, or a value for each component.
    pub default: Vec<f64>,
    pub clamp: bool,
    pub encoding: Encoding,
    pub width_from: WidthFrom,
}

/// It leaves out what seldom tells two layouts apart.
impl Hash for Attribute {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.name, self.format, self.offset, &self.encoding, self.width_from).hash(hasher);
    }
}

impl Attribute {
    pub fn new(name: &str, format: Format, columns: u32) -> Self {
        Self {
            name: name.into(),
            format,
            columns,
            wanted_offset: None,
            offset: 0,
            column_stride: format.bytes(),
            bit_offset: 0,
            location: None,
            integer: true,
            from: None,
            default: Vec::new(),
            clamp: false,
            encoding: Encoding::Plain,
            width_from: WidthFrom::Format,
        }
    }

    /// Numbers in one value, as the caller supplies it.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.stored_width() + self.encoding.extra_width()
    }

    #[inline(always)]
    pub fn ranges(&self) -> &[Range] {
        self.encoding.ranges()
    }

    /// Codes in one value.
    #[inline(always)]
    pub fn stored_width(&self) -> usize {
        (self.format.size() * self.columns) as usize
    }

    /// The bytes of one value, without padding.
    pub fn value_bytes(&self) -> usize {
        (self.format.bytes() * self.columns) as usize
    }

    /// Whether three numbers will do for the four of 10-10-10-2.
    pub fn may_lack_w(&self) -> bool {
        self.format.is_packed() && self.stored_width() == 4 && self.columns == 1
    }

    /// The highest version that `stored_version` gives.
    pub const LATEST_VERSION: u32 = 3;

    /// The first stored form that can describe it.
    pub fn stored_version(&self) -> u32 {
        match self.encoding {
            _ if self.format.is_in_bit_row() || matches!(self.from, Some(FromKeys::EachComponent(_))) => 3,
            Encoding::Octahedral => 2,
            Encoding::SumToOne if self.columns > 1 => 2,
            _ if self.format.has_fixed_w() => 2,
            Encoding::Plain | Encoding::Ranges(_) | Encoding::SumToOne => 1,
        }
    }

    pub fn column_offset(&self, column: u32) -> u32 {
        self.offset + column * self.column_stride
    }

    pub fn end(&self) -> u32 {
        self.column_offset(self.columns - 1) + self.format.bytes()
    }

    pub fn is_float_matrix(&self) -> bool {
        self.columns > 1 && (self.format.kind(), self.format.bits()) == (Kind::Float, 32)
    }

    /// Direct3D gives a `mat` input an integer's bits as a float, so such a matrix needs a vector for each column.
    pub fn is_integer_matrix(&self) -> bool {
        self.columns > 1 && self.format.is_integer() && !self.format.is_in_bit_row()
    }

    pub fn format_name(&self) -> String {
        if self.is_float_matrix() { self.glsl_type() } else { self.format.name() }
    }

    /// How a shader reads it when no program says otherwise. GLSL has float matrices only.
    pub fn reads(&self) -> Reads {
        if self.integer && self.columns == 1 { self.format.integer_reads() } else { Reads::Float }
    }

    pub fn glsl_type(&self) -> String {
        glsl_type(self.reads(), self.format.size(), self.columns)
    }

    /// The number for the format to store in place of `value`.
    pub fn apply_range(&self, component: usize, value: f64) -> f64 {
        let Some(range) = self.ranges().get(component) else { return value };
        let mapped = (value - range.bias) / range.divisor();
        let (least, most) = self.format.component(0).limits();
        if range.is_rounded_end(value) { limit(mapped, least, most) } else { mapped }
    }

    /// Without a range, the pair that changes nothing.
    pub fn scale_and_bias(&self, component: usize) -> (f64, f64) {
        self.ranges().get(component).map_or((1.0, 0.0), |range| (range.scale, range.bias))
    }

    /// Whether some component's range holds one value only.
    pub fn has_empty_range(&self) -> bool {
        self.ranges().iter().any(|range| range.scale == 0.0)
    }

    pub fn undo_range(&self, component: usize, read: f64) -> f64 {
        self.ranges().get(component).map_or(read, |range| read * range.scale + range.bias)
    }

    /// What stands in for a missing component: the default, or what is stored as 0.
    pub fn fill(&self, component: usize) -> f64 {
        self.default.get(component).copied().unwrap_or(self.undo_range(component, 0.0))
    }

    pub fn encode(&self, component: usize, value: f64) -> Result<u32> {
        let field = self.format.component(component);
        if let Some(code) = field.encode(self.apply_range(component, value), self.clamp) {
            return Ok(code);
        }
        let range = self.ranges().get(component);
        let (least, most) = range.map_or(field.limits(), |range| (range.min, range.max));
        let is_byte_colour = range.is_none() && (2.0..=255.0).contains(&value) && value.trunc() == value;
        let (what, fix) = match field.kind {
            Kind::Unorm if is_byte_colour => (
                "values",
                match field.bits {
                    8 if self.format.has_even_widths() => {
                        "For colours of 0 to 255, divide by 255 or pass a Uint8Array"
                    }
                    _ => "For colours of 0 to 255, divide by 255. For other data, give a range",
                },
            ),
            Kind::Uint | Kind::Sint => ("whole numbers", "Use a wider or a float format, or set clamp: true"),
            Kind::Unorm | Kind::Snorm => {
                ("values", "Give it a range that covers the data, or set clamp: true")
            }
            Kind::Float => ("finite values", "Scale the data or use a wider format, or set clamp: true"),
        };
        bail!(
            OutOfRange,
            "% (component %) does not fit %, which holds % from % to %. %.",
            value,
            component,
            &self.format_name(),
            what,
            least,
            most,
            fix
        )
    }

    pub fn set_columns(&mut self, columns: u32) -> Result {
        let conflicts = self.columns > 1 && columns != self.columns;
        if conflicts || !(1..=4).contains(&columns) || (columns > 1 && self.format.size() == 1) {
            bail!(
                BadLayout,
                "% columns of % do not make a matrix. Give 2 to 4 columns of a vector format.",
                columns,
                &self.format_name()
            );
        }
        self.columns = columns;
        Ok(())
    }

    pub fn set_range(&mut self, min: &[f64], max: &[f64]) -> Result {
        if !self.format.is_normalized() {
            bail!(BadLayout, "range needs a unorm or snorm format, not %.", &self.format_name());
        }
        let (least, most) = self.format.component(0).limits();
        let min = self.spread("range.min", min, least)?;
        let max = self.spread("range.max", max, most)?;
        let mut ranges = Vec::new();
        for (&min, &max) in min.iter().zip(&max) {
            if min > max || !(max - min).is_finite() {
                bail!(BadLayout, "range.min is % and range.max is %. Put them in order.", min, max);
            }
            ranges.push(Range::new(min, max, self.format.kind()));
        }
        self.encoding = Encoding::Ranges(ranges);
        Ok(())
    }

    /// The numbers of a default. A colour string supplies whatever alpha is needed.
    pub fn with_alpha(&self, default: &[f64], is_colour: bool) -> Vec<f64> {
        let mut numbers = default.to_vec();
        if is_colour && (numbers.len(), self.width()) == (3, 4) {
            numbers.push(1.0);
        }
        numbers
    }

    /// Call it last: the default must fit the format under all the other options.
    pub fn set_default(&mut self, default: &[f64]) -> Result {
        self.default = self.spread("default", default, 0.0)?;
        if self.encoding == Encoding::Octahedral {
            if self.default[..3] == [0.0; 3] {
                bail!(BadLayout, "the default has no direction. Give one such as [0, 0, 1].");
            }
            return Ok(());
        }
        for (component, &value) in self.default.iter().enumerate() {
            if let Err(error) = self.encode(component, value) {
                bail!(BadLayout, "the default %", &error.0.message);
            }
        }
        Ok(())
    }

    /// Call it once the width and the default are known.
    pub fn check_from(&self) -> Result {
        let Some(FromKeys::EachComponent(keys)) = &self.from else { return Ok(()) };
        let may_be_short = !self.default.is_empty() || self.may_lack_w() && keys.len() == 3;
        if keys.is_empty() || keys.len() > self.width() || keys.len() < self.width() && !may_be_short {
            bail!(
                BadLayout,
                "from has % keys, but a value has % numbers. Give a key for each, or a default for the rest.",
                keys.len(),
                self.width()
            );
        }
        Ok(())
    }

    pub fn set_sum_to_one(&mut self) -> Result {
        let holds_weights = matches!(self.format.kind(), Kind::Unorm | Kind::Float);
        if !holds_weights || self.format.is_packed() || !self.ranges().is_empty() {
            bail!(BadLayout, "sumToOne needs a plain unorm or float vector with no range, such as unorm8x4.");
        }
        if !self.format.has_even_widths() || self.format.bits() == 0 {
            bail!(BadLayout, "sumToOne needs one width above 0 for all weights, such as unorm7x4.");
        }
        self.encoding = Encoding::SumToOne;
        Ok(())
    }

    pub fn set_octahedral(&mut self) -> Result {
        let holds_direction = self.format.kind() == Kind::Snorm && matches!(self.stored_width(), 2 | 3);
        let has_room = self.format.component(0).bits > 0 && self.format.component(1).bits > 0;
        if !holds_direction || !has_room || !self.ranges().is_empty() {
            bail!(
                BadLayout,
                "the octahedral encoding needs an snorm format with no range: two components for a \
                 direction (snorm16x2), or three for a tangent (snorm10-10-10)."
            );
        }
        self.encoding = Encoding::Octahedral;
        Ok(())
    }

    /// One number for each component. `missing_w` completes three values for 10-10-10-2.
    pub fn spread(&self, option: &str, given: &[f64], missing_w: f64) -> Result<Vec<f64>> {
        let lacks_w = self.may_lack_w() && given.len() == 3;
        let fits = given.len() == 1 || given.len() == self.width() || lacks_w;
        if !fits || given.iter().any(|value| !value.is_finite()) {
            bail!(BadLayout, "% must be one finite number or % of them.", option, self.width());
        }
        let mut values = Vec::new();
        for component in 0..self.width() {
            let value = given.get(if given.len() == 1 { 0 } else { component });
            // Adding zero turns -0, which JSON cannot store, into 0.
            values.push(value.unwrap_or(&missing_w) + 0.0);
        }
        Ok(values)
    }
}
