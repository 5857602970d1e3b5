//! What an anchor hears from a position: the level's mean and spread, and the chance of being heard.
//!
//! [`Radio`] is a model applied to one survey's anchors. [`likelihood`] turns its predictions into the
//! cost of a reading, and [`Grid`] tabulates that cost over the site.

mod accuracy;
mod grid;
mod kriging;
mod lattice;
pub(crate) mod likelihood;
mod map;
mod map_file;
mod model;
mod model_file;
mod response;
mod shadows;

pub use accuracy::Score;
pub(crate) use accuracy::Validation;
pub(crate) use grid::Grid;
pub(crate) use kriging::{Kernel, Neighbourhood};
pub(crate) use lattice::{Lattice, TILE_CELLS, TILE_SIDE, Tile};
pub(crate) use map::{MappedAnchor, RadioMap};
pub(crate) use model::{CalibratedAnchor, Margins, PADDING, default_padding};
pub use model::{Model, Settings};
pub(crate) use response::{AnchorResponse, Response, Silence, Spread, softplus};

use crate::log::{Reading, Station, Survey};
use crate::model::{Anchor, Measurement, Point, Rect, Vec2, limits};
use shadows::Shadows;
use std::f64::consts::LN_10;

/// The share of readings that a calibrated model expects to be blocked, until a log shows more.
pub(crate) const USUAL_BLOCKED_CHANCE: f64 = 0.01;
/// A noise-free reading would otherwise have an infinite weight.
const MIN_SIGMA_DB: f64 = 1e-3;
/// Past the part of the box where anchors and test points were, the prior falls by a factor of e over
/// this share of the longer side, and by this many factors of e at most.
const PRIOR_FALL_SHARE: f64 = 0.02;
const MAX_PRIOR_COST: f64 = 4.0;

/// A model applied to the anchors of one survey.
pub(crate) struct Radio<'a> {
    pub survey: &'a Survey,
    pub model: &'a Model,
    pub response: Response,
    /// For each of the survey's anchors, its index in the model.
    calibrated: Vec<Option<usize>>,
    /// For each station, whether its silence is evidence.
    pub listens: Vec<bool>,
    pub has_silence: bool,
    /// The box in which the node is taken to be.
    pub area: Rect,
    /// The part of the box in which it is most likely.
    pub usual_area: Rect,
    pub lattice: Lattice,
    shadows: Option<Shadows>,
}

/// How things stand for some fixes, where that may differ from the day of the calibration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conditions {
    pub node_z: Option<f64>,
    /// Added to the signal, and not to the noise floor.
    pub signal_shift_db: f64,
    /// How much of the mapped shadowing is still there, from 0 to 1.
    pub map_trust: f64,
    /// Noise that the calibration's readings did not have, such as that of single packets.
    pub extra_noise_db: f64,
    pub blocked_chance: f64,
    /// The variance of what all the readings of a fix share, over that of each one's own noise.
    pub shared_variance: f64,
    /// What the log-likelihood is multiplied by.
    pub tempering: f64,
}

/// A reading, less whatever its tag and its anchor are known to add.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heard {
    pub station: usize,
    pub level_dbm: f64,
}

/// What one station should hear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prediction {
    pub mean_dbm: f64,
    pub variance: f64,
    /// None if the model does not say.
    pub chance_heard: Option<f64>,
}

impl Conditions {
    /// Those of the calibration.
    pub fn of(model: &Model) -> Self {
        Self {
            node_z: model.node_z,
            signal_shift_db: 0.0,
            map_trust: 1.0,
            extra_noise_db: 0.0,
            blocked_chance: model.blocked_chance,
            shared_variance: model.shared_variance,
            tempering: model.tempering,
        }
    }
}

impl<'a> Radio<'a> {
    pub fn new(survey: &'a Survey, model: &'a Model) -> Self {
        let mut radio = Self::without_map(survey, model);
        radio.shadows = model.map.as_ref().and_then(|map| Shadows::new(map, &radio));
        radio
    }

