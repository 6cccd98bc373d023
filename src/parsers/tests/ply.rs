use super::spelling::{Mesh, encoded, numbered, text, words};
use super::{at_corners, numbers, survives_damage, try_read};
use crate::Result;
use crate::input::Input;
use crate::model::{ParsedModel, Primitives};
use fastrand::Rng;

/// The first three columns are the position.
fn read(input: Input) -> Result<ParsedModel> {
    crate::ply::read(input, &|names| (0..names.len().min(3)).collect())
}

fn binary(kind: &str, value: f64, is_big: bool) -> Vec<u8> {
    let mut bytes = match kind {
        "float" | "float32" => (value as f32).to_le_bytes().to_vec(),
        "double" | "float64" => value.to_le_bytes().to_vec(),
        "uchar" | "int8" => vec![value as u8],
        "ushort" | "int16" => (value as u16).to_le_bytes().to_vec(),
        _ => (value as u32).to_le_bytes().to_vec(),
    };
    if is_big {
        bytes.reverse();
    }
    bytes
}

fn file_of(mesh: &Mesh, random: &mut Rng) -> Vec<u8> {
    let format = random.choice(["ascii", "binary_little_endian", "binary_big_endian"]).unwrap();
    let real = random.choice(["float", "float32", "double", "float64"]).unwrap();
    let [length, index] =
        [(); 2].map(|()| random.choice(["uchar", "int8", "ushort", "int16", "int", "uint32"]).unwrap());
    let typed = |kind, value: usize| (kind, value as f64);
    let vertex = |point: &[f64; 3]| point.map(|value| (real, value)).to_vec();
    let face = |corners: &Vec<usize>| {
        [typed(length, corners.len())].into_iter().chain(corners.iter().map(|at| typed(index, *at))).collect()
    };
    let mut elements: [(String, Vec<Vec<_>>); 3] = [
        (
            format!("vertex #\nproperty {real} x\nproperty {real} y\nproperty {real} z"),
            mesh.positions.iter().map(vertex).collect(),
        ),
        (
            format!("face #\nproperty list {length} {index} vertex_indices"),
            mesh.faces.iter().map(face).collect(),
        ),
        ("camera #\nproperty uchar lens".into(), vec![vec![("uchar", 10.0)]]),
    ];
    random.shuffle(&mut elements);
    let declared: String = elements
        .iter()
        .map(|(lines, rows)| format!("element {}\n", lines.replace('#', &rows.len().to_string())))
        .collect();
    let header = format!("ply\nformat {format} 1.0\ncomment Gelände\n{declared}obj_info\nend_header\n");
    let rows = elements.iter().flat_map(|(_, rows)| rows);
    if format == "ascii" {
        let mut lines: Vec<_> = header.lines().map(words).collect();
        lines
            .extend(rows.map(|row| numbered("", &row.iter().map(|item| item.1).collect::<Vec<_>>(), random)));
        return encoded(&text(&lines, random), random);
    }
    let header = header.replace('\n', random.choice(["\n", "\r\n", "\r"]).unwrap());
    let body = rows.flatten().flat_map(|(kind, value)| binary(kind, *value, format.contains("big")));
    header.chars().map(|latin1| latin1 as u8).chain(body).collect()
}

#[test]
fn any_mesh_in_any_spelling_reads_back() {
    let mut random = Rng::with_seed(3);
    for _ in 0..400 {
        let mesh = Mesh::random(&mut random);
        let file = file_of(&mesh, &mut random);
        let model = try_read(read, &file).unwrap();
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            let wanted: Vec<_> = mesh.corners().into_iter().skip(axis).step_by(3).collect();
            assert_eq!(at_corners(&model.parts[0], name), wanted);
        }
        assert_eq!(model.not_packed, ["camera"]);
        survives_damage(read, &file, &mut random);
    }
}

fn ascii(elements: &str, body: &str) -> String {
    format!("ply\nformat ascii 1.0\n{elements}\nend_header\n{body}")
}

