//! Calibrating and tracking, from JavaScript.

use super::stringify;
use crate::diagnostic::{Diagnostic, Outcome};
use crate::json::{self, Field, Read};
use crate::survey::{
    self, Grouping, Kind, Location, Model, Observation, ReadOptions, Reader, Row, Settings, StreamOptions,
    Survey, Timestamp, TrackSettings, TrackedFix,
};
use crate::web::convert::{failure, to_js};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The fields that every call has, and those of the two that track.
const SITE: [&str; 5] = ["anchors", "window_s", "sigma_a", "node_z", "padding"];
const TRACKING: [&str; 3] = ["model", "speed_m_per_s", "power_shift_db"];

#[derive(Serialize)]
struct Fix<'a> {
    id: &'a str,
    tag: Option<&'a str>,
    time: Option<f64>,
    #[serde(flatten)]
    location: Location,
    lat: Option<f64>,
    lon: Option<f64>,
    power_shift_db: f64,
}

#[derive(Serialize)]
struct Warning {
    kind: &'static str,
    message: String,
}

/// Fits a model to readings at known positions. Throws an error that names the cause if it cannot.
#[wasm_bindgen(unchecked_return_type = "Calibration")]
pub fn calibrate(
    #[wasm_bindgen(unchecked_param_type = "TestSurvey")] survey: &JsValue,
) -> Result<JsValue, JsError> {
    #[derive(Serialize)]
    struct Calibration {
        model: String,
        warnings: Vec<Warning>,
    }
    with_fields(survey, &[&SITE, &["readings", "truth"]], |root| {
        let survey = tables(root)?.read(&read_options(root, Grouping::AsTable)?, &|_| ())?;
        let fitted = survey.calibrate_with(&settings(root)?, &|_| ())?;
        let warnings = warnings(survey.diagnostics().iter().chain(&fitted.warnings));
        Ok(to_js(&Calibration { model: fitted.model.to_json(), warnings }))
    })?
}

/// Follows each tag through a whole log. Throws an error that names the cause if it cannot.
#[wasm_bindgen(unchecked_return_type = "Tracks")]
pub fn track(#[wasm_bindgen(unchecked_param_type = "Log")] log: &JsValue) -> Result<JsValue, JsError> {
    #[derive(Serialize)]
    struct Tracks<'a> {
        fixes: Vec<Fix<'a>>,
        window_s: Option<f64>,
        warnings: Vec<Warning>,
    }
    with_fields(log, &[&SITE, &TRACKING, &["readings", "causal"]], |root| {
        let causal = root.optional("causal").map_or(Ok(false), |field| field.boolean())?;
        let how = TrackSettings { speed_m_per_s: number(root, "speed_m_per_s")?, causal };
        let survey = tables(root)?.read(&read_options(root, Grouping::ChosenWindow)?, &|_| ())?;
        let located = survey.track(&model(root)?, &settings(root)?, &how, &|_| ())?;
        let fix = |(index, row)| {
            let (tag, time) = (survey.tag_of(index), survey.time_of(index));
            Fix::new(&survey, survey.fix_id(index), tag, time, row)
        };
        let (fixes, window_s) = (located.rows.iter().enumerate().map(fix).collect(), survey.window_s());
        Ok(to_js(&Tracks {
            fixes,
            window_s,
            warnings: warnings(survey.diagnostics().iter().chain(&located.warnings)),
        }))
    })?
}

/// Follows tags as their readings arrive. Each method gives the fixes whose windows have closed.
/// `now` is in seconds since 1970, and is the computer's time unless given.
#[wasm_bindgen]
pub struct Tracker(survey::Tracker);

