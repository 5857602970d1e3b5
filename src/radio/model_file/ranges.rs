//! The range of each number in a model file.

use crate::input::positions::HEIGHT;
use crate::json::{Field, Read};
use crate::model::limits::{self, Limit};
use crate::radio::settings::{LOSS, PADDING};
use serde_json::Value;

const DECIBELS: Limit = Limit::new(-1e3, 1e3, " dB");
const SCALE: Limit = Limit::new(0.01, 100.0, "");

/// Refuses the first number that is out of range, by its path.
pub(super) fn check(root: &Field) -> Read<()> {
    let in_degrees = root.value()["map"]["units"] == "degrees";
    check_within(
        root,
        None,
        if in_degrees { Limit::new(-360.0, 360.0, " degrees") } else { limits::COORDINATE },
    )
}

/// A list, or an object whose keys are ids, passes its `limit` on to all that it holds.
fn check_within(field: &Field, limit: Option<Limit>, coordinate: Limit) -> Read<()> {
    match (field.value(), limit) {
        (Value::Array(_), _) => {
            field.items()?.iter().try_for_each(|item| check_within(item, limit, coordinate))
        }
        (Value::Object(members), _) => members.keys().try_for_each(|key| {
            let limit = limit.or(limit_of(key, coordinate).filter(|_| !field.is_named("anchors")));
            field.optional(key).map_or(Ok(()), |member| check_within(&member, limit, coordinate))
        }),
        (Value::Null, _) | (_, None) => Ok(()),
        (_, Some(limit @ Limit { min, max, unit })) => match limit.check("", field.number()?) {
            Ok(_) => Ok(()),
            Err(_) => Err(field.must_be(&format!("from {min} to {max}{unit}"))),
        },
    }
}

fn limit_of(key: &str, coordinate: Limit) -> Option<Limit> {
    Some(match key {
        "p0_dbm" | "midpoint_dbm" => limits::POWER,
        "d0_m" => limits::D0,
        "eta" => limits::ETA,
        "sigma_p" | "offset_spread_db" => limits::SIGMA_P,
        "weak_sigma_p" | "strong_sigma_p" => Limit { min: 1e-3, ..limits::SIGMA_P },
        "sigma_a" => limits::SIGMA_A,
        "node_z" => HEIGHT,
        "offsets_db" | "offset_db" | "floor_shift_db" | "floor_dbm" | "residuals_db" => DECIBELS,
        "weak_dbm" | "strong_dbm" => DECIBELS,
        "sigma_scales" | "sigma_scale" | "ellipse_scale" => SCALE,
        "padding_m" | "usual_margins_m" => PADDING,
        "wall_loss_db" | "floor_loss_db" => LOSS,
        "tempering" => Limit::new(1e-3, 1.0, ""),
        "blocked_chance" => Limit::new(0.0, 0.5, ""),
        "shared_variance" => Limit::new(0.0, 1.0, ""),
        "ceiling" => Limit::new(1e-3, 0.999, ""),
        "width_db" => Limit::new(0.1, 100.0, " dB"),
        "points" | "position" => coordinate,
        "length_m" => Limit::new(1e-3, 1e9, " m"),
        "share" => Limit::new(0.01, 0.99, ""),
        "typical_sigma_p" => Limit::new(0.01, 300.0, " dB"),
        "variance" => Limit::new(0.01, 100.0, ""),
        "scatter" => Limit::new(0.0, 100.0, ""),
        _ => return None,
    })
}
