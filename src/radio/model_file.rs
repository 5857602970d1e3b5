//! The model file. docs/model-file.md describes it.

use super::map_file;
use crate::Estimator;
use crate::diagnostic::{Problem, SurveyError};
use crate::input::positions::HEIGHT;
use crate::json::{self, Field, Read};
use crate::model::PathLoss;
use crate::model::limits::{self, Limit};
use crate::radio::PADDING;
use crate::radio::{AnchorResponse, CalibratedAnchor, Margins, Model, Response, Score, Silence, Spread};

const VERSION_1_FIELDS: [&str; 14] = [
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
];
const VERSION_2_FIELDS: [&str; 6] =
    ["held_out_by", "rough", "blocked_chance", "shared_variance", "usual_margins_m", "map"];
pub(super) const DECIBELS: Limit = Limit::new(-1e3, 1e3, " dB");
const SCALE: Limit = Limit::new(0.01, 100.0, "");
const SHARE: Limit = Limit::new(1e-3, 1.0, "");

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct BadModelFile(String);

impl Problem for BadModelFile {
    fn kind(&self) -> &'static str {
        "model-file"
    }
}

impl Model {
    /// The largest file that [`from_json`](Self::from_json) reads.
    pub const MAX_FILE_BYTES: usize = 10_000_000;

