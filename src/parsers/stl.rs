//! STL, as text or binary. Each corner is a row, with the normal of its facet.

use crate::Result;
use crate::faces::{Faces, normal_of};
use crate::input::Input;
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart};
use crate::words::{Words, quoted, text_of};

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;
const BLOCK_FACETS: usize = 1024;

/// What a facet's last two bytes hold if they are no colour: zeros, or the spaces that fill a text.
const FILLERS: [[u8; 2]; 2] = [[0, 0], [b' ', b' ']];

/// Many programs write zeros for every normal, and NaN for that of a facet with no area.
#[inline]
fn is_direction(normal: [f32; 3]) -> bool {
    normal.iter().all(|part| part.is_finite()) && normal != [0.0; 3]
}

#[cold]
fn normal_from_winding(corners: [[f64; 3]; 3]) -> [f32; 3] {
    normal_of(corners).unwrap_or_default().map(|part| part as f32)
}

/// What the facets of a file turned out to have.
#[derive(Default)]
struct Findings {
    lacks_normals: bool,
    has_colours: bool,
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
fn add_facets(block: &[u8], positions: &mut Vec<f32>, normals: &mut Vec<f32>, found: &mut Findings) {
    for facet in block.as_chunks::<FACET_BYTES>().0 {
        let [x, y, z, corners @ ..]: [f32; 12] =
            std::array::from_fn(|at| f32::from_le_bytes(facet.as_chunks().0[at]));
        positions.extend(corners);
        let mut normal = [x, y, z];
        if !is_direction(normal) {
            found.lacks_normals = true;
            normal = normal_from_winding([0, 3, 6].map(|at| [0, 1, 2].map(|axis| corners[at + axis].into())));
        }
        normals.extend_from_slice([normal; 3].as_flattened());
        found.has_colours |= !FILLERS.contains(&[facet[FACET_BYTES - 2], facet[FACET_BYTES - 1]]);
    }
}

fn read_binary(mut input: Input, model: &mut ParsedModel, found: &mut Findings) -> Result<()> {
    let header = input.take(HEADER_BYTES).ok_or("it is cut off in its header.")?;
    let claimed = claimed_facets(header).unwrap_or_default();
    found.has_colours = header.windows(6).any(|window| window == b"COLOR=");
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
        add_facets(block, &mut positions, &mut normals, found);
    }
    if input.has_record_left(FACET_BYTES) {
        return Err(format!(
            "its header counts {claimed} triangles, but the file holds {held}. Mend its header."
        ));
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
    fn add_triangle(&mut self, triangle: [u32; 3], found: &mut Findings) {
        let corners = triangle.map(|corner| self.corners[corner as usize]);
        found.lacks_normals |= !is_direction(self.normal);
        let normal = if is_direction(self.normal) { self.normal } else { normal_from_winding(corners) };
        self.positions.extend_from_slice(corners.as_flattened());
        self.normals.extend_from_slice([normal; 3].as_flattened());
    }

    fn end_facet(&mut self, found: &mut Findings) -> Result<()> {
        match self.corners.len() as u32 {
            ..3 => return Err("a facet needs three vertices".into()),
            3 => self.add_triangle([0, 1, 2], found),
            count => {
                let mut polygon = Faces::default();
                polygon.corners.extend(0..count);
                polygon.end_face();
                for triangle in polygon.into_triangles(|corner| self.corners[corner as usize])?.as_chunks().0
                {
                    self.add_triangle(*triangle, found);
                }
            }
        }
        self.corners.clear();
        self.normal = [0.0; 3];
        Ok(())
    }

    /// Gives true if the line ends the solid.
    fn read_line(&mut self, words: &mut Words, found: &mut Findings) -> Result<bool> {
        while let Some(word) = words.word() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            if is("vertex") {
                self.corners.push(three_numbers(words, "a vertex")?);
            } else if is("normal") {
                self.normal = three_numbers(words, "a normal")?.map(|item| item as f32);
            } else if is("endfacet") {
                self.end_facet(found)?;
            } else if is("facet") || starts_with(word, "endsolid") {
                if !self.corners.is_empty() {
                    return Err("the facet before it has no endfacet".into());
                }
                if !is("facet") {
                    return Ok(true);
                }
            } else if is("color") {
                found.has_colours = true;
                break;
            } else if !["outer", "loop", "endloop"].into_iter().any(is) {
                return Err(format!("{} is no word of STL", quoted(word)));
            }
        }
        Ok(false)
    }
}

fn starts_with(text: &[u8], keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
}

/// The name of the solid that `line` starts. A name may be joined to the word, as in "solidPart1", but so may other
/// text, as in "SolidWorks export". Then only a facet in the next line shows a solid.
fn solid_name(line: &str, input: &mut Input) -> Option<String> {
    let name = line.get("solid".len()..).filter(|_| starts_with(line.as_bytes(), "solid"))?;
    let is_joined = name.starts_with(|letter: char| letter.is_ascii_alphanumeric() || letter == '_');
    (!is_joined || starts_with(input.peek(256).trim_ascii_start(), "facet")).then(|| name.trim().into())
}

fn read_text(mut input: Input, model: &mut ParsedModel, found: &mut Findings) -> Result<()> {
    while let Some(line) = input.read_line(|words| Ok(words.name()))? {
        let Some(name) = solid_name(&line, &mut input) else {
            model.leave_out("text outside its solids");
            continue;
        };
        let mut solid = Solid { name, ..Solid::default() };
        while !input
            .read_line(|words| solid.read_line(words, found))?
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
    let text = text_of(start);
    let mut lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']);
    lines.any(|line| starts_with(line.trim_start().as_bytes(), "solid")) && !text.contains('\0')
}

pub fn read(mut input: Input) -> Result<ParsedModel> {
    let mut model = ParsedModel::default();
    let mut found = Findings::default();
    if is_text(&mut input) {
        read_text(input, &mut model, &mut found)?;
    } else {
        read_binary(input, &mut model, &mut found)?;
    }
    if found.has_colours {
        model.leave_out("colours");
    }
    if found.lacks_normals {
        model.note("Normals that were zero or no numbers were taken from the winding.");
    }
    model.needs_weld = true;
    Ok(model)
}
