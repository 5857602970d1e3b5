//! What is behind a result, for the page to show.

use crate::infer::{Corrections, Located, Locator};
use crate::log::{Station, Survey};
use crate::model::{Anchor, Point, Vec2};
use crate::radio::{Conditions, Model, Radio};

/// One reading of a fix, beside what the model expects there.
pub(crate) struct ReadingDetail {
    pub anchor: usize,
    pub position: Point,
    pub rssi: f64,
    pub packets: u32,
    /// The range along the model's straight line, and the same in the plane.
    pub range_m: f64,
    pub level_range_m: f64,
    pub distance_m: Option<f64>,
    /// How much stronger it is than that line at the estimate.
    pub residual_db: Option<f64>,
    pub is_blocked: bool,
}

impl Survey {
    /// Nothing for a walk, which has no model.
    pub(crate) fn explain(&self, located: &Located, fix: usize) -> Vec<ReadingDetail> {
        let (Some(model), Some(row)) = (&located.model, located.rows.get(fix)) else { return Vec::new() };
        let radio = Radio::without_map(&self.site, model);
        let corrections = located.corrections.clone().unwrap_or_else(|| Corrections::none(self, &radio));
        let measurements =
            Locator::new(self, &radio, &corrections).measurements_near(fix, row.location.position, row.place);
        let details = self.readings_of(fix).iter().zip(measurements).map(|(reading, measurement)| {
            let (anchor, range_m) = (self.station_of(reading).0.anchor, measurement.range);
            let distance_m = row.location.position.map(|position| measurement.distance_from(position));
            ReadingDetail {
                anchor,
                position: measurement.anchor,
                rssi: reading.rssi,
                packets: reading.packets,
                range_m,
                level_range_m: (range_m * range_m - measurement.height * measurement.height).max(0.0).sqrt(),
                distance_m,
                residual_db: distance_m
                    .map(|it| model.path_loss.rssi_at(range_m) - model.path_loss.rssi_at(it)),
                is_blocked: row.blocked == Some(anchor),
            }
        });
        details.collect()
    }

    /// How many dB the map adds to what one anchor hears from each point, if the model has its map.
    pub(crate) fn radio_map(&self, model: &Model, anchor: usize, points: &[Point]) -> Option<Vec<f64>> {
        let radio = Radio::new(&self.site, model);
        let station = self.stations().iter().find(|station| station.anchor == anchor)?;
        let mean = |point, map_trust| {
            radio
                .predict(station, point, Vec2::default(), &Conditions { map_trust, ..Conditions::of(model) })
                .mean_dbm
        };
        let shadow = |&point: &Point| {
            if radio.area.contains(point) { mean(point, 1.0) - mean(point, 0.0) } else { 0.0 }
        };
        let is_mapped = radio.has_map() && radio.is_calibrated(anchor) && !radio.has_lost_map(anchor);
        is_mapped.then(|| points.iter().map(shadow).collect())
    }

    /// The station with the noise that the model gives it.
    pub(crate) fn anchor_at(&self, model: &Model, station: &Station) -> Anchor {
        Radio::without_map(&self.site, model).anchor(station)
    }
}
