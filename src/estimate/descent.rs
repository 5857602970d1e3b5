//! The scalar f64 solver: the reference that every faster path is tested against.

use super::{StepRule, Weighting};
use crate::model::{InputError, Measurement, Point, Vec2, limits};

/// Settings of a gradient descent. The default is the safe step, at most 300 iterations and a
/// tolerance of 0.01 mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Descent {
    pub(crate) step: StepRule,
    pub(crate) iterations: u32,
    pub(crate) tolerance: f64,
}

/// Why a descent ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "std", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum StopReason {
    /// The last step was shorter than the tolerance.
    Converged,
    /// It was still moving after the last iteration allowed.
    IterationLimit,
    /// It went ten times as far from the start as any range circle reaches.
    Diverged,
}

/// How a descent ended. Every number in it is finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The last iterate.
    pub position: Point,
    /// Why there was no further one.
    pub stop: StopReason,
    /// The number of steps taken.
    pub iterations: u32,
    /// The weighted sum of squared range residuals at `position`.
    pub cost: f64,
}

impl Default for Descent {
    fn default() -> Self {
        Self { step: StepRule::Safe, iterations: 300, tolerance: 1e-5 }
    }
}

impl Descent {
    /// The same settings with another step rule.
    pub fn with_step(self, step: StepRule) -> Result<Self, InputError> {
        if let StepRule::Fixed(alpha) = step {
            limits::STEP.check("step", alpha)?;
        }
        Ok(Self { step, ..self })
    }

    /// The same settings with another limit on the number of steps.
    pub fn with_iterations(self, iterations: u32) -> Result<Self, InputError> {
        limits::ITERATIONS.check("iterations", iterations.into())?;
        Ok(Self { iterations, ..self })
    }

    /// The same settings, stopping at a step shorter than `metres`. Zero runs every iteration.
    pub fn with_tolerance(self, metres: f64) -> Result<Self, InputError> {
        Ok(Self { tolerance: limits::TOLERANCE.check("tolerance", metres)?, ..self })
    }

    /// Descends from `start` to the nearest minimum, which need not be the lowest.
    pub fn solve(
        &self,
        weighting: Weighting,
        measurements: &[Measurement],
        start: Point,
    ) -> Result<Report, InputError> {
        self.solve_observed(weighting, measurements, start, |_| ())
    }

    /// As [`solve`](Self::solve), calling `observe` with the iterate after each step.
    pub fn solve_observed(
        &self,
        weighting: Weighting,
        measurements: &[Measurement],
        start: Point,
        observe: impl FnMut(Point),
    ) -> Result<Report, InputError> {
        if measurements.len() < limits::MIN_ANCHORS {
            return Err(InputError::TooFewAnchors(measurements.len()));
        }
        Ok(self.run(weighting, measurements, limits::check_point(start)?, observe))
    }

    /// The descent itself, for callers that have checked its input.
    pub(crate) fn run(
        &self,
        weighting: Weighting,
        measurements: &[Measurement],
        start: Point,
        mut observe: impl FnMut(Point),
    ) -> Report {
        let escape = escape_radius(measurements, start);
        let (mut position, mut iterations, mut stop) = (start, 0, StopReason::IterationLimit);
        while iterations < self.iterations && stop == StopReason::IterationLimit {
            let [dx, dy] = weighting.resultant(measurements, position).step(self.step);
            position = position.moved(Vec2::new(dx, dy));
            iterations += 1;
            observe(position);
            let travelled = start.to(position);
            if travelled.dot(travelled) > escape * escape {
                stop = StopReason::Diverged;
            } else if dx * dx + dy * dy < self.tolerance * self.tolerance {
                stop = StopReason::Converged;
            }
        }
        Report { position, stop, iterations, cost: weighting.cost(measurements, position) }
    }
}

/// How far from its start a descent must go to count as diverged. A safe step lands on a weighted
/// mean of points on the range circles, so it never gets a tenth as far.
pub(crate) fn escape_radius(measurements: &[Measurement], start: Point) -> f64 {
    let reaches = measurements.iter().map(|measurement| measurement.distance_from(start) + measurement.range);
    10.0 * reaches.fold(0.0, |farthest, reach| if reach > farthest { reach } else { farthest })
}
