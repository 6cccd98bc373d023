//! Finds the cheapest candidate that holds all of one attribute's data.

use super::candidates::{candidates, cost};
use super::{Place, Surveys, Task, coarse, widths};
use crate::error::{Error, Result};
use crate::format::{Kind, Reads};
use crate::layout::{Attribute, Encoding};
use crate::pack::{Comparison, Errors, Precision, Run, SLACK, Staged, Work, measure_run};

/// Most candidates fail at once, so these rows of a chunk are tried before the rest.
const FIRST_ROWS: usize = 16;

pub struct Search {
    surveys: Surveys,
    /// The meshes that get the default in every row.
    filled: Vec<usize>,
    /// Whether the data and the default are whole numbers.
    all_whole: bool,
    /// The candidates that no row has ruled out. A range here is only a sign that the candidate has one.
    alive: Vec<Attribute>,
    /// How many rows the best has held, counted round and round the data. `None` before it has seen the default.
    rows_held: Option<usize>,
    rows: usize,
    wants_coarse: bool,
    /// Whether the best candidate is being tried with its ranges widened.
    is_coarse: bool,
}

/// How a candidate did on some rows.
enum Trial {
    Held,
    /// For each component, whether it broke the bound.
    TooCoarse([bool; 4]),
    CannotPack,
}

impl Trial {
    fn if_failed(self) -> Option<Self> {
        (!matches!(self, Self::Held)).then_some(self)
    }
}

impl Search {
    pub fn new(task: &Task, surveys: Surveys, filled: Vec<usize>, rows: usize, work: &mut Work) -> Self {
        let (mut with_default, default) = (surveys.all.clone(), &task.reader.default);
        with_default.add(&mut default.clone(), default.len(), Place::default(), false, true);
        let mut search = Self {
            alive: candidates(task, &with_default),
            all_whole: with_default.all_whole,
            surveys,
            filled,
            rows_held: None,
            rows,
            wants_coarse: task.goal.is_coarse,
            is_coarse: false,
        };
        search.see(task, None, 0, work);
        search
    }

    /// A candidate with the ranges of one mesh.
    fn for_mesh(&self, task: &Task, candidate: &Attribute, mesh: usize) -> Attribute {
        let mut attribute = candidate.clone();
        if let Encoding::Ranges(ranges) = &mut attribute.encoding
            && task.reader.ranges().is_empty()
        {
            *ranges = self.surveys.of(mesh).ranges(candidate.width(), candidate.format, task.bound.remap);
            if self.is_coarse {
                coarse::widen(&task.bound, self.surveys.of(mesh), candidate.format, ranges);
            }
        }
        attribute
    }

    fn best(&self, task: &Task) -> Option<usize> {
        (0..self.alive.len()).min_by_key(|index| cost(&self.alive[*index], task))
    }

    pub fn is_over(&self) -> bool {
        self.alive.is_empty() || self.rows_held >= Some(self.rows)
    }

    fn trial(&self, task: &Task, candidate: &Attribute, run: &Run, mesh: usize, work: &mut Work) -> Trial {
        let Ok(errors) = self.errors(task, &self.for_mesh(task, candidate, mesh), run, work) else {
            return Trial::CannotPack;
        };
        let (mut broke, width) = ([false; 4], candidate.width());
        for (component, error) in errors[..width].iter().enumerate() {
            let is_broken = *error > task.bound.allowed(component, self.surveys.of(mesh));
            broke[component % (width / candidate.columns as usize)] |= is_broken;
        }
        if broke.contains(&true) { Trial::TooCoarse(broke) } else { Trial::Held }
    }

