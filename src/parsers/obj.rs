use crate::{ParsedColumn, ParsedPart, Result, triangles_of};
use std::io::{BufRead, Read};
use tobj::{LoadError, LoadOptions, Material, Model};

/// tobj does not say in which line it stopped.
struct Counted<R> {
    file: R,
    lines: usize,
}

impl<R: BufRead> Read for Counted<R> {
    fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
        self.file.read(to)
    }
}

impl<R: BufRead> BufRead for Counted<R> {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        self.file.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.file.consume(length);
    }

    fn read_line(&mut self, line: &mut String) -> std::io::Result<usize> {
        self.lines += 1;
        self.file.read_line(line)
    }
}

fn explain(error: LoadError, line: usize) -> String {
    let (is_in_line, what) = match error {
        LoadError::FaceVertexOutOfBounds => (false, "a face has an index past the vertices"),
        LoadError::FaceTexCoordOutOfBounds => (false, "a face has an index past the texture coordinates"),
        LoadError::FaceNormalOutOfBounds => (false, "a face has an index past the normals"),
        LoadError::FaceColorOutOfBounds => (false, "only some of the vertices have a colour"),
        LoadError::PositionParseError | LoadError::ScalingByZeroError => {
            (true, "a vertex needs three numbers")
        }
        LoadError::ColorParseError => (true, "a vertex's colour needs three numbers"),
        LoadError::NormalParseError => (true, "a normal needs three numbers"),
        LoadError::TexcoordParseError => (true, "a texture coordinate needs two numbers"),
        LoadError::FaceParseError | LoadError::InvalidPolygon => (true, "a face needs whole numbers"),
        other => return format!("line {line}: {other}."),
    };
    if is_in_line { format!("line {line}: {what}. Is the file cut off?") } else { format!("{what}.") }
}

fn part(Model { name, mesh }: Model, materials: &[String]) -> Result<ParsedPart> {
    let rows = mesh.positions.len() / 3;
    let mut columns = Vec::new();
    for (key, numbers, size) in [
        ("position", mesh.positions, 3),
        ("normal", mesh.normals, 3),
        ("uv", mesh.texcoords, 2),
        ("color", mesh.vertex_color, 3),
    ] {
        if numbers.len() == rows * size {
            columns.push(ParsedColumn::doubles(key, &numbers, size as u32));
        } else if !numbers.is_empty() {
            return Err(format!(
                "in \"{name}\", only some corners have a {key}. Export it with all or none, or check that it is whole."
            ));
        }
    }
    let material = mesh.material_id.map(|id| materials[id % materials.len()].clone());
    Ok(ParsedPart {
        name,
        material,
        columns,
        triangles: triangles_of(&mesh.indices),
        ..ParsedPart::default()
    })
}

pub fn parse(file: impl BufRead, materials: &[String]) -> Result<Vec<ParsedPart>> {
    let options =
        LoadOptions { single_index: true, triangulate: true, ignore_lines: true, ignore_points: false };
    // tobj splits by material only where a library has named it.
    let library = |_: &_| {
        let ids = materials.iter().cloned().zip(0..).collect();
        Ok((vec![Material::default(); materials.len()], ids))
    };
    let mut file = Counted { file: (&b"mtllib all\n"[..]).chain(file), lines: 0 };
    let (models, _) =
        tobj::load_obj_buf(&mut file, &options, library).map_err(|error| explain(error, file.lines - 1))?;
    models
        .into_iter()
        .filter(|model| !model.mesh.indices.is_empty())
        .map(|model| part(model, materials))
        .collect()
}
