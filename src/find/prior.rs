//! What is believed of a transmitter before its readings are seen. docs/finding.md gives the reasons.
//!
//! Lengths are in radii of the route, and levels in dB.

use super::hypothesis::{Hypothesis, StudentT, systematic};
use super::route::Route;
use super::settings::FindSettings;
use crate::model::{PathLoss, Vec2};
use crate::statistics::median;
use crate::tuning::TUNING;
use libm::exp;

/// The path-loss exponent and its spread: along the ground, and from high above it.
const ETA: [f64; 2] = [3.0, 2.1];
const ETA_SPREAD: [f64; 2] = [0.8, 0.4];
/// A path is half clear of clutter at this height: in metres, for trees and houses, or in radii.
const ALOFT_M: f64 = 30.0;
const ALOFT_RADII: f64 = 0.25;
/// Heights up to this may be measured from the ground, as a drone's are from its take-off.
const MAX_FLIGHT_M: f64 = 500.0;
/// The prior beside the route has this many components.
const BESIDE_COMPONENTS: usize = 12;
/// The standard deviation of a logarithm whose value is hardly known, and of one that is roughly known.
const WIDE: f64 = 1.2;
const NARROW: f64 = 0.6;
/// From this far, distance changes the level by a small part of a dB along the route.
const FAR_RADII: f64 = 200.0;

/// What the nuisance parameters of a hypothesis stand for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Propagation {
    /// Nearer than this the signal stops rising: a mast, a roof, an antenna's null or a saturated receiver.
    pub near: f64,
    /// The receiver's usual height over the transmitter. With none, they are level everywhere.
    pub rise: Option<f64>,
    /// The prior mean and spread of the exponent.
    pub eta: f64,
    pub eta_spread: f64,
    /// The level that the receiver reports when the signal is too weak, and its spread.
    pub floor_dbm: f64,
    pub floor_db: f64,
    /// The spread of what differs from spot to spot.
    pub fading_db: f64,
    /// The spread of shadowing by what stands near the receiver, and how far that reaches.
    pub ground_db: f64,
    pub ground_length: f64,
    /// The spread of shadowing by what stands on the way. A shadow widens with distance.
    pub path_db: f64,
    /// It is half shared between places this many ranges apart.
    pub path_width: f64,
    /// The spread of the transmitter's gain from one direction to another.
    pub antenna_db: f64,
}

pub(super) struct Prior<'a> {
    pub route: &'a Route,
    pub settings: FindSettings,
    /// Where the transmitter may be, with weights that sum to 1. The first is the main one.
    pub components: Vec<StudentT>,
    /// Where a sharp peak would be, and so where to look first. They add nothing to the prior.
    pub starts: Vec<StudentT>,
    /// The median height of the receiver in metres, which stands in where a reading has none.
    pub usual_z: f64,
    /// Three equally likely heights for the transmitter.
    heights: [Option<f64>; 3],
    is_far_off: bool,
}

impl<'a> Prior<'a> {
    pub fn new(route: &'a Route, settings: FindSettings) -> Self {
        let mut zs: Vec<f64> = route.stretches.iter().filter_map(|stretch| stretch.mean.z).collect();
        let usual_z = median(&mut zs);
        let heights = match (zs.first().copied(), settings.node_z) {
            (None, _) => [None; 3],
            (Some(_), Some(given)) => [Some(given); 3],
            (Some(lowest), None) => {
                [None, Some(lowest), (0.0..MAX_FLIGHT_M).contains(&usual_z).then_some(0.0)]
            }
        };
        let starts = [(0, 0.03), (0, 0.1), (0, 0.3), (1, 0.1), (2, 0.3)].map(|(rank, radius)| {
            StudentT::round(0.2, route.local(route.stretches[rank].mean.position), radius)
        });
        Self {
            route,
            settings,
            components: components(route, &settings),
            starts: starts.into(),
            usual_z,
            heights,
            is_far_off: false,
        }
    }

    /// The rival prior: that the transmitter is too far off for the route to matter, or not there at all.
    pub fn far_off(route: &'a Route, settings: FindSettings) -> Self {
        let components = vec![StudentT::round(1.0, Vec2::new(FAR_RADII, 0.0), 1.0)];
        Self {
            components,
            starts: Vec::new(),
            is_far_off: true,
            ..Self::new(route, FindSettings { p0_dbm: None, ..settings })
        }
    }

