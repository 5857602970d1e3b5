//! The posterior where the likelihood depends on distance alone, as a product of rings.
//!
//! Each anchor's true position is then integrated out exactly, as in Explore.

use super::cloud::Cloud;
use super::fit::Fit;
use super::gaussian::Gaussian;
use super::judge::{Grain, Summary};
use crate::posterior::{Evidence, Posterior, Ring};
use crate::radio::likelihood::{blocking_cost, cost};
use crate::radio::{Conditions, Radio, Rssi};

/// Only this many of the nearest silent anchors count. The farther ones say almost nothing.
const MAX_SILENT: usize = 32;

pub(super) struct Exact<'a> {
    radio: &'a Radio,
    /// Each station whose silence is evidence, and what that silence says.
    silent: Vec<(usize, Ring)>,
}

impl<'a> Exact<'a> {
    pub fn new(radio: &'a Radio, conditions: &Conditions) -> Self {
        let silent_ring = |index: usize| {
            let station = radio.station(index);
            let evidence = Evidence {
                anchor: station.position?,
                height: radio.height_above(station, conditions),
                sigma_a: radio.sigma_a(station),
                log_likelihood: &|distance| {
                    -radio.predict_at_distance(station, distance, conditions).hearing_cost(false)
                },
                range: f64::INFINITY,
                sigma_d: radio.response.path_loss.sigma_d(radio.response.silence?.width_db),
            };
            Some((index, Ring::new(evidence, radio.area)))
        };
        Self { radio, silent: radio.listeners.iter().filter_map(|it| silent_ring(it.station)).collect() }
    }

    pub fn solve(&self, rssi: &[Rssi], conditions: &Conditions) -> (Summary, Fit) {
        let position = |station: usize| self.radio.station(station).position.unwrap_or_default();
        let near = position(rssi.iter().max_by(|a, b| a.dbm.total_cmp(&b.dbm)).map_or(0, |it| it.station));
        let is_silent = |(station, _): &&(usize, Ring)| rssi.iter().all(|it| it.station != *station);
        let mut silent: Vec<_> = self.silent.iter().filter(is_silent).collect();
        silent.sort_by(|a, b| position(a.0).distance(near).total_cmp(&position(b.0).distance(near)));
        let heard = rssi.iter().map(|&rssi| self.heard_ring(rssi, conditions));
        let rings = heard.chain(silent.iter().take(MAX_SILENT).map(|(_, ring)| ring.clone())).collect();

        let posterior = Posterior::of_rings(rings, self.radio.area, conditions.tempering);
        let (estimate, peak) = (
            Gaussian { mean: posterior.mean(), covariance: posterior.covariance() },
            posterior.most_likely(),
        );
        let summary = Summary {
            estimate,
            peak,
            modes: Cloud::new(posterior.weighted_points()).modes(),
            grain: Grain::of(self.radio),
            storey: 0,
        };
        (summary, Fit::at([peak, estimate.mean], self.radio, rssi, conditions))
    }

    fn heard_ring(&self, Rssi { station, dbm }: Rssi, conditions: &Conditions) -> Ring {
        let (radio, station) = (self.radio, self.radio.station(station));
        let (response, own) = (&radio.response, radio.anchor_response(station));
        let least_sigma = radio.noise_variance(station, response.spread.least() * own.sigma_scale).sqrt();
        let blocking = blocking_cost(conditions.blocked_chance);
        let evidence = Evidence {
            anchor: station.position.unwrap_or_default(),
            height: radio.height_above(station, conditions),
            sigma_a: radio.sigma_a(station),
            log_likelihood: &|distance| {
                let mut prediction = radio.predict_at_distance(station, distance, conditions);
                prediction.variance += conditions.extra_noise_db.powi(2);
                -cost(dbm, prediction.normal(), blocking) - prediction.hearing_cost(true)
            },
            range: response.path_loss.range_at(dbm - own.offset_db - conditions.signal_shift_db),
            sigma_d: response.path_loss.sigma_d(least_sigma.max(1e-3)),
        };
        Ring::new(evidence, radio.area)
    }
}
