//! Locating one fix with no initial guess, and saying how far to trust the result.

mod layout;
mod newton;
mod spread;
mod starts;

use crate::estimate::Weighting;
use crate::model::{Covariance, Ellipse, Measurement, Point, Vec2};
pub(super) use layout::Layout;

/// The share of true positions that an ellipse is to hold.
pub(super) const CONFIDENCE: f64 = 0.95;
/// A second minimum is a rival unless it is ten times less likely: 2 ln 10.
const RIVAL_MISFIT: f64 = 4.6;
/// In checks, a range is never trusted to better than 2 %, since readings are rounded.
const MIN_SIGMA_D: f64 = 0.02;

/// Whether a fix can be trusted, and if not, why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Nothing is amiss.
    Ok,
    /// Anchors in fewer than three places were heard, so there is no position.
    TooFewAnchors,
    /// A second position fits about as well, as when the anchors are on a line.
    MirrorAmbiguity,
    /// No position fits the ranges within their noise. The ellipse is widened to match.
    RangesDisagree,
    /// The ranges dwarf the layout of the anchors, as when transmit power is entered as p₀.
    RangesTooLong,
    /// The readings point outside the area that the posterior searches.
    OutsideArea,
    /// Along a walk, the readings do not change with position enough to place the transmitter.
    NoSignal,
}

impl Status {
    /// The name in files and output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::TooFewAnchors => "too-few-anchors",
            Self::MirrorAmbiguity => "mirror-ambiguity",
            Self::RangesDisagree => "ranges-disagree",
            Self::RangesTooLong => "ranges-too-long",
            Self::OutsideArea => "outside-area",
            Self::NoSignal => "no-signal",
        }
    }
}

/// Where a node is, and how sure that is. Every number in it is finite.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The estimate. There is none with [`Status::TooFewAnchors`].
    pub position: Option<Point>,
    /// The 95 % ellipse about `position`.
    pub ellipse: Option<Ellipse>,
    /// With [`Status::MirrorAmbiguity`], the other position that fits.
    pub mirror: Option<Point>,
    /// The number of anchors heard.
    pub anchors_used: usize,
    /// Whether the estimate can be trusted.
    pub status: Status,
}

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

/// An estimate, before its covariance is scaled and turned into an ellipse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solution {
    pub position: Point,
    pub covariance: Covariance,
    pub mirror: Option<Point>,
    pub status: Status,
}

impl Location {
    pub(super) fn new(solution: Option<Solution>, anchors_used: usize) -> Self {
        Self {
            position: solution.map(|solution| solution.position),
            ellipse: solution.map(|solution| solution.covariance.ellipse(CONFIDENCE)),
            mirror: solution.and_then(|solution| solution.mirror),
            anchors_used,
            status: solution.map_or(Status::TooFewAnchors, |solution| solution.status),
        }
    }
}

impl Solution {
    /// The same, with both axes of the ellipse `factor` times as long.
    pub fn scaled(self, factor: f64) -> Self {
        let (Covariance { xx, xy, yy }, square) = (self.covariance, factor * factor);
        Self { covariance: Covariance { xx: xx * square, xy: xy * square, yy: yy * square }, ..self }
    }

    /// The same spread of positions, as seen from `position`.
    pub fn about(self, position: Point) -> Self {
        let (Covariance { xx, xy, yy }, Vec2 { x, y }) = (self.covariance, self.position.to(position));
        Self { position, covariance: Covariance { xx: xx + x * x, xy: xy + x * y, yy: yy + y * y }, ..self }
    }

    /// The same position, with an ellipse that also takes in `other`.
    pub fn reaching(self, other: &Self) -> Self {
        let (own, more) = (self.covariance, other.about(self.position).covariance);
        Self {
            covariance: Covariance { xx: own.xx + more.xx, xy: own.xy + more.xy, yy: own.yy + more.yy },
            ..self
        }
    }

    /// The factor by which the ellipse must be scaled to pass through `point`.
    pub fn reach(&self, point: Point) -> f64 {
        reach(self.covariance.ellipse(CONFIDENCE), self.position.to(point))
    }
}

/// The factor by which `ellipse` must be scaled to pass through the point at `offset` from its centre.
pub(super) fn reach(ellipse: Ellipse, offset: Vec2) -> f64 {
    // So that an exact fix holds its own truth.
    const MIN_AXIS_M: f64 = 1e-6;
    let Ellipse { major_m, minor_m, bearing_deg } = ellipse;
    let axis = Vec2::from_angle((90.0 - bearing_deg).to_radians());
    Vec2::new(axis.dot(offset) / major_m.max(MIN_AXIS_M), axis.cross(offset) / minor_m.max(MIN_AXIS_M))
        .length()
}

/// The best of the minima reached from several starts, unless too few places were heard.
pub(super) fn solve(weighting: Weighting, measurements: &[Measurement]) -> Option<Solution> {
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
    let mut solution = Solution { position, covariance, mirror: None, status: Status::Ok };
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

/// The χ² of the logarithms of the ranges, in which the noise of a reading is Gaussian.
pub(super) fn misfit(measurements: &[Measurement], at: Point) -> f64 {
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
fn rare_misfit(degrees_of_freedom: f64) -> f64 {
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
