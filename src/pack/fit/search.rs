//! Finds the cheapest candidate that holds all of one attribute's data.

use super::candidates::{candidates, cost};
use super::{Survey, Task};
use crate::error::{Error, Result};
use crate::format::{Format, Reads};
use crate::layout::{Attribute, Encoding};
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
}

impl Search {
    pub fn new(task: &Task, survey: Survey, rows: usize, work: &mut Work) -> Self {
        let allowed = task.bound.allowed() * if task.bound.relative { survey.longest_side() } else { 1.0 };
        let mut search = Self { alive: candidates(task, &survey), survey, allowed, rows_held: None, rows };
        search.see(task, None, work);
        search
    }

    fn best(&self) -> Option<usize> {
        (0..self.alive.len()).min_by_key(|index| cost(&self.alive[*index]))
    }

    pub fn is_over(&self) -> bool {
        self.alive.is_empty() || self.rows_held >= Some(self.rows)
    }

    /// Rules candidates out until the best one holds `run`.
    pub fn see(&mut self, task: &Task, run: Option<&Run>, work: &mut Work) {
        let bytes = default_bytes(&task.reader);
        let default = default_run(&task.reader, &bytes);
        let first_rows = run.filter(|run| run.rows > FIRST_ROWS).map(|run| Run { rows: FIRST_ROWS, ..*run });
        while let Some(best) = self.best() {
            let is_new = self.rows_held.is_none();
            let is_fresh = self.rows_held.unwrap_or(0) == 0;
            let runs = [default.as_ref().filter(|_| is_new), first_rows.as_ref().filter(|_| is_fresh), run];
            if runs.into_iter().flatten().all(|run| self.holds(task, &self.alive[best], run, work)) {
                self.rows_held = Some(self.rows_held.unwrap_or(0) + run.map_or(0, |run| run.rows));
                return;
            }
            self.alive.remove(best);
            self.rows_held = None;
        }
    }

    fn holds(&self, task: &Task, candidate: &Attribute, run: &Run, work: &mut Work) -> bool {
        self.errors(task, candidate, run, work)
            .is_ok_and(|errors| errors.iter().all(|own| *own <= self.allowed))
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
        let is_float32 = candidate.format == Format::widest(Reads::Float, candidate.format.size());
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
        let best = self.best().ok_or_else(|| self.unmet(task).at(&reader.name))?;
        let chosen = self.alive.swap_remove(best);
        if let Some(odd) = self.survey.odd.filter(|_| bound.error.is_some() && bound.format.is_none()) {
            warnings.push(text!(
                "attribute \"%\", row %: %, which rules out smaller formats than %. Mend that row, or set clamp: true \
                 in the bound.",
                &chosen.name,
                odd.row,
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

    fn unmet(&self, Task { bound, .. }: &Task) -> Error {
        match self.survey.odd {
            Some(odd) => error!(
                OutOfRange,
                "%, which no allowed format can hold. Mend that row, or set clamp: true in the bound.",
                odd.cause
            )
            .in_row(odd.row),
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
