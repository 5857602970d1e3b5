//! The same numbers by a route with no Bessel function, table or mesh: the anchor's true position
//! is summed over in the plane, and the node's over a fine grid.

use super::super::{Evidence, Ring, blur::scaled_bessel};
use super::*;
use crate::estimate::Grid;
use crate::model::Covariance;
use std::f64::consts::PI;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

type Likelihood<'a> = &'a dyn Fn(f64) -> f64;

/// The mean of `likelihood` over an anchor's true position, `distance` from where it was reported.
fn blurred(likelihood: Likelihood, distance: f64, height: f64, sigma_a: f64, steps: i32) -> f64 {
    let (mut sum, mut total) = (0.0, 0.0);
    let offset = |step: i32| 6.0 * (f64::from(step) + 0.5) / f64::from(steps);
    for x in (-steps..steps).map(offset) {
        for y in (0..steps).map(offset) {
            let weight = (-(x * x + y * y) / 2.0).exp();
            sum += weight
                * likelihood(
                    ((distance + sigma_a * x).powi(2) + (sigma_a * y).powi(2) + height * height).sqrt(),
                );
            total += weight;
        }
    }
    sum / total
}

fn reading(range: f64, sigma_d: f64) -> impl Fn(f64) -> f64 {
    move |distance| (-((distance / range).ln() / sigma_d).powi(2) / 2.0).exp()
}

/// Each point of a fine grid with its probability, the most probable first.
fn on_a_grid(measurements: &[Measurement], area: Rect) -> Vec<(f64, Point)> {
    const STEP: f64 = 0.1;
    let mut points: Vec<_> = Grid::even(area, 90_000).centres().map(|point| (1.0, point)).collect();
    for &Measurement { anchor, height, range, sigma_a, sigma_d, .. } in measurements {
        let likelihood = reading(range, sigma_d);
        let mut known = vec![None; 1000];
        let mut at = |index: usize| {
            *known[index]
                .get_or_insert_with(|| blurred(&likelihood, STEP * index as f64, height, sigma_a, 40))
        };
        for (density, point) in &mut points {
            let steps = point.distance(anchor) / STEP;
            *density *=
                at(steps as usize).powf(1.0 - steps.fract()) * at(steps as usize + 1).powf(steps.fract());
        }
    }
    let total: f64 = points.iter().map(|(density, _)| density).sum();
    points.iter_mut().for_each(|(density, _)| *density /= total);
    points.sort_by(|a, b| b.0.total_cmp(&a.0));
    points
}

fn assert_matches_the_grid(measurements: &[Measurement]) {
    let (posterior, grid) = (resolved(measurements, FIELD), on_a_grid(measurements, FIELD));
    let expect = |of: &dyn Fn(Point) -> f64| {
        grid.iter().map(|&(probability, point)| probability * of(point)).sum::<f64>()
    };
    let mean = Point::new(expect(&|point| point.x), expect(&|point| point.y));
    let covariance = Covariance {
        xx: expect(&|point| (point.x - mean.x).powi(2)),
        xy: expect(&|point| (point.x - mean.x) * (point.y - mean.y)),
        yy: expect(&|point| (point.y - mean.y).powi(2)),
    };
    let (spread, found) = (covariance.rmse(), posterior.covariance());
    assert_near(posterior.mean().distance(mean), 0.0, 0.003 * spread);
    for (found, expected) in [(found.xx, covariance.xx), (found.xy, covariance.xy), (found.yy, covariance.yy)]
    {
        assert_near(found, expected, 0.005 * spread * spread);
    }
    assert_near(posterior.most_likely().distance(grid[0].1), 0.0, 0.15);
    for (probability, tolerance) in [(0.95, 0.003), (0.5, 0.02)] {
        let region = posterior.region(probability);
        assert_near(expect(&|point| f64::from(region.contains(point))), probability, tolerance);
    }
}

