//! Long runs, as batches that workers compute and the page merges in order.

use super::convert::failure;
use crate::Estimator;
use crate::simulate::{Scenario, ScenarioError, run::Run, tally::Tally};
use wasm_bindgen::prelude::*;

/// A scenario's JSON, the estimators, whether to keep details, and a batch's number.
type Request = (String, Vec<Estimator>, bool, u32);

/// Runs to be done one after another, and their results so far.
#[wasm_bindgen]
pub struct PageJob {
    runs: Vec<Run>,
    estimators: Vec<Estimator>,
    detailed: bool,
    tallies: Vec<Tally>,
    accepted: u32,
}

impl PageJob {
    pub(crate) fn new(
        scenarios: Vec<Scenario>,
        estimators: &[Estimator],
        detailed: bool,
    ) -> Result<Self, ScenarioError> {
        let runs = scenarios.into_iter().map(|scenario| Run::new(scenario, estimators));
        let runs = runs.collect::<Result<Vec<_>, _>>()?;
        let tallies = runs.iter().map(Run::empty_tally).collect();
        Ok(Self { runs, estimators: estimators.to_vec(), detailed, tallies, accepted: 0 })
    }

    /// One for each run.
    pub(crate) fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    /// The run that the job's batch `index` belongs to, and its number there.
    fn find(&self, mut index: u32) -> Result<(usize, u32), JsError> {
        for (position, run) in self.runs.iter().enumerate() {
            match index.checked_sub(run.batch_count()) {
                Some(rest) => index = rest,
                None => return Ok((position, index)),
            }
        }
        Err(JsError::new("the job has no such batch"))
    }
}

#[wasm_bindgen]
impl PageJob {
    #[wasm_bindgen(getter = batchCount)]
    pub fn batch_count(&self) -> u32 {
        self.runs.iter().map(Run::batch_count).sum()
    }

    /// What a worker hands to `pageRunBatch`.
    pub fn request(&self, index: u32) -> Result<Vec<u8>, JsError> {
        let (run, batch) = self.find(index)?;
        let request: Request =
            (self.runs[run].scenario.to_json(), self.estimators.clone(), self.detailed, batch);
        postcard::to_allocvec(&request).map_err(failure)
    }

    /// Merges the next batch. The caller keeps them in order.
    pub fn accept(&mut self, reply: &[u8]) -> Result<(), JsError> {
        let (run, _) = self.find(self.accepted)?;
        self.tallies[run].merge(&postcard::from_bytes(reply).map_err(failure)?);
        self.accepted += 1;
        Ok(())
    }
}

#[wasm_bindgen(js_name = pageRunBatch)]
pub fn run_batch(request: &[u8]) -> Result<Vec<u8>, JsError> {
    let (json, estimators, detailed, batch): Request = postcard::from_bytes(request).map_err(failure)?;
    let run = Run::new(Scenario::from_json(json)?, &estimators)?.detailed(detailed);
    postcard::to_allocvec(&run.batch(batch)).map_err(failure)
}
