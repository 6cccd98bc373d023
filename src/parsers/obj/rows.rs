//! From OBJ's three lists and the corners that index them, to parts with one row for each distinct corner.

use crate::faces::Faces;
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart};
use rustc_hash::FxHashMap;

/// The indices of a position, a texture coordinate and a normal, from 0.
pub type Corner = [u32; 3];

/// In a corner: no texture coordinate, or no normal.
pub const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Lists {
    pub positions: Vec<[f64; 3]>,
    pub uvs: Vec<[f64; 2]>,
    pub normals: Vec<[f64; 3]>,
    /// For each position up to the last that has a colour: its numbers, and their count.
    colours: Vec<([f64; 4], usize)>,
}

/// `None` if no row has a number for it.
fn column<'a>(
    name: &str,
    rows: &[Corner],
    numbers_of: impl Fn(&Corner) -> Option<&'a [f64]>,
) -> Option<ParsedColumn> {
    let size = rows.iter().filter_map(|row| Some(numbers_of(row)?.len())).max().filter(|size| *size > 0)?;
    let (mut data, mut missing) = (Vec::with_capacity(rows.len() * size), Vec::new());
    for row in rows {
        let end = data.len() + size;
        data.extend_from_slice(numbers_of(row).unwrap_or_default());
        missing.extend(data.len() as u32..end as u32);
        data.resize(end, 0.0);
    }
    Some(ParsedColumn { missing, ..ParsedColumn::new(name, Numbers::Doubles(data), size) })
}

impl Lists {
    /// In the order of a corner's indices.
    pub fn counts(&self) -> [usize; 3] {
        [self.positions.len(), self.uvs.len(), self.normals.len()]
    }

    /// Takes a position, and the colour after it if there is one.
    pub fn add_vertex(&mut self, numbers: &[f64]) {
        let given = &numbers[3..];
        if !given.is_empty() {
            let mut colour = [0.0; 4];
            colour[..given.len()].copy_from_slice(given);
            self.colours.resize(self.positions.len(), Default::default());
            self.colours.push((colour, given.len()));
        }
        self.positions.push([numbers[0], numbers[1], numbers[2]]);
    }

    fn columns(&self, rows: &[Corner]) -> Vec<ParsedColumn> {
        let colour =
            |row: &Corner| self.colours.get(row[0] as usize).map(|(numbers, count)| &numbers[..*count]);
        let columns = [
            column("position", rows, |row| Some(&self.positions[row[0] as usize])),
            column("normal", rows, |row| Some(self.normals.get(row[2] as usize)?)),
            column("uv", rows, |row| Some(self.uvs.get(row[1] as usize)?)),
            column("color", rows, colour),
        ];
        columns.into_iter().flatten().collect()
    }
}

/// The faces of one object that have one material.
#[derive(Default)]
struct Group {
    name: String,
    material: Option<String>,
    /// In the order of their first use.
    rows: Vec<Corner>,
    faces: Faces,
}

#[derive(Default)]
pub struct Groups {
    ended: Vec<Group>,
    open: Group,
    /// For each position: its first row in the last group that used it. Most corners are found here.
    first_rows: Vec<u32>,
    /// The other rows of the open group.
    further_rows: FxHashMap<Corner, u32>,
}

impl Groups {
    /// `positions` is how many the file has had so far.
    pub fn add_corner(&mut self, corner: Corner, positions: usize) {
        let rows = &mut self.open.rows;
        let next = rows.len() as u32;
        self.first_rows.resize(positions, ABSENT);
        let first = self.first_rows.get_mut(corner[0] as usize);
        let row = match first.map(|first| (rows.get(*first as usize), first)) {
            Some((Some(known), first)) if *known == corner => *first,
            Some((known, first)) if known.is_none_or(|known| known[0] != corner[0]) => {
                *first = next;
                next
            }
            _ => *self.further_rows.entry(corner).or_insert(next),
        };
        if row == next {
            rows.push(corner);
        }
        self.open.faces.corners.push(row);
    }

    pub fn end_face(&mut self) -> bool {
        self.open.faces.end_face()
    }

    fn end_group(&mut self) {
        if !self.open.rows.is_empty() {
            let next = Group {
                name: self.open.name.clone(),
                material: self.open.material.clone(),
                ..Group::default()
            };
            self.ended.push(std::mem::replace(&mut self.open, next));
            self.further_rows = FxHashMap::default();
        }
    }

    pub fn start_object(&mut self, name: String) {
        self.end_group();
        self.open.name = name;
    }

    pub fn use_material(&mut self, name: String) {
        if !name.is_empty() && self.open.material.as_ref() != Some(&name) {
            self.end_group();
            self.open.material = Some(name);
        }
    }

    /// Without faces, every position is a point. A list of the same length belongs to them.
    fn into_points(self, lists: &Lists, model: &mut ParsedModel) {
        let counts = lists.counts();
        for (count, name) in counts[1..].iter().zip(["texture coordinates", "normals"]) {
            if ![0, counts[0]].contains(count) {
                model.leave_out(name);
            }
        }
        model.not_packed.retain(|what| what != "points");
        let corner = |row| counts.map(|count| if count == counts[0] { row } else { ABSENT });
        let columns = lists.columns(&(0..counts[0] as u32).map(corner).collect::<Vec<_>>());
        let Group { name, material, .. } = self.open;
        model.parts.push(ParsedPart { name, material, columns, is_points: true, indices: Vec::new() });
    }

    pub fn into_parts(mut self, lists: &Lists, model: &mut ParsedModel) {
        self.end_group();
        if self.ended.is_empty() {
            return self.into_points(lists, model);
        }
        let mut is_used = vec![false; lists.positions.len()];
        for Group { name, material, rows, faces } in self.ended {
            rows.iter().for_each(|row| is_used[row[0] as usize] = true);
            let indices = faces.into_triangles(|row| lists.positions[rows[row as usize][0] as usize]);
            model.parts.push(ParsedPart {
                name,
                material,
                columns: lists.columns(&rows),
                is_points: false,
                indices,
            });
        }
        if is_used.contains(&false) {
            model.leave_out("vertices that no face uses");
        }
        model.needs_weld = true;
    }
}
