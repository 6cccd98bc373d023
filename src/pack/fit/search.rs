//! Finds the cheapest candidate that holds all of one attribute's data.

use super::candidates::{candidates, cost};
use super::{Remap, Survey, Task, widths};
use crate::error::{Error, Result};
use crate::format::{Kind, Reads};
use crate::layout::{Attribute, Encoding, Range};
use crate::pack::{Errors, Judge, Precision, Run, SLACK, Staged, Work, measure_run};

/// Most candidates fail at once, so these rows of a chunk are tried before the rest.
const FIRST_ROWS: usize = 16;

pub struct Search {
    survey: Survey,
    allowed: f64,
    /// Those that no row has ruled out.
    alive: Vec<Attribute>,
    /// How many rows the best has held, counted round and round the data. `None` before it has seen the default.
    rows_held: Option<usize>,
    rows: usize,
    wants_coarse: bool,
}

impl Search {
    pub fn new(task: &Task, survey: Survey, rows: usize, work: &mut Work) -> Self {
        let allowed = task.bound.allowed() * if task.bound.relative { survey.longest_side() } else { 1.0 };
        let mut search = Self {
            alive: candidates(task, &survey),
            survey,
            allowed,
            rows_held: None,
            rows,
            wants_coarse: task.goal.is_coarse,
        };
        search.see(task, None, work);
        search
    }

    fn best(&self, task: &Task) -> Option<usize> {
        (0..self.alive.len()).min_by_key(|index| cost(&self.alive[*index], task))
    }

    pub fn is_over(&self) -> bool {
        self.alive.is_empty() || self.rows_held >= Some(self.rows)
    }

    /// Rules candidates out until the best one holds `run`.
    pub fn see(&mut self, task: &Task, run: Option<&Run>, work: &mut Work) {
        let bytes = default_bytes(&task.reader);
        let default = default_run(&task.reader, &bytes);
        let first_rows = run.filter(|run| run.rows > FIRST_ROWS).map(|run| Run { rows: FIRST_ROWS, ..*run });
        while let Some(best) = self.best(task) {
            let is_new = self.rows_held.is_none();
            let is_fresh = self.rows_held.unwrap_or(0) == 0;
            let runs = [default.as_ref().filter(|_| is_new), first_rows.as_ref().filter(|_| is_fresh), run];
            let failure = runs.into_iter().flatten().find_map(|run| {
                let errors = self.errors(task, &self.alive[best], run, work).ok();
                (!errors.is_some_and(|errors| errors.iter().all(|own| *own <= self.allowed)))
                    .then_some(errors)
            });
            let Some(errors) = failure else {
                self.rows_held = Some(self.rows_held.unwrap_or(0) + run.map_or(0, |run| run.rows));
                return;
            };
            match errors.and_then(|errors| widths::widened(task, &self.alive[best], errors, self.allowed)) {
                Some(format) => self.alive[best].format = format,
                None => drop(self.alive.remove(best)),
            }
            self.rows_held = None;
        }
    }

    /// Once the search is over, starts to try the choice with its range widened. It says whether it has.
    pub fn try_coarse(&mut self, task: &Task, work: &mut Work) -> bool {
        let wants_coarse = std::mem::take(&mut self.wants_coarse) && task.bound.error.is_some();
        let Some(fine) = self.best(task).filter(|_| wants_coarse).map(|best| self.alive[best].clone()) else {
            return false;
        };
        let Some(ranges) = self.coarse_ranges(task, &fine) else { return false };
        self.alive = vec![Attribute { encoding: Encoding::Ranges(ranges), ..fine.clone() }, fine];
        self.rows_held = None;
        self.see(task, None, work);
        true
    }

