//! Mixtures of simple distributions, from which hypotheses are drawn.

use super::prior::{Hypothesis, TRAITS};
use crate::model::{Covariance, Vec2};
use libm::{exp, log};
use rand::{RngExt, rngs::Xoshiro256PlusPlus as Random};
use rand_distr::StandardNormal;
use std::array::from_fn;

/// Enough to follow an arc, or both sides of a road.
const BLOBS: usize = 6;
/// A blob's traits are half its own, and half those of all blobs, when it rests on this many draws.
const HALF_TRUST: f64 = 15.0;

/// A share of probability over positions: Student's t with 2 degrees of freedom, whose tail is so
/// heavy that no distance is ruled out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub weight: f64,
    centre: Vec2,
    /// The Cholesky factor of its scale matrix: xx, yx and yy.
    root: [f64; 3],
}

impl Patch {
    pub fn round(weight: f64, centre: Vec2, radius: f64) -> Self {
        Self { weight, centre, root: [radius, 0.0, radius] }
    }

    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// The density, but for a factor that all patches share.
    pub fn density(&self, at: Vec2) -> f64 {
        let ([xx, yx, yy], offset) = (self.root, at - self.centre);
        let across = offset.x / xx;
        let up = (offset.y - yx * across) / yy;
        self.weight / (xx * yy * (2.0 + across * across + up * up).powi(2))
    }
}

/// A patch of positions, with normal traits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blob {
    pub patch: Patch,
    means: [f64; TRAITS],
    spreads: [f64; TRAITS],
}

impl From<Patch> for Blob {
    /// With the traits of the prior.
    fn from(patch: Patch) -> Self {
        Self { patch, means: [0.0; TRAITS], spreads: [1.0; TRAITS] }
    }
}

impl Blob {
    /// The density, but for a factor that all blobs share.
    pub fn density(&self, hypothesis: &Hypothesis) -> f64 {
        let (mut squares, mut volume) = (0.0, 1.0);
        for ((value, mean), spread) in hypothesis.traits.iter().zip(self.means).zip(self.spreads) {
            squares += ((value - mean) / spread).powi(2);
            volume *= spread;
        }
        self.patch.density(hypothesis.at) * exp(-squares / 2.0) / volume
    }

    fn draw(&self, random: &mut Random) -> Hypothesis {
        let stretch = 1.0 / (-log(random.random::<f64>().clamp(1e-12, 1.0 - 1e-6))).sqrt();
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let ([xx, yx, yy], across, up) = (self.patch.root, stretch * normal(), stretch * normal());
        Hypothesis {
            at: self.patch.centre + Vec2::new(xx * across, yx * across + yy * up),
            traits: from_fn(|index| self.means[index] + self.spreads[index] * normal()),
        }
    }
}

/// `count` hypotheses, to which each blob gives its share.
pub(super) fn draw(blobs: &[Blob], count: usize, random: &mut Random) -> Vec<Hypothesis> {
    let weights: Vec<f64> = blobs.iter().map(|blob| blob.patch.weight).collect();
    systematic(&weights, count, random.random()).map(|index| blobs[index].draw(random)).collect()
}

/// `count` indices, each about as often as its weight asks. `start`, from 0 to 1, decides the rounding.
pub(super) fn systematic(weights: &[f64], count: usize, start: f64) -> impl Iterator<Item = usize> {
    let (step, mut index, mut passed) = (weights.iter().sum::<f64>() / count as f64, 0, 0.0);
    (0..count).map(move |draw| {
        while index + 1 < weights.len() && passed + weights[index] < (draw as f64 + start) * step {
            (passed, index) = (passed + weights[index], index + 1);
        }
        index
    })
}

/// How many draws of equal weight these are worth.
pub(super) fn effective_count(weights: impl Iterator<Item = f64>) -> f64 {
    let (sum, squares) = weights.fold((0.0, 0.0), |(sum, squares), next| (sum + next, squares + next * next));
    if squares > 0.0 { sum * sum / squares } else { 0.0 }
}

type Weighted<'a> = (&'a Hypothesis, f64);

