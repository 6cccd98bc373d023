//! Seeded property tests. Run as WASM, they hold the SIMD kernels to the scalar twin.

use super::*;
use crate::format::tests::every_format;
use crate::format::{Format, Kind, half};
use crate::layout::Encoding;
use crate::layout::tests::{attribute, layout};
use crate::testing::portable_test;
use fastrand::Rng;

struct Column {
    staged: Staged,
    width: usize,
    rows: usize,
    bytes: Vec<u8>,
}

impl Column {
    fn new(values: &[f64], width: usize, staged: Staged) -> Self {
        let mut bytes: Vec<u8> = match staged {
            Staged::Singles => values.iter().flat_map(|v| (*v as f32).to_le_bytes()).collect(),
            _ => values.iter().flat_map(|value| value.to_le_bytes()).collect(),
        };
        // As floats these bytes are NaN, so reading past the end shows.
        bytes.extend([0xff; SLACK]);
        Self { staged, width, rows: values.len() / width, bytes }
    }

    fn run(&self) -> Run<'_> {
        Run { staged: self.staged, width: self.width, rows: self.rows, bytes: &self.bytes }
    }
}

type Packed = std::result::Result<Vec<u8>, (String, Option<u32>)>;

fn outcome(result: Result<Vec<u8>>) -> Packed {
    result.map_err(|error| (error.0.message, error.0.row))
}

fn shipped(layout: &Layout, columns: &[Column], work: &mut Work) -> Packed {
    let packer = Packer::new(layout.clone());
    let (mut out, length) = (Box::new([0xaa; _]), columns[0].rows * layout.stride as usize);
    outcome(packer.pack(|index| columns[index].run(), work, &mut out).map(|bytes| bytes[..length].to_vec()))
}

#[cfg(target_feature = "simd128")]
fn by_kernels(attribute: &Attribute, column: &Column, work: &mut Work) -> Option<Codes> {
    simd::Kernels::choose(attribute)?.encode(attribute, &column.run(), work)
}

/// The scalar twin, placed in rows one byte at a time.
fn reference(layout: &Layout, columns: &[Column], work: &mut Work) -> Packed {
    let (rows, stride) = (columns[0].rows, layout.stride as usize);
    let mut out = vec![0; rows * stride];
    for (attribute, column) in layout.attributes.iter().zip(columns) {
        outcome(scalar::encode(attribute, &column.run(), work).map(|()| vec![]))?;
        let mut codes = work.codes.iter();
        for row in 0..rows {
            for column in 0..attribute.columns {
                let at = row * stride + attribute.column_offset(column) as usize;
                out[at..][..attribute.format.bytes() as usize].fill_with(|| *codes.next().unwrap());
            }
        }
    }
    Ok(out)
}

/// A value that fits, and often one at or next to a rounding tie.
fn ordinary(rng: &mut Rng, format: Format, index: usize) -> f64 {
    let component = format.component(index);
    let (least, most) = component.limits();
    let anywhere = least + rng.f64() * (most - least);
    let nudge = |rng: &mut Rng, value: f32| [value.next_down(), value, value.next_up()][rng.usize(..3)];
    match (component.kind, rng.u8(..4)) {
        (Kind::Float, _) => {
            let below = rng.u32(..0x7bff) | (rng.u32(..2) << 15);
            let tie = (half::to_f32(below) + half::to_f32(below + 1)) / 2.0;
            nudge(rng, tie).into()
        }
        (_, 0) => [least, most, -0.0][rng.usize(..3)],
        (Kind::Uint | Kind::Sint, _) => anywhere.round(),
        (_, 1) => anywhere * 1.0009,
        _ => {
            let largest = component.largest_code();
            nudge(rng, (((anywhere * largest).floor() + 0.5) / largest) as f32).into()
        }
    }
}

fn random_values(rng: &mut Rng, attribute: &Attribute, width: usize, rows: usize) -> Vec<f64> {
    let value = |index| {
        let value = ordinary(rng, attribute.format, index % width);
        if attribute.encoding == Encoding::SumToOne {
            value.abs() + 0.01
        } else {
            attribute.undo_range(index % width, value)
        }
    };
    (0..rows * width).map(value).collect()
}

fn random_attribute(rng: &mut Rng, name: usize) -> Attribute {
    let format = every_format()[rng.usize(..60)];
    let columns = if format.size() > 1 && rng.u8(..5) == 0 { rng.u32(2..=3) } else { 1 };
    let mut attribute = Attribute::new(&name.to_string(), format, columns);
    attribute.clamp = rng.u8(..3) == 0;
    match rng.u8(..7) {
        3 => drop(attribute.set_octahedral()),
        0 => drop(attribute.set_range(&[-3.0], &[10.5])),
        1 => drop(attribute.set_sum_to_one()),
        2 => attribute.set_default(&[1.0]).unwrap(),
        _ => {}
    }
    attribute
}

