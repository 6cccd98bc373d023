//! The numbers of a PLY file's elements, from text or from binary.

use super::header::{Element, Encoding, Property, Type};
use crate::Result;
use crate::input::Input;
use crate::words::Words;

/// The numbers of one element.
#[derive(Default)]
pub struct Row {
    /// Those of the properties that are no lists, in order.
    pub scalars: Vec<f64>,
    /// Those of each list, in order.
    pub lists: Vec<Vec<f64>>,
}

impl Row {
    #[inline]
    fn fill(&mut self, properties: &[Property], mut next: impl FnMut(Type) -> Result<f64>) -> Result<()> {
        self.scalars.clear();
        let mut lists = self.lists.iter_mut();
        for property in properties {
            let Some(length) = property.length else {
                self.scalars.push(next(property.of)?);
                continue;
            };
            let list = lists.next().expect("the row was made for its element");
            list.clear();
            for _ in 0..next(length)? as usize {
                list.push(next(property.of)?);
            }
        }
        Ok(())
    }
}

#[cold]
fn exactly(whole: i128) -> Result<f64> {
    let number = whole as f64;
    if number as i128 == whole { Ok(number) } else { Err(format!("a double cannot hold the number {whole}")) }
}

/// `None` at the end of the file.
#[inline]
fn binary_number(input: &mut Input, of: Type, encoding: Encoding) -> Option<Result<f64>> {
    #[inline]
    fn bytes<const N: usize>(input: &mut Input, encoding: Encoding) -> Option<[u8; N]> {
        let mut bytes = *input.take(N)?.first_chunk()?;
        if encoding == Encoding::BigEndian {
            bytes.reverse();
        }
        Some(bytes)
    }
    Some(Ok(match of {
        Type::I8 => i8::from_le_bytes(bytes(input, encoding)?).into(),
        Type::U8 => u8::from_le_bytes(bytes(input, encoding)?).into(),
        Type::I16 => i16::from_le_bytes(bytes(input, encoding)?).into(),
        Type::U16 => u16::from_le_bytes(bytes(input, encoding)?).into(),
        Type::I32 => i32::from_le_bytes(bytes(input, encoding)?).into(),
        Type::U32 => u32::from_le_bytes(bytes(input, encoding)?).into(),
        Type::F32 => f32::from_le_bytes(bytes(input, encoding)?).into(),
        Type::F64 => f64::from_le_bytes(bytes(input, encoding)?),
        Type::I64 => return Some(exactly(i64::from_le_bytes(bytes(input, encoding)?).into())),
        Type::U64 => return Some(exactly(u64::from_le_bytes(bytes(input, encoding)?).into())),
    }))
}

#[inline]
fn text_number(words: &mut Words, of: Type, element: &str) -> Result<f64> {
    if matches!(of, Type::I64 | Type::U64)
        && let Some(whole) = words.clone().word().and_then(|word| str::from_utf8(word).ok()?.parse().ok())
    {
        exactly(whole)?;
    }
    let number = words.number()?.ok_or_else(|| format!("it has too few numbers for one \"{element}\""))?;
    match of.limits() {
        Some((least, greatest)) if !(least..=greatest).contains(&number) || number.fract() != 0.0 => Err(
            format!("the header promises a whole number from {least} to {greatest}, and this is {number}"),
        ),
        _ => Ok(number),
    }
}

pub struct Body<'a> {
    pub input: Input<'a>,
    pub encoding: Encoding,
    /// Whether a line had more numbers than its element has.
    pub has_long_lines: bool,
}

impl Body<'_> {
    /// Gives `take` each row of the element, with its index.
    pub fn read(&mut self, element: &Element, mut take: impl FnMut(&Row, usize) -> Result<()>) -> Result<()> {
        let Element { name, count, properties } = element;
        let lists =
            properties.iter().filter(|property| property.length.is_some()).map(|_| Vec::new()).collect();
        let mut row = Row { lists, ..Row::default() };
        for index in 0..*count {
            let cut_off = || format!("it is cut off after {index} of the {count} of \"{name}\".");
            if self.encoding == Encoding::Text {
                let read = |words: &mut Words| {
                    row.fill(properties, |of| text_number(words, of, name))?;
                    Ok(!words.is_done())
                };
                self.has_long_lines |= self.input.read_line(read)?.ok_or_else(cut_off)?;
            } else {
                row.fill(properties, |of| {
                    let number = binary_number(&mut self.input, of, self.encoding).ok_or_else(cut_off)?;
                    number.map_err(|cause| format!("{name} {index}: {cause}."))
                })?;
            }
            take(&row, index)?;
        }
        Ok(())
    }

    /// What follows the `last` element, in words for the report. Whole records there show that a count is too low.
    pub fn rest(&mut self, last: Option<&Element>) -> Result<Option<String>> {
        const TOO_LOW: &str = "it has more records than its header counts. Mend the header";
        if self.encoding == Encoding::Text {
            let starts_record =
                |words: &mut Words| if words.number().is_ok() { Err(TOO_LOW.into()) } else { Ok(()) };
            let line = self.input.read_line(starts_record)?.map(|()| self.input.line_number());
            return Ok(line.map(|line| format!("the text from line {line} on")));
        }
        let bytes = self.input.bytes_left();
        if bytes <= 2 && self.input.peek(bytes).iter().all(|byte| b"\r\n".contains(byte)) {
            return Ok(None);
        }
        // A list of corners has three or more.
        let bytes_of = |Property { of, length, .. }: &Property| {
            length.map_or(of.bytes(), |length| length.bytes() + 3 * of.bytes())
        };
        if last.is_some_and(|last| self.input.has_record_left(last.properties.iter().map(bytes_of).sum())) {
            return Err(format!("{TOO_LOW}."));
        }
        Ok(Some(format!("{bytes} bytes after the elements that the header counts")))
    }
}
