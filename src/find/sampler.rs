//! Draws from the posterior by adaptive importance sampling.
//!
//! Each round draws hypotheses from a mixture, weighs them, and fits the next mixture to them. A grid
//! would need a point for every combination of the position and nine nuisance parameters.

use super::hypothesis::Hypothesis;
use super::likelihood::{Likelihood, LineFit};
use super::mixture::{self, Proposal, effective_count};
use super::prior::Prior;
use libm::{exp, log};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

/// A round has as many draws as are wanted in the end, within these limits while it searches.
const MIN_ROUND: usize = 128;
const MAX_SEARCH_ROUND: usize = 384;
/// Rounds in which to find the posterior. After them, draws are kept however uneven their weights.
const MAX_SEARCH_ROUNDS: usize = 10;
/// Sampling stops at this many kept draws for each effective one that was asked for.
const MAX_DRAWS_PER_WANTED: usize = 12;
/// While searching, weights are flattened until they are worth this many draws.
const MIN_EFFECTIVE: f64 = 30.0;
/// The share of each round that is drawn from the prior, in case the mixture has missed a place.
const STRAY_SHARE: f64 = 0.05;

/// Hypotheses with their fits, and weights that sum to 1.
#[derive(Default)]
pub(super) struct Draws {
    pub hypotheses: Vec<Hypothesis>,
    pub fits: Vec<LineFit>,
    pub weights: Vec<f64>,
    /// The logarithm of the levels' density under the prior, by which two priors are compared.
    pub log_evidence: f64,
}

impl Draws {
    /// Draws that are worth about `wanted` independent ones. The same route always gives the same draws.
    pub fn new(prior: &Prior, wanted: usize) -> Self {
        let (likelihood, mut random) = (Likelihood::new(prior), Xoshiro256PlusPlus::seed_from_u64(1));
        let (mut kept, mut kept_logs, mut proposals) = (Self::default(), Vec::new(), first_proposals(prior));
        for round in 0.. {
            let count = if kept_logs.is_empty() { wanted.min(MAX_SEARCH_ROUND) } else { wanted };
            let hypotheses = mixture::draw(&proposals, count.max(MIN_ROUND), &mut random);
            let fits = likelihood.fit(&hypotheses);
            let log_weight = |(hypothesis, fit): (&Hypothesis, &LineFit)| {
                let drawn: f64 = proposals.iter().map(|proposal| proposal.density(hypothesis)).sum();
                let value = fit.log_likelihood + log(prior.density(hypothesis) / drawn);
                if (value + fit.p0_dbm + fit.eta).is_finite() { value } else { f64::MIN }
            };
            let logs: Vec<f64> = hypotheses.iter().zip(&fits).map(log_weight).collect();

            let (flattened, power) = flattened(&logs);
            let is_searching = kept_logs.is_empty() && power < 0.6 && round < MAX_SEARCH_ROUNDS;
            if !is_searching {
                kept.hypotheses.extend(&hypotheses);
                kept.fits.extend(fits);
                kept_logs.extend(logs);
                kept.weights = truncated(&kept_logs);
                let is_enough = effective_count(kept.weights.iter().copied()) >= wanted as f64;
                if is_enough || kept_logs.len() >= MAX_DRAWS_PER_WANTED * wanted {
                    break;
                }
            }
            proposals = if kept_logs.len() > hypotheses.len() {
                mixture::covering(&kept.hypotheses, &kept.weights)
            } else {
                mixture::covering(&hypotheses, &flattened)
            };
            proposals.iter_mut().for_each(|proposal| proposal.position.weight *= 1.0 - STRAY_SHARE);
            proposals.push(prior.components[0].with_weight(STRAY_SHARE).into());
        }
        let mean = raised(&kept_logs, 1.0).iter().sum::<f64>() / kept_logs.len() as f64;
        Self { log_evidence: greatest(&kept_logs) + log(mean), ..kept }
    }

    /// The posterior mean of something that depends on the hypothesis or its fit.
    pub fn mean(&self, value: impl Fn(&Hypothesis, &LineFit) -> f64) -> f64 {
        let weighted =
            self.hypotheses.iter().zip(&self.fits).zip(&self.weights).filter(|&(_, &weight)| weight > 0.0);
        weighted.map(|((hypothesis, fit), weight)| weight * value(hypothesis, fit)).sum()
    }
}

/// Half from the prior, and half from where it suggests looking first.
fn first_proposals(prior: &Prior) -> Vec<Proposal> {
    let all = || prior.components.iter().chain(&prior.starts);
    let total: f64 = all().map(|position| position.weight).sum();
    all().map(|position| position.with_weight(position.weight / total).into()).collect()
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

/// The weights raised to `power`, over the greatest.
fn raised(logs: &[f64], power: f64) -> Vec<f64> {
    let top = greatest(logs);
    logs.iter().map(|value| exp(power * (value - top))).collect()
}

/// The weights raised to a power that leaves enough of them to fit a mixture to, and that power.
fn flattened(logs: &[f64]) -> (Vec<f64>, f64) {
    let mut power = 1.0;
    loop {
        let weights = raised(logs, power);
        if effective_count(weights.iter().copied()) >= MIN_EFFECTIVE || power < 1e-3 {
            return (weights, power);
        }
        power *= 0.7;
    }
}

/// Weights that sum to 1, with none over √n times the mean, so that one lucky draw cannot decide the result.
fn truncated(logs: &[f64]) -> Vec<f64> {
    let weights = raised(logs, 1.0);
    let limit = weights.iter().sum::<f64>() / (weights.len() as f64).sqrt();
    let total: f64 = weights.iter().map(|weight| weight.min(limit)).sum();
    weights.iter().map(|weight| weight.min(limit) / total).collect()
}
