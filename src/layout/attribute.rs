//! One attribute of a layout, and the rules its options must meet.

use crate::error::Result;
use crate::format::codec::limit;
use crate::format::{Format, Kind, Reads, glsl_type};

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    /// The format of one column.
    pub format: Format,
    pub columns: u32,
    /// Where the caller wants it; `Layout::new` decides for the rest.
    pub wanted_offset: Option<u32>,
    pub offset: u32,
    pub column_stride: u32,
    pub location: Option<u32>,
    /// Whether an integer format reads as integers when no program is known.
    pub integer: bool,
    pub from: Option<String>,
    /// Empty, or a value for each component.
    pub default: Vec<f64>,
    pub clamp: bool,
    /// Empty, or a range for each component.
    pub ranges: Vec<Range>,
    pub sum_to_one: bool,
}

/// The values that one component of a normalised format stands for.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub scale: f64,
    pub bias: f64,
}

impl Range {
    pub fn new(min: f64, max: f64, kind: Kind) -> Self {
        let scale = if kind == Kind::Snorm { (max - min) / 2.0 } else { max - min };
        let bias = if kind == Kind::Snorm { min + scale } else { min };
        Self { min, max, scale, bias }
    }

    /// Maps a value onto the format's own range. `single` rounds it to float32 first.
    pub fn normalize(&self, value: f64, single: bool) -> f64 {
        let value = if single { f64::from(value as f32) } else { value };
        // Rounding may carry an end of a narrow range outside it; that is not the caller's fault.
        let inside = value as f32 >= self.min as f32 && value as f32 <= self.max as f32;
        let value = if inside { limit(value, self.min, self.max) } else { value };
        if inside && self.scale == 0.0 { 0.0 } else { (value - self.bias) / self.scale }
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
            location: None,
            integer: true,
            from: None,
            default: Vec::new(),
            clamp: false,
            ranges: Vec::new(),
            sum_to_one: false,
        }
    }

    /// Numbers in one value.
    pub fn width(&self) -> usize {
        (self.format.size() * self.columns) as usize
    }

    pub fn column_offset(&self, column: u32) -> u32 {
        self.offset + column * self.column_stride
    }

    pub fn end(&self) -> u32 {
        self.column_offset(self.columns - 1) + self.format.bytes()
    }

    pub fn is_float_matrix(&self) -> bool {
        self.columns > 1 && self.format == Format::widest(Reads::Float, self.format.size())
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
        let single = self.format.bits() < 32;
        self.ranges.get(component).map_or(value, |range| range.normalize(value, single))
    }

    pub fn undo_range(&self, component: usize, read: f64) -> f64 {
        self.ranges.get(component).map_or(read, |range| read * range.scale + range.bias)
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
        let range = self.ranges.get(component);
        let (least, most) = range.map_or(field.limits(), |range| (range.min, range.max));
        let (what, fix) = match field.kind {
            Kind::Uint | Kind::Sint => ("whole numbers", "Use a wider or a float format"),
            Kind::Unorm | Kind::Snorm => ("values", "Give it a range that covers the data"),
            Kind::Float => ("finite values", "Scale the data or use a wider format"),
        };
        bail!(
            OutOfRange,
            "% (component %) does not fit %, which holds % from % to %. %, or set clamp: true.",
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
        for (&min, &max) in min.iter().zip(&max) {
            if min > max || !(max - min).is_finite() {
                bail!(BadLayout, "range.min is % and range.max is %. Put them in order.", min, max);
            }
            self.ranges.push(Range::new(min, max, self.format.kind()));
        }
        Ok(())
    }

    /// Call it last: the default must fit the format under all the other options.
    pub fn set_default(&mut self, default: &[f64]) -> Result {
        self.default = self.spread("default", default, 0.0)?;
        for (component, &value) in self.default.iter().enumerate() {
            if let Err(error) = self.encode(component, value) {
                bail!(BadLayout, "the default %", &error.0.message);
            }
        }
        Ok(())
    }

    pub fn set_sum_to_one(&mut self) -> Result {
        let holds_weights = matches!(self.format.kind(), Kind::Unorm | Kind::Float);
        if !holds_weights || self.format.is_packed() || self.columns > 1 || !self.ranges.is_empty() {
            bail!(BadLayout, "sumToOne needs a plain unorm or float vector with no range, such as unorm8x4.");
        }
        self.sum_to_one = true;
        Ok(())
    }

    /// One number for each component. `missing_w` completes three values for 10-10-10-2.
    fn spread(&self, option: &str, given: &[f64], missing_w: f64) -> Result<Vec<f64>> {
        let lacks_w = self.format.is_packed() && self.columns == 1 && given.len() == 3;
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
