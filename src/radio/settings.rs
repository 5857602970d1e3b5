//! The user's choices about a model.

use crate::Estimator;
use crate::diagnostic::{Problem, SurveyError};
use crate::input::positions::HEIGHT;
use crate::model::InputError;
use crate::model::limits::{self, Limit};

pub(crate) const PADDING: Limit = Limit::new(0.0, 1e6, " m");
pub(super) const LOSS: Limit = Limit::new(0.0, 100.0, " dB");
const POWER_SHIFT: Limit = Limit::new(-100.0, 100.0, " dB");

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
    /// The loss of a wall whose own the site does not give. Calibration then keeps it, and does not fit it.
    pub wall_loss_db: Option<f64>,
    /// The same for each floor that a signal passes through.
    pub floor_loss_db: Option<f64>,
}

impl Settings {
    /// Refuses a value that is out of range, by the name of its field.
    pub fn check(&self) -> Result<(), InputError> {
        let checks = [
            (limits::SIGMA_A, "sigma_a", self.sigma_a),
            (HEIGHT, "node_z", self.node_z),
            (PADDING, "padding", self.padding),
            (POWER_SHIFT, "power_shift_db", self.power_shift_db),
            (LOSS, "wall_loss_db", self.wall_loss_db),
            (LOSS, "floor_loss_db", self.floor_loss_db),
        ];
        let of_tags = self.tag_power_shifts_db.iter().map(|tag| (POWER_SHIFT, "power_shift_db", Some(tag.1)));
        for (limit, name, value) in checks.into_iter().chain(of_tags) {
            limit.check(name, value.unwrap_or(0.0))?;
        }
        Ok(())
    }
}

impl From<InputError> for SurveyError {
    fn from(error: InputError) -> Self {
        OutOfRange(error).into()
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct OutOfRange(InputError);

impl Problem for OutOfRange {
    fn kind(&self) -> &'static str {
        "out-of-range"
    }
}
