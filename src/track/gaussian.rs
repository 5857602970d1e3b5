//! Gaussians over a position, and over a position with a velocity.

use crate::model::{Covariance, Point};
use nalgebra::{Matrix2, Matrix4, SMatrix, SVector, Vector2, Vector4};

#[derive(Clone, Copy, Debug)]
pub(super) struct Gaussian<const N: usize> {
    pub mean: SVector<f64, N>,
    pub covariance: SMatrix<f64, N, N>,
}

/// x and y.
pub(super) type Place = Gaussian<2>;
/// x, y, and the velocity as a multiple of its usual size, so that it keeps its meaning when the speed changes.
pub(super) type State = Gaussian<4>;

impl<const N: usize> Gaussian<N> {
    /// The Gaussian with the moments of a mixture, in which `other` has this share.
    pub fn blended(&self, other: &Self, share: f64) -> Self {
        let apart = other.mean - self.mean;
        let within = self.covariance * (1.0 - share) + other.covariance * share;
        Self {
            mean: self.mean + apart * share,
            covariance: within + apart * apart.transpose() * (share * (1.0 - share)),
        }
    }
}

impl Place {
    pub fn new(mean: Point, Covariance { xx, xy, yy }: Covariance) -> Self {
        Self { mean: Vector2::new(mean.x, mean.y), covariance: Matrix2::new(xx, xy, xy, yy) }
    }

    pub fn point(&self) -> Point {
        Point::new(self.mean.x, self.mean.y)
    }

    pub fn spread(&self) -> Covariance {
        Covariance { xx: self.covariance.m11, xy: self.covariance.m12, yy: self.covariance.m22 }
    }

    pub fn widened(&self, by: Matrix2<f64>) -> Self {
        Self { covariance: self.covariance + by, ..*self }
    }

    /// Widened in whichever direction it is narrower than `floor`.
    pub fn at_least(&self, floor: Matrix2<f64>) -> Self {
        let mut lacking = (floor - self.covariance).symmetric_eigen();
        lacking.eigenvalues.apply(|variance| *variance = variance.max(0.0));
        self.widened(lacking.recompose())
    }

    pub fn precision(&self) -> Matrix2<f64> {
        inverse(&self.covariance)
    }

    /// One over the density at the mean.
    pub fn area(&self) -> f64 {
        std::f64::consts::TAU * determinant(&self.covariance).sqrt()
    }

    /// The variance in the direction in which it is least.
    pub fn least_variance(&self) -> f64 {
        let Covariance { xx, xy, yy } = self.spread();
        ((xx + yy) / 2.0 - ((xx - yy).powi(2) / 4.0 + xy * xy).sqrt()).max(0.0)
    }

    /// The squared distance to a point, in standard deviations.
    pub fn squared_distance(&self, point: Vector2<f64>) -> f64 {
        let offset = point - self.mean;
        offset.dot(&(self.precision() * offset))
    }

    /// The Bhattacharyya distance, which is 0 between equal Gaussians.
    pub fn unlikeness(&self, other: &Self) -> f64 {
        let between = Self { covariance: (self.covariance + other.covariance) / 2.0, ..*self };
        between.squared_distance(other.mean) / 8.0
            + libm::log(between.area() / (self.area() * other.area()).sqrt())
    }
}

impl State {
    /// A tag at this place, of whose velocity nothing is known.
    pub fn at(place: &Place) -> Self {
        let mut covariance = Matrix4::identity();
        covariance.fixed_view_mut::<2, 2>(0, 0).copy_from(&place.covariance);
        Self { mean: Vector4::new(place.mean.x, place.mean.y, 0.0, 0.0), covariance }
    }

    pub fn place(&self) -> Place {
        Place { mean: self.mean.xy(), covariance: self.covariance.fixed_view::<2, 2>(0, 0).into() }
    }

    /// The state once evidence has turned `before` into `after`. `before` is its place, with any noise added.
    pub fn given(&self, before: &Place, after: &Place) -> Self {
        let gain = self.covariance.fixed_columns::<2>(0) * before.precision();
        let covariance = self.covariance + gain * (after.covariance - before.covariance) * gain.transpose();
        Self {
            mean: self.mean + gain * (after.mean - before.mean),
            covariance: (covariance + covariance.transpose()) / 2.0,
        }
    }
}

/// Kept above 0, so that rounding cannot make a thin Gaussian an impossible one.
fn determinant(matrix: &Matrix2<f64>) -> f64 {
    let diagonal = matrix.m11 * matrix.m22;
    (diagonal - matrix.m12 * matrix.m12).max(1e-12 * diagonal).max(1e-200)
}

pub(super) fn inverse(matrix: &Matrix2<f64>) -> Matrix2<f64> {
    Matrix2::new(matrix.m22, -matrix.m12, -matrix.m12, matrix.m11) / determinant(matrix)
}
