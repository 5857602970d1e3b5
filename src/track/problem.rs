//! What tracking refuses, and what it chose.

use crate::diagnostic::{Problem, Remedy};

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
