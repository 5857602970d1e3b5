//! The full posterior of the position: everywhere that the node may be, and how probably.
//!
//! It needs no initial guess, and shows when the readings fit more than one place. It does need an
//! area that the node is known to be in, which is knowledge that the descents lack.
//!
//! ```
//! use rssi_locate::{Anchor, Measurement, PathLoss, Point, Rect, posterior::Posterior};
//!
//! // Anchors along a corridor cannot tell which side of it the node is on.
//! let (node, path_loss) = (Point::new(12.0, 9.0), PathLoss::default());
//! let mut measurements = Vec::new();
//! for x in [0.0, 15.0, 30.0] {
//!     let position = Point::new(x, 0.0);
//!     let rssi_dbm = path_loss.rssi_at(node.distance(position));
//!     measurements.push(Measurement::new(Anchor::new(position, 0.5, 1.0)?, rssi_dbm, path_loss)?);
//! }
//! let area = Rect::new(Point::new(0.0, -20.0), Point::new(30.0, 20.0));
//! let posterior = Posterior::new(&measurements, area)?;
//!
//! let modes = posterior.modes();
//! assert_eq!(modes.len(), 2);
//! assert!((modes[0].probability - 0.5).abs() < 0.001);
//!
//! let region = posterior.region(0.95);
//! assert!(region.contains(node) && region.contains(Point::new(12.0, -9.0)));
//! assert!(!region.contains(posterior.mean()));
//! # Ok::<(), rssi_locate::InputError>(())
//! ```

mod blur;
mod chart;
mod density;
mod mesh;
mod modes;
mod raster;
mod region;
mod ring;
mod table;
#[cfg(test)]
mod tests;

pub use modes::Mode;
pub use region::Region;
pub(crate) use ring::{Evidence, Ring};

use crate::model::{Covariance, InputError, Measurement, Point, Rect, limits};
use {density::Density, mesh::Mesh};

/// The probability density of the node's position, given the measurements and an area.
#[derive(Clone, Debug)]
pub struct Posterior {
    density: Density,
    mesh: Mesh,
    mean: Point,
    covariance: Covariance,
}

impl Posterior {
    /// The posterior for a node that, before the `measurements`, is equally likely anywhere in `area`.
    ///
    /// Any number of measurements will do: one gives a ring. The area may be a line, such as a road.
    /// It is an error only if the area's coordinates are out of range.
    pub fn new(measurements: &[Measurement], area: Rect) -> Result<Self, InputError> {
        limits::check_point(area.min)?;
        limits::check_point(area.max)?;
        Ok(Self::of_measurements(measurements, area))
    }

    /// As [`new`](Self::new), for callers that have checked the area.
    pub(crate) fn of_measurements(measurements: &[Measurement], area: Rect) -> Self {
        let rings = measurements.iter().map(|measurement| Ring::of_measurement(measurement, area));
        Self::of_rings(rings.collect(), area, 1.0)
    }

    /// The posterior from `rings` that were made for `area`. The log-likelihood is multiplied by
    /// `tempering`, which is under 1 where the anchors' errors are correlated.
    pub(crate) fn of_rings(rings: Vec<Ring>, area: Rect, tempering: f64) -> Self {
        let density = Density::new(rings, area, tempering);
        let mesh = Mesh::new(&density);
        let (mean, covariance) = mesh.moments();
        Self { mean: density.global(mean), covariance, density, mesh }
    }

    pub(crate) fn weighted_points(&self) -> Vec<(Point, f64)> {
        self.mesh.weighted_points().map(|(point, weight)| (self.density.global(point), weight)).collect()
    }

    /// The estimate with the least expected squared error. Between two [`modes`](Self::modes), it
    /// may be a place where the node cannot be.
    pub fn mean(&self) -> Point {
        self.mean
    }

    /// The covariance about the mean.
    pub fn covariance(&self) -> Covariance {
        self.covariance
    }

    /// Whether the integration met its tolerance. If not, it stopped at its limit on work: the
    /// results are still finite, but rough.
    pub fn is_resolved(&self) -> bool {
        self.mesh.is_resolved()
    }
}
