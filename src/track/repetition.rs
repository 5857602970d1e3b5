//! How much of a window's error is that of the windows before it.
//!
//! Shadowing belongs to places, so a slow tag repeats it. Readings that change less from one window to the next
//! than they spread about the model show how much.

use super::gaussian::{Place, inverse};
use super::glance::Glance;
use crate::radio::Heard;
use nalgebra::Matrix2;

/// About how many windows the averages reach back over.
const MEMORY: f64 = 10.0;
/// The same for what changes from place to place.
const LOCAL_MEMORY: f64 = 5.0;
/// The latest readings of this many anchors are kept.
const MAX_REMEMBERED: usize = 64;
/// One reading's squared change counts for this many variances at most, so that a blocked path counts little.
const MAX_CHANGE: f64 = 4.0;
/// The averages start as if from this many readings, of which half the variance repeats.
const PRIOR_READINGS: f64 = 2.0;
const MIN_NOVELTY: f64 = 0.1;
const MIN_LASTING_SHARE: f64 = 0.2;

#[derive(Default)]
pub(super) struct Repetition {
    latest: Vec<Heard>,
    /// Half the squared change of a reading, and its squared residual, in the model's variances.
    change: Average<f64>,
    dispersion: Average<f64>,
    /// The inverse covariance of a single window's position.
    precision: Average<Matrix2<f64>>,
    /// The share of windows whose ranges fit nowhere in the box.
    trouble: Average<f64>,
}

#[derive(Default)]
struct Average<T> {
    sum: T,
    count: f64,
}

impl<T: Copy + std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>> Average<T> {
    fn add(&mut self, kept: f64, sum: T, count: f64) {
        *self = Self { sum: self.sum * kept + sum, count: self.count * kept + count };
    }
}

/// What follows from that for one window.
#[derive(Clone, Copy)]
pub(super) struct Trust {
    /// The share of the window's evidence that is new.
    pub novelty: f64,
    /// The readings' variance over the one that the model expects, and at least 1.
    pub dispersion: f64,
    /// The part of a single window's error that no number of windows averages out.
    pub lasting: Matrix2<f64>,
    pub is_troubled: bool,
}

impl Repetition {
    /// `jump_chance` is the chance that the tag has left the place of the earlier windows.
    pub fn add(&mut self, glance: &Glance, jump_chance: f64) -> Trust {
        let kept = 1.0 - 1.0 / MEMORY;
        let (mut change, mut repeated) = (0.0, 0.0);
        for (heard, &variance) in glance.heard.iter().zip(&glance.variances) {
            if let Some(index) = self.latest.iter().position(|old| old.station == heard.station) {
                let step = heard.level_dbm - self.latest.remove(index).level_dbm;
                change += (step * step / (2.0 * f64::from(variance))).min(MAX_CHANGE * self.dispersion());
                repeated += 1.0;
            }
        }
        self.latest.extend(&glance.heard);
        self.latest.drain(..self.latest.len().saturating_sub(MAX_REMEMBERED));
        self.change.add(kept, change, repeated);
        self.dispersion.add(kept, if glance.spare > 0.0 { glance.misfit } else { 0.0 }, glance.spare);
        let kept_here = (1.0 - 1.0 / LOCAL_MEMORY) * (1.0 - jump_chance);
        self.precision.add(kept_here, Place::precision(&glance.place), 1.0);
        self.trouble.add(kept_here, f64::from(glance.trouble.is_some()), 1.0);

        let dispersion = self.dispersion();
        let change = (self.change.sum + PRIOR_READINGS / 2.0) / (self.change.count + PRIOR_READINGS);
        let correlation = (1.0 - change / dispersion).max(0.0);
        let single = inverse(&(self.precision.sum / self.precision.count)) * dispersion;
        Trust {
            // Of many windows whose errors have this correlation from each to the next, each is worth so much.
            novelty: ((1.0 - correlation) / (1.0 + correlation)).max(MIN_NOVELTY).max(jump_chance),
            dispersion,
            lasting: single * correlation.max(MIN_LASTING_SHARE),
            is_troubled: self.trouble.sum > 0.5 * self.trouble.count,
        }
    }

    fn dispersion(&self) -> f64 {
        ((self.dispersion.sum + PRIOR_READINGS) / (self.dispersion.count + PRIOR_READINGS)).max(1.0)
    }
}
