//! The Cramér-Rao lower bound.

use crate::model::{Anchor, Covariance, PathLoss, Point, Vec2, bearing_of_axis};

/// Stands in for the variance of a noise-free range, whose information is infinite.
const MIN_VARIANCE: f64 = 1e-18;
/// Directions whose sine is under this count as one line.
const COLLINEAR_SINE: f64 = 1e-7;

/// The least covariance that any unbiased estimator can have.
///
/// ```
/// use rssi_locate::{Anchor, Bound, PathLoss, Point};
///
/// let at = |x, y| Anchor::new(Point::new(x, y), 1.0, 0.0);
/// let square = [at(9.0, 0.0)?, at(0.0, 9.0)?, at(-9.0, 0.0)?, at(0.0, -9.0)?];
/// assert_eq!(Bound::new(Point::new(0.0, 0.0), &square, PathLoss::default()).rmse(), Some(1.0));
///
/// let line = [at(1.0, 0.0)?, at(5.0, 0.0)?, at(9.0, 0.0)?];
/// let bound = Bound::new(Point::new(3.0, 0.0), &line, PathLoss::default());
/// assert_eq!(bound, Bound::Unbounded { bearing_deg: 0.0 });
/// # Ok::<(), rssi_locate::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    /// The anchors constrain every direction.
    Finite(Covariance),
    /// The node and all anchors are on one line, and nothing constrains the node across it.
    Unbounded {
        /// The free direction, clockwise from +y, from 0 up to 180.
        bearing_deg: f64,
    },
}

impl Bound {
    /// The bound for a node and anchors at their true positions. An anchor exactly under the
    /// node has no direction, and adds nothing.
    pub fn new(node: Point, anchors: &[Anchor], path_loss: PathLoss) -> Self {
        Information::default().with_anchors(node, anchors, path_loss).bound()
    }

    /// The least RMSE, unless it is unbounded.
    pub fn rmse(self) -> Option<f64> {
        self.covariance().map(Covariance::rmse)
    }

    /// The least covariance, unless it is unbounded.
    pub fn covariance(self) -> Option<Covariance> {
        match self {
            Self::Finite(covariance) => Some(covariance),
            Self::Unbounded { .. } => None,
        }
    }
}

/// The variance of a range as the bound counts it: that of the anchor's position and of the reading.
#[inline(always)]
pub(super) fn range_variance(squared_distance: f64, sigma_a: f64, sigma_d: f64) -> f64 {
    sigma_a * sigma_a + squared_distance * (sigma_d * sigma_d)
}

/// Fisher information J = Σ u uᵀ / variance.
///
/// Kept as the factors of J = L D Lᵀ. Summing J itself would let one nearly exact range round
/// away all the others.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Information {
    diagonal: [f64; 2],
    lower: f64,
    first_direction: Vec2,
    spans_plane: bool,
}

impl Information {
    pub fn with_anchors(mut self, node: Point, anchors: &[Anchor], path_loss: PathLoss) -> Self {
        anchors.iter().for_each(|anchor| self.add_anchor(node, anchor, path_loss));
        self
    }

    pub fn add_anchor(&mut self, node: Point, anchor: &Anchor, path_loss: PathLoss) {
        let offset = node.to(anchor.position);
        self.add_range(offset, offset.dot(offset), anchor.sigma_a, path_loss.sigma_d(anchor.sigma_p));
    }

    /// Adds a range to an anchor at `offset` in the plane. `squared_distance` includes any height.
    pub fn add_range(&mut self, offset: Vec2, squared_distance: f64, sigma_a: f64, sigma_d: f64) {
        let squared_offset = offset.dot(offset);
        if squared_offset < MIN_VARIANCE {
            return;
        }
        if self.first_direction == Vec2::default() {
            self.first_direction = offset;
        }
        let (first, cross) = (self.first_direction, self.first_direction.cross(offset));
        self.spans_plane |=
            cross * cross > COLLINEAR_SINE * COLLINEAR_SINE * first.dot(first) * squared_offset;

        // Gentleman's rank-one update, with u = offset / distance.
        let variance = range_variance(squared_distance, sigma_a, sigma_d);
        let variance = if variance > MIN_VARIANCE { variance } else { MIN_VARIANCE };
        let weight = 1.0 / (variance * squared_distance);
        let pivot = self.diagonal[0] + weight * offset.x * offset.x;
        let across = offset.y - self.lower * offset.x;
        let kept = if pivot > 0.0 { self.diagonal[0] / pivot } else { 1.0 };
        if pivot > 0.0 {
            self.lower = kept * self.lower + weight * offset.x * offset.y / pivot;
        }
        self.diagonal = [pivot, self.diagonal[1] + weight * kept * across * across];
    }

    /// The trace of J⁻¹ if a range in the plane were added, for searches that try millions.
    /// It is huge or infinite where the bound would be unbounded, and NaN for an offset of 0.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub fn trace_with(&self, Vec2 { x, y }: Vec2, sigma_a: f64, sigma_d: f64) -> f64 {
        // In two dimensions it is trace J / det J, and both are linear in the new weight.
        let (squared, [first, second]) = (x * x + y * y, self.diagonal);
        let scale = squared * (range_variance(squared, sigma_a, sigma_d) + MIN_VARIANCE);
        let (trace, across) = (first * (1.0 + self.lower * self.lower) + second, y - self.lower * x);
        (trace * scale + squared) / (first * second * scale + first * across * across + second * x * x)
    }

    pub fn bound(&self) -> Bound {
        let [first, second] = self.diagonal;
        let (yy, lower) = (1.0 / second, self.lower);
        let covariance = Covariance { xx: 1.0 / first + lower * lower * yy, xy: -lower * yy, yy };
        let trace = covariance.xx + covariance.yy;
        if !self.spans_plane || !trace.is_finite() {
            let line = self.first_direction;
            return Bound::Unbounded { bearing_deg: bearing_of_axis(libm::atan2(line.x, -line.y)) };
        }
        // What is left of the stand-in variance is no result.
        Bound::Finite(if trace < 1e3 * MIN_VARIANCE { Covariance::default() } else { covariance })
    }
}
