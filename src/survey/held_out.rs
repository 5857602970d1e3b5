//! Scoring tracks of fixes that a model has not seen, beside a moving mean.

use crate::infer::{Errors, Locator, Row};
use crate::learn::adapt::adapt;
use crate::log::Survey;
use crate::model::{Point, Vec2};
use crate::radio::{Model, Radio, Settings};
use crate::track::batch;

/// The moving mean takes this many located fixes on each side.
const NEIGHBOURS: usize = 4;

/// Each method's name, whether it has ellipses, and its errors. There are none unless the fixes make tracks.
pub(crate) fn held_out(
    survey: &Survey,
    model: &Model,
    settings: &Settings,
    fixes: &[usize],
) -> Vec<(&'static str, bool, Errors)> {
    let tags = batch::in_order(survey, fixes);
    let have_times = fixes.iter().all(|&fix| survey.fixes()[fix].time().is_some());
    if !survey.is_log() || !have_times || tags.iter().all(|indices| indices.len() <= NEIGHBOURS) {
        return Vec::new();
    }
    let radio = Radio::for_survey(survey, model);
    let corrections = adapt(survey, &radio, settings, fixes).0;
    let locator = Locator::new(survey, &radio, &corrections).held_out();
    let located = locator.rows(model.estimator, fixes, &|_| ());
    let is_located = |&index: &usize| located[index].location.position.is_some();

    // All are scored on the fixes that can be located alone, so that the rows compare.
    let errors = |rows: Vec<Row>| {
        let mut errors = Errors::default();
        (0..fixes.len()).filter(is_located).for_each(|index| errors.add(survey, fixes[index], &rows[index]));
        errors
    };
    let mut means = Errors::default();
    for indices in tags {
        let (indices, points): (Vec<usize>, Vec<Point>) =
            indices.iter().filter_map(|&index| Some((index, located[index].location.position?))).unzip();
        for (at, &index) in indices.iter().enumerate() {
            let near = &points[at.saturating_sub(NEIGHBOURS)..points.len().min(at + NEIGHBOURS + 1)];
            let sum = near.iter().fold(Vec2::default(), |sum, &point| sum + points[at].to(point));
            means.add_point(survey, fixes[index], points[at].moved(sum * (1.0 / near.len() as f64)));
        }
    }
    let filtered = batch::filtered(survey, &Radio::new(&survey.site, model), settings, None, fixes, &|_| ());
    vec![
        ("tracked", true, errors(batch::smoothed(&locator, None, fixes, &|_| ()).rows)),
        ("tracked-causal", true, errors(filtered.rows)),
        ("mean-of-nine", false, means),
    ]
}
