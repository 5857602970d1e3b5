//! What calibration learns, or the user types in.

use super::accuracy::{Score, Validation};
use super::map::RadioMap;
use super::response::{AnchorResponse, Response, Spread};
use super::settings::Settings;
use crate::Estimator;
use crate::log::Reading;
use crate::model::{InputError, PathLoss, Rect, Vec2, limits};
use crate::site::names::Names;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The posterior's box reaches past the anchors by this share of their longer side, by default.
const DEFAULT_PADDING: f64 = 0.1;

/// How RSSI falls with distance at a site, and how to locate there. docs/model-file.md gives the JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) behaviour: Behaviour,
    /// Whether it was estimated from a log with no truth.
    pub(crate) is_rough: bool,
    pub(crate) path_loss: PathLoss,
    pub(crate) sigma_p: f64,
    /// For anchors whose table gives none.
    pub(crate) sigma_a: f64,
    /// For fixes whose tables give none.
    pub(crate) node_z: Option<f64>,
    pub(crate) anchors: Vec<CalibratedAnchor>,
    /// The standard deviation of an offset that is not known.
    pub(crate) offset_spread: f64,
    pub(crate) estimator: Estimator,
    /// What the axes of an estimator's ellipses are multiplied by.
    pub(crate) ellipse_scales: BTreeMap<Estimator, f64>,
    /// How far the posterior's box reaches past the anchors, if not by the default.
    pub(crate) padding: Option<f64>,
    /// How far past the anchors the test points went. Beyond that the node is less likely.
    pub(crate) usual_margins: Option<Margins>,
    pub(crate) tempering: f64,
    /// The share of readings that the posterior expects to be blocked.
    pub(crate) blocked_chance: f64,
    /// How a tag is held changes all of a fix's readings together. This is the variance of that part, over
    /// that of each reading's own noise.
    pub(crate) shared_variance: f64,
    /// For a wall whose own loss the site does not give. None unless it was learnt or typed.
    pub(crate) wall_loss_db: Option<f64>,
    /// The same through the first floor slab, and through each further one.
    pub(crate) storey_loss_db: Option<[f64; 2]>,
    /// What the posterior uses in place of the plain path loss, if it has learnt more.
    pub(crate) response: Option<Response>,
    pub(crate) map: Option<RadioMap>,
    /// How each estimator did on held-out fixes, and how they were held out. For the reader only.
    pub(crate) scores: BTreeMap<Estimator, Score>,
    pub(crate) validation: Validation,
}

/// How a model is used. The file's reader derives this from the version, so that old files keep their positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Behaviour {
    /// Whether the noise that LoRa's SNR shows is taken out of a reading.
    pub uses_snr: bool,
    /// Whether a tag's power is corrected from the log, and not only warned of.
    pub corrects_power: bool,
    /// Whether the anchors' gains, the map and the noise are. A typed model has no calibration to drift from.
    pub corrects_drift: bool,
    /// Whether an anchor that a whole log lacks is taken to be dead, and not silent.
    pub detects_dead_anchors: bool,
    /// Whether a fix that fits nowhere is tried again with a blocked path.
    pub retries_blocked: bool,
    pub integrator: Integrator,
}

/// How the posterior of a single fix is summed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Integrator {
    /// From tables. It is quick, and takes any model.
    Lattice,
    /// With each anchor's true position integrated out exactly. It takes neither a map nor a common-mode error.
    Exact,
}

impl Behaviour {
    /// Of a model that was fitted to readings.
    pub const FITTED: Self = Self {
        uses_snr: true,
        corrects_power: true,
        corrects_drift: true,
        detects_dead_anchors: true,
        retries_blocked: true,
        integrator: Integrator::Lattice,
    };
    pub const TYPED: Self = Self { corrects_drift: false, integrator: Integrator::Exact, ..Self::FITTED };
}

/// How one anchor differs from the straight line.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CalibratedAnchor {
    pub id: String,
    /// How many dB it reads above the rest.
    pub offset_db: f64,
    /// Its σ_p over the common one.
    pub sigma_scale: f64,
}

/// Metres past each side of a rectangle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Margins {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

pub(crate) fn default_padding(anchors: Rect) -> f64 {
    (DEFAULT_PADDING * anchors.size().longer_side()).max(1e-3)
}

impl Margins {
    pub fn around(self, rect: Rect) -> Rect {
        Rect::new(
            rect.min.moved(Vec2::new(-self.west, -self.south)),
            rect.max.moved(Vec2::new(self.east, self.north)),
        )
    }
}

impl Model {
    /// A model with no calibration: readings spread by `sigma_p` dB, and anchors whose table gives
    /// no error are off by `sigma_a` metres on each axis. It locates with the anchor-aware estimator.
    ///
    /// ```
    /// use rssi_locate::{PathLoss, survey::Model};
    /// let model = Model::new(PathLoss::new(-40.0, 1.0, 2.2)?, 4.0, 0.5)?;
    /// assert_eq!(Model::from_json(model.to_json()), Ok(model));
    /// # Ok::<(), rssi_locate::InputError>(())
    /// ```
    pub fn new(path_loss: PathLoss, sigma_p: f64, sigma_a: f64) -> Result<Self, InputError> {
        Ok(Self {
            behaviour: Behaviour::TYPED,
            is_rough: false,
            path_loss,
            sigma_p: limits::SIGMA_P.check("sigma_p", sigma_p)?,
            sigma_a: limits::SIGMA_A.check("sigma_a", sigma_a)?,
            node_z: None,
            anchors: Vec::new(),
            offset_spread: 0.0,
            estimator: Estimator::AnchorAware,
            ellipse_scales: BTreeMap::new(),
            padding: None,
            usual_margins: None,
            tempering: 1.0,
            blocked_chance: 0.0,
            shared_variance: 0.0,
            wall_loss_db: None,
            storey_loss_db: None,
            response: None,
            map: None,
            scores: BTreeMap::new(),
            validation: Validation::Points,
        })
    }

