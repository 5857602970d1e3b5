//! What calibration learns, or the user types in.

use super::response::Response;
use super::score::Score;
use crate::Estimator;
use crate::diagnostic::{Outcome, SurveyError};
use crate::model::{InputError, PathLoss, limits};

pub(super) const PADDING: limits::Limit = limits::Limit::new(0.0, 1e6, " m");
pub(super) const HEIGHT: limits::Limit = limits::Limit::new(-1e5, 1e5, " m");

/// How RSSI falls with distance at a site, and how to locate there. docs/survey-models.md gives the JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) path_loss: PathLoss,
    pub(crate) sigma_p: f64,
    /// For anchors whose table gives none.
    pub(crate) sigma_a: f64,
    /// For fixes whose tables give none.
    pub(crate) node_z: Option<f64>,
    /// The anchors that were calibrated, and how many dB each reads above the rest.
    pub(crate) anchors: Vec<String>,
    pub(crate) offsets: Vec<f64>,
    /// Each one's σ_p over the common one.
    pub(crate) sigma_scales: Vec<f64>,
    /// The standard deviation of an offset that is not known.
    pub(crate) offset_spread: f64,
    pub(crate) estimator: Estimator,
    /// What the axes of each estimator's ellipses are multiplied by.
    pub(crate) ellipse_scales: [f64; 3],
    /// How far the posterior's box reaches past the anchors, if not by the default.
    pub(crate) padding: Option<f64>,
    pub(crate) tempering: f64,
    /// What the posterior uses in place of the plain path loss, if it has learnt more.
    pub(crate) response: Option<Response>,
    /// How each estimator did on held-out fixes. For the reader only.
    pub(crate) scores: Vec<(Estimator, Score)>,
}

/// The user's choices, each of which overrides a model's own value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The error in metres, on each axis, of anchors whose table gives none.
    pub sigma_a: Option<f64>,
    /// The node's height in metres, where no table gives it.
    pub node_z: Option<f64>,
    /// How many metres past the anchors the posterior looks.
    pub padding: Option<f64>,
    /// What to locate with.
    pub estimator: Option<Estimator>,
    /// How many dB stronger than the model's test tag every tag is. Without it, each tag's shift is
    /// estimated. 0 switches that off.
    pub power_shift_db: Option<f64>,
    /// The same for single tags, by their ids.
    pub tag_power_shifts_db: Vec<(String, f64)>,
    /// Whether to use the model as it is, even if the log shows that the site has changed.
    pub ignore_drift: bool,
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
            path_loss,
            sigma_p: limits::SIGMA_P.check("sigma_p", sigma_p)?,
            sigma_a: limits::SIGMA_A.check("sigma_a", sigma_a)?,
            node_z: None,
            anchors: Vec::new(),
            offsets: Vec::new(),
            sigma_scales: Vec::new(),
            offset_spread: 0.0,
            estimator: Estimator::AnchorAware,
            ellipse_scales: [1.0; 3],
            padding: None,
            tempering: 1.0,
            response: None,
            scores: Vec::new(),
        })
    }

    /// The same model, locating with another estimator.
    pub fn with_estimator(self, estimator: Estimator) -> Self {
        Self { estimator, ..self }
    }

    pub(crate) fn with_settings(mut self, settings: &Settings) -> Outcome<Self> {
        settings.check()?;
        self.sigma_a = settings.sigma_a.unwrap_or(self.sigma_a);
        self.node_z = settings.node_z.or(self.node_z);
        self.padding = settings.padding.or(self.padding);
        self.estimator = settings.estimator.unwrap_or(self.estimator);
        Ok(self)
    }

    /// One line on the path loss.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn summary(&self) -> String {
        let PathLoss { p0_dbm, d0_m, eta } = self.path_loss;
        format!("p0 = {p0_dbm:.1} dBm at {d0_m} m, η = {eta:.2}, σ_p = {:.1} dB", self.sigma_p)
    }

    /// One line on what the posterior knows that the other estimators do not.
    pub(crate) fn posterior_summary(&self) -> String {
        let mut text = "The posterior knows that the node is in a box round the anchors".to_owned();
        if let Some(padding) = self.padding {
            text += &format!(", padded by {padding:.1} m");
        }
        let mut learnt = Vec::new();
        if let Some(response) = &self.response {
            let [far, near] = response.spread.sigmas_db;
            learnt.extend(response.floor_dbm.map(|floor| format!("a noise floor at {floor:.0} dBm")));
            learnt.extend((far != near).then(|| format!("σ_p from {near:.1} dB near to {far:.1} dB far")));
            let has_quirks = response.quirks.iter().any(|quirks| quirks.sigma_scale != 1.0);
            learnt.extend(has_quirks.then(|| "each anchor's own noise".to_owned()));
            learnt.extend(response.silence.map(|_| "silence as evidence".to_owned()));
        }
        learnt.extend(
            (self.tempering < 1.0)
                .then(|| format!("a tempering of {} for correlated errors", self.tempering)),
        );
        if learnt.is_empty() { text + "." } else { format!("{text}. It also uses {}.", learnt.join(", ")) }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Outcome<()> {
        let checks = [
            (limits::SIGMA_A, "sigma_a", self.sigma_a),
            (HEIGHT, "node_z", self.node_z),
            (PADDING, "padding", self.padding),
        ];
        for (limit, name, value) in checks {
            limit.check(name, value.unwrap_or(0.0))?;
        }
        Ok(())
    }
}

impl From<InputError> for SurveyError {
    fn from(error: InputError) -> Self {
        error.to_string().into()
    }
}
