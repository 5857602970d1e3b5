//! A survey's anchors and model as a scenario for Explore.

use super::scene::first_stations;
use super::{PageSurvey, ready};
use crate::model::{Point, Vec2};
use crate::simulate::scenario::MAX_ANCHORS;
use crate::view::text::rounded;
use serde_json::json;
use wasm_bindgen::prelude::*;

/// Coordinates further out than this are a map's, and are moved to where they can be read and edited.
const FAR_FROM_ORIGIN_M: f64 = 1e4;

#[wasm_bindgen]
impl PageSurvey {
    /// As JSON: the `scenario`, with its node at a fix or else among the anchors, and the `shift` in metres
    /// that was added to every position.
    pub fn scenario(&self, fix: Option<usize>) -> Result<String, JsError> {
        let (survey, located) = self.results()?;
        let (model, extent, mut stations) = (ready(&located.model)?, survey.extent(), first_stations(survey));
        let node = fix.and_then(|fix| located.rows.get(fix)?.location.position);
        let node = node.unwrap_or(extent.lerp(0.55, 0.45));
        let mut distances: Vec<f64> = stations.iter().map(|(_, at)| at.distance(node)).collect();
        crate::statistics::sort(&mut distances);
        stations
            .retain(|(_, at)| distances.get(MAX_ANCHORS).is_none_or(|&cutoff| at.distance(node) < cutoff));

        let origin = survey.lat_lon(Point::default());
        let is_far = origin.is_none() && extent.min.distance(Point::default()) > FAR_FROM_ORIGIN_M;
        let shift =
            if is_far { Vec2::new(-extent.min.x.round(), -extent.min.y.round()) } else { Vec2::default() };
        let moved = |point: Point| Point::new(rounded(point.x + shift.x, 3), rounded(point.y + shift.y, 3));
        let anchors = stations.iter().map(|&(station, at)| {
            let (anchor, Point { x, y }) = (survey.anchor_at(model, station), moved(at));
            let (sigma_a, sigma_p) = (rounded(anchor.sigma_a, 3), rounded(anchor.sigma_p, 2));
            let name = survey.anchor_names().get(station.anchor);
            json!({"name": name, "x": x, "y": y, "sigma_a": sigma_a, "sigma_p": sigma_p})
        });
        let path_loss = model.path_loss;
        let mut scenario = json!({
            "version": 1,
            "path_loss": {"p0_dbm": rounded(path_loss.rssi_at(1.0), 2), "eta": rounded(path_loss.eta, 3)},
            "anchors": anchors.collect::<Vec<_>>(),
            "blind": moved(node),
            "start": moved(extent.lerp(0.3, 0.3)),
        });
        if let Some((lat, lon)) = origin {
            scenario["origin"] = json!({"lat": lat, "lon": (lon + 180.0).rem_euclid(360.0) - 180.0});
        }
        Ok(json!({"scenario": scenario, "shift": Point::new(shift.x, shift.y)}).to_string())
    }
}
