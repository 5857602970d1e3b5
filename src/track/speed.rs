//! How fast a tag is going, from its single fixes.
//!
//! A plain Kalman filter runs for each of a ladder of speeds, and scores by how well it predicts the next fix.
//! The tag may change to another speed at a cost, so one that rests and then flies gets both.

use super::motion::Motion;
use super::problem::TrackProblem;
use super::state::State;
use crate::diagnostic::Diagnostic;
use crate::infer::Gaussian;
use crate::tuning::TUNING;

/// Each is twice the one before, from 2 mm/s to 32 m/s.
const RUNGS: usize = 15;
const SLOWEST: f64 = 1.0 / 512.0;

/// A log-likelihood for each speed.
pub(super) type Scores = [f32; RUNGS];

pub(super) struct Speedometer {
    filters: [State; RUNGS],
    /// Those of the windows so far.
    pub totals: Scores,
}

impl Speedometer {
    pub fn new(first: &Gaussian) -> Self {
        Self { filters: [State::at(first); RUNGS], totals: [0.0; RUNGS] }
    }

    /// Takes a fix that came `seconds` after the last, and returns its own scores.
    pub fn add(&mut self, fix: &Gaussian, run_m: f64, seconds: f64) -> Scores {
        let leader = self.filters[self.totals.iter().position(|&total| total == 0.0).unwrap_or(0)];
        let tail = TUNING.speed_tail;
        let scores = std::array::from_fn(|rung| {
            let state = if self.totals[rung] <= -TUNING.speed_change_evidence as f32 {
                &leader
            } else {
                &self.filters[rung]
            };
            let predicted = Motion::new(speed(rung), run_m, seconds).predict(state);
            let expected = predicted.position().widened(fix.covariance);
            let surprise = libm::log1p(expected.squared_mahalanobis(fix.mean) / tail) * (tail + 2.0) / 2.0;
            self.filters[rung] = predicted.updated(&expected, &fix.inflated(0.0));
            (-surprise - libm::log(expected.area())) as f32
        });
        self.totals = extended(&self.totals, &scores);
        scores
    }
}

fn speed(rung: usize) -> f64 {
    SLOWEST * f64::from(1 << rung)
}

/// The totals with one more window's scores, and the best at 0.
pub(super) fn extended(totals: &Scores, scores: &Scores) -> Scores {
    let sums = sum(totals, scores);
    let best = sums.into_iter().fold(f32::MIN, f32::max);
    sums.map(|sum| (sum - best).max(-TUNING.speed_change_evidence as f32))
}

pub(super) fn sum(a: &Scores, b: &Scores) -> Scores {
    std::array::from_fn(|rung| a[rung] + b[rung])
}

pub(super) fn chosen(totals: &Scores) -> f64 {
    let best = totals.iter().copied().fold(f32::MIN, f32::max);
    speed(totals.iter().rposition(|&total| total >= best - TUNING.speed_margin as f32).unwrap_or(RUNGS - 1))
}

/// How often each speed was chosen.
#[derive(Default)]
pub(crate) struct Speeds([u64; RUNGS]);

impl Speeds {
    pub fn extend(&mut self, chosen: Option<f64>) {
        let rung = (0..RUNGS).find(|&rung| Some(speed(rung)) == chosen);
        rung.into_iter().for_each(|rung| self.0[rung] += 1);
    }

    /// Their median, and the range of all but a tenth at each end.
    pub fn note(&self) -> Option<Diagnostic> {
        let up_to = |rung: usize| self.0[..=rung].iter().sum::<u64>();
        let quantile =
            |tenths: u64| (0..RUNGS).find(|&rung| 10 * up_to(rung) > tenths * up_to(RUNGS - 1)).map(speed);
        Some(Diagnostic::of(TrackProblem::ChosenSpeed {
            low: quantile(1)?,
            usual: quantile(5)?,
            high: quantile(9)?,
        }))
    }
}
