//! How much of a window's error is that of the windows before it.
//!
//! Shadowing belongs to places, so a slow tag repeats it. Readings that change less from one window to the next
//! than they spread about the model show how much.

use super::window::Window;
use crate::model::Covariance;
use crate::radio::Rssi;
use crate::tuning::TUNING;

/// The latest readings of this many anchors are kept.
const MAX_REMEMBERED: usize = 64;
/// The averages start as if from this many readings, of which half the variance repeats.
const PRIOR_READINGS: f64 = 2.0;

#[derive(Default)]
pub(super) struct Correlation {
    latest: Vec<Rssi>,
    /// Half the squared change of a reading, and its squared residual, in the model's variances.
    change: FadingMean,
    dispersion: FadingMean,
    /// The entries of the inverse covariance of a single window's position.
    precision: [FadingMean; 3],
    readings: FadingMean,
}

/// A mean in which old terms count less.
#[derive(Clone, Copy, Default)]
pub(super) struct FadingMean {
    sum: f64,
    count: f64,
}

impl FadingMean {
    /// Adds `count` terms with this `sum`, once the old ones have faded to the share `kept`.
    pub fn add(&mut self, kept: f64, sum: f64, count: f64) {
        *self = Self { sum: self.sum * kept + sum, count: self.count * kept + count };
    }

    pub fn mean(self) -> f64 {
        self.sum / self.count
    }

    fn with_prior(self, mean: f64) -> f64 {
        (self.sum + PRIOR_READINGS * mean) / (self.count + PRIOR_READINGS)
    }
}

/// How to take one window.
#[derive(Clone, Copy)]
pub(super) struct Weighting {
    /// What it is worth, as a share of an independent window.
    pub weight: f64,
    /// The readings' variance over the one that the model expects, and at least 1.
    pub dispersion: f64,
    /// The part of a single window's error that no number of windows averages out.
    pub covariance_floor: Covariance,
}

/// The share of an average over one place that outlasts a window, after which the tag may have jumped.
pub(super) fn kept_locally(jump_chance: f64) -> f64 {
    (1.0 - 1.0 / TUNING.local_windows) * (1.0 - jump_chance)
}

impl Correlation {
    pub fn add(&mut self, window: &Window, jump_chance: f64) -> Weighting {
        let kept = 1.0 - 1.0 / TUNING.correlation_windows;
        let (mut change, mut repeated) = (0.0, 0.0);
        for (rssi, &variance) in window.rssi.iter().zip(&window.variances) {
            if let Some(index) = self.latest.iter().position(|old| old.station == rssi.station) {
                let step = rssi.dbm - self.latest.remove(index).dbm;
                change += (step * step / (2.0 * f64::from(variance)))
                    .min(TUNING.max_squared_change * self.dispersion());
                repeated += 1.0;
            }
        }
        self.latest.extend(&window.rssi);
        self.latest.drain(..self.latest.len().saturating_sub(MAX_REMEMBERED));
        self.change.add(kept, change, repeated);
        let counts = f64::from(window.rssi.len() > 2);
        self.dispersion.add(kept, counts * window.fit.chi_square, counts * window.fit.degrees_of_freedom);
        let Covariance { xx, xy, yy } = window.posterior.covariance.inverse();
        for (mean, entry) in self.precision.iter_mut().zip([xx, xy, yy]) {
            mean.add(kept_locally(jump_chance), entry, 1.0);
        }

        let (dispersion, [xx, xy, yy]) = (self.dispersion(), self.precision.map(FadingMean::mean));
        let correlation = (1.0 - self.change.with_prior(0.5) / dispersion).max(0.0);
        // Windows that each hear one or two of the anchors are far vaguer than the shadowing that they share.
        self.readings.add(kept, window.rssi.len() as f64, 1.0);
        let completeness = (self.readings.mean() / self.latest.len().min(4) as f64).min(1.0);
        let single = Covariance { xx, xy, yy }.inverse().times(dispersion * completeness * completeness);
        let [least_weight, least_share] = match window.channel.radio.has_rooms {
            true => [TUNING.min_indoor_weight, TUNING.min_indoor_covariance_share],
            false => [TUNING.min_window_weight, TUNING.min_covariance_share],
        };
        Weighting {
            // The effective sample size of a first-order autoregression, over its length.
            weight: ((1.0 - correlation) / (1.0 + correlation)).max(least_weight).max(jump_chance),
            dispersion,
            covariance_floor: single.times(correlation.max(least_share)),
        }
    }

    fn dispersion(&self) -> f64 {
        self.dispersion.with_prior(1.0).max(1.0)
    }
}
