//! Seeded bit rows. Run as WASM, they hold the SIMD kernels to the scalar twin.

use super::*;
use crate::format::{Format, Kind};
use crate::testing::portable_test;
use fastrand::Rng;

fn random_attribute(rng: &mut Rng, name: usize) -> Attribute {
    let kind = [Kind::Unorm, Kind::Snorm, Kind::Uint, Kind::Sint][rng.usize(..4)];
    let (size, same) = (rng.usize(1..=4), rng.bool().then(|| rng.u32(..=32)));
    let widths: Vec<u32> = (0..size).map(|_| same.unwrap_or(rng.u32(..=32))).collect();
    let Some(format) = Format::fields(kind, &widths) else { return random_attribute(rng, name) };
    let mut attribute = Attribute { clamp: rng.u8(..4) == 0, ..Attribute::new(&name.to_string(), format, 1) };
    // An option that does not suit the format is refused, and leaves it plain.
    let _ = match rng.u8(..5) {
        0 | 1 => attribute.set_range(&[-3.0], &[1000.1]),
        2 => attribute.set_octahedral(),
        3 => attribute.set_sum_to_one(),
        _ => Ok(()),
    };
    attribute
}

/// Often a rounding tie or an end, and with `is_hostile` now and then one that does not fit.
fn random_value(rng: &mut Rng, attribute: &Attribute, index: usize, is_hostile: bool) -> f64 {
    let component = attribute.format.component(index % attribute.width());
    let ((least, most), steps) = (component.limits(), component.largest_code().max(1.0));
    let anywhere = least + rng.f64() * (most - least);
    let value = match rng.u8(..200) {
        0 if is_hostile => [f64::NAN, f64::INFINITY, most + 0.5, least - 0.00099, 1.0011][rng.usize(..5)],
        _ if attribute.format.is_integer() => anywhere.round(),
        ..20 => [least, most, -0.0][rng.usize(..3)],
        20..100 => ((anywhere * steps).floor() + 0.5).min(steps) / steps,
        _ => anywhere,
    };
    attribute.undo_range(index % attribute.width(), value)
}

#[portable_test]
fn random_bit_rows_match_the_twin_in_bytes_and_in_errors() {
    let (mut rng, mut work, mut out) = (Rng::with_seed(17), Box::new(Work::EMPTY), Box::new([0xaa; _]));
    let mut outcomes = [0, 0];
    for _ in 0..1500 {
        let attributes = (0..rng.usize(1..5)).map(|name| random_attribute(&mut rng, name)).collect();
        let layout = Layout::bit_row(attributes, None).unwrap();
        let (rows, stride, is_hostile) = (rng.usize(1..40), layout.stride as usize, rng.bool());
        let staged = [Staged::Singles, Staged::Doubles][rng.usize(..2)];
        let mut column = |attribute: &Attribute| -> Vec<u8> {
            let values =
                (0..rows * attribute.width()).map(|at| random_value(&mut rng, attribute, at, is_hostile));
            let bytes = |value: f64| {
                if staged == Staged::Singles {
                    (value as f32).to_le_bytes().to_vec()
                } else {
                    value.to_le_bytes().to_vec()
                }
            };
            values.flat_map(bytes).chain([0xff; SLACK]).collect()
        };
        let columns: Vec<_> = layout.attributes.iter().map(&mut column).collect();
        let run = |index: usize| Run {
            staged,
            width: layout.attributes[index].width(),
            rows,
            bytes: &columns[index],
        };
        let shipped = Packer::new(layout.clone())
            .pack(|index| Run { ..run(index) }, &mut work, &mut out)
            .map(|bytes| bytes[..rows * stride].to_vec());
        work.planes.clear(stride / 4, rows);
        let mut attributes = layout.attributes.iter().enumerate();
        let twin = attributes.try_for_each(|(index, attribute)| {
            scalar::place(attribute, attribute.bit_offset, &run(index), &mut work)
        });
        work.planes.write_rows(stride, rows, &mut out[..]);
        let fault = |error: crate::error::Error| (error.0.message, error.0.row);
        outcomes[usize::from(twin.is_ok())] += 1;
        assert_eq!(
            shipped.map_err(fault),
            twin.map(|()| out[..rows * stride].to_vec()).map_err(fault),
            "{layout:?}"
        );
    }
    assert!(outcomes[0] > 100 && outcomes[1] > 700, "{outcomes:?}");
}
