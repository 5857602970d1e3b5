//! Locating held-out fixes, to scale the ellipses and to compare the estimators.

use crate::diagnostic::Progress;
use crate::statistics::sort;
use crate::survey::fix::{CONFIDENCE, Solution};
use crate::survey::locator::Locator;
use crate::survey::score::Errors;
use crate::survey::{Location, Model, Survey};

/// With fewer held-out fixes, not even the largest miss is a 95 % bound.
pub(super) const MIN_FOR_SCALE: usize = 19;
const SCALES: [f64; 2] = [0.25, 100.0];

/// A model that has not seen some fixes, and those fixes.
pub(super) struct Fold {
    pub model: Model,
    pub held_out: Vec<usize>,
}

/// What a 95 % ellipse grows by when its variance is an estimate: the root of the F quantile over χ²'s.
pub(super) fn unsure_spread(degrees_of_freedom: f64) -> f64 {
    let exponent = -2.0 * libm::log(1.0 - CONFIDENCE) / degrees_of_freedom;
    (libm::expm1(exponent) / exponent).sqrt()
}

/// Each held-out fix that got a position: its fold, its index and its solution.
pub(super) struct Trial<'a> {
    survey: &'a Survey,
    results: Vec<(usize, usize, Solution)>,
}

impl<'a> Trial<'a> {
    /// Locates every fold's fixes with its model as `adjust` leaves it.
    pub fn run(survey: &'a Survey, folds: &[Fold], adjust: &dyn Fn(&mut Model), progress: Progress) -> Self {
        let mut results = Vec::new();
        for (index, fold) in folds.iter().enumerate() {
            let mut model = fold.model.clone();
            adjust(&mut model);
            let solutions = Locator::blind(survey, &model).solve_each(&fold.held_out, &|_| ());
            results.extend(
                fold.held_out
                    .iter()
                    .zip(solutions)
                    .filter_map(|(&fix, solution)| Some((index, fix, solution?))),
            );
            progress((index + 1) as f64 / folds.len() as f64);
        }
        Self { survey, results }
    }

    fn squared_errors(&self) -> impl Iterator<Item = f64> {
        let truth = |fix: usize| self.survey.fixes()[fix].truth.unwrap_or_default();
        self.results.iter().map(move |(_, fix, solution)| solution.position.distance(truth(*fix)).powi(2))
    }

    pub fn rmse(&self) -> f64 {
        (self.squared_errors().sum::<f64>() / self.results.len().max(1) as f64).sqrt()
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
        let others = self.results.iter().filter(|(fold, ..)| Some(*fold) != without);
        let mut reaches: Vec<f64> = others
            .filter_map(|(_, fix, solution)| Some(solution.reach(self.survey.fixes()[*fix].truth?)))
            .collect();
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
    pub fn errors(&self) -> Errors {
        let scales: Vec<f64> = (0..super::FOLDS).map(|fold| self.scale(Some(fold))).collect();
        let mut errors = Errors::default();
        for (fold, fix, solution) in &self.results {
            errors.add(self.survey, *fix, &Location::new(Some(solution.scaled(scales[*fold])), 0));
        }
        errors
    }
}
