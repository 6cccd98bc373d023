use super::*;
use crate::error::ErrorCode;
use crate::format::Format;
use crate::layout::Encoding;
use crate::pack::{SLACK, Staged};

/// The attribute in each layout.
fn fitted_meshes(meshes: &[&[f64]], width: usize, bound: Bound, goal: Goal) -> Result<Vec<Attribute>> {
    let shapes_of = |values: &&[f64]| {
        let length = (values.len() / width) as u32;
        vec![Shape { name: "a".into(), width: width as u32, length, is_numeric: true, ..Shape::default() }]
    };
    let shapes: Vec<_> = meshes.iter().map(shapes_of).collect();
    let (mut fit, mut work) =
        (Fit::new(&shapes, &[Bound { name: "a".into(), ..bound }], goal)?, Box::new(Work::EMPTY));
    while fit.next_scan(&mut work)? {
        for (mesh, values) in meshes.iter().enumerate() {
            let bytes: Vec<u8> =
                values.iter().flat_map(|value| value.to_le_bytes()).chain([0; SLACK]).collect();
            let run = Run { staged: Staged::Doubles, width, rows: values.len() / width, bytes: &bytes };
            if !fit.see(&run, Place { mesh, row: 0 }, &mut work) {
                break;
            }
        }
    }
    let layouts = if goal.is_for_each { meshes.len() } else { 1 };
    (0..layouts).map(|mesh| Ok(fit.layout(mesh)?.attributes.remove(0))).collect()
}

fn fitted(values: &[f64], width: usize, bound: Bound) -> Result<Attribute> {
    Ok(fitted_meshes(&[values], width, bound, Goal::default())?.remove(0))
}

fn within(error: f64) -> Bound {
    Bound { error: Some(vec![error]), ..Bound::default() }
}

#[test]
fn three_numbers_stay_three_wide() {
    let attribute = fitted(&[-0.5, -0.5, 0.0, 0.5, -0.5, 0.0], 3, within(0.001)).unwrap();
    assert_eq!(attribute.format.name(), "snorm10-10-10");
    assert_eq!(fitted(&[1.0, 2.0, 1000.0], 3, Bound::default()).unwrap().format.name(), "uint16x3");
}

#[test]
fn a_range_far_from_zero_is_checked_in_float64() {
    let values = [0.0, 0.1, 0.2, 10.0].map(|above| 5_400_000.0 + above);
    assert_eq!(
        fitted(&values, 1, Bound { remap: Remap::EachComponent, ..within(0.001) }).unwrap().format.name(),
        "unorm16"
    );
}

#[test]
fn only_a_direction_is_folded() {
    let normal = [0.48, -0.6, -0.64];
    assert_eq!(fitted(&normal, 3, within(1e-4)).unwrap().encoding, Encoding::Plain);
    let folded = fitted(&normal, 3, Bound { direction: true, ..within(1e-4) }).unwrap();
    assert_eq!((folded.format.name().as_str(), folded.encoding), ("snorm16x2", Encoding::Octahedral));
}

#[test]
fn a_pinned_format_is_kept_or_refused() {
    let pinned = Bound { format: Format::parse("unorm8").ok(), ..Bound::default() };
    assert_eq!(fitted(&[3.0, 9.0], 1, pinned.clone()).unwrap_err().code(), ErrorCode::OutOfRange);
    let range = fitted(&[3.0, 9.0], 1, Bound { remap: Remap::EachComponent, ..pinned }).unwrap().ranges()[0];
    assert_eq!((range.min, range.max), (3.0, 9.0));
}

#[test]
fn each_mesh_gets_its_own_range_in_one_format() {
    let meshes: [&[f64]; 3] = [&[0.0, 0.37, 1.0], &[500.0, 777.7, 1500.0], &[4.0, 4.0]];
    let bound = Bound { remap: Remap::EachComponent, relative: Relative::LongestSide, ..within(0.01) };
    let goal = Goal { packing: Packing::Bits, is_for_each: true, ..Goal::default() };
    let each = fitted_meshes(&meshes, 1, bound, goal).unwrap();
    let ends: Vec<_> = each.iter().map(|item| (item.ranges()[0].min, item.ranges()[0].max)).collect();
    assert_eq!(ends, [(0.0, 1.0), (500.0, 1500.0), (4.0, 4.0)]);
    assert!(each.iter().all(|item| item.format.name() == "unorm6"), "{each:?}");
}
