//! Following tags through time. docs/tracking.md describes the method.
//!
//! Each [`window`] is first taken alone. That shows the [`correlation`] of the errors and the tag's [`speed`].
//! The [`filter`] then carries a few hypotheses through the [`motion`] and each window's [`update`].
//! [`history`] joins these for one tag, [`batch`] for a log, and [`causal`] for readings as they come.

mod barriers;
pub(crate) mod batch;
mod causal;
mod correlation;
mod doubts;
mod filter;
mod history;
#[cfg(test)]
mod kalman_test;
mod motion;
mod problem;
mod speed;
mod state;
mod update;
mod window;

pub(crate) use {causal::CausalTrack, problem::TrackProblem, speed::Speeds};

use crate::model::InputError;
use crate::model::limits::Limit;

const SPEED: Limit = Limit::new(0.0, 1000.0, " m/s");
pub(crate) const WAIT: Limit = Limit::new(0.0, 86_400.0, " s");

/// How to track. Start from the default, and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TrackSettings {
    /// The tags' usual speed. Without it, each tag's is chosen from its readings, and may change along the track.
    pub speed_m_per_s: Option<f64>,
    /// Whether each position uses only the readings up to its own, as those of a stream must.
    pub causal: bool,
}

impl TrackSettings {
    /// Refuses a speed that is out of range.
    pub fn check(&self) -> Result<(), InputError> {
        SPEED.check("speed", self.speed_m_per_s.unwrap_or(0.0)).map(drop)
    }
}
