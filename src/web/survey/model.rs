//! Getting a model, and what the page shows of it.

use super::{Choices, NoteView, PageSurvey, ScoreView, note_views, ready, reporter};
use crate::Estimator;
use crate::diagnostic::Diagnostic;
use crate::infer::Errors;
use crate::statistics::thinned;
use crate::survey::evaluate::held_out;
use crate::survey::{Guess, Model, Settings, SurveyError};
use crate::web::convert::{from_js, to_js};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// A model that was not fitted here is tried with each estimator on at most this many fixes with truth.
const MAX_TRIED: usize = 500;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ModelView<'a> {
    /// "calibrated", "given" or "rough".
    source: &'static str,
    notes: Vec<NoteView<'a>>,
    p0: f64,
    eta: f64,
    sigma_p: f64,
    sigma_a: f64,
    estimator: Estimator,
    posterior: String,
    has_radio_map: bool,
    /// How the fixes behind a calibration's scores were held out.
    method: Option<String>,
    scores: Vec<EstimatorScore>,
    /// For the chart of the fit: each distance, then its RSSI less the anchor's offset.
    fit_points: Vec<f64>,
}

#[derive(Serialize)]
struct EstimatorScore {
    estimator: Estimator,
    score: ScoreView,
    /// In rising order.
    errors: Vec<f64>,
}

impl<'a> ModelView<'a> {
    fn new(model: &Model, notes: &'a [Diagnostic], errors: Vec<(Estimator, Errors)>) -> Self {
        let score = |(estimator, mut errors): (Estimator, Errors)| {
            Some(EstimatorScore { estimator, score: errors.score()?.into(), errors: errors.metres })
        };
        Self {
            source: if model.is_rough { "rough" } else { "given" },
            notes: note_views(notes),
            p0: model.path_loss.rssi_at(1.0),
            eta: model.path_loss.eta,
            sigma_p: model.sigma_p,
            sigma_a: model.sigma_a,
            estimator: model.estimator,
            posterior: model.posterior_summary(),
            has_radio_map: model.map.is_some(),
            method: None,
            scores: errors.into_iter().filter_map(score).collect(),
            fit_points: Vec::new(),
        }
    }
}

#[wasm_bindgen]
impl PageSurvey {
    pub fn calibrate(&mut self, choices: JsValue, progress: &js_sys::Function) -> Result<JsValue, JsValue> {
        let (survey, settings) = (ready(&self.survey)?, from_js::<Choices>(choices)?.settings());
        let calibration = survey.calibrate_with(&settings, &reporter(progress))?;
        let view = to_js(&ModelView {
            source: "calibrated",
            method: Some(calibration.method()),
            fit_points: calibration.fit_points.concat(),
            ..ModelView::new(&calibration.model, &calibration.warnings, calibration.held_out)
        });
        (self.model, self.misplaced) = (Some(calibration.model), calibration.misplaced);
        Ok(view?)
    }

    /// From the numbers that were typed in. Those that were not are estimated from the readings.
    #[wasm_bindgen(js_name = typeModel)]
    pub fn type_model(&mut self, choices: JsValue) -> Result<JsValue, JsValue> {
        let choices: Choices = from_js(choices)?;
        let guess = Guess { p0_dbm: choices.p0, eta: choices.eta, sigma_p: choices.sigma_p };
        let guessed = ready(&self.survey)?.guess_model(&guess, &choices.settings())?;
        self.try_out(guessed.model, &guessed.warnings, &choices.settings())
    }

    #[wasm_bindgen(js_name = openModel)]
    pub fn open_model(&mut self, json: &[u8], choices: JsValue) -> Result<JsValue, JsValue> {
        let settings = from_js::<Choices>(choices)?.settings();
        let model = Model::from_json(json)?.with_settings(&settings).map_err(SurveyError::from)?;
        self.try_out(model, &[], &settings)
    }

    #[wasm_bindgen(js_name = forgetModel)]
    pub fn forget_model(&mut self) {
        (self.model, self.misplaced) = (None, Vec::new());
    }
}

impl PageSurvey {
    fn try_out(
        &mut self,
        model: Model,
        notes: &[Diagnostic],
        settings: &Settings,
    ) -> Result<JsValue, JsValue> {
        let survey = ready(&self.survey)?;
        let known = thinned(&survey.known_fixes(), MAX_TRIED);
        let errors = if known.is_empty() { Vec::new() } else { held_out(survey, &model, settings, &known) };
        let view = to_js(&ModelView::new(&model, notes, errors));
        self.model = Some(model);
        Ok(view?)
    }
}
