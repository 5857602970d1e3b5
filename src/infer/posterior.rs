//! A posterior as a solution. The descent tells what is amiss with the ranges themselves.

use super::descent::{self, Layout, misfit, rare_misfit};
use super::{Belief, RIVAL_PROBABILITY, Solution, Status, rings::Rings};
use crate::Weighting;
use crate::model::{Measurement, Point, Rect, Vec2};
use crate::radio::{Conditions, Grid, Heard, Prediction, Radio, likelihood};

/// A fix is outside the box if it fits a thousand times better there: 2 ln 1000.
const OUTSIDE_MISFIT: f64 = 13.8;
/// A peak within this share of the box from its edge may be pressed against it.
const EDGE_SHARE: f64 = 0.02;

/// How well the readings of a fix suit one position.
pub(crate) struct Fit {
    /// The χ² of the readings that are not blocked, and its degrees of freedom.
    pub misfit: f64,
    pub spare: f64,
    /// The indices of those that are, the weakest for its prediction first.
    pub blocked: Vec<usize>,
}

impl Fit {
    pub fn at(point: Point, radio: &Radio, heard: &[Heard], conditions: &Conditions) -> Self {
        let predict =
            |heard: &Heard| radio.predict(radio.station(heard.station), point, Vec2::default(), conditions);
        Self::of(heard, heard.iter().map(predict), conditions)
    }

    /// With a prediction for each reading.
    pub fn of(
        heard: &[Heard],
        predictions: impl Iterator<Item = Prediction>,
        conditions: &Conditions,
    ) -> Self {
        let (mut misfit, mut blocked) = (0.0, Vec::new());
        for (index, (&Heard { level_dbm, .. }, prediction)) in heard.iter().zip(predictions).enumerate() {
            let squared = (level_dbm - prediction.mean_dbm).powi(2) / prediction.variance;
            if squared > 4.0 && likelihood::is_blocked(level_dbm, prediction, conditions.blocked_chance) {
                blocked.push((squared, index));
            } else {
                misfit += squared;
            }
        }
        blocked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let spare = ((heard.len() - blocked.len()) as f64 - 2.0).max(1.0);
        Self { misfit, spare, blocked: blocked.into_iter().map(|(_, index)| index).collect() }
    }

    /// A few blocked paths are ordinary, if enough others are left to say which they are.
    fn is_poor(&self) -> bool {
        self.misfit > rare_misfit(self.spare) || 2.0 * self.blocked.len() as f64 > self.spare
    }
}

/// With the exact posterior. `measurements` are the same readings as `heard`.
pub(super) fn by_rings(
    rings: &Rings,
    radio: &Radio,
    heard: &[Heard],
    measurements: &[Measurement],
    conditions: &Conditions,
    descent: Solution,
) -> Solution {
    let (heard, measurements) = (without(heard, descent.blocked), without(measurements, descent.blocked));
    let posterior = rings.posterior(&heard, conditions, descent.position);
    let solution =
        Solution { blocked: descent.blocked, ..Solution::new(posterior.mean(), posterior.covariance()) };
    let modes = || {
        let modes = posterior.modes();
        modes
            .get(1)
            .filter(|mode| mode.probability >= RIVAL_PROBABILITY)
            .map(|rival| [modes[0].position, rival.position])
    };
    judged(solution, descent, &measurements, radio.area, conditions.tempering, &modes)
}

