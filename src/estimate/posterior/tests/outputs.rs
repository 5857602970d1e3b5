//! Modes, outlines, heat maps and tempering.

use super::super::Ring;
use super::*;
use crate::estimate::Grid;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

#[test]
fn anchors_on_a_line_give_two_modes_of_equal_probability() {
    // A slanted line, so that the mesh does not share the symmetry.
    let (line, node) = ([[3.0, 9.0], [15.0, 15.0], [31.0, 23.0]], Point::new(13.0, 24.0));
    for (sigma_a, sigma_p) in [(1.0, 1.0), (0.1, 0.0), (0.0, 0.0)] {
        let modes = resolved(&heard_at(node, &line, sigma_a, sigma_p), FIELD.padded(20.0)).modes();
        assert_eq!(modes.len(), 2);
        for image in [node, Point::new(21.0, 8.0)] {
            let mode = modes.iter().find(|mode| mode.position.distance(image) < 0.2).unwrap();
            assert_near(mode.probability, 0.5, 0.003);
        }
    }
}

#[test]
fn a_further_reading_weighs_the_modes_by_its_likelihood() {
    let (node, image) = (Point::new(12.0, 25.0), Point::new(12.0, 9.0));
    let mut measurements = heard_at(node, &[[3.0, 17.0], [15.0, 17.0], [31.0, 17.0]], 0.01, 0.0);
    measurements.push(ranged([12.0, 33.0], 8.0, 0.0, 10.0));
    let odds = ((3_f64.ln() / measurements[3].sigma_d).powi(2) / 2.0).exp();
    let modes = resolved(&measurements, FIELD).modes();
    assert!(modes[0].position.distance(node) < 0.01 && modes[1].position.distance(image) < 0.01);
    assert_near(modes[0].probability, odds / (1.0 + odds), 0.003);
}

#[test]
fn the_outline_of_a_gaussian_is_its_ellipse_and_has_no_gaps() {
    let cross = [[7.0, 18.0], [27.0, 18.0], [17.0, 8.0], [17.0, 28.0]];
    let outline = resolved(&heard_at(NODE, &cross, 0.1, 0.0), FIELD).region(0.95).outline();
    let radius = 2.448 * 0.1 / 2_f64.sqrt();
    let ends: Vec<_> = outline.iter().flatten().collect();
    for end in &ends {
        assert_near(end.distance(NODE), radius, 0.01 * radius);
        assert!(ends.iter().filter(|other| other.distance(**end) < 1e-3 * radius).count() >= 2);
    }
    let length: f64 = outline.iter().map(|[from, to]| from.distance(*to)).sum();
    assert_near(length, std::f64::consts::TAU * radius, 0.07 * radius);
}

#[test]
fn the_outline_of_a_thin_ring_goes_round_both_sides() {
    let outline = resolved(&[ranged([17.0, 18.0], 10.0, 0.0, 0.0)], FIELD).region(0.95).outline();
    let length: f64 = outline.iter().map(|[from, to]| from.distance(*to)).sum();
    assert_near(length, 2.0 * std::f64::consts::TAU * 10.0, 0.5);
}

#[test]
fn the_heat_map_is_the_density_over_its_peak_and_0_outside_the_area() {
    let posterior = resolved(&[ranged([10.0, 25.0], 12.0, 0.0, 4.0)], FIELD);
    let grid =
        Grid { view: Rect::new(Point::new(-5.0, 3.0), Point::new(30.0, 40.0)), columns: 140, rows: 148 };
    for (pixel, point) in posterior.raster(grid).into_iter().zip(grid.centres()) {
        let deviation =
            (point.distance(Point::new(10.0, 25.0)) / 12.0).ln() / PathLoss::default().sigma_d(4.0);
        let expected = if FIELD.contains(point) { (-deviation * deviation / 2.0).exp() } else { 0.0 };
        assert_near(pixel.into(), expected, 0.005);
    }
}

#[test]
fn the_heat_map_shows_a_peak_and_a_ring_far_thinner_than_a_pixel() {
    let grid = Grid { view: FIELD, columns: 50, rows: 50 };
    let lit = |measurements: &[Measurement]| -> Vec<Point> {
        let pixels = resolved(measurements, FIELD).raster(grid);
        grid.centres().zip(pixels).filter(|&(_, pixel)| pixel > 0.9).map(|(point, _)| point).collect()
    };
    let peak = lit(&heard_at(NODE, &SIX, 0.0, 0.0));
    assert!(peak.len() == 1 && peak[0].distance(NODE) < 0.5);
    let ring = lit(&[ranged([17.0, 18.0], 10.0, 0.0, 0.0)]);
    assert!(ring.len() > 85 && ring.iter().all(|point| (point.distance(NODE) - 10.0).abs() < 0.5));
}

#[test]
fn tempering_by_a_half_undoes_counting_every_reading_twice() {
    let measurements = heard_at(NODE, &SIX, 2.0, 3.0);
    let twice = measurements.iter().chain(&measurements).map(|reading| Ring::of_measurement(reading, FIELD));
    let (tempered, once) = (Posterior::of_rings(twice.collect(), FIELD, 0.5), resolved(&measurements, FIELD));
    assert_near(tempered.mean().distance(once.mean()), 0.0, 1e-9);
    assert_near(tempered.covariance().rmse(), once.covariance().rmse(), 1e-9);
}

#[test]
fn the_results_have_the_same_bits_on_every_target() {
    let flat = heard_at(NODE, &SIX, 2.0, 3.0);
    let polar = [ranged(SIX[0], 9.0, 0.0, 0.0), flat[1]];
    let means = [resolved(&flat, FIELD).mean(), resolved(&polar, FIELD).mean()];
    assert_eq!(
        means,
        [
            Point::new(16.837994166765988, 17.99657578248101),
            Point::new(12.494566614381027, 20.235572179070488)
        ]
    );
}