    /// Far quicker to make, and enough for ranges.
    pub fn without_map(survey: &'a Survey, model: &'a Model) -> Self {
        let (response, calibrated) = (model.full_response(), model.indices_of(survey));
        // An anchor that calibration or this whole log never heard may be dead. Where one moves, it
        // is not known where it was silent.
        let mut is_alive = vec![model.is_version_1 || survey.readings().is_empty(); calibrated.len()];
        for reading in survey.readings() {
            is_alive[survey.station_of(reading).0.anchor] = true;
        }
        let has_silence = response.silence.is_some() && survey.anchors_stand_still();
        let listens = |station: &Station| {
            has_silence
                && station.position.is_some()
                && is_alive[station.anchor]
                && calibrated[station.anchor].is_some()
        };
        let listens = survey.stations().iter().map(listens).collect();
        let extent = survey.extent();
        let area = extent.padded(model.padding.unwrap_or(default_padding(extent)));
        let usual_area = model.usual_margins.map_or(area, |margins| margins.around(extent));
        let lattice = Lattice::over(area);
        Self {
            survey,
            model,
            response,
            calibrated,
            listens,
            has_silence,
            area,
            usual_area,
            lattice,
            shadows: None,
        }
    }

    pub fn is_calibrated(&self, anchor: usize) -> bool {
        self.calibrated[anchor].is_some()
    }

    /// The level of the lattice that shows all of the map's detail. It is 0 without a map.
    pub fn map_level(&self) -> u32 {
        self.shadows.as_ref().map_or(0, |shadows| shadows.level)
    }

    pub fn has_map(&self) -> bool {
        self.shadows.is_some()
    }

    /// Whether the model has a map of this anchor that cannot be used, since it is now elsewhere.
    pub fn has_lost_map(&self, anchor: usize) -> bool {
        let is_used = self.shadows.as_ref().is_some_and(|shadows| shadows.covers(anchor));
        self.model.map.is_some() && self.is_calibrated(anchor) && !is_used
    }

    /// The reading as this model takes it.
    pub fn heard(&self, reading: &Reading, less_db: f64) -> Heard {
        Heard { station: reading.station as usize, level_dbm: self.model.level_of(reading) - less_db }
    }

