//! The array's rules one by one, and then random edits held against a plain model.

use super::*;
use crate::error::ErrorCode;
use crate::format::Reads;
use crate::layout::tests::layout;
use crate::layout::{Layout, Shape};
use fastrand::Rng;

const NAMES: [&str; 3] = ["a", "b", "c"];
const VEC3: u32 = 0x8B51;
const VEC4: u32 = 0x8B52;
const IVEC4: u32 = 0x8B55;
const UVEC2: u32 = 0x8DC6;

/// An edit, and the layout that it is about.
pub type Call = (Edit, Option<Rc<Layout>>);

pub fn program(inputs: &[(&str, u32, u32)]) -> Call {
    let input =
        |&(name, location, r#type): &(&str, u32, u32)| ActiveInput { name: name.into(), location, r#type };
    let facts = ProgramFacts {
        inputs: Some(inputs.iter().map(input).collect()),
        is_given: true,
        locations: 16,
        ..Default::default()
    };
    (Edit::Program { facts, refits: true }, None)
}

fn apply(array: &VertexArray, (edit, layout): Call) -> Edited {
    array.edit(&edit, layout).unwrap()
}

pub fn after(calls: impl IntoIterator<Item = Call>) -> VertexArray {
    let start = Edit::Program { facts: ProgramFacts { locations: 16, ..Default::default() }, refits: false };
    [(start, None)]
        .into_iter()
        .chain(calls)
        .fold(VertexArray::empty(false), |array, call| apply(&array, call).array)
}

fn clear(key: &str) -> Call {
    (Edit::Clear { key: key.into() }, None)
}

pub fn constant(key: &str, length: u32) -> Call {
    let (shape, accessor) = (ConstantShape { length, ..Default::default() }, Accessor::default());
    (Edit::Constant { key: key.into(), shape, accessor, timing: Timing::Now }, None)
}

fn raw_buffer(key: &str, offset: Option<u32>) -> Call {
    let mut given = Accessor::default();
    given.offset = offset;
    (Edit::Buffer { key: key.into(), of_buffer: Accessor::default(), given, timing: Timing::Now }, None)
}

fn rows(binding: u32, spec: &[(&str, &str)]) -> Call {
    (Edit::Rows { binding, options: RowsOptions::default() }, Some(Rc::new(layout(spec, 4))))
}

/// The words for buffers of these lengths and offsets, in the slots from 1.
pub fn words(buffers: &[(u32, u32)]) -> Vec<u32> {
    let ready = buffers.iter().flat_map(|&(length, offset)| [length, offset, Status::Ready as u32, 0, 0]);
    [0; 5].into_iter().chain(ready).collect()
}

fn draw(count: u32) -> Draw {
    Draw { count, max_count: 1000, ..Draw::default() }
}

fn flat(name: &str, length: u32) -> Shape {
    Shape { name: name.into(), length, is_numeric: true, ..Shape::default() }
}

fn formats(array: &VertexArray, shapes: &[Shape], unread: bool) -> Vec<String> {
    let refused = shapes.iter().filter(|_| !unread).map(|shape| shape.name.clone()).collect();
    match array.infer(Question::Rows { shapes: shapes.into(), refused, guess: Guess::First }).unwrap() {
        Inferred::Packed(Layout { attributes, .. }) => {
            attributes.iter().map(|attribute| attribute.format_name()).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn a_constant_passes_at_its_limits_and_not_past_them() {
    for (gl_type, wanted) in [
        (VEC4, (f32::MIN.into(), f32::MAX.into(), false)),
        (IVEC4, (i32::MIN.into(), i32::MAX.into(), true)),
        (UVEC2, (0.0, u32::MAX.into(), true)),
    ] {
        let array = after([program(&[("a", 0, gl_type)]), constant("a", 2)]);
        let ConstantLimits { least, most, are_whole, .. } = array.constant_limits(0);
        assert_eq!((least, most, are_whole), wanted);
        let passes = |number: f64| array.check_constant(0, &[number; 2]).is_ok();
        assert_eq!(
            [least, most, least * 2.0 - 1.0, most * 2.0, 0.5].map(passes),
            [true, true, false, false, !are_whole]
        );
    }
}

#[test]
fn the_program_gives_flat_columns_their_width_and_type() {
    let array = after([program(&[("p", 0, VEC3), ("id", 1, UVEC2)])]);
    let shapes = [flat("id", 6), flat("p", 9), flat("spare", 12)];
    assert_eq!(formats(&array, &shapes, true), ["float32x3", "uint32x2", "float32x4"]);
    assert_eq!(formats(&array, &shapes, false), ["float32x3", "uint32x2"]);
    assert!(formats(&array, &shapes[2..], false).is_empty());
}

#[test]
fn without_a_program_rows_are_guessed_only_where_nothing_has_a_place() {
    assert_eq!(formats(&after([]), &[flat("p", 9)], true), ["float32"]);
    assert!(formats(&after([constant("0", 1)]), &[flat("p", 9)], true).is_empty());
}

#[test]
fn numbers_are_a_constant_if_an_input_takes_them() {
    let is_constant = |array: &VertexArray, length| {
        let shape = ConstantShape { length, ..Default::default() };
        matches!(array.infer(Question::Numbers { key: "p".into(), shape }), Ok(Inferred::Constant))
    };
    let array = after([program(&[("p", 0, VEC3)])]);
    assert_eq!(
        [is_constant(&array, 3), is_constant(&array, 6), is_constant(&after([]), 3)],
        [true, false, false]
    );
}

#[test]
fn a_waiting_binding_follows_its_buffer_and_keeps_its_turn() {
    let options = RowsOptions { is_new: true, is_waiting: true, keeps_layout: false };
    let waiting = after([constant("a", 2), (Edit::Rows { binding: 0, options }, None), constant("b", 2)]);
    assert_eq!(waiting.setup.bindings[0].route(false), Route::Wait);
    let array = apply(&waiting, program(&[("a", 0, VEC3), ("b", 1, VEC3)])).array;
    let layout = Rc::new(layout(&[("a", "float32x3"), ("b", "float32x3")], 4));
    let edited = apply(&array, (Edit::BufferLayout { slot: 1, waits: false, yields: false }, Some(layout)));
    let [a, b] = edited.array.locations() else { panic!("not two locations") };
    assert!(matches!(
        (&a.fetch, &b.fetch, edited.packs_for),
        (Fetch::Array { .. }, Fetch::Constant { .. }, Some(0))
    ));
}

#[test]
fn an_edit_that_keeps_the_shape_gives_an_equal_value() {
    let array =
        after([program(&[("a", 3, VEC4)]), constant("a", 2), raw_buffer("b", Some(4)), constant("c", 1)]);
    let keeps = |array: &VertexArray, edit| apply(array, edit).array.setup == array.setup;
    assert!(keeps(&array, constant("a", 2)) && keeps(&array, raw_buffer("b", Some(400))));
    assert!(!keeps(&array, constant("a", 3)) && !keeps(&array, raw_buffer("b", None)));
    // The location may be that of "a", which must then win again.
    assert!(!keeps(&apply(&array, clear("3")).array, constant("a", 2)));
}

#[test]
fn a_constant_of_another_form_leaves_the_rest_alone_unless_it_takes_a_location_over() {
    let array = after([program(&[("a", 0, VEC4), ("b", 1, VEC4)]), constant("a", 3), raw_buffer("b", None)]);
    let is_constant_only = |call| apply(&array, call).array.differs_only_in_constants(&array);
    assert_eq!(
        [constant("a", 4), constant("b", 4), constant("0", 4)].map(is_constant_only),
        [true, false, false]
    );
}

#[test]
fn slots_are_checked_against_the_inputs() {
    let array =
        after([program(&[("a", 0, IVEC4), ("b", 1, VEC4)]), constant("a", 2), raw_buffer("b", Some(0))]);
    let code = |number, offset| {
        array.check(Buffers(&words(&[(64, offset)])), &[number; 16]).map_err(|item| item.code())
    };
    assert_eq!(
        [code(1.0, 4), code(0.5, 4), code(1.0, 2)],
        [Ok(()), Err(ErrorCode::OutOfRange), Err(ErrorCode::BadAccessor)]
    );
}

#[test]
fn a_padded_triple_widens_only_where_that_changes_nothing() {
    let size = |bytes, gl_type| match &after([program(&[("a", 0, gl_type)]), rows(0, &[("a", "snorm8x3")])])
        .locations()[0]
        .fetch
    {
        Fetch::Array { pointer, .. } => (pointer.gl_size(bytes), pointer.rows(bytes)),
        _ => panic!("not an array"),
    };
    assert_eq!([size(8, VEC3), size(8, VEC4), size(7, VEC3)], [(4, 2), (3, 2), (3, 2)]);
}

#[test]
fn signedness_must_match_an_integer_input() {
    let code = |format| {
        after([program(&[("a", 0, IVEC4)]), rows(0, &[("a", format)])]).plan().err().map(|item| item.code())
    };
    assert_eq!(code("sint8x4"), None);
    for format in ["uint8x4", "snorm8x4", "float32x4", "sint10-10-10-2"] {
        assert_eq!(code(format), Some(ErrorCode::TypeMismatch), "{format}");
    }
}

#[test]
fn the_later_feed_wins_whichever_key_it_used() {
    let array = after([program(&[("a", 0, VEC4)]), rows(0, &[("a", "float32x4")]), constant("0", 2)]);
    assert!(matches!(array.locations()[0].fetch, Fetch::Constant { reads: Reads::Float, .. }));
    let array = apply(&array, raw_buffer("a", None)).array;
    assert_eq!(array.limit(Buffers(&words(&[(0, 0), (48, 0)])), false, 0), Some(3));
}

#[test]
fn instances_are_the_rows_after_the_base_times_the_divisor() {
    let layout = Rc::new(layout(&[("a", "float32x4")], 4));
    let bound = [
        (Edit::BindingLayout { binding: 0, divisor: 2 }, Some(layout)),
        (Edit::Bind { binding: 0, stride: None }, None),
    ];
    let (array, words) = (after([program(&[("a", 0, VEC4)])].into_iter().chain(bound)), words(&[(48, 0)]));
    assert_eq!([0, 1, 3].map(|base| array.limit(Buffers(&words), true, base)), [Some(6), Some(4), Some(0)]);
    let checked = |instance_count, first_instance| {
        array.check_draw(Buffers(&words), &Draw { instance_count, first_instance, ..draw(3) })
    };
    assert!(checked(6, 0).is_ok() && checked(0, 3).is_ok());
    for refused in [checked(7, 0), checked(5, 1), checked(0, 4)] {
        assert_eq!(refused.unwrap_err().0.attribute, "a");
    }
    assert_eq!(array.check_draw(Buffers(&words), &draw(1001)).unwrap_err().code(), ErrorCode::Limit);
}

#[test]
fn keys_are_names_locations_or_columns() {
    assert_eq!(Key::parse("12").unwrap(), Key::Location(12));
    assert_eq!(Key::parse("m__LOCATION_3").unwrap(), Key::Name("m".into(), Some(3)));
    for bad in ["", "-1", "1.5", "m__LOCATION_4", "m__LOCATION_", "99999999999"] {
        assert!(Key::parse(bad).is_err(), "{bad}");
    }
}

/// What feeds one input, as the plain model sees it. A number stands for what went into the slot.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Fed {
    Nothing,
    Constant(u32),
    /// With its offset in the row, and the stride.
    Buffer(u32, u32, u32),
}

#[test]
fn random_edits_agree_with_a_plain_model() {
    let places = [7, 0, 3];
    let layout = Rc::new(layout(&NAMES.map(|name| (name, "float32x4")), 4));
    let mut equal_values = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut array = after([program(&[0, 1, 2].map(|input| (NAMES[input], places[input], VEC4)))]);
        let (mut expected, mut buffers, mut constants) = ([Fed::Nothing; 3], [0; 16], [0; 16]);
        for step in 1..60 {
            let input = rng.usize(..3);
            let key =
                if seed % 2 == 0 && rng.bool() { places[input].to_string() } else { NAMES[input].into() };
            let call = rng.u8(..7);
            if call == 0 {
                array = apply(&array, (Edit::BindingLayout { binding: 0, divisor: 0 }, Some(layout.clone())))
                    .array;
            }
            let edit = match call {
                0 => (Edit::Bind { binding: 0, stride: None }, None),
                1 => clear(&key),
                2 | 3 => raw_buffer(&key, None),
                _ => constant(&key, 4),
            };
            let Edited { array: next, slot, .. } = apply(&array, edit);
            match call {
                0 => {
                    (buffers[slot as usize], expected) =
                        (step, [0, 16, 32].map(|at| Fed::Buffer(step, at, 48)))
                }
                1 => expected[input] = Fed::Nothing,
                2 | 3 => (buffers[slot as usize], expected[input]) = (step, Fed::Buffer(step, 0, 16)),
                _ => (constants[slot as usize], expected[input]) = (step, Fed::Constant(step)),
            }
            equal_values += u32::from(next.setup == array.setup);
            array = next;
            for Location { input, fetch, .. } in array.locations() {
                let fed = match fetch {
                    Fetch::Array { buffer, pointer, .. } => {
                        Fed::Buffer(buffers[buffer.slot as usize], pointer.offset, pointer.stride)
                    }
                    Fetch::Constant { constant, .. } => Fed::Constant(constants[constant.slot as usize]),
                    Fetch::Default => Fed::Nothing,
                };
                assert_eq!(fed, expected[NAMES.iter().position(|name| *name == &*input.name).unwrap()]);
            }
        }
    }
    assert!(equal_values > 1000, "{equal_values} edits kept the value");
}
