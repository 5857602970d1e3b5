//! Planning a real site: its table of anchors, and places for more. Explore runs this in a worker.

use crate::model::{Point, Rect};
use crate::report::csv_cell;
use crate::simulate::Scenario;
use crate::simulate::scenario::{MAX_ANCHORS, Origin};
use crate::site::frame::Frame;
use crate::survey::{Kind, ReadOptions, Reader, Survey};
use crate::view::explore::suggest;
use crate::view::text::rounded;
use crate::web::convert::{failure, from_js, to_js};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
struct Site<'a> {
    anchors: Vec<SiteAnchor<'a>>,
    origin: Option<Origin>,
    has_heights: bool,
    warnings: Vec<&'a str>,
}

#[derive(Serialize)]
struct SiteAnchor<'a> {
    name: &'a str,
    x: f64,
    y: f64,
    sigma_a: Option<f64>,
    sigma_p: Option<f64>,
}

fn frame_at(Origin { lat, lon }: Origin) -> Frame {
    Frame::centred_on(&[[lon, lat]])
}

/// A place with few digits near the middle of the anchors, if they came in degrees.
fn origin_of(survey: &Survey) -> Option<Origin> {
    let middle = Rect::around(survey.stations().iter().filter_map(|station| station.position))?.centre();
    survey.lat_lon(middle).map(|(lat, lon)| Origin { lat: rounded(lat, 4), lon: rounded(lon, 4) })
}

/// Reads a table of anchors as a survey does: see `Site` in www/plan/site.js.
#[wasm_bindgen(js_name = pageReadAnchors, unchecked_return_type = "object")]
pub fn read_anchors(name: &str, bytes: Vec<u8>) -> Result<JsValue, JsError> {
    let mut reader = Reader::new();
    reader.add(name, bytes, Some(Kind::Anchors))?;
    let table = reader.read_anchors(&ReadOptions::default())?;
    let survey = Survey::of_site(table.site);
    let origin = origin_of(&survey);
    // Degrees become metres from the origin, to the millimetre. Metres stay as they were written.
    let on_field = |position: Point| {
        let Some(origin) = origin else { return position };
        let Point { x, y } = frame_at(origin).project(survey.frame().unproject(position));
        Point::new(rounded(x, 3), rounded(y, 3))
    };
    let anchors = survey.stations().iter().filter_map(|station| {
        let (Point { x, y }, name) = (on_field(station.position?), survey.anchor_names().get(station.anchor));
        Some(SiteAnchor { name, x, y, sigma_a: station.sigma_a, sigma_p: station.sigma_p })
    });
    let anchors: Vec<_> = anchors.collect();
    if !(3..=MAX_ANCHORS).contains(&anchors.len()) {
        let count = anchors.len();
        return Err(JsError::new(&format!("a scene needs 3 to {MAX_ANCHORS} anchors, and it has {count}")));
    }
    let has_heights = survey.stations().iter().any(|station| station.z.is_some());
    to_js(&Site {
        anchors,
        origin,
        has_heights,
        warnings: table.notes.iter().map(|note| note.text.as_str()).collect(),
    })
}

/// The anchors that are switched on, as a table that a survey reads. One in a region is at its centre.
#[wasm_bindgen(js_name = pageAnchorsCsv)]
pub fn anchors_csv(scenario: &str) -> Result<String, JsError> {
    let scenario = Scenario::from_json(scenario)?;
    let mut csv =
        format!("id,{},sigma_a,sigma_p\n", if scenario.origin.is_some() { "lat,lon" } else { "x,y" });
    let is_taken = |id: &str| scenario.anchors.iter().any(|anchor| anchor.name.as_deref() == Some(id));
    for (anchor, number) in scenario.anchors.iter().zip(1_u32..).filter(|(anchor, _)| anchor.enabled) {
        let mut id = anchor.name.clone().unwrap_or_else(|| number.to_string());
        while anchor.name.is_none() && is_taken(&id) {
            id.insert_str(0, "new-");
        }
        let at = anchor.region.centre();
        let [first, second] = scenario.origin.map_or([at.x, at.y], |origin| {
            let [lon, lat] = frame_at(origin).unproject(at);
            // The seventh decimal is a centimetre.
            [rounded(lat, 7), rounded(lon, 7)]
        });
        csv += &format!("{},{first},{second},{},{}\n", csv_cell(&id), anchor.sigma_a, anchor.sigma_p);
    }
    Ok(csv)
}

/// See `Question` and `Proposal` in www/explore/types.js.
#[wasm_bindgen(js_name = pageSuggest, unchecked_return_type = "object | null")]
pub fn suggest(scenario: &str, question: JsValue) -> Result<JsValue, JsError> {
    to_js(&suggest::suggest(&Scenario::from_json(scenario)?, from_js(question)?).map_err(failure)?)
}