#[wasm_bindgen]
impl Tracker {
    /// Throws an error that names the cause if the options are invalid.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "TrackerOptions")] options: &JsValue,
    ) -> Result<Self, JsError> {
        with_fields(options, &[&SITE, &TRACKING, &["wait_s"]], |root| {
            root.required("anchors")?;
            let (read, usual) = (read_options(root, Grouping::ChosenWindow)?, StreamOptions::default());
            let wait_s = number(root, "wait_s")?.unwrap_or(usual.wait_s);
            let options =
                StreamOptions { read, wait_s, speed_m_per_s: number(root, "speed_m_per_s")?, ..usual };
            survey::Tracker::new(&tables(root)?, &model(root)?, &settings(root)?, &options).map(Self)
        })
    }

    /// Takes one packet.
    #[wasm_bindgen(unchecked_return_type = "TrackedFix[]")]
    pub fn push(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Packet")] packet: &JsValue,
        now: Option<f64>,
    ) -> Result<JsValue, JsError> {
        let now = clock(now)?;
        with_fields(packet, &[&["tag", "anchor", "rssi", "time"]], |root| {
            let (anchor, rssi) = (root.required("anchor")?, root.required("rssi")?.number()?);
            let (tag, time) = (root.optional("tag"), number(root, "time")?.map(Timestamp::utc));
            let tag = tag.as_ref().map(text).transpose()?;
            self.0.push(&Observation { tag, time, ..Observation::new(text(&anchor)?, rssi) }, now);
            Ok(())
        })?;
        self.closed()
    }

    /// Reads a line of CSV, of JSON or of `mosquitto_sub -v`. A bad line throws, and the tracker goes on.
    #[wasm_bindgen(js_name = pushLine, unchecked_return_type = "TrackedFix[]")]
    pub fn push_line(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] line: &JsValue,
        now: Option<f64>,
    ) -> Result<JsValue, JsError> {
        let line = line.as_string().ok_or_else(|| failure("the line must be a string"))?;
        self.0.push_line(line.as_bytes(), clock(now)?)?;
        self.closed()
    }

    /// Closes the windows that are over. Call it from a timer, since the input may go quiet.
    #[wasm_bindgen(unchecked_return_type = "TrackedFix[]")]
    pub fn tick(&mut self, now: Option<f64>) -> Result<JsValue, JsError> {
        self.0.tick(clock(now)?);
        self.closed()
    }

    /// Closes every window, at the end of the input.
    #[wasm_bindgen(unchecked_return_type = "TrackedFix[]")]
    pub fn finish(&mut self) -> Result<JsValue, JsError> {
        let fixes = self.0.finish();
        self.listed(&fixes)
    }

    /// What was chosen, assumed or left out since the last call.
    #[wasm_bindgen(js_name = takeWarnings, unchecked_return_type = "Warning[]")]
    pub fn take_warnings(&mut self) -> Result<JsValue, JsError> {
        to_js(&warnings(self.0.take_warnings().iter()))
    }

    fn closed(&mut self) -> Result<JsValue, JsError> {
        let fixes = self.0.take_fixes();
        self.listed(&fixes)
    }

    fn listed(&self, fixes: &[TrackedFix]) -> Result<JsValue, JsError> {
        let anchors = self.0.anchors();
        let fixes =
            fixes.iter().map(|fix| Fix::new(anchors, &fix.id, fix.tag.as_deref(), Some(fix.time), &fix.row));
        to_js(&fixes.collect::<Vec<_>>())
    }
}

impl<'a> Fix<'a> {
    fn new(survey: &Survey, id: &'a str, tag: Option<&'a str>, time: Option<Timestamp>, row: &Row) -> Self {
        let Row { location, power_shift_db, .. } = *row;
        let (lat, lon) = location.position.and_then(|position| survey.lat_lon(position)).unzip();
        Self { id, tag, time: time.map(Timestamp::seconds), location, lat, lon, power_shift_db }
    }
}

/// Reads an object that has no fields but these.
fn with_fields<T>(
    value: &JsValue,
    keys: &[&[&str]],
    read: impl FnOnce(&Field) -> Outcome<T>,
) -> Result<T, JsError> {
    let value = json::parse(stringify(value)?.as_bytes()).map_err(failure)?;
    let root = Field::root(&value);
    root.allow(&keys.concat()).map_err(failure)?;
    Ok(read(&root)?)
}

fn text<'a>(field: &Field<'a>) -> Read<&'a str> {
    field.value().as_str().ok_or_else(|| field.must_be("a string"))
}

fn number(root: &Field, key: &str) -> Read<Option<f64>> {
    root.optional(key).map(|field| field.number()).transpose()
}

fn tables(root: &Field) -> Outcome<Reader> {
    let mut reader = Reader::new();
    for (key, kind) in [("readings", Kind::Readings), ("anchors", Kind::Anchors), ("truth", Kind::Truth)] {
        if let Some(field) = root.optional(key) {
            reader.add(key, text(&field)?, Some(kind))?;
        }
    }
    Ok(reader)
}

fn read_options(root: &Field, otherwise: Grouping) -> Read<ReadOptions> {
    Ok(ReadOptions {
        grouping: number(root, "window_s")?.map_or(otherwise, Grouping::Window),
        ..ReadOptions::default()
    })
}

fn settings(root: &Field) -> Read<Settings> {
    Ok(Settings {
        sigma_a: number(root, "sigma_a")?,
        node_z: number(root, "node_z")?,
        padding: number(root, "padding")?,
        power_shift_db: number(root, "power_shift_db")?,
        ..Settings::default()
    })
}

/// The text of a model file, or the numbers of a typed model.
fn model(root: &Field) -> Outcome<Model> {
    let field = root.required("model")?;
    if let Some(text) = field.value().as_str() {
        return Model::from_json(text).map_err(|error| format!("model: {error}").into());
    }
    field.allow(&["path_loss", "sigma_p"])?;
    let (path_loss, sigma_p) = (super::read_own_path_loss(&field)?, field.required("sigma_p")?.number()?);
    Ok(Model::new(path_loss, sigma_p, 0.0).map_err(|error| field.blame(error))?)
}

fn clock(now: Option<f64>) -> Result<Timestamp, JsError> {
    let seconds = now.unwrap_or_else(|| js_sys::Date::now() / 1000.0);
    seconds
        .is_finite()
        .then(|| Timestamp::utc(seconds))
        .ok_or_else(|| failure("now must be a number of seconds"))
}

fn warnings<'a>(notes: impl Iterator<Item = &'a Diagnostic>) -> Vec<Warning> {
    notes.map(|note| Warning { kind: note.kind(), message: note.to_string() }).collect()
}
