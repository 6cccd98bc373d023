//! The elements of a PLY file that join its vertices: faces, strips of triangles, and edges.

use super::body::Body;
use super::header::{Element, Property, Type};
use crate::Result;
use crate::faces::Faces;
use crate::model::ParsedModel;
use std::collections::BTreeMap;

const INDEX_LISTS: &[&str] = &["vertex_indices", "vertex_index"];

/// The faces that have one texture.
#[derive(Default)]
pub struct Surface {
    pub faces: Faces,
    /// For each corner, if the faces have texture coordinates of their own.
    pub uvs: Vec<[f64; 2]>,
}

/// The properties of an element that have not been taken yet. What is left at the end is listed.
struct Untaken<'a> {
    lists: Vec<Option<&'a Property>>,
    scalars: Vec<Option<&'a Property>>,
}

impl<'a> Untaken<'a> {
    fn of(element: &'a Element) -> Self {
        let (lists, scalars) = element
            .properties
            .iter()
            .map(Some)
            .partition(|item| item.is_some_and(|item| item.length.is_some()));
        Self { lists, scalars }
    }

    fn leave_out(self, whose: &str, model: &mut ParsedModel) {
        for property in self.lists.into_iter().chain(self.scalars).flatten() {
            model.leave_out(&format!("{} of the {whose}", property.name));
        }
    }
}

/// The place in a row, and the type, of the property that has one of these names.
fn take(untaken: &mut [Option<&Property>], names: &[&str]) -> Option<(usize, Type)> {
    let is_named = |property: &Property| names.contains(&&*property.name.to_lowercase());
    let at = untaken.iter().position(|property| property.is_some_and(is_named))?;
    Some((at, untaken[at].take()?.of))
}

#[derive(Default)]
pub struct Shapes {
    pub vertex_count: usize,
    /// By the number of their texture.
    pub surfaces: BTreeMap<i64, Surface>,
    /// Two vertices for each line.
    pub lines: Vec<u32>,
}

fn check_indices(indices: &[f64], vertex_count: usize, shape: &str, place: usize) -> Result<()> {
    match indices.iter().find(|index| !(0.0..vertex_count as f64).contains(index)) {
        Some(index) => {
            Err(format!("{shape} {place} has the index {index}, which is past the {vertex_count} vertices."))
        }
        None => Ok(()),
    }
}

impl Shapes {
    pub fn read_faces(&mut self, body: &mut Body, element: &Element, model: &mut ParsedModel) -> Result<()> {
        let mut untaken = Untaken::of(element);
        let (corners_at, _) =
            take(&mut untaken.lists, INDEX_LISTS).ok_or("its faces have no list vertex_indices.")?;
        let uv_list = take(&mut untaken.lists, &["texcoord"]);
        let texture = uv_list.and_then(|_| take(&mut untaken.scalars, &["texnumber"]));
        untaken.leave_out("faces", model);
        // The surface of the last face stays out of the map, since the next face mostly has the same.
        let mut open_number = 0;
        let mut open = Surface::default();
        body.read(element, |row, face| {
            let corners = &row.lists[corners_at];
            check_indices(corners, self.vertex_count, "face", face)?;
            let number = texture.map_or(0, |(at, _)| row.scalars[at] as i64);
            if number != open_number {
                let next = self.surfaces.remove(&number).unwrap_or_default();
                self.keep(open_number, std::mem::replace(&mut open, next));
                open_number = number;
            }
            open.faces.corners.extend(corners.iter().map(|index| *index as u32));
            if !open.faces.end_face() {
                model.leave_out("faces with fewer than three corners");
            } else if let Some((at, of)) = uv_list {
                let typed = |number: f64| if of == Type::F32 { (number as f32).into() } else { number };
                open.uvs.extend(row.lists[at].as_chunks().0.iter().map(|uv: &[f64; 2]| uv.map(typed)));
                open.uvs.resize(open.faces.corners.len(), [0.0; 2]);
            }
            Ok(())
        })?;
        self.keep(open_number, open);
        Ok(())
    }

    fn keep(&mut self, texture: i64, surface: Surface) {
        if !surface.faces.corners.is_empty() {
            self.surfaces.insert(texture, surface);
        }
    }

    /// An index of -1 starts a new strip.
    pub fn read_strips(&mut self, body: &mut Body, element: &Element, model: &mut ParsedModel) -> Result<()> {
        let mut untaken = Untaken::of(element);
        let (list_at, _) =
            take(&mut untaken.lists, INDEX_LISTS).ok_or("its strips have no list vertex_indices.")?;
        untaken.leave_out("strips", model);
        let mut surface = Surface::default();
        body.read(element, |row, place| {
            for strip in row.lists[list_at].split(|index| *index == -1.0) {
                check_indices(strip, self.vertex_count, "strip", place)?;
                for (at, corners) in strip.windows(3).enumerate() {
                    // Every second triangle of a strip is wound the other way.
                    let [a, b, c] = [0, 1 + at % 2, 2 - at % 2].map(|corner| corners[corner] as u32);
                    if a != b && b != c && a != c {
                        surface.faces.corners.extend([a, b, c]);
                        surface.faces.end_face();
                    }
                }
            }
            Ok(())
        })?;
        self.keep(0, surface);
        Ok(())
    }

    /// Gives false, and reads nothing, if the edges do not name their ends in a known way.
    pub fn read_edges(
        &mut self,
        body: &mut Body,
        element: &Element,
        model: &mut ParsedModel,
    ) -> Result<bool> {
        let mut untaken = Untaken::of(element);
        let [Some((from, _)), Some((to, _))] =
            ["vertex1", "vertex2"].map(|end| take(&mut untaken.scalars, &[end]))
        else {
            return Ok(false);
        };
        untaken.leave_out("edges", model);
        body.read(element, |row, place| {
            let ends = [row.scalars[from], row.scalars[to]];
            check_indices(&ends, self.vertex_count, "edge", place)?;
            self.lines.extend(ends.map(|index| index as u32));
            Ok(())
        })?;
        Ok(true)
    }
}
