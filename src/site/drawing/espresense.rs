//! A site in ESPresense-companion's `config.yaml`.
//!
//! The file also holds the broker's password. So only `floors` and `nodes` are looked at, and a message
//! quotes nothing but their names.

use super::feature::{Drawing, Feature, Part, line, must_be, number, point, text};
use super::problem::SiteProblem;
use super::yaml;
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::positions::HEIGHT;
use crate::input::table::Records;
use serde_json::Value;

/// Returns the name of the format.
pub(super) fn read(source: &str, drawing: &mut Drawing, anchors: &mut Records) -> Outcome<&'static str> {
    let config =
        yaml::parse(source).map_err(|line| SiteProblem::BadYaml.at(Spot::row(&drawing.file, line)))?;
    let file = Spot::file(&drawing.file);
    for floor in list(&config, "floors", &file)? {
        read_floor(floor, drawing)?;
    }
    let mut moving = Vec::new();
    for node in list(&config, "nodes", &file)? {
        let (id, _, spot) = identify(node, "node", drawing)?;
        if node["stationary"].as_str().is_some_and(|it| it.eq_ignore_ascii_case("false")) {
            moving.push(spot);
            continue;
        }
        let [x, y] = point(&node["point"]).ok_or_else(|| must_be("point", "[x, y, z] in metres", &spot))?;
        let z = number(&node["point"][2]);
        let mut floors = Vec::new();
        for name in list(node, "floors", &spot)?.iter().filter_map(text) {
            floors.push(drawing.floors.add(&name, &|| spot.clone(), &mut drawing.notes)?);
        }
        let mut record = vec![("anchor", id), ("x", x.to_string()), ("y", y.to_string())];
        record.extend(z.map(|z| ("z", (z - drawing.floors.lowest_m()).to_string())));
        // A node lists the floors that it helps to locate on, which may be more than the one that it is on.
        record.extend(drawing.floors.at_height(&floors, z).map(|name| ("floor", name.to_owned())));
        let record = record.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        anchors.push(&record, line_of(node).unwrap_or(1))?;
    }
    drawing.leave_out(moving, "it is not stationary");
    Ok("ESPresense-companion's configuration")
}

fn read_floor(floor: &Value, drawing: &mut Drawing) -> Outcome<()> {
    let (id, name, spot) = identify(floor, "floor", drawing)?;
    let heights = [0, 1].map(|corner| HEIGHT.check("", number(&floor["bounds"][corner][2])?).ok());
    let index = drawing.floors.declare(&name, &id, heights.into_iter().flatten().reduce(f64::min), &spot)?;
    for room in list(floor, "rooms", &spot)? {
        let (_, name, spot) = identify(room, "room", drawing)?;
        let ring = line(&room["points"]).ok_or_else(|| must_be("points", "a list of [x, y]", &spot))?;
        drawing.add(Feature { part: Part::Room, name, floor: Some(index), lines: vec![ring], spot })?;
    }
    Ok(())
}

/// The id, the name and the spot of a floor, a room or a node. It needs only one of the first two.
fn identify(item: &Value, what: &str, drawing: &Drawing) -> Outcome<(String, String, Spot)> {
    let (id, name) = (text(&item["id"]), text(&item["name"]));
    let name = name.or(id.clone());
    let spot = drawing.spot(line_of(item), what, name.as_deref());
    let name = name.ok_or_else(|| must_be("its name or id", "given", &spot))?;
    Ok((id.unwrap_or_else(|| snake_case(&name)), name, spot))
}

fn line_of(item: &Value) -> Option<usize> {
    item[yaml::LINE].as_u64().map(|line| line as usize)
}

fn list<'a>(item: &'a Value, key: &'static str, spot: &Spot) -> Outcome<&'a [Value]> {
    match &item[key] {
        Value::Null => Ok(&[]),
        Value::Array(items) => Ok(items),
        _ => Err(must_be(key, "a list", spot))?,
    }
}

/// "Living Room" and "LivingRoom" are both `living_room`.
fn snake_case(name: &str) -> String {
    let (mut id, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_alphanumeric() {
            let starts_word =
                !previous.is_alphanumeric() || (previous.is_lowercase() && letter.is_uppercase());
            id.extend(
                (starts_word && !id.is_empty()).then_some('_').into_iter().chain(letter.to_lowercase()),
            );
        }
        previous = letter;
    }
    id
}
