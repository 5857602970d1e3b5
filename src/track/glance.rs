//! What one window says by itself.

use super::gaussian::Place;
use super::peaks::{Cell, Peak};
use super::update::side;
use crate::Weighting;
use crate::infer::descent::{self, Layout};
use crate::infer::{Belief, Fit, Solution, Status};
use crate::model::{Measurement, Vec2};
use crate::radio::{Grid, Heard};

/// The likelihood has no detail finer than this share of its narrowest peak's standard deviation.
const DETAIL: f64 = 0.8;
const MAX_LEVEL: u32 = 24;
/// A peak within this share of the box from its edge may be pressed against it.
const EDGE_SHARE: f64 = 0.03;
/// Readings whose χ² is this many times its degrees of freedom are in doubt.
const DOUBTFUL_DISPERSION: f64 = 4.0;

pub(super) struct Glance {
    pub heard: Vec<Heard>,
    /// The posterior as one Gaussian, and as its peaks, whose weights add up to 1.
    pub place: Place,
    pub peaks: Vec<Peak>,
    /// The level of the lattice that resolves those.
    pub level: u32,
    /// The variance that the model gives each reading.
    pub variances: Vec<f32>,
    /// The χ² at the best position, and the number of readings beyond the two that it takes up.
    pub misfit: f64,
    pub spare: f64,
    /// The anchor that read far too weakly.
    pub blocked: Option<usize>,
    /// The line that the anchors are on, if they are.
    pub line: Option<Layout>,
    /// Where the ranges point, if they fit nowhere in the box.
    pub trouble: Option<Box<Solution>>,
}

impl Glance {
    pub fn new(grid: &Grid, heard: Vec<Heard>) -> Self {
        let (radio, conditions, belief) = (grid.radio, &grid.conditions, Belief::new(grid, &heard));
        let (place, best) = (Place::new(belief.mean, belief.covariance), belief.peak());
        let cells: Vec<Cell> =
            belief.cells().map(|(at, weight)| Cell { x: at.x, y: at.y, weight: weight.into() }).collect();
        let peaks = peaks(place, &cells);
        let narrowest = peaks.iter().map(|peak| peak.place.least_variance()).fold(f64::MAX, f64::min).sqrt();
        let resolves = |&level: &u32| side(radio.lattice.cell_size(level)) < DETAIL * narrowest;

        let fit = Fit::at(best, radio, &heard, conditions);
        let is_blocking_rare = 2.0 * fit.blocked.len() as f64 <= fit.spare;
        let measurements: Vec<Measurement> =
            heard.iter().filter_map(|&heard| radio.measurement(heard, conditions)).collect();
        let is_poor = fit.misfit > DOUBTFUL_DISPERSION * fit.spare || !is_blocking_rare;
        let is_at_edge = !radio.area.padded(-EDGE_SHARE * side(radio.area.size())).contains(best);
        let troubled = |ranges: Solution| match ranges.status {
            Status::RangesDisagree | Status::RangesTooLong => is_poor.then_some(ranges),
            _ if radio.area.contains(ranges.position) || !is_at_edge => None,
            _ if ranges.mirror.is_some_and(|mirror| radio.area.contains(mirror)) => None,
            _ => Some(Solution { status: Status::OutsideArea, ..ranges }),
        };
        let ranges = (is_poor || is_at_edge).then(|| descent::solve(Weighting::AnchorAware, &measurements));
        let variance = |heard: &Heard| {
            radio.predict(radio.station(heard.station), best, Vec2::default(), conditions).variance as f32
        };
        let anchor = |&index: &usize| radio.station(heard[index].station).anchor;
        Self {
            place,
            peaks,
            level: (radio.map_level()..MAX_LEVEL).find(resolves).unwrap_or(MAX_LEVEL),
            variances: heard.iter().map(variance).collect(),
            misfit: fit.misfit,
            spare: if heard.len() > 2 { fit.spare } else { 0.0 },
            blocked: fit.blocked.first().filter(|_| !is_poor).map(anchor),
            line: Layout::of(&measurements).filter(Layout::is_line),
            trouble: ranges.flatten().and_then(troubled).map(Box::new),
            heard,
        }
    }
}

fn peaks(whole: Place, cells: &[Cell]) -> Vec<Peak> {
    // Cells come row by row, so the nearest two in a row are neighbours.
    let apart = cells.windows(2).map(|pair| (pair[1].x - pair[0].x).abs()).filter(|&apart| apart > 0.0);
    let Some(side) = apart.reduce(f64::min) else { return vec![Peak { weight: 1.0, place: whole }] };
    let size = Vec2::new(side, side);
    let all = Peak::of(cells, size);
    all.parts(cells, size).into_iter().map(|peak| Peak { weight: peak.weight / all.weight, ..peak }).collect()
}
