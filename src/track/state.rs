//! A Gaussian over a tag's position and velocity.

use crate::infer::Gaussian;
use crate::model::{Covariance, Point};
use nalgebra::{Matrix2, Matrix4, Vector2, Vector4};

/// x, y, and the velocity as a multiple of its usual size, so that it keeps its meaning when the speed changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub mean: Vector4<f64>,
    pub covariance: Matrix4<f64>,
}

pub(super) fn matrix(Covariance { xx, xy, yy }: Covariance) -> Matrix2<f64> {
    Matrix2::new(xx, xy, xy, yy)
}

impl State {
    /// A tag at this position, of whose velocity nothing is known.
    pub fn at(position: &Gaussian) -> Self {
        let mut covariance = Matrix4::identity();
        covariance.fixed_view_mut::<2, 2>(0, 0).copy_from(&matrix(position.covariance));
        Self { mean: Vector4::new(position.mean.x, position.mean.y, 0.0, 0.0), covariance }
    }

    pub fn position(&self) -> Gaussian {
        let covariance =
            Covariance { xx: self.covariance.m11, xy: self.covariance.m12, yy: self.covariance.m22 };
        Gaussian { mean: Point::new(self.mean.x, self.mean.y), covariance }
    }

    /// The Kalman update for evidence that turns `prior` into `posterior`. `prior` is its position, with any
    /// noise added.
    pub fn updated(&self, prior: &Gaussian, posterior: &Gaussian) -> Self {
        let gain = self.covariance.fixed_columns::<2>(0) * matrix(prior.covariance.inverse());
        let change = matrix(posterior.covariance) - matrix(prior.covariance);
        let (covariance, innovation) =
            (self.covariance + gain * change * gain.transpose(), prior.mean.to(posterior.mean));
        Self {
            mean: self.mean + gain * Vector2::new(innovation.x, innovation.y),
            covariance: (covariance + covariance.transpose()) / 2.0,
        }
    }

    /// The Gaussian with the moments of a mixture, in which `other` has this share.
    pub fn merged(&self, other: &Self, share: f64) -> Self {
        let apart = other.mean - self.mean;
        let within = self.covariance * (1.0 - share) + other.covariance * share;
        Self {
            mean: self.mean + apart * share,
            covariance: within + apart * apart.transpose() * (share * (1.0 - share)),
        }
    }
}
