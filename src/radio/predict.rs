//! A model applied to a site, and what it predicts that each station hears.

use super::kriging::MapPoint;
use super::lattice::Lattice;
use super::likelihood::Prediction;
use super::model::{Model, default_padding};
use super::obstacles::Obstacles;
use super::response::{AnchorResponse, Response};
use super::shadows::{Residuals, Shadow, Shadows};
use super::tables::Tables;
use crate::log::{Reading, Survey};
use crate::model::{Anchor, Measurement, Point, Real, Rect, Vec2, limits};
use crate::site::crossing::Crossed;
use crate::site::{Site, Station};
use crate::tuning::TUNING;
use std::f64::consts::LN_10;
use std::sync::Arc;

/// A noise-free reading would otherwise have an infinite weight.
const MIN_SIGMA_DB: f64 = 1e-3;
const CELLS_PER_ROOM_SIDE: f64 = 4.0;
const MAX_ROOM_DEPTH: u32 = 6;
const FAR_STOREYS: usize = 100;
const MIN_SQUARED_M: f64 = 1e-12;
/// An anchor that is less likely than this to hear a place says nothing of it by its silence.
const NEGLIGIBLE_CHANCE: f64 = 3e-3;

/// It owns all that it needs, so a running tracker can swap it for another.
pub(crate) struct Radio {
    pub site: Arc<Site>,
    pub model: Model,
    pub response: Response,
    /// For each of the site's anchors, its index in the model.
    calibrated: Vec<Option<usize>>,
    /// In the order of their stations.
    pub listeners: Vec<Listener>,
    pub obstacles: Obstacles,
    pub has_heights: bool,
    pub has_rooms: bool,
    pub has_solid_walls: bool,
    /// The box in which the node is taken to be.
    pub area: Rect,
    /// The part of the box in which it is most likely.
    pub usual_area: Rect,
    pub lattice: Lattice,
    /// The depth at which a usual room covers enough cells for its probability to be summed.
    pub room_depth: u32,
    pub(super) shadows: Option<Shadows>,
    pub(super) tables: Tables,
}

/// A station whose silence is evidence.
pub(crate) struct Listener {
    pub station: usize,
    position: Point,
    /// How far off it may hear the test tag.
    reach_m: f64,
}

impl Listener {
    /// Whether it may hear, from anywhere in `rect`, a tag that is heard `factor` times as far.
    pub(super) fn reaches(&self, rect: Rect, factor: f64) -> bool {
        let away = rect.nearest(self.position).to(self.position);
        away.dot(away) < (factor * self.reach_m).powi(2)
    }
}

/// How things stand for some fixes, where that may differ from the day of the calibration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conditions {
    pub storey: usize,
    /// Above that storey's floor.
    pub node_z: Option<f64>,
    /// Added to the signal, and not to the noise floor.
    pub signal_shift_db: f64,
    /// How much of the mapped shadowing is still there, from 0 to 1.
    pub map_trust: f64,
    /// Noise that the calibration's readings did not have, such as that of single packets.
    pub extra_noise_db: f64,
    pub blocked_chance: f64,
    /// The variance of the error that is common to all the readings of a fix, over that of each one's own.
    pub shared_variance: f64,
    /// What the log-likelihood is multiplied by.
    pub tempering: f64,
}

/// A reading, less whatever its tag and its anchor are known to add.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rssi {
    pub station: usize,
    pub dbm: f64,
}

impl Conditions {
    /// Those of the calibration.
    pub fn of(model: &Model) -> Self {
        Self {
            storey: 0,
            node_z: model.node_z,
            signal_shift_db: 0.0,
            map_trust: 1.0,
            extra_noise_db: 0.0,
            blocked_chance: model.blocked_chance,
            shared_variance: model.shared_variance,
            tempering: model.tempering,
        }
    }

