//! The view "Explore", for JavaScript, and the painting of its field.

mod backdrop;
mod field;
mod key;
mod planning;
mod surfaces;
mod underlay;
mod weights;

use super::chart::PageChart;
use super::convert::{from_js, to_js};
use super::draw::PageViewport;
use super::job::PageJob;
use crate::simulate::Scenario;
use crate::view::explore::{Explore, convergence, ranging::Ranging, readout::Readout};
use crate::view::text;
use crate::{Bound, Point};
use backdrop::PageBackdrop;
use underlay::Underlay;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen]
pub struct PageExplore(Explore);

/// Checks a scenario's text or bytes, and gives it back with every field spelled out.
#[wasm_bindgen(js_name = pageReadScenario)]
pub fn read_scenario(json: &[u8]) -> Result<String, JsError> {
    Ok(Scenario::from_json(json)?.to_json())
}

#[wasm_bindgen(js_name = pageMetres)]
pub fn metres(value: f64) -> String {
    text::metres(value)
}

#[wasm_bindgen(js_name = pageFreshSeed)]
pub fn fresh_seed() -> Result<u32, JsError> {
    // Short enough to read out or type in.
    Ok(getrandom::u32().map_err(super::convert::failure)? % 1_000_000)
}

#[wasm_bindgen]
impl PageExplore {
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, work: f64) -> Result<Self, JsError> {
        Ok(Self(Explore::new(Scenario::from_json(json)?, work)))
    }

    /// The work that the constructor did, from which the page learns this machine's speed.
    #[wasm_bindgen(getter = workDone)]
    pub fn work_done(&self) -> f64 {
        self.0.statistics.work_done
    }

    pub fn show(&mut self, show: JsValue, work: f64) -> Result<(), JsError> {
        self.0.show(from_js(show)?, work);
        Ok(())
    }

    /// The next trials that workers should run, if any are missing.
    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&self) -> Option<PageJob> {
        let (estimators, is_detailed) = self.0.statistics.missing(&self.0.scenario, self.0.show.surface)?;
        PageJob::new(vec![self.0.scenario.clone()], estimators, is_detailed).ok()
    }

    /// Takes over a job's results so far.
    pub fn adopt(&mut self, job: &PageJob) {
        job.tallies().iter().for_each(|tally| self.0.statistics.adopt(&self.0.scenario, tally));
    }

    /// The figures, weights and notices: see `Readout` in www/explore/types.js.
    #[wasm_bindgen(unchecked_return_type = "object")]
    pub fn readout(&self) -> Result<JsValue, JsError> {
        to_js(&Readout::new(&self.0))
    }

    pub fn fit(&self, viewport: &mut PageViewport, backdrop: &PageBackdrop) {
        viewport.0.fit(self.0.bounds(backdrop.picture_bounds()));
    }

    #[wasm_bindgen(js_name = keepInView)]
    pub fn keep_in_view(&self, viewport: &mut PageViewport, backdrop: &PageBackdrop) {
        viewport.0.keep_in_view(self.0.bounds(backdrop.picture_bounds()));
    }

    pub fn draw(
        &self,
        canvas: &HtmlCanvasElement,
        viewport: &PageViewport,
        backdrop: &mut PageBackdrop,
    ) -> Result<(), JsValue> {
        field::draw(&self.0, &backdrop.cover(canvas, &viewport.0, Underlay::all(&self.0))?)
    }

    #[wasm_bindgen(js_name = convergenceChart)]
    pub fn convergence_chart(&self) -> PageChart {
        PageChart(convergence::chart(&self.0))
    }

    #[wasm_bindgen(js_name = errorChart)]
    pub fn error_chart(&self) -> PageChart {
        PageChart(self.0.error_chart())
    }

    /// The bound on the RMSE for a node at this place, unless it is unbounded.
    #[wasm_bindgen(js_name = boundAt)]
    pub fn bound_at(&self, x: f64, y: f64) -> Option<f64> {
        Bound::new(Point::new(x, y), &self.0.scenario.central_anchors(), self.0.scenario.path_loss).rmse()
    }

    /// See `Effects` in www/explore/types.js. Over the area, it is too slow for every frame.
    #[wasm_bindgen(unchecked_return_type = "object")]
    pub fn effects(&self, over_area: bool) -> Result<JsValue, JsError> {
        to_js(&self.0.effects(over_area))
    }

    /// See `Ranging` in www/explore/types.js.
    #[wasm_bindgen(unchecked_return_type = "object | null")]
    pub fn ranging(&self) -> Result<JsValue, JsError> {
        to_js(&Ranging::new(&self.0))
    }
}
