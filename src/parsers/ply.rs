use crate::{ParsedColumn, ParsedPart, Result, triangles_of};
use ply_rs_bw::parser::{ParseError, Parser, Reader};
use ply_rs_bw::ply::{
    ElementDef, Encoding, Header, Property, PropertyAccess, PropertyAccessResult, PropertyType, ScalarType,
};
use std::io::{BufRead, ErrorKind};

/// One element's properties, in order.
struct Row {
    scalars: Vec<f64>,
    lists: Vec<Vec<f64>>,
}

impl PropertyAccess for Row {
    fn new() -> Self {
        Self { scalars: Vec::with_capacity(16), lists: Vec::new() }
    }

    fn set_property(&mut self, _: &str, property: Property) -> PropertyAccessResult {
        fn widened<T: Into<f64>>(list: Vec<T>) -> Vec<f64> {
            list.into_iter().map(T::into).collect()
        }
        match property {
            Property::Char(number) => self.scalars.push(number.into()),
            Property::UChar(number) => self.scalars.push(number.into()),
            Property::Short(number) => self.scalars.push(number.into()),
            Property::UShort(number) => self.scalars.push(number.into()),
            Property::Int(number) => self.scalars.push(number.into()),
            Property::UInt(number) => self.scalars.push(number.into()),
            Property::Float(number) => self.scalars.push(number.into()),
            Property::Double(number) => self.scalars.push(number),
            Property::ListChar(list) => self.lists.push(widened(list)),
            Property::ListUChar(list) => self.lists.push(widened(list)),
            Property::ListShort(list) => self.lists.push(widened(list)),
            Property::ListUShort(list) => self.lists.push(widened(list)),
            Property::ListInt(list) => self.lists.push(widened(list)),
            Property::ListUInt(list) => self.lists.push(widened(list)),
            Property::ListFloat(list) => self.lists.push(widened(list)),
            Property::ListDouble(list) => self.lists.push(list),
        }
        PropertyAccessResult::Set
    }
}

fn bytes_of(scalar: &ScalarType) -> u64 {
    match scalar {
        ScalarType::Char | ScalarType::UChar => 1,
        ScalarType::Short | ScalarType::UShort => 2,
        ScalarType::Int | ScalarType::UInt | ScalarType::Float => 4,
        ScalarType::Double => 8,
    }
}

/// Before any room is made for what the header claims.
fn check_claims(header: &Header, mut left: u64) -> Result<()> {
    for element in header.elements.values() {
        let least = |data_type: &PropertyType| match data_type {
            // A digit and a space.
            _ if header.encoding == Encoding::Ascii => 2,
            PropertyType::Scalar(scalar) | PropertyType::List(scalar, _) => bytes_of(scalar),
        };
        let row: u64 = element.properties.values().map(|property| least(&property.data_type)).sum();
        left = left.checked_sub(row.saturating_mul(element.count as u64)).ok_or_else(|| {
            format!(
                "its header claims {} of \"{}\", more than the file holds. Is it cut off?",
                element.count, element.name
            )
        })?;
    }
    Ok(())
}

struct Body<R> {
    file: R,
    encoding: Encoding,
    line_number: usize,
    line: String,
}

impl<R: BufRead> Body<R> {
    fn row(&mut self, element: &ElementDef, index: usize) -> Result<Row> {
        let parser = Parser::<Row>::new();
        let cut_off =
            || format!("it is cut off after {index} of the {} of \"{}\".", element.count, element.name);
        let explain = |error: ParseError| {
            if error.kind() == ErrorKind::UnexpectedEof { cut_off() } else { error.to_string() }
        };
        match self.encoding {
            Encoding::BinaryLittleEndian => {
                parser.read_little_endian_element(&mut self.file, element).map_err(explain)
            }
            Encoding::BinaryBigEndian => {
                parser.read_big_endian_element(&mut self.file, element).map_err(explain)
            }
            Encoding::Ascii => loop {
                self.line.clear();
                self.line_number += 1;
                if self.file.read_line(&mut self.line).map_err(|error| error.to_string())? == 0 {
                    return Err(cut_off());
                }
                let text = self.line.trim();
                if !text.is_empty() {
                    return parser.read_ascii_element(text, element).map_err(|_| {
                        let (number, name) = (self.line_number, &element.name);
                        format!("line {number}: \"{text:.60}\" is not the numbers of one \"{name}\". Is the file cut off?")
                    });
                }
            },
        }
    }
}

fn scalars(element: &ElementDef) -> impl Iterator<Item = (&String, &ScalarType)> {
    element.properties.iter().filter_map(|(name, property)| match &property.data_type {
        PropertyType::Scalar(scalar) => Some((name, scalar)),
        PropertyType::List(..) => None,
    })
}

