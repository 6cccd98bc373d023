//! Turns what the caller gives for one key into a source. Nothing here changes the array.

use super::model::{Held, Js, Model};
use crate::error::{Code, Result};
use crate::format::{FLOAT, Format, Kind as Stores, Reads};
use crate::gl::Gl;
use crate::js::host;
use crate::js::indices::Elements;
use crate::js::options::{self, PackedFields};
use crate::js::packer::{self, Packer};
use crate::js::reading::{self, Kind, Values};
use crate::js::shapes::{self, Shape};
use crate::js::store::Store;
use crate::layout::Attribute;
use crate::state::{Accessor, Constant, Input, Key, Source};
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// Numbers whose meaning depends on the input that reads them.
pub struct Loose {
    data: JsValue,
    size: Option<u32>,
    format: Option<(Format, u32)>,
    divisor: Option<u32>,
    /// Set for a bare array that is short enough to be a constant.
    pub constant: Option<Constant>,
}

/// What one call changes.
#[derive(Default)]
pub struct Changes {
    pub feeds: Vec<(Key, Source<Js>)>,
    pub elements: Option<Option<Rc<Elements>>>,
}

impl Changes {
    pub fn apply(&self, model: &mut Model) {
        for (key, source) in &self.feeds {
            model.state.set(key.clone(), source.clone());
        }
        if let Some(elements) = &self.elements {
            model.elements = elements.clone();
        }
    }
}

pub fn key(value: &JsValue) -> Result<Key> {
    match (value.as_string(), value.as_f64()) {
        (Some(text), _) => Key::parse(&text),
        (_, Some(location)) => Key::parse(&text!("%", location)),
        _ => Err(reading::wrong(Code::BadBinding, "key", "a name or a location", value)),
    }
}

/// Splits `[buffer, options]` and `{ buffer, ...options }`.
fn buffer_and_options(value: &JsValue) -> Result<Option<(JsValue, JsValue)>> {
    let kind = reading::kind(value);
    if Held::is_buffer(value) {
        return Ok(Some((value.clone(), JsValue::UNDEFINED)));
    }
    if kind == Kind::Array {
        let first = host::read_key(value, "0")?;
        return Held::is_buffer(&first).then(|| Ok((first, host::read_key(value, "1")?))).transpose();
    }
    if kind != Kind::Object || host::read_key(value, "buffer")?.is_undefined() {
        return Ok(None);
    }
    let (mut entries, rest) = (Values::entries(value)?, Array::new());
    while let Some((key, value)) = entries.entry() {
        if key != "buffer" {
            rest.push(&key.into());
            rest.push(&value);
        }
    }
    Ok(Some((host::read_key(value, "buffer")?, host::to_record(&rest))))
}

/// Reads values for one array.
pub struct Reader<'a> {
    pub gl: &'a Gl,
    pub model: &'a Model,
}