#[portable_test]
fn every_format_matches_the_twin_around_the_vector_and_chunk_edges() {
    let (mut rng, mut work) = (Rng::with_seed(1), Box::new(Work::EMPTY));
    for format in every_format() {
        let layout = Layout::new(vec![Attribute::new("a", format, 1)], None, 4).unwrap();
        let (attribute, chunk) = (&layout.attributes[0], chunk_rows(&layout));
        for rows in (0..=18).chain([31, 32, 33, chunk - 1, chunk]) {
            let width = if attribute.may_lack_w() { rng.usize(3..=4) } else { attribute.width() };
            let values = random_values(&mut rng, attribute, width, rows);
            for staged in [Staged::Doubles, Staged::Singles] {
                let columns = [Column::new(&values, width, staged)];
                let expected = reference(&layout, &columns, &mut work);
                assert_eq!(shipped(&layout, &columns, &mut work), expected, "{}", format.name());
                // Agreement would be empty if the kernels passed their work to the twin.
                #[cfg(target_feature = "simd128")]
                if format.bits() < 32 || format.kind() == Kind::Float {
                    let outcome = by_kernels(attribute, &columns[0], &mut work);
                    assert_ne!(outcome, None, "{}", format.name());
                }
            }
        }
    }
}

#[portable_test]
fn random_layouts_match_the_twin_in_bytes_and_in_errors() {
    const ODD: [f64; 10] =
        [f64::NAN, f64::INFINITY, -1e39, 65520.0, 1.0011, -0.0011, 0.5, 256.0, -129.0, 1.0 + 1e-12];
    let (mut rng, mut work) = (Rng::with_seed(2), Box::new(Work::EMPTY));
    let (mut packed, mut refused) = (0, 0);
    for _ in 0..2000 {
        let attributes = (0..rng.usize(1..=4)).map(|name| random_attribute(&mut rng, name));
        let attributes = attributes.collect();
        let layout = Layout::new(attributes, None, [1, 4, 4, 8][rng.usize(..4)]).unwrap();
        let rows = rng.usize(1..40);
        let column = |attribute: &Attribute| {
            let full = attribute.width();
            let width = if attribute.default.is_empty() { full } else { rng.usize(1..=full) };
            let mut values = random_values(&mut rng, attribute, width, rows);
            if rng.u8(..3) == 0 {
                values[rng.usize(..rows * width)] = ODD[rng.usize(..ODD.len())];
            }
            Column::new(&values, width, [Staged::Doubles, Staged::Singles][rng.usize(..2)])
        };
        let columns: Vec<_> = layout.attributes.iter().map(column).collect();
        let expected = reference(&layout, &columns, &mut work);
        assert_eq!(shipped(&layout, &columns, &mut work), expected, "{layout:?}");
        *if expected.is_ok() { &mut packed } else { &mut refused } += 1;
    }
    assert!(packed > 500 && refused > 200, "{packed} packed, {refused} refused");
}

#[portable_test]
fn ranges_match_the_twin_at_their_ends_and_when_they_are_a_point() {
    let (mut rng, mut work) = (Rng::with_seed(4), Box::new(Work::EMPTY));
    let formats = every_format().into_iter().filter(|format| format.is_normalized() && format.bits() < 32);
    for (format, point) in formats.flat_map(|format| [(format, 5.5), (format, 5.7)]) {
        let mut attribute = Attribute::new("a", format, 1);
        let width = attribute.width();
        let (min, max) = ([0.1, -7.3, point, 1000.01], [0.7, 1e9, point, 1000.02]);
        attribute.set_range(&min[..width], &max[..width]).unwrap();
        let layout = Layout::new(vec![attribute], None, 4).unwrap();
        for rows in 1..12 {
            let value = |index| {
                let (min, max) = (min[index % width], max[index % width]);
                [min, max, min + rng.f64() * (max - min)][rng.usize(..3)]
            };
            let values: Vec<f64> = (0..rows * width).map(value).collect();
            let columns = [Column::new(&values, width, [Staged::Doubles, Staged::Singles][rows / 6])];
            let expected = reference(&layout, &columns, &mut work).unwrap();
            assert_eq!(shipped(&layout, &columns, &mut work), Ok(expected), "{}", format.name());
            // As float32, 5.7 and 1000.02 fall outside their ranges, and only the twin knows them for ends.
            #[cfg(target_feature = "simd128")]
            if columns[0].staged == Staged::Doubles || width < 3 || width == 3 && point == 5.5 {
                let codes = by_kernels(&layout.attributes[0], &columns[0], &mut work);
                assert_eq!(codes, Some(Codes::InWork), "{}", format.name());
            }
        }
    }
}

