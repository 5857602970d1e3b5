//! What is believed of a transmitter before its readings are seen. docs/finding.md gives the reasons.
//!
//! Lengths are in radii of the route, and levels in dB.

use super::FindSettings;
use super::mixture::{Patch, systematic};
use super::route::Route;
use crate::model::{PathLoss, Vec2};
use crate::statistics::median;
use libm::exp;

/// The number of unknowns that are drawn beside the position.
pub(super) const TRAITS: usize = 9;

/// The path-loss exponent and its spread: along the ground, and from high above it.
const ETA: [f64; 2] = [3.0, 2.1];
const ETA_SPREAD: [f64; 2] = [0.8, 0.4];
/// A path is half clear of clutter at this height: in metres, for trees and houses, or in radii.
const ALOFT_M: f64 = 30.0;
const ALOFT_RADII: f64 = 0.25;
/// Heights up to this may be measured from the ground, as a drone's are from its take-off.
const MAX_FLIGHT_M: f64 = 500.0;
/// The share of transmitters that are beside the route, rather than anywhere in or around it.
const BESIDE_ROUTE: f64 = 0.35;
const BESIDE_PATCHES: usize = 12;
/// The scales of those two kinds of patch.
const BESIDE_RADII: f64 = 0.2;
const AROUND_RADII: f64 = 0.7;
/// From this far, distance changes the level by a small part of a dB along the route.
const FAR_RADII: f64 = 200.0;

/// A position for the transmitter, and all else that is unknown but for p₀ and η.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hypothesis {
    pub at: Vec2,
    /// Each is standard normal under the prior. [`Prior::radio`] gives them their meaning.
    pub traits: [f64; TRAITS],
}

impl Hypothesis {
    /// The share of the shadowing's variance that comes from near the receiver, and not from on the
    /// way. Most sites are mainly of one kind or the other.
    pub fn ground_share(&self) -> f64 {
        let [.., kind] = self.traits;
        1.0 / (1.0 + exp(-3.0 * kind))
    }
}

/// What the traits of a hypothesis stand for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Radio {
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
    /// The spread of the transmitter's gain from one direction to another.
    pub antenna_db: f64,
}

pub(super) struct Prior<'a> {
    pub route: &'a Route,
    pub settings: FindSettings,
    /// Where the transmitter may be, with weights that sum to 1. The first is the main one.
    pub patches: Vec<Patch>,
    /// Where a sharp peak would be, and so where to look first. They add nothing to the belief.
    pub leads: Vec<Patch>,
    /// The median height of the receiver in metres, which stands in where a reading has none.
    pub usual_z: f64,
    /// Three equally likely heights for the transmitter.
    heights: [Option<f64>; 3],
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
        let leads = [(0, 0.03), (0, 0.1), (0, 0.3), (1, 0.1), (2, 0.3)].map(|(rank, radius)| {
            Patch::round(0.2, route.local(route.stretches[rank].mean.position), radius)
        });
        Self { route, settings, patches: patches(route, &settings), leads: leads.into(), usual_z, heights }
    }

    /// The rival belief: that the transmitter is too far off for the route to matter, or not there at all.
    pub fn far_off(route: &'a Route, settings: FindSettings) -> Self {
        let patches = vec![Patch::round(1.0, Vec2::new(FAR_RADII, 0.0), 1.0)];
        Self { patches, leads: Vec::new(), ..Self::new(route, FindSettings { p0_dbm: None, ..settings }) }
    }

    /// The density of a hypothesis, on the scale of [`Blob::density`](super::mixture::Blob::density).
    pub fn density(&self, hypothesis: &Hypothesis) -> f64 {
        let squares: f64 = hypothesis.traits.iter().map(|value| value * value).sum();
        self.patches.iter().map(|patch| patch.density(hypothesis.at)).sum::<f64>() * exp(-squares / 2.0)
    }

    pub fn radio(&self, hypothesis: &Hypothesis) -> Radio {
        let [near, height, floor, floor_spread, noise, fading, length, antenna, _] = hypothesis.traits;
        let log_normal = |median: f64, log_spread: f64, value: f64| median * exp(log_spread * value);

        let near = log_normal(0.1, 1.2, near);
        // The thirds of a standard normal meet at ±0.43.
        let z = self.heights[usize::from(height > -0.43) + usize::from(height > 0.43)];
        let rise_m = z.map_or(0.0, |z| self.usual_z - z);
        let clearance = (rise_m / ALOFT_M).powi(2)
            + ((rise_m / self.route.radius).powi(2) + near * near) / (ALOFT_RADII * ALOFT_RADII);
        let by_clearance = |[low, aloft]: [f64; 2]| aloft + (low - aloft) / (1.0 + clearance);

        let noise_db = log_normal(3.0, 0.6, noise);
        let ground_share = hypothesis.ground_share();
        let (by_ground, by_path) = (noise_db * ground_share.sqrt(), noise_db * (1.0 - ground_share).sqrt());
        Radio {
            near,
            rise: z.map(|_| rise_m / self.route.radius),
            eta: self.settings.eta.unwrap_or(by_clearance(ETA)),
            eta_spread: if self.settings.eta.is_some() { 0.0 } else { by_clearance(ETA_SPREAD) },
            // Up to 4 dB over the weakest stretch, or so far under it that there is no floor.
            floor_dbm: self.route.weakest_dbm() + 4.0 - log_normal(7.0, 1.2, floor),
            floor_db: log_normal(1.0, 0.5, floor_spread),
            fading_db: log_normal(0.8 * noise_db, 0.6, fading),
            ground_db: 1.4 * by_ground,
            ground_length: log_normal(0.4, 1.0, length),
            path_db: 1.4 * by_path,
            antenna_db: log_normal(by_path, 0.5, antenna),
        }
    }
}

fn patches(route: &Route, settings: &FindSettings) -> Vec<Patch> {
    let mut patches = vec![Patch::round(1.0 - BESIDE_ROUTE, Vec2::default(), AROUND_RADII)];
    let lengths: Vec<f64> = route.stretches.iter().map(|stretch| stretch.spots as f64).collect();
    patches.extend(systematic(&lengths, BESIDE_PATCHES, 0.5).map(|index| {
        let at = route.local(route.stretches[index].mean.position);
        Patch::round(BESIDE_ROUTE / BESIDE_PATCHES as f64, at, BESIDE_RADII)
    }));
    // A known power gives a range, which may be far longer than the route.
    if let Some(p0_dbm) = settings.p0_dbm {
        let path_loss = PathLoss { p0_dbm, d0_m: 1.0, eta: settings.eta.unwrap_or(ETA[0]) };
        let range = (path_loss.range_at(route.strongest_dbm()) / route.radius).min(1e3);
        if range > AROUND_RADII {
            patches.iter_mut().for_each(|patch| patch.weight /= 2.0);
            patches.push(Patch::round(0.5, Vec2::default(), range));
        }
    }
    patches
}
