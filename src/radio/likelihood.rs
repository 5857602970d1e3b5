//! The one likelihood of a reading, for single numbers and for SIMD vectors.
//!
//! A cost is minus the logarithm of a likelihood. A reading is Gaussian in dB about its prediction,
//! unless something blocks the path, which weakens it by an exponentially distributed number of dB.
//! There is no tail on the strong side: in a sparse survey, the one strong reading is the evidence.

use crate::model::Real;
use crate::tuning::TUNING;

/// Stands in for the cost of what cannot happen, and still fits an `f32`.
const NEVER: f64 = 1e30;

/// What one station should hear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prediction<L = f64> {
    pub mean_dbm: L,
    pub variance: L,
    /// None if the model does not say.
    pub chance_heard: Option<L>,
}

/// The Gaussian of a prediction, in the form that [`cost`] needs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Normal<L> {
    pub mean: L,
    /// 1 / (σ √2).
    pub inverse_width: L,
    /// The cost of a reading at the mean.
    pub log_normaliser: L,
}

impl<L: Real> Prediction<L> {
    #[inline(always)]
    pub fn normal(self) -> Normal<L> {
        Normal {
            mean: self.mean_dbm,
            inverse_width: (self.variance.constant(0.5) / self.variance).sqrt(),
            log_normaliser: self.variance.times(std::f64::consts::TAU).ln().times(0.5),
        }
    }

    /// The cost of being heard at all, or of not being heard.
    #[inline(always)]
    pub fn hearing_cost(self, is_heard: bool) -> L {
        match self.chance_heard {
            Some(chance) if is_heard => chance.max(chance.constant(1.0 / NEVER)).ln().times(-1.0),
            Some(chance) => (chance.constant(1.0) - chance).ln().times(-1.0),
            None => self.mean_dbm.constant(0.0),
        }
    }
}

/// The cost of a blocked reading that lost nothing.
pub(crate) fn blocking_cost(chance: f64) -> f64 {
    if chance > 0.0 { -libm::log(chance / TUNING.blocked_loss_db) } else { NEVER }
}

/// The cost of a reading. Of the two ways to explain a weak one, the cheaper is taken.
#[inline(always)]
pub(crate) fn cost<L: Real>(rssi: L, normal: Normal<L>, blocking_cost: L) -> L {
    let shortfall = normal.mean - rssi;
    let residual = shortfall * normal.inverse_width;
    // Blocking cannot make a reading stronger, so on that side its cost rises out of reach.
    let loss = shortfall.times(-1.0 / TUNING.blocked_loss_db).min(shortfall.times(NEVER));
    (normal.log_normaliser + residual * residual).min(blocking_cost - loss)
}

/// A reading's part in the error that is common to all the readings of a fix.
#[inline(always)]
pub(crate) fn clipped_residual<L: Real>(rssi: L, normal: Normal<L>) -> L {
    ((normal.mean - rssi) * normal.inverse_width).min(rssi.constant(TUNING.max_common_residual))
}

/// With that common-mode error integrated out, a fix costs less by this times the square of its summed residuals.
pub(crate) fn common_mode_weight(shared_variance: f64, readings: usize) -> f64 {
    shared_variance / (1.0 + readings as f64 * shared_variance)
}

/// Whether a blocked path explains the reading better than noise does.
pub(crate) fn is_blocked(rssi: f64, prediction: Prediction, chance: f64) -> bool {
    let normal = prediction.normal();
    cost(rssi, normal, blocking_cost(chance)) < cost(rssi, normal, NEVER)
}