struct Moments {
    weight: f64,
    count: f64,
    mean: Hypothesis,
    covariance: Covariance,
    variances: [f64; TRAITS],
}

impl Moments {
    fn of(members: &[Weighted]) -> Self {
        let weight: f64 = members.iter().map(|member| member.1).sum();
        let shares = || members.iter().map(|&(hypothesis, own)| (hypothesis, own / weight));
        let (mut mean, mut covariance, mut variances) =
            (Hypothesis::default(), Covariance::default(), [0.0; TRAITS]);
        for (Hypothesis { at, traits }, share) in shares() {
            mean.at = mean.at + *at * share;
            mean.traits = from_fn(|index| mean.traits[index] + share * traits[index]);
        }
        for (Hypothesis { at, traits }, share) in shares() {
            let Vec2 { x, y } = *at - mean.at;
            covariance.xx += share * x * x;
            covariance.xy += share * x * y;
            covariance.yy += share * y * y;
            variances =
                from_fn(|index| variances[index] + share * (traits[index] - mean.traits[index]).powi(2));
        }
        Self {
            weight,
            count: effective_count(members.iter().map(|member| member.1)),
            mean,
            covariance,
            variances,
        }
    }

    fn squared_size(&self) -> f64 {
        self.covariance.xx + self.covariance.yy
    }

    /// A blob a little wider than these members. The fewer they are, the more it leans on the `whole`
    /// and on the `usual_squared_size` of a cluster.
    fn blob(&self, whole: &Self, usual_squared_size: f64) -> Blob {
        let (Covariance { xx, xy, yy }, padding) = (self.covariance, usual_squared_size / self.count);
        let across = (xx + padding).sqrt();
        let root = [across, xy / across, (yy + padding - (xy / across).powi(2)).max(padding).sqrt()];

        let (trust, trust_in_whole) =
            (self.count / (self.count + HALF_TRUST), whole.count / (whole.count + 4.0));
        let blend = |own: f64, other: f64, trust: f64| other + trust * (own - other);
        let variance = |index: usize| blend(self.variances[index], whole.variances[index], trust);
        Blob {
            patch: Patch { weight: self.weight, centre: self.mean.at, root: root.map(|entry| 0.9 * entry) },
            means: from_fn(|index| blend(self.mean.traits[index], whole.mean.traits[index], trust)),
            spreads: from_fn(|index| 1.1 * blend(variance(index), 1.0, trust_in_whole).sqrt()),
        }
    }
}

/// Blobs that cover weighted hypotheses, by two rounds of k-means on their positions. Their weights sum to 1.
pub(super) fn covering(hypotheses: &[Hypothesis], weights: &[f64]) -> Vec<Blob> {
    let total: f64 = weights.iter().sum();
    let shares = hypotheses.iter().zip(weights).map(|(hypothesis, weight)| (hypothesis, weight / total));
    let members: Vec<Weighted> = shares.filter(|&(_, share)| share > 1e-6).collect();

    let seeds: Vec<Vec2> = systematic(weights, BLOBS, 0.5).map(|index| hypotheses[index].at).collect();
    let centres: Vec<Vec2> = clusters(&members, &seeds).iter().map(|cluster| cluster.mean.at).collect();
    let (clusters, whole) = (clusters(&members, &centres), Moments::of(&members));

    let least = (1e-4 * whole.squared_size()).max(1e-12);
    let usual = exp(clusters.iter().map(|it| it.weight * log(it.squared_size().max(least))).sum());
    clusters.iter().map(|cluster| cluster.blob(&whole, usual)).collect()
}

fn clusters(members: &[Weighted], centres: &[Vec2]) -> Vec<Moments> {
    let mut groups = vec![Vec::new(); centres.len()];
    for &member in members {
        let offsets = centres.iter().map(|&centre| centre - member.0.at);
        let nearest = offsets.map(|offset| offset.dot(offset)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        groups[nearest.map_or(0, |(index, _)| index)].push(member);
    }
    groups.iter().filter(|group| !group.is_empty()).map(|group| Moments::of(group)).collect()
}
