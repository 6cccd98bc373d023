//! Plain data in, and failures out. The browser suites in js-tests cover the GL calls.

use super::arguments::{AttributeSpec, RowSpec};
use super::{Thrown, fingerprint, from_js, start, verdict};
use js_sys::JSON;
use vertexpack_core::error::{Error, ErrorCode, Result};
use vertexpack_core::layout::{Attribute, Encoding};
use wasm_bindgen_test::wasm_bindgen_test;

fn attribute_of(json: &str) -> Result<Attribute> {
    start();
    from_js::<AttributeSpec>(JSON::parse(json).unwrap()).attribute(false)
}

#[wasm_bindgen_test]
fn an_object_is_read_by_its_keys_and_what_is_absent_takes_its_default() {
    let row: RowSpec = from_js(JSON::parse(r#"{ "leftOut": ["a", "ü"], "stride": 12 }"#).unwrap());
    assert_eq!((row.stride, row.align, row.is_bit_row), (Some(12), None, false));
    assert_eq!(row.left_out, ["a", "ü"]);
}

#[wasm_bindgen_test]
fn an_encoding_is_known_by_its_name() {
    let named =
        |name| attribute_of(&format!(r#"{{ "name": "n", "format": "snorm8x2", "encoding": "{name}" }}"#));
    assert_eq!(named("octahedral").unwrap().encoding, Encoding::Octahedral);
    assert!(named("spherical").is_err());
}

#[wasm_bindgen_test]
fn a_failure_is_plain_data_with_numbers_as_javascript_spells_them() {
    start();
    let failure = Thrown(
        Error::new(vertexpack_core::filled!("% of %", 1e21, 0.5), ErrorCode::OutOfRange).at("a").in_row(3),
    );
    let wanted = r#"{"code":"OUT_OF_RANGE","message":"1e+21 of 0.5","attribute":"a","row":3}"#;
    assert_eq!(JSON::stringify(&failure.into()).unwrap(), wanted);
    assert!(verdict(Ok(())).is_undefined());
}

#[wasm_bindgen_test]
fn a_fingerprint_tells_values_apart_and_is_a_small_integer() {
    let [first, again, other] = ["uint8", "uint8", "uint16"].map(|format| {
        fingerprint(&attribute_of(&format!(r#"{{ "name": "n", "format": "{format}" }}"#)).unwrap())
    });
    assert!(first == again && first != other && first.max(other) < 1 << 30);
}
