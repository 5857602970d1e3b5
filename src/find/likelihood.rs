//! How well a hypothesis explains the levels along a route.
//!
//! Under a hypothesis the signals of all stretches, the power and η are jointly normal. This builds
//! that distribution, for the `filter` to score the levels against. Eight hypotheses go through together,
//! one in each SIMD lane.

use super::filter::{JointNormal, Lanes, ROUNDING, WIDTH};
use super::hypothesis::Hypothesis;
use super::prior::{Prior, Propagation};
use super::route::Stretch;
use crate::model::fast_math::ln;
use crate::tuning::TUNING;
use fearless_simd::{Level, dispatch, prelude::*};
use std::f32::consts::LN_10;

/// An unknown power is as good as free with this spread about the strongest level.
const POWER_SPREAD_DB: f32 = 30.0;

/// A stretch this far from the centre is cut off from the rest of the route.
const REMOTE_RADII: f64 = 5.0;

/// What the levels say, given one hypothesis.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineFit {
    pub log_likelihood: f64,
    pub p0_dbm: f64,
    pub eta: f64,
    /// By how much distance alone changes the reported level along the route.
    pub contrast_db: f64,
}

/// A stretch in the filter's units: radii, and dB over the strongest.
struct ScaledStretch {
    at: [f32; 2],
    /// Its height over the usual one.
    rise: f32,
    level: f32,
    /// The variance of its reported position, and that of its spots about it, on each axis.
    error: f32,
    extent: f32,
    /// The share of the fading's variance that is left in its mean.
    fading: f32,
}

pub(super) struct Likelihood<'a> {
    prior: &'a Prior<'a>,
    stretches: Vec<ScaledStretch>,
    /// The distance from each stretch to itself and to each later one.
    gaps: Vec<f32>,
}

/// The way from the transmitter to one stretch.
#[derive(Clone, Copy)]
struct Link<S: Simd> {
    direction: [Lanes<S>; 3],
    range: Lanes<S>,
    /// The path loss for η = 1, from the distance at which the power is taken.
    loss: Lanes<S>,
}

#[inline(always)]
fn gather<S: Simd, T>(simd: S, items: &[T; WIDTH], value: impl Fn(&T) -> f64) -> Lanes<S> {
    let mut values = [0.0; WIDTH];
    for (slot, item) in values.iter_mut().zip(items) {
        *slot = value(item) as f32;
    }
    Lanes::from_slice(simd, &values)
}

impl<'a> Likelihood<'a> {
    pub fn new(prior: &'a Prior) -> Self {
        let (route, mut scaled, mut gaps) = (prior.route, Vec::new(), Vec::new());
        // The first stretch sets the power, so a position that may be a glitch must not come first.
        let is_near = |stretch: &&Stretch| route.local(stretch.mean.position).length() < REMOTE_RADII;
        let (mut stretches, remote): (Vec<&Stretch>, Vec<&Stretch>) =
            route.stretches.iter().partition(is_near);
        stretches.extend(remote);
        for (index, stretch) in stretches.iter().enumerate() {
            let at = route.local(stretch.mean.position);
            scaled.push(ScaledStretch {
                at: [at.x as f32, at.y as f32],
                rise: stretch.mean.z.map_or(0.0, |z| (z - prior.usual_z) / route.radius) as f32,
                level: (stretch.mean.rssi - route.strongest_dbm()) as f32,
                error: (stretch.mean.sigma_a / route.radius).powi(2) as f32,
                extent: (stretch.spread / 2.0 / route.radius.powi(2)) as f32,
                fading: (TUNING.lasting_fading_share
                    + (1.0 - TUNING.lasting_fading_share) / stretch.spots as f64)
                    as f32,
            });
            // A gap includes the stretches' own extents, since a mean over a long stretch averages some shadowing out.
            gaps.extend(stretches[index..].iter().map(|other| {
                let between = stretch.mean.position.distance(other.mean.position);
                ((between * between + 0.3 * (stretch.spread + other.spread)).sqrt() / route.radius) as f32
            }));
        }
        Self { prior, stretches: scaled, gaps }
    }

    /// One fit for each hypothesis.
    pub fn fit(&self, hypotheses: &[Hypothesis]) -> Vec<LineFit> {
        dispatch!(Level::new(), simd => self.fit_in_lanes(simd, hypotheses))
    }

    #[inline(always)]
    fn fit_in_lanes<S: Simd>(&self, simd: S, hypotheses: &[Hypothesis]) -> Vec<LineFit> {
        let (route, count) = (self.prior.route, self.stretches.len());
        let (mut fits, mut links) = (Vec::with_capacity(hypotheses.len()), Vec::new());
        let mut joint = JointNormal::new(simd, count + 2);
        let levels: Vec<f32> = self.stretches.iter().map(|stretch| stretch.level).collect();
        for batch in hypotheses.chunks(WIDTH) {
            let padded = std::array::from_fn(|lane| batch[lane % batch.len()]);
            let propagations = padded.each_ref().map(|hypothesis| self.prior.propagation(hypothesis));
            let loss_at_1_m = self.link(simd, &padded, &propagations, &mut links);
            self.predict(simd, &propagations, &links, &mut joint);

            let floor =
                gather(simd, &propagations, |propagation| propagation.floor_dbm - route.strongest_dbm());
            let floor_spread = gather(simd, &propagations, |propagation| propagation.floor_db);
            let log_likelihood = joint.observe(simd, &levels, floor, floor_spread);

            let (power, eta) = (joint.means[count], joint.means[count + 1]);
            let (mut highest, mut lowest) = (floor, Lanes::splat(simd, f32::MAX));
            for link in &links {
                let level = floor.max(power - eta * link.loss);
                (highest, lowest) = (highest.max(level), lowest.min(level));
            }
            let (p0, contrast) = (power - eta * loss_at_1_m, highest - lowest);
            fits.extend((0..batch.len()).map(|lane| LineFit {
                log_likelihood: log_likelihood[lane].into(),
                p0_dbm: route.strongest_dbm() + f64::from(p0[lane]),
                eta: eta[lane].into(),
                contrast_db: contrast[lane].into(),
            }));
        }
        fits
    }

