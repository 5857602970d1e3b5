//! A richer account of the readings than a straight line, which only the posterior can use.

use crate::model::{PathLoss, Real};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_10;

/// Levels here are "signal" levels: the path loss alone, before any floor or offset.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Response {
    pub path_loss: PathLoss,
    /// In the order of the model's anchors.
    pub anchors: Vec<AnchorResponse>,
    /// Noise whose power adds to the signal's, so that far readings level off.
    pub floor_dbm: Option<f64>,
    pub spread: Spread,
    pub silence: Option<Silence>,
}

/// How one anchor differs from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AnchorResponse {
    pub offset_db: f64,
    /// Of its floor, on top of the offset.
    pub floor_shift_db: f64,
    pub sigma_scale: f64,
}

impl Default for AnchorResponse {
    fn default() -> Self {
        Self { offset_db: 0.0, floor_shift_db: 0.0, sigma_scale: 1.0 }
    }
}

/// σ_p at a weak and at a strong mean reading. It changes geometrically between them, and not beyond.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spread {
    pub weak_dbm: f64,
    #[serde(rename = "weak_sigma_p")]
    pub weak_sigma_db: f64,
    pub strong_dbm: f64,
    #[serde(rename = "strong_sigma_p")]
    pub strong_sigma_db: f64,
}

/// The chance that an anchor hears the node: a logistic curve in the signal's level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Silence {
    /// The chance with a strong signal. It is under 1, since receivers go offline.
    pub ceiling: f64,
    /// Where the chance is half of that.
    pub midpoint_dbm: f64,
    pub width_db: f64,
}

impl Response {
    /// The mean reading, before its anchor's offset.
    #[inline(always)]
    pub fn mean<L: Real>(&self, signal_dbm: L, anchor: AnchorResponse) -> L {
        let Some(floor) = self.floor_dbm else { return signal_dbm };
        let floor = floor + anchor.floor_shift_db;
        signal_dbm.plus(-floor).times(LN_10 / 10.0).softplus().times(10.0 / LN_10).plus(floor)
    }
}

impl Spread {
    pub fn constant(sigma_db: f64) -> Self {
        Self { weak_dbm: -100.0, weak_sigma_db: sigma_db, strong_dbm: 0.0, strong_sigma_db: sigma_db }
    }

    pub fn least(&self) -> f64 {
        self.weak_sigma_db.min(self.strong_sigma_db)
    }

    #[inline(always)]
    pub fn at<L: Real>(&self, mean_dbm: L) -> L {
        let Self { weak_dbm, weak_sigma_db: far, strong_dbm, strong_sigma_db: near } = *self;
        if far == near {
            return mean_dbm.constant(far);
        }
        let share = mean_dbm.plus(-weak_dbm).times(1.0 / (strong_dbm - weak_dbm));
        let share = share.max(share.constant(0.0)).min(share.constant(1.0));
        (share * share.constant(near / far).ln()).exp().times(far)
    }
}

impl Silence {
    /// The chance that a signal is heard. It is never quite 0, so that its logarithm is finite.
    #[inline(always)]
    pub fn chance<L: Real>(&self, signal_dbm: L) -> L {
        let odds_against = signal_dbm.plus(-self.midpoint_dbm).times(-1.0 / self.width_db).exp();
        signal_dbm.constant(self.ceiling) / odds_against.plus(1.0)
    }

    /// The signal that is heard with this chance.
    pub fn signal_for(&self, chance: f64) -> f64 {
        self.midpoint_dbm - self.width_db * libm::log((self.ceiling / chance - 1.0).max(1e-9))
    }
}
