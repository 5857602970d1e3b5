//! All of a scene's trials: as many as fit in a frame at first, and the rest as workers bring them.

use super::Surface;
use crate::simulate::tally::{EstimatorTally, MAX_CLOUD, Tally};
use crate::simulate::{Scenario, Summary, run::Run};
use crate::{Descent, Estimator};

/// Fewer trials than fill a vector cost as much as that many.
const LEAST_TRIALS: f64 = 4.0;
/// A scene of up to this much work is always solved whole: figures that flicker are worse than a slow frame.
const USUAL_WORK: f64 = 1.5e6;

pub(crate) struct Statistics {
    descents: Tally,
    posterior: Tally,
    /// The first trials, stopped at the iteration scrubbed to.
    scrubbed: Option<Tally>,
    pub summary: Summary,
    pub work_done: f64,
}

/// The first trials of both descents, and the work that they took.
fn affordable(scenario: &Scenario, work: f64) -> (Tally, f64) {
    let Ok(run) = Run::new(scenario.clone(), &Estimator::DESCENTS) else { return (Tally::default(), 0.0) };
    let is_usual = work > 0.0 && f64::from(scenario.trials) * run.work_per_trial() <= USUAL_WORK;
    let paid_for = if is_usual { f64::MAX } else { work / run.work_per_trial() };
    let trials = if paid_for < LEAST_TRIALS { 0 } else { scenario.trials.min(paid_for as u32) };
    let work_done = f64::from(trials) * run.work_per_trial();
    (run.detailed(true).tally(0..trials), work_done)
}

impl Statistics {
    pub fn within(scenario: &Scenario, work: f64) -> Self {
        let (descents, work_done) = affordable(scenario, work);
        let summary = Summary::new(scenario, &descents);
        Self { descents, posterior: Tally::default(), scrubbed: None, summary, work_done }
    }

    pub fn scrub(&mut self, scenario: &Scenario, iteration: Option<u32>, work: f64) {
        self.scrubbed =
            iteration.filter(|&iteration| iteration < scenario.descent.iterations).map(|iterations| {
                let (descent, trials) =
                    (Descent { iterations, ..scenario.descent }, scenario.trials.min(MAX_CLOUD as u32));
                affordable(&Scenario { descent, trials, ..scenario.clone() }, work).0
            });
    }

    /// The estimators whose trials workers should run next, and whether to keep details.
    pub fn missing(&self, scenario: &Scenario, surface: Surface) -> Option<(&'static [Estimator], bool)> {
        if self.descents.trials < scenario.trials {
            return Some((&Estimator::DESCENTS, true));
        }
        let wants_posterior = surface == Surface::Posterior && self.posterior.trials < scenario.trials;
        wants_posterior.then_some((&[Estimator::Posterior], false))
    }

    pub fn adopt(&mut self, scenario: &Scenario, tally: &Tally) {
        let ours =
            if tally.of(Estimator::Posterior).is_some() { &mut self.posterior } else { &mut self.descents };
        if tally.trials > ours.trials {
            ours.clone_from(tally);
            self.summary = Summary::new(scenario, &self.descents);
        }
    }

    pub fn of(&self, estimator: Estimator) -> Option<&EstimatorTally> {
        self.descents.of(estimator).or(self.posterior.of(estimator))
    }

    /// The descents as they stand at the iteration shown.
    pub fn clouds(&self) -> &[EstimatorTally] {
        &self.scrubbed.as_ref().unwrap_or(&self.descents).estimators
    }
}
