//! What benches/ needs of the crate's insides. Not part of the interface.

use super::lanes::{LaneSolver, Outcome};
use super::{Scenario, ScenarioError, run::Run, trials::Trials};
use crate::{Estimator, Weighting, posterior::Posterior};
use serde_json::{Value, json};
use std::hint::black_box;

/// A scenario's trials, drawn beforehand so that every solver is timed on the same input.
pub struct Problems {
    scenario: Scenario,
    trials: Trials,
}

impl Problems {
    pub fn draw(scenario: Scenario) -> Self {
        Self { trials: Trials::draw(&scenario, 0..scenario.trials), scenario }
    }

    /// For each trial the true node, the start, and `[x, y, range, range variance]` of each anchor.
    pub fn to_json(&self) -> String {
        let trials = self.trials.iter().map(|trial| {
            let anchors: Value = (trial.measurements.iter())
                .map(|seen| json!([seen.anchor.x, seen.anchor.y, seen.range, seen.range_variance]))
                .collect();
            json!({"blind": [trial.blind.x, trial.blind.y], "start": [trial.start.x, trial.start.y], "anchors": anchors})
        });
        trials.collect::<Value>().to_string()
    }

    /// Solves them as the page and the command line do, and gives the RMSE.
    pub fn solve_in_lanes(&self, weighting: Weighting) -> f64 {
        let outcomes = LaneSolver::new(&self.scenario).solve(weighting, &self.trials, &[], &mut |_| ());
        self.rmse(outcomes.iter().map(|Outcome { error, .. }| error.dot(*error)))
    }

    /// Solves them with the scalar f64 reference, and gives the RMSE.
    pub fn solve_one_by_one(&self, weighting: Weighting) -> f64 {
        self.rmse(self.trials.iter().map(|trial| {
            let report = self.scenario.descent.run(weighting, trial.measurements, trial.start, |_| ());
            report.position.distance(trial.blind).powi(2)
        }))
    }

    /// Finds each posterior with its modes and 95 % region, and gives the RMSE of the means.
    pub fn solve_posteriors(&self) -> f64 {
        self.rmse(self.trials.iter().map(|trial| {
            let posterior = Posterior::of_measurements(trial.measurements, self.scenario.area);
            black_box((posterior.modes(), posterior.region(0.95).contains(trial.blind)));
            posterior.mean().distance(trial.blind).powi(2)
        }))
    }

    /// Draws, solves and tallies both descents with curves and clouds, as a drag frame does.
    pub fn tally_in_detail(&self) -> Result<u32, ScenarioError> {
        let run = Run::new(self.scenario.clone(), &Estimator::DESCENTS)?.detailed(true);
        Ok(black_box(run.tally(0..self.scenario.trials)).trials)
    }

    fn rmse(&self, squared_errors: impl Iterator<Item = f64>) -> f64 {
        (squared_errors.sum::<f64>() / self.trials.len() as f64).sqrt()
    }
}
