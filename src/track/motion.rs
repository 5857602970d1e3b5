//! How a tag moves: its velocity wanders about zero, and is forgotten over a run of some length.

use super::state::State;
use crate::tuning::TUNING;
use nalgebra::Matrix4;

/// One step of an integrated Ornstein–Uhlenbeck process.
#[derive(Clone, Copy, Debug)]
pub(super) struct Motion {
    /// How many metres a unit of velocity carries the tag, and how much of that velocity is left.
    carry: f64,
    keep: f64,
    /// The variance that is added to a coordinate, and its covariance with the velocity.
    spread: f64,
    coupling: f64,
}

impl Motion {
    /// `speed` is the root mean square, and `run_m` how far the tag goes before it has turned.
    pub fn new(speed: f64, run_m: f64, seconds: f64) -> Self {
        let (runs, along_axis) = (speed * seconds / run_m, run_m / std::f64::consts::SQRT_2);
        let lost = -libm::expm1(-runs);
        // The exact form cancels to nothing for a short step.
        let spread = if runs < 1e-4 { 2.0 / 3.0 * runs.powi(3) } else { 2.0 * (runs - lost) - lost * lost };
        let spread = spread + TUNING.jitter * runs;
        Self {
            carry: along_axis * lost,
            keep: 1.0 - lost,
            spread: along_axis * along_axis * spread,
            coupling: along_axis * lost * lost,
        }
    }

    pub fn predict(&self, state: &State) -> State {
        let transition = self.transition();
        let noise = on_both_axes([self.spread, self.coupling], [self.coupling, 1.0 - self.keep * self.keep]);
        State {
            mean: transition * state.mean,
            covariance: transition * state.covariance * transition.transpose() + noise,
        }
    }

    /// The Rauch–Tung–Striebel step: a filtered state, given all that is known of the one after it.
    pub fn smooth(&self, filtered: &State, next: &State) -> State {
        let predicted = self.predict(filtered);
        let Some(factor) = predicted.covariance.cholesky() else { return *filtered };
        let gain = factor.solve(&(self.transition() * filtered.covariance)).transpose();
        State {
            mean: filtered.mean + gain * (next.mean - predicted.mean),
            covariance: filtered.covariance
                + gain * (next.covariance - predicted.covariance) * gain.transpose(),
        }
    }

    fn transition(&self) -> Matrix4<f64> {
        on_both_axes([1.0, self.carry], [0.0, self.keep])
    }
}

/// The matrix that has these rows for a coordinate and its velocity, in x and in y alike.
fn on_both_axes([a, b]: [f64; 2], [c, d]: [f64; 2]) -> Matrix4<f64> {
    Matrix4::new(a, 0.0, b, 0.0, 0.0, a, 0.0, b, c, 0.0, d, 0.0, 0.0, c, 0.0, d)
}
