//! The fields of a model file, and how they stand for a model.

use crate::Estimator;
use crate::diagnostic::Quoted;
use crate::json::Read;
use crate::model::PathLoss;
use crate::radio::accuracy::{Score, Validation};
use crate::radio::kriging::Kernel;
use crate::radio::map::{MappedAnchor, RadioMap};
use crate::radio::model::{CalibratedAnchor, Integrator, Margins, Model};
use crate::radio::response::{AnchorResponse, Response, Silence, Spread};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// These bound the work of opening a map. Calibration stays under both.
const MAX_POINTS: usize = 5000;
const MAX_RESIDUALS: usize = 1_000_000;

/// The top-level fields that each version added.
#[rustfmt::skip]
pub(super) const FIELDS: [&[&str]; 3] = [
    &["version", "path_loss", "sigma_p", "sigma_a", "node_z", "offsets_db", "offset_spread_db", "sigma_scales",
      "estimator", "ellipse_scale", "padding_m", "tempering", "response", "held_out"],
    &["held_out_by", "rough", "blocked_chance", "shared_variance", "usual_margins_m", "map"],
    &["integrator", "corrects_drift", "wall_loss_db", "floor_loss_db", "map_floors"],
];

type ById<T> = BTreeMap<String, T>;

#[derive(Serialize, Deserialize)]
pub(super) struct ModelFile {
    version: u32,
    path_loss: Line,
    sigma_p: f64,
    sigma_a: Option<f64>,
    node_z: Option<f64>,
    #[serde(default)]
    offsets_db: ById<f64>,
    offset_spread_db: Option<f64>,
    #[serde(default)]
    sigma_scales: ById<f64>,
    estimator: Option<Estimator>,
    #[serde(default)]
    ellipse_scale: ById<f64>,
    padding_m: Option<f64>,
    tempering: Option<f64>,
    response: Option<ResponseFile>,
    #[serde(default)]
    held_out: ById<ScoreFile>,
    /// These are read apart, since serde loses the path to an error in a flattened field.
    #[serde(flatten, skip_deserializing)]
    since_2: Option<Since2>,
    #[serde(flatten, skip_deserializing)]
    since_3: Option<Since3>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Since2 {
    held_out_by: Validation,
    rough: bool,
    blocked_chance: f64,
    shared_variance: f64,
    usual_margins_m: Option<Margins>,
    map: Option<MapFile>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Since3 {
    pub integrator: Option<Integrator>,
    pub corrects_drift: Option<bool>,
    wall_loss_db: Option<f64>,
    floor_loss_db: Option<[f64; 2]>,
    map_floors: Option<Vec<String>>,
}

/// Unlike a scenario's path loss, it has no default radio: the paper's is not the user's.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    p0_dbm: f64,
    d0_m: Option<f64>,
    eta: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ScoreFile {
    fixes: f64,
    median_m: f64,
    rmse_m: f64,
    coverage_95: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ResponseFile {
    path_loss: Line,
    floor_dbm: Option<f64>,
    spread: Spread,
    silence: Option<Silence>,
    #[serde(default)]
    anchors: ById<AnchorResponse>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MapFile {
    length_m: f64,
    share: f64,
    typical_sigma_p: f64,
    variance: f64,
    scatter: f64,
    units: Units,
    points: Vec<[f64; 2]>,
    anchors: ById<MappedAnchor>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Units {
    Metres,
    Degrees,
}

impl From<PathLoss> for Line {
    fn from(PathLoss { p0_dbm, d0_m, eta }: PathLoss) -> Self {
        Self { p0_dbm, d0_m: Some(d0_m), eta }
    }
}

impl From<Line> for PathLoss {
    fn from(Line { p0_dbm, d0_m, eta }: Line) -> Self {
        Self { p0_dbm, d0_m: d0_m.unwrap_or(1.0), eta }
    }
}

impl ModelFile {
    pub fn of(model: &Model, version: u32) -> Self {
        fn by_id<T>(model: &Model, values: impl Iterator<Item = T>) -> ById<T> {
            model.anchors.iter().map(|anchor| anchor.id.clone()).zip(values).collect()
        }
        let score = |Score { fixes, median_m, rmse_m, coverage_95 }| ScoreFile {
            fixes: fixes as f64,
            median_m,
            rmse_m,
            coverage_95,
        };
        let response = |Response { path_loss, anchors, floor_dbm, spread, silence }| {
            let anchors = by_id(model, anchors.into_iter());
            ResponseFile { path_loss: path_loss.into(), floor_dbm, spread, silence, anchors }
        };
        let map =
            |RadioMap {
                 in_degrees, points, anchors, kernel, typical_sigma_db, variance, scatter, ..
             }| MapFile {
                length_m: kernel.length_m,
                share: kernel.share,
                typical_sigma_p: typical_sigma_db,
                variance,
                scatter,
                units: if in_degrees { Units::Degrees } else { Units::Metres },
                points,
                anchors: by_id(model, anchors.into_iter()),
            };
        Self {
            version,
            path_loss: model.path_loss.into(),
            sigma_p: model.sigma_p,
            sigma_a: Some(model.sigma_a),
            node_z: model.node_z,
            offsets_db: by_id(model, model.anchors.iter().map(|anchor| anchor.offset_db)),
            offset_spread_db: Some(model.offset_spread),
            sigma_scales: by_id(model, model.anchors.iter().map(|anchor| anchor.sigma_scale)),
            estimator: Some(model.estimator),
            ellipse_scale: Estimator::ALL
                .into_iter()
                .map(|it| (it.name().to_owned(), model.ellipse_scale(it)))
                .collect(),
            padding_m: model.padding,
            tempering: Some(model.tempering),
            response: model.response.clone().map(response),
            held_out: model
                .held_out()
                .map(|(estimator, it)| (estimator.name().to_owned(), score(it)))
                .collect(),
            since_2: (version >= 2).then(|| Since2 {
                held_out_by: model.validation,
                rough: model.is_rough,
                blocked_chance: model.blocked_chance,
                shared_variance: model.shared_variance,
                usual_margins_m: model.usual_margins,
                map: model.map.clone().map(map),
            }),
            since_3: (version >= 3).then_some(Since3 {
                integrator: Some(model.behaviour.integrator),
                corrects_drift: Some(model.behaviour.corrects_drift),
                wall_loss_db: model.wall_loss_db,
                floor_loss_db: model.storey_loss_db,
                map_floors: model
                    .map
                    .as_ref()
                    .map(|map| map.floors.clone())
                    .filter(|floors| !floors.is_empty()),
            }),
        }
    }

    /// The numbers must have been checked. The behaviour is left for the caller to set.
    pub fn into_model(self, since_2: Since2, since_3: Since3) -> Read<Model> {
        let anchor = |id: &String| CalibratedAnchor {
            id: id.clone(),
            offset_db: self.offsets_db.get(id).copied().unwrap_or(0.0),
            sigma_scale: self.sigma_scales.get(id).copied().unwrap_or(1.0),
        };
        let ids: BTreeSet<&String> = self.offsets_db.keys().chain(self.sigma_scales.keys()).collect();
        let anchors: Vec<CalibratedAnchor> = ids.into_iter().map(anchor).collect();
        let score = |ScoreFile { fixes, median_m, rmse_m, coverage_95 }| Score {
            fixes: fixes as usize,
            median_m,
            rmse_m,
            coverage_95,
        };
        let plain = Model::new(self.path_loss.into(), self.sigma_p, self.sigma_a.unwrap_or(0.0));
        let plain = plain.map_err(|error| error.to_string())?;
        Ok(Model {
            is_rough: since_2.rough,
            node_z: self.node_z,
            offset_spread: self.offset_spread_db.unwrap_or(0.0),
            estimator: self.estimator.unwrap_or(plain.estimator),
            ellipse_scales: by_estimator(self.ellipse_scale).filter(|(_, scale)| *scale != 1.0).collect(),
            padding: self.padding_m,
            usual_margins: since_2.usual_margins_m,
            tempering: self.tempering.unwrap_or(1.0),
            blocked_chance: since_2.blocked_chance,
            shared_variance: since_2.shared_variance,
            wall_loss_db: since_3.wall_loss_db,
            storey_loss_db: since_3.floor_loss_db,
            response: self.response.map(|response| response.into_response(&anchors)).transpose()?,
            map: since_2
                .map
                .map(|map| map.into_map(&anchors, since_3.map_floors.unwrap_or_default()))
                .transpose()?,
            scores: by_estimator(self.held_out).map(|(estimator, it)| (estimator, score(it))).collect(),
            validation: since_2.held_out_by,
            anchors,
            ..plain
        })
    }
}

fn by_estimator<T>(mut values: ById<T>) -> impl Iterator<Item = (Estimator, T)> {
    Estimator::ALL
        .into_iter()
        .filter_map(move |estimator| Some((estimator, values.remove(estimator.name())?)))
}

/// Takes one value for each of the model's anchors, in their order.
fn in_order<T>(values: &mut ById<T>, anchors: &[CalibratedAnchor], path: &str) -> Read<Vec<T>> {
    let missing = |id: &str| format!("{path}.{} is missing", id.escape_debug());
    anchors.iter().map(|anchor| values.remove(&anchor.id).ok_or_else(|| missing(&anchor.id))).collect()
}

impl ResponseFile {
    fn into_response(mut self, anchors: &[CalibratedAnchor]) -> Read<Response> {
        let Self { floor_dbm, spread, silence, .. } = self;
        if spread.strong_dbm < spread.weak_dbm + 0.1 {
            return Err("response.spread.strong_dbm must be at least 0.1 dB over weak_dbm".to_owned());
        }
        let anchors = in_order(&mut self.anchors, anchors, "response.anchors")?;
        Ok(Response { path_loss: self.path_loss.into(), anchors, floor_dbm, spread, silence })
    }
}

impl MapFile {
    fn into_map(mut self, anchors: &[CalibratedAnchor], floors: Vec<String>) -> Read<RadioMap> {
        let (count, most) = (self.points.len(), MAX_POINTS.min(MAX_RESIDUALS / anchors.len().max(1)));
        if !(1..=most).contains(&count) {
            return Err(format!("map.points must be a list of 1 to {most} points"));
        }
        if !floors.is_empty() && floors.len() != count {
            return Err(format!(
                "map_floors must be a list of {count} names, one for each of the map's points"
            ));
        }
        if let Some((id, _)) = self.anchors.iter().find(|(_, anchor)| anchor.residuals_db.len() != count) {
            let id = id.escape_debug();
            return Err(format!(
                "map.anchors.{id}.residuals_db must be a list of {count} values, one for each point"
            ));
        }
        let anchors = in_order(&mut self.anchors, anchors, "map.anchors")?;
        if let Some(id) = self.anchors.keys().next() {
            return Err(format!("map.anchors has {}, which offsets_db does not name", Quoted(id)));
        }
        Ok(RadioMap {
            in_degrees: self.units == Units::Degrees,
            points: self.points,
            floors,
            anchors,
            kernel: Kernel { length_m: self.length_m, share: self.share },
            typical_sigma_db: self.typical_sigma_p,
            variance: self.variance,
            scatter: self.scatter,
        })
    }
}