#[test]
fn a_concave_face_takes_its_texture_coordinates_along() {
    let elements = "element vertex 4\nproperty float px\nproperty float py\n\
        element face 1\nproperty list uchar int vertex_index\nproperty list uchar float texcoord";
    let model = try_read(read, ascii(elements, "0 0\n2 1\n4 0\n2 4\n4 0 1 2 3 8 0 0 2 1 4 0 2 4\n")).unwrap();
    let [x, y, uv] = ["px", "py", "uv"].map(|name| numbers(&model.parts[0], name));
    assert_eq!(uv, x.iter().zip(&y).flat_map(|(x, y)| [*x, *y]).collect::<Vec<_>>());
    assert!(y.chunks(3).all(|triangle| triangle.contains(&1.0) && triangle.contains(&4.0)), "{y:?}");
}

#[test]
fn names_become_ones_that_a_shader_can_use() {
    let elements = "element vertex 1\nproperty int a_(0.1)\nproperty int a-b\nproperty int 2nd\nproperty int c d\nproperty int c_d";
    let model = try_read(read, ascii(elements, "1 2 3 4 5")).unwrap();
    let names: Vec<_> = model.parts[0].columns.iter().map(|column| &column.name).collect();
    assert_eq!(names, ["a_0_1", "a-b", "property3_2nd", "property4_c_d", "c_d"]);
}

#[test]
fn what_the_header_does_not_count_is_listed_or_refused() {
    let model = try_read(read, ascii("element vertex 1\nproperty float x", "1 2\n\nend\n")).unwrap();
    assert!(model.not_packed[0].contains("ends of lines") && model.not_packed[1].contains("from line 8 on"));
    assert!(
        try_read(read, ascii("element vertex 1\nproperty float x", "1\n3\n"))
            .unwrap_err()
            .contains("more records")
    );
    let file = "ply\nformat binary_big_endian 1.0\nelement vertex 1\nproperty float x\nend_header\nabcdef";
    assert_eq!(
        try_read(read, file).unwrap().not_packed,
        ["2 bytes after the elements that the header counts"]
    );
}

#[test]
fn a_fault_has_its_line_and_only_an_early_end_is_called_cut_off() {
    for (body, message) in [
        ("10 20\n300\n40 50\n", "line 8: the header promises a whole number from 0 to 255, and this is 300."),
        ("10 20\n30\n40 50\n", "line 8: it has too few numbers for one \"vertex\"."),
        ("10 20\n30", "line 8: it has too few numbers for one \"vertex\". Is the file cut off?"),
        ("100 200\n", "it is cut off after 1 of the 2 of \"vertex\"."),
    ] {
        let file = ascii("element vertex 2\nproperty uchar x\nproperty float y", body);
        assert_eq!(try_read(read, file).unwrap_err(), message);
    }
    assert_eq!(
        try_read(read, ascii("element vertex 1\nproperty real x", "1")).unwrap_err(),
        "line 4: \"real\" is no type of PLY."
    );
}

#[test]
fn a_64_bit_number_is_read_if_a_double_holds_it() {
    for (whole, is_held) in
        [(1_i64 << 53, true), ((1 << 53) + 1, false), (-(1 << 62), true), (i64::MAX, false)]
    {
        let text = ascii("element vertex 1\nproperty int64 id", "");
        let binary = [text.replace("ascii", "binary_big_endian").as_bytes(), &whole.to_be_bytes()].concat();
        for file in [format!("{text}{whole}\n").into_bytes(), binary] {
            match try_read(read, file) {
                Ok(model) => assert!(is_held && numbers(&model.parts[0], "id") == [whole as f64]),
                Err(message) => assert!(!is_held && message.contains("a double cannot hold")),
            }
        }
    }
}

#[test]
fn edges_are_lines_unless_there_are_faces() {
    let edges = "element vertex 3\nproperty int x\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nproperty int red";
    let lines = try_read(read, ascii(edges, "1\n2\n3\n2 0 9\n")).unwrap();
    assert_eq!((lines.parts[0].primitives, &lines.parts[0].indices[..]), (Primitives::Lines, &[2, 0][..]));
    assert_eq!(lines.not_packed, ["red of the edges"]);
    let both = format!("{edges}\nelement face 1\nproperty list uchar int vertex_indices");
    assert_eq!(try_read(read, ascii(&both, "1\n2\n3\n2 0 9\n3 0 1 2\n")).unwrap().not_packed, ["edge"]);
}
