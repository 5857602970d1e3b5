//! Anchors that are said to be far from the others that hear the same fixes.

use super::problem::Fault;
use crate::log::{Reading, Survey};
use crate::model::{Point, limits};
use crate::radio::Model;
use crate::statistics::{median, thinned};

const MAX_FIXES: usize = 2000;
const MAX_NAMED: usize = 5;
/// A mistyped anchor is this many times as far from the middle of a fix's anchors as they usually are, and this
/// many times as far as the ranges allow. One that is truly remote reads weakly, and so passes.
const BEYOND_LAYOUT: f64 = 5.0;
const BEYOND_RANGES: f64 = 3.0;

pub(super) fn find(survey: &Survey, model: &Model) -> Vec<Fault> {
    let fixes = (0..survey.fixes().len()).filter(|&fix| survey.readings_of(fix).len() >= limits::MIN_ANCHORS);
    // For each anchor, the number of fixes that it heard, and its distance in those that it is too far for.
    let mut tallies = vec![(0, Vec::new()); survey.anchor_names().len()];
    for fix in thinned(&fixes.collect::<Vec<_>>(), MAX_FIXES) {
        let readings = survey.readings_of(fix);
        let usual =
            |term: &dyn Fn(&Reading) -> f64| median(&mut readings.iter().map(term).collect::<Vec<_>>());
        let middle =
            Point::new(usual(&|it| survey.station_of(it).1.x), usual(&|it| survey.station_of(it).1.y));
        let away = |reading: &Reading| survey.station_of(reading).1.distance(middle);
        // Without the offset, in which calibration may have hidden the fault.
        let range = |reading: &Reading| model.path_loss.range_at(reading.rssi);
        let (radius, to_node) = (usual(&away), usual(&|reading| away(reading) + range(reading)));
        for reading in readings {
            let (heard, distances) = &mut tallies[survey.station_of(reading).0.anchor];
            *heard += 1;
            if away(reading) > (BEYOND_LAYOUT * radius).max(BEYOND_RANGES * (to_node + range(reading))) {
                distances.push(away(reading));
            }
        }
    }
    let note = |(anchor, (heard, mut distances)): (usize, (usize, Vec<f64>))| {
        let name = || survey.anchor_names().get(anchor).to_owned();
        (2 * distances.len() > heard)
            .then(|| Fault::RemoteAnchor { anchor: name(), distance_m: median(&mut distances) })
    };
    tallies.into_iter().enumerate().filter_map(note).take(MAX_NAMED).collect()
}
