//! Reads arguments and option objects.
//!
//! Options do not go through serde-wasm-bindgen, which cannot see an unknown key, lets a throwing
//! getter unwind through Rust, and brings float formatting into the binary.

use super::host;
use crate::error::{Code, Error, Result};
use crate::gl::Gl;
use js_sys::Array;
use wasm_bindgen::prelude::*;

/// The order is that of `Kind` in pkg-template/host.ts.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Other,
    Nothing,
    Function,
    Object,
    Array,
    /// An `ArrayBuffer` or any view of one.
    Bytes,
    Layout,
    VertexBuffer,
    GlBuffer,
    GlProgram,
}

pub fn kind(value: &JsValue) -> Kind {
    use Kind::*;
    const KINDS: [Kind; 10] =
        [Other, Nothing, Function, Object, Array, Bytes, Layout, VertexBuffer, GlBuffer, GlProgram];
    KINDS[host::classify(value) as usize % KINDS.len()]
}

/// The error for a value of the wrong type.
#[cold]
pub fn wrong(code: Code, what: &str, expected: &str, value: &JsValue) -> Error {
    error!(@ code, "% must be %, but it is %.", what, expected, &host::show(value))
}

pub fn expect(value: &JsValue, wanted: Kind, code: Code, what: &str, expected: &str) -> Result {
    if kind(value) == wanted { Ok(()) } else { Err(wrong(code, what, expected, value)) }
}

/// A whole number from 0, or `None` for `undefined`.
pub fn whole(value: &JsValue, code: Code, what: &str) -> Result<Option<u32>> {
    match value.as_f64() {
        Some(number) if f64::from(number as u32) == number => Ok(Some(number as u32)),
        None if value.is_undefined() => Ok(None),
        _ => Err(wrong(code, what, "a whole number from 0 to 4294967295", value)),
    }
}

pub fn context(value: &JsValue) -> Result<Gl> {
    let canvas = host::watch_context(value);
    if canvas.is_undefined() {
        let expected = "a WebGL2 context from canvas.getContext(\"webgl2\")";
        return Err(wrong(Code::BadContext, "gl", expected, value));
    }
    Ok(Gl::new(value.clone(), canvas))
}

pub fn program(value: &JsValue) -> Result<&JsValue> {
    expect(value, Kind::GlProgram, Code::BadProgram, "program", "a WebGLProgram").map(|()| value)
}

/// The values of a JavaScript array that the host made, one after another.
pub struct Values {
    array: Array,
    next: u32,
}

impl Values {
    pub fn new(array: Array) -> Self {
        Self { array, next: 0 }
    }

    pub fn options(value: &JsValue, schema: &'static str, code: Code) -> Result<Self> {
        Ok(Self::new(host::read_options(value, schema.as_ptr(), schema.len(), code as u32)?))
    }

    /// The keys and values of an object or an array, in turn.
    pub fn entries(value: &JsValue) -> Result<Self> {
        Ok(Self::new(host::read_entries(value)?))
    }

    fn next(&mut self) -> JsValue {
        self.next += 1;
        self.array.get(self.next - 1)
    }

    pub fn take<T: Field>(&mut self) -> Option<T> {
        T::take(self)
    }

    pub fn entry(&mut self) -> Option<(String, JsValue)> {
        Some((self.take()?, self.next()))
    }
}

/// A type that the host checks an option for.
pub trait Field: Sized {
    fn take(values: &mut Values) -> Option<Self>;
}

impl Field for f64 {
    #[inline(never)]
    fn take(values: &mut Values) -> Option<Self> {
        values.next().as_f64()
    }
}

impl Field for u32 {
    #[inline(never)]
    fn take(values: &mut Values) -> Option<Self> {
        f64::take(values).map(|number| number as u32)
    }
}

impl Field for bool {
    #[inline(never)]
    fn take(values: &mut Values) -> Option<Self> {
        values.next().as_bool()
    }
}

impl Field for String {
    #[inline(never)]
    fn take(values: &mut Values) -> Option<Self> {
        values.next().as_string()
    }
}

impl Field for JsValue {
    #[inline(never)]
    fn take(values: &mut Values) -> Option<Self> {
        Some(values.next()).filter(|value| !value.is_undefined())
    }
}

/// Up to 16 numbers, and how many make a column if the value showed that.
pub fn numbers(value: &JsValue) -> Result<Option<(Vec<f64>, Option<u32>)>> {
    let mut values = Values::new(host::read_numbers(value)?);
    let Some(size) = values.take::<u32>() else { return Ok(None) };
    let mut numbers = Vec::new();
    while let Some(number) = values.take() {
        numbers.push(number);
    }
    Ok(Some((numbers, Some(size).filter(|size| *size > 0))))
}

/// Declares an options object once: its TypeScript type, through tsify, and its reader.
macro_rules! options {
    ($(#[$($meta:tt)*])* $name:ident, $code:ident, $what:literal {
        $($(#[$($field_meta:tt)*])* $field:ident: $type:ident,)*
    }) => {
        $(#[$($meta)*])*
        #[derive(tsify::Tsify)]
        #[serde(rename_all = "camelCase")]
        pub struct $name {
            $($(#[$($field_meta)*])* #[tsify(optional)] pub $field: Option<$type>,)*
        }

        impl $name {
            pub fn read(value: &JsValue) -> $crate::error::Result<Self> {
                let schema = concat!($what $(, ",", stringify!($field), ":", stringify!($type))*);
                let code = $crate::error::Code::$code;
                let mut values = $crate::js::reading::Values::options(value, schema, code)?;
                Ok(Self { $($field: values.take(),)* })
            }
        }
    };
}
