//! Splitting a simulation into batches, running one, and merging them.
//!
//! The split depends on the run alone and batches are merged in order. So the number of threads
//! or workers cannot change a result.

use super::lanes::{LaneSolver, Outcome, Precision};
use super::tally::{EstimatorTally, MAX_CLOUD, Tally};
use super::{Scenario, ScenarioError, Summary, infer, trials::Trials};
use crate::estimate::Information;
use crate::{Estimator, StepRule, StopReason, Weighting};
use std::ops::Range;

/// Work is counted in steps of one anchor in one f32 lane. A batch is some tens of milliseconds.
const BATCH_WORK: f64 = 1e7;
/// Trials times anchors that are solved together. This much stays in the CPU's cache.
const BLOCK_TERMS: usize = 6144;

/// A simulation to be done.
#[derive(Clone)]
pub(crate) struct Run {
    pub scenario: Scenario,
    estimators: Vec<Estimator>,
    /// Whether to keep the curve of RMSE against iteration, and the clouds.
    detailed: bool,
}

impl Scenario {
    /// Runs the trials, on all cores where there are threads. All estimators see the same
    /// measurements.
    pub fn simulate(&self, estimators: &[Estimator]) -> Result<Summary, ScenarioError> {
        self.simulate_observed(estimators, &|_| ())
    }

    /// As [`simulate`](Self::simulate), calling `progress` from any thread with the number of
    /// trials in each batch that ends.
    pub fn simulate_observed(
        &self,
        estimators: &[Estimator],
        progress: &(dyn Fn(u32) + Sync),
    ) -> Result<Summary, ScenarioError> {
        Ok(Summary::new(self, &Run::new(self.clone(), estimators)?.complete(progress)))
    }
}

impl Run {
    pub fn new(scenario: Scenario, estimators: &[Estimator]) -> Result<Self, ScenarioError> {
        scenario.check_solvable()?;
        let estimators =
            Estimator::ALL.into_iter().filter(|estimator| estimators.contains(estimator)).collect();
        Ok(Self { scenario, estimators, detailed: false })
    }

    pub fn detailed(self, detailed: bool) -> Self {
        Self { detailed, ..self }
    }

    pub fn empty_tally(&self) -> Tally {
        Tally::new(&self.estimators)
    }

    /// A rough cost of one trial, in the units of [`BATCH_WORK`].
    pub fn work_per_trial(&self) -> f64 {
        const DRAW: f64 = 20.0;
        let LaneSolver { descent, precision } = LaneSolver::new(&self.scenario);
        let limit = f64::from(descent.iterations);
        let stops_early = descent.step == StepRule::Safe && descent.tolerance > 0.0;
        let steps = if stops_early { limit.min(70.0 + limit / 30.0) } else { limit };
        let descent = steps * if precision == Precision::Single { 1.0 } else { 3.0 };
        let per_anchor = self
            .estimators
            .iter()
            .map(|estimator| estimator.weighting().map_or(infer::WORK_PER_ANCHOR, |_| descent));
        (DRAW + per_anchor.sum::<f64>()) * self.scenario.anchor_count() as f64
    }

    fn batch_size(&self) -> u32 {
        let least = if self.estimators.contains(&Estimator::Posterior) { 1 } else { 16 };
        ((BATCH_WORK / self.work_per_trial()) as u32).max(least)
    }

    pub fn batch_count(&self) -> u32 {
        self.scenario.trials.div_ceil(self.batch_size())
    }

    pub fn batch(&self, index: u32) -> Tally {
        let first = index.saturating_mul(self.batch_size());
        self.tally(first..first.saturating_add(self.batch_size()).min(self.scenario.trials))
    }

    /// Runs every batch, telling `progress` of the trials in each as it ends.
    pub fn complete(&self, progress: &(dyn Fn(u32) + Sync)) -> Tally {
        let run_batch = |index| {
            let tally = self.batch(index);
            progress(tally.trials);
            tally
        };
        let mut total = self.empty_tally();
        for_each_in_order(self.batch_count(), run_batch, |tally| total.merge(&tally));
        total
    }

    pub fn tally(&self, indices: Range<u32>) -> Tally {
        let scenario = &self.scenario;
        let solver = LaneSolver::new(scenario);
        let block_size = (BLOCK_TERMS / scenario.anchor_count()).next_multiple_of(16);
        let mut tally = self.empty_tally();
        for first in indices.clone().step_by(block_size) {
            let trials = Trials::draw(scenario, first..indices.end.min(first + block_size as u32));
            tally.trials += trials.len() as u32;
            if !scenario.has_fixed_geometry() {
                self.add_bounds(&trials, &mut tally);
            }
            let into_cloud = self.detailed && (first as usize) < MAX_CLOUD;
            for sums in &mut tally.estimators {
                let outcomes = match sums.estimator.weighting() {
                    Some(weighting) => self.descend(solver, weighting, &trials, sums),
                    None => infer::solve(scenario, &trials, sums),
                };
                outcomes.into_iter().for_each(|outcome| sums.add(outcome, into_cloud));
            }
        }
        tally
    }

    fn add_bounds(&self, trials: &Trials, tally: &mut Tally) {
        for trial in trials.iter() {
            let mut information = Information::default();
            for (anchor, &position) in self.scenario.enabled_anchors().zip(trial.true_anchors) {
                information.add_anchor(trial.blind, &anchor.at(position), self.scenario.path_loss);
            }
            tally.add_bound(information.bound());
        }
    }

    fn descend(
        &self,
        solver: LaneSolver,
        weighting: Weighting,
        trials: &Trials,
        sums: &mut EstimatorTally,
    ) -> Vec<Outcome> {
        let checkpoints = if self.detailed { checkpoints(solver.descent.iterations) } else { Vec::new() };
        // Kept by trial, since only the end shows which trials diverge and must be left out.
        let mut squares = Vec::with_capacity(checkpoints.len() * trials.len());
        let outcomes = solver.solve(weighting, trials, &checkpoints, &mut |now| {
            squares.extend(now.iter().map(|outcome| outcome.error.dot(outcome.error)));
        });
        let sum_kept = |row: &[f64]| {
            let kept = row.iter().zip(&outcomes).filter(|(_, outcome)| outcome.stop != StopReason::Diverged);
            kept.map(|(square, _)| square).sum()
        };
        sums.add_to_curve(&squares.chunks(trials.len()).map(sum_kept).collect::<Vec<f64>>());
        outcomes
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn for_each_in_order(count: u32, make: impl Fn(u32) -> Tally + Sync, mut take: impl FnMut(Tally)) {
    use rayon::prelude::*;
    // This many are held at once. Threads wait for each other only at the end of a wave.
    let wave = 16 * rayon::current_num_threads();
    for first in (0..count).step_by(wave) {
        let tallies: Vec<Tally> =
            (first..count.min(first + wave as u32)).into_par_iter().map(&make).collect();
        tallies.into_iter().for_each(&mut take);
    }
}

#[cfg(target_arch = "wasm32")]
fn for_each_in_order(count: u32, make: impl Fn(u32) -> Tally, take: impl FnMut(Tally)) {
    (0..count).map(make).for_each(take);
}

/// The iterations at which the RMSE curve is sampled: each of the first, then evenly on a log scale.
pub(crate) fn checkpoints(iterations: u32) -> Vec<u32> {
    let next = |&at: &u32| (at < iterations).then(|| (at + (at / 5).max(1)).min(iterations));
    std::iter::successors(Some(0), next).collect()
}
