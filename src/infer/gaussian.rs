//! A Gaussian over positions.

use crate::model::{Covariance, Point};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gaussian {
    pub mean: Point,
    pub covariance: Covariance,
}

impl Gaussian {
    pub fn widened(&self, by: Covariance) -> Self {
        Self { covariance: self.covariance.plus(by), ..*self }
    }

    /// With the covariance multiplied by `factor`.
    pub fn inflated(&self, factor: f64) -> Self {
        Self { covariance: self.covariance.times(factor), ..*self }
    }

    /// The second moments about `point`.
    pub fn about(&self, point: Point) -> Covariance {
        self.covariance.plus(Covariance::outer(self.mean.to(point)))
    }

    /// One over the density at the mean.
    pub fn area(&self) -> f64 {
        std::f64::consts::TAU * self.covariance.determinant().sqrt()
    }

    pub fn least_variance(&self) -> f64 {
        self.covariance.eigenvalues()[1].max(0.0)
    }

    pub fn squared_mahalanobis(&self, point: Point) -> f64 {
        let offset = self.mean.to(point);
        offset.dot(self.covariance.inverse().apply(offset))
    }

    pub fn bhattacharyya_distance(&self, other: &Self) -> f64 {
        let between = self.widened(other.covariance).inflated(0.5);
        between.squared_mahalanobis(other.mean) / 8.0
            + libm::log(between.area() / (self.area() * other.area()).sqrt())
    }
}
