//! Faults in the tables that spoil a fit, so that a refusal or a warning can name the cause.

use super::line::{Line, Sample};
use super::misplaced::Check;
use super::points::{self, TestPoint};
use super::problem::{Fault, Trouble};
use crate::log::Survey;
use crate::model::limits;
use crate::radio::Model;
use crate::statistics::median;
use crate::tuning::TUNING;

/// The fixes that have truth, or why there are none.
pub(crate) fn fixes_with_truth(survey: &Survey) -> Result<Vec<usize>, Trouble> {
    match survey.known_fixes() {
        fixes if !fixes.is_empty() => Ok(fixes),
        _ if needs_window(survey) => Err(Trouble::NeedsWindow),
        _ if survey.is_log() => Err(Trouble::TruthAtOtherTimes),
        _ => Err(Trouble::NoTruth),
    }
}

fn needs_window(survey: &Survey) -> bool {
    let thin = (0..survey.fixes().len()).filter(|&fix| survey.readings_of(fix).len() < limits::MIN_ANCHORS);
    survey.is_log() && 2 * thin.count() > survey.fixes().len()
}

/// What to tell the user of a fit that failed with this `trouble`.
pub(crate) fn likely_cause(survey: &Survey, faults: &[Fault], trouble: Trouble) -> Trouble {
    match faults.first() {
        _ if needs_window(survey) => Trouble::NeedsWindow,
        Some(fault) => Trouble::FaultyTable(Box::new(fault.trouble.clone())),
        None => trouble,
    }
}

/// They are sought before the fit, since they may be why it is refused.
pub(crate) fn faults(
    survey: &Survey,
    points: &[TestPoint],
    samples: &[Sample],
    base: &Model,
    usual_distance: f64,
) -> Vec<Fault> {
    let Some(line) = Line::straight(samples, survey.anchor_names().len()) else {
        return Vec::new();
    };
    let has_heights = base.node_z.is_some() && survey.stations().iter().any(|station| station.z.is_some());
    if has_heights && has_mixed_heights(samples, &line, &points::samples(survey, points, base, false)) {
        return vec![Fault { anchor: None, trouble: Trouble::MixedHeights }];
    }
    Check { survey, points, samples, base, usual_distance }.faults(&line)
}

/// Whether the heights rule the distances, and the readings fit better without them.
/// `level` has the same readings as `samples`, at their distances on the map.
fn has_mixed_heights(samples: &[Sample], line: &Line, level: &[Sample]) -> bool {
    let Some(without) = Line::straight(level, line.offsets.len()) else {
        return false;
    };
    let usual =
        |samples: &[Sample]| median(&mut samples.iter().map(|it| it.unit_gain_db).collect::<Vec<_>>());
    // Heights that treble the usual distance leave it nearly the same for every reading.
    let do_rule = usual(level) - usual(samples) > 5.0;
    let gain = 2.0 * samples.len() as f64 * libm::log(line.sigma / without.sigma);
    gain > 2.0 * TUNING.clear_evidence || (do_rule && line.eta > limits::ETA.max)
}
