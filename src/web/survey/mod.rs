//! The view "Your data". [`PageSurvey`] lives in a worker, and the map and the charts on the page.

mod charts;
mod map;
mod picture;
mod results;
mod tables;

use super::convert::to_js;
use crate::Estimator;
use crate::diagnostic::{Diagnostic, Remedy};
use crate::model::PathLoss;
use crate::survey::Settings;
use crate::survey::{Located, Model, Survey, SurveyError};
use crate::survey::{Score, score::Errors};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// A survey on its way through reading, a model, and locating. Each stage needs the one before.
/// A stage that is refused throws a note.
#[wasm_bindgen]
#[derive(Default)]
pub struct PageSurvey {
    tables: crate::survey::Reader,
    survey: Option<Survey>,
    settings: Settings,
    /// As calibrated, typed or opened, and then with the chosen estimator.
    model: Option<Model>,
    located: Option<Located>,
    misplaced: Vec<usize>,
}

/// A note's text, the name of the control that answers it, and a value for that control.
type NoteView<'a> = (&'a str, &'static str, f64);

fn note_view(note: &Diagnostic) -> NoteView<'_> {
    let value = if let Some(Remedy::NotHeard(value)) = note.remedy { value } else { 0.0 };
    (&note.text, note.remedy.map_or("", Remedy::control), value)
}

fn note_views(notes: &[Diagnostic]) -> Vec<NoteView<'_>> {
    notes.iter().map(note_view).collect()
}

impl From<SurveyError> for JsValue {
    fn from(error: SurveyError) -> Self {
        to_js(&note_view(&error.0)).unwrap_or_else(Self::from)
    }
}

fn reporter(progress: &js_sys::Function) -> impl Fn(f64) {
    |share| drop(progress.call1(&JsValue::NULL, &share.into()))
}

fn ready<T>(stage: &Option<T>) -> Result<&T, JsError> {
    stage.as_ref().ok_or_else(|| JsError::new("an earlier step is not done"))
}

#[derive(Serialize)]
struct ModelView<'a> {
    notes: Vec<NoteView<'a>>,
    /// p₀, η, σ_p and σ_a.
    figures: Vec<f64>,
    estimator: &'static str,
    posterior: String,
    /// For each estimator: its name, then the count, median, RMSE and coverage, then its curve of errors.
    scores: Vec<(&'static str, Vec<f64>, Vec<f64>)>,
    /// For the chart of the fit: each distance, then its RSSI less the anchor's offset.
    samples: Vec<f64>,
}

#[wasm_bindgen]
impl PageSurvey {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what overrides the next model's own values.
    pub fn configure(&mut self, sigma_a: Option<f64>, node_z: Option<f64>, padding: Option<f64>) {
        self.settings = Settings { sigma_a, node_z, padding, ..Default::default() };
        (self.model, self.located, self.misplaced) = (None, None, Vec::new());
    }

    pub fn calibrate(&mut self, progress: &js_sys::Function) -> Result<JsValue, JsValue> {
        let survey = ready(&self.survey)?;
        let calibration = survey.calibrate_with(&self.settings, &reporter(progress))?;
        let samples = calibration.fit_points.concat();
        self.misplaced = calibration.misplaced;
        self.adopt(calibration.model, &calibration.warnings, calibration.held_out, samples)
    }

    #[wasm_bindgen(js_name = typeModel)]
    pub fn type_model(&mut self, p0: f64, eta: f64, sigma_p: f64) -> Result<JsValue, JsValue> {
        let model = PathLoss::new(p0, 1.0, eta).and_then(|path_loss| Model::new(path_loss, sigma_p, 0.0));
        self.try_out(model.map_err(SurveyError::from)?)
    }

    #[wasm_bindgen(js_name = openModel)]
    pub fn open_model(&mut self, json: &[u8]) -> Result<JsValue, JsValue> {
        self.try_out(Model::from_json(json)?)
    }

    /// Locates every fix, with the model's own estimator unless another is named.
    pub fn locate(&mut self, estimator: &str, progress: &js_sys::Function) -> Result<JsValue, JsValue> {
        let (survey, model) = (ready(&self.survey)?, ready(&self.model)?);
        let model = model.clone().with_estimator(Estimator::from_name(estimator).unwrap_or(model.estimator));
        let located = survey.locate_with(&model, &self.settings, &reporter(progress))?;
        let notes = to_js(&note_views(&located.warnings));
        self.located = Some(located);
        Ok(notes?)
    }
}

impl PageSurvey {
    /// Adopts a model that was not fitted here, and scores it on whatever truth there is.
    fn try_out(&mut self, model: Model) -> Result<JsValue, JsValue> {
        let model = model.with_settings(&self.settings).map_err(SurveyError::from)?;
        let survey = ready(&self.survey)?;
        let known = crate::statistics::thinned(&survey.known_fixes(), 500);
        let errors = crate::survey::calibrate::evaluate::held_out(survey, &model, &self.settings, &known);
        self.adopt(model, &[], errors, Vec::new())
    }

    fn adopt(
        &mut self,
        model: Model,
        notes: &[Diagnostic],
        errors: Vec<(Estimator, Errors)>,
        samples: Vec<f64>,
    ) -> Result<JsValue, JsValue> {
        let score = |(estimator, mut errors): (Estimator, Errors)| {
            let Score { fixes, median_m, rmse_m, coverage_95 } = errors.score()?;
            Some((estimator.name(), vec![fixes as f64, median_m, rmse_m, coverage_95], errors.metres))
        };
        let view = to_js(&ModelView {
            notes: note_views(notes),
            figures: vec![model.path_loss.rssi_at(1.0), model.path_loss.eta, model.sigma_p, model.sigma_a],
            estimator: model.estimator.name(),
            posterior: model.posterior_summary(),
            scores: errors.into_iter().filter_map(score).collect(),
            samples,
        });
        self.model = Some(model);
        Ok(view?)
    }
}
