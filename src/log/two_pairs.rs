//! Checking a table that gives each position twice: as x and y, and as latitude and longitude.

use super::files::Files;
use super::problem::AssemblyProblem;
use super::reports::Report;
use crate::diagnostic::{Count, Diagnostic, Problem};
use crate::model::Point;
use crate::site::frame::Frame;
use crate::statistics::{median, thinned};

/// Each position is compared with at most this many others.
const WITNESSES: usize = 15;
const MAX_ROWS: usize = 10_000;
/// Two GPS readings of one place may differ by this much, and map projections by this share.
const TOLERANCE_M: f64 = 10.0;
const TOLERANCE_SHARE: f64 = 0.01;

/// The rows that have both pairs: each one's id, its report, and the pair that the report does not use.
#[derive(Default)]
pub(super) struct TwoPairs(Vec<(String, Report, [f64; 2])>);

impl TwoPairs {
    pub fn add(&mut self, id: &str, report: Report, other: Option<[f64; 2]>) {
        let is_new = |other| {
            self.0.len() < MAX_ROWS && !self.0.iter().rev().take(64).any(|row| row.2 == other && row.0 == id)
        };
        if let (Some(used), Some(other)) = (report.position.coordinates, other)
            && used != [0.0; 2]
            && other != [0.0; 2]
            && is_new(other)
        {
            self.0.push((id.to_owned(), report, other));
        }
    }

    /// The projection of x and y is not known, but any keeps the distances between nearby points in proportion.
    pub fn warning(&self, files: Files) -> Option<Diagnostic> {
        let in_degrees = self.0.first()?.1.position.in_degrees;
        let pairs =
            self.0.iter().map(|&(_, report, other)| (report.position.coordinates.unwrap_or_default(), other));
        let (degrees, metres): (Vec<_>, Vec<_>) =
            pairs.map(|(used, other)| if in_degrees { (used, other) } else { (other, used) }).unzip();
        let frame = Frame::centred_on(&degrees);
        let points: Vec<[Point; 2]> = degrees
            .iter()
            .zip(metres)
            .map(|(&pair, [x, y])| [frame.project(pair), Point::new(x, y)])
            .collect();
        let witnesses = thinned(&(0..points.len()).collect::<Vec<_>>(), WITNESSES);
        let distances = |row: usize| {
            let others = witnesses.iter().filter(move |&&other| other != row);
            others
                .map(|&other| [0, 1].map(|pair| points[row][pair].distance(points[other][pair])))
                .collect::<Vec<_>>()
        };
        let ratios =
            witnesses.iter().flat_map(|&row| distances(row)).filter(|pair| pair[1] > 0.0).map(|[a, b]| a / b);
        // Feet and Mercator grids have another scale. With few rows, one wrong row would pass for that.
        let ratio = median(&mut ratios.collect::<Vec<_>>());
        let scale = if points.len() > 4 || (ratio - 0.3048).abs() < 0.01 { ratio } else { 1.0 };
        let conflict = |row: usize| {
            let mut gaps: Vec<f64> = distances(row).iter().map(|[a, b]| (a - scale * b).abs()).collect();
            let span = median(&mut distances(row).iter().map(|pair| pair[0]).collect::<Vec<_>>());
            (median(&mut gaps) > TOLERANCE_M + TOLERANCE_SHARE * span)
                .then(|| (row, median(&mut gaps), gaps[gaps.len() - 1]))
        };
        let conflicts: Vec<_> = (0..points.len()).filter_map(conflict).collect();
        let &(row, _, metres) = conflicts.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let others = match conflicts.len() - 1 {
            0 => String::new(),
            count => format!(", as do those of {}", Count(count, "other row")),
        };
        let (id, report, _) = &self.0[row];
        let used = if in_degrees { "Latitude and longitude" } else { "x and y" };
        Some(AssemblyProblem::PairsDisagree { id: id.clone(), metres, others, used }.at(report.spot(files)))
    }
}
