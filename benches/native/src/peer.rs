//! The `circular` estimator's weighted residuals, for the `levenberg-marquardt` crate.
//!
//! It gets an analytic Jacobian and matrices on the stack, which is its fastest form.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{Matrix6x2, Owned, U2, U6, Vector2, Vector6};

#[derive(serde::Deserialize)]
pub struct Trial {
    blind: [f64; 2],
    start: [f64; 2],
    /// x, y, range and range variance.
    anchors: [[f64; 4]; 6],
}

struct Ranging {
    position: Vector2<f64>,
    anchors: [Vector2<f64>; 6],
    ranges: [f64; 6],
    /// The roots of the weights.
    scales: [f64; 6],
}

impl LeastSquaresProblem<f64, U6, U2> for Ranging {
    type ResidualStorage = Owned<f64, U6>;
    type JacobianStorage = Owned<f64, U6, U2>;
    type ParameterStorage = Owned<f64, U2>;

    fn set_params(&mut self, position: &Vector2<f64>) {
        self.position = *position;
    }

    fn params(&self) -> Vector2<f64> {
        self.position
    }

    fn residuals(&self) -> Option<Vector6<f64>> {
        Some(Vector6::from_fn(|i, _| {
            ((self.position - self.anchors[i]).norm() - self.ranges[i]) * self.scales[i]
        }))
    }

    fn jacobian(&self) -> Option<Matrix6x2<f64>> {
        let row = |i: usize| {
            let offset = self.position - self.anchors[i];
            offset.transpose() * (self.scales[i] / offset.norm())
        };
        Some(Matrix6x2::from_rows(&[0, 1, 2, 3, 4, 5].map(row)))
    }
}

/// Solves every trial to the relative `tolerance`, and gives the RMSE.
pub fn solve(trials: &[Trial], tolerance: f64) -> f64 {
    let solver = LevenbergMarquardt::new().with_tol(tolerance);
    let squared_error = |trial: &Trial| {
        let (solved, _) = solver.minimize(Ranging {
            position: trial.start.into(),
            anchors: trial.anchors.map(|[x, y, ..]| Vector2::new(x, y)),
            ranges: trial.anchors.map(|[_, _, range, _]| range),
            scales: trial.anchors.map(|[.., variance]| 1.0 / variance.sqrt()),
        });
        (solved.position - Vector2::from(trial.blind)).norm_squared()
    };
    (trials.iter().map(squared_error).sum::<f64>() / trials.len() as f64).sqrt()
}