/// With the posterior on the lattice. The descent takes longer than that, so it runs only when in doubt.
pub(super) fn by_grid(
    grid: &Grid,
    heard: &[Heard],
    measurements: &dyn Fn() -> Vec<Measurement>,
) -> Option<Solution> {
    let radio = grid.radio;
    let position = |heard: &Heard| radio.station(heard.station).position.unwrap_or_default();
    let layout = Layout::of_positions(heard.iter().map(position))?;
    let belief = Belief::new(grid, heard);
    let (peak, fit) = (belief.peak(), belief.fit(grid, heard));
    let blocked = fit.blocked.first().copied().filter(|_| !fit.is_poor());
    let solution = Solution { blocked, ..Solution::new(belief.mean, belief.covariance) };
    let is_at_edge = !radio.usual_area.padded(-EDGE_SHARE * radio.area.size().length()).contains(peak);
    if !(fit.is_poor() || is_at_edge || layout.is_thin() || heard.len() <= 4) {
        return Some(solution);
    }
    let measurements = without(&measurements(), blocked);
    let Some(descent) = descent::solve(Weighting::AnchorAware, &measurements) else { return Some(solution) };
    if descent.status == Status::RangesDisagree && !fit.is_poor() {
        // The floor or the map explains what the straight line cannot.
        return Some(solution);
    }
    let modes = || sides(&belief, [descent.position, descent.mirror?]);
    Some(judged(solution, descent, &measurements, radio.area, grid.conditions.tempering, &modes))
}

fn without<T: Copy>(items: &[T], left_out: Option<usize>) -> Vec<T> {
    items.iter().enumerate().filter(|(index, _)| Some(*index) != left_out).map(|(_, item)| *item).collect()
}

/// Gives the posterior's solution a status. `modes` are its two peaks, if it has two, the likelier first.
fn judged(
    solution: Solution,
    descent: Solution,
    measurements: &[Measurement],
    area: Rect,
    tempering: f64,
    modes: &dyn Fn() -> Option<[Point; 2]>,
) -> Solution {
    let loss = misfit(measurements, solution.position) - misfit(measurements, descent.position);
    let is_outside =
        !area.contains(descent.position) && descent.mirror.is_none_or(|mirror| !area.contains(mirror));
    if matches!(descent.status, Status::RangesDisagree | Status::RangesTooLong) {
        Solution { status: descent.status, ..solution.reaching(&descent) }
    } else if is_outside && loss * tempering > OUTSIDE_MISFIT {
        Solution { status: Status::OutsideArea, ..solution.reaching(&descent) }
    } else if descent.status == Status::MirrorAmbiguity {
        mirrored(solution, modes(), Layout::of(measurements).filter(Layout::is_line))
    } else {
        solution
    }
}

/// Names the second mode, if there is one. Between exact mirror images the mean is a point where the node
/// cannot be, so the first mode stands in for it, with an ellipse that reaches both.
fn mirrored(solution: Solution, modes: Option<[Point; 2]>, line: Option<Layout>) -> Solution {
    let (solution, mirror) = match (modes, line) {
        (Some([first, second]), Some(_)) => (solution.about(first), second),
        (Some([_, second]), None) => (solution, second),
        (None, Some(line)) => (solution, line.reflect(solution.position)),
        (None, None) => return solution,
    };
    Solution { mirror: Some(mirror), status: Status::MirrorAmbiguity, ..solution }
}

/// The peaks on the sides of the two images, the likelier first, if both count and a dip parts them.
fn sides(belief: &Belief, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
    let (across, mut masses, mut peaks, mut pass) = (a.to(b), [0.0; 2], [(a, 0.0_f32); 2], 0.0_f32);
    for (point, weight) in belief.cells() {
        let along = a.to(point).dot(across) / across.dot(across);
        let side = usize::from(along > 0.5);
        masses[side] += f64::from(weight);
        if weight > peaks[side].1 {
            peaks[side] = (point, weight);
        }
        if (along - 0.5).abs() < 0.1 {
            pass = pass.max(weight);
        }
    }
    let [first, second] = if masses[0] >= masses[1] { [0, 1] } else { [1, 0] };
    let is_rival = masses[second] >= RIVAL_PROBABILITY * (masses[0] + masses[1]);
    (is_rival && pass < 0.5 * peaks[0].1.min(peaks[1].1)).then_some([peaks[first].0, peaks[second].0])
}
