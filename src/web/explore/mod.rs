//! The view "Explore": one scene, one of its trials in detail, and all of them in sum.

mod backdrop;
mod convergence;
mod field;
mod key;
mod notices;
mod planning;
mod ranging;
mod readout;
mod shown;
mod statistics;
mod surfaces;
mod underlay;
mod weights;

use super::chart::{PageChart, errors};
use super::convert::{from_js, to_js};
use super::draw::PageViewport;
use super::job::PageJob;
use crate::Estimator;
use crate::model::{Point, Rect};
use crate::posterior::Posterior;
use crate::simulate::Scenario;
use backdrop::PageBackdrop;
use shown::{Path, Shown};
use statistics::Statistics;
use surfaces::Surface;
use underlay::Underlay;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// With more anchors than this, each is drawn smaller and fainter.
const CROWD: usize = 24;

/// What the user has chosen to look at. It changes no result.
#[derive(Clone, Default, serde::Deserialize)]
struct Show {
    layers: Vec<String>,
    surface: Surface,
    /// Counted from 1.
    trial: u32,
    /// `None` is the end of every descent.
    iteration: Option<u32>,
    probability: f64,
    /// `None` leaves it to the scene.
    target: Option<f64>,
    /// Places for new anchors.
    #[serde(default)]
    suggestions: Vec<Point>,
    /// What the tour has not yet come to: an estimator's name, `guess`, `bound`, or `spares` for the
    /// area's outline and the anchors that are switched off.
    #[serde(default)]
    without: Vec<String>,
    #[serde(default)]
    large_text: bool,
}

impl Show {
    fn has(&self, layer: &str) -> bool {
        self.layers.iter().any(|shown| shown == layer)
    }

    fn omits(&self, part: &str) -> bool {
        self.without.iter().any(|omitted| omitted == part)
    }
}

#[wasm_bindgen]
pub struct PageExplore {
    scenario: Scenario,
    show: Show,
    shown: Shown,
    /// Of the trial shown, while its layer is on.
    posterior: Option<Posterior>,
    statistics: Statistics,
}

/// Checks a scenario's text or bytes, and gives it back with every field spelled out.
#[wasm_bindgen(js_name = pageReadScenario)]
pub fn read_scenario(json: &[u8]) -> Result<String, JsError> {
    Ok(Scenario::from_json(json)?.to_json())
}

#[wasm_bindgen(js_name = pageFreshSeed)]
pub fn fresh_seed() -> Result<u32, JsError> {
    // Short enough to read out or type in.
    Ok(getrandom::u32().map_err(super::convert::failure)? % 1_000_000)
}

#[wasm_bindgen]
impl PageExplore {
    /// Runs as many of the trials as `work` pays for, or all of a usual scene's unless it is 0.
    /// Workers can do the rest.
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, work: f64) -> Result<Self, JsError> {
        let scenario = Scenario::from_json(json)?;
        let statistics = Statistics::within(&scenario, work);
        Ok(Self { shown: Shown::default(), show: Show::default(), posterior: None, scenario, statistics })
    }

    /// The work that the constructor did, from which the page learns this machine's speed.
    #[wasm_bindgen(getter = workDone)]
    pub fn work_done(&self) -> f64 {
        self.statistics.work_done
    }

    /// Chooses what to look at. Scrubbing reruns as many trials as `work` pays for.
    pub fn show(&mut self, show: JsValue, work: f64) -> Result<(), JsError> {
        let show: Show = from_js(show)?;
        if show.trial != self.show.trial {
            self.shown = Shown::new(&self.scenario, show.trial.saturating_sub(1));
            self.posterior = None;
        }
        if show.surface == Surface::Posterior
            && self.posterior.is_none()
            && !self.shown.measurements.is_empty()
        {
            self.posterior = Some(Posterior::of_measurements(&self.shown.measurements, self.scenario.area));
        }
        if show.iteration != self.show.iteration {
            self.statistics.scrub(&self.scenario, show.iteration, work);
        }
        self.show = show;
        Ok(())
    }

    /// The next trials that workers should run, if any are missing.
    #[wasm_bindgen(js_name = nextJob)]
    pub fn next_job(&self) -> Option<PageJob> {
        self.statistics.next_job(&self.scenario, self.show.surface == Surface::Posterior)
    }

    /// Takes over a job's results so far.
    pub fn adopt(&mut self, job: &PageJob) {
        job.tallies().iter().for_each(|tally| self.statistics.adopt(&self.scenario, tally));
    }

    /// The figures, weights and notices: see `Readout` in www/explore/types.js.
    #[wasm_bindgen(unchecked_return_type = "object")]
    pub fn readout(&self) -> Result<JsValue, JsError> {
        to_js(&readout::Readout::new(self))
    }

    pub fn fit(&self, viewport: &mut PageViewport, backdrop: &PageBackdrop) {
        viewport.fit(self.bounds(backdrop));
    }

    /// Fits again if the scene has left the view or shrunk in it, unless the user has panned or zoomed.
    #[wasm_bindgen(js_name = keepInView)]
    pub fn keep_in_view(&self, viewport: &mut PageViewport, backdrop: &PageBackdrop) {
        let (visible, wanted) = (viewport.visible(), self.bounds(backdrop));
        let is_lost = |fitted: Rect| {
            visible.union(wanted) != visible || wanted.size().length() < 0.5 * fitted.size().length()
        };
        if viewport.fitted().is_some_and(is_lost) {
            viewport.fit(wanted);
        }
    }

    pub fn draw(
        &self,
        canvas: &HtmlCanvasElement,
        viewport: &PageViewport,
        backdrop: &mut PageBackdrop,
    ) -> Result<(), JsValue> {
        field::draw(self, &backdrop.cover(canvas, viewport, Underlay::all(self))?)
    }

    #[wasm_bindgen(js_name = convergenceChart)]
    pub fn convergence_chart(&self) -> PageChart {
        convergence::chart(self)
    }

    #[wasm_bindgen(js_name = errorChart)]
    pub fn error_chart(&self) -> PageChart {
        let tallies: Vec<_> =
            self.estimators().filter_map(|estimator| self.statistics.of(estimator)).collect();
        errors::histograms("Histograms of error".to_owned(), &tallies)
    }
}

impl PageExplore {
    fn is_crowded(&self) -> bool {
        self.shown.anchors.len() > CROWD
    }

    /// The descents that are drawn.
    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.shown.paths.iter().filter(|path| !self.show.omits(path.estimator.name()))
    }

    /// What a fitted view holds.
    fn bounds(&self, backdrop: &PageBackdrop) -> Rect {
        backdrop
            .picture_bounds()
            .into_iter()
            .fold(self.scenario.area.union(self.scenario.extent()), Rect::union)
    }

    /// Those that have a column.
    fn estimators(&self) -> impl Iterator<Item = Estimator> {
        Estimator::ALL
            .into_iter()
            .filter(|&estimator| estimator != Estimator::Posterior || self.show.surface == Surface::Posterior)
    }
}
