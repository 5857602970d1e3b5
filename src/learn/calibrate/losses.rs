//! The loss of a wall and of a floor slab, fitted with the line.

use super::line::{Line, Sample};
use super::points::{self, TestPoint};
use crate::log::Survey;
use crate::radio::{Model, storey_losses};
use crate::statistics::minimise_to;
use crate::tuning::TUNING;

/// The standard deviation of each prior, as a share of its mean.
const PRIOR_SPREAD: f64 = 0.75;
/// Readings at nearby test points share their shadowing, so together they count as at most this many.
const MAX_INDEPENDENT: f64 = 100.0;
const FREE_SPACE_ETA: f64 = 2.0;

/// Sets those that the site needs and the user has not given. The truth must have storeys for their loss.
pub(super) fn fit(survey: &Survey, points: &[TestPoint], model: &mut Model) {
    let building = &survey.site.building;
    let fits_walls = !building.walls.is_empty() && model.wall_loss_db.is_none();
    let fits_storeys = building.storeys.len() > 1 && model.storey_loss_db.is_none();
    if !fits_walls && !fits_storeys {
        return;
    }
    let with = |[wall, first, further]: [f64; 3]| Model {
        wall_loss_db: fits_walls.then_some(wall).or(model.wall_loss_db),
        storey_loss_db: fits_storeys.then_some([first, further]).or(model.storey_loss_db),
        ..model.clone()
    };
    // A sample's loss is linear in the three, so four settings give it for all.
    let [fixed, units @ ..] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        .map(|losses| points::samples(survey, points, &with(losses), true));
    let [first, further] = storey_losses(TUNING.storey_loss_db);
    let (typical, weight) =
        ([TUNING.wall_loss_db, first, further], (MAX_INDEPENDENT / fixed.len() as f64).min(1.0));
    let losses_at = |at: &[f64]| {
        std::array::from_fn(|it| (typical[it] * (1.0 + PRIOR_SPREAD * at[it])).clamp(0.0, 100.0))
    };

    let mut at = [0.0; 3];
    minimise_to(&mut at, [0.5, 0.01], &|at| {
        let losses: [f64; 3] = losses_at(at);
        let lossy = |(index, sample): (usize, &Sample)| {
            let more: f64 =
                units.iter().zip(losses).map(|(unit, db)| db * (unit[index].loss_db - sample.loss_db)).sum();
            Sample { loss_db: sample.loss_db + more, ..*sample }
        };
        let samples: Vec<Sample> = fixed.iter().enumerate().map(lossy).collect();
        let Some(line) = Line::straight(&samples, survey.anchor_names().len()) else { return 0.0 };
        // Walls and distance grow together. Walls must not take so much that the rest is far flatter than free space.
        let flatness = (FREE_SPACE_ETA - line.eta).max(0.0) / TUNING.rough_eta_sigma;
        weight * line.deviance + flatness * flatness + at.iter().map(|it| it * it).sum::<f64>()
    });
    *model = with(losses_at(&at).map(|db| (db * 100.0).round() / 100.0));
}