    /// The density of a hypothesis, on the scale of [`Proposal::density`](super::mixture::Proposal::density).
    pub fn density(&self, hypothesis: &Hypothesis) -> f64 {
        let squares: f64 = hypothesis.nuisance.iter().map(|value| value * value).sum();
        self.components.iter().map(|position| position.density(hypothesis.at)).sum::<f64>()
            * exp(-squares / 2.0)
    }

    pub fn propagation(&self, hypothesis: &Hypothesis) -> Propagation {
        let [near, height, floor, floor_spread, shadowing, fading, length, antenna, _] = hypothesis.nuisance;
        let log_normal = |median: f64, log_spread: f64, value: f64| median * exp(log_spread * value);

        let near = log_normal(TUNING.near_range_radii, WIDE, near);
        // The thirds of a standard normal meet at ±0.43.
        let z = self.heights[usize::from(height > -0.43) + usize::from(height > 0.43)];
        let rise_m = z.map_or(0.0, |z| self.usual_z - z);
        let clearance = (rise_m / ALOFT_M).powi(2)
            + ((rise_m / self.route.radius).powi(2) + near * near) / (ALOFT_RADII * ALOFT_RADII);
        let by_clearance = |[low, aloft]: [f64; 2]| aloft + (low - aloft) / (1.0 + clearance);

        let shadowing_db = log_normal(TUNING.shadowing_db, NARROW, shadowing);
        let ground_share = hypothesis.ground_share();
        let (by_ground, by_path) =
            (shadowing_db * ground_share.sqrt(), shadowing_db * (1.0 - ground_share).sqrt());
        let ground_length = log_normal(TUNING.ground_length_radii, 1.0, length);
        Propagation {
            near,
            rise: z.map(|_| rise_m / self.route.radius),
            eta: self.settings.eta.unwrap_or(by_clearance(ETA)),
            eta_spread: if self.settings.eta.is_some() { 0.0 } else { by_clearance(ETA_SPREAD) },
            // Up to 4 dB over the weakest stretch, or so far under it that there is no floor.
            floor_dbm: self.route.weakest_dbm() + 4.0 - log_normal(TUNING.floor_margin_db, WIDE, floor),
            floor_db: log_normal(1.0, 0.5, floor_spread),
            fading_db: log_normal(TUNING.fading_share * shadowing_db, NARROW, fading),
            ground_db: by_ground,
            ground_length,
            path_db: by_path,
            // From far off, hills and woods near the route cast smooth shadows. Were the width a share of that
            // range, only a nearby transmitter could explain them.
            path_width: if self.is_far_off { ground_length / FAR_RADII } else { TUNING.shadow_width_ranges },
            antenna_db: log_normal(TUNING.antenna_share * by_path, 0.5, antenna),
        }
    }
}

fn components(route: &Route, settings: &FindSettings) -> Vec<StudentT> {
    let mut components =
        vec![StudentT::round(1.0 - TUNING.beside_route_share, Vec2::default(), TUNING.around_route_radii)];
    let lengths: Vec<f64> = route.stretches.iter().map(|stretch| stretch.spots as f64).collect();
    components.extend(systematic(&lengths, BESIDE_COMPONENTS, 0.5).map(|index| {
        let at = route.local(route.stretches[index].mean.position);
        StudentT::round(TUNING.beside_route_share / BESIDE_COMPONENTS as f64, at, TUNING.beside_route_radii)
    }));
    // A known power gives a range, which may be far longer than the route.
    if let Some(p0_dbm) = settings.p0_dbm {
        let path_loss = PathLoss { p0_dbm, d0_m: 1.0, eta: settings.eta.unwrap_or(ETA[0]) };
        let range = (path_loss.range_at(route.strongest_dbm()) / route.radius).min(1e3);
        if range > TUNING.around_route_radii {
            components.iter_mut().for_each(|position| position.weight /= 2.0);
            components.push(StudentT::round(0.5, Vec2::default(), range));
        }
    }
    components
}
