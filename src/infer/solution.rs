//! A position with its uncertainty and its status, whichever estimator gave it.

use super::gaussian::Gaussian;
use super::place::Place;
use crate::model::{Covariance, Ellipse, Point, Vec2};
use crate::tuning::CONFIDENCE;

/// Whether a fix can be trusted, and if not, why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Nothing is amiss.
    Ok,
    /// Anchors at fewer than three positions were heard, so there is no position.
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
    /// A column that is not used shows the readings to be those of several transmitters.
    MixedTransmitters,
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
            Self::MixedTransmitters => "mixed-transmitters",
        }
    }
}

/// Where a node is, and how sure that is. Every number in it is finite.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The estimate. There is none with [`Status::TooFewAnchors`], and at best a guess with [`Status::NoSignal`].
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

/// An estimate, before its covariance is scaled and turned into an ellipse.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Solution {
    pub position: Point,
    pub covariance: Covariance,
    /// The likeliest point. Behind walls the mean can lie where the readings do not fit at all.
    pub peak: Point,
    pub mirror: Option<Point>,
    pub status: Status,
    /// Which of the fix's readings was far too weak for this position.
    pub blocked: Option<usize>,
    pub place: Option<Place>,
}

impl Location {
    pub(crate) fn new(solution: Option<Solution>, anchors_used: usize) -> Self {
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
    pub fn new(position: Point, covariance: Covariance) -> Self {
        Self {
            position,
            covariance,
            peak: position,
            mirror: None,
            status: Status::Ok,
            blocked: None,
            place: None,
        }
    }

    /// The same, with both axes of the ellipse `factor` times as long.
    pub fn scaled(self, factor: f64) -> Self {
        Self { covariance: self.covariance.times(factor * factor), ..self }
    }

    pub fn gaussian(&self) -> Gaussian {
        Gaussian { mean: self.position, covariance: self.covariance }
    }

    /// The factor by which the ellipse must be scaled to pass through `point`.
    pub fn scale_to_reach(&self, point: Point) -> f64 {
        scale_to_reach(self.covariance.ellipse(CONFIDENCE), self.position.to(point))
    }
}

/// The factor by which `ellipse` must be scaled to pass through the point at `offset` from its centre.
pub(crate) fn scale_to_reach(ellipse: Ellipse, offset: Vec2) -> f64 {
    // So that an exact fix holds its own truth.
    const MIN_AXIS_M: f64 = 1e-6;
    let Ellipse { major_m, minor_m, bearing_deg } = ellipse;
    let axis = Vec2::from_angle((90.0 - bearing_deg).to_radians());
    Vec2::new(axis.dot(offset) / major_m.max(MIN_AXIS_M), axis.cross(offset) / minor_m.max(MIN_AXIS_M))
        .length()
}
