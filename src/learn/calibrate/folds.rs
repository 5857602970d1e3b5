//! Splitting the fixes that have truth, so that a model is tested on what it has not seen.
//!
//! Along a walk, neighbouring fixes share their shadowing. Holding out single ones would flatter a map, so
//! whole runs or stretches are held out together.

use super::points::{SAME_POINT, TestPoint, group};
use crate::log::Survey;
use crate::model::{Point, Rect};
use crate::radio::Validation;
use crate::statistics::median;
use std::collections::BTreeMap;

/// It is a walk if the usual step from one test point to the next is under this share of their extent.
const WALKING_STEP: f64 = 0.04;
/// Fewer test points than this are too few to cut into stretches.
const MIN_WALKED_POINTS: usize = 30;
const STRETCHES_PER_FOLD: usize = 3;

pub(crate) struct Folds {
    pub method: Validation,
    pub points: Vec<TestPoint>,
    /// For each point, the fold that holds it out.
    pub fold_of: Vec<usize>,
}

impl Folds {
    /// Deals the test points out in turn, in the order of `fixes`.
    pub fn of_points(survey: &Survey, fixes: &[usize], usual_distance: f64, count: usize) -> Self {
        let points = group(survey, fixes, usual_distance);
        Self {
            method: Validation::Points,
            fold_of: (0..points.len()).map(|order| order % count).collect(),
            points,
        }
    }

    /// By runs or stretches if the fixes are a walk, and else by points.
    pub fn new(survey: &Survey, fixes: &[usize], usual_distance: f64, count: usize) -> Self {
        let by_points = Self::of_points(survey, fixes, usual_distance, count);
        let runs = runs(survey, fixes);
        if !is_walk(survey, &runs, by_points.points.len(), usual_distance) {
            return by_points;
        }
        let longest = runs.iter().map(Vec::len).max().unwrap_or(0);
        let has_enough_runs =
            runs.len() >= count && longest * count <= 2 * fixes.len() && 3 * longest <= 2 * fixes.len();
        let mut folds = vec![Vec::new(); count];
        if has_enough_runs {
            let mut runs = runs;
            runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
            for run in runs {
                folds.iter_mut().min_by_key(|fold| fold.len()).into_iter().for_each(|fold| fold.extend(&run));
            }
        } else {
            // Cut by test points, so that a long stop does not fill several stretches.
            let points = group(survey, &runs.concat(), usual_distance);
            for (order, point) in points.iter().enumerate() {
                folds[order * count * STRETCHES_PER_FOLD / points.len() % count].extend(&point.fixes);
            }
        }
        let method = if has_enough_runs { Validation::Runs } else { Validation::Blocks };
        let mut split = Self { method, points: Vec::new(), fold_of: Vec::new() };
        for (fold, fixes) in folds.iter().enumerate() {
            split.points.extend(group(survey, fixes, usual_distance));
            split.fold_of.resize(split.points.len(), fold);
        }
        split
    }

    pub fn held_out(&self, fold: usize) -> impl Iterator<Item = &TestPoint> {
        self.points.iter().zip(&self.fold_of).filter(move |(_, of)| **of == fold).map(|(point, _)| point)
    }
}

/// Each tag's fixes, in the order of their times or else of the truth's rows.
fn runs(survey: &Survey, fixes: &[usize]) -> Vec<Vec<usize>> {
    let mut runs: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
    fixes.iter().for_each(|&fix| runs.entry(survey.fixes()[fix].tag).or_default().push(fix));
    let in_order = |mut run: Vec<usize>| {
        run.sort_by_key(|&fix| survey.fixes()[fix].truth_line);
        run
    };
    runs.into_values().map(in_order).collect()
}

fn is_walk(survey: &Survey, runs: &[Vec<usize>], points: usize, usual_distance: f64) -> bool {
    let truth = |&fix: &usize| survey.fixes()[fix].truth.unwrap_or_default();
    let mut steps = Vec::new();
    for run in runs {
        let mut stops: Vec<Point> = run.iter().map(truth).collect();
        stops.dedup_by(|next, last| next.distance(*last) <= SAME_POINT * usual_distance);
        steps.extend(stops.windows(2).map(|pair| pair[0].distance(pair[1])));
    }
    let extent = Rect::around(runs.iter().flatten().map(truth)).map_or(0.0, |extent| extent.size().length());
    points >= MIN_WALKED_POINTS
        && 2 * steps.len() >= points
        && median(&mut steps) < WALKING_STEP * extent.max(2.0 * usual_distance)
}
