//! From the shapes of the data and the bounds to the attributes that are to be fitted.

use super::Bound;
use crate::error::Result;
use crate::layout::{Attribute, FromKeys, Shape, shown_rows};

/// One attribute to fit.
pub struct Task {
    pub shape: Shape,
    pub bound: Bound,
    /// How its data is read: in the pinned format, or else as float32.
    pub reader: Attribute,
    /// False for one that only has a default.
    pub has_data: bool,
}

/// The shape of what `bound` reads, if the data has any of its keys.
fn shape_for(bound: &Bound, keys: &[Shape]) -> Option<Shape> {
    let mut found = keys.iter().filter(|shape| bound.keys().contains(&shape.name));
    let mut shape = Shape { name: bound.name.clone(), ..found.next()?.clone() };
    if let Some(FromKeys::EachComponent(each)) = &bound.from {
        shape = Shape { width: each.len() as u32, columns: 0, is_numeric: true, has_size: false, ..shape };
        found.for_each(|other| shape.add_types(other));
    }
    Some(shape)
}

/// One for each attribute, in the order of the data's keys.
fn attribute_shapes(keys: &[Shape], bounds: &[Bound]) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::new();
    for key in keys {
        let readers = || bounds.iter().filter(|bound| bound.keys().contains(&key.name));
        if readers().next().is_none() && bounds.iter().all(|bound| bound.name != key.name) {
            shapes.push(key.clone());
        }
        for bound in readers() {
            if shapes.iter().all(|shape| shape.name != bound.name) {
                shapes.extend(shape_for(bound, keys));
            }
        }
    }
    shapes
}

/// The row count, if any column or the `size` of its bound shows it.
fn row_count(shapes: &[Shape], bounds: &[Bound]) -> Option<u32> {
    let by_size = |bound: &Bound| {
        let flat =
            shapes.iter().find(|shape| shape.name == bound.name && shape.width == 0 && shape.is_numeric)?;
        flat.length.checked_div(bound.size?)
    };
    shown_rows(shapes).or_else(|| bounds.iter().find_map(by_size))
}

/// It adds a warning for each key that seems to hold numbers and is left out.
pub fn tasks(keys: &[Shape], bounds: &[Bound], warnings: &mut Vec<String>) -> Result<Vec<Task>> {
    let shapes = attribute_shapes(keys, bounds);
    let (rows, mut tasks) = (row_count(&shapes, bounds), Vec::new());
    let mut add = |shape: &Shape, bound: &Bound, has_data| -> Result {
        let reader = bound.reader(shape, shape.width_among(rows)).map_err(|error| error.at(&shape.name))?;
        tasks.push(Task { shape: shape.clone(), bound: bound.clone(), reader, has_data });
        Ok(())
    };
    let is_missing = |bound: &&Bound| !bound.optional && !shapes.iter().any(|own| own.name == bound.name);
    if let Some(bound) = bounds.iter().filter(is_missing).find(|bound| bound.default.is_empty()) {
        let error =
            error!(BadData, "it has a bound, but is not in the data. Supply it, or set optional: true.");
        return Err(error.at(&bound.name));
    }
    for shape in &shapes {
        match bounds.iter().find(|bound| bound.name == shape.name) {
            Some(bound) => add(shape, bound, true)?,
            None if shape.is_numeric => add(shape, &Bound::default(), true)?,
            None if shape.is_unreadable => {
                warnings.push(text!("fit leaves out \"%\": %", &shape.name, UNREADABLE))
            }
            None => {}
        }
    }
    for bound in bounds.iter().filter(is_missing) {
        add(&Shape { name: bound.name.clone(), length: 1, ..Shape::default() }, bound, false)?;
    }
    match shapes.iter().find(|shape| shape.is_unreadable) {
        _ if !tasks.is_empty() => Ok(tasks),
        Some(shape) => Err(error!(BadData, "there is nothing to fit: %", UNREADABLE).at(&shape.name)),
        None => bail!(
            BadData,
            "the data has no numbers, so there is nothing to fit. Convert strings with Number()."
        ),
    }
}

const UNREADABLE: &str = "it is in no form that is read. Give arrays of numbers, typed arrays or { data, size }, or \
    take the key out.";
