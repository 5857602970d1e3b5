//! What one anchor says about the node: a likelihood that depends on the distance alone.

use super::{
    blur::Blur,
    table::{NearZero, Table},
};
use crate::model::{Measurement, Point, Rect, Vec2};

/// A noise-free range counts as known to this share of itself, so that its ring has an area.
pub(super) const MIN_SIGMA_D: f64 = 1e-5;
/// Stands in for the logarithm of 0.
const IMPOSSIBLE: f64 = -1e18;

/// Any observation of one anchor, such as a reading or a silence.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    /// The reported position.
    pub anchor: Point,
    /// How far the anchor is above or below the node.
    pub height: f64,
    pub sigma_a: f64,
    /// The log-likelihood, up to a constant, at a true slant distance of at least a micrometre.
    /// It should be smooth, and finite rather than cut off.
    pub log_likelihood: &'a dyn Fn(f64) -> f64,
    /// Roughly the slant distance at which it is greatest. Infinite if it only rises.
    pub range: f64,
    /// Roughly the width of its narrowest feature, in ln(distance). Too small only costs time.
    pub sigma_d: f64,
}

/// The log-likelihood of one anchor's evidence across an area, with the anchor's true position
/// integrated out. Making it is much of a posterior's cost, and it can serve many over that area.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub(super) centre: Point,
    pub(super) table: Table,
}

impl Ring {
    pub fn new(evidence: Evidence, area: Rect) -> Self {
        let Evidence { anchor, height, sigma_a, log_likelihood, range, sigma_d } = evidence;
        let sharp = |radius: f64| {
            let slant = (radius * radius + height * height).sqrt();
            let value = log_likelihood(if slant > 1e-6 { slant } else { 1e-6 });
            if value > IMPOSSIBLE { value } else { IMPOSSIBLE }
        };
        let [nearest, farthest] = distances(anchor, area);
        let peak =
            if range.is_finite() { (range * range - height * height).max(0.0).sqrt() } else { farthest };
        let mut blur = Blur::new(&sharp, peak, sigma_d.max(MIN_SIGMA_D), sigma_a);
        let knots = [nearest, peak.max(nearest).min(farthest), farthest];
        let shortest = 1e-4 * range.min(farthest).max(1e-6);
        let origin = NearZero { shortest, longest: shortest.max(4.0 * sigma_a + height.abs()) };
        Self { centre: anchor, table: Table::new(&mut |distance| blur.at(distance), knots, origin) }
    }

    /// The ring of a reading that is Gaussian in dB, and so in ln(distance).
    pub fn of_measurement(measurement: &Measurement, area: Rect) -> Self {
        let Measurement { anchor, height, range, sigma_a, sigma_d, .. } = *measurement;
        let precision = 1.0 / sigma_d.max(MIN_SIGMA_D);
        let log_likelihood = &|distance: f64| {
            let deviation = libm::log(distance / range) * precision;
            -0.5 * deviation * deviation
        };
        Self::new(Evidence { anchor, height, sigma_a, log_likelihood, range, sigma_d }, area)
    }
}

/// The least and the greatest distance from `point` to `area`. They always differ.
pub(super) fn distances(point: Point, area: Rect) -> [f64; 2] {
    let (low, high) = (point.to(area.min), area.max.to(point));
    let nearest = Vec2::new(low.x.max(high.x).max(0.0), low.y.max(high.y).max(0.0)).length();
    let farthest = Vec2::new(low.x.min(high.x), low.y.min(high.y)).length();
    [nearest, farthest.max(nearest * (1.0 + 1e-12) + 1e-12)]
}
