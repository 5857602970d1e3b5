//! The view "Your data". [`PageSurvey`] lives in a worker, and the map and the charts on the page.

mod charts;
mod map;
mod model;
mod overlay;
mod results;
mod samples;
mod scenario;
mod scene;
mod tables;

use super::convert::{failure, from_js, to_js};
use crate::Estimator;
use crate::diagnostic::{Diagnostic, Remedy};
use crate::survey::{
    FindSettings, Located, Model, Reader, Score, Settings, Survey, SurveyError, TrackSettings,
};
use crate::view::{selection::Filter, task::likely_task};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

/// A survey on its way through reading, a model, locating and the user's selection. Each stage needs
/// the one before. A stage that is refused throws a note.
#[wasm_bindgen]
#[derive(Default)]
pub struct PageSurvey {
    tables: Reader,
    survey: Option<Survey>,
    /// As calibrated, estimated, typed or opened.
    model: Option<Model>,
    misplaced: Vec<usize>,
    located: Option<Located>,
    /// For a walk, what its transmitters were found with.
    find_settings: FindSettings,
    /// The fixes that the list, the map and the exports hold, in the survey's order.
    selected: Vec<usize>,
}

#[derive(Serialize)]
struct NoteView<'a> {
    text: &'a str,
    kind: &'static str,
    /// The name of the control that answers the note, and a value for it.
    control: Option<&'static str>,
    value: Option<f64>,
}

fn note_view(note: &Diagnostic) -> NoteView<'_> {
    let value = match note.remedy {
        Some(Remedy::NotHeard(value) | Remedy::WindowOf(value)) => Some(value),
        _ => None,
    };
    NoteView { text: &note.text, kind: note.kind(), control: note.remedy.map(Remedy::control), value }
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

/// For the map, which is on another thread. The page passes these bytes on unread.
fn packed(value: &impl Serialize) -> Result<Vec<u8>, JsError> {
    postcard::to_allocvec(value).map_err(failure)
}

fn unpacked<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Result<T, JsError> {
    postcard::from_bytes(bytes).map_err(failure)
}

/// What the user has set under Model and Tags.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Choices {
    p0: Option<f64>,
    eta: Option<f64>,
    sigma_p: Option<f64>,
    sigma_a: Option<f64>,
    node_z: Option<f64>,
    padding: Option<f64>,
    estimator: Option<Estimator>,
    power_shift_db: Option<f64>,
    #[serde(default)]
    tag_powers: Vec<TagPower>,
    #[serde(default)]
    ignore_drift: bool,
    speed: Option<f64>,
    #[serde(default)]
    is_causal: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct TagPower {
    tag: String,
    shift_db: f64,
}

impl Choices {
    fn settings(&self) -> Settings {
        Settings {
            sigma_a: self.sigma_a,
            node_z: self.node_z,
            padding: self.padding,
            estimator: self.estimator,
            power_shift_db: self.power_shift_db,
            tag_power_shifts_db: self.tag_powers.iter().map(|it| (it.tag.clone(), it.shift_db)).collect(),
            ignore_drift: self.ignore_drift,
            ..Settings::default()
        }
    }

    fn track_settings(&self) -> TrackSettings {
        TrackSettings { speed_m_per_s: self.speed, causal: self.is_causal }
    }

    fn find_settings(&self) -> FindSettings {
        FindSettings { eta: self.eta, p0_dbm: self.p0, sigma_a: self.sigma_a, node_z: self.node_z }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ScoreView {
    fixes: usize,
    median_m: f64,
    rmse_m: f64,
    coverage: f64,
}

impl From<Score> for ScoreView {
    fn from(score: Score) -> Self {
        let Score { fixes, median_m, rmse_m, coverage_95: coverage, .. } = score;
        Self { fixes, median_m, rmse_m, coverage }
    }
}

#[wasm_bindgen]
impl PageSurvey {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// What the readings seem to be: "fixes", "tracks" or "walk".
    #[wasm_bindgen(js_name = likelyTask)]
    pub fn likely_task(&self) -> Result<String, JsError> {
        Ok(likely_task(ready(&self.survey)?).to_owned())
    }

    /// Works out every position, for one of the tasks that [`Self::likely_task`] names.
    pub fn locate(
        &mut self,
        task: &str,
        choices: JsValue,
        progress: &js_sys::Function,
    ) -> Result<(), JsValue> {
        self.forget_positions();
        let (survey, choices, progress) =
            (ready(&self.survey)?, from_js::<Choices>(choices)?, reporter(progress));
        self.find_settings = choices.find_settings();
        let located = match task {
            "walk" => survey.find(&self.find_settings, &progress),
            "tracks" => {
                survey.track(ready(&self.model)?, &choices.settings(), &choices.track_settings(), &progress)
            }
            _ => survey.locate_with(ready(&self.model)?, &choices.settings(), &progress),
        }?;
        self.selected = (0..located.rows.len()).collect();
        self.located = Some(located);
        Ok(())
    }

    /// Selects what `filter` lets through, and gives the time slider's stops.
    pub fn select(&mut self, filter: JsValue) -> Result<Vec<f64>, JsError> {
        let (survey, located) = self.results()?;
        let (selected, moments) = from_js::<Filter>(filter)?.apply(survey, located);
        self.selected = selected;
        Ok(moments)
    }

    pub fn selected(&self) -> Vec<usize> {
        self.selected.clone()
    }

    #[wasm_bindgen(js_name = forgetPositions)]
    pub fn forget_positions(&mut self) {
        (self.located, self.selected) = (None, Vec::new());
    }
}

impl PageSurvey {
    fn results(&self) -> Result<(&Survey, &Located), JsError> {
        Ok((ready(&self.survey)?, ready(&self.located)?))
    }
}
