//! From the shapes of the data and the bounds to the attributes that are to be fitted.

use super::{Bound, Goal};
use crate::error::Result;
use crate::layout::{Attribute, FromKeys, Shape, shown_rows};

/// One attribute to fit.
pub struct Task {
    pub shape: Shape,
    pub bound: Bound,
    /// How its data is read: in the pinned format, or else as float32.
    pub reader: Attribute,
    /// Those that have its key.
    pub meshes: Vec<usize>,
    /// Those that get its default in every row.
    pub filled: Vec<usize>,
    pub goal: Goal,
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

/// One attribute in all meshes.
struct Merged {
    shape: Shape,
    /// The width that the data shows.
    shown: Option<u32>,
    meshes: Vec<usize>,
    /// A mesh in which it is narrower than in another.
    narrower: Option<usize>,
}

fn merge(meshes: &[Vec<Shape>], bounds: &[Bound]) -> Vec<Merged> {
    let mut all: Vec<Merged> = Vec::new();
    for (mesh, keys) in meshes.iter().enumerate() {
        let shapes = attribute_shapes(keys, bounds);
        let rows = row_count(&shapes, bounds);
        for shape in shapes {
            let shown = shape.width_among(rows);
            let Some(known) = all.iter_mut().find(|known| known.shape.name == shape.name) else {
                all.push(Merged { shape, shown, meshes: vec![mesh], narrower: None });
                continue;
            };
            if shown.is_some() && known.shown.is_some() && shown != known.shown && shape.is_numeric {
                known.narrower = Some(if shown < known.shown { mesh } else { known.meshes[0] });
            }
            let mut other = shape;
            if (other.is_numeric, shown) > (known.shape.is_numeric, known.shown) {
                std::mem::swap(&mut known.shape, &mut other);
                known.shown = shown;
            }
            known.shape.add_types(&other);
            known.meshes.push(mesh);
        }
    }
    all
}

impl Merged {
    /// The meshes that have rows, but not this attribute.
    fn lacking(&self, meshes: &[Vec<Shape>]) -> Vec<usize> {
        let lacks =
            |mesh: &usize| !self.meshes.contains(mesh) && meshes[*mesh].iter().any(|key| key.length > 0);
        (0..meshes.len()).filter(lacks).collect()
    }

    /// Without a default, every mesh that has any data must have all of it.
    fn check_whole(&self, meshes: &[Vec<Shape>], goal: Goal) -> Result {
        let (mesh, fault) = match (self.lacking(meshes).first().copied(), self.narrower) {
            (Some(mesh), _) => (mesh, "it lacks this key, which another mesh has"),
            (_, Some(mesh)) => (mesh, "its values have fewer numbers than those of another mesh"),
            _ => return Ok(()),
        };
        bail!(BadData, "%%. Give a default in the bound.", &goal.mesh_prefix(mesh), fault)
    }

    fn task(&self, bound: &Bound, meshes: &[Vec<Shape>], goal: Goal) -> Result<Task> {
        if bound.default.is_empty() {
            self.check_whole(meshes, goal)?;
        }
        let reader = bound.reader(&self.shape, self.shown)?;
        if bound.format.is_some() {
            goal.check_target(&Attribute { integer: bound.integer, ..reader.clone() })?;
        }
        Ok(Task {
            shape: self.shape.clone(),
            bound: bound.clone(),
            reader,
            meshes: self.meshes.clone(),
            filled: self.lacking(meshes),
            goal,
        })
    }
}

pub fn tasks(meshes: &[Vec<Shape>], bounds: &[Bound], goal: Goal) -> Result<Vec<Task>> {
    let mut all = merge(meshes, bounds);
    for bound in bounds.iter().filter(|bound| !bound.optional) {
        if all.iter().any(|known| known.shape.name == bound.name) {
            continue;
        }
        if bound.default.is_empty() {
            let error =
                error!(BadData, "it has a bound, but is not in the data. Supply it, or set optional: true.");
            return Err(error.at(&bound.name));
        }
        let shape = Shape { name: bound.name.clone(), length: 1, ..Shape::default() };
        all.push(Merged { shape, shown: None, meshes: Vec::new(), narrower: None });
    }
    let (mut tasks, no_bound) = (Vec::new(), Bound::default());
    for merged @ Merged { shape, .. } in &all {
        match bounds.iter().find(|bound| bound.name == shape.name).or(shape.has_values().then_some(&no_bound))
        {
            Some(bound) => {
                tasks.push(merged.task(bound, meshes, goal).map_err(|error| error.at(&shape.name))?)
            }
            None if shape.is_unreadable => {
                let error = error!(
                    BadData,
                    "it holds numbers in no form that is read. Give arrays of numbers, typed arrays or { data, size }, \
                     or take the key out."
                );
                return Err(error.at(&shape.name));
            }
            None => {}
        }
    }
    if tasks.is_empty() {
        bail!(BadData, "the data has no numbers, so there is nothing to fit. Convert strings with Number().");
    }
    Ok(tasks)
}
