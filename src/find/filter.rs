//! Scores levels against the joint normal distribution of their signals.
//!
//! The levels are taken in turn, as in a Kalman filter: each is scored against its prediction, and
//! then corrects the predictions of the rest. With normal errors that would be a Cholesky
//! factorisation. Taking them one by one is what lets a level be an outlier, or only a bound because
//! it is at the noise floor.

use crate::model::fast_math::{self, ln};
use fearless_simd::{f32x8, prelude::*};

pub(super) const WIDTH: usize = 8;
pub(super) type Lanes<S> = f32x8<S>;

/// The variance of a level that is rounded to a whole dB.
pub(super) const ROUNDING: f32 = 1.0 / 12.0;
/// Degrees of freedom of Student's t. Walls and bodies make deep fades far more common than peaks.
const WEAK_TAIL: f32 = 6.0;
const STRONG_TAIL: f32 = 30.0;
/// The density of those at 0, which is nearly the same for both.
const PEAK_DENSITY: f32 = 0.39;
/// The logistic function of this multiple is within 0.01 of the normal distribution function.
const LOGISTIC: f32 = 1.7;
/// This many entries of a row are corrected at once, which keeps them in registers.
const BLOCK: usize = 4;

/// The distribution of some quantities, of which the first are signals that will be observed.
pub(super) struct JointNormal<S: Simd> {
    pub means: Vec<Lanes<S>>,
    /// The covariance. Only the upper triangle is used, and rows are padded for a last, partial block.
    rows: Vec<Lanes<S>>,
    stride: usize,
}

impl<S: Simd> JointNormal<S> {
    #[inline(always)]
    pub fn new(simd: S, size: usize) -> Self {
        let (zero, stride) = (Lanes::splat(simd, 0.0), size + BLOCK - 1);
        Self { means: vec![zero; size], rows: vec![zero; size * stride], stride }
    }

    /// The covariance of one quantity with itself and with each later one.
    #[inline(always)]
    pub fn row(&mut self, index: usize) -> &mut [Lanes<S>] {
        &mut self.rows[index * self.stride..][index..self.means.len()]
    }

    /// Takes in a level for each signal, and returns the logarithm of their joint density. The means
    /// of the other quantities end as their posterior means.
    #[inline(always)]
    pub fn observe(&mut self, simd: S, levels: &[f32], floor: Lanes<S>, floor_spread: Lanes<S>) -> Lanes<S> {
        let (mut total, mut curvatures) = (Lanes::splat(simd, 0.0), Vec::with_capacity(levels.len()));
        for (index, &level) in levels.iter().enumerate() {
            self.correct_row(&curvatures);
            let (level, row) = (Lanes::splat(simd, level), &self.rows[index * self.stride..][index..]);
            let variance = row[0].max(ROUNDING);
            let density =
                LogDensity::new(simd, level - self.means[index], variance, level - floor, floor_spread);
            for (mean, &shared) in self.means[index..].iter_mut().zip(row) {
                *mean += shared * density.slope;
            }
            total += density.log_density;
            curvatures.push(density.curvature);
        }
        total
    }

    /// Takes from the next row what each earlier level has explained.
    #[inline(always)]
    fn correct_row(&mut self, curvatures: &[Lanes<S>]) {
        let index = curvatures.len();
        let (earlier, row) = self.rows.split_at_mut(index * self.stride);
        for start in (index..self.means.len()).step_by(BLOCK) {
            let [mut a, mut b, mut c, mut d] = [row[start], row[start + 1], row[start + 2], row[start + 3]];
            for (other, &curvature) in earlier.chunks_exact(self.stride).zip(curvatures) {
                let (gain, shared) = (other[index] * curvature, &other[start..start + BLOCK]);
                a -= gain * shared[0];
                b -= gain * shared[1];
                c -= gain * shared[2];
                d -= gain * shared[3];
            }
            row[start..start + BLOCK].copy_from_slice(&[a, b, c, d]);
        }
    }
}

/// The log-density of one level, with its slope and its downward curvature in the predicted signal.
struct LogDensity<S: Simd> {
    log_density: Lanes<S>,
    slope: Lanes<S>,
    curvature: Lanes<S>,
}

impl<S: Simd> LogDensity<S> {
    /// A receiver reports the greater of the signal and its floor. So either this level is the signal
    /// and the floor was under it, or it is the floor and the signal was under it.
    #[inline(always)]
    fn new(
        simd: S,
        excess: Lanes<S>,
        variance: Lanes<S>,
        over_floor: Lanes<S>,
        floor_spread: Lanes<S>,
    ) -> Self {
        let (one, spread) = (Lanes::splat(simd, 1.0), variance.sqrt());
        let squared = excess * excess / variance;
        let tail = excess.simd_lt(0.0).select(one * WEAK_TAIL, one * STRONG_TAIL);
        let floor_odds = exp(over_floor / floor_spread * -LOGISTIC);
        let floor_under = one / (floor_odds + 1.0);
        let signal_under = one / (exp(excess / spread * -LOGISTIC) + 1.0);

        let as_signal = exp(ln(squared / tail + 1.0) * (tail + 1.0) * -0.5) * PEAK_DENSITY / spread;
        let as_floor = floor_odds * floor_under * LOGISTIC / floor_spread * signal_under;
        let signal_share = as_signal / (as_signal + as_floor);

        // An outlier counts as a reading with a wider spread.
        let signal_weight = signal_share / (variance * ((squared + tail) / (tail + 1.0)).max(one));
        let floor_push = (one - signal_share) * (one - signal_under) * LOGISTIC / spread;
        Self {
            log_density: ln((as_signal + as_floor) * floor_under),
            slope: signal_weight * excess - floor_push,
            curvature: signal_weight + floor_push * signal_under * LOGISTIC / spread,
        }
    }
}

/// Held to a range in which a product of three is still a normal number.
#[inline(always)]
fn exp<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    fast_math::exp(value, 25.0)
}
