//! Readings that are all too weak or too strong for the model, from one tag or from all.

use super::profile::{Case, Fit, Group, SHIFTS};
use crate::diagnostic::{Count, Diagnostic, Quoted};
use crate::survey::{Model, Survey};

/// A smaller shift is within what calibration itself gets wrong.
const MIN_SHIFT_DB: f64 = 3.0;
const MAX_NAMED: usize = 5;

pub(super) fn find(survey: &Survey, model: &Model, groups: &[Group]) -> Vec<Diagnostic> {
    let (mut tags, mut rest) = (Vec::new(), Vec::new());
    for (tag, cases) in groups {
        let cases: Vec<&Case> = cases.iter().collect();
        match tag.and_then(|tag| Some((tag, clear_shift(&cases, groups.len())?))) {
            Some(found) => tags.push(found),
            None => rest.extend(cases),
        }
    }
    let common = clear_shift(&rest, 1);
    tags.retain(|(_, shift)| common.is_none_or(|common| (shift - common).abs() > 2.0 * MIN_SHIFT_DB));

    let note = |whose: &str, shift: f64| {
        let (side, p0) = (if shift < 0.0 { "weaker" } else { "stronger" }, model.path_loss.p0_dbm);
        Diagnostic::untyped(format!(
            "the readings{whose} are about {:.0} dB {side} than the model expects: they fit much better with \
             p0 = {:.0} dBm than with {p0:.0}. Until p0 suits the tag, its positions and ellipses are wrong",
            shift.abs(),
            p0 + shift
        ))
    };
    let mut notes: Vec<Diagnostic> = common.map(|shift| note("", shift)).into_iter().collect();
    for &(tag, shift) in tags.iter().take(MAX_NAMED) {
        notes.push(note(&format!(" of tag {}", Quoted(survey.tags().get(tag))), shift));
    }
    if tags.len() > MAX_NAMED {
        let more = Count(tags.len() - MAX_NAMED, "more tag");
        notes.push(Diagnostic::untyped(format!("p0 does not suit {more} either")));
    }
    notes
}

fn clear_shift(cases: &[&Case], tests: usize) -> Option<f64> {
    let (shift, misfit) = best(cases);
    (shift.abs() >= MIN_SHIFT_DB && Fit::of(cases).is_beaten_by(misfit, tests)).then_some(shift)
}

/// The shift in dB that fits these fixes best, and their χ² with it.
pub(super) fn best(cases: &[&Case]) -> (f64, f64) {
    let lower = |best: (f64, f64), next: (f64, f64)| if next.1 < best.1 { next } else { best };
    let tried = |index: usize| (SHIFTS[index], cases.iter().map(|case| case.misfits[index]).sum());
    let mut best = (1..SHIFTS.len()).map(tried).fold(tried(0), lower);
    let mut step = 0.25 * best.0.abs();
    while step > 0.3 {
        let at = |shift: f64| (shift, cases.iter().map(|case| case.misfit(shift, 1.0)).sum());
        best = [best.0 - step, best.0 + step].map(at).into_iter().fold(best, lower);
        step /= 2.0;
    }
    best
}
