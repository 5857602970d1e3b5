//! What the user knows of the transmitters.

use crate::model::{InputError, limits};

/// What is known of the transmitters on a walk. Nothing needs to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FindSettings {
    /// The path-loss exponent. Without it, each transmitter's is fitted.
    pub eta: Option<f64>,
    /// The RSSI received at 1 m. Without it, each transmitter's is fitted.
    pub p0_dbm: Option<f64>,
    /// The error in metres, on each axis, of positions whose row gives none. The default is 3 m,
    /// or less for a small route in x and y.
    pub sigma_a: Option<f64>,
    /// The transmitters' height in metres, on the scale of the receiver's heights.
    pub node_z: Option<f64>,
}

impl FindSettings {
    /// Refuses a value that is out of range.
    pub fn check(&self) -> Result<(), InputError> {
        let values = [
            ("eta", self.eta, limits::ETA),
            ("p0_dbm", self.p0_dbm, limits::POWER),
            ("sigma_a", self.sigma_a, limits::SIGMA_A),
            ("node_z", self.node_z, limits::COORDINATE),
        ];
        for (name, value, limit) in values {
            value.map(|value| limit.check(name, value)).transpose()?;
        }
        Ok(())
    }
}
