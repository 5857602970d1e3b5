//! Anchors whose gains have changed since the calibration.
//!
//! The fixes are located, each anchor's median residual is added to its gain, and that is repeated. What
//! all the anchors share is left to the tags.

use super::evidence::{Evidence, Placed};
use crate::infer::{Corrections, descent::rare_misfit};
use crate::radio::Radio;
use crate::statistics::median;
use std::collections::BTreeSet;

pub(super) const MAX_FIXES: usize = 240;
const ROUNDS: usize = 6;
/// Fixes share their shadowing within a patch: this share of the site's diagonal, or the map's length.
const PATCH_SHARE: f64 = 0.08;
/// Over fewer patches, an anchor's gain cannot be told from its shadowing and the fixes' positions.
const MIN_PATCHES: usize = 5;
/// Gains move by about this much from day to day, and chasing that costs more than it gives.
const ORDINARY_DB: f64 = 1.0;

/// One anchor's change, and the variance of that estimate.
#[derive(Clone, Copy)]
struct Change {
    anchor: usize,
    db: f64,
    variance: f64,
}

/// Each of the survey's anchors' gain, if the log clearly shows that some have changed.
pub(super) fn gains(radio: &Radio, corrections: &Corrections, fixes: &[usize]) -> Option<Vec<f64>> {
    let (mut trial, mut changes) = (corrections.clone(), Vec::new());
    for round in 0..ROUNDS {
        let placed = Evidence::new(radio, &trial, trial.conditions).place(fixes, None);
        changes = measure(radio, &trial, &placed);
        // The first round finds most of a change, so most logs need no second.
        if changes.len() < 4 || (round == 0 && !is_clear(&changes, 2.0)) {
            return None;
        }
        changes.iter().for_each(|change| trial.gains_db[change.anchor] = change.db);
    }
    let spread = changes.iter().map(|change| change.db * change.db).sum::<f64>() / changes.len() as f64;
    for Change { anchor, db, variance } in changes.iter().copied() {
        // Towards 0 where the estimate is unsure beside the changes of all, or beside its own size.
        let prior = spread.max(db * db - variance);
        trial.gains_db[anchor] = db * prior / (prior + variance);
    }
    is_clear(&changes, 1.0).then_some(trial.gains_db)
}

/// Whether the changes, times `factor`, are beyond luck: all together, or any one alone.
fn is_clear(changes: &[Change], factor: f64) -> bool {
    let squares =
        || changes.iter().map(|it| (factor * it.db).powi(2) / (it.variance + ORDINARY_DB * ORDINARY_DB));
    squares().sum::<f64>() > rare_misfit(changes.len() as f64)
        || squares().any(|square| square > rare_misfit(1.0))
}

/// The whole change of each anchor that was heard widely enough, about the median of them all.
fn measure(radio: &Radio, corrections: &Corrections, placed: &[Placed]) -> Vec<Change> {
    let survey = radio.survey;
    let map_length = radio.model.map.as_ref().map_or(0.0, |map| map.kernel.length_m);
    let patch =
        (PATCH_SHARE * radio.area.size().length()).max(map_length.min(0.15 * radio.area.size().length()));
    let mut anchors = vec![(Vec::new(), Vec::new(), BTreeSet::new()); survey.anchor_names().len()];
    for &Placed { fix, position, cell, .. } in placed {
        let shift = corrections.shift_of(survey, fix);
        for heard in corrections.heard(radio, survey.readings_of(fix), shift) {
            let station = radio.station(heard.station);
            let prediction = radio.predict(station, position, cell, &corrections.conditions_for(shift));
            let (residuals, variances, patches) = &mut anchors[station.anchor];
            residuals.push(heard.level_dbm - prediction.mean_dbm);
            variances.push(prediction.variance);
            patches.insert([position.x, position.y].map(|at| (at / patch).floor() as i64));
        }
    }
    let mut changes = Vec::new();
    for (anchor, (residuals, variances, patches)) in anchors.iter_mut().enumerate() {
        if patches.len() >= MIN_PATCHES {
            let db = corrections.gains_db[anchor] + median(residuals);
            changes.push(Change { anchor, db, variance: median(variances) / patches.len() as f64 });
        }
    }
    let shared = median(&mut changes.iter().map(|change| change.db).collect::<Vec<_>>());
    changes.iter_mut().for_each(|change| change.db -= shared);
    changes
}
