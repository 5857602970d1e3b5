//! What a log itself shows of its tags and its site, with no truth.
//!
//! Every choice here is made by the marginal likelihood of a sample of the fixes, and only where the
//! evidence is clear. Otherwise the model stays as it is.

mod drift;
mod evidence;
mod finding;
mod noise;
mod power;
pub(crate) mod rough;

use crate::diagnostic::Diagnostic;
use crate::infer::{Corrections, Locator, PowerShift};
use crate::radio::{Radio, Settings};
use finding::Finding;

/// The corrections for these fixes of the survey, and a warning for each.
pub(crate) fn adapt(radio: &Radio, settings: &Settings, fixes: &[usize]) -> (Corrections, Vec<Diagnostic>) {
    let (mut corrections, given, mut findings) = as_given(radio, settings);
    // A fix at another height would need tables of its own.
    let locator = Locator { radio, corrections: &corrections, uses_own_z: true };
    let has_heights = radio.survey.stations().iter().any(|station| station.z.is_some());
    let is_usable = |&fix: &usize| {
        radio.survey.readings_of(fix).len() >= crate::model::limits::MIN_ANCHORS
            && (!has_heights || locator.rounded_height(fix) == radio.model.node_z)
    };
    let fixes: Vec<usize> = fixes.iter().copied().filter(is_usable).collect();

    let mut powers = power::estimate(radio, &corrections, &fixes, &given);
    if !radio.model.is_version_1 {
        corrections.shifts = powers.shifts.clone();
    }
    // A typed model says what the user believes, and has no calibration to have drifted from.
    if radio.model.blocked_chance > 0.0 && !settings.ignore_drift {
        let sample = evidence::distinct(radio, &fixes, drift::MAX_FIXES);
        if let Some(gains) = drift::gains(radio, &corrections, &sample) {
            findings.push(Finding::of_gains(radio, &gains));
            corrections.gains_db = gains;
            powers = power::estimate(radio, &corrections, &fixes, &given);
            corrections.shifts = powers.shifts.clone();
        }
        let conditions = noise::conditions(radio, &corrections, &sample);
        findings.extend(Finding::of_conditions(&conditions));
        corrections.conditions = conditions;
    }
    findings.splice(0..0, Finding::of_powers(radio, &powers, &given));
    (corrections, findings.into_iter().map(Diagnostic::of).collect())
}

/// Only the shifts that the user gave, with no look at the readings.
pub(crate) fn unadapted(radio: &Radio, settings: &Settings) -> (Corrections, Vec<Diagnostic>) {
    let (corrections, _, findings) = as_given(radio, settings);
    (corrections, findings.into_iter().map(Diagnostic::of).collect())
}

/// The corrections with the user's shifts, and for each tag whether it has one.
fn as_given(radio: &Radio, settings: &Settings) -> (Corrections, Vec<bool>, Vec<Finding>) {
    let (mut corrections, mut findings) = (Corrections::none(radio), Vec::new());
    let mut shifts = vec![settings.power_shift_db; corrections.shifts.len()];
    for (id, shift) in &settings.tag_power_shifts_db {
        match radio.survey.tags().find(id) {
            Some(tag) => shifts[tag] = Some(*shift),
            None => findings.push(Finding::UnknownTag(id.clone())),
        }
    }
    let as_signal = |shift: &Option<f64>| PowerShift { signal_db: shift.unwrap_or(0.0), level_db: 0.0 };
    corrections.shifts = shifts.iter().map(as_signal).collect();
    (corrections, shifts.iter().map(Option::is_some).collect(), findings)
}
