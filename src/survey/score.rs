//! How near the estimates came to the truth.

use super::{Located, Location, Model, Survey, fix, locator::Locator};
use crate::statistics::median;

/// The figures of one estimator over fixes that have truth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The number that got a position, over which the rest is taken.
    pub fixes: usize,
    /// The median distance from the truth.
    pub median_m: f64,
    /// The root of the mean squared distance.
    pub rmse_m: f64,
    /// The share of truths inside their 95 % ellipses.
    pub coverage_95: f64,
}

/// The errors behind a score.
#[derive(Clone, Debug, Default)]
pub(crate) struct Errors {
    pub metres: Vec<f64>,
    inside: usize,
}

impl Survey {
    /// How near the positions are to the truth, if any fix has both.
    pub fn score(&self, located: &Located) -> Option<Score> {
        Errors::of(self, located).score()
    }
}

impl Errors {
    pub fn of(survey: &Survey, located: &Located) -> Self {
        let mut errors = Self::default();
        located.rows.iter().enumerate().for_each(|(fix, row)| errors.add(survey, fix, &row.location));
        errors
    }

    /// Locates these fixes without a look at their truth.
    pub fn held_out(survey: &Survey, model: &Model, fixes: &[usize]) -> Self {
        let (mut errors, scale) = (Self::default(), model.ellipse_scales[model.estimator as usize]);
        for (&fix, solution) in fixes.iter().zip(Locator::blind(survey, model).solve_each(fixes, &|_| ())) {
            errors.add(survey, fix, &Location::new(solution.map(|solution| solution.scaled(scale)), 0));
        }
        errors
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn merge(&mut self, other: &Self) {
        self.metres.extend(&other.metres);
        self.inside += other.inside;
    }

    pub fn add(&mut self, survey: &Survey, fix: usize, location: &Location) {
        if let (Some(truth), Some(position), Some(ellipse)) =
            (survey.fixes()[fix].truth, location.position, location.ellipse)
        {
            self.metres.push(position.distance(truth));
            self.inside += usize::from(fix::reach(ellipse, position.to(truth)) <= 1.0);
        }
    }

    /// Sorts the errors, and scores them if there are any.
    pub fn score(&mut self) -> Option<Score> {
        let count = self.metres.len() as f64;
        (count > 0.0).then(|| Score {
            fixes: self.metres.len(),
            median_m: median(&mut self.metres),
            rmse_m: (self.metres.iter().map(|error| error * error).sum::<f64>() / count).sqrt(),
            coverage_95: self.inside as f64 / count,
        })
    }
}
