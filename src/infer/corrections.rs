//! How a log differs from the calibration of its model.

use crate::log::{Reading, Survey};
use crate::radio::{Conditions, Radio, Rssi};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Corrections {
    /// For each of the survey's anchors, how many dB more it reads than it did.
    pub gains_db: Vec<f64>,
    /// For each of the survey's tags, and last for the fixes that have none.
    pub shifts: Vec<PowerShift>,
    /// For a tag with no shift, at the model's height.
    pub conditions: Conditions,
    /// Whether the log would need corrections that no radio could. None are then made.
    pub is_mismatched: bool,
}

/// How many dB stronger one tag is than the test tag. The two parts differ only where the model has a
/// noise floor or silence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PowerShift {
    /// In what it sends. The anchors' noise, and the weakest signal that they hear, stay as they were.
    pub signal_db: f64,
    /// In every reading, as when the tag is the receiver and reports on another scale.
    pub level_db: f64,
}

impl PowerShift {
    pub fn total_db(self) -> f64 {
        self.signal_db + self.level_db
    }
}

impl Corrections {
    pub fn none(survey: &Survey, radio: &Radio) -> Self {
        Self {
            gains_db: vec![0.0; survey.anchor_names().len()],
            shifts: vec![PowerShift::default(); survey.tags().len() + 1],
            conditions: Conditions::of(&radio.model),
            is_mismatched: false,
        }
    }

    /// Where in `shifts` the tag of a fix is.
    pub fn tag_of(survey: &Survey, fix: usize) -> usize {
        survey.fixes()[fix].tag.unwrap_or(survey.tags().len())
    }

    pub fn shift_of(&self, survey: &Survey, fix: usize) -> PowerShift {
        self.shifts[Self::tag_of(survey, fix)]
    }

    /// The readings, less the anchors' gains and the part of the shift that is in every reading.
    pub fn rssi(&self, radio: &Radio, readings: &[Reading], shift: PowerShift) -> Vec<Rssi> {
        let gain = |reading: &Reading| self.gains_db[radio.station(reading.station as usize).anchor];
        readings.iter().map(|reading| radio.rssi(reading, gain(reading) + shift.level_db)).collect()
    }

    /// The conditions with the other part of the shift.
    pub fn conditions_for(&self, shift: PowerShift) -> Conditions {
        Conditions { signal_shift_db: shift.signal_db, ..self.conditions }
    }
}