    /// Reads a model from JSON text, or from the bytes of a file in UTF-8 or UTF-16.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, SurveyError> {
        let read = |bytes: &[u8]| match bytes.len() > Self::MAX_FILE_BYTES {
            true => Err("a model may be at most 10 MB".to_owned()),
            false => read_model(&Field::root(&json::parse(bytes)?)),
        };
        Ok(read(json.as_ref()).map_err(BadModelFile)?)
    }

    /// The model as versioned JSON. One that was read from a file of version 1 stays at that version.
    pub fn to_json(&self) -> String {
        let of_anchors = |value: fn(&CalibratedAnchor) -> f64| {
            object(2, self.anchors.iter().map(|anchor| (anchor.id.clone(), value(anchor).to_string())))
        };
        let scales = Estimator::ALL.map(|it| format!(r#""{}": {}"#, it.name(), self.ellipse_scale(it)));
        let scores =
            self.scores.iter().map(|(estimator, score)| (estimator.name().to_owned(), write_score(score)));
        let mut members = vec![
            ("version", if self.is_version_1 { "1" } else { "2" }.to_owned()),
            ("path_loss", write_path_loss(self.path_loss)),
            ("sigma_p", self.sigma_p.to_string()),
            ("sigma_a", self.sigma_a.to_string()),
            ("node_z", or_null(self.node_z)),
            ("offsets_db", of_anchors(|anchor| anchor.offset_db)),
            ("offset_spread_db", self.offset_spread.to_string()),
            ("sigma_scales", of_anchors(|anchor| anchor.sigma_scale)),
            ("estimator", format!(r#""{}""#, self.estimator.name())),
            ("ellipse_scale", format!("{{{}}}", scales.join(", "))),
            ("padding_m", or_null(self.padding)),
            ("tempering", self.tempering.to_string()),
            (
                "response",
                or_null(self.response.as_ref().map(|response| write_response(response, &self.anchors))),
            ),
            ("held_out", object(2, scores)),
        ];
        if !self.is_version_1 {
            let margins = |Margins { west, south, east, north }| {
                format!(r#"{{"west": {west}, "south": {south}, "east": {east}, "north": {north}}}"#)
            };
            members.extend([
                ("held_out_by", format!(r#""{}""#, <&str>::from(self.validation))),
                ("rough", self.is_rough.to_string()),
                ("blocked_chance", self.blocked_chance.to_string()),
                ("shared_variance", self.shared_variance.to_string()),
                ("usual_margins_m", or_null(self.usual_margins.map(margins))),
                ("map", or_null(self.map.as_ref().map(|map| map_file::write(map, &self.anchors)))),
            ]);
        }
        object(0, members.into_iter().map(|(key, value)| (key.to_owned(), value))) + "\n"
    }
}

fn or_null(value: Option<impl ToString>) -> String {
    value.map_or("null".to_owned(), |value| value.to_string())
}

/// An object with one member to a line, which closes at `indent`. The values are JSON already.
pub(super) fn object(indent: usize, members: impl Iterator<Item = (String, String)>) -> String {
    let margin = " ".repeat(indent);
    let line =
        |(key, value): (String, String)| format!("{margin}  {}: {value}", serde_json::Value::String(key));
    let lines: Vec<String> = members.map(line).collect();
    if lines.is_empty() { "{}".to_owned() } else { format!("{{\n{}\n{margin}}}", lines.join(",\n")) }
}

fn write_path_loss(PathLoss { p0_dbm, d0_m, eta }: PathLoss) -> String {
    format!(r#"{{"p0_dbm": {p0_dbm}, "d0_m": {d0_m}, "eta": {eta}}}"#)
}

fn write_score(Score { fixes, median_m, rmse_m, coverage_95 }: &Score) -> String {
    format!(
        r#"{{"fixes": {fixes}, "median_m": {median_m}, "rmse_m": {rmse_m}, "coverage_95": {coverage_95}}}"#
    )
}

fn write_response(response: &Response, anchors: &[CalibratedAnchor]) -> String {
    let (path_loss, floor) = (write_path_loss(response.path_loss), or_null(response.floor_dbm));
    let Spread { weak_dbm: weak, weak_sigma_db: far, strong_dbm: strong, strong_sigma_db: near } =
        response.spread;
    let silence = or_null(response.silence.map(|Silence { ceiling, midpoint_dbm, width_db }| {
        format!(r#"{{"ceiling": {ceiling}, "midpoint_dbm": {midpoint_dbm}, "width_db": {width_db}}}"#)
    }));
    let of_anchor = |(anchor, own): (&CalibratedAnchor, &AnchorResponse)| {
        let AnchorResponse { offset_db, floor_shift_db, sigma_scale } = own;
        let fields = format!(
            r#""offset_db": {offset_db}, "floor_shift_db": {floor_shift_db}, "sigma_scale": {sigma_scale}"#
        );
        (anchor.id.clone(), format!("{{{fields}}}"))
    };
    let anchors = object(4, anchors.iter().zip(&response.anchors).map(of_anchor));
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

pub(super) fn within(field: &Field, limit: Limit) -> Read<f64> {
    let Limit { min, max, unit } = limit;
    limit.check("", field.number()?).map_err(|_| field.must_be(&format!("from {min} to {max}{unit}")))
}

pub(super) fn required(object: &Field, key: &str, limit: Limit) -> Read<f64> {
    within(&object.required(key)?, limit)
}

fn if_given(object: &Field, key: &str, limit: Limit) -> Read<Option<f64>> {
    object.optional(key).map(|field| within(&field, limit)).transpose()
}

fn read_model(root: &Field) -> Read<Model> {
    // The version comes first: a later one may have fields that this one does not know.
    if let Some(version) = root.optional("version").filter(|field| field.whole_number(1, 2).is_err()) {
        return Err(version.must_be("1 or 2, the model formats that this release reads"));
    }
    let is_version_1 = root.optional("version").is_some_and(|version| version.number() == Ok(1.0));
    root.allow(&[&VERSION_1_FIELDS[..], if is_version_1 { &[] } else { &VERSION_2_FIELDS }].concat())?;
    root.required("version")?;
    let sigma_a = if_given(root, "sigma_a", limits::SIGMA_A)?.unwrap_or(0.0);
    let plain = Model::new(read_path_loss(root)?, required(root, "sigma_p", limits::SIGMA_P)?, sigma_a);
    let mut model = Model {
        is_version_1,
        is_rough: root.optional("rough").map_or(Ok(false), |field| field.boolean())?,
        node_z: if_given(root, "node_z", HEIGHT)?,
        anchors: read_anchors(root)?,
        offset_spread: if_given(root, "offset_spread_db", limits::SIGMA_P)?.unwrap_or(0.0),
        padding: if_given(root, "padding_m", PADDING)?,
        usual_margins: root.optional("usual_margins_m").map(read_margins).transpose()?,
        tempering: if_given(root, "tempering", SHARE)?.unwrap_or(1.0),
        blocked_chance: if_given(root, "blocked_chance", Limit::new(0.0, 0.5, ""))?.unwrap_or(0.0),
        shared_variance: if_given(root, "shared_variance", Limit::new(0.0, 1.0, ""))?.unwrap_or(0.0),
        ..plain.map_err(|error| root.blame(error))?
    };
    if let Some(field) = root.optional("estimator") {
        let named = field.value().as_str().and_then(Estimator::from_name);
        model.estimator = named.ok_or_else(|| field.must_be("circular, anchor-aware or posterior"))?;
    }
    if let Some(field) = root.optional("held_out_by") {
        let named = field.value().as_str().and_then(|name| name.parse().ok());
        model.validation = named.ok_or_else(|| field.must_be("points, blocks or runs"))?;
    }
    for (estimator, field) in by_estimator(root, "ellipse_scale")? {
        model.set_ellipse_scale(estimator, within(&field, SCALE)?);
    }
    for (estimator, field) in by_estimator(root, "held_out")? {
        model.scores.insert(estimator, read_score(&field)?);
    }
    model.response =
        root.optional("response").map(|field| read_response(&field, &model.anchors)).transpose()?;
    model.map = root.optional("map").map(|field| map_file::read(&field, &model.anchors)).transpose()?;
    Ok(model)
}

/// The members of an object whose keys are estimators.
fn by_estimator<'a>(root: &Field<'a>, key: &str) -> Read<Vec<(Estimator, Field<'a>)>> {
    let Some(field) = root.optional(key) else { return Ok(Vec::new()) };
    field.allow(&Estimator::ALL.map(Estimator::name))?;
    Ok(Estimator::ALL.into_iter().filter_map(|it| Some((it, field.optional(it.name())?))).collect())
}

/// Every anchor that has an offset or a scale.
fn read_anchors(root: &Field) -> Read<Vec<CalibratedAnchor>> {
    let [offsets, scales] = ["offsets_db", "sigma_scales"].map(|key| root.optional(key));
    let mut ids = std::collections::BTreeSet::new();
    for field in offsets.iter().chain(&scales) {
        ids.extend(field.value().as_object().ok_or_else(|| field.must_be("an object"))?.keys());
    }
    let of = |field: &Option<Field>, id: &str, limit| {
        field.as_ref().map_or(Ok(None), |field| if_given(field, id, limit))
    };
    let anchor = |id: &String| {
        let (offset, scale) = (of(&offsets, id, DECIBELS)?, of(&scales, id, SCALE)?);
        Ok(CalibratedAnchor {
            id: id.clone(),
            offset_db: offset.unwrap_or(0.0),
            sigma_scale: scale.unwrap_or(1.0),
        })
    };
    ids.into_iter().map(anchor).collect()
}

fn read_margins(field: Field) -> Read<Margins> {
    field.allow(&["west", "south", "east", "north"])?;
    let side = |key| required(&field, key, PADDING);
    Ok(Margins { west: side("west")?, south: side("south")?, east: side("east")?, north: side("north")? })
}

fn read_score(field: &Field) -> Read<Score> {
    field.allow(&["fixes", "median_m", "rmse_m", "coverage_95"])?;
    let number = |key| field.required(key)?.number();
    let (fixes, median_m) = (number("fixes")? as usize, number("median_m")?);
    Ok(Score { fixes, median_m, rmse_m: number("rmse_m")?, coverage_95: number("coverage_95")? })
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

fn read_response(field: &Field, anchors: &[CalibratedAnchor]) -> Read<Response> {
    field.allow(&["path_loss", "floor_dbm", "spread", "silence", "anchors"])?;
    let spread = field.required("spread")?;
    spread.allow(&["weak_dbm", "weak_sigma_p", "strong_dbm", "strong_sigma_p"])?;
    let sigma = |key| required(&spread, key, Limit { min: 1e-3, ..limits::SIGMA_P });
    let weak_dbm = required(&spread, "weak_dbm", DECIBELS)?;
    let strong_dbm = required(&spread, "strong_dbm", Limit { min: weak_dbm + 0.1, ..DECIBELS })?;
    let read_silence = |field: Field| {
        field.allow(&["ceiling", "midpoint_dbm", "width_db"])?;
        Ok::<_, String>(Silence {
            ceiling: required(&field, "ceiling", Limit { max: 0.999, ..SHARE })?,
            midpoint_dbm: required(&field, "midpoint_dbm", limits::POWER)?,
            width_db: required(&field, "width_db", Limit::new(0.1, 100.0, " dB"))?,
        })
    };
    let read_anchor = |anchor: &CalibratedAnchor| {
        let own = field.required("anchors")?.required(&anchor.id)?;
        own.allow(&["offset_db", "floor_shift_db", "sigma_scale"])?;
        Ok(AnchorResponse {
            offset_db: required(&own, "offset_db", DECIBELS)?,
            floor_shift_db: required(&own, "floor_shift_db", DECIBELS)?,
            sigma_scale: required(&own, "sigma_scale", SCALE)?,
        })
    };
    Ok(Response {
        path_loss: read_path_loss(field)?,
        anchors: anchors.iter().map(read_anchor).collect::<Read<_>>()?,
        floor_dbm: if_given(field, "floor_dbm", DECIBELS)?,
        spread: Spread {
            weak_dbm,
            weak_sigma_db: sigma("weak_sigma_p")?,
            strong_dbm,
            strong_sigma_db: sigma("strong_sigma_p")?,
        },
        silence: field.optional("silence").map(read_silence).transpose()?,
    })
}
