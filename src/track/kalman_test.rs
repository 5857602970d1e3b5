//! Where all is linear and Gaussian, the filter and the smoother must give what a Kalman smoother does.
//!
//! The reference shares no formula with them. It integrates the motion's differential equation in small steps,
//! builds the joint covariance of all the positions, and conditions it on the measurements at once.

use super::filter::{Hypothesis, Jump, Step};
use super::motion::Motion;
use super::state::matrix;
use super::update::Likelihood;
use crate::infer::{Gaussian, Mode};
use crate::model::{Covariance, Point, Rect, Vec2};
use crate::radio::Lattice;
use crate::site::Site;
use crate::tuning::TUNING;
use nalgebra::{DMatrix, DVector, Matrix2, Vector2};

const SPEED: f64 = 1.5;
const RUN_M: f64 = 12.0;
const NOISE: Covariance = Covariance { xx: 4.0, xy: 1.5, yy: 2.25 };
/// The time, x and y of each measurement.
const FIXES: [[f64; 3]; 8] = [
    [0.0, 40.0, 50.0],
    [1.0, 42.5, 49.0],
    [2.0, 41.8, 52.4],
    [2.5, 45.1, 51.7],
    [6.0, 47.9, 55.2],
    [7.0, 51.3, 54.0],
    [15.0, 55.0, 63.5],
    [16.0, 53.2, 65.8],
];

fn measured([_, x, y]: [f64; 3]) -> Gaussian {
    Gaussian { mean: Point::new(x, y), covariance: NOISE }
}

/// The covariance, on one axis, of the displacements since the start at two times.
fn displacement_covariance(earlier: f64, later: f64) -> f64 {
    const STEP_S: f64 = 1e-3;
    let forgetting = SPEED / RUN_M;
    let drift = Matrix2::new(1.0, STEP_S, 0.0, 1.0 - forgetting * STEP_S);
    let axis_variance = SPEED * SPEED / 2.0;
    let noise =
        Vector2::new(TUNING.jitter * axis_variance / forgetting, 2.0 * forgetting * axis_variance) * STEP_S;
    let mut covariance = Matrix2::new(0.0, 0.0, 0.0, axis_variance);
    for _ in 0..(earlier / STEP_S).round() as usize {
        covariance = drift * covariance * drift.transpose() + Matrix2::from_diagonal(&noise);
    }
    (drift.pow(((later - earlier) / STEP_S).round() as u32) * covariance).m11
}

/// The position at each of these fixes, given them all. The first one is the prior.
fn reference(fixes: &[[f64; 3]]) -> Vec<Gaussian> {
    let (size, first) = (2 * fixes.len(), measured(fixes[0]));
    let prior = DMatrix::from_fn(size, size, |row, column| {
        let (a, b) = (fixes[row / 2][0], fixes[column / 2][0]);
        let moved = if row % 2 == column % 2 { displacement_covariance(a.min(b), a.max(b)) } else { 0.0 };
        matrix(NOISE)[(row % 2, column % 2)] + moved
    });
    let noise = DMatrix::from_fn(size - 2, size - 2, |row, column| {
        if row / 2 == column / 2 { matrix(NOISE)[(row % 2, column % 2)] } else { 0.0 }
    });
    let surprise =
        DVector::from_fn(size - 2, |row, _| fixes[1 + row / 2][1 + row % 2] - fixes[0][1 + row % 2]);
    let gain = prior.columns(2, size - 2)
        * (prior.view((2, 2), (size - 2, size - 2)) + noise).try_inverse().unwrap();
    let (mean, covariance) = (&gain * surprise, &prior - &gain * prior.rows(2, size - 2));
    let place = |row| Gaussian {
        mean: first.mean.moved(Vec2::new(mean[row], mean[row + 1])),
        covariance: Covariance {
            xx: covariance[(row, row)],
            xy: covariance[(row, row + 1)],
            yy: covariance[(row + 1, row + 1)],
        },
    };
    (0..size).step_by(2).map(place).collect()
}

fn filter() -> Vec<Step> {
    let lattice = Lattice::over(Rect::new(Point::new(0.0, 0.0), Point::new(100.0, 110.0)));
    let mut steps = vec![Step::first(&[Mode {
        probability: 1.0,
        gaussian: measured(FIXES[0]),
        zone: Default::default(),
    }])];
    for pair in FIXES.windows(2) {
        let (site, fix) = (Site::default(), measured(pair[1]));
        let likelihood =
            Likelihood { lattice: &lattice, site: &site, storey: 0, factors: &[&fix], depths: [0, 4] };
        let (motion, never) = (
            Motion::new(SPEED, RUN_M, pair[1][0] - pair[0][0]),
            Jump { chance: 0.0, area: 1.0, modes: &[], inflation: 1.0 },
        );
        steps.push(steps[steps.len() - 1].next(
            motion,
            &|predicted, _| likelihood.update(&predicted.state),
            &never,
        ));
    }
    steps
}

fn assert_close(found: &[Hypothesis], expected: &Gaussian) {
    let [Hypothesis { state, .. }] = found else { panic!("{} hypotheses", found.len()) };
    let place = state.position();
    assert!(place.mean.distance(expected.mean) < 0.01, "{place:?} {expected:?}");
    assert!(
        (matrix(place.covariance) - matrix(expected.covariance)).norm()
            < 0.01 * matrix(expected.covariance).norm(),
        "{place:?} {expected:?}"
    );
}

#[test]
fn the_filter_is_a_kalman_filter() {
    for (index, step) in filter().iter().enumerate().skip(1) {
        assert_close(&step.hypotheses, &reference(&FIXES[..=index])[index]);
    }
}

#[test]
fn the_smoother_is_a_kalman_smoother() {
    let (steps, expected) = (filter(), reference(&FIXES));
    let mut smoothed = steps[FIXES.len() - 1].hypotheses.clone();
    for index in (0..FIXES.len() - 1).rev() {
        smoothed = steps[index].smoothed(&steps[index + 1], &smoothed);
        assert_close(&smoothed, &expected[index]);
    }
}
