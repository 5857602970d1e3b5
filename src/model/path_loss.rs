//! The log-distance path-loss model, both ways.

use super::{InputError, limits};
use core::f64::consts::LN_10;

/// Ranges are kept within these, so that a node on top of an anchor still has a finite weight.
const MIN_RANGE_M: f64 = 1e-6;
const MAX_RANGE_M: f64 = 1e12;

/// How mean received power falls with distance: p = p₀ − 10 η log₁₀(d / d₀).
///
/// ```
/// let path_loss = rssi_locate::PathLoss::new(-40.0, 1.0, 2.0)?;
/// assert_eq!(path_loss.rssi_at(10.0), -60.0);
/// assert!((path_loss.range_at(-80.0) - 100.0).abs() < 1e-9);
/// # Ok::<(), rssi_locate::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "std", derive(serde::Serialize))]
pub struct PathLoss {
    pub(crate) p0_dbm: f64,
    pub(crate) d0_m: f64,
    pub(crate) eta: f64,
}

/// The paper's values: −33.44 dBm at 1 m, and η = 3.567.
impl Default for PathLoss {
    fn default() -> Self {
        Self { p0_dbm: -33.44, d0_m: 1.0, eta: 3.567 }
    }
}

impl PathLoss {
    /// A model in which `p0_dbm` is received at the distance `d0_m`, and `eta` is the exponent.
    pub fn new(p0_dbm: f64, d0_m: f64, eta: f64) -> Result<Self, InputError> {
        Ok(Self {
            p0_dbm: limits::POWER.check("p0_dbm", p0_dbm)?,
            d0_m: limits::D0.check("d0_m", d0_m)?,
            eta: limits::ETA.check("eta", eta)?,
        })
    }

    /// The mean power at a distance. Distances under a micrometre count as one.
    pub fn rssi_at(self, distance_m: f64) -> f64 {
        self.p0_dbm - 10.0 * self.eta * libm::log10(clamp_range(distance_m) / self.d0_m)
    }

    /// The distance at which the mean power is `rssi_dbm`, kept within 10⁻⁶ to 10¹² m.
    pub fn range_at(self, rssi_dbm: f64) -> f64 {
        self.shadowed_range(self.d0_m, rssi_dbm - self.p0_dbm)
    }

    /// The range read from `distance_m` away when the signal is `excess_db` above its mean.
    pub(crate) fn shadowed_range(self, distance_m: f64, excess_db: f64) -> f64 {
        clamp_range(distance_m * libm::exp(-self.sigma_d(excess_db)))
    }

    /// σ_d, the standard deviation of ln(range), for readings with a spread of `sigma_p` dB.
    pub(crate) fn sigma_d(self, sigma_p: f64) -> f64 {
        sigma_p * (LN_10 / (10.0 * self.eta))
    }

    /// The variance of a measured range over its square: e^(2σ_d²) − e^(σ_d²).
    pub(crate) fn relative_range_variance(self, sigma_p: f64) -> f64 {
        // A noise-free reading would otherwise have an infinite weight.
        const MIN_SIGMA_P_DB: f64 = 1e-3;
        let sigma_d = self.sigma_d(sigma_p.max(MIN_SIGMA_P_DB));
        let excess = libm::expm1(sigma_d * sigma_d);
        (1.0 + excess) * excess
    }
}

fn clamp_range(range_m: f64) -> f64 {
    range_m.clamp(MIN_RANGE_M, MAX_RANGE_M)
}
