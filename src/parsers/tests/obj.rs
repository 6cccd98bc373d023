use super::spelling::{Mesh, encoded, numbered, text, words};
use super::{at_corners, numbers, survives_damage, try_read};
use crate::model::ParsedModel;
use crate::obj::read;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

fn model(text: &str) -> ParsedModel {
    try_read(read, text).unwrap()
}

#[test]
fn any_mesh_in_any_spelling_reads_back() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..400 {
        let mesh = Mesh::random(&mut random);
        let mut lines = vec![words("# from C:\\Gelände\\"), words("mtllib C:\\a\\"), words("o Tür#2")];
        for position in &mesh.positions {
            let mut line = numbered("v", position, &mut random);
            line.extend(random.choice(["2", "# note", "#\\", ""]).map(String::from));
            lines.extend([
                line,
                numbered("vn", position, &mut random),
                numbered("vt", position, &mut random),
            ]);
        }
        for face in &mesh.faces {
            let back = if random.bool() { mesh.positions.len() as isize + 1 } else { 0 };
            let mut line = vec!["f".to_string()];
            for index in face.iter().map(|vertex| *vertex as isize + 1 - back) {
                line.push(format!("{index}/{index}/{index}"));
            }
            lines.push(line);
        }
        let file = encoded(&text(&lines, &mut random), &mut random);
        let part = &try_read(read, &file).unwrap().parts[0];
        assert_eq!(part.name, "Tür#2");
        assert_eq!(at_corners(part, "position"), mesh.corners());
        assert_eq!(at_corners(part, "normal"), mesh.corners());
        assert_eq!(at_corners(part, "uv")[..2], mesh.corners()[..2]);
        survives_damage(read, &file, &mut random);
    }
}

#[test]
fn a_statement_goes_on_after_a_backslash() {
    let part = &model("v 0 0\\\n0\nv 1 \\ \r\n0 \\\n0 # a\\\nv 0 1 0\ng dir\\\nf 1 2 \\\n3").parts[0];
    assert_eq!(at_corners(part, "position"), [0., 0., 0., 1., 0., 0., 0., 1., 0.]);
}

#[test]
fn a_line_may_be_longer_than_the_buffer() {
    let part = &model(&format!("# {}\n{TRIANGLE}f 1 2 3", "a".repeat(1 << 20))).parts[0];
    assert_eq!(part.indices, [0, 1, 2]);
}

#[test]
fn a_face_may_come_before_its_vertices() {
    assert_eq!(numbers(&model(&format!("f 3 2 1\n{TRIANGLE}")).parts[0], "position")[..3], [0., 1., 0.]);
}

#[test]
fn what_only_some_corners_have_is_missing_in_the_others() {
    let part = &model("v 0 0 0\nv 1 0 0 1 0 0\nv 0 1 0 0 1 0 0.5\nvt 0.5\nf 1/1 2 3//1").parts[0];
    let missing: Vec<_> = part.columns.iter().map(|column| (&*column.name, &column.missing[..])).collect();
    assert_eq!(missing, [("position", &[][..]), ("uv", &[2, 3, 4, 5]), ("color", &[0, 1, 2, 3, 7])]);
    assert_eq!(numbers(part, "uv")[..2], [0.5, 0.0]);
}

#[test]
fn windows_spells_what_is_not_finite_in_its_own_way() {
    let position = numbers(&model("v -1.#INF00 1.#QNAN -nan(ind)").parts[0], "position");
    assert!(position[0] == f64::NEG_INFINITY && position[1].is_nan() && position[2].is_nan());
}

#[test]
fn a_fault_has_its_line_and_only_an_early_end_is_called_cut_off() {
    for (rest, message) in [
        (
            "v 1 2",
            "line 4: a vertex needs three numbers, and then three or four for a colour. Is the file cut off?",
        ),
        ("f 1 2\n", "line 4: a face needs three corners."),
        ("v 0,5 1 2\n", "line 4: \"0,5\" is not a number."),
        ("f 1 2 4\nf 1 2 3", "line 4: the index 4 is past the vertices."),
        ("f 1 2 -4\n", "line 4: the index -4 is past the vertices."),
        ("vn 0 0 1\nf 1//1 2//1 3//2\n", "line 5: the index 2 is past the normals."),
        ("f 1 2 3.5\n", "line 4: a face needs whole numbers, not \"3.5\"."),
    ] {
        assert_eq!(try_read(read, format!("{TRIANGLE}{rest}")).unwrap_err(), message);
    }
}

#[test]
fn a_no_break_space_parts_numbers_and_unicode_minus_is_refused() {
    assert_eq!(numbers(&model("v 1\u{a0}2 3").parts[0], "position"), [1., 2., 3.]);
    assert!(try_read(read, "v 1 \u{2212}2 3").is_err());
}

#[test]
fn whatever_is_not_taken_is_listed() {
    let rest = "v 0 0 1 2\nvt 0 0 0\nvt 0 0 1\nvc 1 0 0\ns 1\np 1\nmtllib a\nf 1/1 2/2 3/1";
    let listed = [
        "the fourth numbers of vertices",
        "the third numbers of texture coordinates",
        "\"vc\" statements",
        "smoothing groups",
        "points",
        "vertices that no face uses",
    ];
    assert_eq!(model(&format!("{TRIANGLE}{rest}")).not_packed, listed);
}
