//! Wavefront OBJ: its statements. `rows` makes parts of them.

mod rows;

use crate::Result;
use crate::input::Input;
use crate::model::ParsedModel;
use crate::words::{Words, quoted, text_of};
use rows::{ABSENT, Corner, Groups, Lists};

pub const LIST_NAMES: [&str; 3] = ["vertices", "texture coordinates", "normals"];

#[derive(Default)]
struct Reader {
    lists: Lists,
    groups: Groups,
    /// For each list: the highest index that a face has for it, and in which line. Its entry may come later.
    highest: [(i64, usize); 3],
    line_number: usize,
    is_smoothed: bool,
    model: ParsedModel,
}

fn whole_number(word: &[u8]) -> Option<i64> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let add = |sum: i64, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + i64::from(digit - b'0'));
    (digits.len() < 16).then(|| digits.iter().try_fold(0, add)).flatten().map(|number| sign * number)
}

impl Reader {
    fn vertex(&mut self, words: &mut Words) -> Result<()> {
        let mut numbers = [0.0; 8];
        match words.numbers(&mut numbers)? {
            // A fourth number is a weight, which only curves use.
            count @ (3 | 4) => {
                if count == 4 && numbers[3] != 1.0 {
                    self.model.leave_out("the fourth numbers of vertices");
                }
                self.lists.add_vertex(&numbers[..3])
            }
            count @ (6 | 7) => self.lists.add_vertex(&numbers[..count]),
            _ => return Err("a vertex needs three numbers, and then three or four for a colour".into()),
        }
        Ok(())
    }

    fn corner(&mut self, word: &[u8]) -> Result<Corner> {
        let not_whole = || format!("a face needs whole numbers, not {}", quoted(word));
        let (mut corner, counts) = ([ABSENT; 3], self.lists.counts());
        for (list, field) in word.splitn(3, |byte| *byte == b'/').enumerate() {
            let (index, count) = (whole_number(field).ok_or_else(not_whole)?, counts[list] as i64);
            if index > self.highest[list].0 {
                self.highest[list] = (index, self.line_number);
            }
            corner[list] = match index {
                1.. => (index - 1) as u32,
                ..0 if count + index >= 0 => (count + index) as u32,
                _ if list > 0 && (index == 0 || count == 0) => ABSENT,
                0 => return Err("a face needs whole numbers from 1, and has 0".into()),
                _ => return Err(format!("the index {index} is past the {}", LIST_NAMES[list])),
            };
        }
        Ok(corner)
    }

    fn face(&mut self, words: &mut Words) -> Result<()> {
        while let Some(word) = words.word() {
            let corner = self.corner(word)?;
            self.groups.add_corner(corner, self.lists.positions.len());
        }
        if self.groups.end_face() { Ok(()) } else { Err("a face needs three corners".into()) }
    }

    fn polyline(&mut self, words: &mut Words) -> Result<()> {
        let count = self.lists.positions.len() as i64;
        let vertex_of = |word: &[u8]| match whole_number(word.split(|byte| *byte == b'/').next()?)? {
            index @ 1.. => u32::try_from(index - 1).ok(),
            index @ ..0 => u32::try_from(count + index).ok(),
            0 => None,
        };
        match std::iter::from_fn(|| words.word()).map(vertex_of).collect::<Option<Vec<_>>>() {
            Some(vertices) => self.groups.add_polyline(&vertices),
            None => return Err("a line needs the indices of its vertices".into()),
        }
        Ok(())
    }

    /// Lists what is left of a statement, unless it is the zero that many programs write.
    fn leave_out_rest(&mut self, words: &mut Words, what: &str) {
        if !words.is_done() && (words.number() != Ok(Some(0.0)) || !words.is_done()) {
            self.model.leave_out(what);
        }
    }

    /// Every statement is taken or listed.
    fn statement(&mut self, line: &[u8]) -> Result<()> {
        let mut words = Words::new(line);
        match words.word().unwrap_or_default() {
            b"v" => self.vertex(&mut words)?,
            b"vt" => {
                let mut uv = [0.0; 2];
                if words.numbers(&mut uv)? == 0 {
                    return Err("a texture coordinate needs a number".into());
                }
                self.lists.uvs.push(uv);
                self.leave_out_rest(&mut words, "the third numbers of texture coordinates");
            }
            b"vn" => {
                let mut normal = [0.0; 3];
                if words.numbers(&mut normal)? < 3 {
                    return Err("a normal needs three numbers".into());
                }
                self.lists.normals.push(normal);
                self.leave_out_rest(&mut words, "the fourth numbers of normals");
            }
            b"f" | b"fo" => self.face(&mut words)?,
            b"o" => self.groups.start_object(words.name()),
            b"g" => self.groups.start_group(words.name()),
            b"usemtl" => self.groups.use_material(words.name()),
            b"l" => self.polyline(&mut words)?,
            b"p" => self.groups.has_points = true,
            b"s" => self.is_smoothed |= !matches!(words.word(), None | Some(b"off" | b"0")),
            b"curv" => self.model.leave_out("curves"),
            b"surf" => self.model.leave_out("surfaces"),
            // ZBrush keeps the colours of vertices in comments.
            b"" if line.starts_with(b"#MRGB") => self.model.leave_out("#MRGB colours"),
            // A part has the name of its material, and the material itself is no geometry.
            b"" | b"mtllib" => {}
            other => self.model.leave_out(&format!("\"{:.20}\" statements", text_of(other))),
        }
        Ok(())
    }

    fn finish(mut self) -> Result<ParsedModel> {
        for (list, ((index, line), count)) in self.highest.into_iter().zip(self.lists.counts()).enumerate() {
            // Some programs write three indices for a corner, whatever lists they have.
            if index > count as i64 && (list == 0 || count > 0) {
                return Err(format!("line {line}: the index {index} is past the {}.", LIST_NAMES[list]));
            }
        }
        if self.is_smoothed && self.lists.normals.is_empty() {
            self.model.leave_out("smoothing groups");
        }
        self.groups.into_parts(&self.lists, &mut self.model)?;
        Ok(self.model)
    }
}

/// The line without its backslash, if its statement goes on in the next. A backslash that ends a comment or
/// the name of a folder does not mean that.
fn continued(line: &[u8]) -> Option<&[u8]> {
    let start = line.trim_ascii_end().strip_suffix(b"\\")?;
    let is_numbers = matches!(Words::new(start).word(), Some(b"v" | b"vt" | b"vn" | b"f" | b"l"));
    (!start.contains(&b'#') && (is_numbers || start.last().is_none_or(u8::is_ascii_whitespace)))
        .then_some(start)
}

pub fn read(mut input: Input) -> Result<ParsedModel> {
    let mut reader = Reader::default();
    while let Some(line) = input.line()? {
        let outcome = if continued(line).is_none() {
            reader.line_number += 1;
            reader.statement(line)
        } else {
            let mut joined = line.to_vec();
            join_following(&mut joined, &mut input)?;
            reader.line_number = input.line_number();
            reader.statement(&joined)
        };
        outcome.map_err(|cause| input.fault(&cause))?;
    }
    reader.finish()
}

/// Adds to a continued statement all the lines that belong to it.
fn join_following(statement: &mut Vec<u8>, input: &mut Input) -> Result<()> {
    while let Some(start) = statement.trim_ascii_end().strip_suffix(b"\\") {
        statement.truncate(start.len());
        statement.push(b' ');
        let line = input.line()?.unwrap_or_default();
        statement.extend(line.split(|byte| *byte == b'#').next().unwrap_or_default());
    }
    Ok(())
}
