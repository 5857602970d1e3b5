//! Positions as their tables give them, before it is known what their coordinates are.

use super::files::Files;
use super::problem::AssemblyProblem;
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::time::Timestamp;
use crate::input::{Position, Source};

/// One row's word on where something was.
#[derive(Clone, Copy)]
pub(super) struct Report {
    /// The index of the anchor, or of what the truth is about.
    pub subject: usize,
    pub position: Position,
    pub time: Option<Timestamp>,
    pub source: Source,
}

impl Report {
    pub fn says_the_same(&self, other: &Self) -> bool {
        let values = |it: Position| (it.coordinates, it.z, it.sigma_a, it.sigma_p, it.floor);
        values(self.position) == values(other.position)
    }

    /// Names its row and the columns of its coordinates.
    pub fn spot(&self, files: Files) -> Spot {
        files.with_axes(files.row(self.source), self.source, &self.position)
    }

    /// Names the columns of its coordinates.
    pub fn columns(&self, files: Files) -> Spot {
        files.with_axes(files.file(self.source), self.source, &self.position)
    }
}

/// Reports that are all in one kind of coordinates.
#[derive(Default)]
pub(super) struct Reports {
    pub list: Vec<Report>,
    /// For each subject, where in the list its latest report is.
    latest: Vec<Option<u32>>,
}

impl Reports {
    /// Adds a report, and returns its index.
    pub fn push(&mut self, report: Report, files: Files) -> Outcome<usize> {
        if let Some(first) =
            self.list.first().filter(|first| first.position.in_degrees != report.position.in_degrees)
        {
            Err(AssemblyProblem::OtherCoordinates(first.columns(files)).at(report.columns(files)))?;
        }
        self.latest.resize(self.latest.len().max(report.subject + 1), None);
        self.latest[report.subject] = Some(self.list.len() as u32);
        self.list.push(report);
        Ok(self.list.len() - 1)
    }

    /// As [`push`](Self::push), unless it repeats its subject's latest report.
    pub fn push_if_new(&mut self, report: Report, files: Files) -> Outcome<usize> {
        match self.latest.get(report.subject).copied().flatten().map(|index| index as usize) {
            Some(index) if self.list[index].says_the_same(&report) => Ok(index),
            _ => self.push(report, files),
        }
    }

    /// Whether their headings say that they are latitude and longitude.
    pub fn in_degrees(&self) -> bool {
        self.list.first().is_some_and(|report| report.position.in_degrees)
    }

    pub fn coordinates(&self) -> impl Iterator<Item = [f64; 2]> {
        self.list.iter().filter_map(|report| report.position.coordinates)
    }

    /// Names the columns of the coordinates.
    pub fn columns(&self, files: Files) -> Spot {
        self.list.first().map_or_else(|| files.readings(), |report| report.columns(files))
    }

    /// The indices of the reports of each of so many subjects.
    pub fn by_subject(&self, subjects: usize) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); subjects];
        self.list.iter().enumerate().for_each(|(index, report)| groups[report.subject].push(index));
        groups
    }
}