    /// The same model, locating with another estimator.
    pub fn with_estimator(self, estimator: Estimator) -> Self {
        Self { estimator, ..self }
    }

    /// The estimator that it locates with.
    pub fn estimator(&self) -> Estimator {
        self.estimator
    }

    /// How each estimator did on fixes that were held out of the calibration.
    pub fn held_out(&self) -> impl Iterator<Item = (Estimator, Score)> {
        self.scores.iter().map(|(estimator, score)| (*estimator, *score))
    }

    /// One line on the path loss.
    pub fn summary(&self) -> String {
        let PathLoss { p0_dbm, d0_m, eta } = self.path_loss;
        let walls = self.wall_loss_db.map_or(String::new(), |db| format!(", {db:.1} dB a wall"));
        let storeys = self.storey_loss_db.map_or(String::new(), |[db, _]| format!(", {db:.1} dB a floor"));
        format!(
            "p0 = {p0_dbm:.1} dBm at {d0_m} m, η = {eta:.2}, σ_p = {:.1} dB{walls}{storeys}",
            self.sigma_p
        )
    }

    /// One line on what the posterior knows that the other estimators do not.
    pub fn posterior_summary(&self) -> String {
        let mut text = "The posterior knows that the node is in a box round the anchors".to_owned();
        if let Some(padding) = self.padding {
            text += &format!(", padded by {padding:.1} m");
        }
        let mut learnt = Vec::new();
        if let Some(RadioMap { points, kernel, .. }) = &self.map {
            let (count, length) = (points.len(), kernel.length_m);
            learnt.push(format!("a radio map from {count} test points (shadows about {length:.1} m across)"));
        }
        if let Some(response) = &self.response {
            let Spread { weak_sigma_db: far, strong_sigma_db: near, .. } = response.spread;
            learnt.extend(response.floor_dbm.map(|floor| format!("a noise floor at {floor:.0} dBm")));
            learnt.extend((far != near).then(|| format!("σ_p from {near:.1} dB near to {far:.1} dB far")));
            let has_own_noise = response.anchors.iter().any(|anchor| anchor.sigma_scale != 1.0);
            learnt.extend(has_own_noise.then(|| "each anchor's own noise".to_owned()));
            learnt.extend(response.silence.map(|_| "silence as evidence".to_owned()));
        }
        if self.tempering < 1.0 {
            learnt.push(format!("a tempering of {} for correlated errors", self.tempering));
        }
        if learnt.is_empty() { text + "." } else { format!("{text}. It also uses {}.", learnt.join(", ")) }
    }

    pub(crate) fn with_settings(mut self, settings: &Settings) -> Result<Self, InputError> {
        settings.check()?;
        self.sigma_a = settings.sigma_a.unwrap_or(self.sigma_a);
        self.node_z = settings.node_z.or(self.node_z);
        self.estimator = settings.estimator.unwrap_or(self.estimator);
        self.wall_loss_db = settings.wall_loss_db.or(self.wall_loss_db);
        self.storey_loss_db = settings.floor_loss_db.map(|db| [db; 2]).or(self.storey_loss_db);
        if settings.padding.is_some() {
            // The user has said where the node may be.
            (self.padding, self.usual_margins) = (settings.padding, None);
        }
        Ok(self)
    }

    pub(crate) fn ellipse_scale(&self, estimator: Estimator) -> f64 {
        self.ellipse_scales.get(&estimator).copied().unwrap_or(1.0)
    }

    /// A scale of 1 is not kept, so that two models that act alike are equal.
    pub(crate) fn set_ellipse_scale(&mut self, estimator: Estimator, scale: f64) {
        self.ellipse_scales.insert(estimator, scale);
        self.ellipse_scales.retain(|_, scale| *scale != 1.0);
    }

    /// The level that it takes a reading to have.
    pub(crate) fn level_of(&self, reading: &Reading) -> f64 {
        if self.behaviour.uses_snr { reading.signal } else { reading.rssi }
    }

    /// For each of these anchors, its index in this model.
    pub(crate) fn indices_of(&self, anchors: &Names) -> Vec<Option<usize>> {
        let mut indices = vec![None; anchors.len()];
        for (index, anchor) in self.anchors.iter().enumerate() {
            if let Some(anchor) = anchors.find(&anchor.id) {
                indices[anchor] = Some(index);
            }
        }
        indices
    }

    /// Its response, or else its straight line in the form of one.
    pub(crate) fn full_response(&self) -> Response {
        let of_line = |&CalibratedAnchor { offset_db, sigma_scale, .. }: &CalibratedAnchor| AnchorResponse {
            offset_db,
            floor_shift_db: 0.0,
            sigma_scale,
        };
        self.response.clone().unwrap_or_else(|| Response {
            path_loss: self.path_loss,
            anchors: self.anchors.iter().map(of_line).collect(),
            floor_dbm: None,
            spread: Spread::constant(self.sigma_p),
            silence: None,
        })
    }
}
