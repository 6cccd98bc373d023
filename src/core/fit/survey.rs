//! What one scan of the data shows.

use super::Remap;
use crate::format::Format;
use crate::layout::Range;

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Place {
    pub mesh: usize,
    pub row: usize,
}

/// The first row that most formats cannot hold.
#[derive(Clone, Copy)]
pub struct OddRow {
    pub place: Place,
    pub cause: &'static str,
}

#[derive(Clone)]
pub struct Survey {
    /// Of the finite numbers in each component.
    min: [f64; 16],
    max: [f64; 16],
    pub all_whole: bool,
    /// Whether float32 holds each number as it is. It is followed only while all are whole.
    pub all_single: bool,
    pub odd: Option<OddRow>,
}

impl Survey {
    pub const EMPTY: Self =
        Self { min: [f64::MAX; 16], max: [f64::MIN; 16], all_whole: true, all_single: true, odd: None };

    /// `None` for a component without finite data.
    pub fn ends(&self, component: usize) -> Option<(f64, f64)> {
        let (min, max) = (self.min[component], self.max[component]);
        (min <= max && (max - min).is_finite()).then_some((min + 0.0, max + 0.0))
    }

    fn largest(&self, of: fn((f64, f64)) -> f64) -> f64 {
        (0..16).filter_map(|component| self.ends(component)).map(of).fold(0.0, f64::max)
    }

    pub fn side(&self, component: usize) -> f64 {
        self.ends(component).map_or(0.0, |(min, max)| max - min)
    }

    pub fn longest_side(&self) -> f64 {
        self.largest(|(min, max)| max - min)
    }

    pub fn largest_magnitude(&self) -> f64 {
        self.largest(|(min, max)| max.max(-min))
    }

    /// For each of `width` components, a range that covers its data.
    pub fn ranges(&self, width: usize, format: Format, remap: Remap) -> Vec<Range> {
        let range = |component| {
            let ends = self.ends(component);
            // A component without data needs no mapping.
            let (min, max) = match remap {
                Remap::Uniform => self.on_grid(ends.unwrap_or_default().0, self.longest_side()),
                _ => ends.unwrap_or(format.component(0).limits()),
            };
            Range::new(min, max, format.kind())
        };
        (0..width).map(range).collect()
    }

    /// Ends that cover `side` from `min`. Their difference is exact, and so the same for every component.
    pub fn on_grid(&self, min: f64, side: f64) -> (f64, f64) {
        let power = f64::from_bits((self.largest_magnitude() + side).to_bits() & f64::INFINITY.to_bits());
        let unit = power * f64::EPSILON * 4.0;
        if side == 0.0 || unit == 0.0 {
            return (min, min + side);
        }
        let is_on_grid = |number: f64| (number / unit).floor() == number / unit;
        let all_on_grid =
            is_on_grid(side) && (0..16).filter_map(|at| self.ends(at)).all(|(min, _)| is_on_grid(min));
        let start = (min / unit).floor() * unit;
        (start + 0.0, start + if all_on_grid { side } else { ((side / unit).ceil() + 1.0) * unit })
    }

    /// `first` is the place of the first value. With `skips_odd`, an odd row is no fault.
    pub fn add(
        &mut self,
        values: &mut [f64],
        width: usize,
        first: Place,
        is_direction: bool,
        skips_odd: bool,
    ) {
        if is_direction {
            self.find_zero_directions(values, width, first, skips_odd);
        }
        for component in 0..width {
            let (mut min, mut max, mut index) = (self.min[component], self.max[component], component);
            while index < values.len() {
                let value = values[index];
                index += width;
                if !value.is_finite() {
                    self.all_whole &= skips_odd;
                    let cause = if value.is_nan() { "it has a NaN" } else { "it has an infinity" };
                    self.note(first, index / width - 1, cause, skips_odd);
                    continue;
                }
                if value < min {
                    min = value;
                }
                if value > max {
                    max = value;
                }
                if self.all_whole {
                    const SAFE_INTEGERS: f64 = 9007199254740992.0;
                    self.all_whole = value.trunc() == value && value.abs() < SAFE_INTEGERS;
                    self.all_single &= f64::from(value as f32) == value;
                }
            }
            (self.min[component], self.max[component]) = (min, max);
        }
    }

    fn find_zero_directions(&mut self, values: &mut [f64], width: usize, first: Place, skips_odd: bool) {
        let mut at = 0;
        while at < values.len() {
            if values[at] == 0.0 && values[at + 1] == 0.0 && values[at + 2] == 0.0 {
                self.note(first, at / width, "its direction is zero", skips_odd);
                if skips_odd {
                    values[at..at + 3].fill(f64::NAN);
                }
            }
            at += width;
        }
    }

    fn note(&mut self, first: Place, rows_on: usize, cause: &'static str, skips_odd: bool) {
        let place = Place { row: first.row + rows_on, ..first };
        if !skips_odd && self.odd.is_none_or(|odd| place < odd.place) {
            self.odd = Some(OddRow { place, cause });
        }
    }
}

/// What a scan shows of all meshes together, and of each one where each gets ranges of its own.
pub struct Surveys {
    pub all: Survey,
    each: Vec<Survey>,
}

impl Surveys {
    /// `own_count` is how many meshes get ranges of their own: none, or all.
    pub fn new(own_count: usize) -> Self {
        Self { all: Survey::EMPTY, each: vec![Survey::EMPTY; own_count] }
    }

    pub fn layout_count(&self) -> usize {
        self.each.len().max(1)
    }

    /// The survey from which the ranges of a mesh come.
    pub fn of(&self, mesh: usize) -> &Survey {
        self.each.get(mesh).unwrap_or(&self.all)
    }

    /// As `Survey::add`.
    pub fn add(
        &mut self,
        values: &mut [f64],
        width: usize,
        first: Place,
        is_direction: bool,
        skips_odd: bool,
    ) {
        self.all.add(values, width, first, is_direction, skips_odd);
        if let Some(of_mesh) = self.each.get_mut(first.mesh) {
            of_mesh.add(values, width, first, false, skips_odd);
        }
    }
}
