//! A richer account of the readings than a straight line, which only the posterior can use.

use crate::model::PathLoss;
use std::f64::consts::LN_10;

/// Levels here are "signal" levels: the path loss alone, before any floor or offset.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Response {
    pub path_loss: PathLoss,
    /// In the order of the model's anchors.
    pub quirks: Vec<Quirks>,
    /// Noise whose power adds to the signal's, so that far readings level off.
    pub floor_dbm: Option<f64>,
    pub spread: Spread,
    pub silence: Option<Silence>,
}

/// How one anchor differs from the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quirks {
    pub offset_db: f64,
    /// Of its floor, on top of the offset.
    pub floor_shift_db: f64,
    pub sigma_scale: f64,
}

impl Default for Quirks {
    fn default() -> Self {
        Self { offset_db: 0.0, floor_shift_db: 0.0, sigma_scale: 1.0 }
    }
}

/// σ_p at a weak and at a strong mean reading. It changes geometrically between them, and not beyond.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub levels_dbm: [f64; 2],
    pub sigmas_db: [f64; 2],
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
    pub fn mean(&self, signal_dbm: f64, quirks: Quirks) -> f64 {
        let Some(floor) = self.floor_dbm.map(|floor| floor + quirks.floor_shift_db) else {
            return signal_dbm;
        };
        floor + softplus((signal_dbm - floor) * LN_10 / 10.0) * 10.0 / LN_10
    }

    /// The log-density of a reading, up to a constant. `sigma` may replace the σ_p that it is given.
    pub fn log_density(&self, rssi: f64, signal_dbm: f64, quirks: Quirks, sigma: &dyn Fn(f64) -> f64) -> f64 {
        let mean = self.mean(signal_dbm, quirks);
        let sigma = sigma(self.spread.at(mean) * quirks.sigma_scale);
        -0.5 * ((rssi - quirks.offset_db - mean) / sigma).powi(2) - libm::log(sigma)
    }
}

impl Spread {
    pub fn at(&self, mean_dbm: f64) -> f64 {
        let ([weak, strong], [far, near]) = (self.levels_dbm, self.sigmas_db);
        if far == near {
            far
        } else {
            far * libm::exp(libm::log(near / far) * ((mean_dbm - weak) / (strong - weak)).clamp(0.0, 1.0))
        }
    }
}

impl Silence {
    /// The logarithm of the chance that a signal is heard, or that it is not.
    pub fn log_chance(&self, signal_dbm: f64, is_heard: bool) -> f64 {
        let heard = libm::log(self.ceiling) - softplus((self.midpoint_dbm - signal_dbm) / self.width_db);
        if is_heard { heard } else { libm::log(1.0 - libm::exp(heard)) }
    }
}

/// ln(1 + eˣ), without overflow.
pub(super) fn softplus(x: f64) -> f64 {
    x.max(0.0) + libm::log(1.0 + libm::exp(-x.abs()))
}
