//! What one window of readings says by itself.

use crate::infer::{Doubt, Fit, Gaussian, Mode, Readings};
use crate::radio::{Channel, MAX_DEPTH, Rssi};

/// The likelihood has no detail finer than this share of its narrowest mode's standard deviation.
const DETAIL: f64 = 0.8;

pub(super) struct Window<'a> {
    pub channel: Channel<'a>,
    pub rssi: Vec<Rssi>,
    /// The posterior as one Gaussian, and as its modes.
    pub posterior: Gaussian,
    pub modes: Vec<Mode>,
    /// The depth of the lattice that resolves those.
    pub depth: u32,
    /// The variance that the model gives each reading.
    pub variances: Vec<f32>,
    pub fit: Fit,
    pub doubt: Option<Box<Doubt>>,
}

impl<'a> Window<'a> {
    pub fn new(channel: Channel<'a>, rssi: Vec<Rssi>) -> Self {
        let (radio, readings) = (channel.radio, Readings::new(&channel, &rssi));
        let cloud = readings.posterior();
        let (modes, fit) = (cloud.modes(), Fit::in_cell(&readings, &cloud));
        let narrowest =
            modes.iter().map(|mode| mode.gaussian.least_variance()).fold(f64::MAX, f64::min).sqrt();
        let resolves = |&depth: &u32| radio.lattice.cell_size(depth).longer_side() < DETAIL * narrowest;
        Self {
            posterior: cloud.moments,
            modes,
            depth: (channel.map_depth()..MAX_DEPTH).find(resolves).unwrap_or(MAX_DEPTH),
            variances: channel
                .predictions(&rssi, cloud.depth, cloud.peak)
                .map(|it| it.variance as f32)
                .collect(),
            doubt: fit.doubt(radio, &rssi, &channel.conditions).map(Box::new),
            fit,
            rssi,
            channel,
        }
    }
}