    /// Fills `links`, and returns the loss at 1 m on their scale.
    #[inline(always)]
    fn link<S: Simd>(
        &self,
        simd: S,
        hypotheses: &[Hypothesis; WIDTH],
        propagations: &[Propagation; WIDTH],
        links: &mut Vec<Link<S>>,
    ) -> Lanes<S> {
        let radius = self.prior.route.radius;
        let (x, y) = (gather(simd, hypotheses, |it| it.at.x), gather(simd, hypotheses, |it| it.at.y));
        let near = gather(simd, propagations, |propagation| propagation.near);
        let has_height = gather(simd, propagations, |propagation| f64::from(propagation.rise.is_some()));
        let usual_rise = gather(simd, propagations, |propagation| propagation.rise.unwrap_or(0.0));
        links.clear();
        for stretch in &self.stretches {
            let rise = usual_rise + has_height * stretch.rise;
            let (east, north, up) =
                (x - stretch.at[0], y - stretch.at[1], (rise * rise + near * near).sqrt());
            let range = (east * east + north * north + up * up + (stretch.error + stretch.extent)).sqrt();
            let direction = [east / range, north / range, up / range];
            links.push(Link { direction, range, loss: ln(range) * (10.0 / LN_10) });
        }
        // An unknown power is taken at the strongest stretch, where it depends least on η.
        let at_1_m = Lanes::splat(simd, (-10.0 * libm::log10(radius)) as f32);
        let origin = if self.prior.settings.p0_dbm.is_some() { at_1_m } else { links[0].loss };
        for link in links {
            link.loss -= origin;
        }
        at_1_m - origin
    }

    /// Sets `joint` to what it is before any level is seen: the signal at each stretch, the power and η.
    #[inline(always)]
    fn predict<S: Simd>(
        &self,
        simd: S,
        propagations: &[Propagation; WIDTH],
        links: &[Link<S>],
        joint: &mut JointNormal<S>,
    ) {
        let (power, power_variance) = match self.prior.settings.p0_dbm {
            Some(p0_dbm) => ((p0_dbm - self.prior.route.strongest_dbm()) as f32, 0.0),
            None => (0.0, POWER_SPREAD_DB.powi(2)),
        };
        let (power, power_variance) = (Lanes::splat(simd, power), Lanes::splat(simd, power_variance));
        let eta = gather(simd, propagations, |propagation| propagation.eta);
        let eta_variance = gather(simd, propagations, |propagation| propagation.eta_spread.powi(2));
        let fading = gather(simd, propagations, |propagation| propagation.fading_db.powi(2));
        let ground = gather(simd, propagations, |propagation| propagation.ground_db.powi(2));
        let length = gather(simd, propagations, |propagation| propagation.ground_length);
        let path = gather(simd, propagations, |propagation| propagation.path_db.powi(2));
        let path_narrowness = gather(simd, propagations, |propagation| propagation.path_width.powi(-2));
        let antenna = gather(simd, propagations, |propagation| propagation.antenna_db.powi(2));

        let mut gaps = &self.gaps[..];
        for (index, (a, stretch)) in links.iter().zip(&self.stretches).enumerate() {
            let (row, later) = (joint.row(index), &links[index..]);
            for ((entry, b), &gap) in row.iter_mut().zip(later).zip(gaps) {
                let ([ax, ay, az], [bx, by, bz]) = (a.direction, b.direction);
                let squared_turn = (ax * bx + ay * by + az * bz) * -2.0 + 2.0;
                let nearness = length / (length + gap);
                let widths = a.range * a.range + b.range * b.range + path_narrowness * (gap * gap);
                let shadowing = ground * nearness * nearness
                    + path * a.range * b.range * 2.0 / widths
                    + antenna / (squared_turn * TUNING.lobe_width_radians.powi(-2) as f32 + 1.0);
                *entry = shadowing + power_variance + a.loss * b.loss * eta_variance;
            }
            // As in the paper, an error in the position is an error in the range.
            let slope = eta * (10.0 / LN_10) / a.range;
            row[0] += fading * stretch.fading + slope * slope * stretch.error + ROUNDING;
            row[later.len()..].copy_from_slice(&[power_variance, -a.loss * eta_variance]);
            joint.means[index] = power - eta * a.loss;
            gaps = &gaps[later.len()..];
        }
        joint.means[links.len()..].copy_from_slice(&[power, eta]);
    }
}
