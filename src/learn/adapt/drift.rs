//! Anchors whose gains have changed since the calibration.
//!
//! The fixes are located, each anchor's median residual is added to its gain, and that is repeated. What
//! all the anchors share is left to the tags.

use super::evidence::{Evidence, Placed};
use crate::infer::{Corrections, descent::rare_chi_square};
use crate::radio::Conditions;
use crate::statistics::median;
use crate::tuning::TUNING;
use std::collections::BTreeSet;

pub(super) const MAX_FIXES: usize = 240;
const ROUNDS: usize = 6;
/// They end once the gains move by less than this share of their standard errors.
const SETTLED: f64 = 0.15;
/// Over fewer patches, an anchor's gain cannot be told from its shadowing and the fixes' positions.
const MIN_PATCHES: usize = 5;

/// One anchor's change, and the variance of that estimate.
#[derive(Clone, Copy)]
struct Change {
    anchor: usize,
    db: f64,
    variance: f64,
}

pub(super) struct Drift {
    /// For each of the survey's anchors.
    pub gains_db: Vec<f64>,
    /// Whether too many have changed by more than a receiver does.
    pub is_impossible: bool,
}

/// The drift, if the log clearly shows any. `placed` are fixes under these `corrections`.
pub(super) fn gains(evidence: &Evidence, corrections: &Corrections, placed: &[Placed]) -> Option<Drift> {
    let (mut trial, mut changes) = (corrections.clone(), Vec::new());
    let fixes: Vec<usize> = placed.iter().map(|it| it.fix).collect();
    for round in 0..ROUNDS {
        let again = (round > 0).then(|| evidence.place(&trial, &fixes));
        changes = measure(evidence, &trial, again.as_deref().unwrap_or(placed));
        // The first round finds most of a change, so most logs need no second.
        if changes.len() < 4 || (round == 0 && !is_clear(&changes, 2.0)) {
            return None;
        }
        let squared_move = |it: &Change| (it.db - trial.gains_db[it.anchor]).powi(2) / it.variance;
        let is_settled =
            changes.iter().map(squared_move).sum::<f64>() < SETTLED * SETTLED * changes.len() as f64;
        changes.iter().for_each(|change| trial.gains_db[change.anchor] = change.db);
        if is_settled {
            break;
        }
    }
    let spread = changes.iter().map(|change| change.db * change.db).sum::<f64>() / changes.len() as f64;
    for Change { anchor, db, variance } in changes.iter().copied() {
        // Towards 0 where the estimate is unsure beside the changes of all, or beside its own size.
        let prior = spread.max(db * db - variance);
        trial.gains_db[anchor] = db * prior / (prior + variance);
    }
    let broken = changes.iter().filter(|change| change.db.abs() > TUNING.max_drift_db).count();
    let is_impossible = broken > 1 && 4 * broken > changes.len();
    is_clear(&changes, 1.0).then_some(Drift { gains_db: trial.gains_db, is_impossible })
}

/// Whether the changes, times `factor`, are beyond luck: all together, or any one alone.
fn is_clear(changes: &[Change], factor: f64) -> bool {
    let squares =
        || changes.iter().map(|it| (factor * it.db).powi(2) / (it.variance + TUNING.daily_drift_db.powi(2)));
    squares().sum::<f64>() > rare_chi_square(changes.len() as f64)
        || squares().any(|square| square > rare_chi_square(1.0))
}

/// The whole change of each anchor that was heard widely enough, about the median of them all.
fn measure(evidence: &Evidence, corrections: &Corrections, placed: &[Placed]) -> Vec<Change> {
    let Evidence { survey, radio, .. } = *evidence;
    let map_length = radio.model.map.as_ref().map_or(0.0, |map| map.kernel.length_m);
    let patch = (TUNING.patch_share * radio.area.size().length())
        .max(map_length.min(0.15 * radio.area.size().length()));
    let mut anchors = vec![(Vec::new(), Vec::new(), BTreeSet::new()); survey.anchor_names().len()];
    for &Placed { fix, position, cell, ref fit } in placed {
        let shift = corrections.shift_of(survey, fix);
        let conditions = Conditions { storey: fit.storey, ..corrections.conditions_for(shift) };
        for rssi in corrections.rssi(radio, survey.readings_of(fix), shift) {
            let station = radio.station(rssi.station);
            let prediction = radio.predict(station, position, cell, &conditions);
            let (residuals, variances, patches) = &mut anchors[station.anchor];
            residuals.push(rssi.dbm - prediction.mean_dbm);
            variances.push(prediction.variance);
            patches.insert((fit.storey, [position.x, position.y].map(|at| (at / patch).floor() as i64)));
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
