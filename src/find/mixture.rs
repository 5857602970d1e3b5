//! Mixtures of simple distributions, from which hypotheses are drawn.

use super::hypothesis::{Hypothesis, NUISANCE_PARAMETERS, StudentT, systematic};
use crate::model::{Covariance, Vec2};
use libm::{exp, log};
use rand::{RngExt, rngs::Xoshiro256PlusPlus as Random};
use rand_distr::StandardNormal;
use std::array::from_fn;

/// Enough to follow an arc, or both sides of a road.
const PROPOSALS: usize = 6;
/// A proposal's nuisance parameters are half its own, and half those of all proposals, when it rests on this many draws.
const HALF_TRUST: f64 = 15.0;

/// One component of the proposal: a Student's t over positions, with normal nuisance parameters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Proposal {
    pub position: StudentT,
    means: [f64; NUISANCE_PARAMETERS],
    spreads: [f64; NUISANCE_PARAMETERS],
}

impl From<StudentT> for Proposal {
    /// With the nuisance parameters of the prior.
    fn from(position: StudentT) -> Self {
        Self { position, means: [0.0; NUISANCE_PARAMETERS], spreads: [1.0; NUISANCE_PARAMETERS] }
    }
}

impl Proposal {
    /// The density, but for a factor that all proposals share.
    pub fn density(&self, hypothesis: &Hypothesis) -> f64 {
        let (mut squares, mut volume) = (0.0, 1.0);
        for ((value, mean), spread) in hypothesis.nuisance.iter().zip(self.means).zip(self.spreads) {
            squares += ((value - mean) / spread).powi(2);
            volume *= spread;
        }
        self.position.density(hypothesis.at) * exp(-squares / 2.0) / volume
    }

    fn draw(&self, random: &mut Random) -> Hypothesis {
        let stretch = 1.0 / (-log(random.random::<f64>().clamp(1e-12, 1.0 - 1e-6))).sqrt();
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let ([xx, yx, yy], across, up) = (self.position.root, stretch * normal(), stretch * normal());
        Hypothesis {
            at: self.position.centre + Vec2::new(xx * across, yx * across + yy * up),
            nuisance: from_fn(|index| self.means[index] + self.spreads[index] * normal()),
        }
    }
}

/// `count` hypotheses, to which each proposal gives its share.
pub(super) fn draw(proposals: &[Proposal], count: usize, random: &mut Random) -> Vec<Hypothesis> {
    let weights: Vec<f64> = proposals.iter().map(|proposal| proposal.position.weight).collect();
    systematic(&weights, count, random.random()).map(|index| proposals[index].draw(random)).collect()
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
    variances: [f64; NUISANCE_PARAMETERS],
}

impl Moments {
    fn of(members: &[Weighted]) -> Self {
        let weight: f64 = members.iter().map(|member| member.1).sum();
        let shares = || members.iter().map(|&(hypothesis, own)| (hypothesis, own / weight));
        let (mut mean, mut covariance, mut variances) =
            (Hypothesis::default(), Covariance::default(), [0.0; NUISANCE_PARAMETERS]);
        for (Hypothesis { at, nuisance }, share) in shares() {
            mean.at = mean.at + *at * share;
            mean.nuisance = from_fn(|index| mean.nuisance[index] + share * nuisance[index]);
        }
        for (Hypothesis { at, nuisance }, share) in shares() {
            let Vec2 { x, y } = *at - mean.at;
            covariance.xx += share * x * x;
            covariance.xy += share * x * y;
            covariance.yy += share * y * y;
            variances =
                from_fn(|index| variances[index] + share * (nuisance[index] - mean.nuisance[index]).powi(2));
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

    /// A proposal a little wider than these members. The fewer they are, the more it leans on the `whole`
    /// and on the `usual_squared_size` of a cluster.
    fn proposal(&self, whole: &Self, usual_squared_size: f64) -> Proposal {
        let (Covariance { xx, xy, yy }, padding) = (self.covariance, usual_squared_size / self.count);
        let across = (xx + padding).sqrt();
        let root = [across, xy / across, (yy + padding - (xy / across).powi(2)).max(padding).sqrt()];

        let (trust, trust_in_whole) =
            (self.count / (self.count + HALF_TRUST), whole.count / (whole.count + 4.0));
        let blend = |own: f64, other: f64, trust: f64| other + trust * (own - other);
        let variance = |index: usize| blend(self.variances[index], whole.variances[index], trust);
        Proposal {
            position: StudentT {
                weight: self.weight,
                centre: self.mean.at,
                root: root.map(|entry| 0.9 * entry),
            },
            means: from_fn(|index| blend(self.mean.nuisance[index], whole.mean.nuisance[index], trust)),
            spreads: from_fn(|index| 1.1 * blend(variance(index), 1.0, trust_in_whole).sqrt()),
        }
    }
}

/// Proposals that cover weighted hypotheses, by two rounds of k-means on their positions. Their weights sum to 1.
pub(super) fn covering(hypotheses: &[Hypothesis], weights: &[f64]) -> Vec<Proposal> {
    let total: f64 = weights.iter().sum();
    let shares = hypotheses.iter().zip(weights).map(|(hypothesis, weight)| (hypothesis, weight / total));
    let members: Vec<Weighted> = shares.filter(|&(_, share)| share > 1e-6).collect();

    let seeds: Vec<Vec2> = systematic(weights, PROPOSALS, 0.5).map(|index| hypotheses[index].at).collect();
    let centres: Vec<Vec2> = clusters(&members, &seeds).iter().map(|cluster| cluster.mean.at).collect();
    let (clusters, whole) = (clusters(&members, &centres), Moments::of(&members));

    let least = (1e-4 * whole.squared_size()).max(1e-12);
    let usual = exp(clusters.iter().map(|it| it.weight * log(it.squared_size().max(least))).sum());
    clusters.iter().map(|cluster| cluster.proposal(&whole, usual)).collect()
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
