//! PLY: a column for each number of a vertex, and the triangles of its faces.

mod body;
mod header;

use crate::Result;
use crate::faces::Faces;
use crate::input::Input;
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart};
use body::Body;
use header::{Element, Encoding, Header, Property, Type};

fn is_list(property: &&Property) -> bool {
    property.length.is_some()
}

/// Programs put units and radii into names, as in `scalar_Roughness_(0.1)`. That becomes `scalar_Roughness_0_1`.
fn column_name(name: &str, taken: &[Property]) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_' || letter == '-';
    let starts_plain = |name: &str| name.starts_with(|item: char| item.is_ascii_alphabetic() || item == '_');
    if name.chars().all(is_plain) && starts_plain(name) {
        return name.into();
    }
    let words: Vec<_> =
        name.split(|item: char| !item.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut plain = words.join("_");
    if !starts_plain(&plain) || taken.iter().any(|item| item.name == plain) {
        let place = taken.iter().position(|item| item.name == name).unwrap_or_default() + 1;
        plain = format!("property{place}_{plain}").trim_end_matches('_').into();
    }
    plain
}

fn read_vertices(body: &mut Body, element: &Element, model: &mut ParsedModel) -> Result<Vec<ParsedColumn>> {
    let mut columns = Vec::new();
    for Property { name, of, length } in &element.properties {
        if length.is_some() {
            model.leave_out(name);
            continue;
        }
        // Text may have more digits than its type says.
        let fits_single = of.bytes() < 4 || (*of == Type::F32 && body.encoding != Encoding::Text);
        let data = match fits_single {
            true => Numbers::Singles(Vec::with_capacity(element.count)),
            false => Numbers::Doubles(Vec::with_capacity(element.count)),
        };
        let mut column = ParsedColumn::new(&column_name(name, &element.properties), data, 1);
        if column.name != *name {
            model.notes.push(format!("{name} is named {}, so that a shader can use it.", column.name));
        }
        if let (Type::U8 | Type::U16, Some((_, greatest))) = (of, of.limits()) {
            column.largest = greatest as u32;
        }
        columns.push(column);
    }
    body.read(element, |row, _| {
        columns.iter_mut().zip(&row.scalars).for_each(|(column, number)| column.data.push(*number));
        Ok(())
    })?;
    Ok(columns)
}

#[derive(Default)]
struct Surface {
    faces: Faces,
    /// For each corner, if the faces have texture coordinates of their own.
    uvs: Vec<[f64; 2]>,
}

fn read_faces(
    body: &mut Body,
    element: &Element,
    vertices: usize,
    model: &mut ParsedModel,
) -> Result<Surface> {
    let lists: Vec<_> = element.properties.iter().filter(is_list).collect();
    let place_of = |names: &[&str]| lists.iter().position(|list| names.contains(&&*list.name.to_lowercase()));
    let corners_at =
        place_of(&["vertex_indices", "vertex_index"]).ok_or("its faces have no list vertex_indices.")?;
    let uvs_at = place_of(&["texcoord"]);
    let unread_lists =
        (0..lists.len()).filter(|at| *at != corners_at && Some(*at) != uvs_at).map(|at| lists[at]);
    for property in unread_lists.chain(element.properties.iter().filter(|property| !is_list(property))) {
        model.leave_out(&format!("{} of the faces", property.name));
    }
    let Surface { mut faces, mut uvs } = Surface::default();
    body.read(element, |row, face| {
        let corners = &row.lists[corners_at];
        if let Some(index) = corners.iter().find(|index| !(0.0..vertices as f64).contains(index)) {
            return Err(format!("face {face} has the index {index}, which is past the {vertices} vertices."));
        }
        faces.corners.extend(corners.iter().map(|index| *index as u32));
        if !faces.end_face() {
            model.leave_out("faces with fewer than three corners");
        } else if let Some(at) = uvs_at {
            let typed = |number: f64| if lists[at].of == Type::F32 { (number as f32).into() } else { number };
            uvs.extend(row.lists[at].as_chunks().0.iter().map(|uv: &[f64; 2]| uv.map(typed)));
            uvs.resize(faces.corners.len(), [0.0; 2]);
        }
        Ok(())
    })?;
    Ok(Surface { faces, uvs })
}

fn part_of(mut columns: Vec<ParsedColumn>, Surface { faces, uvs }: Surface) -> ParsedPart {
    // Beside x, a position may be called px, posx or position_x.
    let axes = ['x', 'y', 'z'].map(|axis| {
        let is_axis = |name: String| name.ends_with(axis) && (name.len() == 1 || name.starts_with('p'));
        columns.iter().find(|column| is_axis(column.name.to_lowercase())).map(|item| &item.data)
    });
    let position_of = |vertex: u32| axes.map(|axis| axis.map_or(0.0, |numbers| numbers.get(vertex as usize)));
    if uvs.is_empty() {
        let indices = faces.into_triangles(position_of);
        return ParsedPart { columns, is_points: indices.is_empty(), indices, ..ParsedPart::default() };
    }
    let corners = faces.triangle_corners(position_of);
    let vertices: Vec<_> = corners.iter().map(|corner| faces.corners[*corner as usize]).collect();
    columns.iter_mut().for_each(|column| column.data = column.data.picked(&vertices));
    let uvs = corners.iter().flat_map(|corner| uvs[*corner as usize]).collect();
    columns.push(ParsedColumn::new("uv", Numbers::Doubles(uvs), 2));
    ParsedPart { columns, ..ParsedPart::default() }
}

pub fn read(input: Input) -> Result<ParsedModel> {
    let mut input = input.without_utf16();
    let Header { encoding, elements } = Header::read(&mut input)?;
    let mut body = Body { input, encoding, has_long_lines: false };
    let elements: Vec<_> =
        elements.iter().filter(|element| element.count > 0 && !element.properties.is_empty()).collect();
    let [vertices_at, faces_at] = ["vertex", "face"]
        .map(|name| elements.iter().position(|element| element.name.eq_ignore_ascii_case(name)));
    let (mut model, mut columns, mut surface) = (ParsedModel::default(), Vec::new(), Surface::default());
    for (at, element) in elements.iter().enumerate() {
        if Some(at) == vertices_at {
            columns = read_vertices(&mut body, element, &mut model)?;
        } else if Some(at) == faces_at {
            surface =
                read_faces(&mut body, element, vertices_at.map_or(0, |at| elements[at].count), &mut model)?;
        } else {
            body.read(element, |_, _| Ok(()))?;
            model.leave_out(&element.name);
        }
    }
    if body.has_long_lines {
        model.leave_out("numbers at the ends of lines, which the header does not name");
    }
    model.not_packed.extend(body.rest()?);
    model.needs_weld = !surface.uvs.is_empty();
    model.parts.push(part_of(columns, surface));
    Ok(model)
}
