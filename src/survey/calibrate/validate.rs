//! Locating held-out fixes, to scale the ellipses and to compare the estimators.

use super::line::unsure_spread;
use crate::Estimator;
use crate::model::Point;
use crate::statistics::sort;
use crate::survey::data::Survey;
use crate::survey::locate::{CONFIDENCE, Corrections, Location, Locator, Solution};
use crate::survey::radio::{Conditions, Model, Radio};
use crate::survey::score::Errors;

const SCALES: [f64; 2] = [0.25, 100.0];

/// A model that has not seen some fixes, and those fixes.
pub(super) struct Fold {
    pub model: Model,
    pub held_out: Vec<usize>,
}

/// Each held-out fix that got a position.
pub(super) struct Trial(Vec<Attempt>);

struct Attempt {
    fold: usize,
    fix: usize,
    truth: Point,
    solution: Solution,
}

impl Trial {
    /// Locates every fold's fixes with its radio, under the conditions as `adjust` leaves them.
    pub fn run(
        radios: &[Radio],
        folds: &[Fold],
        estimator: Estimator,
        adjust: &dyn Fn(Conditions) -> Conditions,
    ) -> Self {
        let mut attempts = Vec::new();
        for (fold, (radio, Fold { held_out, .. })) in radios.iter().zip(folds).enumerate() {
            let mut corrections = Corrections::none(radio);
            corrections.conditions = adjust(corrections.conditions);
            let locator = Locator { radio, corrections: &corrections, uses_own_z: false };
            let attempt = |(&fix, solution): (&usize, Option<Solution>)| {
                Some(Attempt { fold, fix, truth: radio.survey.fixes()[fix].truth?, solution: solution? })
            };
            attempts.extend(
                held_out.iter().zip(locator.solve_each(estimator, held_out, &|_| ())).filter_map(attempt),
            );
        }
        Self(attempts)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn squared_errors(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|attempt| attempt.solution.position.distance(attempt.truth).powi(2))
    }

    pub fn rmse(&self) -> f64 {
        (self.squared_errors().sum::<f64>() / self.len().max(1) as f64).sqrt()
    }

    /// Whether its squared errors on the same fixes are lower by more than two standard errors.
    pub fn beats(&self, other: &Self) -> bool {
        let gains = other.squared_errors().zip(self.squared_errors()).map(|(theirs, ours)| theirs - ours);
        let (sum, squares) =
            gains.fold((0.0, 0.0), |(sum, squares), gain| (sum + gain, squares + gain * gain));
        sum > 2.0 * f64::sqrt(squares)
    }

    /// The factor that makes the ellipses hold 95 % of truths, judged without one fold. It is the
    /// conformal quantile, which allows for there being only so many fixes. Too few for that are taken
    /// as Gaussian, and may widen the ellipses but never shrink them.
    pub fn scale(&self, without: Option<usize>) -> f64 {
        let others = self.0.iter().filter(|attempt| Some(attempt.fold) != without);
        let mut reaches: Vec<f64> = others.map(|attempt| attempt.solution.reach(attempt.truth)).collect();
        sort(&mut reaches);
        let rank = (CONFIDENCE * (reaches.len() + 1) as f64 - 1e-9).ceil() as usize;
        let gaussian = || {
            let count = reaches.len().max(1) as f64;
            let mean_square = reaches.iter().map(|reach| reach * reach).sum::<f64>() / count;
            (-libm::log(1.0 - CONFIDENCE) * mean_square).sqrt() * unsure_spread(2.0 * count)
        };
        reaches.get(rank - 1).copied().unwrap_or_else(|| gaussian().max(1.0)).clamp(SCALES[0], SCALES[1])
    }

    /// No fix has a say in the scale of its own ellipse, or 95 % would be inside by construction.
    pub fn errors(&self, survey: &Survey) -> Errors {
        let folds = self.0.last().map_or(0, |attempt| attempt.fold + 1);
        let scales: Vec<f64> = (0..folds).map(|fold| self.scale(Some(fold))).collect();
        let mut errors = Errors::default();
        for Attempt { fold, fix, solution, .. } in &self.0 {
            errors.add(survey, *fix, &Location::new(Some(solution.scaled(scales[*fold])), 0));
        }
        errors
    }
}
