//! What the page asks about the located fixes.

use super::map::{ANCHOR_STRIDE, FIX_STRIDE, RANGE_STRIDE};
use super::{PageSurvey, ready};
use crate::model::{Point, Rect, Vec2};
use crate::simulate::scenario::MAX_ANCHORS;
use crate::survey::{Location, Model, Row, Station, Status, Survey};
use crate::web::convert::{failure, to_js};
use crate::web::text::metres;
use wasm_bindgen::prelude::*;

const NOWHERE: Point = Point::new(f64::NAN, f64::NAN);

impl PageSurvey {
    fn results(&self) -> Result<(&Survey, &Model, &[Row]), JsError> {
        let located = ready(&self.located)?;
        Ok((ready(&self.survey)?, ready(&located.model)?, &located.rows))
    }
}

/// Each anchor where it first stood.
fn homes(survey: &Survey) -> Vec<(&Station, Point)> {
    let mut is_seen = vec![false; survey.anchor_names().len()];
    let placed = survey.stations().iter().filter_map(|site| Some((site, site.position?)));
    placed.filter(|(site, _)| !std::mem::replace(&mut is_seen[site.anchor], true)).collect()
}

#[wasm_bindgen]
impl PageSurvey {
    #[wasm_bindgen(js_name = anchorNames)]
    pub fn anchor_names(&self) -> Result<Vec<String>, JsError> {
        let survey = ready(&self.survey)?;
        Ok(homes(survey).iter().map(|(site, _)| survey.anchor_names().get(site.anchor).to_owned()).collect())
    }

    /// The numbers that a [`PageMap`](super::map::PageMap) draws: the posterior's box, the anchors, the fixes.
    pub fn scene(&self) -> Result<Vec<f64>, JsError> {
        let (survey, located) = (ready(&self.survey)?, self.located.as_ref());
        let Rect { min, max } = located.and_then(|located| located.area).unwrap_or(Rect::at(NOWHERE));
        let mut scene = vec![min.x, min.y, max.x, max.y];
        for (site, at) in homes(survey) {
            let anchor: [f64; ANCHOR_STRIDE] = [at.x, at.y, self.misplaced.contains(&site.anchor).into()];
            scene.extend(anchor);
        }
        for (index, fix) in survey.fixes().iter().enumerate() {
            let location = located.map_or(crate::survey::locate(&[]), |located| located.rows[index].location);
            let [at, truth, mirror] =
                [location.position, fix.truth, location.mirror].map(|point| point.unwrap_or(NOWHERE));
            let [major, minor, bearing] =
                location.ellipse.map_or([0.0; 3], |it| [it.major_m, it.minor_m, it.bearing_deg]);
            let is_ok = (location.status == Status::Ok).into();
            let fix: [f64; FIX_STRIDE] =
                [at.x, at.y, truth.x, truth.y, mirror.x, mirror.y, major, minor, bearing, is_ok];
            scene.extend(fix);
        }
        Ok(scene)
    }

    /// The fixes whose id or status contains `text`. "!" finds those that are not ok.
    pub fn find(&self, text: &str) -> Result<Vec<u32>, JsError> {
        let ((survey, _, locations), text) = (self.results()?, text.to_ascii_lowercase());
        let matches = |&fix: &usize| match locations[fix].location.status {
            status if text == "!" => status != Status::Ok,
            status => status.name() == text || survey.fix_id(fix).to_ascii_lowercase().contains(&text),
        };
        Ok((0..locations.len()).filter(matches).map(|fix| fix as u32).collect())
    }

    /// A fix's id, position, ellipse, number of anchors, error and status.
    pub fn row(&self, fix: usize) -> Result<Vec<String>, JsError> {
        let (survey, _, locations) = self.results()?;
        let Location { position, ellipse, anchors_used, status, .. } =
            locations.get(fix).ok_or_else(|| failure("no such fix"))?.location;
        let error = position.zip(survey.fixes()[fix].truth).map(|(at, truth)| metres(at.distance(truth)));
        Ok(vec![
            survey.fix_id(fix).to_owned(),
            position.map(|at| survey.spell(at)).unwrap_or_default(),
            ellipse
                .map(|ellipse| format!("{} × {}", metres(ellipse.major_m), metres(ellipse.minor_m)))
                .unwrap_or_default(),
            anchors_used.to_string(),
            error.unwrap_or_default(),
            status.name().to_owned(),
        ])
    }

    /// What is behind a fix: rows of text, and the circles for the map.
    pub fn detail(&self, fix: usize) -> Result<JsValue, JsError> {
        let (survey, mut rows, mut circles) = (ready(&self.survey)?, Vec::new(), Vec::new());
        for it in survey.explain(ready(&self.located)?, fix) {
            rows.push(vec![
                survey.anchor_names().get(it.anchor).to_owned(),
                format!("{:.1}", it.rssi).replace('-', "−"),
                it.packets.to_string(),
                metres(it.range_m),
                it.distance_m.map(metres).unwrap_or_default(),
                it.residual_db
                    .map(|residual| format!("{residual:+.1}").replace('-', "−"))
                    .unwrap_or_default(),
            ]);
            let circle: [f64; RANGE_STRIDE] = [it.position.x, it.position.y, it.level_range_m];
            circles.extend(circle);
        }
        to_js(&(rows, circles))
    }

    /// The text of a file: "csv", "geojson" or "model".
    pub fn export(&self, format: &str) -> Result<String, JsError> {
        let ((survey, model, _), mut bytes) = (self.results()?, Vec::new());
        let Ok(format) = format.parse() else { return Ok(model.to_json()) };
        survey.write(ready(&self.located)?, format, &mut bytes).map_err(failure)?;
        String::from_utf8(bytes).map_err(failure)
    }

    /// The anchors and the model as a scenario, with its node at a fix or else among the anchors.
    pub fn scenario(&self, fix: Option<usize>) -> Result<String, JsError> {
        let (survey, model, locations) = self.results()?;
        let (extent, mut anchors) = (survey.extent(), homes(survey));
        let node =
            fix.and_then(|fix| locations.get(fix)?.location.position).unwrap_or(extent.lerp(0.55, 0.45));
        let mut distances: Vec<f64> = anchors.iter().map(|(_, at)| at.distance(node)).collect();
        crate::statistics::sort(&mut distances);
        anchors.retain(|(_, at)| distances.get(MAX_ANCHORS).is_none_or(|&cutoff| at.distance(node) < cutoff));
        // Map coordinates are moved to the origin, where they can be read and edited.
        let is_far = extent.min.distance(Point::default()) > 1e4;
        let shift =
            if is_far { Vec2::new(-extent.min.x.round(), -extent.min.y.round()) } else { Vec2::default() };
        let place = |point: Point| {
            let Point { x, y } = point.moved(shift);
            format!(r#""x": {x:.3}, "y": {y:.3}"#)
        };
        let anchor = |&(site, at): &(&Station, Point)| {
            let anchor = survey.anchor_at(model, site);
            format!(
                r#"{{{}, "sigma_a": {:.3}, "sigma_p": {:.2}}}"#,
                place(at),
                anchor.sigma_a,
                anchor.sigma_p
            )
        };
        Ok(format!(
            r#"{{"version": 1, "path_loss": {{"p0_dbm": {:.2}, "eta": {:.3}}}, "anchors": [{}], "blind": {{{}}}, "start": {{{}}}}}"#,
            model.path_loss.rssi_at(1.0),
            model.path_loss.eta,
            anchors.iter().map(anchor).collect::<Vec<_>>().join(", "),
            place(node),
            place(extent.lerp(0.3, 0.3)),
        ))
    }
}