    /// With at least the usual chance of a blocked path, even where the model expects none.
    pub fn allowing_blocked(self) -> Self {
        Self { blocked_chance: self.blocked_chance.max(TUNING.blocked_chance), ..self }
    }
}

impl Radio {
    /// Every calibrated anchor is taken to be listening.
    pub fn new(site: &Arc<Site>, model: &Model) -> Self {
        let mut radio = Self::without_map(site, model);
        radio.shadows = model.map.as_ref().and_then(|map| {
            if map.in_degrees != site.frame.is_degrees() || !site.anchors_stand_still() {
                return None;
            }
            // A point on a floor that this site lacks is put out of every cell's reach.
            let storeys = if map.floors.is_empty() { 1 } else { radio.obstacles.storeys };
            let storey_of = |index: usize| match map.floors.get(index) {
                Some(name) => site.building.storey_named(name).unwrap_or(storeys + FAR_STOREYS),
                None => 0,
            };
            let on_map =
                |(index, &at)| MapPoint { position: site.frame.project(at), storey: storey_of(index) };
            let points: Vec<MapPoint> = map.points.iter().enumerate().map(on_map).collect();
            let residuals: Vec<Residuals> =
                site.stations.iter().filter_map(|station| radio.residuals(station, &points)).collect();
            Shadows::new(map, &points, &residuals, radio.lattice, [storeys, site.anchor_names.len()])
        });
        radio
    }

    /// For a whole log. An anchor that has no reading in it may be dead, so its silence is no evidence.
    pub fn for_survey(survey: &Survey, model: &Model) -> Self {
        let mut radio = Self::new(&survey.site, model);
        if model.behaviour.detects_dead_anchors {
            let mut is_alive = vec![false; survey.stations().len()];
            survey.readings().iter().for_each(|reading| is_alive[reading.station as usize] = true);
            radio.listeners.retain(|listener| is_alive[listener.station]);
        }
        radio
    }

    /// Far quicker to make, and enough for ranges.
    pub fn without_map(site: &Arc<Site>, model: &Model) -> Self {
        let (response, calibrated) = (model.full_response(), model.indices_of(&site.anchor_names));
        // Where an anchor moves, it is not known where it was silent.
        let silence = response.silence.filter(|_| site.anchors_stand_still());
        let listener = |(index, station): (usize, &Station)| {
            let (position, anchor) = station.position.zip(calibrated[station.anchor])?;
            let faintest = silence?.signal_for(NEGLIGIBLE_CHANCE) - response.anchors[anchor].offset_db;
            // The map may have seen it hear from farther.
            let heard_from = model.map.iter().flat_map(|map| {
                let heard =
                    map.points.iter().zip(&map.anchors[anchor].residuals_db).filter(|it| it.1.is_some());
                heard.map(|(&point, _)| {
                    site.frame.project(point).distance(position) + 3.0 * map.kernel.length_m
                })
            });
            let reach_m = heard_from.fold(response.path_loss.range_at(faintest), f64::max);
            Some(Listener { station: index, position, reach_m })
        };
        let extent = site.extent();
        let area = extent.padded(model.padding.unwrap_or(default_padding(extent)));
        let (lattice, room_m) = (Lattice::over(area), site.plan().room_side_m);
        let is_coarse = |&depth: &u32| {
            room_m > 0.0 && lattice.cell_size(depth).longer_side() * CELLS_PER_ROOM_SIDE > room_m
        };
        let room_depth = (0..MAX_ROOM_DEPTH).take_while(is_coarse).count() as u32;
        Self {
            listeners: site.stations.iter().enumerate().filter_map(listener).collect(),
            obstacles: Obstacles::of(site, model),
            has_heights: site.has_heights(),
            has_rooms: site.building.has_plan(),
            has_solid_walls: site.building.walls.iter().any(|wall| wall.is_solid),
            site: Arc::clone(site),
            model: model.clone(),
            response,
            calibrated,
            area,
            usual_area: model.usual_margins.map_or(area, |margins| margins.around(extent)),
            lattice,
            room_depth,
            shadows: None,
            tables: Tables::default(),
        }
    }

