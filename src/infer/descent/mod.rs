//! The paper's estimators on one fix, with no initial guess, and how far to trust their result.

mod layout;
mod newton;
mod spread;
mod starts;

use super::{Location, Solution, Status};
use crate::estimate::Weighting;
use crate::model::{Measurement, Point, Vec2};
use crate::statistics::minimise;
pub(crate) use layout::Layout;

/// With fewer anchors, leaving one out mends any disagreement.
const MIN_TO_LEAVE_ONE_OUT: usize = 5;
/// A second minimum is a rival unless it is ten times less likely: 2 ln 10.
const RIVAL_MISFIT: f64 = 4.6;
/// In checks, a range is never trusted to better than 2 %, since readings are rounded.
const MIN_SIGMA_D: f64 = 0.02;

/// Locates a node with the anchor-aware estimator, from several starts and with no initial guess.
///
/// The ellipse takes the measurements' noise as stated and as independent.
///
/// ```
/// use rssi_locate::survey::{Status, locate};
/// use rssi_locate::{Anchor, Measurement, PathLoss, Point};
///
/// let (node, path_loss) = (Point::new(12.0, 7.0), PathLoss::default());
/// let heard = |x, y| {
///     let at = Point::new(x, y);
///     Measurement::new(Anchor::new(at, 0.5, 2.0)?, path_loss.rssi_at(at.distance(node)), path_loss)
/// };
/// let location = locate(&[heard(0.0, 0.0)?, heard(30.0, 0.0)?, heard(10.0, 25.0)?]);
///
/// assert_eq!(location.status, Status::Ok);
/// assert!(location.position.unwrap().distance(node) < 1e-6);
/// assert_eq!(locate(&[heard(0.0, 0.0)?]).status, Status::TooFewAnchors);
/// # Ok::<(), rssi_locate::InputError>(())
/// ```
pub fn locate(measurements: &[Measurement]) -> Location {
    Location::new(solve(Weighting::AnchorAware, measurements), measurements.len())
}

/// As [`solve`]. If the ranges disagree only because one is far too long, it is left out as blocked.
pub(crate) fn solve_unblocked(weighting: Weighting, measurements: &[Measurement]) -> Option<Solution> {
    let with_all = solve(weighting, measurements)?;
    if with_all.status != Status::RangesDisagree || measurements.len() < MIN_TO_LEAVE_ONE_OUT {
        return Some(with_all);
    }
    let shortfall = |index: &usize| {
        let measurement = &measurements[*index];
        log_residual(measurement, measurement.distance_from(with_all.position))
            / measurement.sigma_d.max(MIN_SIGMA_D)
    };
    let weakest = (0..measurements.len()).min_by(|a, b| shortfall(a).total_cmp(&shortfall(b)))?;
    let others = [&measurements[..weakest], &measurements[weakest + 1..]].concat();
    let is_clear = |solution: &Solution| {
        let dropped = &measurements[weakest];
        solution.status == Status::Ok
            && dropped.range > dropped.distance_from(solution.position)
            && misfit(&[*dropped], solution.position) > rare_misfit(1.0)
    };
    let without = solve(weighting, &others).filter(is_clear);
    Some(without.map_or(with_all, |solution| Solution { blocked: Some(weakest), ..solution }))
}

/// The best of the minima reached from several starts, unless too few places were heard.
pub(crate) fn solve(weighting: Weighting, measurements: &[Measurement]) -> Option<Solution> {
    let layout = Layout::of(measurements)?;
    let minima = starts::around(measurements, &layout).map(|start| {
        let position = newton::descend(weighting, measurements, &layout, start);
        (position, misfit(measurements, position))
    });
    let lower = |best: (Point, f64), next: (Point, f64)| if next.1 < best.1 { next } else { best };
    let spare = measurements.len() as f64 - 2.0;
    let costs = minima.map(|(position, _)| (position, weighting.cost(measurements, position)));
    let position = costs.into_iter().reduce(lower)?.0;
    let least = minima.into_iter().reduce(lower)?.1;

    let covariance = spread::covariance(measurements, position);
    let mut solution = Solution::new(position, covariance);
    if least > rare_misfit(spare) {
        solution = Solution { status: Status::RangesDisagree, ..solution.scaled(libm::sqrt(least / spare)) };
    }
    let is_rival =
        |&(other, misfit): &(Point, f64)| misfit < least + RIVAL_MISFIT && solution.reach(other) > 1.0;
    let rival = minima.into_iter().filter(is_rival).reduce(lower).map(|(other, _)| other);
    if are_too_long(measurements, &layout, &solution) {
        solution.status = Status::RangesTooLong;
    } else if solution.status == Status::Ok && (layout.is_line() || rival.is_some()) {
        solution.mirror = Some(rival.unwrap_or(layout.reflect(position)));
        solution.status = Status::MirrorAmbiguity;
    }
    Some(solution)
}

/// The position of least [`misfit`], and that misfit. The descent comes to rest near it, but not on it.
pub(crate) fn best_fit(measurements: &[Measurement]) -> Option<(Point, f64)> {
    let start = solve(Weighting::AnchorAware, measurements)?;
    let (mut step, moved) = ([0.0; 2], |step: &[f64]| start.position.moved(Vec2::new(step[0], step[1])));
    let least = minimise(&mut step, start.covariance.rmse(), &|step| misfit(measurements, moved(step)));
    Some((moved(&step), least))
}

/// The χ² of the logarithms of the ranges, in which the noise of a reading is Gaussian.
pub(crate) fn misfit(measurements: &[Measurement], at: Point) -> f64 {
    let term = |measurement: &Measurement| {
        let (distance, sigma_d) = (measurement.distance_from(at), measurement.sigma_d.max(MIN_SIGMA_D));
        let blur = measurement.sigma_a / distance.min(measurement.range).max(measurement.sigma_a).max(1e-9);
        log_residual(measurement, distance).powi(2) / (sigma_d * sigma_d + blur * blur)
    };
    measurements.iter().map(term).sum()
}

fn log_residual(measurement: &Measurement, distance: f64) -> f64 {
    // Distances within an anchor's own error cannot be told apart.
    let least = measurement.sigma_a.max(1e-9);
    libm::log(distance.max(least) / measurement.range.max(least))
}

/// The χ² that honest noise exceeds in 3 fixes of 100,000, by the Wilson-Hilferty approximation.
pub(crate) fn rare_misfit(degrees_of_freedom: f64) -> f64 {
    let variance = 2.0 / (9.0 * degrees_of_freedom);
    degrees_of_freedom * (1.0 - variance + 4.0 * libm::sqrt(variance)).powi(3)
}

/// A node that is truly far from a cluster of anchors is about as far from each of them.
fn are_too_long(measurements: &[Measurement], layout: &Layout, solution: &Solution) -> bool {
    let shortest = measurements.iter().map(Measurement::range).fold(f64::INFINITY, f64::min);
    let widths = shortest / (2.0 * layout.radius);
    let is_off = |measurement: &Measurement| {
        log_residual(measurement, measurement.distance_from(solution.position)).abs() > 0.1
    };
    let has_no_bearing = solution.covariance.rmse() > 0.5 * shortest;
    (widths > 5.0 && measurements.iter().any(is_off)) || (widths > 50.0 && has_no_bearing)
}