#[test]
fn six_noisy_anchors_match_the_grid() {
    let ranges = [6.1, 8.0, 10.2, 11.0, 19.5, 15.0];
    let sigmas = [6.0, 6.0, 6.0, 3.0, 1.0, 0.0];
    assert_matches_the_grid(
        &[0, 1, 2, 3, 4, 5].map(|index| ranged(SIX[index], ranges[index], sigmas[index], 3.0)),
    );
}

#[test]
#[cfg(not(target_arch = "wasm32"))]
fn two_modes_a_cut_off_peak_and_heights_match_the_grid() {
    assert_matches_the_grid(&heard_at(
        Point::new(15.0, 27.0),
        &[[4.0, 17.0], [18.0, 18.0], [31.0, 17.0]],
        1.0,
        2.0,
    ));
    assert_matches_the_grid(&heard_at(Point::new(37.0, 2.0), &SIX, 2.0, 2.0));
    let mut raised = heard_at(NODE, &SIX[..4], 1.5, 2.0);
    for (measurement, height) in raised.iter_mut().zip([9.0, -3.0, 5.0, 0.5]) {
        measurement.height = height;
    }
    assert_matches_the_grid(&raised);
}

#[test]
fn a_ring_is_the_mean_over_the_anchors_true_position_for_any_evidence() {
    let with_outliers = |distance: f64| reading(6.0, 0.15)(distance) + 0.01;
    let silence = |distance: f64| 1.0 / (1.0 + (12.0 / distance).powi(6));
    let cases: [(Likelihood, f64, f64); 5] = [
        (&reading(10.0, 0.1), 10.0, 0.1),
        (&reading(2.0, 0.6), 2.0, 0.6),
        (&reading(20.0, 1.9), 20.0, 1.9),
        (&with_outliers, 6.0, 0.15),
        (&silence, f64::INFINITY, 0.25),
    ];
    for (likelihood, range, sigma_d) in cases {
        for (sigma_a, height) in [(0.0, 0.0), (0.1, 1.0), (1.0, 0.0), (4.0, 0.0), (2.0, 7.0)] {
            let log_likelihood = &|distance| likelihood(distance).ln();
            let evidence = Evidence { anchor: FIELD.min, height, sigma_a, log_likelihood, range, sigma_d };
            let table = Ring::new(evidence, FIELD).table;
            for distance in [0.3, 1.7, 4.0, 6.2, 9.0, 11.5, 16.0, 27.0, 49.0] {
                let expected = blurred(likelihood, distance, height, sigma_a, 100).ln();
                // Further down, the sum in the plane misses the tail that decides.
                if expected > -12.0 {
                    assert_near(table.at(distance, &mut 0), expected, 0.01);
                }
            }
        }
    }
}

#[test]
fn an_exact_reading_gives_the_rice_density_far_into_its_tails() {
    for (range, sigma_a) in [(10.0, 3.0), (0.01, 2.0), (30.0, 0.2)] {
        let table = Ring::of_measurement(&ranged([0.0, 0.0], range, sigma_a, 0.0), FIELD).table;
        let rice = |distance: f64| {
            scaled_bessel(range * distance / (sigma_a * sigma_a)).ln()
                - ((distance - range) / sigma_a).powi(2) / 2.0
        };
        for distance in (0..49).map(f64::from) {
            let expected = rice(distance) - rice(range);
            let found = table.at(distance, &mut 0) - table.at(range, &mut 0);
            assert_near(found, expected, 0.01 + 2e-4 * expected.abs());
        }
    }
}

#[test]
fn the_bessel_function_matches_its_integral() {
    for x in [0.0, 0.5, 2.0, 3.74, 3.76, 9.0, 80.0, 5e3] {
        let terms = (0..2000).map(|step| (x * ((PI * (f64::from(step) + 0.5) / 2000.0).cos() - 1.0)).exp());
        assert_near(scaled_bessel(x) / (terms.sum::<f64>() / 2000.0), 1.0, 1e-6);
    }
}
