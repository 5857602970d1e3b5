//! A site in GeoJSON.

use super::feature::{Drawing, Feature, Part, line, must_be, number, point, text};
use super::problem::SiteProblem;
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::InputProblem;
use crate::input::json::crs::{System, degrees_of_mercator};
use crate::input::json::geojson;
use crate::input::table::{Number, Records};
use serde_json::Value;
use std::ops::RangeInclusive;

/// Starts each feature of a GeoJSON text sequence (RFC 8142).
pub(super) const RECORD_SEPARATOR: char = '\u{1e}';
const VERSION: f64 = 1.0;
const FOOT_M: f64 = 0.3048;
const FLOOR_NAMES: [&str; 3] = ["floor", "storey", "level"];

/// Returns the name of the format.
pub(super) fn read(source: &str, drawing: &mut Drawing, anchors: &mut Records) -> Outcome<&'static str> {
    let documents = parse(source, &drawing.file)?;
    let system = read_header(&documents[0], drawing)?;
    let features: Vec<&Value> = documents
        .iter()
        .flat_map(|it| it["features"].as_array().map_or(std::slice::from_ref(it), Vec::as_slice))
        .collect();
    let lines = Some(feature_lines(source)).filter(|lines| lines.len() == features.len());
    let (mut shapeless, mut unknown) = (Vec::new(), Vec::new());
    for (index, &feature) in features.iter().enumerate() {
        let (name, row) = (text(property(feature, "name")), lines.as_ref().map(|lines| lines[index]));
        let spot = drawing.spot(row, &format!("feature {}", index + 1), name.as_deref());
        let geometry = &feature["geometry"];
        let is_drawn = geometry["coordinates"].as_array().is_some_and(|list| !list.is_empty());
        let usual_kind = match geometry["type"].as_str().filter(|_| is_drawn) {
            Some("Point" | "MultiPoint") => "anchor",
            Some("LineString" | "MultiLineString") => "wall",
            Some("Polygon" | "MultiPolygon") => "room",
            _ => {
                shapeless.push(spot);
                continue;
            }
        };
        let kind = text(property(feature, "kind")).map_or(usual_kind.to_owned(), |kind| kind.to_lowercase());
        let part = match kind.as_str() {
            "anchor" => None,
            "room" => Some(Part::Room),
            "wall" if usual_kind == "anchor" => Err(must_be("a wall", "a line", &spot))?,
            "wall" => {
                let loss_db = quantity(feature, "loss_db", 0.0..=100.0, "a number from 0 to 100", &spot)?;
                Some(Part::Wall { loss_db })
            }
            "stair" | "stairs" | "lift" | "elevator" => Some(Part::Stair),
            _ => {
                unknown.push(spot);
                continue;
            }
        };
        let floor_name = FLOOR_NAMES.iter().find_map(|key| text(property(feature, key)));
        let floor =
            floor_name.as_ref().map(|name| drawing.floors.add(name, &|| spot.clone(), &mut drawing.notes));
        let floor = floor.transpose()?;
        let height_m = quantity(feature, "floor_height_m", 1.0..=100.0, "a number from 1 to 100", &spot)?;
        if floor.zip(height_m).is_some_and(|(floor, height_m)| !drawing.floors.set_height(floor, height_m)) {
            Err(must_be("floor_height_m", "the same for all the features of a floor", &spot))?;
        }
        if let Some(part) = part {
            let lines = lines_of(geometry, system).ok_or_else(|| {
                must_be("its coordinates", "pairs of numbers, nested as its type says", &spot)
            })?;
            let name = name.or(text(&feature["id"])).unwrap_or(format!("room {}", index + 1));
            drawing.add(Feature { part, name, floor, lines, spot })?;
        } else {
            let mut record =
                geojson::record(feature, system).ok_or_else(|| must_be("an anchor", "one point", &spot))?;
            // A layer often has an `id` that only counts its rows, which a table would prefer to the name.
            let id = text(property(feature, "anchor")).or(name);
            record.retain(|(key, _)| !["anchor", "floor"].iter().any(|it| key.eq_ignore_ascii_case(it)));
            record.extend(id.map(|id| ("anchor".to_owned(), id)));
            record.extend(floor_name.map(|floor| ("floor".to_owned(), floor)));
            anchors.push(&record, row.unwrap_or(1))?;
        }
    }
    drawing.leave_out(shapeless, "it is not a point, a line or a polygon");
    drawing.leave_out(unknown, "its kind is not room, wall, stair or anchor");
    Ok("a GeoJSON site")
}

