//! One anchor's reading and the ranges that it could have given, for the tour.

use super::Explore;
use serde::Serialize;

/// 95 % of a Gaussian is within this many standard deviations.
const Z_95: f64 = 1.96;

/// Of the first anchor that is switched on, in the trial shown.
#[derive(Serialize)]
pub(crate) struct Ranging {
    rssi_dbm: f64,
    range: f64,
    /// From the node to where the anchor truly is.
    distance: f64,
    /// The ranges between which 95 % of readings fall.
    pub band: [f64; 2],
    /// From where the anchor is to where it says it is.
    position_error: f64,
}

impl Ranging {
    pub fn new(Explore { scenario, shown, .. }: &Explore) -> Option<Self> {
        let (&index, heard) = shown.indices.first().zip(shown.measurements.first())?;
        let (distance, spread) =
            (shown.blind.distance(shown.anchors[index]), scenario.anchors[index].sigma_p);
        Some(Self {
            rssi_dbm: scenario.path_loss.rssi_at(heard.range),
            range: heard.range,
            distance,
            band: [Z_95, -Z_95].map(|z| scenario.path_loss.shadowed_range(distance, z * spread)),
            position_error: heard.anchor.distance(shown.anchors[index]),
        })
    }
}