#[portable_test]
fn every_small_code_and_every_finite_half_survives_a_round_trip() {
    let mut work = Box::new(Work::EMPTY);
    let small = |format: &Format| format.size() == 1 && format.bits() <= 16;
    for format in every_format().into_iter().filter(small) {
        let (layout, component) = (layout(&[("a", &format.name())], 1), format.component(0));
        let codes: Vec<u32> = (0..=component.mask()).collect();
        for codes in codes.chunks(chunk_rows(&layout)) {
            let finite = codes.iter().filter(|code| component.decode(**code).is_finite());
            let values: Vec<f64> = finite.clone().map(|code| component.decode(*code)).collect();
            let bytes = shipped(&layout, &[Column::new(&values, 1, Staged::Singles)], &mut work);
            let expected = finite.flat_map(|&code| {
                // The two lowest snorm codes both mean -1.
                let lowest = format.kind() == Kind::Snorm && code == 1 << (format.bits() - 1);
                (code + u32::from(lowest)).to_le_bytes().into_iter().take(format.bytes() as usize)
            });
            assert_eq!(bytes, Ok(expected.collect()), "{}", format.name());
        }
    }
}

#[portable_test]
fn weights_sum_to_exactly_the_largest_code() {
    let (mut rng, mut work) = (Rng::with_seed(3), Box::new(Work::EMPTY));
    for name in ["unorm8x4", "unorm16x4"] {
        let mut weights = attribute("weights", name);
        weights.set_sum_to_one().unwrap();
        let codes = Format::from_gl(weights.format.gl_type(), false, 4).unwrap();
        let layout = Layout::new(vec![weights], None, 4).unwrap();
        let values: Vec<f64> = (0..2000).map(|at| if at % 4 == 2 { 0.0 } else { rng.f64() }).collect();
        let bytes = shipped(&layout, &[Column::new(&values, 4, Staged::Doubles)], &mut work);
        for row in bytes.unwrap().chunks(layout.stride as usize) {
            let sum: f64 = (0..4).map(|index| codes.read(row, index)).sum();
            assert_eq!((sum, codes.read(row, 2)), (codes.component(0).largest_code(), 0.0));
        }
    }
}

/// Asserts that the kernels, not the twin, did the work.
fn assert_fast_and_equal(layout: &Layout, column: Column, work: &mut Work) {
    let columns = [column];
    let expected = reference(layout, &columns, work).unwrap();
    assert_eq!(shipped(layout, &columns, work), Ok(expected), "{layout:?}");
    #[cfg(target_feature = "simd128")]
    assert_eq!(by_kernels(&layout.attributes[0], &columns[0], work), Some(Codes::InWork));
}

#[portable_test]
fn directions_match_the_twin_at_poles_seams_and_negative_zero() {
    let (mut rng, mut work) = (Rng::with_seed(5), Box::new(Work::EMPTY));
    for name in ["snorm8x2", "snorm16x2", "snorm8x3", "snorm16x3", "snorm10-10-10"] {
        let mut direction = attribute("a", name);
        direction.set_octahedral().unwrap();
        let width = direction.width();
        let layout = Layout::aligned(vec![direction]).unwrap();
        for rows in (1..10).chain([3000]) {
            let mut part = || [0.0, -0.0, 1.0, -1.0, -1e-40, rng.f64() * 6.0 - 3.0][rng.usize(..6)];
            let mut values: Vec<f64> = (0..rows * width).map(|_| part()).collect();
            for value in values.chunks_mut(width).filter(|value| value[..3].iter().all(|x| x.abs() < 1e-9)) {
                value[2] = -2.0;
            }
            for staged in [Staged::Doubles, Staged::Singles] {
                assert_fast_and_equal(&layout, Column::new(&values, width, staged), &mut work);
            }
        }
    }
}

#[portable_test]
fn weights_match_the_twin_when_remainders_tie() {
    let (mut rng, mut work) = (Rng::with_seed(7), Box::new(Work::EMPTY));
    for name in ["unorm8x4", "unorm16x4"] {
        let mut weights = attribute("weights", name);
        weights.set_sum_to_one().unwrap();
        let layout = Layout::aligned(vec![weights]).unwrap();
        let mut weight = |at| [0.0, 1.0, 3.0, rng.f64()][rng.usize(usize::from(at % 5 < 2)..4)];
        let values: Vec<f64> = (0..4 * 4001).map(&mut weight).collect();
        assert_fast_and_equal(&layout, Column::new(&values, 4, Staged::Singles), &mut work);
    }
}

#[portable_test]
fn recoded_and_narrow_columns_match_the_twin() {
    let (mut rng, mut work) = (Rng::with_seed(8), Box::new(Work::EMPTY));
    for from in ["unorm8", "snorm8", "unorm16", "snorm16", "uint8", "sint16"] {
        let from = Format::parse(from).unwrap().0;
        for to in ["float16x4", "float32x4", if from.is_integer() { "sint16x4" } else { "snorm8x4" }] {
            let mut target = attribute("a", to);
            target.set_default(&[1.0]).unwrap();
            let layout = Layout::aligned(vec![target]).unwrap();
            // At its own width, a column of the same format is copied.
            for width in 1..=4 - usize::from(layout.attributes[0].format.id() == from.id()) {
                let bytes = (0..1001 * width * 2 + SLACK).map(|_| rng.u8(..)).collect();
                let column = Column { staged: Staged::Stored(from), width, rows: 1001, bytes };
                assert_fast_and_equal(&layout, column, &mut work);
            }
        }
    }
}
