//! The warnings about how a model meets a survey.

mod heights;
mod problem;
mod remote;

pub(crate) use problem::MIXED_HEIGHTS;

use crate::diagnostic::Diagnostic;
use crate::infer::{Corrections, Locator, Row, Status};
use crate::radio::Radio;
use problem::Fault;

/// Faults in the anchors' table that no one fix shows, but many together do. Each would pass for a weak tag
/// or for drift, so nothing should be corrected from a log that has one.
pub(crate) fn faulty_tables(radio: &Radio) -> Vec<Diagnostic> {
    let mut faults = remote::find(radio.survey, radio.model);
    if faults.is_empty() && radio.survey.stations().iter().any(|station| station.z.is_some()) {
        faults.extend(heights::find(&Locator {
            radio,
            corrections: &Corrections::none(radio),
            uses_own_z: true,
        }));
    }
    faults.into_iter().map(Diagnostic::of).collect()
}

/// What the statuses of the results point to.
pub(crate) fn statuses(radio: &Radio, rows: &[Row]) -> Vec<Diagnostic> {
    let count = |status| {
        Some(rows.iter().filter(|row| row.location.status == status).count()).filter(|&count| count > 0)
    };
    let d0_m = radio.model.path_loss.d0_m;
    let faults = [
        count(Status::RangesTooLong).map(|fixes| Fault::RangesTooLong { fixes, d0_m }),
        count(Status::OutsideArea).map(|fixes| Fault::OutsideArea { fixes }),
    ];
    faults.into_iter().flatten().map(Diagnostic::of).collect()
}

/// The anchors whose part of the radio map cannot be used.
pub(crate) fn unused_map(radio: &Radio) -> Option<Diagnostic> {
    let names = radio.survey.anchor_names();
    let mut lost = (0..names.len()).filter(|&anchor| radio.has_lost_map(anchor));
    let first = names.get(lost.next()?).to_owned();
    Some(Diagnostic::of(Fault::MapNotUsed { anchors: 1 + lost.count(), first }))
}

/// What has to be assumed, since neither the survey nor the model says.
pub(crate) fn assumptions(radio: &Radio) -> Vec<Diagnostic> {
    let (survey, model, mut faults) = (radio.survey, radio.model, Vec::new());
    let mut is_unknown = vec![false; survey.anchor_names().len()];
    for anchor in survey.readings().iter().map(|reading| survey.station_of(reading).0.anchor) {
        is_unknown[anchor] = !radio.is_calibrated(anchor);
    }
    let anchors = is_unknown.iter().filter(|&&is_unknown| is_unknown).count();
    if anchors > 0 && !model.anchors.is_empty() {
        faults.push(Fault::UncalibratedAnchors { anchors });
    }
    let lacks_z = model.node_z.is_none() && survey.fixes().iter().any(|fix| fix.z.is_none());
    if lacks_z && survey.stations().iter().any(|station| station.z.is_some()) {
        faults.push(Fault::NoNodeHeight);
    }
    let are_exact = model.sigma_a == 0.0 && survey.stations().iter().all(|station| station.sigma_a.is_none());
    if are_exact && survey.frame().is_degrees() {
        faults.push(Fault::ExactGps);
    }
    faults.into_iter().map(Diagnostic::of).collect()
}
