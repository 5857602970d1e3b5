//! Two simple methods that need no model, to show what ours adds.

use crate::log::Survey;
use crate::model::{Point, Vec2};
use crate::parallel;
use crate::statistics::thinned;

/// An anchor that heard nothing counts as this much under the weakest reading.
const UNHEARD_BELOW_DB: f64 = 3.0;
/// The numbers of neighbours that are tried.
pub(super) const NEIGHBOURS: [usize; 2] = [3, 5];
/// Each fix is compared with every test fix, so this bounds the work.
const MAX_TEST_FIXES: usize = 5000;

/// The position of the anchor that heard the fix best.
pub(super) fn strongest_anchor(survey: &Survey, fix: usize) -> Option<Point> {
    let strongest = survey.readings_of(fix).iter().max_by(|a, b| a.rssi.total_cmp(&b.rssi))?;
    Some(survey.station_of(strongest).1)
}

/// Fingerprinting: for each of `fixes` and each of [`NEIGHBOURS`], the mean truth of the `known` fixes that
/// are nearest in RSSI, weighted by the inverse of that distance.
pub(super) fn nearest_neighbours(
    survey: &Survey,
    known: &[usize],
    fixes: &[usize],
) -> Vec<Option<[Point; 2]>> {
    let unheard =
        survey.readings().iter().map(|reading| reading.rssi).fold(f64::MAX, f64::min) - UNHEARD_BELOW_DB;
    let levels = |fix: usize| {
        survey.readings_of(fix).iter().map(move |it| (survey.station_of(it).0.anchor, it.rssi - unheard))
    };
    let known = thinned(known, MAX_TEST_FIXES);
    parallel::map(fixes, |&fix| {
        let mut own = vec![0.0; survey.anchor_names().len()];
        levels(fix).for_each(|(anchor, level)| own[anchor] = level);
        let own_squares: f64 = own.iter().map(|level| level * level).sum();
        let neighbour = |&other: &usize| {
            let rest: f64 = levels(other).map(|(anchor, level)| level * (level - 2.0 * own[anchor])).sum();
            ((own_squares + rest).max(1e-12).sqrt(), survey.fixes()[other].truth.unwrap_or_default())
        };
        let mut neighbours: Vec<(f64, Point)> = known.iter().map(neighbour).collect();
        let most = NEIGHBOURS[1].min(neighbours.len());
        neighbours.select_nth_unstable_by(most.checked_sub(1)?, |a, b| a.0.total_cmp(&b.0));
        neighbours[..most].sort_by(|a, b| a.0.total_cmp(&b.0));
        Some(NEIGHBOURS.map(|count| {
            let (nearest, origin) = (&neighbours[..count.min(most)], neighbours[0].1);
            let total: f64 = nearest.iter().map(|it| 1.0 / it.0).sum();
            origin.moved(
                nearest
                    .iter()
                    .fold(Vec2::default(), |sum, it| sum + origin.to(it.1) * (1.0 / (it.0 * total))),
            )
        }))
    })
}