impl Reader<'_> {
    fn input(&self, key: &Key) -> Result<Option<&Input>> {
        let input = self.model.inputs().and_then(|inputs| inputs.iter().find(|input| key.touches(input)));
        match (key, input) {
            (Key::Location(location), _) => Input::check_location(*location, self.gl.locations())?,
            (Key::Name(_, Some(column)), Some(input)) if *column >= input.columns => {
                bail!(BadBinding, "the input has only % columns, counted from 0.", input.columns);
            }
            _ => {}
        }
        Ok(input)
    }

    pub fn attributes(&self, attributes: &JsValue, changes: &mut Changes) -> Result {
        reading::expect(attributes, Kind::Object, Code::BadData, "attributes", "{ [key]: value }")?;
        let mut entries = Values::entries(attributes)?;
        while let Some((name, value)) = entries.entry() {
            if value.is_undefined() {
                continue;
            }
            if name == "elements" {
                changes.elements = Some(self.elements(&value, &JsValue::UNDEFINED)?);
            } else {
                let key = Key::parse(&name)?;
                let source = self.value(&key, &value).map_err(|error| error.at(&name))?;
                changes.feeds.push((key, source));
            }
        }
        Ok(())
    }

    pub fn elements(&self, value: &JsValue, options: &JsValue) -> Result<Option<Rc<Elements>>> {
        if options::is_absent(value) {
            return Ok(None);
        }
        let split = buffer_and_options(value)?.filter(|(_, own)| !own.is_undefined());
        let (value, options) = split.as_ref().map_or((value, options), |(buffer, own)| (buffer, own));
        let elements = Elements::read(self.gl, value, options, self.model.settings.usage);
        Ok(Some(Rc::new(elements.map_err(|error| error.at("elements"))?)))
    }

    fn value(&self, key: &Key, value: &JsValue) -> Result<Source<Js>> {
        let input = self.input(key)?;
        if options::is_absent(value) {
            return Ok(Source::Cleared);
        }
        if let Some((buffer, accessor)) = buffer_and_options(value)? {
            return self.buffer(key, &buffer, &accessor);
        }
        let mut loose =
            Loose { data: value.clone(), size: None, format: None, divisor: None, constant: None };
        if reading::kind(value) == Kind::Object && !host::read_key(value, "data")?.is_undefined() {
            let PackedFields { data, size, format, divisor } = PackedFields::read(value)?;
            let format = format.map(|name| options::format(&name, Code::BadAccessor)).transpose()?;
            loose = Loose { data: data.unwrap_or_default(), size, format, divisor, constant: None };
        } else if let Some(constant) = constant(value, &Accessor::default())? {
            // Only an array can also be one number for each vertex.
            if !matches!(reading::kind(value), Kind::Array | Kind::Bytes) {
                return self.fit_constant(key, constant);
            }
            loose.constant = Some(constant);
        }
        if let Some(source) = self.settle(key, &loose, input)? {
            return Ok(source);
        }
        loose.data = host::copy_data(&loose.data)?;
        Ok(Source::Waiting(Rc::new(loose)))
    }

    pub fn buffer(&self, key: &Key, buffer: &JsValue, given: &JsValue) -> Result<Source<Js>> {
        let (input, given) = (self.input(key)?, options::accessor(given)?);
        let held = Held::given(self.gl, buffer)?;
        let mut accessor = Accessor::default();
        if let Some(layout) = held.store.packer() {
            match Accessor::of_key(layout, key, input) {
                Some(own) => accessor = own,
                None if given.gl_type.is_some() || given.offset.is_some() => {
                    accessor.stride = Some(layout.stride)
                }
                None => bail!(
                    BadAccessor,
                    "the buffer's layout has no such attribute. Give a format and an offset."
                ),
            }
        }
        accessor.overlay(&held.store.accessor.get());
        accessor.overlay(&given);
        accessor.check().map(|()| Source::Buffer(held, accessor))
    }

    pub fn constant(&self, key: &Key, value: &JsValue, accessor: &JsValue) -> Result<Source<Js>> {
        match constant(value, &options::accessor(accessor)?)? {
            Some(constant) => self.fit_constant(key, constant),
            None => Err(reading::wrong(Code::BadData, "a constant", "1 to 16 numbers", value)),
        }
    }

    fn fit_constant(&self, key: &Key, constant: Constant) -> Result<Source<Js>> {
        let Some(input) = self.input(key)? else { return Ok(Source::Constant(constant)) };
        match constant.fitted(key, input) {
            Some(constant) => Ok(Source::Constant(constant)),
            None => bail!(
                BadData,
                "a constant of % numbers does not fit the input, a %.",
                constant.values.len(),
                &input.glsl_type().unwrap_or_default()
            ),
        }
    }

    /// Makes a constant or a buffer of loose numbers, if `input` tells enough.
    pub fn settle(&self, key: &Key, loose: &Loose, input: Option<&Input>) -> Result<Option<Source<Js>>> {
        let fitted =
            loose.constant.as_ref().zip(input).and_then(|(constant, input)| constant.fitted(key, input));
        if let Some(constant) = fitted {
            return Ok(Some(Source::Constant(constant)));
        }
        let Some(shape) = Shape::of_column(&loose.data)? else {
            let expected = "a buffer, numbers, { data, size } or null";
            return Err(reading::wrong(Code::BadData, "the value", expected, &loose.data));
        };
        let (name, width) = (key.label(), loose.size.unwrap_or(shape.width));
        let columns = input.map_or(1, |input| key.columns_of(input));
        let mut attribute = match (loose.format, input) {
            (Some((format, own_columns)), _) => Attribute::new("", format, own_columns.max(columns)),
            (None, Some(input)) if input.reads.is_some() => shapes::attribute_for(input, width, columns),
            (None, Some(_)) if width > 0 => shape.attribute("", width, shape.reads())?,
            _ => return Ok(None),
        };
        attribute.name = name;
        let packer = Packer::single(attribute)?;
        if loose.size == Some(0) {
            bail!(BadData, "size is 0, but must be 1 to 16.");
        }
        let feed = host::open_column(&packer.plan, &loose.data, loose.size.unwrap_or(0))?;
        let bytes = packer::pack_new(&packer, &feed)?;
        let mut accessor = Accessor::of_attribute(&packer, &packer.attributes[0]);
        accessor.divisor = loose.divisor;
        let store = Store::packed(self.gl, self.model.settings.usage, Some(packer), bytes);
        Ok(Some(Source::Buffer(Held::made(store), accessor)))
    }
}

/// `None` if the value is not 1 to 16 numbers.
fn constant(value: &JsValue, accessor: &Accessor) -> Result<Option<Constant>> {
    let Some((mut values, size)) = reading::numbers(value)? else { return Ok(None) };
    let element_type = options::element_type(value).filter(|gl_type| *gl_type != options::DOUBLE);
    let fallback = if accessor.integer == Some(true) { crate::format::INT } else { FLOAT };
    let format = accessor.format(element_type.unwrap_or(fallback), 4)?;
    // As in packing, a typed array of a normalised format's own type holds codes.
    if matches!(format.kind(), Stores::Unorm | Stores::Snorm) && element_type == Some(format.gl_type()) {
        for value in &mut values {
            *value = format.component(0).decode(*value as i64 as u32);
        }
    }
    let reads = if accessor.integer == Some(false) { Reads::Float } else { format.integer_reads() };
    let size = size.or(accessor.size.filter(|_| accessor.columns > Some(1)));
    Ok(Some(Constant { values, size, reads }))
}
