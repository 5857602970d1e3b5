//! How near the estimates came to the truth.

use super::located::{Located, Row};
use super::solution::{Status, scale_to_reach};
use crate::log::Survey;
use crate::model::Point;
use crate::radio::Score;
use crate::site::plan::Zone;
use crate::statistics::median;

/// The errors behind a score.
#[derive(Clone, Debug, Default)]
pub(crate) struct Errors {
    pub metres: Vec<f64>,
    inside: usize,
    /// Each fix that was given a storey and a room, with those.
    pub zones: Vec<(usize, Zone)>,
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
        located.rows.iter().enumerate().for_each(|(fix, row)| errors.add(survey, fix, row));
        errors
    }

    pub fn merge(&mut self, other: &Self) {
        self.metres.extend(&other.metres);
        self.inside += other.inside;
        self.zones.extend(&other.zones);
    }

    /// A fix counts if it has truth, and a position that is more than a guess.
    pub fn add(&mut self, survey: &Survey, fix: usize, Row { location, place, .. }: &Row) {
        self.zones.extend(place.map(|place| (fix, place.zone)));
        let position = location.position.filter(|_| location.status != Status::NoSignal);
        if let (Some(truth), Some(position), Some(ellipse)) =
            (survey.fixes()[fix].truth, position, location.ellipse)
        {
            self.metres.push(position.distance(truth));
            self.inside += usize::from(scale_to_reach(ellipse, position.to(truth)) <= 1.0);
        }
    }

    /// For a method that gives no ellipse.
    pub fn add_point(&mut self, survey: &Survey, fix: usize, position: Point) {
        self.metres.extend(survey.fixes()[fix].truth.map(|truth| position.distance(truth)));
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
