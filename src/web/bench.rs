//! Hooks for the benchmarks. Not in the page's build.

use crate::Weighting;
use crate::simulate::{Scenario, bench::Problems};
use wasm_bindgen::prelude::*;

/// [`Problems`], for JavaScript.
#[wasm_bindgen]
pub struct BenchProblems(Problems);

#[wasm_bindgen]
impl BenchProblems {
    #[wasm_bindgen(constructor)]
    pub fn draw(scenario: &str) -> Result<Self, JsError> {
        Ok(Self(Problems::draw(Scenario::from_json(scenario)?)))
    }

    pub fn json(&self) -> String {
        self.0.to_json()
    }

    #[wasm_bindgen(js_name = inLanes)]
    pub fn in_lanes(&self, anchor_aware: bool) -> f64 {
        self.0.solve_in_lanes(weighting(anchor_aware))
    }

    #[wasm_bindgen(js_name = oneByOne)]
    pub fn one_by_one(&self, anchor_aware: bool) -> f64 {
        self.0.solve_one_by_one(weighting(anchor_aware))
    }

    pub fn posteriors(&self) -> f64 {
        self.0.solve_posteriors()
    }

    pub fn tally(&self) -> Result<u32, JsError> {
        Ok(self.0.tally_in_detail()?)
    }
}

fn weighting(anchor_aware: bool) -> Weighting {
    if anchor_aware { Weighting::AnchorAware } else { Weighting::Circular }
}