    /// What the response missed of one anchor at the map's test points, unless it has since moved.
    fn residuals(&self, station: &Station, points: &[MapPoint]) -> Option<Residuals> {
        let (map, position) = (self.model.map.as_ref()?, station.position?);
        let mapped = &map.anchors[self.calibrated[station.anchor]?];
        // A position that was only measured again is still the same place.
        let tolerance = (4.0 * self.sigma_a(station)).max(0.2 * map.kernel.length_m);
        let predict = |point: &MapPoint| {
            let storey = point.storey.min(self.obstacles.storeys - 1);
            let signal_shift_db = -self.obstacles.loss_db(&self.site, station, storey, point.position);
            let conditions = Conditions { storey, signal_shift_db, ..Conditions::of(&self.model) };
            let distance = point.position.distance(position).hypot(self.height_above(station, &conditions));
            self.predict_at_distance(station, distance, &conditions)
        };
        (self.site.frame.project(mapped.position).distance(position) <= tolerance)
            .then(|| Residuals::new(station.anchor, map, mapped, points.iter().map(predict)))
    }

    pub fn is_calibrated(&self, anchor: usize) -> bool {
        self.calibrated[anchor].is_some()
    }

    /// Whether there is more to a fix than its distances: a storey, a room, or walls in the way.
    pub fn has_building(&self) -> bool {
        self.obstacles.storeys > 1 || self.has_rooms || self.obstacles.wall_db.is_some()
    }

    /// Roughly, were they spread evenly over the box.
    pub fn anchor_spacing_m(&self) -> f64 {
        let (size, anchors) = (self.area.size(), self.site.anchor_names.len().max(1) as f64);
        let on_each_storey = (anchors / self.obstacles.storeys as f64).max(1.0);
        (size.x * size.y / on_each_storey).sqrt().max(size.length() / on_each_storey)
    }

    pub fn height_above(&self, station: &Station, conditions: &Conditions) -> f64 {
        self.obstacles.height_above(&self.site, station, conditions.storey, conditions.node_z)
    }

    pub fn has_map(&self) -> bool {
        self.shadows.is_some()
    }

    /// Whether the model has a map of this anchor that cannot be used, since it is now elsewhere.
    pub fn has_lost_map(&self, anchor: usize) -> bool {
        let is_used = self.shadows.as_ref().is_some_and(|shadows| shadows.covers(anchor));
        self.model.map.is_some() && self.is_calibrated(anchor) && !is_used
    }

    #[cfg(test)]
    pub fn keeping_at_most(mut self, bytes: usize) -> Self {
        self.tables.max_bytes = bytes;
        self
    }

    /// Frees the tables, which are made again when they are needed.
    pub fn clear_tables(&self) {
        self.tables.clear();
    }

    /// The reading as this model takes it.
    pub fn rssi(&self, reading: &Reading, less_db: f64) -> Rssi {
        Rssi { station: reading.station as usize, dbm: self.model.level_of(reading) - less_db }
    }

    pub fn station(&self, index: usize) -> &Station {
        &self.site.stations[index]
    }

    pub fn anchor_response(&self, station: &Station) -> AnchorResponse {
        self.calibrated[station.anchor].map(|index| self.response.anchors[index]).unwrap_or_default()
    }

    pub fn sigma_a(&self, station: &Station) -> f64 {
        station.sigma_a.unwrap_or(self.model.sigma_a)
    }

    /// The square of the table's own σ_p, or else of the `usual` one. An anchor that was never calibrated has an
    /// unknown offset on top of that.
    #[inline(always)]
    pub fn noise_variance<L: Real>(&self, station: &Station, usual: L) -> L {
        let offset = if self.is_calibrated(station.anchor) { 0.0 } else { self.model.offset_spread };
        match station.sigma_p {
            Some(own) => usual.constant(own * own),
            None => (usual * usual).plus(offset * offset).min(usual.constant(limits::SIGMA_P.max.powi(2))),
        }
    }

