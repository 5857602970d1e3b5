//! Following tags through time. docs/tracking.md describes the method.
//!
//! Each window is first looked at alone ([`glance`]). Those looks show how much the readings repeat
//! ([`repetition`]) and how fast the tag goes ([`speed`]). The [`filter`] then carries a few hypotheses through
//! the [`motion`] and each window's likelihood ([`update`]). [`trail`] joins these for one tag,
//! [`whole`] for a log, and [`live`] for a stream.

pub(crate) mod causal;
mod estimate;
mod filter;
mod gaussian;
mod glance;
#[cfg(test)]
mod kalman_test;
mod motion;
mod peaks;
mod repetition;
pub(crate) mod speed;
mod trail;
mod update;
pub(crate) mod whole;

pub(crate) use whole::in_order;

use crate::diagnostic::{Problem, Remedy};
use crate::model::InputError;
use crate::model::limits::Limit;
use crate::radio::{Conditions, USUAL_BLOCKED_CHANCE};

const SPEED: Limit = Limit::new(0.0, 1000.0, " m/s");
pub(crate) const WAIT: Limit = Limit::new(0.0, 86_400.0, " s");
const TABLE_BYTES: usize = 96_000_000;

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

/// One blocked path must not drag a track away, even where the model expects none.
fn with_blocking(conditions: Conditions) -> Conditions {
    Conditions { blocked_chance: conditions.blocked_chance.max(USUAL_BLOCKED_CHANCE), ..conditions }
}

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum TrackProblem {
    #[error(
        "tracking needs a time for each reading, as in tag,time,anchor,rssi, and these readings have none"
    )]
    NoTimes,
    #[error("the speed was chosen from the readings: {}", speeds(*.low, *.usual, *.high))]
    ChosenSpeed { low: f64, usual: f64, high: f64 },
    #[error("a window of {0} s was chosen from the first readings")]
    ChosenWindow(f64),
}

impl Problem for TrackProblem {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        Some(match self {
            Self::NoTimes => Remedy::Columns,
            Self::ChosenSpeed { .. } => Remedy::Speed,
            Self::ChosenWindow(_) => Remedy::Window,
        })
    }
}

fn speeds(low: f64, usual: f64, high: f64) -> String {
    let [low, usual, high] = [low, usual, high].map(|speed| (speed * 1000.0).round() / 1000.0);
    let range = if low < high { format!(", and mostly from {low} to {high} m/s") } else { String::new() };
    format!("usually {usual} m/s{range}")
}
