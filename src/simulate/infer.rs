//! The posterior as an estimator in trials.

use super::{Scenario, lanes::Outcome, tally::EstimatorTally, trials::Trials};
use crate::{StopReason, posterior::Posterior};

/// A rough cost of one trial for each anchor, in steps of one anchor in one f32 lane.
/// Timed beside the descents in wasm, on `mixed-6-3`.
pub(super) const WORK_PER_ANCHOR: f64 = 45_000.0;

pub(super) fn solve(scenario: &Scenario, trials: &Trials, sums: &mut EstimatorTally) -> Vec<Outcome> {
    let outcomes = trials.iter().map(|trial| {
        let posterior = Posterior::of_measurements(trial.measurements, scenario.area);
        sums.covered += u32::from(posterior.region(0.95).contains(trial.blind));
        let stop = if posterior.is_resolved() { StopReason::Converged } else { StopReason::IterationLimit };
        Outcome { error: trial.blind.to(posterior.mean()), stop }
    });
    outcomes.collect()
}
