//! GeoJSON: each point is a record, with its properties as further fields.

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
    // The standard has only WGS 84, but QGIS names a projected system in `crs`, and our own files in `units`.
    let system = body["crs"]["properties"]["name"].as_str().unwrap_or("CRS84");
    let is_geographic = ["CRS84", "4326", "4258", "4269", "4283"].iter().any(|code| system.ends_with(code));
    let axes = if is_geographic && body["units"] != "metres" { ["lon", "lat", "z"] } else { ["x", "y", "z"] };
    let features = body["features"].as_array().map_or(std::slice::from_ref(body), Vec::as_slice);
    features.iter().map(move |feature| record(feature, axes).unwrap_or_default())
}

fn record(feature: &Value, axes: [&str; 3]) -> Option<Record> {
    let geometry = &feature["geometry"];
    let coordinates = geometry["coordinates"].as_array().filter(|_| geometry["type"] == "Point")?;
    let mut record = Record::new();
    if let Some(properties) = feature["properties"].as_object() {
        plain::flatten(properties, "", &mut record, &mut None);
    }
    // A layer often keeps the coordinates that it was made from, which go stale when a point is moved.
    record.retain(|(name, _)| !is_position_heading(name));
    let has_own_id =
        record.iter().any(|(name, _)| name.eq_ignore_ascii_case("name") || name.eq_ignore_ascii_case("id"));
    record.extend(scalar(&feature["id"]).filter(|_| !has_own_id).map(|id| ("id".to_owned(), id)));
    record.extend(
        axes.iter().zip(coordinates).filter_map(|(axis, value)| Some(((*axis).to_owned(), scalar(value)?))),
    );
    Some(record)
}
