//! A richer account of the readings than a straight line, which only the posterior can use.

use crate::model::PathLoss;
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
#[derive(Clone, Copy, Debug, PartialEq)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub weak_dbm: f64,
    pub weak_sigma_db: f64,
    pub strong_dbm: f64,
    pub strong_sigma_db: f64,
}

/// The chance that an anchor hears the node: a logistic curve in the signal's level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Silence {
    /// The chance with a strong signal. It is under 1, since receivers go offline.
    pub ceiling: f64,
    /// Where the chance is half of that.
    pub midpoint_dbm: f64,
    pub width_db: f64,
}

impl Response {
    /// The mean reading, before its anchor's offset.
    pub fn mean(&self, signal_dbm: f64, anchor: AnchorResponse) -> f64 {
        let Some(floor) = self.floor_dbm.map(|floor| floor + anchor.floor_shift_db) else {
            return signal_dbm;
        };
        floor + softplus((signal_dbm - floor) * LN_10 / 10.0) * 10.0 / LN_10
    }
}

impl Spread {
    pub fn constant(sigma_db: f64) -> Self {
        Self { weak_dbm: -100.0, weak_sigma_db: sigma_db, strong_dbm: 0.0, strong_sigma_db: sigma_db }
    }

    pub fn at(&self, mean_dbm: f64) -> f64 {
        let Self { weak_dbm, weak_sigma_db: far, strong_dbm, strong_sigma_db: near } = *self;
        if far == near {
            return far;
        }
        far * libm::exp(
            libm::log(near / far) * ((mean_dbm - weak_dbm) / (strong_dbm - weak_dbm)).clamp(0.0, 1.0),
        )
    }
}

impl Silence {
    /// The chance that a signal is heard. It is never quite 0, so that its logarithm is finite.
    pub fn chance(&self, signal_dbm: f64) -> f64 {
        self.ceiling / (1.0 + libm::exp(((self.midpoint_dbm - signal_dbm) / self.width_db).min(600.0)))
    }
}

/// ln(1 + eˣ), without overflow.
pub(crate) fn softplus(x: f64) -> f64 {
    x.max(0.0) + libm::log(1.0 + libm::exp(-x.abs()))
}
