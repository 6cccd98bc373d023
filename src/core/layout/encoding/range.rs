//! Values that are mapped onto a normalised format.

use crate::error::Result;
use crate::format::Kind;
use crate::layout::Attribute;
use crate::shader::Function;
use crate::shader::writer::shader;
use std::hash::{Hash, Hasher};

/// The values that one component of a normalised format stands for.
#[derive(Clone, Copy, PartialEq, Debug)]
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

    /// `scale`, but never 0: a range of one value maps it to 0, and any other far outside.
    pub fn divisor(&self) -> f64 {
        if self.scale == 0.0 { f64::MIN_POSITIVE } else { self.scale }
    }

    /// A `Float32Array` may carry an end of a narrow range outside it. That is not the caller's fault.
    pub fn is_rounded_end(&self, value: f64) -> bool {
        let is_end = |end: f64| value == f64::from(end as f32);
        is_end(self.min) || is_end(self.max) || self.scale == 0.0 && value as f32 == self.min as f32
    }
}

impl Hash for Range {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        [self.min, self.max].map(f64::to_bits).hash(hasher);
    }
}

/// Read × scale + bias, for rows of `width` numbers.
pub fn undo(ranges: &[Range], width: usize, values: &mut [f64]) {
    for (component, range) in ranges.iter().enumerate().take(width) {
        let mut index = component;
        while index < values.len() {
            values[index] = values[index] * range.scale + range.bias;
            index += width;
        }
    }
}

pub fn write_decoder(ranges: &[Range], attribute: &Attribute, read: &str, function: &mut Function) -> Result {
    let scale = function.operand("scale", ranges.iter().map(|range| range.scale).collect())?;
    let bias = function.operand("bias", ranges.iter().map(|range| range.bias).collect())?;
    let expression = match attribute.columns {
        1 => shader!("${read} * ${scale} + ${bias}", read = read, scale = &scale, bias = &bias),
        _ if function.is_glsl() => {
            shader!("matrixCompMult(${read}, ${scale}) + ${bias}", read = read, scale = &scale, bias = &bias)
        }
        columns => {
            let [read, scale] =
                [("m", read), ("s", &scale)].map(|(name, value)| function.local("", name, value));
            let products: Vec<_> = (0..columns)
                .map(|at| {
                    shader!(
                        "${read}[${at}] * ${scale}[${at}]",
                        read = &read,
                        at = at,
                        scale = &scale,
                        at = at
                    )
                })
                .collect();
            shader!(
                "${kind}(${products}) + ${bias}",
                kind = &function.result_type(),
                products = &products.join(", "),
                bias = &bias
            )
        }
    };
    function.returns(&expression);
    Ok(())
}
