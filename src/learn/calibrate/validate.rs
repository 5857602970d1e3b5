//! Locating held-out fixes, to scale the ellipses and to compare the estimators.

use super::line::unsure_spread;
use super::problem::MIN_FOR_SCALE;
use crate::Estimator;
use crate::infer::Errors;
use crate::infer::{Corrections, Location, Locator, Solution};
use crate::log::Survey;
use crate::model::Point;
use crate::radio::{Conditions, Model, Radio};
use crate::statistics::sort;
use crate::tuning::CONFIDENCE;

const SCALES: [f64; 2] = [0.25, 100.0];
/// From this many held-out fixes on, their own 95th percentile is steady.
const MANY_FIXES: usize = 200;
/// One wild miss counts as at most this many times the start of the tail.
const MAX_TAIL: f64 = 5.0;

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
        survey: &Survey,
        radios: &[Radio],
        folds: &[Fold],
        estimator: Estimator,
        adjust: &dyn Fn(Conditions) -> Conditions,
    ) -> Self {
        let mut attempts = Vec::new();
        for (fold, (radio, Fold { held_out, .. })) in radios.iter().zip(folds).enumerate() {
            let mut corrections = Corrections::none(survey, radio);
            corrections.conditions = adjust(corrections.conditions);
            let locator = Locator::new(survey, radio, &corrections).held_out();
            let attempt = |(&fix, solution): (&usize, Option<Solution>)| {
                Some(Attempt { fold, fix, truth: survey.fixes()[fix].truth?, solution: solution? })
            };
            attempts.extend(
                held_out.iter().zip(locator.solve_each(estimator, held_out, &|_| ())).filter_map(attempt),
            );
            // Five radios' tables at once would take five times the memory.
            radio.clear_tables();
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

    /// The factor that makes the ellipses hold 95 % of truths, judged without one fold.
    pub fn scale(&self, without: Option<usize>) -> f64 {
        let others = self.0.iter().filter(|attempt| Some(attempt.fold) != without);
        let mut reaches: Vec<f64> =
            others.map(|attempt| attempt.solution.scale_to_reach(attempt.truth)).collect();
        sort(&mut reaches);
        bound_on_next(&reaches).clamp(SCALES[0], SCALES[1])
    }

    /// No fix has a say in the scale of its own ellipse, or 95 % would be inside by construction.
    pub fn errors(&self, survey: &Survey) -> Errors {
        let folds = self.0.last().map_or(0, |attempt| attempt.fold + 1);
        let scales: Vec<f64> = (0..folds).map(|fold| self.scale(Some(fold))).collect();
        let mut errors = Errors::default();
        for Attempt { fold, fix, solution, .. } in &self.0 {
            errors.add(survey, *fix, &Location::new(Some(solution.scaled(scales[*fold])), 0).into());
        }
        errors
    }
}

/// A reach is the factor by which a fix's ellipse must be scaled to pass through its truth. From the sorted
/// reaches of the held-out fixes, this gives the value that a new fix's reach stays under with 95 %
/// probability.
fn bound_on_next(reaches: &[f64]) -> f64 {
    let count = reaches.len() as f64;
    if reaches.len() >= MANY_FIXES {
        reaches[(CONFIDENCE * (count + 1.0)).ceil() as usize - 1]
    } else if reaches.len() >= MIN_FOR_SCALE {
        // The few largest alone would jump about, so the largest quarter is taken as an exponential tail.
        let (rest, tail) = reaches.split_at(reaches.len() - reaches.len() / 4);
        let (start, length) = (rest[rest.len() - 1], tail.len() as f64);
        let odds = (length + 1.0) / (count + 1.0) / (1.0 - CONFIDENCE);
        let excess: f64 = tail.iter().map(|reach| reach.min(MAX_TAIL * start) - start).sum();
        start + excess * libm::expm1(libm::log(odds) / length)
    } else {
        // So few are taken as Gaussian, and may widen the ellipses but never shrink them.
        let mean_square = reaches.iter().map(|reach| reach * reach).sum::<f64>() / count.max(1.0);
        ((-libm::log(1.0 - CONFIDENCE) * mean_square).sqrt() * unsure_spread(2.0 * count.max(1.0))).max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::bound_on_next;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn the_bound_holds_95_percent_of_gaussian_and_of_heavier_misses() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        // A reach is an exponential number to a power: a half for Gaussian errors, and more for heavier tails.
        for (count, power) in [(20, 0.5), (60, 0.5), (60, 1.0), (300, 1.0)] {
            let mut inside = 0.0;
            for _ in 0..400 {
                let mut reaches: Vec<f64> =
                    (0..count).map(|_| (-random.random::<f64>().ln()).powf(power)).collect();
                crate::statistics::sort(&mut reaches);
                inside += (1.0 - (-bound_on_next(&reaches).powf(1.0 / power)).exp()) / 400.0;
            }
            assert!((0.94..0.96).contains(&inside), "{inside} of {count} at {power}");
        }
    }
}
