//! Plain data from TypeScript, which has checked it. So a mismatch is a bug, and needs no message.
//!
//! This reads what `serde_wasm_bindgen::from_value` reads. It is far smaller because its error has no
//! values, and because it gives serde fields and variants by their places, not by their names.

use js_sys::{Array, Object};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use serde::{Serializer, forward_to_deserialize_any};
use std::fmt::{self, Display};
use wasm_bindgen::prelude::*;

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> T {
    let Ok(parsed) = T::deserialize(Plain(value));
    parsed
}

#[cold]
fn mismatch() -> ! {
    wasm_bindgen::throw_str("vertexpack passed itself a bad value")
}

#[derive(Debug)]
enum Never {}

impl Display for Never {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        match *self {}
    }
}

impl std::error::Error for Never {}

impl de::Error for Never {
    #[inline(always)]
    fn custom<T: Display>(_: T) -> Self {
        mismatch()
    }
}

type Names = &'static [&'static str];

#[wasm_bindgen]
extern "C" {
    type Keyed;

    #[wasm_bindgen(method, indexing_getter)]
    fn get(this: &Keyed, key: &JsValue) -> JsValue;
}

/// From the strings that serde-wasm-bindgen keeps for names, so that none is decoded twice.
fn js_name(name: &'static str) -> JsValue {
    serde_wasm_bindgen::Serializer::new().serialize_unit_variant("", 0, name).unwrap_or_default()
}

struct Plain(JsValue);

impl Plain {
    fn at(&self, key: &JsValue) -> Self {
        Self(self.0.unchecked_ref::<Keyed>().get(key))
    }

    #[inline(never)]
    fn flag(self) -> bool {
        self.0.as_bool().unwrap_or_else(|| mismatch())
    }

    #[inline(never)]
    fn number(self) -> f64 {
        self.0.as_f64().unwrap_or_else(|| mismatch())
    }

    #[inline(never)]
    fn whole(self) -> u32 {
        let number = self.number();
        if f64::from(number as u32) == number { number as u32 } else { mismatch() }
    }

    #[inline(never)]
    fn text(self) -> String {
        self.0.as_string().unwrap_or_else(|| mismatch())
    }

    /// Of `"name"` or `{ name: fields }`.
    #[inline(never)]
    fn variant(self, names: Names) -> Variant {
        let tag = if self.0.is_string() {
            self.0.clone()
        } else {
            Object::keys(self.0.unchecked_ref::<Object>()).get(0)
        };
        let place = names.iter().position(|name| js_name(name) == tag).unwrap_or_else(|| mismatch());
        Variant { place: place as u32, fields: self.at(&tag) }
    }
}

impl<'de> de::Deserializer<'de> for Plain {
    type Error = Never;

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_bool(self.flag())
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_u32(self.whole())
    }

    /// For `usize`.
    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_u32(self.whole())
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_f64(self.number())
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_string(self.text())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        if self.0.is_null_or_undefined() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_seq(Items(self.0.unchecked_into::<Array>().into_iter()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, Never> {
        visitor.visit_seq(&mut Fields { object: self, names: names.iter() })
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: Names, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_enum(self.variant(names))
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Never> {
        mismatch()
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple tuple_struct
        map identifier ignored_any
    }
}

struct Items(js_sys::ArrayIntoIter);

impl<'de> de::SeqAccess<'de> for Items {
    type Error = Never;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Never> {
        self.0.next().map(|item| seed.deserialize(Plain(item))).transpose()
    }
}

/// A struct's fields in their order. One that the object lacks needs `#[serde(default)]`.
struct Fields {
    object: Plain,
    names: std::slice::Iter<'static, &'static str>,
}

impl Fields {
    #[inline(never)]
    fn next(&mut self) -> Option<Plain> {
        let key = js_name(self.names.next()?);
        Some(self.object.at(&key)).filter(|field| !field.0.is_undefined() || key.js_in(&self.object.0))
    }
}

impl<'de> de::SeqAccess<'de> for Fields {
    type Error = Never;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Never> {
        self.next().map(|field| seed.deserialize(field)).transpose()
    }
}

struct Variant {
    place: u32,
    fields: Plain,
}

impl<'de> de::EnumAccess<'de> for Variant {
    type Error = Never;
    type Variant = Plain;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<(T::Value, Plain), Never> {
        Ok((seed.deserialize(self.place.into_deserializer())?, self.fields))
    }
}

impl<'de> de::VariantAccess<'de> for Plain {
    type Error = Never;

    fn unit_variant(self) -> Result<(), Never> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Never> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Never> {
        de::Deserializer::deserialize_seq(self, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, names: Names, visitor: V) -> Result<V::Value, Never> {
        de::Deserializer::deserialize_struct(self, "", names, visitor)
    }
}