/// One collection, or features one after another. There is at least one.
fn parse(source: &str, file: &str) -> Outcome<Vec<Value>> {
    let source = source.replace(RECORD_SEPARATOR, " ");
    let documents: Result<Vec<Value>, _> = serde_json::Deserializer::from_str(&source).into_iter().collect();
    let documents = documents.map_err(|error| {
        InputProblem::Damaged { format: "JSON", cause: error.to_string() }.at(Spot::row(file, error.line()))
    })?;
    if documents.is_empty() || !documents.iter().all(geojson::is_geojson) {
        Err(SiteProblem::NotASite.at(Spot::file(file)))?;
    }
    Ok(documents)
}

/// Checks the version, and returns the coordinate system.
fn read_header(collection: &Value, drawing: &mut Drawing) -> Outcome<System> {
    let spot = Spot::file(&drawing.file);
    match number(&collection["version"]) {
        Some(version) if version > VERSION => Err(SiteProblem::LaterSiteVersion(version).at(spot.clone()))?,
        version if version == Some(VERSION) || collection["version"].is_null() => {}
        _ => Err(must_be("version", "1", &spot))?,
    }
    let system = match text(&collection["units"]).map(|units| units.to_lowercase()).as_deref() {
        Some("metres" | "meters" | "m") => System::Metres,
        None | Some("degrees") => match System::of(collection) {
            (System::Unusable, Some(problem)) => Err(problem.at(spot))?,
            (system, problem) => {
                drawing.notes.extend(problem.map(|problem| problem.at(spot)));
                system
            }
        },
        Some(_) => Err(must_be("units", "\"metres\" or \"degrees\"", &spot))?,
    };
    drawing.in_degrees = matches!(system, System::Degrees | System::WebMercator);
    Ok(system)
}

/// The line on which each feature gives its type. serde_json keeps no positions.
fn feature_lines(source: &str) -> Vec<usize> {
    source.lines().zip(1..).flat_map(|(text, line)| text.matches("\"Feature\"").map(move |_| line)).collect()
}

/// A layer that came from a shapefile may have its names in capitals.
fn property<'a>(feature: &'a Value, name: &str) -> &'a Value {
    let mut properties = feature["properties"].as_object().into_iter().flatten();
    properties.find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or(&Value::Null, |(_, value)| value)
}

fn quantity(
    feature: &Value,
    name: &'static str,
    range: RangeInclusive<f64>,
    expected: &'static str,
    spot: &Spot,
) -> Outcome<Option<f64>> {
    let value = property(feature, name);
    let is_missing = value.is_null() || value.as_str().map(Number::parse) == Some(Number::Missing);
    match number(value).filter(|number| range.contains(number)) {
        None if !is_missing => Err(must_be(name, expected, spot))?,
        number => Ok(number),
    }
}

/// The rings or lines of any geometry, in metres or degrees. A point is a line of one point.
fn lines_of(geometry: &Value, system: System) -> Option<Vec<Vec<[f64; 2]>>> {
    let coordinates = &geometry["coordinates"];
    let each = |list: &Value| list.as_array()?.iter().map(line).collect::<Option<Vec<_>>>();
    let mut lines = match geometry["type"].as_str()? {
        "Point" => vec![vec![point(coordinates)?]],
        "MultiPoint" | "LineString" => vec![line(coordinates)?],
        "MultiLineString" | "Polygon" => each(coordinates)?,
        _ => coordinates.as_array()?.iter().map(each).collect::<Option<Vec<_>>>()?.concat(),
    };
    for point in lines.iter_mut().flatten() {
        *point = match system {
            System::Feet => point.map(|feet| feet * FOOT_M),
            System::WebMercator => degrees_of_mercator(*point),
            _ => *point,
        };
    }
    (!lines.is_empty()).then_some(lines)
}
