//! The posterior where the likelihood depends on distance alone: no map, and no blocked paths.
//!
//! Each anchor's true position is then integrated out exactly, as in Explore.

use crate::model::Point;
use crate::posterior::{Evidence, Posterior, Ring};
use crate::radio::likelihood::{blocking_cost, cost, hearing_cost};
use crate::radio::{Conditions, Heard, Radio, height_above};

/// Only this many of the nearest silent anchors count. The farther ones say almost nothing.
const MAX_SILENT: usize = 32;

pub(super) struct Rings<'a> {
    radio: &'a Radio<'a>,
    /// Each station whose silence is evidence, and what that silence says.
    silent: Vec<(usize, Ring)>,
}

impl<'a> Rings<'a> {
    pub fn new(radio: &'a Radio<'a>, conditions: &Conditions) -> Self {
        let silent_ring = |index: usize| {
            let station = radio.station(index);
            let evidence = Evidence {
                anchor: station.position?,
                height: height_above(station, conditions.node_z),
                sigma_a: radio.sigma_a(station),
                log_likelihood: &|distance| {
                    -hearing_cost(radio.predict_at_distance(station, distance, conditions), false)
                },
                range: f64::INFINITY,
                sigma_d: radio.response.path_loss.sigma_d(radio.response.silence?.width_db),
            };
            Some((index, Ring::new(evidence, radio.area)))
        };
        let listening = (0..radio.listens.len()).filter(|&index| radio.listens[index]);
        Self { radio, silent: listening.filter_map(silent_ring).collect() }
    }

    /// `near` is roughly where the node is.
    pub fn posterior(&self, heard: &[Heard], conditions: &Conditions, near: Point) -> Posterior {
        let mut rings: Vec<Ring> = heard.iter().map(|&heard| self.heard_ring(heard, conditions)).collect();
        let is_silent = |(station, _): &&(usize, Ring)| heard.iter().all(|heard| heard.station != *station);
        let silent: Vec<_> = self.silent.iter().filter(is_silent).collect();
        let away = |station: usize| self.radio.station(station).position.unwrap_or(near).distance(near);
        let mut distances: Vec<f64> = silent.iter().map(|(station, _)| away(*station)).collect();
        crate::statistics::sort(&mut distances);
        let cutoff = distances.get(MAX_SILENT).copied().unwrap_or(f64::INFINITY);
        rings.extend(
            silent.iter().filter(|(station, _)| away(*station) < cutoff).map(|(_, ring)| ring.clone()),
        );
        Posterior::of_rings(rings, self.radio.area, conditions.tempering)
    }

    fn heard_ring(&self, Heard { station, level_dbm }: Heard, conditions: &Conditions) -> Ring {
        let (radio, station, never_blocked) = (self.radio, self.radio.station(station), blocking_cost(0.0));
        let (response, own) = (&radio.response, radio.anchor_response(station));
        let least_sigma =
            response.spread.weak_sigma_db.min(response.spread.strong_sigma_db) * own.sigma_scale;
        let evidence = Evidence {
            anchor: station.position.unwrap_or_default(),
            height: height_above(station, conditions.node_z),
            sigma_a: radio.sigma_a(station),
            log_likelihood: &|distance| {
                let prediction = radio.predict_at_distance(station, distance, conditions);
                -cost(level_dbm, prediction.into(), never_blocked) - hearing_cost(prediction, true)
            },
            range: response.path_loss.range_at(level_dbm - own.offset_db - conditions.signal_shift_db),
            sigma_d: response.path_loss.sigma_d(radio.sigma_p(station, least_sigma).max(1e-3)),
        };
        Ring::new(evidence, radio.area)
    }
}
