//! Chooses the smallest format that holds each attribute within its bound.
//!
//! The caller drives it: while `next_scan` says so, it shows the data of the current attribute to
//! `see`, from the start. The first scan surveys the data, and the later ones try candidates.

mod bound;
mod candidates;
mod coarse;
mod goal;
mod search;
mod survey;
mod tasks;
#[cfg(test)]
mod tests;
mod widths;

pub use bound::{Bound, Relative, Remap};
pub use goal::{Goal, Packing};
pub use survey::Place;

use crate::error::Result;
use crate::layout::{Attribute, Layout, Shape};
use crate::pack::{Run, Work};
use search::Search;
use survey::{Survey, Surveys};
use tasks::Task;

/// How far the current attribute has got.
enum Phase {
    Start,
    Surveying { surveys: Surveys, rows: usize },
    Searching(Search),
}

pub struct Fit {
    tasks: Vec<Task>,
    /// For each finished task, its attribute in each layout.
    chosen: Vec<Vec<Attribute>>,
    mesh_count: usize,
    phase: Phase,
    goal: Goal,
    pub warnings: Vec<String>,
}

impl Fit {
    pub fn new(meshes: &[Vec<Shape>], bounds: &[Bound], goal: Goal) -> Result<Self> {
        let (tasks, warnings) = (tasks::tasks(meshes, bounds, goal)?, Vec::new());
        Ok(Self { tasks, chosen: Vec::new(), mesh_count: meshes.len(), phase: Phase::Start, goal, warnings })
    }

    /// For a survey, the layout that reads the attribute's data. Its later scans use the same.
    pub fn new_reader(&self) -> Result<Option<Layout>> {
        let reader = || match self.tasks[self.chosen.len()].reader.clone() {
            pinned if pinned.format.is_in_bit_row() => Layout::bit_row(vec![pinned], None),
            reader => Layout::aligned(vec![reader]),
        };
        matches!(self.phase, Phase::Surveying { .. }).then(reader).transpose()
    }

    /// The meshes that the current scan reads.
    pub fn meshes(&self) -> &[usize] {
        &self.tasks[self.chosen.len()].meshes
    }

    /// Takes in the last scan, and says whether another is needed.
    pub fn next_scan(&mut self, work: &mut Work) -> Result<bool> {
        while let Some(task) = self.tasks.get(self.chosen.len()) {
            self.phase = match std::mem::replace(&mut self.phase, Phase::Start) {
                Phase::Start => {
                    let surveys = Surveys::new(if self.goal.is_for_each { self.mesh_count } else { 0 });
                    Phase::Surveying { surveys, rows: 0 }
                }
                Phase::Surveying { mut surveys, rows } => {
                    let filled =
                        if rows == 0 { (0..surveys.layout_count()).collect() } else { task.filled.clone() };
                    for mesh in &filled {
                        // A default of zero is the caller's own choice, and has no row to name.
                        let place = Place { mesh: *mesh, row: 0 };
                        surveys.add(
                            &mut task.reader.default.clone(),
                            task.reader.default.len(),
                            place,
                            false,
                            true,
                        );
                    }
                    Phase::Searching(Search::new(task, surveys, filled, rows, work))
                }
                Phase::Searching(mut search) if search.is_over() => {
                    if !search.try_coarse(task, work) {
                        self.chosen.push(search.finish(task, &mut self.warnings)?);
                        continue;
                    }
                    Phase::Searching(search)
                }
                searching => searching,
            };
            if !task.meshes.is_empty() && !matches!(&self.phase, Phase::Searching(search) if search.is_over())
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes one chunk of a scan, and says whether to go on.
    pub fn see(&mut self, run: &Run, first: Place, work: &mut Work) -> bool {
        let task @ Task { bound, reader, .. } = &self.tasks[self.chosen.len()];
        match &mut self.phase {
            Phase::Start => false,
            Phase::Surveying { surveys, rows } => {
                surveys.add(
                    run.load(reader, &mut work.values),
                    reader.width(),
                    first,
                    bound.direction,
                    bound.clamp,
                );
                *rows += run.rows;
                true
            }
            Phase::Searching(search) => {
                search.see(task, Some(run), first.mesh, work);
                !search.is_over()
            }
        }
    }

    /// `mesh` is 0 unless each mesh gets a layout.
    pub fn layout(&self, mesh: usize) -> Result<Layout> {
        let layout = self.goal.layout(self.chosen.iter().map(|each| each[mesh].clone()).collect())?;
        self.goal.check_locations(&layout).map(|()| layout)
    }
}
