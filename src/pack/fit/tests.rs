use super::*;
use crate::error::ErrorCode;
use crate::format::Format;
use crate::layout::Encoding;
use crate::pack::{SLACK, Staged};

fn fitted(values: &[f64], width: usize, bound: Bound) -> Result<Attribute> {
    let rows = values.len() / width;
    let shape = Shape {
        name: "a".into(),
        width: width as u32,
        length: rows as u32,
        is_numeric: true,
        ..Shape::default()
    };
    let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).chain([0; SLACK]).collect();
    let (mut fit, mut work) = (
        Fit::new(&[vec![shape]], &[Bound { name: "a".into(), ..bound }], Goal::default())?,
        Box::new(Work::EMPTY),
    );
    while fit.next_scan(&mut work)? {
        fit.see(&Run { staged: Staged::Doubles, width, rows, bytes: &bytes }, Place::default(), &mut work);
    }
    Ok(fit.layout()?.attributes.remove(0))
}

fn within(error: f64) -> Bound {
    Bound { error: Some(error), ..Bound::default() }
}

#[test]
fn three_numbers_stay_three_wide() {
    let attribute = fitted(&[-0.5, -0.5, 0.0, 0.5, -0.5, 0.0], 3, within(0.001)).unwrap();
    assert_eq!(attribute.format.name(), "snorm10-10-10");
    assert_eq!(fitted(&[1.0, 2.0, 1000.0], 3, Bound::default()).unwrap().format.name(), "uint16x3");
}

#[test]
fn a_range_far_from_zero_is_judged_in_float64() {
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
