//! Writes the shader functions that give back a layout's values, in GLSL or in WGSL.

mod bit_fields;
pub mod glsl;
pub mod mark;
#[cfg(feature = "array")]
mod record;
pub mod wgsl;
pub mod writer;

use crate::error::Result;
use crate::format::{Reads, glsl_type};
use crate::layout::{Attribute, Layout};
use crate::shader::writer::shader;
use crate::text::number_text;

/// What the names of the uniforms that a draw sets by itself start with.
pub const AUTOMATIC_PREFIX: &str = "vertexpack_";

/// Where the functions find a range's scale and bias.
#[derive(Clone, Copy, PartialEq)]
pub enum RangesFrom {
    Constants,
    Uniforms {
        prefix: &'static str,
    },
    /// A pool's record of the mesh. With `has_values`, the attributes themselves are there too.
    #[cfg(feature = "array")]
    Record {
        has_values: bool,
    },
}

const COMPONENTS: [&str; 4] = [".x", ".y", ".z", ".w"];

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect<'a> {
    Glsl,
    /// The inputs are the members of a parameter `v`.
    Wgsl {
        struct_name: &'a str,
    },
}

pub fn wgsl_type(reads: Reads, size: u32, columns: u32) -> String {
    let letter = match reads {
        Reads::Float => "f",
        Reads::Int => "i",
        Reads::Uint => "u",
    };
    match (columns, size) {
        (1, 1) => text!("%32", letter),
        (1, _) => text!("vec%%", size, letter),
        _ => text!("mat%x%f", columns, size),
    }
}

pub fn words_in(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|letter| !letter.is_ascii_alphanumeric() && *letter != b'_')
}

/// Whether the text calls a function of this name.
pub fn calls(text: &str, name: &str) -> bool {
    let mut before_brackets = text.as_bytes().split(|byte| *byte == b'(').rev().skip(1);
    before_brackets.any(|before| words_in(before).last() == Some(name.as_bytes()))
}

/// An attribute's part of the names that are made from it. GLSL forbids two underscores in a row.
pub fn stem(attribute_name: &str) -> &str {
    attribute_name.strip_prefix('_').unwrap_or(attribute_name)
}

/// The text of one `decode_NAME()`, while it is written.
pub struct Function<'a> {
    layout: &'a Layout,
    attribute: &'a Attribute,
    dialect: Dialect<'a>,
    ranges_from: RangesFrom,
    /// Where the attribute's range starts in a pool's record.
    range_word: usize,
    /// The names that this text has declared so far.
    claimed: &'a mut Vec<String>,
    uniforms: String,
    body: String,
}

