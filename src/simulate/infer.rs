//! The posterior as an estimator in trials.

use super::{Scenario, lanes::Outcome, tally::EstimatorTally, trials::Trials};

/// A rough cost of one trial for each anchor, in steps of one anchor in one f32 lane.
pub(super) const WORK_PER_ANCHOR: f64 = 60_000.0;

pub(super) fn solve(scenario: &Scenario, trials: &Trials, sums: &mut EstimatorTally) -> Vec<Outcome> {
    let _ = (scenario, trials, sums);
    Vec::new()
}
