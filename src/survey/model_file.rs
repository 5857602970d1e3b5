//! The model file.

use super::model::{HEIGHT, PADDING};
use super::output::json_text;
use super::response::{Quirks, Response, Silence, Spread};
use super::score::Score;
use super::{Model, SurveyError};
use crate::Estimator;
use crate::json::{self, Field, Read};
use crate::model::PathLoss;
use crate::model::limits::{self, Limit};

const VERSION: u32 = 1;
pub(crate) const MAX_FILE_BYTES: usize = 10_000_000;
const DECIBELS: Limit = Limit::new(-1e3, 1e3, " dB");
const SCALE: Limit = Limit::new(0.01, 100.0, "");
const SHARE: Limit = Limit::new(1e-3, 1.0, "");

impl Model {
    /// Reads a model from JSON text, or from the bytes of a file in UTF-8 or UTF-16.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, SurveyError> {
        if json.as_ref().len() > MAX_FILE_BYTES {
            Err("a model may be at most 10 MB".to_owned())?;
        }
        Ok(read_model(&Field::root(&json::parse(json.as_ref())?))?)
    }

    /// The model as versioned JSON.
    pub fn to_json(&self) -> String {
        let Self {
            sigma_p,
            sigma_a,
            offset_spread,
            tempering,
            ellipse_scales: [circular, aware, posterior],
            ..
        } = self;
        let (path_loss, estimator) = (write_path_loss(self.path_loss), self.estimator.name());
        let (node_z, padding) = (optional(self.node_z), optional(self.padding));
        let [offsets, scales] = [&self.offsets, &self.sigma_scales]
            .map(|values| object(2, &mut self.anchors.iter().zip(values).map(write_member)));
        let response =
            self.response.as_ref().map_or("null".to_owned(), |response| self.write_response(response));
        let scores = object(2, &mut self.scores.iter().map(write_score));
        format!(
            r#"{{
  "version": {VERSION},
  "path_loss": {path_loss},
  "sigma_p": {sigma_p},
  "sigma_a": {sigma_a},
  "node_z": {node_z},
  "offsets_db": {offsets},
  "offset_spread_db": {offset_spread},
  "sigma_scales": {scales},
  "estimator": "{estimator}",
  "ellipse_scale": {{"circular": {circular}, "anchor-aware": {aware}, "posterior": {posterior}}},
  "padding_m": {padding},
  "tempering": {tempering},
  "response": {response},
  "held_out": {scores}
}}
"#
        )
    }

    fn write_response(&self, response: &Response) -> String {
        let (path_loss, floor) = (write_path_loss(response.path_loss), optional(response.floor_dbm));
        let Spread { levels_dbm: [weak, strong], sigmas_db: [far, near] } = response.spread;
        let silence =
            response.silence.map_or("null".to_owned(), |Silence { ceiling, midpoint_dbm, width_db }| {
                format!(r#"{{"ceiling": {ceiling}, "midpoint_dbm": {midpoint_dbm}, "width_db": {width_db}}}"#)
            });
        let anchors = object(4, &mut self.anchors.iter().zip(&response.quirks).map(write_quirks));
        format!(
            r#"{{
    "path_loss": {path_loss},
    "floor_dbm": {floor},
    "spread": {{"weak_dbm": {weak}, "weak_sigma_p": {far}, "strong_dbm": {strong}, "strong_sigma_p": {near}}},
    "silence": {silence},
    "anchors": {anchors}
  }}"#
        )
    }
}

fn optional(value: Option<f64>) -> String {
    value.map_or("null".to_owned(), |value| value.to_string())
}

/// An object with one member to a line, which closes at `indent`.
fn object(indent: usize, members: &mut dyn Iterator<Item = String>) -> String {
    let (margin, mut text) = (" ".repeat(indent), "{".to_owned());
    for member in members {
        text.extend([if text.len() > 1 { ",\n  " } else { "\n  " }, &margin, &member]);
    }
    if text.len() > 1 { format!("{text}\n{margin}}}") } else { "{}".to_owned() }
}

