//! A simple method that needs no model, to show what ours adds.

use crate::log::{Fix, Survey};
use crate::model::{Point, Vec2};
use crate::parallel;
use crate::site::plan::Zone;
use crate::statistics::thinned;

/// An anchor that heard nothing counts as this much under the weakest reading.
const UNHEARD_BELOW_DB: f64 = 3.0;
/// The numbers of neighbours that are tried.
pub(super) const NEIGHBOURS: [usize; 2] = [3, 5];
/// Each fix is compared with every test fix, so this bounds the work.
const MAX_TEST_FIXES: usize = 5000;

/// Fingerprinting: for each of `fixes` and each of [`NEIGHBOURS`], the mean truth of the `known` fixes that
/// are nearest in RSSI, weighted by the inverse of that distance, and the zone that they vote for.
pub(super) fn nearest_neighbours(
    survey: &Survey,
    known: &[usize],
    fixes: &[usize],
) -> Vec<Option<[(Point, Zone); 2]>> {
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
            ((own_squares + rest).max(1e-12).sqrt(), &survey.fixes()[other])
        };
        let mut neighbours: Vec<(f64, &Fix)> = known.iter().map(neighbour).collect();
        let most = NEIGHBOURS[1].min(neighbours.len());
        neighbours.select_nth_unstable_by(most.checked_sub(1)?, |a, b| a.0.total_cmp(&b.0));
        neighbours[..most].sort_by(|a, b| a.0.total_cmp(&b.0));
        Some(NEIGHBOURS.map(|count| {
            let (nearest, truth) =
                (&neighbours[..count.min(most)], |fix: &Fix| fix.truth.unwrap_or_default());
            let (origin, total) = (truth(nearest[0].1), nearest.iter().map(|it| 1.0 / it.0).sum::<f64>());
            let offset = nearest
                .iter()
                .fold(Vec2::default(), |sum, it| sum + origin.to(truth(it.1)) * (1.0 / (it.0 * total)));
            let zone = |fix: &Fix| Zone { storey: fix.true_storey.unwrap_or(0), room: fix.true_room };
            let votes =
                |of: &Zone| nearest.iter().filter(|it| zone(it.1) == *of).map(|it| 1.0 / it.0).sum::<f64>();
            let elected = nearest.iter().map(|it| zone(it.1)).max_by(|a, b| votes(a).total_cmp(&votes(b)));
            (origin.moved(offset), elected.unwrap_or_default())
        }))
    })
}
