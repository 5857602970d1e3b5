//! The model file. docs/model-file.md describes it.

mod layout;
mod ranges;
mod schema;

use super::model::{Behaviour, Integrator, Model};
use crate::Estimator;
use crate::diagnostic::{Problem, SurveyError};
use crate::json::{self, Field, Read};
use schema::{ModelFile, Since2, Since3};
use serde_json::Value;

const LATEST_VERSION: u32 = 3;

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
        Ok(read(json.as_ref()).map_err(BadModelFile)?)
    }

    /// The model as JSON, in the earliest version of the format that means the same.
    pub fn to_json(&self) -> String {
        let knows_buildings = self.wall_loss_db.is_some() || self.storey_loss_db.is_some();
        let version =
            (1..LATEST_VERSION).find(|&it| !knows_buildings && behaviour_of(it, self) == self.behaviour);
        layout::to_string(&ModelFile::of(self, version.unwrap_or(LATEST_VERSION)))
    }
}

fn read(bytes: &[u8]) -> Read<Model> {
    if bytes.len() > Model::MAX_FILE_BYTES {
        return Err("a model may be at most 10 MB".to_owned());
    }
    let mut value = json::parse(bytes)?;
    let root = Field::root(&value);
    value.as_object().ok_or_else(|| root.must_be("an object"))?;
    // The version comes first: a later one may have fields that this one does not know.
    let field = root.required("version")?;
    let version = (field.whole_number(1, LATEST_VERSION))
        .map_err(|_| field.must_be("1, 2 or 3, the model formats that this release reads"))?;
    root.allow(&schema::FIELDS[..version as usize].concat())?;
    for by_estimator in ["ellipse_scale", "held_out"].into_iter().filter_map(|key| root.optional(key)) {
        by_estimator.allow(&Estimator::ALL.map(Estimator::name))?;
    }
    ranges::check(&root)?;

    value["version"] = version.into();
    drop_nulls(&mut value);
    let (since_2, since_3): (Since2, Since3) = (json::typed(&value)?, json::typed(&value)?);
    let Since3 { integrator, corrects_drift, .. } = since_3;
    let mut model = json::typed::<ModelFile>(&value)?.into_model(since_2, since_3)?;
    model.behaviour = behaviour_of(version, &model);
    model.behaviour.integrator = integrator.unwrap_or(model.behaviour.integrator);
    model.behaviour.corrects_drift = corrects_drift.unwrap_or(model.behaviour.corrects_drift);
    if model.behaviour.integrator == Integrator::Exact && needs_lattice(&model) {
        return Err("integrator must be lattice, since the model has a map or a shared_variance".to_owned());
    }
    Ok(model)
}

/// All that a version means, apart from its fields.
fn behaviour_of(version: u32, model: &Model) -> Behaviour {
    let is_fitted = model.is_rough || model.usual_margins.is_some() || !model.scores.is_empty();
    let usual = if is_fitted || needs_lattice(model) { Behaviour::FITTED } else { Behaviour::TYPED };
    match version {
        1 => Behaviour {
            uses_snr: false,
            corrects_power: false,
            detects_dead_anchors: false,
            retries_blocked: false,
            ..Behaviour::TYPED
        },
        2 => Behaviour { corrects_drift: model.blocked_chance > 0.0, ..usual },
        _ => usual,
    }
}

fn needs_lattice(model: &Model) -> bool {
    model.map.is_some() || model.shared_variance > 0.0
}

/// A member that is null is one that is left out.
fn drop_nulls(value: &mut Value) {
    if let Value::Object(members) = value {
        members.retain(|_, member| !member.is_null());
        members.values_mut().for_each(drop_nulls);
    }
}