fn write_path_loss(PathLoss { p0_dbm, d0_m, eta }: PathLoss) -> String {
    format!(r#"{{"p0_dbm": {p0_dbm}, "d0_m": {d0_m}, "eta": {eta}}}"#)
}

fn write_member((anchor, value): (&String, &f64)) -> String {
    format!("{}: {value}", json_text(anchor))
}

fn write_quirks((anchor, quirks): (&String, &Quirks)) -> String {
    let (name, Quirks { offset_db, floor_shift_db, sigma_scale }) = (json_text(anchor), quirks);
    format!(
        r#"{name}: {{"offset_db": {offset_db}, "floor_shift_db": {floor_shift_db}, "sigma_scale": {sigma_scale}}}"#
    )
}

fn write_score((estimator, score): &(Estimator, Score)) -> String {
    let (name, Score { fixes, median_m, rmse_m, coverage_95 }) = (estimator.name(), score);
    format!(
        r#""{name}": {{"fixes": {fixes}, "median_m": {median_m}, "rmse_m": {rmse_m}, "coverage_95": {coverage_95}}}"#
    )
}

fn within(field: &Field, limit: Limit) -> Read<f64> {
    let Limit { min, max, unit } = limit;
    limit.check("", field.number()?).map_err(|_| field.must_be(&format!("from {min} to {max}{unit}")))
}

fn required(object: &Field, key: &str, limit: Limit) -> Read<f64> {
    within(&object.required(key)?, limit)
}

fn if_given(object: &Field, key: &str, limit: Limit) -> Read<Option<f64>> {
    object.optional(key).map(|field| within(&field, limit)).transpose()
}

fn read_model(root: &Field) -> Read<Model> {
    // The version comes first: a later one may have fields that this one does not know.
    if let Some(version) = root.optional("version").filter(|field| field.number() != Ok(VERSION.into())) {
        return Err(version.must_be("1, the only model format that this release reads"));
    }
    root.allow(&[
        "version",
        "path_loss",
        "sigma_p",
        "sigma_a",
        "node_z",
        "offsets_db",
        "offset_spread_db",
        "sigma_scales",
        "estimator",
        "ellipse_scale",
        "padding_m",
        "tempering",
        "response",
        "held_out",
    ])?;
    root.required("version")?;
    let sigma_a = if_given(root, "sigma_a", limits::SIGMA_A)?.unwrap_or(0.0);
    let mut model = Model::new(read_path_loss(root)?, required(root, "sigma_p", limits::SIGMA_P)?, sigma_a)
        .map_err(|error| root.blame(error))?;
    model.node_z = if_given(root, "node_z", HEIGHT)?;
    model.offset_spread = if_given(root, "offset_spread_db", limits::SIGMA_P)?.unwrap_or(0.0);
    model.padding = if_given(root, "padding_m", PADDING)?;
    model.tempering = if_given(root, "tempering", SHARE)?.unwrap_or(1.0);
    if let Some(offsets) = root.optional("offsets_db") {
        model.anchors = offsets
            .value()
            .as_object()
            .ok_or_else(|| offsets.must_be("an object"))?
            .keys()
            .cloned()
            .collect();
        model.offsets =
            model.anchors.iter().map(|anchor| required(&offsets, anchor, DECIBELS)).collect::<Read<_>>()?;
    }
    let scales = root.optional("sigma_scales");
    for anchor in &model.anchors {
        let scale = scales.as_ref().map_or(Ok(None), |scales| if_given(scales, anchor, SCALE))?;
        model.sigma_scales.push(scale.unwrap_or(1.0));
    }
    if let Some(field) = root.optional("estimator") {
        let named = field.value().as_str().and_then(Estimator::from_name);
        model.estimator = named.ok_or_else(|| field.must_be("circular, anchor-aware or posterior"))?;
    }
    let [scales, scores] = ["ellipse_scale", "held_out"].map(|key| root.optional(key));
    for estimator in Estimator::ALL {
        if let Some(scales) = &scales {
            scales.allow(&Estimator::ALL.map(Estimator::name))?;
            model.ellipse_scales[estimator as usize] =
                if_given(scales, estimator.name(), SCALE)?.unwrap_or(1.0);
        }
        if let Some(score) = scores.as_ref().and_then(|scores| scores.optional(estimator.name())) {
            let number = |key| score.required(key)?.number();
            let (fixes, median_m) = (number("fixes")? as usize, number("median_m")?);
            model.scores.push((
                estimator,
                Score { fixes, median_m, rmse_m: number("rmse_m")?, coverage_95: number("coverage_95")? },
            ));
        }
    }
    model.response =
        root.optional("response").map(|field| read_response(&field, &model.anchors)).transpose()?;
    Ok(model)
}

/// Unlike a scenario's, it has no defaults: the paper's radio is not the user's.
fn read_path_loss(parent: &Field) -> Read<PathLoss> {
    let field = parent.required("path_loss")?;
    field.allow(&["p0_dbm", "d0_m", "eta"])?;
    let d0_m = if_given(&field, "d0_m", limits::D0)?.unwrap_or(1.0);
    Ok(PathLoss {
        p0_dbm: required(&field, "p0_dbm", limits::POWER)?,
        d0_m,
        eta: required(&field, "eta", limits::ETA)?,
    })
}

fn read_quirks(field: &Field) -> Read<Quirks> {
    field.allow(&["offset_db", "floor_shift_db", "sigma_scale"])?;
    Ok(Quirks {
        offset_db: required(field, "offset_db", DECIBELS)?,
        floor_shift_db: required(field, "floor_shift_db", DECIBELS)?,
        sigma_scale: required(field, "sigma_scale", SCALE)?,
    })
}

fn read_response(field: &Field, anchors: &[String]) -> Read<Response> {
    field.allow(&["path_loss", "floor_dbm", "spread", "silence", "anchors"])?;
    let spread = field.required("spread")?;
    spread.allow(&["weak_dbm", "weak_sigma_p", "strong_dbm", "strong_sigma_p"])?;
    let sigma = |key| required(&spread, key, Limit { min: 1e-3, ..limits::SIGMA_P });
    let weak = required(&spread, "weak_dbm", DECIBELS)?;
    let strong = required(&spread, "strong_dbm", Limit { min: weak + 0.1, ..DECIBELS })?;
    let read_silence = |field: Field| {
        field.allow(&["ceiling", "midpoint_dbm", "width_db"])?;
        Ok::<_, String>(Silence {
            ceiling: required(&field, "ceiling", Limit { max: 0.999, ..SHARE })?,
            midpoint_dbm: required(&field, "midpoint_dbm", limits::POWER)?,
            width_db: required(&field, "width_db", Limit::new(0.1, 100.0, " dB"))?,
        })
    };
    Ok(Response {
        path_loss: read_path_loss(field)?,
        quirks: anchors
            .iter()
            .map(|anchor| read_quirks(&field.required("anchors")?.required(anchor)?))
            .collect::<Read<_>>()?,
        floor_dbm: if_given(field, "floor_dbm", DECIBELS)?,
        spread: Spread {
            levels_dbm: [weak, strong],
            sigmas_db: [sigma("weak_sigma_p")?, sigma("strong_sigma_p")?],
        },
        silence: field.optional("silence").map(read_silence).transpose()?,
    })
}
