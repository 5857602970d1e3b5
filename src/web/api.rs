//! The JavaScript API, which the npm package exports. docs/library.md shows its use.

mod tracking;

use super::convert::{failure, to_js};
use crate::json::{self, Field, Read};
use crate::simulate::{Scenario, format::read_path_loss};
use crate::{Anchor, Estimator, Measurement, PathLoss, Point, survey};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("api.d.ts");

/// Locates a node from one reading of each anchor, with the anchor-aware estimator and no initial
/// guess. Throws an error that names the field if the input is invalid.
#[wasm_bindgen(unchecked_return_type = "Location")]
pub fn locate(#[wasm_bindgen(unchecked_param_type = "Fix")] fix: &JsValue) -> Result<JsValue, JsError> {
    let measurements =
        json::parse(stringify(fix)?.as_bytes()).and_then(|value| read_fix(&Field::root(&value)));
    to_js(&survey::locate(&measurements.map_err(failure)?))
}

/// Runs a scenario's trials on this thread. The estimators default to `circular` and
/// `anchor-aware`. Throws an error that names the field if the scenario is invalid.
#[wasm_bindgen(unchecked_return_type = "Summary")]
pub fn simulate(
    #[wasm_bindgen(unchecked_param_type = "Scenario")] scenario: &JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Estimator[]")] estimators: Option<Vec<String>>,
) -> Result<JsValue, JsError> {
    let named = |name: &String| {
        Estimator::from_name(name)
            .ok_or_else(|| failure("estimators must be among circular, anchor-aware and posterior"))
    };
    let estimators =
        estimators.map_or(Ok(Estimator::DESCENTS.to_vec()), |names| names.iter().map(named).collect())?;
    to_js(&Scenario::from_json(stringify(scenario)?)?.simulate(&estimators)?)
}

/// As JSON, so that objects pass the same checks as files.
fn stringify(value: &JsValue) -> Result<String, JsError> {
    // JSON would make NaN a null, and so an optional field its default. As text it is refused.
    let keep_nan = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, value: JsValue| {
        value.as_f64().filter(|number| !number.is_finite()).map_or(value, |number| number.to_string().into())
    });
    let text = js_sys::JSON::stringify_with_replacer(value, keep_nan.as_ref())
        .ok()
        .and_then(|text| text.as_string());
    text.ok_or_else(|| failure("the argument must be a plain object"))
}

fn read_fix(root: &Field) -> Read<Vec<Measurement>> {
    root.allow(&["path_loss", "anchors"])?;
    let path_loss = read_own_path_loss(root)?;
    root.required("anchors")?.items()?.iter().map(|anchor| read_heard(anchor, path_loss)).collect()
}

fn read_own_path_loss(root: &Field) -> Read<PathLoss> {
    let path_loss = root.required("path_loss")?;
    // The paper's radio would be a wrong guess at the user's.
    path_loss.required("p0_dbm").and(path_loss.required("eta"))?;
    read_path_loss(&path_loss)
}

fn read_heard(field: &Field, path_loss: PathLoss) -> Read<Measurement> {
    field.allow(&["x", "y", "dz", "rssi", "sigma_a", "sigma_p"])?;
    let number = |key| field.required(key)?.number();
    let (position, rssi) = (Point::new(number("x")?, number("y")?), number("rssi")?);
    let height = field.optional("dz").map_or(Ok(0.0), |field| field.number())?;
    Anchor::new(position, number("sigma_a")?, number("sigma_p")?)
        .and_then(|anchor| Measurement::new(anchor, rssi, path_loss)?.with_height_difference(height))
        .map_err(|error| field.blame(error))
}
