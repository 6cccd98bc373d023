use super::*;
use crate::error::Code;
use crate::format::Reads;
use crate::layout::tests::layout;
use std::rc::Rc;

/// A buffer is just its length.
#[derive(Clone)]
struct Plain;

impl Resources for Plain {
    type Buffer = u32;
    type Layout = Rc<Layout>;
    type Waiting = ();

    fn byte_length(buffer: &u32) -> u32 {
        *buffer
    }
}

const VEC3: u32 = 0x8B51;
const VEC4: u32 = 0x8B52;
const IVEC4: u32 = 0x8B55;

fn state(spec: &[(&str, &str)], bytes: u32) -> State<Plain> {
    let mut state = State::default();
    state.set_layout(0, Some(Rc::new(layout(spec, 4))), false);
    state.bind_buffer(0, Some(bytes), 0, None);
    state
}

fn plan_for(state: &State<Plain>, gl_type: u32) -> Result<Plan<u32>> {
    state.resolve(Some(&[Input::reflected("a", 0, gl_type)]), 16)
}

#[test]
fn a_padded_triple_widens_only_where_that_changes_nothing() {
    let size = |bytes, gl_type| match plan_for(&state(&[("a", "snorm8x3")], bytes), gl_type) {
        Ok(Plan { slots, .. }) => match slots[0].supply {
            Supply::Array { pointer, elements, .. } => (pointer.size, elements),
            _ => panic!("not an array"),
        },
        Err(error) => panic!("{error:?}"),
    };
    assert_eq!([size(8, VEC3), size(8, VEC4), size(7, VEC3)], [(4, 2), (3, 2), (3, 2)]);
}

#[test]
fn signedness_must_match_an_integer_input() {
    let code = |format| plan_for(&state(&[("a", format)], 16), IVEC4).err().map(|e| e.code());
    assert_eq!(code("sint8x4"), None);
    for format in ["uint8x4", "snorm8x4", "float32x4", "sint10-10-10-2"] {
        assert_eq!(code(format), Some(Code::TypeMismatch), "{format}");
    }
}

#[test]
fn the_later_feed_wins_whichever_key_it_used() {
    let mut state = state(&[("a", "float32x4")], 64);
    let constant = Constant { values: vec![5.0], size: None, reads: Reads::Float };
    state.set(Key::Location(0), Source::Constant(constant));
    let plan = plan_for(&state, VEC4).unwrap();
    assert_eq!(plan.slots[0].constant(), Some((Reads::Float, &[5.0, 0.0, 0.0, 1.0])));
    state.set(Key::named("a"), Source::Buffer(48, Accessor::default()));
    assert_eq!(plan_for(&state, VEC4).unwrap().count(false), Some(3));
}

#[test]
fn instances_are_elements_times_divisor() {
    let mut state = state(&[("a", "float32x4")], 48);
    state.binding(0).divisor = 2;
    let plan = plan_for(&state, VEC4).unwrap();
    let draw = |instance_count| {
        let request = DrawRequest { first: 0, count: Some(3), instance_count };
        plan.draw_call(request, None, &|_, _, _| unreachable!())
    };
    assert_eq!(draw(None).unwrap().instance_count, Some(6));
    assert_eq!(draw(Some(7)).unwrap_err().0.attribute, "a");
}

#[test]
fn keys_are_names_locations_or_columns() {
    assert_eq!(Key::parse("12").unwrap(), Key::Location(12));
    assert_eq!(Key::parse("m__LOCATION_3").unwrap(), Key::Name("m".into(), Some(3)));
    for bad in ["", "-1", "1.5", "m__LOCATION_4", "m__LOCATION_", "99999999999"] {
        assert!(Key::parse(bad).is_err(), "{bad}");
    }
}
