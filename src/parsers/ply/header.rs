//! The header of a PLY file, which lists its elements and their properties.

use crate::Result;
use crate::input::Input;
use crate::words::{quoted, text_of};

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Type {
    fn named(name: &str) -> Result<Self> {
        Ok(match &*name.to_ascii_lowercase() {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return Err(format!("{} is no type of PLY", quoted(name.as_bytes()))),
        })
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The least and the greatest number of an integer type.
    pub fn limits(self) -> Option<(f64, f64)> {
        let count = (1u128 << (self.bytes() * 8)) as f64;
        match self {
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => Some((-count / 2.0, count / 2.0 - 1.0)),
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => Some((0.0, count - 1.0)),
            Self::F32 | Self::F64 => None,
        }
    }
}

pub struct Property {
    pub name: String,
    pub of: Type,
    /// For a list: the type of its length.
    pub length: Option<Type>,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The images that its comments name, in the order that `texnumber` counts.
    pub textures: Vec<String>,
    /// The lines that start with no word of PLY, as where a comment lacks its word.
    pub stray_lines: Vec<usize>,
}

impl Header {
    fn add_property(&mut self, length: Option<&str>, of: &str, name: &[&str]) -> Result<()> {
        let property = Property {
            name: name.join(" "),
            of: Type::named(of)?,
            length: length.map(Type::named).transpose()?,
        };
        self.elements.last_mut().ok_or("a property comes before any element")?.properties.push(property);
        Ok(())
    }

    fn add_line(&mut self, words: &[&str], number: usize) -> Result<()> {
        match *words {
            ["comment", word, ref file @ ..] if word.eq_ignore_ascii_case("TextureFile") => {
                self.textures.push(file.join(" "))
            }
            [] | ["comment" | "obj_info" | "ply", ..] => {}
            ["format", "ascii", ..] => self.encoding = Encoding::Text,
            ["format", "binary_little_endian", ..] => self.encoding = Encoding::LittleEndian,
            ["format", "binary_big_endian", ..] => self.encoding = Encoding::BigEndian,
            ["element", name, count] => {
                let count: u64 =
                    count.parse().map_err(|_| format!("{} is no count", quoted(count.as_bytes())))?;
                let count = count.try_into().unwrap_or(usize::MAX);
                self.elements.push(Element { name: name.into(), count, properties: Vec::new() });
            }
            ["property", "list", length, of, _, ..] => self.add_property(Some(length), of, &words[4..])?,
            ["property", of, _, ..] => self.add_property(None, of, &words[2..])?,
            [first, ..] if ["format", "element", "property"].contains(&&*first.to_lowercase()) => {
                return Err(format!("{} is no line of a PLY header", quoted(words.join(" ").as_bytes())));
            }
            _ => self.stray_lines.push(number),
        }
        Ok(())
    }

    /// Before any room is made for what the header claims.
    fn check_counts(&self, bytes_left: usize) -> Result<()> {
        // In text, a number takes a digit and a space, but for the last.
        let mut left = bytes_left + usize::from(self.encoding == Encoding::Text);
        let least = |property: &Property| {
            if self.encoding == Encoding::Text { 2 } else { property.length.unwrap_or(property.of).bytes() }
        };
        for Element { name, count, properties } in &self.elements {
            left = left
                .checked_sub(properties.iter().map(least).sum::<usize>().saturating_mul(*count))
                .ok_or_else(|| {
                    format!(
                        "its header claims {count} of \"{name}\", more than the file holds. Is it cut off?"
                    )
                })?;
        }
        Ok(())
    }

    pub fn read(input: &mut Input) -> Result<Self> {
        if input.read_line(|words| Ok(words.name().eq_ignore_ascii_case("ply")))? != Some(true) {
            return Err(input.fault("a PLY file starts with \"ply\""));
        }
        input.keep_line_end();
        let mut header = Self {
            encoding: Encoding::Text,
            elements: Vec::new(),
            textures: Vec::new(),
            stray_lines: Vec::new(),
        };
        loop {
            let line = text_of(input.line()?.ok_or("it is cut off in its header.")?);
            let words: Vec<_> = line.split_whitespace().collect();
            if words == ["end_header"] {
                header.check_counts(input.bytes_left())?;
                return Ok(header);
            }
            header.add_line(&words, input.line_number()).map_err(|cause| input.fault(&cause))?;
        }
    }
}
