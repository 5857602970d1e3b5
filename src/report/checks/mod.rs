//! The warnings about how a model meets a survey.

mod heights;
mod problem;
mod remote;

use crate::diagnostic::{Diagnostic, Quoted};
use crate::infer::{Corrections, Locator, Row, Status};
use crate::log::Survey;
use crate::radio::Radio;
use problem::Fault;

/// Faults in the anchors' table that no one fix shows, but many together do. Each would pass for a weak tag
/// or for drift, so nothing should be corrected from a log that has one.
pub(crate) fn faulty_tables(survey: &Survey, radio: &Radio) -> Vec<Diagnostic> {
    let mut faults = remote::find(survey, &radio.model);
    if faults.is_empty() && radio.has_heights && !radio.has_building() {
        faults.extend(heights::find(&Locator::new(survey, radio, &Corrections::none(survey, radio))));
    }
    faults.into_iter().map(Diagnostic::of).collect()
}

/// Where the model does not fit a log, or most of a tag's fixes, one that seems to fit does so by chance.
/// This takes the `ok` from those, and warns unless the corrections have.
pub(crate) fn mark_mismatch(
    survey: &Survey,
    corrections: &Corrections,
    rows: &mut [Row],
) -> Option<Diagnostic> {
    const MIN_FIXES: usize = 10;
    let mut tallies = vec![[0; 2]; survey.tags().len() + 1];
    for (fix, row) in rows.iter().enumerate().filter(|(_, row)| row.location.position.is_some()) {
        let [disagreeing, all] = &mut tallies[Corrections::tag_of(survey, fix)];
        (*disagreeing, *all) =
            (*disagreeing + usize::from(row.location.status == Status::RangesDisagree), *all + 1);
    }
    let is_mismatched = |[disagreeing, all]: &[usize; 2]| *all >= MIN_FIXES && 2 * disagreeing > *all;
    for (fix, Row { location, .. }) in rows.iter_mut().enumerate() {
        let is_marked =
            corrections.is_mismatched || is_mismatched(&tallies[Corrections::tag_of(survey, fix)]);
        if is_marked && matches!(location.status, Status::Ok | Status::MirrorAmbiguity) {
            (location.status, location.mirror) = (Status::RangesDisagree, None);
        }
    }
    let fixes: usize = tallies.iter().filter(|tally| is_mismatched(tally)).map(|[_, all]| all).sum();
    (fixes > 0 && !corrections.is_mismatched).then(|| Diagnostic::of(Fault::ModelMismatch { fixes }))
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
    let names = &radio.site.anchor_names;
    let mut lost = (0..names.len()).filter(|&anchor| radio.has_lost_map(anchor));
    let first = names.get(lost.next()?).to_owned();
    Some(Diagnostic::of(Fault::MapNotUsed { anchors: 1 + lost.count(), first }))
}

/// What has to be assumed, since neither the survey nor the model says.
pub(crate) fn assumptions(survey: &Survey, radio: &Radio) -> Vec<Diagnostic> {
    let (model, mut faults) = (&radio.model, Vec::new());
    let mut is_unknown = vec![false; survey.anchor_names().len()];
    for anchor in survey.readings().iter().map(|reading| survey.station_of(reading).0.anchor) {
        is_unknown[anchor] = !radio.is_calibrated(anchor);
    }
    let anchors = is_unknown.iter().filter(|&&is_unknown| is_unknown).count();
    if anchors > 0 && !model.anchors.is_empty() {
        const MAX_NAMED: usize = 5;
        let unknown = (0..is_unknown.len()).filter(|&anchor| is_unknown[anchor]).take(MAX_NAMED);
        let names: Vec<_> =
            unknown.map(|anchor| Quoted(survey.anchor_names().get(anchor)).to_string()).collect();
        let names = names.join(", ") + if anchors > MAX_NAMED { ", …" } else { "" };
        faults.push(Fault::UncalibratedAnchors { anchors, names });
    }
    if radio.obstacles.storeys < radio.site.building.storey_count() {
        faults.push(Fault::FloorsNotUsed);
    }
    if radio.obstacles.wall_db.is_none() && !radio.site.building.walls.is_empty() {
        faults.push(Fault::WallsNotUsed);
    }
    let mut map_floors = model.map.iter().flat_map(|map| &map.floors);
    let unknown_floor = map_floors.find(|name| radio.site.building.storey_named(name).is_none());
    faults.extend(unknown_floor.cloned().map(Fault::UnknownMapFloor));
    let lacks_z = model.node_z.is_none() && survey.fixes().iter().any(|fix| fix.z.is_none());
    if lacks_z && radio.has_heights {
        faults.push(Fault::NoNodeHeight);
    }
    let are_exact = model.sigma_a == 0.0 && survey.stations().iter().all(|station| station.sigma_a.is_none());
    if are_exact && survey.frame().is_degrees() {
        faults.push(Fault::ExactGps);
    }
    faults.into_iter().map(Diagnostic::of).collect()
}
