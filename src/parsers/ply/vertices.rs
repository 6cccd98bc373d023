//! The vertices of a PLY file: a column for each number.

use super::body::Body;
use super::header::{Element, Encoding, Property, Type};
use crate::Result;
use crate::model::{Numbers, ParsedColumn, ParsedModel};
use rustc_hash::FxHashSet;

/// Programs put units and radii into names, as in `scalar_Roughness_(0.1)`. That becomes `scalar_Roughness_0_1`.
fn column_name(name: &str, place: usize, taken: &FxHashSet<&str>) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_' || letter == '-';
    let starts_plain = |name: &str| name.starts_with(|item: char| item.is_ascii_alphabetic() || item == '_');
    if name.chars().all(is_plain) && starts_plain(name) {
        return name.into();
    }
    let words: Vec<_> =
        name.split(|item: char| !item.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut plain = words.join("_");
    if !starts_plain(&plain) || taken.contains(&*plain) {
        plain = format!("property{place}_{plain}").trim_end_matches('_').into();
    }
    plain
}

pub fn read(body: &mut Body, element: &Element, model: &mut ParsedModel) -> Result<Vec<ParsedColumn>> {
    let mut columns = Vec::new();
    let taken = element.properties.iter().map(|property| &*property.name).collect();
    for (at, Property { name, of, length }) in element.properties.iter().enumerate() {
        if length.is_some() {
            model.leave_out(name);
            continue;
        }
        // Text may have more digits than its type says.
        let fits_single = of.bytes() < 4 || (*of == Type::F32 && body.encoding != Encoding::Text);
        let data = match fits_single {
            true => Numbers::Singles(Vec::with_capacity(element.count)),
            false => Numbers::Doubles(Vec::with_capacity(element.count)),
        };
        let mut column = ParsedColumn::new(&column_name(name, at + 1, &taken), data, 1);
        if column.name != *name {
            model.notes.push(format!("{name} is named {}, so that a shader can use it.", column.name));
        }
        if let (Type::U8 | Type::U16, Some((_, greatest))) = (of, of.limits()) {
            column.largest = greatest as u32;
        }
        columns.push(column);
    }
    body.read(element, |row, _| {
        columns.iter_mut().zip(&row.scalars).for_each(|(column, number)| column.data.push(*number));
        Ok(())
    })?;
    Ok(columns)
}
