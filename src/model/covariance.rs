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
