//! GeoJSON: each point is a record, with its properties as further fields.

use super::crs::{self, System};
use super::plain;
use crate::input::message::scalar;
use crate::input::table::{Record, is_position_heading};
use serde_json::Value;

pub(crate) const NAME: &str = "GeoJSON points";

pub(crate) fn is_geojson(body: &Value) -> bool {
    matches!(body["type"].as_str(), Some("FeatureCollection" | "Feature"))
}

/// A feature that is no point gives an empty record.
pub(crate) fn records(body: &Value) -> impl Iterator<Item = Record> {
    let system = System::of(body).0;
    let features = body["features"].as_array().map_or(std::slice::from_ref(body), Vec::as_slice);
    features.iter().map(move |feature| record(feature, system).unwrap_or_default())
}

pub(crate) fn record(feature: &Value, system: System) -> Option<Record> {
    let geometry = &feature["geometry"];
    let coordinates = match (geometry["type"].as_str()?, &geometry["coordinates"].as_array()?[..]) {
        ("Point", coordinates) => coordinates,
        // A GIS may promote all the points of a layer to this type.
        ("MultiPoint", [only]) => only.as_array()?,
        _ => return None,
    };
    let (axes, mut coordinates) = (system.axes(), coordinates.to_vec());
    if let [x, y, ..] = &mut coordinates[..]
        && system == System::WebMercator
    {
        [*x, *y] =
            crs::degrees_of_mercator([scalar(x)?.parse().ok()?, scalar(y)?.parse().ok()?]).map(Value::from);
    }
    let mut record = Record::new();
    if let Some(properties) = feature["properties"].as_object() {
        plain::flatten(properties, "", &mut record, &mut plain::Nested::default());
    }
    // A layer often keeps the coordinates that it was made from, which go stale when a point is moved.
    record.retain(|(name, _)| !is_position_heading(name));
    let has_own_id =
        record.iter().any(|(name, _)| name.eq_ignore_ascii_case("name") || name.eq_ignore_ascii_case("id"));
    record.extend(scalar(&feature["id"]).filter(|_| !has_own_id).map(|id| ("id".to_owned(), id)));
    record.extend(
        axes.iter().zip(&coordinates).filter_map(|(axis, value)| Some(((*axis).to_owned(), scalar(value)?))),
    );
    Some(record)
}
