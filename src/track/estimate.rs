//! Hypotheses as one position, with its rival if it has one.

use super::filter::Hypothesis;
use super::gaussian::Place;
use super::glance::Glance;
use crate::infer::descent::Layout;
use crate::infer::{RIVAL_PROBABILITY, Solution, Status};
use nalgebra::{Matrix2, Vector2};
use std::f64::consts::{FRAC_2_PI, SQRT_2};

/// A rival position must be this many standard deviations of their difference away. Two equal peaks then
/// have a valley of half their height between them.
const RIVAL_DISTANCE: f64 = 2.5;

/// The covariance is at least `lasting`.
pub(super) fn solution(
    hypotheses: &[Hypothesis],
    glance: &Glance,
    lasting: Matrix2<f64>,
) -> Option<Solution> {
    let likeliest = |a: &&Hypothesis, b: &&Hypothesis| a.weight.total_cmp(&b.weight);
    let best = hypotheses.iter().max_by(likeliest)?.state.place();
    let mut all = Hypothesis { weight: 0.0, ..hypotheses[0] };
    hypotheses.iter().for_each(|hypothesis| all.absorb(hypothesis));
    let place = all.state.place().at_least(lasting);
    let solution = Solution::new(place.point(), place.spread());

    let is_far = |other: &&Hypothesis| {
        let other = other.state.place();
        best.widened(other.covariance).squared_distance(other.mean) > RIVAL_DISTANCE.powi(2)
    };
    let has_rival =
        hypotheses.iter().filter(is_far).map(|rival| rival.weight).sum::<f64>() >= RIVAL_PROBABILITY;
    let line = glance.line.as_ref().filter(|_| has_rival || glance.peaks.len() > 1);
    let rival = || {
        let mirror = hypotheses.iter().filter(is_far).max_by(likeliest)?.state.place().point();
        has_rival.then_some(Solution { mirror: Some(mirror), status: Status::MirrorAmbiguity, ..solution })
    };
    line.and_then(|line| mirrored(solution, hypotheses, line)).or_else(rival).or(Some(solution))
}

/// If the tag may be on either side of a line of anchors, the likelier side, with an ellipse that reaches both.
/// The mean would be on the line, where the tag cannot be.
fn mirrored(solution: Solution, hypotheses: &[Hypothesis], line: &Layout) -> Option<Solution> {
    let (centre, across) =
        (Vector2::new(line.centre.x, line.centre.y), Vector2::new(-line.axis.y, line.axis.x));
    // The means of the side, as 1 or −1, and of the distance from the line.
    let (mut side, mut distance) = (0.0, 0.0);
    for Hypothesis { weight, state } in hypotheses {
        let Place { mean, covariance } = state.place();
        let (offset, sigma) =
            (across.dot(&(mean - centre)), across.dot(&(covariance * across)).max(1e-18).sqrt());
        let ratio = offset / sigma / SQRT_2;
        side += weight * libm::erf(ratio);
        distance +=
            weight * (offset * libm::erf(ratio) + sigma * FRAC_2_PI.sqrt() * libm::exp(-ratio * ratio));
    }
    // Rounding must not toss a track from one of two equal sides to the other.
    let position =
        line.point(line.centre.to(solution.position).dot(line.axis), distance.copysign(side + 0.05));
    let mirror = Some(line.reflect(position));
    (side.abs() <= 1.0 - 2.0 * RIVAL_PROBABILITY).then(|| Solution {
        mirror,
        status: Status::MirrorAmbiguity,
        ..solution.about(position)
    })
}
