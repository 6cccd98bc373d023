//! STL, as text or binary. Each corner is a row, with the normal of its facet.

use crate::Result;
use crate::faces::Faces;
use crate::input::{Input, from_utf16};
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart};
use crate::words::{Words, quoted, text_of};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;
const BLOCK_FACETS: usize = 1024;

/// Programs write NaN for the normal of a facet that has no area.
fn finite_or_zero(normal: [f32; 3], model: &mut ParsedModel) -> [f32; 3] {
    if normal.iter().all(|part| part.is_finite()) {
        return normal;
    }
    if model.notes.is_empty() {
        model.notes.push("Normals that are not numbers became zeros.".into());
    }
    [0.0; 3]
}

fn part(name: String, positions: Numbers, normals: Vec<f32>) -> ParsedPart {
    let columns = vec![
        ParsedColumn::new("position", positions, 3),
        ParsedColumn::new("normal", Numbers::Singles(normals), 3),
    ];
    ParsedPart { name, columns, ..ParsedPart::default() }
}

fn claimed_facets(start: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*start.get(80..)?.first_chunk()?).into())
}

/// An engine optimises a function between calls, so this one is called often and not inlined.
#[inline(never)]
fn add_facets(block: &[u8], positions: &mut Vec<f32>, normals: &mut Vec<f32>, model: &mut ParsedModel) {
    for facet in block.as_chunks::<FACET_BYTES>().0 {
        let [x, y, z, corners @ ..]: [f32; 12] =
            std::array::from_fn(|at| f32::from_le_bytes(facet.as_chunks().0[at]));
        positions.extend(corners);
        normals.extend_from_slice([finite_or_zero([x, y, z], model); 3].as_flattened());
    }
}

fn read_binary(mut input: Input, model: &mut ParsedModel) -> Result<()> {
    let header = input.take(HEADER_BYTES).ok_or("it is cut off in its header.")?;
    let claimed = claimed_facets(header).unwrap_or_default();
    if header.windows(6).any(|window| window == b"COLOR=") {
        model.leave_out("colours");
    }
    let held = input.bytes_left() / FACET_BYTES;
    if claimed > held as u64 {
        return Err(format!(
            "its header claims {claimed} triangles, but the file holds {held}. Is it cut off?"
        ));
    }
    // A program that writes to a pipe cannot go back to fill in the count.
    let count =
        if claimed == 0 && input.bytes_left().is_multiple_of(FACET_BYTES) { held } else { claimed as usize };
    let (mut positions, mut normals) = (Vec::with_capacity(count * 9), Vec::with_capacity(count * 9));
    for start in (0..count).step_by(BLOCK_FACETS) {
        let block =
            input.take(BLOCK_FACETS.min(count - start) * FACET_BYTES).expect("the facets were counted");
        add_facets(block, &mut positions, &mut normals, model);
    }
    if input.bytes_left() > 0 {
        model.leave_out(&format!("{} bytes after the triangles that the header counts", input.bytes_left()));
    }
    model.parts.push(part(String::new(), Numbers::Singles(positions), normals));
    Ok(())
}

#[derive(Default)]
struct Solid {
    name: String,
    positions: Vec<f64>,
    normals: Vec<f32>,
    /// Of the facet that is being read.
    normal: [f32; 3],
    corners: Vec<[f64; 3]>,
}

fn three_numbers(words: &mut Words, what: &str) -> Result<[f64; 3]> {
    let mut numbers = [0.0; 3];
    if words.numbers(&mut numbers)? == 3 { Ok(numbers) } else { Err(format!("{what} needs three numbers")) }
}

impl Solid {
    fn end_facet(&mut self) -> Result<()> {
        let (normal, corners) = (std::mem::take(&mut self.normal), &self.corners);
        let add = |corner: u32| {
            self.positions.extend(corners[corner as usize]);
            self.normals.extend(normal);
        };
        match corners.len() as u32 {
            ..3 => return Err("a facet needs three vertices".into()),
            3 => (0..3).for_each(add),
            count => {
                let mut polygon = Faces::default();
                polygon.corners.extend(0..count);
                polygon.end_face();
                polygon.into_triangles(|corner| corners[corner as usize]).into_iter().for_each(add);
            }
        }
        self.corners.clear();
        Ok(())
    }

    /// Gives true if the line ends the solid.
    fn read_line(&mut self, words: &mut Words, model: &mut ParsedModel) -> Result<bool> {
        while let Some(word) = words.word() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            if is("vertex") {
                self.corners.push(three_numbers(words, "a vertex")?);
            } else if is("normal") {
                self.normal =
                    finite_or_zero(three_numbers(words, "a normal")?.map(|item| item as f32), model);
            } else if is("endfacet") {
                self.end_facet()?;
            } else if (is("facet") || is("endsolid")) && !self.corners.is_empty() {
                return Err("the facet before it has no endfacet".into());
            } else if is("endsolid") {
                return Ok(true);
            } else if is("color") {
                model.leave_out("colours");
                break;
            } else if !["facet", "outer", "loop", "endloop"].into_iter().any(is) {
                return Err(format!("{} is no word of STL", quoted(word)));
            }
        }
        Ok(false)
    }
}

/// What follows the word "solid", if the text starts with that word.
fn solid_name(text: &str) -> Option<&str> {
    let (word, name) = text.split_at_checked("solid".len())?;
    let goes_on = name.starts_with(|letter: char| letter.is_ascii_alphanumeric() || letter == '_');
    (word.eq_ignore_ascii_case("solid") && !goes_on).then(|| name.trim())
}

fn read_text(mut input: Input, model: &mut ParsedModel) -> Result<()> {
    let name_of = |words: &mut Words| Ok(solid_name(&words.name()).map(String::from));
    while let Some(name) = input.read_line(name_of)? {
        let Some(name) = name else {
            model.leave_out("text outside its solids");
            continue;
        };
        let mut solid = Solid { name, ..Solid::default() };
        while !input
            .read_line(|words| solid.read_line(words, model))?
            .ok_or_else(|| format!("it is cut off after line {}, with no endsolid.", input.line_number()))?
        {
        }
        model.parts.push(part(solid.name, Numbers::Doubles(solid.positions), solid.normals));
    }
    Ok(())
}

/// The header of a binary file may start with "solid" too.
fn is_text(input: &mut Input) -> bool {
    let (length, start) = (input.bytes_left() as u64, input.peek(8192));
    if claimed_facets(start).is_some_and(|count| length == HEADER_BYTES as u64 + count * FACET_BYTES as u64) {
        return false;
    }
    let text = from_utf16(start)
        .unwrap_or_else(|| text_of(start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start)));
    solid_name(text.trim_start_matches('\u{feff}').trim_start()).is_some() && !text.contains('\0')
}

pub fn read(mut input: Input) -> Result<ParsedModel> {
    let mut model = ParsedModel { needs_weld: true, ..ParsedModel::default() };
    if is_text(&mut input) {
        read_text(input.without_utf16(), &mut model)?;
    } else {
        read_binary(input, &mut model)?;
    }
    Ok(model)
}