    /// The station as the paper's estimators see it.
    pub fn anchor(&self, station: &Station) -> Anchor {
        let scale =
            self.calibrated[station.anchor].map_or(1.0, |index| self.model.anchors[index].sigma_scale);
        Anchor {
            position: station.position.unwrap_or_default(),
            sigma_a: self.sigma_a(station),
            sigma_p: self.noise_variance(station, scale * self.model.sigma_p).sqrt(),
        }
    }

    /// The readings as ranges along the model's straight line, for the paper's estimators. If it is known that
    /// the node is `near` some point, the loss of the walls and storeys on the way there is added back.
    pub fn measurements(
        &self,
        readings: &[Rssi],
        conditions: &Conditions,
        near: Option<Point>,
    ) -> Vec<Measurement> {
        let measurement = |rssi: &Rssi| {
            let station = self.station(rssi.station);
            let offset = self.calibrated[station.anchor].map_or(0.0, |it| self.model.anchors[it].offset_db);
            let loss =
                near.map_or(0.0, |at| self.obstacles.loss_db(&self.site, station, conditions.storey, at));
            let dbm = (rssi.dbm + loss - offset - conditions.signal_shift_db)
                .clamp(limits::POWER.min, limits::POWER.max);
            let measurement = Measurement::new(self.anchor(station), dbm, self.model.path_loss).ok()?;
            Some(Measurement { height: self.height_above(station, conditions), ..measurement })
        };
        readings.iter().filter_map(measurement).collect()
    }

    /// What a station hears at an exact slant distance, without the map.
    pub fn predict_at_distance(
        &self,
        station: &Station,
        distance: f64,
        conditions: &Conditions,
    ) -> Prediction {
        self.unshadowed(station, self.response.path_loss.rssi_at(distance) + conditions.signal_shift_db)
    }

    #[inline(always)]
    #[allow(clippy::manual_map, reason = "a closure that is not inlined would lose the vector instructions")]
    fn unshadowed<L: Real>(&self, station: &Station, signal_dbm: L) -> Prediction<L> {
        let (response, own) = (&self.response, self.anchor_response(station));
        let mean = response.mean(signal_dbm, own);
        let variance = self.noise_variance(station, response.spread.at(mean).times(own.sigma_scale));
        Prediction {
            mean_dbm: mean.plus(own.offset_db),
            variance: variance.max(variance.constant(MIN_SIGMA_DB * MIN_SIGMA_DB)),
            chance_heard: match &response.silence {
                Some(silence) => Some(silence.chance(signal_dbm.plus(own.offset_db))),
                None => None,
            },
        }
    }

    /// What a station hears from anywhere in a cell of this size, which may be 0.
    pub fn predict(
        &self,
        station: &Station,
        centre: Point,
        cell: Vec2,
        conditions: &Conditions,
    ) -> Prediction {
        let offset = centre.to(station.position.unwrap_or_default());
        let shadow = self
            .shadows_of(station, conditions)
            .map(|it| it.over(station.anchor, conditions.storey, centre, cell));
        let loss = self.obstacles.loss_to(&self.site, station, conditions.storey, centre, cell.longer_side());
        self.predict_lanes(station, offset.dot(offset), cell, shadow, loss, conditions)
    }

    /// The map, if it is trusted and covers this station.
    pub(super) fn shadows_of(&self, station: &Station, conditions: &Conditions) -> Option<&Shadows> {
        self.shadows.as_ref().filter(|shadows| conditions.map_trust > 0.0 && shadows.covers(station.anchor))
    }