    pub fn station(&self, index: usize) -> &'a Station {
        &self.survey.stations()[index]
    }

    pub fn anchor_response(&self, station: &Station) -> AnchorResponse {
        self.calibrated[station.anchor].map(|index| self.response.anchors[index]).unwrap_or_default()
    }

    pub fn sigma_a(&self, station: &Station) -> f64 {
        station.sigma_a.unwrap_or(self.model.sigma_a)
    }

    /// The table's own σ_p, or else the `usual` one. An anchor that was never calibrated has an unknown
    /// offset on top of that.
    pub fn sigma_p(&self, station: &Station, usual: f64) -> f64 {
        let offset = if self.is_calibrated(station.anchor) { 0.0 } else { self.model.offset_spread };
        station.sigma_p.unwrap_or((usual * usual + offset * offset).sqrt().min(limits::SIGMA_P.max))
    }

    /// The station as the paper's estimators see it.
    pub fn anchor(&self, station: &Station) -> Anchor {
        let scale =
            self.calibrated[station.anchor].map_or(1.0, |index| self.model.anchors[index].sigma_scale);
        Anchor {
            position: station.position.unwrap_or_default(),
            sigma_a: self.sigma_a(station),
            sigma_p: self.sigma_p(station, scale * self.model.sigma_p),
        }
    }

    /// The reading as a range along the model's straight line, for the paper's estimators.
    pub fn measurement(&self, heard: Heard, conditions: &Conditions) -> Option<Measurement> {
        let station = self.station(heard.station);
        let offset = self.calibrated[station.anchor].map_or(0.0, |index| self.model.anchors[index].offset_db);
        let rssi = heard.level_dbm - offset - conditions.signal_shift_db;
        let rssi = rssi.clamp(limits::POWER.min, limits::POWER.max);
        let measurement = Measurement::new(self.anchor(station), rssi, self.model.path_loss).ok()?;
        Some(Measurement { height: height_above(station, conditions.node_z), ..measurement })
    }

    /// What a station hears at an exact slant distance, without the map.
    pub fn predict_at_distance(
        &self,
        station: &Station,
        distance: f64,
        conditions: &Conditions,
    ) -> Prediction {
        self.plain(station, distance, conditions).0
    }

    /// The prediction, and the share of the received power that is signal.
    fn plain(&self, station: &Station, distance: f64, conditions: &Conditions) -> (Prediction, f64) {
        let (response, own) = (&self.response, self.anchor_response(station));
        let signal = response.path_loss.rssi_at(distance) + conditions.signal_shift_db;
        let mean = response.mean(signal, own);
        let sigma = self.sigma_p(station, response.spread.at(mean) * own.sigma_scale).max(MIN_SIGMA_DB);
        let prediction = Prediction {
            mean_dbm: mean + own.offset_db,
            variance: sigma * sigma,
            chance_heard: response.silence.map(|silence| silence.chance(signal + own.offset_db)),
        };
        (prediction, if mean == signal { 1.0 } else { libm::exp((signal - mean) * LN_10 / 10.0) })
    }

    /// What a station hears from anywhere in a cell of this size, which may be 0. Its own position is
    /// off by σ_a too. Both blur the distance, which shifts the mean and adds to the variance.
    pub fn predict(
        &self,
        station: &Station,
        centre: Point,
        cell: Vec2,
        conditions: &Conditions,
    ) -> Prediction {
        let offset = centre.to(station.position.unwrap_or_default());
        let blur = self.sigma_a(station).powi(2) + cell.dot(cell) / 24.0;
        let (squared, log_variance) = blurred_distance(offset.dot(offset), blur);
        let squared_slant = (squared + height_above(station, conditions.node_z).powi(2)).max(1e-12);
        let (mut prediction, signal_share) = self.plain(station, squared_slant.sqrt(), conditions);
        if let Some(shadows) = self.shadows.as_ref().filter(|_| conditions.map_trust > 0.0) {
            prediction = shadows.applied(prediction, station.anchor, centre, cell, conditions.map_trust);
        }
        let slope = signal_share * self.response.path_loss.eta * 10.0 / LN_10 * squared / squared_slant;
        prediction.variance += slope * slope * log_variance + conditions.extra_noise_db.powi(2);
        prediction
    }

    /// Minus the logarithm of the prior, up to a constant.
    pub fn prior_cost(&self, point: Point) -> f64 {
        let (beyond, size) = (self.usual_area.nearest(point).distance(point), self.area.size());
        (beyond / (PRIOR_FALL_SHARE * size.x.max(size.y)).max(1e-9)).min(MAX_PRIOR_COST)
    }
}

/// How far a station is above the node, or 0 if either height is unknown.
pub(crate) fn height_above(station: &Station, node_z: Option<f64>) -> f64 {
    station.z.zip(node_z).map_or(0.0, |(anchor, node)| anchor - node)
}

/// For a distance r to a point that is blurred by this variance on each axis: exp(mean of ln r²), and
/// the variance of ln r. Both are exact at no distance and far away, and close in between.
fn blurred_distance(squared: f64, blur: f64) -> (f64, f64) {
    /// 2 exp(−Euler's γ), and 24 / π².
    const MEAN_AT_ZERO: f64 = 1.123;
    const PRECISION_AT_ZERO: f64 = 2.432;
    if squared >= 25.0 * blur {
        return (squared, blur / squared.max(1e-300));
    }
    let lift = MEAN_AT_ZERO * blur * libm::exp(-0.4 * squared / blur);
    (squared + lift, blur / Vec2::new(squared, PRECISION_AT_ZERO * blur).length())
}

#[cfg(test)]
mod tests {
    use super::blurred_distance;

    #[test]
    fn a_blurred_distance_is_close_to_a_sum_over_the_plane() {
        for distance in [0.0, 0.7, 1.5, 3.0, 8.0] {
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
