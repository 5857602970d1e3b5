//! What the page asks about the located fixes: rows of the list, one fix's readings, and files.

use super::{PageSurvey, note_view, packed, ready};
use crate::survey::explain::ReadingDetail;
use crate::survey::{Format, Location};
use crate::view::overlay::{Focus, RangeCircle, RoutePoint};
use crate::web::convert::{failure, to_js};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Of one fix's readings, the strongest so many are listed and drawn as ranges.
const MAX_READINGS: usize = 300;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RowView {
    fix: usize,
    /// With any name.
    id: String,
    /// In the user's coordinates.
    position: Option<String>,
    major_m: Option<f64>,
    minor_m: Option<f64>,
    error_m: Option<f64>,
    status: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Detail<'a> {
    row: RowView,
    readings: Vec<ReadingView<'a>>,
    reading_count: usize,
    power_shift_db: f64,
    blocked_anchor: Option<&'a str>,
    /// For a transmitter of a walk: the path loss that fits it, and the span of its readings.
    p0: Option<f64>,
    eta: Option<f64>,
    weakest_dbm: f64,
    strongest_dbm: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ReadingView<'a> {
    anchor: &'a str,
    rssi: f64,
    packets: u32,
    range_m: f64,
    distance_m: Option<f64>,
    residual_db: Option<f64>,
    is_blocked: bool,
}

fn format_named(name: &str) -> Result<Format, JsError> {
    name.parse().map_err(|_| failure("no such format"))
}

#[wasm_bindgen]
impl PageSurvey {
    /// `count` of the selected fixes, from the one at `start` among them.
    pub fn rows(&self, start: usize, count: usize) -> Result<JsValue, JsError> {
        let fixes = self.selected.iter().skip(start).take(count);
        to_js(&fixes.map(|&fix| self.row(fix)).collect::<Result<Vec<_>, _>>()?)
    }

    /// What is behind a fix.
    pub fn detail(&self, fix: usize) -> Result<JsValue, JsError> {
        let (row, (survey, located)) = (self.row(fix)?, self.results()?);
        let (about, heard) = (located.rows[fix], survey.readings_of(fix));
        let readings = self.strongest_readings(fix)?.into_iter().map(|reading| ReadingView {
            anchor: survey.anchor_names().get(reading.anchor),
            rssi: reading.rssi,
            packets: reading.packets,
            range_m: reading.range_m,
            distance_m: reading.distance_m,
            residual_db: reading.residual_db,
            is_blocked: reading.is_blocked,
        });
        to_js(&Detail {
            row,
            readings: readings.collect(),
            reading_count: heard.len(),
            power_shift_db: about.power_shift_db,
            blocked_anchor: about.blocked.map(|anchor| survey.anchor_names().get(anchor)),
            p0: about.path_loss.map(|fit| fit.rssi_at(1.0)),
            eta: about.path_loss.map(|fit| fit.eta),
            weakest_dbm: heard.iter().map(|reading| reading.rssi).reduce(f64::min).unwrap_or(0.0),
            strongest_dbm: heard.iter().map(|reading| reading.rssi).reduce(f64::max).unwrap_or(0.0),
        })
    }

    /// The same for the map: a fix's ranges, or the route along which a transmitter was heard.
    pub fn focus(&self, fix: usize) -> Result<Vec<u8>, JsError> {
        let (fix, survey) = (self.row(fix)?.fix, ready(&self.survey)?);
        let circles = self.strongest_readings(fix)?.into_iter().map(|reading| RangeCircle {
            centre: reading.position,
            radius_m: reading.level_range_m,
            is_blocked: reading.is_blocked,
        });
        let heard = if self.is_walk() { survey.readings_of(fix) } else { &[] };
        let mut route: Vec<RoutePoint> =
            heard.iter().map(|it| RoutePoint { position: survey.station_of(it).1, rssi: it.rssi }).collect();
        route.sort_unstable_by(|a, b| a.rssi.total_cmp(&b.rssi));
        let outline =
            if self.is_walk() { survey.find_outline(fix, &self.find_settings)? } else { Vec::new() };
        packed(&Focus { fix, circles: circles.collect(), route, outline })
    }

    /// Throws a note if the format cannot hold the survey, and gives one if it may be misread.
    #[wasm_bindgen(js_name = checkFormat)]
    pub fn check_format(&self, format: &str) -> Result<JsValue, JsValue> {
        let warning = ready(&self.survey)?.check_format(format_named(format)?)?;
        Ok(to_js(&warning.as_ref().map(note_view))?)
    }

    /// The selected fixes, as the command line's `--format` writes them.
    pub fn export(&self, format: &str) -> Result<Vec<u8>, JsError> {
        let ((survey, located), mut bytes) = (self.results()?, Vec::new());
        survey.write_only(&self.selected, located, format_named(format)?, &mut bytes).map_err(failure)?;
        Ok(bytes)
    }

    #[wasm_bindgen(js_name = modelFile)]
    pub fn model_file(&self) -> Result<String, JsError> {
        let used = self.located.as_ref().and_then(|located| located.model.as_ref());
        Ok(used.map_or_else(|| ready(&self.model), Ok)?.to_json())
    }
}

impl PageSurvey {
    fn row(&self, fix: usize) -> Result<RowView, JsError> {
        let (survey, located) = self.results()?;
        let Location { position, ellipse, status, .. } =
            located.rows.get(fix).ok_or_else(|| failure("no such fix"))?.location;
        Ok(RowView {
            fix,
            id: survey.label_of(fix),
            position: position.map(|at| survey.spell(at)),
            major_m: ellipse.map(|ellipse| ellipse.major_m),
            minor_m: ellipse.map(|ellipse| ellipse.minor_m),
            error_m: position.zip(survey.fixes()[fix].truth).map(|(at, truth)| at.distance(truth)),
            status: status.name(),
        })
    }

    fn strongest_readings(&self, fix: usize) -> Result<Vec<ReadingDetail>, JsError> {
        let (survey, located) = self.results()?;
        let mut readings = if self.is_walk() { Vec::new() } else { survey.explain(located, fix) };
        readings.sort_by(|a, b| b.rssi.total_cmp(&a.rssi));
        readings.truncate(MAX_READINGS);
        Ok(readings)
    }
}
