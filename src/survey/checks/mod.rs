//! Faults that no one fix shows, but many together do.

mod profile;
mod shift;
mod stray;

use super::Survey;
use super::locator::Locator;
use super::model::Model;
use crate::diagnostic::Diagnostic;
use crate::statistics::median;
use profile::{Case, Fit};

pub(super) const MIXED_HEIGHTS: &str = "Is one an elevation and the other a height above the ground? Measure the \
    anchors' and the node's from the same level";

/// The first kind of fault that is found, since each would also pass for those after it.
pub(super) fn notes(survey: &Survey, model: &Model, locator: &Locator) -> Vec<Diagnostic> {
    let strays = stray::find(survey, model);
    if !strays.is_empty() {
        return strays;
    }
    let groups = profile::by_tag(survey, model, locator);
    let all: Vec<&Case> = groups.iter().flat_map(|(_, cases)| cases).collect();
    mixed_heights(&all).map_or_else(|| shift::find(survey, model, &groups), |note| vec![note])
}

/// Noise puts a range under its height now and then. It is a fault if the fixes fit clearly better
/// without heights, and no shift in dB does as well.
fn mixed_heights(cases: &[&Case]) -> Option<Diagnostic> {
    let excess = |case: &&Case| {
        case.measurements.iter().find(|it| it.height.abs() > it.range).map(|it| it.height.abs())
    };
    let mut heights: Vec<f64> = cases.iter().filter_map(excess).collect();
    // On a hillside some anchors are above the node and some below. Two levels put them all on one side.
    let has = |sign: f64| cases.iter().flat_map(|case| &case.measurements).any(|it| sign * it.height > 0.0);
    if heights.is_empty() || 4 * heights.len() < cases.len() || (has(1.0) && has(-1.0)) {
        return None;
    }
    let level = cases.iter().map(|case| case.misfit(0.0, 0.0)).sum();
    (Fit::of(cases).is_beaten_by(level, 1) && level < shift::best(cases).1).then(|| {
        Diagnostic::untyped(format!(
            "the anchors and the node differ in height by about {:.0} m, which is more than ranges that were \
             measured. {MIXED_HEIGHTS}",
            median(&mut heights)
        ))
    })
}
