//! The radio map in the model file.

use super::model_file::{DECIBELS, object, required, within};
use crate::json::{Field, Read};
use crate::model::limits::{self, Limit};
use crate::radio::{CalibratedAnchor, Kernel, MappedAnchor, RadioMap};

/// These bound the work of opening a map. Calibration stays under both.
const MAX_POINTS: usize = 5000;
const MAX_RESIDUALS: usize = 1_000_000;

pub(super) fn write(map: &RadioMap, anchors: &[CalibratedAnchor]) -> String {
    let RadioMap { kernel: Kernel { length_m, share }, typical_sigma_db, variance, scatter, .. } = *map;
    let units = if map.in_degrees { "degrees" } else { "metres" };
    let points: Vec<String> = map.points.iter().map(|[x, y]| format!("[{x},{y}]")).collect();
    let of_anchor =
        |(anchor, MappedAnchor { position: [x, y], residuals_db }): (&CalibratedAnchor, &MappedAnchor)| {
            let spell =
                |residual: &Option<f32>| residual.map_or("null".to_owned(), |residual| residual.to_string());
            let residuals: Vec<String> = residuals_db.iter().map(spell).collect();
            (
                anchor.id.clone(),
                format!(r#"{{"position": [{x},{y}], "residuals_db": [{}]}}"#, residuals.join(",")),
            )
        };
    let (points, anchors) = (points.join(","), object(4, anchors.iter().zip(&map.anchors).map(of_anchor)));
    format!(
        r#"{{
    "length_m": {length_m},
    "share": {share},
    "typical_sigma_p": {typical_sigma_db},
    "variance": {variance},
    "scatter": {scatter},
    "units": "{units}",
    "points": [{points}],
    "anchors": {anchors}
  }}"#
    )
}

pub(super) fn read(field: &Field, anchors: &[CalibratedAnchor]) -> Read<RadioMap> {
    field.allow(&[
        "length_m",
        "share",
        "typical_sigma_p",
        "variance",
        "scatter",
        "units",
        "points",
        "anchors",
    ])?;
    let units = field.required("units")?;
    let in_degrees = match units.value().as_str() {
        Some(name @ ("metres" | "degrees")) => name == "degrees",
        _ => return Err(units.must_be("metres or degrees")),
    };
    let limit = if in_degrees { Limit::new(-360.0, 360.0, " degrees") } else { limits::COORDINATE };
    let position = |field: &Field| match &field.items()?[..] {
        [x, y] => Ok([within(x, limit)?, within(y, limit)?]),
        _ => Err(field.must_be("a list of two numbers")),
    };
    let list = field.required("points")?;
    let points: Vec<[f64; 2]> = list.items()?.iter().map(position).collect::<Read<_>>()?;
    let most = MAX_POINTS.min(MAX_RESIDUALS / anchors.len().max(1));
    if !(1..=most).contains(&points.len()) {
        return Err(list.must_be(&format!("a list of 1 to {most} points")));
    }
    let of_anchors = field.required("anchors")?;
    of_anchors.allow(&anchors.iter().map(|anchor| anchor.id.as_str()).collect::<Vec<_>>())?;
    let read_anchor = |anchor: &CalibratedAnchor| {
        let field = of_anchors.required(&anchor.id)?;
        field.allow(&["position", "residuals_db"])?;
        let list = field.required("residuals_db")?;
        let residual =
            |item: &Field| (!item.value().is_null()).then(|| Ok(within(item, DECIBELS)? as f32)).transpose();
        let residuals_db: Vec<Option<f32>> = list.items()?.iter().map(residual).collect::<Read<_>>()?;
        if residuals_db.len() != points.len() {
            return Err(list.must_be(&format!("a list of {} values, one for each point", points.len())));
        }
        Ok(MappedAnchor { position: position(&field.required("position")?)?, residuals_db })
    };
    Ok(RadioMap {
        in_degrees,
        anchors: anchors.iter().map(read_anchor).collect::<Read<_>>()?,
        points,
        kernel: Kernel {
            length_m: required(field, "length_m", Limit::new(1e-3, 1e9, " m"))?,
            share: required(field, "share", Limit::new(0.01, 0.99, ""))?,
        },
        typical_sigma_db: required(field, "typical_sigma_p", Limit::new(0.01, 300.0, " dB"))?,
        variance: required(field, "variance", Limit::new(0.01, 100.0, ""))?,
        scatter: required(field, "scatter", Limit::new(0.0, 100.0, ""))?,
    })
}
