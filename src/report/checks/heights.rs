//! Elevations that are mixed with heights above the ground.

use super::problem::Fault;
use crate::infer::{Locator, descent::best_fit};
use crate::model::{Measurement, limits};
use crate::statistics::{median, thinned};
use crate::tuning::TUNING;

const MAX_FIXES: usize = 60;
const MAX_ANCHORS: usize = 32;
/// A strong tag's ranges are short too.
const STRONGER_DB: [f64; 5] = [4.0, 9.0, 18.0, 30.0, 50.0];

/// Noise puts a range under its height now and then. It is a fault if the fixes fit clearly better without
/// heights, and no stronger tag does as well.
pub(super) fn find(locator: &Locator) -> Option<Fault> {
    let survey = locator.survey;
    let usable =
        (0..survey.fixes().len()).filter(|&fix| survey.readings_of(fix).len() >= limits::MIN_ANCHORS);
    let sample = thinned(&usable.collect::<Vec<_>>(), MAX_FIXES);
    let fixes: Vec<Vec<Measurement>> =
        sample.iter().map(|&fix| thinned(&locator.measurements(fix), MAX_ANCHORS)).collect();
    let excess =
        |fix: &Vec<Measurement>| fix.iter().find(|it| it.height.abs() > it.range).map(|it| it.height.abs());
    let mut heights: Vec<f64> = fixes.iter().filter_map(excess).collect();
    // On a hillside some anchors are above the node and some below. Two levels put them all on one side.
    let has = |sign: f64| fixes.iter().flatten().any(|it| sign * it.height > 0.0);
    if heights.is_empty() || 4 * heights.len() < fixes.len() || (has(1.0) && has(-1.0)) {
        return None;
    }
    let chi_square = |shift_db: f64, keeps_heights: bool| -> f64 {
        let stretch = libm::exp10(shift_db / (10.0 * locator.radio.model.path_loss.eta));
        let change = |it: &Measurement| Measurement {
            range: it.range * stretch,
            height: if keeps_heights { it.height } else { 0.0 },
            ..*it
        };
        fixes
            .iter()
            .filter_map(|fix| best_fit(&fix.iter().map(change).collect::<Vec<_>>()))
            .map(|fit| fit.1)
            .sum()
    };
    // As a ratio, since a typed σ_p is a guess, though hardly one that is ten times too large.
    let (flat, degrees_of_freedom) =
        (chi_square(0.0, false), fixes.iter().map(|fix| fix.len() as f64 - 2.0).sum::<f64>() - 1.0);
    let gain = degrees_of_freedom * libm::log(chi_square(0.0, true) / flat.max(0.01 * degrees_of_freedom));
    (gain > (2.0 * TUNING.clear_evidence).max(fixes.len() as f64)
        && STRONGER_DB.iter().all(|&shift| flat < chi_square(shift, true)))
    .then(|| Fault::MixedHeights { height_m: median(&mut heights) })
}
