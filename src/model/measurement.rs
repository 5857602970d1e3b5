//! Anchors, and what the blind node learns from hearing one.

use super::{InputError, PathLoss, Point, lane::sqrt, limits};

/// An anchor's position, and how far it and its readings can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    pub(crate) position: Point,
    pub(crate) sigma_a: f64,
    pub(crate) sigma_p: f64,
}

impl Anchor {
    /// An anchor whose position has a standard deviation of `sigma_a` metres on each axis, and
    /// whose readings have one of `sigma_p` dB. Either may be zero.
    pub fn new(position: Point, sigma_a: f64, sigma_p: f64) -> Result<Self, InputError> {
        Ok(Self {
            position: limits::check_point(position)?,
            sigma_a: limits::SIGMA_A.check("sigma_a", sigma_a)?,
            sigma_p: limits::SIGMA_P.check("sigma_p", sigma_p)?,
        })
    }
}

/// One reading, turned into a range to the position that its anchor reported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    /// The reported position.
    pub(crate) anchor: Point,
    /// How far the anchor is above or below the node.
    pub(crate) height: f64,
    pub(crate) range: f64,
    pub(crate) range_variance: f64,
    pub(crate) sigma_a: f64,
    /// Standard deviation of ln(range).
    pub(crate) sigma_d: f64,
}

impl Measurement {
    /// The measurement that a reading of `rssi_dbm` from `anchor` amounts to.
    pub fn new(anchor: Anchor, rssi_dbm: f64, path_loss: PathLoss) -> Result<Self, InputError> {
        let range = path_loss.range_at(limits::POWER.check("rssi", rssi_dbm)?);
        Ok(Self {
            anchor: anchor.position,
            height: 0.0,
            range,
            range_variance: range * range * path_loss.relative_range_variance(anchor.sigma_p),
            sigma_a: anchor.sigma_a,
            sigma_d: path_loss.sigma_d(anchor.sigma_p),
        })
    }

    /// The same, with the anchor known to be `metres` above or below the node.
    pub fn with_height_difference(self, metres: f64) -> Result<Self, InputError> {
        Ok(Self { height: limits::COORDINATE.check("z", metres)?, ..self })
    }

    /// The measured range, along the slant where there is a height difference.
    pub fn range(&self) -> f64 {
        self.range
    }

    /// The slant distance from a node at `position` to the reported anchor.
    pub(crate) fn distance_from(&self, position: Point) -> f64 {
        let offset = position.to(self.anchor);
        sqrt(offset.dot(offset) + self.height * self.height)
    }
}
