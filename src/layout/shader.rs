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
    /// The names that this text has declared so far.
    claimed: &'a mut Vec<String>,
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
    fn claim(&mut self, name: String) -> Result<String> {
        if self.layout.find(&name).is_some()
            || self.claimed.contains(&name)
            || glsl::check_identifier(&name).is_err()
        {
            bail!(
                BadLayout,
                "its decoder needs the name %, which GLSL forbids or another attribute has. Rename it; the \
                 option from keeps the old name as the data's key.",
                &name
            );
        }
        self.claimed.push(name.clone());
        Ok(name)
    }

    /// A name for a local variable, which does not hide the attribute.
    pub fn local(&self) -> &'static str {
        if self.name == "n" { "m" } else { "n" }
    }

    /// In GLSL an input hides the built-in function of its name.
    fn check_calls(&self) -> Result {
        let is_called = |name: &str| {
            let mut callees = self.body.split('(').rev().skip(1);
            callees
                .any(|text| text.rsplit(|letter: char| !letter.is_ascii_alphanumeric()).next() == Some(name))
        };
        let Some(hiding) = self.layout.attributes.iter().find(|own| is_called(&own.name)) else {
            return Ok(());
        };
        bail!(
            BadLayout,
            "its decoder calls %(), which the attribute of that name hides. Rename that one; the option from \
             keeps the old name as the data's key.",
            &hiding.name
        )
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
    let (mut text, mut claimed) = (String::new(), Vec::new());
    for attribute in &layout.attributes {
        text += &decoder(layout, attribute, ranges_from, &mut claimed)
            .map_err(|error| error.at(&attribute.name))?;
    }
    Ok(text)
}

fn decoder(
    layout: &Layout,
    attribute: &Attribute,
    ranges_from: RangesFrom,
    claimed: &mut Vec<String>,
) -> Result<String> {
    let size = attribute.width() as u32 / attribute.columns;
    let mut function = Function {
        layout,
        name: &attribute.name,
        ranges_from,
        claimed,
        result_type: glsl_type(attribute.reads(), size, attribute.columns),
        uniforms: String::new(),
        body: String::new(),
    };
    attribute.encoding.write_decoder(attribute, &attribute.name, &mut function)?;
    function.check_calls()?;
    let name = function.claim(format!("decode_{}", attribute.name))?;
    Ok(format!("{}\n{} {name}() {{{} }}", function.uniforms, function.result_type, function.body))
}
