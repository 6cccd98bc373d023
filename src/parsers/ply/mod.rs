//! PLY: which of its elements are read, and the parts that they make.

mod body;
mod header;
mod shapes;
mod vertices;

use crate::Result;
use crate::input::Input;
use crate::model::{Numbers, ParsedColumn, ParsedModel, ParsedPart, Primitives};
use body::Body;
use header::{Element, Header};
use shapes::{Shapes, Surface};

/// From the names of the columns, the places of x, y and z. A concave face cannot be cut without them.
pub type FindAxes<'a> = &'a dyn Fn(&[&str]) -> Vec<usize>;

/// A row for each corner, since each has texture coordinates of its own.
fn textured_part(columns: &[ParsedColumn], surface: &Surface, corners: &[u32]) -> ParsedPart {
    let vertices: Vec<_> = corners.iter().map(|corner| surface.faces.corners[*corner as usize]).collect();
    let picked = |column: &ParsedColumn| ParsedColumn {
        largest: column.largest,
        ..ParsedColumn::new(&column.name, column.data.picked(&vertices), 1)
    };
    let mut columns: Vec<_> = columns.iter().map(picked).collect();
    let uvs = corners.iter().flat_map(|corner| surface.uvs[*corner as usize]).collect();
    columns.push(ParsedColumn::new("uv", Numbers::Doubles(uvs), 2));
    ParsedPart { columns, ..ParsedPart::default() }
}

fn parts_of(
    columns: Vec<ParsedColumn>,
    shapes: Shapes,
    textures: &[String],
    find_axes: FindAxes,
) -> Result<Vec<ParsedPart>> {
    if shapes.surfaces.is_empty() {
        let primitives = if shapes.lines.is_empty() { Primitives::Points } else { Primitives::Lines };
        return Ok(vec![ParsedPart { columns, primitives, indices: shapes.lines, ..ParsedPart::default() }]);
    }
    let places = find_axes(&columns.iter().map(|column| &*column.name).collect::<Vec<_>>());
    let axes = [0, 1, 2].map(|axis| Some(&columns[*places.get(axis)?].data));
    let position_of = |vertex: u32| axes.map(|axis| axis.map_or(0.0, |numbers| numbers.get(vertex as usize)));
    let mut parts = Vec::new();
    for (number, surface) in shapes.surfaces {
        // Faces without texture coordinates are all in one surface.
        if surface.uvs.is_empty() {
            let indices = surface.faces.into_triangles(position_of)?;
            return Ok(vec![ParsedPart { columns, indices, ..ParsedPart::default() }]);
        }
        let material = usize::try_from(number).ok().and_then(|at| textures.get(at)).cloned();
        let corners = surface.faces.triangle_corners(position_of)?;
        parts.push(ParsedPart { material, ..textured_part(&columns, &surface, &corners) });
    }
    Ok(parts)
}

fn check_not_compressed(vertices: &Element) -> Result<()> {
    if vertices.properties.iter().any(|property| property.name == "packed_position") {
        return Err(
            "it is a compressed Gaussian splat PLY, which is not read. Export it uncompressed.".into()
        );
    }
    Ok(())
}

pub fn read(mut input: Input, find_axes: FindAxes) -> Result<ParsedModel> {
    let Header { encoding, mut elements, textures, stray_lines } = Header::read(&mut input)?;
    let mut body = Body { input, encoding, has_long_lines: false };
    let mut model = ParsedModel::default();
    stray_lines.iter().for_each(|line| model.leave_out(&format!("line {line} of the header")));
    elements.retain(|element| element.count > 0 && !element.properties.is_empty());
    let place_of = |name: &str| elements.iter().position(|element| element.name.eq_ignore_ascii_case(name));
    let vertices_at = place_of("vertex");
    // A file is drawn as the first of these that it has. Any other is listed.
    let shapes_at = ["face", "tristrips", "edge"].into_iter().find_map(place_of);
    let mut shapes =
        Shapes { vertex_count: vertices_at.map_or(0, |at| elements[at].count), ..Shapes::default() };
    let mut columns = Vec::new();
    for (at, element) in elements.iter().enumerate() {
        match &*element.name.to_lowercase() {
            _ if Some(at) == vertices_at => {
                check_not_compressed(element)?;
                columns = vertices::read(&mut body, element, &mut model)?;
            }
            "face" if Some(at) == shapes_at => shapes.read_faces(&mut body, element, &mut model)?,
            "tristrips" if Some(at) == shapes_at => shapes.read_strips(&mut body, element, &mut model)?,
            "edge" if Some(at) == shapes_at && shapes.read_edges(&mut body, element, &mut model)? => {}
            _ => {
                body.read(element, |_, _| Ok(()))?;
                model.leave_out(&element.name);
            }
        }
    }
    if body.has_long_lines {
        model.leave_out("numbers at the ends of lines, which the header does not name");
    }
    model.not_packed.extend(body.rest(elements.last())?);
    model.needs_weld = shapes.surfaces.values().any(|surface| !surface.uvs.is_empty());
    model.parts = parts_of(columns, shapes, &textures, find_axes)?;
    Ok(model)
}
