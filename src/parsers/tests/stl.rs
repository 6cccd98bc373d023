use super::spelling::{Mesh, encoded, numbered, text, words};
use super::{numbers, survives_damage, try_read};
use crate::stl::read;

fn binary(header: &str, count: usize, normal: f32, corners: &[f64]) -> Vec<u8> {
    let mut file = format!("{header:80}").into_bytes();
    file.extend((count as u32).to_le_bytes());
    for facet in corners.chunks(9) {
        file.extend(
            [normal; 3].into_iter().chain(facet.iter().map(|item| *item as f32)).flat_map(f32::to_le_bytes),
        );
        file.extend([0, 0]);
    }
    file
}

#[test]
fn any_mesh_in_any_spelling_reads_back() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..400 {
        let mesh = Mesh::random(&mut random);
        let mut lines = vec![words("solid Tür")];
        for face in &mesh.faces {
            lines.extend([numbered("facet normal", &[0.5; 3], &mut random), words("outer loop")]);
            lines.extend(face.iter().map(|at| numbered("vertex", &mesh.positions[*at], &mut random)));
            lines.extend([words("endloop"), words("endfacet")]);
        }
        lines.push(words("endsolid Tür"));
        let text = text(&lines, &mut random);
        let header = random.choice(["solid binary", "{\"by\": 1}", "\0"]).unwrap();
        for file in [
            encoded(&text, &mut random),
            encoded(&text.to_uppercase(), &mut random),
            binary(header, mesh.corners().len() / 9, 0.5, &mesh.corners()),
        ] {
            let model = try_read(read, &file).unwrap();
            assert_eq!(numbers(&model.parts[0], "position"), mesh.corners());
            assert_eq!(numbers(&model.parts[0], "normal"), vec![0.5; mesh.corners().len()]);
            assert!(model.not_packed.is_empty());
            survives_damage(read, &file, &mut random);
        }
    }
}

#[test]
fn a_facet_with_no_normal_and_no_area_gets_zeros() {
    let model = try_read(read, binary("", 1, f32::NAN, &[1.0; 9])).unwrap();
    assert_eq!((numbers(&model.parts[0], "normal"), model.notes.len()), (vec![0.0; 9], 1));
}

#[test]
fn triangles_past_the_count_are_refused_or_read() {
    let [too_low, unfilled] = [1, 0].map(|count| try_read(read, binary("", count, 0.0, &[1.0; 18])));
    assert!(too_low.unwrap_err().contains("counts 1 triangles, but the file holds 2"));
    assert_eq!(numbers(&unfilled.unwrap().parts[0], "position").len(), 18);
}

#[test]
fn a_fault_has_its_line_and_only_an_early_end_is_called_cut_off() {
    for (rest, message) in [
        ("vertex 1 2\nendsolid", "line 3: a vertex needs three numbers."),
        ("vertex 1 2 3\nendfacet\n", "line 4: a facet needs three vertices."),
        ("vertex 1 2 3\nendsolid\n", "line 4: the facet before it has no endfacet."),
        ("vert", "line 3: \"vert\" is no word of STL. Is the file cut off?"),
        ("vertex 1 2 3\n", "it is cut off after line 3, with no endsolid."),
    ] {
        assert_eq!(try_read(read, format!("solid\nfacet normal 0 0 1\n{rest}")).unwrap_err(), message);
    }
}

#[test]
fn a_name_needs_no_space_before_it() {
    assert_eq!(try_read(read, "solid-1\nendsolid").unwrap().parts[0].name, "-1");
}
