//! Learning the radio map: how far shadowing reaches, and what it was at each test point.

use super::line::Sample;
use super::points::TestPoint;
use crate::model::Point;
use crate::parallel;
use crate::radio::{Kernel, MapPoint, MappedAnchor, Neighbourhood, Radio, RadioMap};
use crate::statistics::thinned;
use crate::tuning::TUNING;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

/// These bound the model file, at about five bytes a residual.
const MAX_POINTS: usize = 2000;
const MAX_RESIDUALS: usize = 400_000;
const MIN_POINTS: usize = 8;
/// The kernel's likelihood is taken over this many points and anchors, each point given this many before it.
const MAX_TARGETS: usize = 240;
const MAX_ANCHORS: usize = 24;
const NEIGHBOURS: usize = 10;
/// Lengths are multiples of the usual distance to an anchor.
const LENGTHS: [f64; 8] = [0.04, 0.07, 0.11, 0.17, 0.26, 0.4, 0.6, 0.9];
const SHARES: [f64; 7] = [0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96];

/// A kernel, and the variance that goes with it.
#[derive(Clone, Copy)]
pub(super) struct Shadowing {
    pub kernel: Kernel,
    variance: f64,
}

impl Shadowing {
    /// By marginal likelihood, from each anchor's residuals at `points`. None if they seem independent.
    ///
    /// The likelihood is Vecchia's: in a shuffled order, each point is predicted from the nearest before it.
    pub fn fit(points: &[MapPoint], residuals: &[Vec<Option<f32>>], usual_distance: f64) -> Option<Self> {
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let neighbours = |rank: usize| {
            (
                order[rank],
                Neighbourhood::nearest(
                    points,
                    &order[..rank],
                    points[order[rank]],
                    0.3 * usual_distance,
                    NEIGHBOURS,
                ),
            )
        };
        let targets: Vec<_> = thinned(&(0..points.len()).collect::<Vec<_>>(), MAX_TARGETS)
            .into_iter()
            .map(neighbours)
            .collect();
        let anchors = thinned(&residuals.iter().collect::<Vec<_>>(), MAX_ANCHORS);
        let judge = |&kernel: &Kernel| {
            let (mut count, mut squares, mut logs) = (0.0, 0.0, 0.0);
            for (target, members) in &targets {
                let mut neighbourhood = Neighbourhood::new(points, members, points[*target], kernel);
                for (values, value) in anchors.iter().filter_map(|values| Some((values, values[*target]?))) {
                    let estimate = neighbourhood.estimate(values);
                    count += 1.0;
                    squares += (f64::from(value) - estimate.mean).powi(2) / (1.0 - estimate.explained);
                    logs += libm::log(1.0 - estimate.explained);
                }
            }
            let variance = squares / count;
            (Self { kernel, variance }, -0.5 * (count * libm::log(variance) + logs))
        };
        let kernel = |length: f64, share| Kernel { length_m: (length * usual_distance).max(1e-3), share };
        let kernels: Vec<Kernel> =
            LENGTHS.iter().flat_map(|&length| SHARES.map(|share| kernel(length, share))).collect();
        let (best, likelihood) =
            parallel::map(&kernels, judge).into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        // Half the usual evidence will do, since held-out fixes then test the map.
        (likelihood > judge(&kernel(1.0, 0.0)).1 + 0.5 * TUNING.clear_evidence
            && (0.01..100.0).contains(&best.variance))
        .then_some(best)
    }
}

/// The map of what `radio`'s response misses in the samples. Without `shadowing`, that is fitted too, and
/// there is no map if it is not found.
pub(super) fn learn_map(
    radio: &Radio,
    points: &[TestPoint],
    samples: &[Sample],
    shadowing: Option<Shadowing>,
    usual_distance: f64,
) -> Option<(RadioMap, Shadowing)> {
    let (site, model, response) = (&radio.site, &radio.model, &radio.response);
    let mut sampled: Vec<usize> = samples.iter().map(|sample| sample.point).collect();
    sampled.dedup();
    let kept = thinned(&sampled, MAX_POINTS.min(MAX_RESIDUALS / model.anchors.len().max(1)));
    if kept.len() < MIN_POINTS || !site.anchors_stand_still() {
        return None;
    }
    let indices = model.indices_of(&site.anchor_names);
    let expected = |sample: &Sample| {
        let own = response.anchors[indices[sample.anchor]?];
        let mean = response.mean(sample.signal(response.path_loss), own);
        Some((mean + own.offset_db, response.spread.at(mean) * own.sigma_scale))
    };
    let variances: f64 = samples.iter().filter_map(expected).map(|(_, sigma)| sigma * sigma).sum();
    let typical_sigma_db = (variances / samples.len() as f64).sqrt();
    if typical_sigma_db < 0.3 {
        return None;
    }

    let mut residuals_db = vec![vec![None; kept.len()]; model.anchors.len()];
    let (mut in_units, mut scatter) = (residuals_db.clone(), 0.0);
    for sample in samples {
        let (anchor, (mean, sigma)) = indices[sample.anchor].zip(expected(sample))?;
        let unit = RadioMap::unit_db(typical_sigma_db, sigma);
        scatter += sample.scatter / (unit * unit) / samples.len() as f64;
        if let Ok(slot) = kept.binary_search(&sample.point) {
            residuals_db[anchor][slot] = Some((((sample.rssi - mean) * 10.0).round() / 10.0) as f32);
            in_units[anchor][slot] = Some(((sample.rssi - mean) / unit) as f32);
        }
    }
    let positions: Vec<MapPoint> = kept.iter().map(|&point| points[point].on_map()).collect();
    let shadowing = shadowing.or_else(|| Shadowing::fit(&positions, &in_units, usual_distance))?;

    // To a centimetre, or about that in degrees.
    let steps = if site.frame.is_degrees() { 1e7 } else { 1e2 };
    let stored = |point: Point| site.frame.unproject(point).map(|value| (value * steps).round() / steps);
    let mut anchors: Vec<_> = residuals_db
        .into_iter()
        .map(|residuals_db| MappedAnchor { position: [0.0; 2], residuals_db })
        .collect();
    for station in &site.stations {
        if let Some((index, position)) = indices[station.anchor].zip(station.position) {
            anchors[index].position = stored(position);
        }
    }
    let map = RadioMap {
        in_degrees: site.frame.is_degrees(),
        points: positions.iter().map(|point| stored(point.position)).collect(),
        floors: positions
            .iter()
            .filter(|_| radio.obstacles.storeys > 1)
            .map(|it| site.building.storeys[it.storey].name.clone())
            .collect(),
        anchors,
        kernel: shadowing.kernel,
        typical_sigma_db,
        variance: shadowing.variance,
        scatter: scatter.min(100.0),
    };
    Some((map, shadowing))
}