impl Function<'_> {
    pub fn is_glsl(&self) -> bool {
        self.dialect == Dialect::Glsl
    }

    pub fn type_name(&self, reads: Reads, size: u32, columns: u32) -> String {
        if self.is_glsl() { glsl_type(reads, size, columns) } else { wgsl_type(reads, size, columns) }
    }

    pub fn floats(&self, size: u32) -> String {
        self.type_name(Reads::Float, size, 1)
    }

    pub fn result_type(&self) -> String {
        let attribute = self.attribute;
        self.type_name(attribute.reads(), attribute.width() as u32 / attribute.columns, attribute.columns)
    }

    /// Declares a local variable, and returns its name. That does not hide the attribute.
    pub fn local(&mut self, type_name: &str, wanted: &str, value: &str) -> String {
        let name = text!("%%", wanted, if self.attribute.name == wanted { "0" } else { "" });
        let declaration = if self.is_glsl() { text!("highp %", type_name) } else { "let".into() };
        self.body += &shader!(
            "\n  ${declaration} ${name} = ${value};",
            declaration = &declaration,
            name = &name,
            value = value
        );
        name
    }

    pub fn returns(&mut self, expression: &str) {
        let gap = if self.body.is_empty() { " " } else { "\n  " };
        self.body += &shader!("${gap}return ${value};", gap = gap, value = expression);
    }

    /// An expression of the result's type for `numbers`: literals, words of a record, or a uniform that it declares.
    pub fn operand(&mut self, suffix: &str, numbers: Vec<f64>) -> Result<String> {
        let mut parts = Vec::new();
        for number in numbers {
            parts.push(match self.ranges_from {
                RangesFrom::Constants => float_literal(number)?,
                RangesFrom::Uniforms { prefix } => return self.uniform(prefix, suffix),
                #[cfg(feature = "array")]
                RangesFrom::Record { .. } => self.range_number(parts.len(), suffix == "scale"),
            });
        }
        Ok(text!("%(%)", &self.result_type(), &parts.join(", ")))
    }

    fn uniform(&mut self, prefix: &str, suffix: &str) -> Result<String> {
        let uniform = self.claim(text!("%%_%", prefix, stem(&self.attribute.name), suffix))?;
        self.uniforms +=
            &shader!("\nuniform highp ${kind} ${name};", kind = &self.result_type(), name = &uniform);
        Ok(uniform)
    }

    fn input(&self, input: &Attribute) -> String {
        if self.is_glsl() && !input.is_integer_matrix() {
            return input.name.clone();
        }
        let member = |column| match self.dialect {
            Dialect::Glsl => glsl::column_name(input, column),
            Dialect::Wgsl { .. } => text!("v.%", &wgsl::member(input, column)),
        };
        let members: Vec<_> = (0..input.columns).map(member).collect();
        match &members[..] {
            [only] => only.clone(),
            _ => text!("%(%)", &self.result_type(), &members.join(", ")),
        }
    }

    /// A name that the decoder declares for itself.
    fn claim(&mut self, name: String) -> Result<String> {
        let is_free = match self.dialect {
            Dialect::Glsl => self.layout.find_input(&name).is_none() && glsl::check_identifier(&name).is_ok(),
            Dialect::Wgsl { .. } => wgsl::is_identifier(&name),
        };
        if !is_free || self.claimed.contains(&name) {
            bail!(
                BadLayout,
                "its decoder needs the name %, which the shader language forbids or another attribute has. Rename \
                 it; the option from keeps the old name as the data's key.",
                &name
            );
        }
        self.claimed.push(name.clone());
        Ok(name)
    }

    /// In GLSL an input hides the built-in function of its name.
    fn check_calls(&self) -> Result {
        match self.layout.inputs().iter().find(|input| self.is_glsl() && calls(&self.body, &input.name)) {
            None => Ok(()),
            Some(hiding) => bail!(
                BadLayout,
                "its decoder calls %(), which the attribute of that name hides. Rename that one; the option from \
                 keeps the old name as the data's key.",
                &hiding.name
            ),
        }
    }

    fn write(mut self) -> Result<String> {
        let attribute = self.attribute;
        let read = if self.layout.is_bit_row() { self.read_fields() } else { self.input(attribute) };
        attribute.encoding.write_decoder(attribute, &read, &mut self)?;
        self.check_calls()?;
        let name = self.claim(text!("decode_%", stem(&attribute.name)))?;
        let Dialect::Wgsl { struct_name } = self.dialect else {
            let mark = mark::line_for(self.layout, attribute, self.ranges_from, self.range_word);
            return Ok(shader!(
                "${uniforms}\n${mark}\nhighp ${kind} ${name}() {${body} }",
                uniforms = &self.uniforms,
                mark = &mark,
                kind = &self.result_type(),
                name = &name,
                body = &self.body
            ));
        };
        Ok(shader!(
            "\nfn ${name}(v: ${vertex}) -> ${kind} {${body} }",
            name = &name,
            vertex = struct_name,
            kind = &self.result_type(),
            body = &self.body
        ))
    }
}

fn float_literal(number: f64) -> Result<String> {
    if (number as f32).is_infinite() {
        bail!(BadLayout, "its range needs %, which a shader's float cannot hold. Scale the data.", number);
    }
    // Without a point or an exponent it would be an int, which may overflow.
    let point = if number.trunc() == number && number.abs() < 1e21 { ".0" } else { "" };
    Ok(number_text(number) + point)
}

/// One `decode_NAME()` for each attribute, each line after a line break.
pub fn decoders(layout: &Layout, dialect: Dialect, ranges_from: RangesFrom) -> Result<String> {
    decoders_from(layout, dialect, ranges_from, &mut 0)
}

/// As `decoders`, for ranges that start at `next_word` of a record. That moves on past them.
pub fn decoders_from(
    layout: &Layout,
    dialect: Dialect,
    ranges_from: RangesFrom,
    next_word: &mut usize,
) -> Result<String> {
    let mut text = String::new();
    let mut claimed = Vec::new();
    for attribute in &layout.attributes {
        let function = Function {
            layout,
            attribute,
            dialect,
            ranges_from,
            range_word: *next_word,
            claimed: &mut claimed,
            uniforms: String::new(),
            body: String::new(),
        };
        *next_word += attribute.ranges().len() * 2;
        text += &function.write().map_err(|error| error.at(&attribute.name))?;
    }
    Ok(text)
}