    /// As [`predict`](Self::predict), for cells at these squared distances in the plane. The cell's size and the
    /// station's σ_a both blur the distance, which shifts the mean and adds to the variance.
    #[inline(always)]
    pub(super) fn predict_lanes<L: Real>(
        &self,
        station: &Station,
        squared_distance: L,
        cell: Vec2,
        shadow: Option<Shadow<L>>,
        loss: Option<Crossed<L>>,
        conditions: &Conditions,
    ) -> Prediction<L> {
        let blur = self.sigma_a(station).powi(2) + cell.dot(cell) / 24.0;
        let (squared, log_variance) = blurred_distance(squared_distance, blur);
        let squared_slant = squared.plus(self.height_above(station, conditions).powi(2));
        let line = self.response.path_loss;
        let db_per_neper = line.eta * 10.0 / LN_10;
        let gain = squared_slant.times(line.d0_m.powi(-2)).ln().times(-0.5 * db_per_neper);
        let slope = (squared / squared_slant).times(db_per_neper);
        let (mut signal, mut signal_variance) =
            (gain.plus(line.p0_dbm + conditions.signal_shift_db), slope * slope * log_variance);
        if let Some(Crossed { mean, variance }) = loss {
            (signal, signal_variance) = (signal - mean, signal_variance + variance);
        }

        let mut prediction = self.unshadowed(station, signal);
        if self.response.floor_dbm.is_some() {
            // Only the share of the received power that is signal changes over the cell.
            let over_mean = signal.plus(self.anchor_response(station).offset_db) - prediction.mean_dbm;
            signal_variance =
                signal_variance * over_mean.max(over_mean.constant(-100.0)).times(LN_10 / 5.0).exp();
        }
        if let (Some(shadows), Some(shadow)) = (&self.shadows, shadow) {
            prediction = shadows.applied(prediction, shadow, conditions.map_trust);
        }
        let more_variance = signal_variance.plus(conditions.extra_noise_db.powi(2));
        Prediction { variance: prediction.variance + more_variance, ..prediction }
    }
}

/// For a distance r to a point that is blurred by this variance on each axis: exp(mean of ln r²), and
/// the variance of ln r. Both are exact at no distance and far away, and close in between.
#[inline(always)]
fn blurred_distance<L: Real>(squared: L, blur: f64) -> (L, L) {
    /// 2 exp(−Euler's γ), and 24 / π².
    const MEAN_AT_ZERO: f64 = 1.123;
    const PRECISION_AT_ZERO: f64 = 2.432;
    let squared = squared.max(squared.constant(MIN_SQUARED_M));
    let ratio = squared.times(1.0 / blur.max(MIN_SQUARED_M * MIN_SQUARED_M)).min(squared.constant(1e18));
    // The cap keeps the product clear of subnormal numbers, which are slow.
    let lift = ratio.min(ratio.constant(50.0)).times(-0.4).exp().times(MEAN_AT_ZERO * blur);
    (squared + lift, ratio.constant(1.0) / (ratio * ratio).plus(PRECISION_AT_ZERO.powi(2)).sqrt())
}

#[cfg(test)]
mod tests {
    use super::blurred_distance;

    #[test]
    fn a_blurred_distance_is_close_to_a_sum_over_the_plane() {
        for distance in [0.0_f64, 0.7, 1.5, 3.0, 8.0] {
            let (mut total, mut sum, mut squares) = (0.0, 0.0, 0.0);
            for index in 0..200 * 200 {
                let [x, y] = [index % 200, index / 200].map(|step| 0.05 * (f64::from(step) - 99.5));
                let (weight, log) = ((-0.5 * (x * x + y * y)).exp(), (x - distance).hypot(y).ln());
                (total, sum, squares) = (total + weight, sum + weight * log, squares + weight * log * log);
            }
            let (mean, variance) = (sum / total, squares / total - (sum / total).powi(2));
            let (squared, found) = blurred_distance(distance * distance, 1.0);
            assert!((0.5 * squared.ln() - mean).abs() < 0.02, "mean at {distance}");
            assert!((found / variance - 1.0).abs() < 0.25, "variance at {distance}: {found} for {variance}");
        }
    }
}
