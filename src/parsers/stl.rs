use crate::{ParsedColumn, ParsedPart, Result};
use std::io::{Error, ErrorKind, Read, Seek};

fn explain(error: Error, facet: usize) -> String {
    match error.kind() {
        ErrorKind::UnexpectedEof => format!("it is cut off in facet {facet}."),
        _ => format!("facet {facet} is broken or cut off: {error}."),
    }
}

pub fn parse(mut file: impl Read + Seek) -> Result<ParsedPart> {
    let (mut positions, mut normals) = (Vec::new(), Vec::new());
    for (facet, triangle) in
        stl_io::create_stl_reader(&mut file).map_err(|error| explain(error, 0))?.enumerate()
    {
        let triangle = triangle.map_err(|error| explain(error, facet))?;
        for vertex in triangle.vertices {
            positions.extend(vertex.0);
            normals.extend(triangle.normal.0);
        }
    }
    let columns =
        vec![ParsedColumn::singles("position", &positions, 3), ParsedColumn::singles("normal", &normals, 3)];
    Ok(ParsedPart { columns, ..ParsedPart::default() })
}
