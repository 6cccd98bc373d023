//! From OBJ's three lists and the corners that index them, to parts with one row for each distinct corner.

use super::LIST_NAMES;
use crate::Result;
use crate::faces::Faces;
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart, Primitives};
use rustc_hash::{FxHashMap, FxHashSet};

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

    /// The row of a vertex that no face gives a corner. A list that is as long as the positions belongs to them.
    fn lone_corner(&self, vertex: u32) -> Corner {
        self.counts().map(|count| if count == self.positions.len() { vertex } else { ABSENT })
    }

    /// Lists the entries that none of the rows has. `shape` is what the rows are corners of.
    fn leave_out_unused<'a>(
        &self,
        rows: impl Iterator<Item = &'a Corner>,
        shape: &str,
        model: &mut ParsedModel,
    ) {
        let mut are_used = self.counts().map(|count| vec![false; count]);
        for row in rows {
            for (list, index) in are_used.iter_mut().zip(row) {
                if let Some(is_used) = list.get_mut(*index as usize) {
                    *is_used = true;
                }
            }
        }
        for (list, name) in are_used.iter().zip(LIST_NAMES) {
            if list.contains(&false) {
                model.leave_out(&format!("{name} that no {shape} uses"));
            }
        }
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

/// What the last `o`, `g` and `usemtl` said.
#[derive(Clone, Default)]
struct Label {
    object: String,
    group: Option<String>,
    material: Option<String>,
}

/// The faces and the lines that have one label.
#[derive(Default)]
struct Group {
    label: Label,
    /// Two vertices for each line.
    lines: Vec<u32>,
    /// In the order of their first use.
    rows: Vec<Corner>,
    faces: Faces,
}

#[derive(Default)]
pub struct Groups {
    /// Whether the file has a `p` statement.
    pub has_points: bool,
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

    pub fn add_polyline(&mut self, vertices: &[u32]) {
        self.open.lines.extend(vertices.windows(2).flatten());
    }

    fn end_group(&mut self) {
        if !self.open.rows.is_empty() || !self.open.lines.is_empty() {
            let next = Group { label: self.open.label.clone(), ..Group::default() };
            self.ended.push(std::mem::replace(&mut self.open, next));
            self.further_rows = FxHashMap::default();
        }
    }

    pub fn start_object(&mut self, name: String) {
        self.end_group();
        self.open.label.object = name;
        self.open.label.group = None;
    }

    pub fn start_group(&mut self, name: String) {
        self.end_group();
        self.open.label.group = Some(name);
    }

    pub fn use_material(&mut self, name: String) {
        if !name.is_empty() && self.open.label.material.as_ref() != Some(&name) {
            self.end_group();
            self.open.label.material = Some(name);
        }
    }

    /// A group has a part for its faces and one for its lines. A file with neither is a point for every vertex.
    pub fn into_parts(mut self, lists: &Lists, model: &mut ParsedModel) -> Result<()> {
        self.end_group();
        if self.ended.is_empty() {
            let rows: Vec<_> =
                (0..lists.positions.len() as u32).map(|vertex| lists.lone_corner(vertex)).collect();
            lists.leave_out_unused(rows.iter(), "point", model);
            let Label { object, group, material } = self.open.label;
            let name = group.unwrap_or(object);
            let columns = lists.columns(&rows);
            model.parts.push(ParsedPart {
                name,
                material,
                columns,
                primitives: Primitives::Points,
                indices: Vec::new(),
            });
            return Ok(());
        }
        let groups = self.ended;
        let ends = groups.iter().map(|group| group.line_ends(lists)).collect::<Result<Vec<_>>>()?;
        if self.has_points {
            model.leave_out("points");
        }
        let shape = if groups.iter().any(|group| !group.rows.is_empty()) { "face" } else { "line" };
        lists.leave_out_unused(
            groups.iter().flat_map(|group| &group.rows).chain(ends.iter().flatten()),
            shape,
            model,
        );
        for ((name, Group { label, rows, faces, .. }), ends) in
            part_names(&groups).into_iter().zip(groups).zip(ends)
        {
            let triangles = faces.into_triangles(|row| lists.positions[rows[row as usize][0] as usize])?;
            for (primitives, rows, indices) in
                [(Primitives::Triangles, rows, triangles), (Primitives::Lines, ends, Vec::new())]
            {
                if !rows.is_empty() {
                    let (name, material) = (name.clone(), label.material.clone());
                    model.parts.push(ParsedPart {
                        name,
                        material,
                        columns: lists.columns(&rows),
                        primitives,
                        indices,
                    });
                }
            }
        }
        model.needs_weld = true;
        Ok(())
    }
}

impl Group {
    fn line_ends(&self, lists: &Lists) -> Result<Vec<Corner>> {
        if let Some(vertex) = self.lines.iter().find(|vertex| **vertex as usize >= lists.positions.len()) {
            return Err(format!(
                "a line has the index {}, which is past the vertices.",
                u64::from(*vertex) + 1
            ));
        }
        Ok(self.lines.iter().map(|vertex| lists.lone_corner(*vertex)).collect())
    }
}

/// The name of each one's group, or else of its object. A group that several objects have is `object/group`.
fn part_names(groups: &[Group]) -> Vec<String> {
    let mut objects_by_group: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
    for Label { object, group, .. } in groups.iter().map(|group| &group.label) {
        if let Some(group) = group {
            objects_by_group.entry(group).or_default().insert(object);
        }
    }
    let name_of = |Label { object, group, .. }: &Label| match group {
        Some(group) if objects_by_group[&**group].len() > 1 => format!("{object}/{group}"),
        Some(group) => group.clone(),
        None => object.clone(),
    };
    groups.iter().map(|group| name_of(&group.label)).collect()
}
