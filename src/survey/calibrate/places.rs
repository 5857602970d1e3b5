//! Fixes that share a true position. They share its shadowing too, so together they are one test.

use super::line::Sample;
use crate::model::{Point, limits};
use crate::statistics::{median, thinned};
use crate::survey::Survey;
use std::collections::BTreeMap;

/// True positions are one place within this share of the usual distance to an anchor. That takes in
/// a GPS that wanders, and moves the mean RSSI by about 0.2 dB.
const SAME_PLACE: f64 = 0.02;

/// How near two of these fixes must be to count as one place.
pub(super) fn tolerance(survey: &Survey, fixes: &[usize]) -> f64 {
    let mut distances = Vec::new();
    for fix in thinned(fixes, 200) {
        let (truth, readings) = (survey.fixes()[fix].truth.unwrap_or_default(), survey.readings_of(fix));
        distances.extend(readings.iter().map(|reading| survey.station_of(reading).1.distance(truth)));
    }
    SAME_PLACE * median(&mut distances)
}

/// The fixes at each place, in the order of the first of each.
pub(in crate::survey) fn group(survey: &Survey, fixes: &[usize], tolerance: f64) -> Vec<Vec<usize>> {
    let side = tolerance.max(1e-6);
    let mut places: Vec<Vec<usize>> = Vec::new();
    let mut cells: BTreeMap<[i64; 2], Vec<(Point, usize)>> = BTreeMap::new();
    for &fix in fixes {
        let truth = survey.fixes()[fix].truth.unwrap_or_default();
        let [x, y] = [truth.x, truth.y].map(|value| (value / side).floor().clamp(-1e18, 1e18) as i64);
        let mut nearby = (0..9).filter_map(|cell| cells.get(&[x + cell % 3 - 1, y + cell / 3 - 1])).flatten();
        match nearby.find(|(first, _)| first.distance(truth) <= side) {
            Some(&(_, place)) => places[place].push(fix),
            None => {
                cells.entry([x, y]).or_default().push((truth, places.len()));
                places.push(vec![fix]);
            }
        }
    }
    places
}

/// The fix that stands for a place: its first that can be located, if any can.
pub(super) fn delegate(survey: &Survey, place: &[usize]) -> usize {
    *place.iter().find(|&&fix| survey.readings_of(fix).len() >= limits::MIN_ANCHORS).unwrap_or(&place[0])
}

/// One sample for each anchor that was heard at a place: the mean of its repeats.
pub(super) fn pooled(mut repeats: Vec<Sample>, fix: usize) -> Vec<Sample> {
    repeats.sort_by_key(|sample| sample.anchor);
    let pool = |same: &[Sample]| {
        let mean = |term: &dyn Fn(&Sample) -> f64| same.iter().map(term).sum::<f64>() / same.len() as f64;
        let (nearness, rssi) = (mean(&|sample| sample.nearness), mean(&|sample| sample.rssi));
        // What a step between two repeats explains, at any likely η, is no scatter.
        let beyond_steps = mean(&|sample| (sample.rssi - rssi).powi(2))
            - limits::ETA.max.powi(2) * mean(&|sample| (sample.nearness - nearness).powi(2));
        Sample { fix, anchor: same[0].anchor, nearness, rssi, scatter: beyond_steps.max(0.0) }
    };
    repeats.chunk_by(|a, b| a.anchor == b.anchor).map(pool).collect()
}
