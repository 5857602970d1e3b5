//! The two-fold method: a test of the whole chain, in which no choice has seen the fixes it is scored on.

use super::Survey;
use super::calibrate::{calibrate, places};
use super::model::Settings;
use super::score::{Errors, Score};
use crate::Estimator;
use crate::diagnostic::{Outcome, Progress};

/// Calibrates on every other row of the truth, locates the rest, swaps, and pools the errors. The last
/// row, "chosen", is for the estimator that each calibration recorded.
pub(crate) fn two_fold(
    survey: &Survey,
    settings: &Settings,
    progress: Progress,
) -> Outcome<Vec<(&'static str, Score)>> {
    let mut known = survey.known_fixes();
    known.sort_by_key(|&fix| survey.fixes()[fix].truth_line);
    // Rows that repeat a position stay together, or each half would be tested where it was taught.
    let places = places::group(survey, &known, 0.0);
    let halves: [Vec<usize>; 2] =
        [0, 1].map(|first| places.iter().skip(first).step_by(2).flatten().copied().collect());
    let mut errors: [Errors; 4] = Default::default();
    for (round, [train, test]) in
        [[0, 1], [1, 0]].map(|pair| pair.map(|half| &halves[half])).into_iter().enumerate()
    {
        let chosen =
            calibrate(survey, train, settings, &|share| progress((round as f64 + share) / 2.0))?.model;
        for estimator in Estimator::ALL {
            let found = Errors::held_out(survey, &chosen.clone().with_estimator(estimator), test);
            errors[estimator as usize].merge(&found);
            if estimator == chosen.estimator {
                errors[3].merge(&found);
            }
        }
    }
    let names = Estimator::ALL.map(Estimator::name).into_iter().chain(["chosen"]);
    Ok(names.zip(&mut errors).filter_map(|(name, errors)| Some((name, errors.score()?))).collect())
}
