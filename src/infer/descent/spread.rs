//! The covariance of a descent's estimate.
//!
//! The Cramér-Rao bound alone is too small in two ways. It takes range circles for straight lines,
//! which they are not near an anchor. And it belongs to the most likely point, which the descent misses.

use crate::estimate::Information;
use crate::model::{Covariance, Measurement, Point, Vec2};

/// At the rim of a 95 % ellipse that spreads by s along a circle of radius r, the circle has left its
/// tangent by as much as a range error of variance 1.5 s⁴ / r² would move it.
const BEND: f64 = 1.5;

pub(super) fn covariance(measurements: &[Measurement], at: Point) -> Covariance {
    let (straight, _) = bound(measurements, at, Covariance::default());
    let (bent, score) = bound(measurements, at, straight);
    // One scoring step leads to the most likely point.
    bent.plus(Covariance::outer(bent.apply(score)))
}

pub(super) fn log_residual(measurement: &Measurement, distance: f64) -> f64 {
    // Distances within an anchor's own error cannot be told apart.
    let least = measurement.sigma_a.max(1e-9);
    libm::log(distance.max(least) / measurement.range.max(least))
}

/// The bound when circles bend across `spread`, and the gradient of the log-likelihood.
fn bound(measurements: &[Measurement], at: Point, spread: Covariance) -> (Covariance, Vec2) {
    let (mut information, mut score, mut reach) = (Information::default(), Vec2::default(), f64::INFINITY);
    for measurement in measurements {
        let (offset, distance) = (at.to(measurement.anchor), measurement.distance_from(at).max(1e-9));
        let Vec2 { x, y } = offset * (1.0 / offset.length().max(1e-9));
        let along_circle = spread.xx * y * y - 2.0 * spread.xy * x * y + spread.yy * x * x;
        // An estimate that lands on an anchor is no surer than the range that was read.
        let radius = distance.max(measurement.range);
        let bend = (BEND * (along_circle / radius).powi(2)).min(radius * radius);
        let variance =
            (measurement.sigma_a.powi(2) + (radius * measurement.sigma_d).powi(2) + bend).max(1e-18);
        information.add_range(offset, distance * distance, variance.sqrt(), 0.0);
        score = score + offset * (log_residual(measurement, distance) / variance);
        reach = reach.min(radius * libm::exp(measurement.sigma_d.min(2.0)) + measurement.sigma_a);
    }
    // The node is within reach of the nearest anchor, which keeps a free direction finite.
    for axis in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
        information.add_range(axis, 1.0, reach, 0.0);
    }
    let anywhere = Covariance::isotropic(reach * reach);
    (information.bound().covariance().unwrap_or(anywhere), score)
}