    fn coarse_ranges(&self, task: &Task, fine: &Attribute) -> Option<Vec<Range>> {
        // Some of the bound is left for float32: in rounding a code, and in the shader.
        let in_shader =
            (self.survey.largest_magnitude() * f64::from(f32::EPSILON) * 4.0).min(self.allowed / 10.0);
        let step = (self.allowed * 0.99 - in_shader) * 2.0;
        let side_for = |component| step * fine.format.component(component).largest_code();
        let stored = (0..fine.width()).filter(|component| side_for(*component) > 0.0);
        let shared = stored.map(side_for).reduce(f64::min).filter(|_| task.bound.remap == Remap::Uniform);
        let range = |(component, own): (usize, &Range)| {
            let (min, max) = self.survey.on_grid(own.min, shared.unwrap_or(side_for(component)));
            // Signed codes start from 0 too, so that their high bits stay clear.
            let start = if fine.format.kind() == Kind::Snorm { min - (max - min) } else { min };
            let coarse = Range::new(start, max, fine.format.kind());
            if max - min > own.max - own.min && (own.scale > 0.0 || shared.is_some()) { coarse } else { *own }
        };
        let is_remapped = !fine.ranges().is_empty() && task.reader.ranges().is_empty();
        (is_remapped && step > 0.0 && step < f32::MAX.into())
            .then(|| fine.ranges().iter().enumerate().map(range).collect())
    }

    fn errors(
        &self,
        Task { bound, .. }: &Task,
        candidate: &Attribute,
        run: &Run,
        work: &mut Work,
    ) -> Result<Errors> {
        let precision = match bound.error {
            Some(_) => Precision::Exact,
            None if self.survey.all_whole => Precision::Unpacked,
            None => Precision::Float32,
        };
        // A pinned format is kept, and float32 is the last resort, if the shader can normalise what it gets.
        let is_float32 = (candidate.format.kind(), candidate.format.bits()) == (Kind::Float, 32);
        let judge = Judge {
            precision,
            wants_unit: bound.direction && bound.error.is_some(),
            decodes_to_unit: bound.format.is_some() || is_float32,
            skips_odd: bound.clamp,
        };
        measure_run(candidate, run, work, judge)
    }

    /// The choice. It adds a warning if that is not what the caller may expect.
    pub fn finish(mut self, task: &Task, warnings: &mut Vec<String>) -> Result<Attribute> {
        let Task { bound, reader, .. } = task;
        let best = self.best(task).ok_or_else(|| self.unmet(task).at(&reader.name))?;
        let chosen = self.alive.swap_remove(best);
        if let Some(odd) = self.survey.odd.filter(|_| bound.error.is_some() && bound.format.is_none()) {
            warnings.push(text!(
                "attribute \"%\", row %: %%, which rules out smaller formats than %. Mend that row, or set clamp: true \
                 in the bound.",
                &chosen.name,
                odd.place.row,
                &task.goal.mesh_prefix(odd.place.mesh),
                odd.cause,
                &chosen.format_name()
            ));
        }
        let is_rounded = self.survey.all_whole && !self.survey.all_single && chosen.reads() == Reads::Float;
        if is_rounded && bound.error.is_none() && chosen.encoding == Encoding::Plain {
            warnings.push(text!(
                "\"%\" has whole numbers that the shader's float32 cannot tell apart. Give it a bound with integer: \
                 true, or with an error and remap: true.",
                &chosen.name
            ));
        }
        Ok(chosen)
    }

    fn unmet(&self, Task { bound, goal, .. }: &Task) -> Error {
        match self.survey.odd {
            Some(odd) => error!(
                OutOfRange,
                "%%, which no allowed format can hold. Mend that row, or set clamp: true in the bound.",
                &goal.mesh_prefix(odd.place.mesh),
                odd.cause
            )
            .in_row(odd.place.row),
            None => bound.unmet(self.survey.all_whole),
        }
    }
}

pub fn default_bytes(reader: &Attribute) -> [u8; 16 * 8 + SLACK] {
    let mut bytes = [0; _];
    for (value, room) in reader.default.iter().zip(bytes.as_chunks_mut().0) {
        *room = value.to_le_bytes();
    }
    bytes
}

/// The default counts as one more row.
pub fn default_run<'a>(reader: &Attribute, bytes: &'a [u8]) -> Option<Run<'a>> {
    let width = reader.default.len();
    (width > 0).then_some(Run { staged: Staged::Doubles, width, rows: 1, bytes })
}
