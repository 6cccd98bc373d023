//! Chooses the smallest format that holds each attribute within its bound.
//!
//! The caller drives it: while `next_scan` says so, it shows the data of the current attribute to
//! `see`, from the start. The first scan surveys the data, and each later one tries a candidate.

mod bound;
mod candidates;
#[cfg(test)]
mod tests;

pub use bound::Bound;

use super::{Precision, Run, SLACK, Staged, Work, measure_run};
use crate::error::Result;
use crate::layout::{Attribute, Layout, Shape, shown_rows};
use candidates::{Candidates, Survey};

/// One attribute to fit.
struct Task {
    shape: Shape,
    bound: Bound,
    /// How its data is read: in the pinned format, or else as float32.
    reader: Attribute,
    /// False for one that only has a default.
    has_data: bool,
}

pub struct Fit {
    tasks: Vec<Task>,
    chosen: Vec<Attribute>,
    /// `None` before the current attribute's first scan.
    survey: Option<Survey>,
    candidates: Candidates,
    /// The candidate being tried, and whether it has held so far.
    trial: Option<(Attribute, bool)>,
}

impl Fit {
    pub fn new(shapes: &[Shape], bounds: &[Bound]) -> Result<Self> {
        let mut tasks = Vec::new();
        let mut add = |shape: &Shape, bound: &Bound, has_data| -> Result {
            let reader = bound.reader(shape, shown_rows(shapes)).map_err(|error| error.at(&shape.name))?;
            tasks.push(Task { shape: shape.clone(), bound: bound.clone(), reader, has_data });
            Ok(())
        };
        let is_missing = |bound: &&Bound| !bound.optional && !shapes.iter().any(|own| own.name == bound.name);
        if let Some(bound) = bounds.iter().filter(is_missing).find(|bound| bound.default.is_empty()) {
            let error =
                error!(BadData, "it has a bound, but is not in the data. Supply it, or set optional: true.");
            return Err(error.at(&bound.name));
        }
        for shape in shapes {
            match bounds.iter().find(|bound| bound.name == shape.name) {
                Some(bound) => add(shape, bound, true)?,
                None if shape.is_numeric => add(shape, &Bound::default(), true)?,
                None => {}
            }
        }
        for bound in bounds.iter().filter(is_missing) {
            add(&Shape { name: bound.name.clone(), length: 1, ..Shape::default() }, bound, false)?;
        }
        if tasks.is_empty() {
            bail!(
                BadData,
                "the data has no numbers, so there is nothing to fit. Convert strings with Number()."
            );
        }
        Ok(Self { tasks, chosen: Vec::new(), survey: None, candidates: Candidates::NONE, trial: None })
    }

    /// For a survey, the layout that reads the attribute's data. Its later scans use the same.
    pub fn new_reader(&self) -> Result<Option<Layout>> {
        let reader = || Layout::aligned(vec![self.tasks[self.chosen.len()].reader.clone()]);
        self.trial.is_none().then(reader).transpose()
    }

    /// Judges the last scan, and says whether another is needed.
    pub fn next_scan(&mut self, work: &mut Work) -> Result<bool> {
        while let Some(task) = self.tasks.get(self.chosen.len()) {
            match (&self.survey, self.trial.take()) {
                (None, _) => self.survey = Some(Survey::EMPTY),
                (_, Some((candidate, true))) => {
                    self.chosen.push(candidate);
                    self.survey = None;
                    continue;
                }
                (Some(survey), failed) => {
                    if failed.is_none() {
                        self.candidates = Candidates::new(task, survey);
                    }
                    let best = self.candidates.take_best(task, survey);
                    self.trial = Some((best.ok_or_else(|| task.bound.unmet().at(&task.shape.name))?, true));
                }
            }
            let (has_data, default) = (task.has_data, task.reader.default.clone());
            if self.see_default(&default, work) && has_data {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The default counts as one more row.
    fn see_default(&mut self, default: &[f64], work: &mut Work) -> bool {
        let mut bytes = [0; 16 * 8 + SLACK];
        for (value, room) in default.iter().zip(bytes.as_chunks_mut().0) {
            *room = value.to_le_bytes();
        }
        let run = Run { staged: Staged::Doubles, width: default.len(), rows: 1, bytes: &bytes };
        default.is_empty() || self.see(&run, work)
    }

    /// Takes one chunk of a scan, and says whether to go on.
    pub fn see(&mut self, run: &Run, work: &mut Work) -> bool {
        let (Task { bound, reader, .. }, Some(survey)) = (&self.tasks[self.chosen.len()], &mut self.survey)
        else {
            return false;
        };
        let Some((candidate, holds)) = &mut self.trial else {
            survey.add(run.load(reader, &mut work.values), reader.width());
            return true;
        };
        let precision = match bound.error {
            Some(_) => Precision::Exact,
            None if survey.all_whole => Precision::Unpacked,
            None => Precision::Float32,
        };
        *holds = measure_run(candidate, run, work, precision).is_ok_and(|error| error <= bound.allowed());
        *holds
    }

    pub fn layout(&self) -> Result<Layout> {
        Layout::aligned(self.chosen.clone())
    }
}
