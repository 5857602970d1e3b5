//! What one window of readings says by itself.

use crate::infer::{Doubt, Fit, Gaussian, Mode, Readings, Summary};
use crate::radio::{Channel, MAX_DEPTH, Rssi};

/// The likelihood has no detail finer than this share of its narrowest mode's standard deviation.
const DETAIL: f64 = 0.8;

pub(super) struct Window<'a> {
    pub channel: Channel<'a>,
    pub rssi: Vec<Rssi>,
    /// The posterior on the likeliest storey as one Gaussian, and the modes on all.
    pub posterior: Gaussian,
    pub modes: Vec<Mode>,
    /// The depth of the lattice that resolves those.
    pub depth: u32,
    /// The variance that the model gives each reading.
    pub variances: Vec<f32>,
    /// For each storey, how far its evidence is under the best. Empty if there is only one.
    pub storey_shortfalls: Vec<f32>,
    pub fit: Fit,
    pub doubt: Option<Box<Doubt>>,
}

impl<'a> Window<'a> {
    pub fn new(channel: Channel<'a>, rssi: Vec<Rssi>) -> Self {
        let (radio, readings) = (channel.radio, Readings::new(&channel, &rssi));
        let clouds = readings.posteriors();
        let (cloud, modes) = (&clouds[0], Summary::of(&clouds, &channel).modes);
        let mut storey_shortfalls = vec![0.0; if clouds.len() > 1 { clouds.len() } else { 0 }];
        clouds[1..]
            .iter()
            .for_each(|it| storey_shortfalls[it.storey] = (cloud.log_evidence - it.log_evidence) as f32);
        let fit = Fit::in_cell(&readings, cloud);
        // A room's edge cuts slivers off a mode, which say nothing of the likelihood's detail.
        let widths =
            modes.iter().filter(|mode| !radio.has_rooms || mode.probability > 0.2).map(|it| it.gaussian);
        let narrowest =
            widths.chain([cloud.moments]).map(|it| it.least_variance()).fold(f64::MAX, f64::min).sqrt();
        let resolves = |&depth: &u32| radio.lattice.cell_size(depth).longer_side() < DETAIL * narrowest;
        Self {
            posterior: cloud.moments,
            modes,
            depth: (channel.least_depth()..MAX_DEPTH).find(resolves).unwrap_or(MAX_DEPTH),
            storey_shortfalls,
            variances: channel
                .on_storey(cloud.storey)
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
