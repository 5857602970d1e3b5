//! The spread of a position, as a matrix and as an ellipse.

use super::{Vec2, lane::sqrt};

/// The covariance of a position, in square metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "std", derive(serde::Serialize, serde::Deserialize))]
pub struct Covariance {
    /// Variance along x.
    pub xx: f64,
    /// Covariance of x and y.
    pub xy: f64,
    /// Variance along y.
    pub yy: f64,
}

/// A confidence ellipse about its own centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "std", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Ellipse {
    /// The longer semi-axis.
    pub major_m: f64,
    /// The shorter semi-axis.
    pub minor_m: f64,
    /// Direction of the major axis, clockwise from +y, from 0 up to 180.
    pub bearing_deg: f64,
}

impl Covariance {
    /// The root of the trace: the RMSE of an unbiased estimate with this covariance.
    pub fn rmse(self) -> f64 {
        sqrt((self.xx + self.yy).max(0.0))
    }

    /// The ellipse that holds a Gaussian's samples with `probability`, which is clamped to below 1.
    ///
    /// ```
    /// let ellipse = rssi_locate::Covariance { xx: 4.0, xy: 0.0, yy: 1.0 }.ellipse(0.95);
    /// assert!((ellipse.major_m - 2.0 * 2.448).abs() < 0.001);
    /// assert_eq!(ellipse.bearing_deg, 90.0);
    /// ```
    pub fn ellipse(self, probability: f64) -> Ellipse {
        let (mean, half_difference) = ((self.xx + self.yy) / 2.0, (self.xx - self.yy) / 2.0);
        let spread = Vec2::new(half_difference, self.xy).length();
        let scale = Self::squared_radius(probability);
        let from_x_axis = libm::atan2(self.xy, half_difference) / 2.0;
        Ellipse {
            major_m: sqrt(scale * (mean + spread).max(0.0)),
            minor_m: sqrt(scale * (mean - spread).max(0.0)),
            bearing_deg: bearing_of_axis(from_x_axis),
        }
    }

    /// The squared Mahalanobis distance within which a 2-D Gaussian falls with `probability`.
    pub(crate) fn squared_radius(probability: f64) -> f64 {
        -2.0 * libm::log(1.0 - probability.clamp(0.0, 1.0 - f64::EPSILON))
    }
}

/// Turns an undirected axis, in radians anticlockwise from +x (−π to π), into a bearing from 0 up to 180°.
pub(crate) fn bearing_of_axis(from_x_axis: f64) -> f64 {
    let bearing = 90.0 - from_x_axis.to_degrees();
    bearing - 180.0 * libm::floor(bearing / 180.0)
}

#[cfg(feature = "std")]
impl Covariance {
    pub(crate) fn isotropic(variance: f64) -> Self {
        Self { xx: variance, xy: 0.0, yy: variance }
    }

    /// The second moments of one offset.
    pub(crate) fn outer(Vec2 { x, y }: Vec2) -> Self {
        Self { xx: x * x, xy: x * y, yy: y * y }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { xx: self.xx + other.xx, xy: self.xy + other.xy, yy: self.yy + other.yy }
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self { xx: self.xx * factor, xy: self.xy * factor, yy: self.yy * factor }
    }

    /// The matrix times a vector.
    pub(crate) fn apply(self, Vec2 { x, y }: Vec2) -> Vec2 {
        Vec2::new(self.xx * x + self.xy * y, self.xy * x + self.yy * y)
    }

    /// Kept above 0, so that rounding cannot make a thin Gaussian an impossible one.
    pub(crate) fn determinant(self) -> f64 {
        (self.xx * self.yy - self.xy * self.xy).max(1e-12 * self.xx * self.yy).max(1e-200)
    }

    pub(crate) fn inverse(self) -> Self {
        Self { xx: self.yy, xy: -self.xy, yy: self.xx }.times(1.0 / self.determinant())
    }

    /// The greater first.
    pub(crate) fn eigenvalues(self) -> [f64; 2] {
        let spread = Vec2::new((self.xx - self.yy) / 2.0, self.xy).length();
        [spread, -spread].map(|spread| (self.xx + self.yy) / 2.0 + spread)
    }

    /// The unit vector along which the variance is greatest.
    pub(crate) fn major_axis(self) -> Vec2 {
        Vec2::from_angle(libm::atan2(2.0 * self.xy, self.xx - self.yy) / 2.0)
    }

    /// Widened in whichever direction it is narrower than `floor`.
    pub(crate) fn at_least(self, floor: Self) -> Self {
        let lacking = floor.plus(self.times(-1.0));
        match lacking.eigenvalues() {
            [_, least] if least >= 0.0 => floor,
            [most, _] if most <= 0.0 => self,
            [most, _] => self.plus(Self::outer(lacking.major_axis()).times(most)),
        }
    }

    /// Widened alike in all directions, until no variance is under `variance`.
    pub(crate) fn no_thinner_than(self, variance: f64) -> Self {
        self.plus(Self::isotropic((variance - self.eigenvalues()[1]).max(0.0)))
    }
}
