//! The paper's estimators on one fix, with no initial guess, and how far to trust their result.

mod newton;
mod spread;
mod starts;

use super::layout::Layout;
use super::solution::{Location, Solution, Status};
use crate::estimate::Weighting;
use crate::model::{Measurement, Point, Vec2};
use crate::statistics::minimise;
use crate::tuning::TUNING;
use spread::log_residual;

/// With fewer anchors, leaving one out mends any disagreement.
const MIN_TO_LEAVE_ONE_OUT: usize = 5;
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
            && chi_square(&[*dropped], solution.position) > rare_chi_square(1.0)
    };
    let without = solve(weighting, &others).filter(is_clear);
    Some(without.map_or(with_all, |solution| Solution { blocked: Some(weakest), ..solution }))
}

/// The best of the minima reached from several starts, unless too few places were heard.
pub(crate) fn solve(weighting: Weighting, measurements: &[Measurement]) -> Option<Solution> {
    let layout = Layout::of(measurements)?;
    let minima = starts::around(measurements, &layout).map(|start| {
        let position = newton::descend(weighting, measurements, &layout, start);
        (position, chi_square(measurements, position))
    });
    let lower = |best: (Point, f64), next: (Point, f64)| if next.1 < best.1 { next } else { best };
    let degrees_of_freedom = measurements.len() as f64 - 2.0;
    let costs = minima.map(|(position, _)| (position, weighting.cost(measurements, position)));
    let position = costs.into_iter().reduce(lower)?.0;
    let least = minima.into_iter().reduce(lower)?.1;

    let covariance = spread::covariance(measurements, position);
    let mut solution = Solution::new(position, covariance);
    if least > rare_chi_square(degrees_of_freedom) {
        solution = Solution {
            status: Status::RangesDisagree,
            ..solution.scaled(libm::sqrt(least / degrees_of_freedom))
        };
    }
    let is_rival = |&(other, chi_square): &(Point, f64)| {
        chi_square < least - 2.0 * libm::log(TUNING.rival_probability) && solution.scale_to_reach(other) > 1.0
    };
    let rival = minima.into_iter().filter(is_rival).reduce(lower).map(|(other, _)| other);
    if are_too_long(measurements, &layout, &solution) {
        solution.status = Status::RangesTooLong;
    } else if solution.status == Status::Ok && (layout.is_line || rival.is_some()) {
        solution.mirror = Some(rival.unwrap_or(layout.reflect(position)));
        solution.status = Status::MirrorAmbiguity;
    }
    Some(solution)
}

/// The position of least [`chi_square`], and that chi_square. The descent comes to rest near it, but not on it.
pub(crate) fn best_fit(measurements: &[Measurement]) -> Option<(Point, f64)> {
    let start = solve(Weighting::AnchorAware, measurements)?;
    let (mut step, moved) = ([0.0; 2], |step: &[f64]| start.position.moved(Vec2::new(step[0], step[1])));
    let least = minimise(&mut step, start.covariance.rmse(), &|step| chi_square(measurements, moved(step)));
    Some((moved(&step), least))
}

/// The χ² of the logarithms of the ranges, in which the noise of a reading is Gaussian.
pub(crate) fn chi_square(measurements: &[Measurement], at: Point) -> f64 {
    let term = |measurement: &Measurement| {
        let (distance, sigma_d) = (measurement.distance_from(at), measurement.sigma_d.max(MIN_SIGMA_D));
        let blur = measurement.sigma_a / distance.min(measurement.range).max(measurement.sigma_a).max(1e-9);
        log_residual(measurement, distance).powi(2) / (sigma_d * sigma_d + blur * blur)
    };
    measurements.iter().map(term).sum()
}

/// The χ² that honest noise rarely exceeds, by the Wilson-Hilferty approximation.
pub(crate) fn rare_chi_square(degrees_of_freedom: f64) -> f64 {
    let variance = 2.0 / (9.0 * degrees_of_freedom);
    degrees_of_freedom * (1.0 - variance + TUNING.rare_sigmas * libm::sqrt(variance)).powi(3)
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
