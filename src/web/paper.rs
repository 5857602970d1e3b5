//! The view "Paper", for JavaScript.

use super::convert::{failure, to_js};
use super::{chart::PageChart, job::PageJob};
use crate::simulate::{Experiment, Scenario, sweep::Row};
use crate::view::sweep::Sweep;
use wasm_bindgen::prelude::*;

/// Each experiment's name, title and scenario JSON, in the order of the paper's figures.
#[wasm_bindgen(js_name = pageExperiments, unchecked_return_type = "[string, string, string][]")]
pub fn experiments() -> Result<JsValue, JsError> {
    let describe = |experiment: &Experiment| {
        Ok((experiment.name(), experiment.title(), experiment.scenario()?.to_json()))
    };
    to_js(&Experiment::all().iter().map(describe).collect::<Result<Vec<_>, JsError>>()?)
}

#[wasm_bindgen]
pub struct PageSweep(Sweep);

#[wasm_bindgen]
impl PageSweep {
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, over: &str, with_posterior: bool) -> Result<Self, JsError> {
        Ok(Self(Sweep::new(Scenario::from_json(json)?, over, with_posterior)))
    }

    pub fn job(&self) -> Result<PageJob, JsError> {
        PageJob::new(self.0.scenarios(), self.0.estimators, false).map_err(failure)
    }

    pub fn adopt(&mut self, job: &PageJob) -> bool {
        self.0.adopt(job.tallies())
    }

    pub fn charts(&self) -> Vec<PageChart> {
        self.0.charts().into_iter().map(PageChart).collect()
    }

    pub fn csv(&self) -> String {
        self.0.csv()
    }

    /// What the paper reports beside what was measured. Only a finished run has figures.
    #[wasm_bindgen(unchecked_return_type = "{ reported: string, measured: string, agrees: boolean }[]")]
    pub fn findings(&self) -> Result<JsValue, JsError> {
        to_js(&self.0.experiment.map_or(Vec::new(), |experiment| experiment.findings(&self.0.rows())))
    }

    /// Each finished setting's σ_a, σ_p and summary.
    #[wasm_bindgen(unchecked_return_type = "[number | null, number | null, Summary][]")]
    pub fn table(&self) -> Result<JsValue, JsError> {
        let row = |(setting, summary): Row| (setting.sigma_a, setting.sigma_p, summary);
        to_js(&self.0.rows().into_iter().map(row).collect::<Vec<_>>())
    }
}
