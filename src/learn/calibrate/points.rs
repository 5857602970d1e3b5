//! Test points: fixes that share a true position. They share its shadowing too, so together they are one test.

use super::line::Sample;
use crate::log::{Station, Survey};
use crate::model::{Point, Vec2, limits};
use crate::radio::{MapPoint, Model, Obstacles};
use crate::statistics::{median, thinned};
use std::collections::BTreeMap;

/// True positions are one test point within this share of the usual distance to an anchor. That takes in
/// a GPS that wanders, and moves the mean RSSI by about 0.2 dB.
pub(crate) const SAME_POINT: f64 = 0.02;

pub(crate) struct TestPoint {
    pub fixes: Vec<usize>,
    /// The mean of their truths.
    pub position: Point,
    pub storey: usize,
    /// The fix that stands for it in validation: the first that can be located, if any can.
    pub representative: usize,
}

impl TestPoint {
    pub fn on_map(&self) -> MapPoint {
        MapPoint { position: self.position, storey: self.storey }
    }
}

fn storey_of(survey: &Survey, fix: usize) -> usize {
    survey.fixes()[fix].true_storey.unwrap_or(0)
}

/// The usual distance from one of these fixes to an anchor that hears it.
pub(crate) fn usual_distance(survey: &Survey, fixes: &[usize]) -> f64 {
    let mut distances = Vec::new();
    for fix in thinned(fixes, 200) {
        let (truth, readings) = (survey.fixes()[fix].truth.unwrap_or_default(), survey.readings_of(fix));
        distances.extend(readings.iter().map(|reading| survey.station_of(reading).1.distance(truth)));
    }
    median(&mut distances)
}

/// The test points of these fixes, in the order of the first fix of each. With a `usual_distance` of 0, only
/// fixes at the very same position are one.
pub(crate) fn group(survey: &Survey, fixes: &[usize], usual_distance: f64) -> Vec<TestPoint> {
    let (side, truth) =
        ((SAME_POINT * usual_distance).max(1e-6), |fix: usize| survey.fixes()[fix].truth.unwrap_or_default());
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut cells: BTreeMap<[i64; 2], Vec<(Point, usize)>> = BTreeMap::new();
    for &fix in fixes {
        let truth = truth(fix);
        let [x, y] = [truth.x, truth.y].map(|value| (value / side).floor().clamp(-1e18, 1e18) as i64);
        let mut nearby = (0..9).filter_map(|cell| cells.get(&[x + cell % 3 - 1, y + cell / 3 - 1])).flatten();
        match nearby.find(|(first, group)| {
            first.distance(truth) <= side && storey_of(survey, groups[*group][0]) == storey_of(survey, fix)
        }) {
            Some(&(_, group)) => groups[group].push(fix),
            None => {
                cells.entry([x, y]).or_default().push((truth, groups.len()));
                groups.push(vec![fix]);
            }
        }
    }
    let point = |fixes: Vec<usize>| {
        let first = truth(fixes[0]);
        let total = fixes.iter().fold(Vec2::default(), |total, &fix| total + first.to(truth(fix)));
        let representative = *fixes
            .iter()
            .find(|&&fix| survey.readings_of(fix).len() >= limits::MIN_ANCHORS)
            .unwrap_or(&fixes[0]);
        TestPoint {
            storey: storey_of(survey, fixes[0]),
            position: first.moved(total * (1.0 / fixes.len() as f64)),
            representative,
            fixes,
        }
    };
    groups.into_iter().map(point).collect()
}

/// −10 log₁₀ of a fix's true distance and the loss on the way, unless that distance is unknown or within the
/// anchor's own error.
pub(crate) fn path(
    survey: &Survey,
    obstacles: &Obstacles,
    station: &Station,
    fix: usize,
    node_z: Option<f64>,
    sigma_a: f64,
) -> Option<[f64; 2]> {
    let (storey, fix) = (storey_of(survey, fix), &survey.fixes()[fix]);
    let (truth, height) =
        (fix.truth?, obstacles.height_above(&survey.site, station, storey, fix.z.or(node_z)));
    let squared = station.position?.distance(truth).powi(2) + height * height;
    (squared > station.sigma_a.unwrap_or(sigma_a).max(0.01).powi(2))
        .then(|| [-5.0 * libm::log10(squared), obstacles.loss_db(&survey.site, station, storey, truth)])
}

/// One for each test point and each anchor that was heard there, in the order of the points.
pub(crate) fn samples(
    survey: &Survey,
    points: &[TestPoint],
    base: &Model,
    uses_heights: bool,
) -> Vec<Sample> {
    let (mut samples, stand_still) = (Vec::new(), survey.anchors_stand_still());
    let obstacles = Obstacles::of(&survey.site, base);
    for (point, TestPoint { fixes, .. }) in points.iter().enumerate() {
        let mut repeats = Vec::new();
        for (fix, reading) in
            fixes.iter().flat_map(|&fix| survey.readings_of(fix).iter().map(move |it| (fix, it)))
        {
            let station = survey.station_of(reading).0;
            let station = Station { z: station.z.filter(|_| uses_heights), ..*station };
            let sample = |[unit_gain_db, loss_db]: [f64; 2]| Sample {
                loss_db,
                point,
                anchor: station.anchor,
                unit_gain_db,
                rssi: base.level_of(reading),
                scatter: 0.0,
            };
            repeats.extend(path(survey, &obstacles, &station, fix, base.node_z, base.sigma_a).map(sample));
        }
        if stand_still || fixes.len() > 1 {
            repeats.sort_by_key(|sample| sample.anchor);
            samples.extend(repeats.chunk_by(|a, b| a.anchor == b.anchor).map(pooled));
        } else {
            samples.extend(repeats);
        }
    }
    samples
}

/// The mean of one anchor's repeats at one point.
fn pooled(same: &[Sample]) -> Sample {
    let mean = |term: &dyn Fn(&Sample) -> f64| same.iter().map(term).sum::<f64>() / same.len() as f64;
    let (unit_gain_db, rssi) = (mean(&|sample| sample.unit_gain_db), mean(&|sample| sample.rssi));
    // Repeats lie a little apart. What their change of distance could explain, at the largest η, is not noise.
    let beyond_steps = mean(&|sample| (sample.rssi - rssi).powi(2))
        - limits::ETA.max.powi(2) * mean(&|sample| (sample.unit_gain_db - unit_gain_db).powi(2));
    Sample {
        unit_gain_db,
        loss_db: mean(&|sample| sample.loss_db),
        rssi,
        scatter: beyond_steps.max(0.0),
        ..same[0]
    }
}
