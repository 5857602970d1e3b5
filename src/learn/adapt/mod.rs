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
mod sample;

use crate::diagnostic::Diagnostic;
use crate::infer::{Corrections, Locator, PowerShift};
use crate::log::Survey;
use crate::model::limits::MIN_ANCHORS;
use crate::radio::{Radio, Settings};
use crate::tuning::TUNING;
use evidence::Evidence;
use finding::Finding;

/// The corrections for these fixes of the survey, and a warning for each.
pub(crate) fn adapt(
    survey: &Survey,
    radio: &Radio,
    settings: &Settings,
    fixes: &[usize],
) -> (Corrections, Vec<Diagnostic>) {
    let (given, is_given, mut findings) = as_given(survey, radio, settings);
    let locator = Locator::new(survey, radio, &given);
    // A fix at another height would need tables of its own.
    let is_usable = |&fix: &usize| {
        survey.readings_of(fix).len() >= MIN_ANCHORS
            && locator.shared_conditions(fix).node_z == radio.model.node_z
    };
    let fixes: Vec<usize> = fixes.iter().copied().filter(is_usable).collect();
    let (evidence, behaviour) = (Evidence::new(survey, radio), radio.model.behaviour);

    let mut corrections = given.clone();
    let mut powers = power::estimate(&evidence, &corrections, &fixes, &is_given);
    if behaviour.corrects_power {
        corrections.shifts = powers.shifts.clone();
    }
    if behaviour.corrects_drift && !settings.ignore_drift {
        let sample = sample::distinct(survey, radio, &fixes, drift::MAX_FIXES);
        let mut placed = evidence.place(&corrections, &sample);
        // A tag outside the site reads like drift or noise. Where most are, their statuses say all that is known.
        placed.retain(|it| !evidence.is_outside(&corrections, it));
        if 2 * placed.len() > sample.len() {
            let (mut trial, sample) =
                (corrections.clone(), placed.iter().map(|it| it.fix).collect::<Vec<_>>());
            let mut changes = Vec::new();
            let mut trial_powers = None;
            let drift = drift::gains(&evidence, &trial, &placed);
            if let Some(drift) = &drift {
                changes.push(Finding::of_gains(radio, &drift.gains_db));
                trial.gains_db = drift.gains_db.clone();
                trial.shifts =
                    trial_powers.insert(power::estimate(&evidence, &trial, &fixes, &is_given)).shifts.clone();
                placed = evidence.place(&trial, &sample);
            }
            trial.conditions = noise::conditions(&evidence, &trial, &placed);
            changes.extend(Finding::of_conditions(&trial.conditions));
            // A rough model knows nothing of its anchors, so any offsets may be theirs.
            let is_impossible = drift.is_some_and(|drift| drift.is_impossible)
                || trial.conditions.extra_noise_db > TUNING.max_extra_noise_db;
            if is_impossible && !radio.model.is_rough {
                corrections.is_mismatched = true;
                findings.push(Finding::of_mismatch(radio, &trial));
            } else {
                (corrections, powers) = (trial, trial_powers.unwrap_or(powers));
                findings.extend(changes);
            }
        }
    }
    findings.splice(0..0, Finding::of_powers(survey, radio, &powers, &is_given));
    (corrections, findings.into_iter().map(Diagnostic::of).collect())
}

/// Only the shifts that the user gave, with no look at the readings.
pub(crate) fn unadapted(
    survey: &Survey,
    radio: &Radio,
    settings: &Settings,
) -> (Corrections, Vec<Diagnostic>) {
    let (corrections, _, findings) = as_given(survey, radio, settings);
    (corrections, findings.into_iter().map(Diagnostic::of).collect())
}

/// The corrections with the user's shifts, and for each tag whether it has one.
fn as_given(survey: &Survey, radio: &Radio, settings: &Settings) -> (Corrections, Vec<bool>, Vec<Finding>) {
    let (mut corrections, mut findings) = (Corrections::none(survey, radio), Vec::new());
    let mut shifts = vec![settings.power_shift_db; corrections.shifts.len()];
    for (id, shift) in &settings.tag_power_shifts_db {
        match survey.tags().find(id) {
            Some(tag) => shifts[tag] = Some(*shift),
            None => findings.push(Finding::UnknownTag(id.clone())),
        }
    }
    let as_signal = |shift: &Option<f64>| PowerShift { signal_db: shift.unwrap_or(0.0), level_db: 0.0 };
    corrections.shifts = shifts.iter().map(as_signal).collect();
    (corrections, shifts.iter().map(Option::is_some).collect(), findings)
}