    /// Rules candidates out until the best one holds `run`, which is of `mesh`.
    pub fn see(&mut self, task: &Task, run: Option<&Run>, mesh: usize, work: &mut Work) {
        let bytes = default_bytes(&task.reader);
        let default = default_run(&task.reader, &bytes);
        let first_rows = run.filter(|run| run.rows > FIRST_ROWS).map(|run| Run { rows: FIRST_ROWS, ..*run });
        while let Some(best) = self.best(task) {
            let default = default.as_ref().filter(|_| self.rows_held.is_none());
            let is_fresh = self.rows_held.unwrap_or(0) == 0;
            let mut failure_in =
                |run: Option<&Run>, mesh| self.trial(task, &self.alive[best], run?, mesh, work).if_failed();
            // A format always holds the default. A range holds it only where it is filled in.
            let with_default = if self.alive[best].ranges().is_empty() { &[0][..] } else { &self.filled };
            let failure = (with_default.iter().find_map(|each| failure_in(default, *each)))
                .or_else(|| failure_in(first_rows.as_ref().filter(|_| is_fresh), mesh))
                .or_else(|| failure_in(run, mesh));
            let wider = match failure.unwrap_or(Trial::Held) {
                Trial::Held => {
                    self.rows_held = Some(self.rows_held.unwrap_or(0) + run.map_or(0, |run| run.rows));
                    return;
                }
                Trial::TooCoarse(broken) => widths::widened(task, &self.alive[best], broken),
                Trial::CannotPack => None,
            };
            match wider {
                _ if self.is_coarse => self.is_coarse = false,
                Some(format) => self.alive[best].format = format,
                None => drop(self.alive.remove(best)),
            }
            self.rows_held = None;
        }
    }

    /// Once the search is over, starts to try the choice with its ranges widened. It says whether it has.
    pub fn try_coarse(&mut self, task: &Task, work: &mut Work) -> bool {
        let wants_coarse = std::mem::take(&mut self.wants_coarse) && task.bound.error.is_some();
        if !wants_coarse || self.best(task).is_none_or(|best| self.alive[best].ranges().is_empty()) {
            return false;
        }
        self.is_coarse = true;
        self.rows_held = None;
        self.see(task, None, 0, work);
        true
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
            None if self.all_whole => Precision::Unpacked,
            None => Precision::Float32,
        };
        // A pinned format is kept, and float32 is the last resort, if the shader can normalise what it gets.
        let is_float32 = (candidate.format.kind(), candidate.format.bits()) == (Kind::Float, 32);
        let comparison = Comparison {
            precision,
            wants_unit: bound.direction && bound.error.is_some(),
            decodes_to_unit: bound.format.is_some() || is_float32,
            skips_odd: bound.clamp,
        };
        measure_run(candidate, run, work, comparison)
    }

    /// The choice, for each layout. It adds a warning if that is not what the caller may expect.
    pub fn finish(mut self, task: &Task, warnings: &mut Vec<String>) -> Result<Vec<Attribute>> {
        let Task { bound, reader, .. } = task;
        let best = self.best(task).ok_or_else(|| self.unmet(task).at(&reader.name))?;
        let chosen = self.alive.swap_remove(best);
        if let Some(odd) = self.surveys.all.odd.filter(|_| bound.error.is_some() && bound.format.is_none()) {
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
        let is_rounded =
            self.surveys.all.all_whole && !self.surveys.all.all_single && chosen.reads() == Reads::Float;
        if is_rounded && bound.error.is_none() && bound.format.is_none() && chosen.encoding == Encoding::Plain
        {
            let error = error!(
                OutOfRange,
                "it has whole numbers that the shader's float32 cannot tell apart. Give it a bound with integer: \
                 true, or with an error and remap: true."
            );
            return Err(error.at(&chosen.name));
        }
        Ok((0..self.surveys.layout_count()).map(|mesh| self.for_mesh(task, &chosen, mesh)).collect())
    }

    fn unmet(&self, Task { bound, goal, .. }: &Task) -> Error {
        match self.surveys.all.odd {
            Some(odd) => error!(
                OutOfRange,
                "%%, which no allowed format can hold. Mend that row, or set clamp: true in the bound.",
                &goal.mesh_prefix(odd.place.mesh),
                odd.cause
            )
            .in_row(odd.place.row),
            None => bound.unmet(self.surveys.all.all_whole),
        }
    }
}

fn default_bytes(reader: &Attribute) -> [u8; 16 * 8 + SLACK] {
    let mut bytes = [0; _];
    for (value, room) in reader.default.iter().zip(bytes.as_chunks_mut().0) {
        *room = value.to_le_bytes();
    }
    bytes
}

/// The default as one row.
fn default_run<'a>(reader: &Attribute, bytes: &'a [u8]) -> Option<Run<'a>> {
    let width = reader.default.len();
    (width > 0).then_some(Run { staged: Staged::Doubles, width, rows: 1, bytes })
}
