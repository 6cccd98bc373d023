//! Writes the shader functions that give back a layout's values.

use super::{Attribute, Layout, glsl};
use crate::error::{Result, number_text};
use crate::format::glsl_type;

/// Where the functions find a range's scale and bias.
#[derive(Clone, Copy, PartialEq)]
pub enum RangesFrom {
    Constants,
    Uniforms,
}

/// The text of one `decode_NAME()`, while it is written.
pub struct Function<'a> {
    layout: &'a Layout,
    name: &'a str,
    ranges_from: RangesFrom,
    result_type: String,
    uniforms: String,
    body: String,
}

impl Function<'_> {
    pub fn statement(&mut self, text: &str) {
        self.body += &format!(" {text};");
    }

    pub fn returns(&mut self, expression: &str) {
        self.statement(&format!("return {expression}"));
    }

    /// An expression of the result's type for `numbers`: a literal, or a uniform that it declares.
    pub fn operand(&mut self, suffix: &str, numbers: Vec<f64>) -> Result<String> {
        if self.ranges_from == RangesFrom::Constants {
            let literals = numbers.into_iter().map(float_literal).collect::<Result<Vec<_>>>()?;
            return Ok(format!("{}({})", self.result_type, literals.join(", ")));
        }
        let uniform = self.claim(format!("{}_{suffix}", self.name))?;
        self.uniforms += &format!("\nuniform highp {} {uniform};", self.result_type);
        Ok(uniform)
    }

    /// A name that the decoder declares for itself.
    fn claim(&self, name: String) -> Result<String> {
        if self.layout.find(&name).is_some() || glsl::check_identifier(&name).is_err() {
            bail!(
                BadLayout,
                "its decoder needs the name %, which GLSL forbids or another attribute has. Rename it; the \
                 option from keeps the old name as the data's key.",
                &name
            );
        }
        Ok(name)
    }
}

fn float_literal(number: f64) -> Result<String> {
    if (number as f32).is_infinite() {
        bail!(BadLayout, "its range needs %, which a GLSL float cannot hold. Scale the data.", number);
    }
    // Without a point or an exponent it would be an int, which may overflow.
    let point = if number.trunc() == number && number.abs() < 1e21 { ".0" } else { "" };
    Ok(number_text(number) + point)
}

/// One `decode_NAME()` for each attribute, each line after a line break.
pub fn decoders(layout: &Layout, ranges_from: RangesFrom) -> Result<String> {
    let named = |own: &Attribute| decoder(layout, own, ranges_from).map_err(|error| error.at(&own.name));
    layout.attributes.iter().map(named).collect()
}

fn decoder(layout: &Layout, attribute: &Attribute, ranges_from: RangesFrom) -> Result<String> {
    let size = attribute.width() as u32 / attribute.columns;
    let mut function = Function {
        layout,
        name: &attribute.name,
        ranges_from,
        result_type: glsl_type(attribute.reads(), size, attribute.columns),
        uniforms: String::new(),
        body: String::new(),
    };
    attribute.encoding.write_decoder(attribute, &attribute.name, &mut function)?;
    let name = function.claim(format!("decode_{}", attribute.name))?;
    Ok(format!("{}\n{} {name}() {{{} }}", function.uniforms, function.result_type, function.body))
}
