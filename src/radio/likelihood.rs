//! The one likelihood of a reading, for single numbers and for SIMD vectors.
//!
//! A cost is minus the logarithm of a likelihood. A reading is Gaussian in dB about its prediction,
//! unless something blocks the path, which weakens it by an exponentially distributed number of dB.
//! There is no tail on the strong side: in a sparse survey, the one strong reading is the evidence.

use super::Prediction;
use crate::model::Lane;

/// The mean loss behind a body, a vehicle or a wall.
const BLOCKED_LOSS_DB: f64 = 12.0;
/// The cap on [`pull`]. A reading reaches it when it is about three standard deviations too weak.
const MAX_PULL: f64 = 2.0;
/// Stands in for the cost of what cannot happen, and still fits an `f32`.
const NEVER: f64 = 1e30;

/// A prediction in the form that [`cost`] needs.
#[derive(Clone, Copy)]
pub(crate) struct Bell<L> {
    pub mean: L,
    /// 1 / (σ √2).
    pub sharpness: L,
    /// The cost of a reading at the mean.
    pub least_cost: L,
}

impl From<Prediction> for Bell<f64> {
    fn from(Prediction { mean_dbm, variance, .. }: Prediction) -> Self {
        let least_cost = 0.5 * libm::log(std::f64::consts::TAU * variance);
        Self { mean: mean_dbm, sharpness: (0.5 / variance).sqrt(), least_cost }
    }
}

/// The cost of a blocked reading that lost nothing.
pub(crate) fn blocking_cost(chance: f64) -> f64 {
    if chance > 0.0 { -libm::log(chance / BLOCKED_LOSS_DB) } else { NEVER }
}

/// The cost of reading `level`. Of the two ways to explain a weak one, the cheaper is taken.
#[inline(always)]
pub(crate) fn cost<L: Lane>(level: L, bell: Bell<L>, blocking_cost: L) -> L {
    let shortfall = bell.mean - level;
    let miss = shortfall * bell.sharpness;
    // Blocking cannot make a reading stronger, so on that side its cost rises out of reach.
    let loss = (shortfall * level.constant(-1.0 / BLOCKED_LOSS_DB)).min(shortfall * level.constant(NEVER));
    (bell.least_cost + miss * miss).min(blocking_cost - loss)
}

/// How far a reading pulls the part that all the readings of a fix share. A blocked one pulls little.
#[inline(always)]
pub(crate) fn pull<L: Lane>(level: L, bell: Bell<L>) -> L {
    ((bell.mean - level) * bell.sharpness).min(level.constant(MAX_PULL))
}

/// With that shared part integrated out, a fix costs less by this times the square of its summed pulls.
pub(crate) fn sharing(shared_variance: f64, readings: usize) -> f64 {
    shared_variance / (1.0 + readings as f64 * shared_variance)
}

/// Whether a blocked path explains the reading better than noise does.
pub(crate) fn is_blocked(level: f64, prediction: Prediction, chance: f64) -> bool {
    let bell = prediction.into();
    cost(level, bell, blocking_cost(chance)) < cost(level, bell, NEVER)
}

/// The cost of being heard at all, or of not being heard.
pub(crate) fn hearing_cost(prediction: Prediction, is_heard: bool) -> f64 {
    prediction.chance_heard.map_or(0.0, |chance| -libm::log(if is_heard { chance } else { 1.0 - chance }))
}
