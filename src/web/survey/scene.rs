//! What the worker hands to the map and the lists once the positions are known.

use super::{NoteView, PageSurvey, ScoreView, note_views, packed, ready};
use crate::Estimator;
use crate::infer::Task;
use crate::model::{Ellipse, Point};
use crate::report::paths::{Path, tag_colour};
use crate::survey::Clock;
use crate::survey::{Station, Status, Survey};
use crate::view::look::Colour;
use crate::web::convert::to_js;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

/// A walk's route is drawn through at most this many of its points until a transmitter is chosen.
const MAX_ROUTE_POINTS: usize = 20_000;

/// All that the map draws, in metres.
#[derive(Serialize, Deserialize)]
pub(super) struct Scene {
    /// The longitude and latitude of the origin, for a survey in degrees.
    pub origin: Option<[f64; 2]>,
    /// Two corners of the posterior's box.
    pub area: Option<[Point; 2]>,
    pub estimator: Estimator,
    pub anchors: Vec<AnchorMark>,
    /// In the survey's order.
    pub fixes: Vec<FixMark>,
    pub paths: Vec<PathMark>,
    /// Whether each path's fixes are joined by lines.
    pub has_lines: bool,
    /// For a walk: where the receiver went, and the id of each transmitter.
    pub route: Vec<Point>,
    pub transmitters: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct AnchorMark {
    pub name: String,
    pub position: Point,
    pub is_misplaced: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct FixMark {
    pub position: Option<Point>,
    pub truth: Option<Point>,
    pub mirror: Option<Point>,
    major_m: f32,
    minor_m: f32,
    bearing_deg: f32,
    pub is_ok: bool,
    pub tag: Option<usize>,
    pub seconds: Option<f64>,
}

/// One tag's timed fixes, in time order.
#[derive(Serialize, Deserialize)]
pub(super) struct PathMark {
    pub name: String,
    pub fixes: Vec<usize>,
    pub longest_wait_s: f64,
}

impl FixMark {
    pub fn ellipse(&self) -> Ellipse {
        Ellipse {
            major_m: self.major_m.into(),
            minor_m: self.minor_m.into(),
            bearing_deg: self.bearing_deg.into(),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Overview<'a> {
    has_positions: bool,
    has_box: bool,
    in_degrees: bool,
    fixes: usize,
    /// "utc", "wall" or "elapsed", if fixes have times.
    clock: Option<&'static str>,
    anchors: Vec<AnchorView<'a>>,
    tags: Vec<TagView<'a>>,
    /// The power shift of the fixes that have no tag.
    untagged_shift_db: Option<f64>,
    notes: Vec<NoteView<'a>>,
    /// Of every fix that has both a position and truth.
    score: Option<ScoreView>,
}

#[derive(Serialize)]
struct AnchorView<'a> {
    index: usize,
    name: &'a str,
    x: f64,
    y: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct TagView<'a> {
    name: &'a str,
    colour: String,
    fixes: usize,
    not_ok: usize,
    power_shift_db: f64,
}

pub(super) fn colour_of_tag(tag: usize) -> Colour {
    Colour { rgb: tag_colour(tag), alpha: 1.0 }
}

/// Each anchor where it first stood.
pub(super) fn first_stations(survey: &Survey) -> Vec<(&Station, Point)> {
    let mut is_seen = vec![false; survey.anchor_names().len()];
    let placed = survey.stations().iter().filter_map(|station| Some((station, station.position?)));
    placed.filter(|(station, _)| !std::mem::replace(&mut is_seen[station.anchor], true)).collect()
}

#[wasm_bindgen]
impl PageSurvey {
    /// For [`PageMap`](super::map::PageMap). Before any position is known it has the anchors and the truth.
    pub fn scene(&self) -> Result<Vec<u8>, JsError> {
        let (survey, located) = (ready(&self.survey)?, self.located.as_ref());
        let anchor = |(station, position): (&Station, Point)| AnchorMark {
            name: survey.anchor_names().get(station.anchor).to_owned(),
            position,
            is_misplaced: self.misplaced.contains(&station.anchor),
        };
        let path = |path: Path| PathMark {
            name: path.tag.map_or("", |tag| survey.tags().get(tag)).to_owned(),
            fixes: path.steps.iter().map(|step| step.fix).collect(),
            longest_wait_s: path.longest_wait_s(),
        };
        let model = located.filter(|it| it.task == Task::Locate).and_then(|located| located.model.as_ref());
        let mut scene = Scene {
            origin: survey.lat_lon(Point::default()).map(|(lat, lon)| [lon, lat]),
            area: located.and_then(|located| located.area).map(|area| [area.min, area.max]),
            estimator: model.map_or(Estimator::Posterior, |model| model.estimator),
            anchors: Vec::new(),
            fixes: (0..survey.fixes().len()).map(|fix| self.mark(survey, fix)).collect(),
            paths: Vec::new(),
            has_lines: located.is_some_and(|located| located.task == Task::Track),
            route: Vec::new(),
            transmitters: Vec::new(),
        };
        if self.is_walk() {
            let route: Vec<Point> = survey.stations().iter().filter_map(|station| station.position).collect();
            scene.route = crate::statistics::thinned(&route, MAX_ROUTE_POINTS);
            scene.transmitters = (0..survey.fixes().len())
                .map(|fix| survey.name_of(fix).unwrap_or(survey.fix_id(fix)).to_owned())
                .collect();
        } else {
            scene.anchors = first_stations(survey).into_iter().map(anchor).collect();
            scene.paths = Path::all_of(survey).into_iter().map(path).collect();
        }
        packed(&scene)
    }

    /// What the lists and the controls need to know of the same scene.
    pub fn overview(&self) -> Result<JsValue, JsError> {
        let (survey, located) = (ready(&self.survey)?, self.located.as_ref());
        let tag = |tag: usize| TagView {
            name: survey.tags().get(tag),
            colour: colour_of_tag(tag).css(),
            fixes: 0,
            not_ok: 0,
            power_shift_db: 0.0,
        };
        let tag_count = if located.is_none() || self.is_walk() { 0 } else { survey.tags().len() };
        let (mut tags, mut untagged_shift_db) = ((0..tag_count).map(tag).collect::<Vec<_>>(), None);
        for (fix, row) in survey.fixes().iter().zip(located.iter().flat_map(|located| &located.rows)) {
            match fix.tag.and_then(|tag| tags.get_mut(tag)) {
                Some(tag) => {
                    tag.fixes += 1;
                    tag.not_ok += usize::from(row.location.status != Status::Ok);
                    tag.power_shift_db = row.power_shift_db;
                }
                None => untagged_shift_db = Some(row.power_shift_db),
            }
        }
        let anchor = |(station, Point { x, y }): (&Station, Point)| AnchorView {
            index: station.anchor,
            name: survey.anchor_names().get(station.anchor),
            x,
            y,
        };
        let stations = if self.is_walk() { Vec::new() } else { first_stations(survey) };
        let time = survey.fixes().iter().find_map(|fix| fix.time()).filter(|_| !self.is_walk());
        to_js(&Overview {
            has_positions: located.is_some(),
            has_box: located.is_some_and(|located| located.area.is_some()),
            in_degrees: survey.frame().is_degrees(),
            fixes: survey.fixes().len(),
            clock: time.map(|time| match time.clock() {
                Clock::Utc => "utc",
                Clock::Wall => "wall",
                Clock::Elapsed => "elapsed",
            }),
            anchors: stations.into_iter().map(anchor).collect(),
            tags,
            untagged_shift_db,
            notes: located.map_or(Vec::new(), |located| note_views(&located.warnings)),
            score: located.and_then(|located| survey.score(located)).map(Into::into),
        })
    }
}

impl PageSurvey {
    pub(super) fn is_walk(&self) -> bool {
        self.survey.as_ref().is_some_and(Survey::is_walk)
    }

    fn mark(&self, survey: &Survey, fix: usize) -> FixMark {
        let (about, location) = (&survey.fixes()[fix], self.located.as_ref().map(|it| it.rows[fix].location));
        let ellipse = location.and_then(|location| location.ellipse);
        FixMark {
            position: location.and_then(|location| location.position),
            truth: about.truth,
            mirror: location.and_then(|location| location.mirror),
            major_m: ellipse.map_or(0.0, |ellipse| ellipse.major_m as f32),
            minor_m: ellipse.map_or(0.0, |ellipse| ellipse.minor_m as f32),
            bearing_deg: ellipse.map_or(0.0, |ellipse| ellipse.bearing_deg as f32),
            is_ok: location.is_some_and(|location| location.status == Status::Ok),
            tag: about.tag.filter(|_| !self.is_walk()),
            seconds: survey.fixes()[fix].time().map(|time| time.seconds()),
        }
    }
}