fn lists(element: &ElementDef) -> impl Iterator<Item = &String> {
    element
        .properties
        .iter()
        .filter(|(_, own)| matches!(own.data_type, PropertyType::List(..)))
        .map(|(name, _)| name)
}

enum Numbers {
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
}

fn read_vertices(body: &mut Body<impl BufRead>, element: &ElementDef, part: &mut ParsedPart) -> Result<()> {
    let room = |(_, scalar): (_, &ScalarType)| match scalar {
        ScalarType::Int | ScalarType::UInt | ScalarType::Double => {
            Numbers::Doubles(Vec::with_capacity(element.count))
        }
        _ => Numbers::Singles(Vec::with_capacity(element.count)),
    };
    let mut columns: Vec<_> = scalars(element).map(room).collect();
    for index in 0..element.count {
        for (column, number) in columns.iter_mut().zip(body.row(element, index)?.scalars) {
            match column {
                Numbers::Singles(numbers) => numbers.push(number as f32),
                Numbers::Doubles(numbers) => numbers.push(number),
            }
        }
    }
    for ((name, scalar), column) in scalars(element).zip(columns) {
        let mut column = match column {
            Numbers::Singles(numbers) => ParsedColumn::singles(name, &numbers, 1),
            Numbers::Doubles(numbers) => ParsedColumn::doubles(name, &numbers, 1),
        };
        if matches!(scalar, ScalarType::UChar | ScalarType::UShort) {
            column.largest = (1 << (bytes_of(scalar) * 8)) - 1;
        }
        part.columns.push(column);
    }
    part.left_out.extend(lists(element).cloned());
    Ok(())
}

fn read_faces(
    body: &mut Body<impl BufRead>,
    element: &ElementDef,
    vertices: usize,
    part: &mut ParsedPart,
) -> Result<()> {
    let place_of = |names: &[&str]| lists(element).position(|own| names.contains(&&*own.to_lowercase()));
    let corners_at =
        place_of(&["vertex_indices", "vertex_index"]).ok_or("its faces have no list vertex_indices.")?;
    let uvs_at = place_of(&["texcoord"]);
    let (mut indices, mut uvs) = (Vec::new(), Vec::new());
    for face in 0..element.count {
        let Row { lists, .. } = body.row(element, face)?;
        let corners = &lists[corners_at];
        if let Some(index) = corners.iter().find(|index| !(0.0..vertices as f64).contains(index)) {
            return Err(format!("face {face} has the index {index}, which is past the {vertices} vertices."));
        }
        for corner in (2..corners.len()).flat_map(|last| [0, last - 1, last]) {
            indices.push(corners[corner] as u32);
            uvs.extend(
                uvs_at.iter().flat_map(|at| lists[*at].get(corner * 2..corner * 2 + 2).unwrap_or(&[0.0; 2])),
            );
        }
    }
    part.triangles = triangles_of(&indices);
    part.corner_columns.extend((!uvs.is_empty()).then(|| ParsedColumn::doubles("uv", &uvs, 2)));
    let unread = lists(element)
        .enumerate()
        .filter(|(at, _)| *at != corners_at && Some(*at) != uvs_at)
        .map(|(_, name)| name);
    part.left_out.extend(
        unread.chain(scalars(element).map(|(name, _)| name)).map(|name| format!("{name} of the faces")),
    );
    Ok(())
}

pub fn parse(file: impl BufRead, length: u64) -> Result<ParsedPart> {
    let mut reader = Reader::new(file);
    let mut header = Parser::<Row>::new().read_header(&mut reader).map_err(|error| {
        format!("its header is broken or cut off. {}", error.to_string().lines().next().unwrap_or_default())
    })?;
    check_claims(&header, length)?;
    for property in header.elements.values_mut().flat_map(|element| element.properties.values_mut()) {
        // Text may have more digits than its type says.
        if header.encoding == Encoding::Ascii && property.data_type == PropertyType::Scalar(ScalarType::Float)
        {
            property.data_type = PropertyType::Scalar(ScalarType::Double);
        }
    }
    let line_number = reader.line() - 1;
    let mut body =
        Body { file: reader.into_inner(), encoding: header.encoding, line_number, line: String::new() };
    let is_named = |element: &ElementDef, name| element.name.eq_ignore_ascii_case(name);
    let vertices = header.elements.values().find(|own| is_named(own, "vertex")).map_or(0, |own| own.count);
    let mut part = ParsedPart::default();
    for element in header.elements.values().filter(|own| own.count > 0 && !own.properties.is_empty()) {
        if is_named(element, "vertex") {
            read_vertices(&mut body, element, &mut part)?;
        } else if is_named(element, "face") {
            read_faces(&mut body, element, vertices, &mut part)?;
        } else {
            (0..element.count).try_for_each(|index| body.row(element, index).map(drop))?;
            part.left_out.push(element.name.clone());
        }
    }
    Ok(part)
}
