//! Inputs that a fixed grid would miss, blur or turn into NaN.

use super::*;
use crate::estimate::Grid;
use crate::model::Vec2;
use crate::{Bound, InputError};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::f64::consts::PI;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

/// A narrow posterior is the Gaussian of the Cramér-Rao bound.
#[track_caller]
fn assert_is_the_bound(node: Point, anchors: &[[f64; 2]], sigma_a: f64, sigma_p: f64, area: Rect) {
    let posterior = resolved(&heard_at(node, anchors, sigma_a, sigma_p), area);
    let anchors: Vec<_> =
        anchors.iter().map(|&[x, y]| Anchor { position: Point::new(x, y), sigma_a, sigma_p }).collect();
    let bound = Bound::new(node, &anchors, PathLoss::default()).rmse().unwrap();
    assert_near(posterior.covariance().rmse(), bound, 0.01 * bound);
    assert_near(posterior.mean().distance(node), 0.0, 0.1 * bound);
    assert_near(posterior.most_likely().distance(node), 0.0, 0.1 * bound);
    assert_eq!(posterior.modes().len(), 1);
}

#[test]
fn a_sharp_peak_is_neither_missed_nor_blurred_in_any_area() {
    for half_side in [20.0, 1e4, 1e7] {
        for (sigma_a, sigma_p) in [(0.0, 0.01), (0.002, 0.0), (0.05, 0.1)] {
            assert_is_the_bound(NODE, &SIX, sigma_a, sigma_p, square(Point::new(3.0, 7.0), half_side));
        }
    }
}

#[test]
fn map_coordinates_change_nothing() {
    let shift = Vec2::new(1e7, -1e7);
    let moved =
        |measurement: Measurement| Measurement { anchor: measurement.anchor.moved(shift), ..measurement };
    let here = resolved(&heard_at(NODE, &SIX, 2.0, 2.0), FIELD);
    let measurements: Vec<_> = heard_at(NODE, &SIX, 2.0, 2.0).into_iter().map(moved).collect();
    let there = resolved(&measurements, Rect::new(FIELD.min.moved(shift), FIELD.max.moved(shift)));
    assert_near(here.mean().moved(shift).distance(there.mean()), 0.0, 1e-8);
    assert_eq!(here.covariance(), there.covariance());
}

#[test]
fn the_most_anchors_give_the_bound() {
    let spiral = |index: i32| NODE.moved(Vec2::from_angle(f64::from(index)) * (5.0 + f64::from(index) / 9.0));
    let anchors: Vec<_> = (0..256).map(spiral).map(|point| [point.x, point.y]).collect();
    assert_is_the_bound(NODE, &anchors, 0.1, 0.2, FIELD);
}

#[test]
fn no_noise_at_all_gives_the_node() {
    let posterior =
        resolved(&heard_at(NODE, &SIX[..3], 0.0, 0.0), square(NODE, 1e3).union(FIELD.padded(1e3)));
    assert_near(posterior.mean().distance(NODE), 0.0, 1e-5);
    assert!(posterior.covariance().rmse() < 2e-4 && posterior.region(0.95).contains(NODE));
}

#[test]
fn a_thin_ring_keeps_its_width_in_any_area() {
    for half_side in [20.0, 1e6] {
        let posterior =
            resolved(&[ranged([3.0, 4.0], 10.0, 0.001, 0.0)], square(Point::default(), half_side));
        assert_near(posterior.mean().distance(Point::new(3.0, 4.0)), 0.0, 1e-3);
        assert_near(posterior.covariance().xx, 50.0, 0.05);
        assert_eq!(posterior.modes().len(), 1);
        let region = posterior.region(0.95);
        for (sigmas, is_inside) in [(-2.1, false), (-1.8, true), (1.8, true), (2.1, false)] {
            let point = Point::new(3.0, 4.0).moved(Vec2::from_angle(1.0) * (10.0 + 0.001 * sigmas));
            assert_eq!(region.contains(point), is_inside, "{sigmas}");
        }
    }
}

#[test]
fn a_thin_ring_that_the_area_cuts_has_the_centroid_of_its_arc() {
    // From 0° to 120°.
    let posterior = resolved(&[ranged([5.0, 0.0], 10.0, 0.0, 0.0)], FIELD);
    let centroid =
        Point::new(5.0, 0.0).moved(Vec2::from_angle(PI / 3.0) * (10.0 * (PI / 3.0).sin() / (PI / 3.0)));
    assert_near(posterior.mean().distance(centroid), 0.0, 0.02);
}

#[test]
fn one_exact_anchor_among_vague_ones_leaves_their_posterior_along_its_ring() {
    let mut measurements = heard_at(NODE, &SIX, 3.0, 3.0);
    let vague = resolved(&measurements[1..], FIELD);
    let (centre, range) = (measurements[0].anchor, measurements[0].range);
    let (mut sum, mut total) = (Vec2::default(), 0.0);
    for direction in (0..720).map(|step| Vec2::from_angle(f64::from(step) * PI / 360.0)) {
        let density = vague.density.reader().at(vague.density.local(centre.moved(direction * range))).exp();
        (sum, total) = (sum + direction * (range * density), total + density);
    }
    measurements[0] = ranged(SIX[0], range, 0.0, 0.0);
    assert_near(resolved(&measurements, FIELD).mean().distance(centre.moved(sum * (1.0 / total))), 0.0, 0.01);
}

#[test]
fn a_node_outside_the_area_is_put_at_its_edge() {
    for (sigma_a, sigma_p, reach) in [(1.0, 1.0, 1.0), (0.0, 0.0, 1e-6)] {
        let node = Point::new(60.0, 20.0);
        let posterior = resolved(&heard_at(node, &SIX, sigma_a, sigma_p), FIELD);
        assert_near(posterior.mean().x, 35.0, reach);
        assert_eq!(posterior.most_likely().x, 35.0);
        assert!(!posterior.region(0.95).contains(node));
    }
}

#[test]
fn contradictory_ranges_meet_in_the_middle() {
    for (sigma_a, sigma_p) in [(0.5, 0.0), (0.0, 0.5), (0.0, 0.0), (0.01, 0.01)] {
        let corners = [[2.0, 3.0], [32.0, 3.0], [2.0, 33.0], [32.0, 33.0]];
        let posterior = resolved(&corners.map(|corner| ranged(corner, 12.0, sigma_a, sigma_p)), FIELD);
        assert_near(posterior.mean().distance(NODE), 0.0, 0.01);
    }
}

#[test]
fn readings_that_say_nothing_leave_the_prior() {
    for measurements in [Vec::new(), heard_at(NODE, &SIX, 1e5, 30.0)] {
        let posterior = resolved(&measurements, FIELD);
        assert_near(posterior.mean().distance(FIELD.centre()), 0.0, 1e-3);
        assert_near(posterior.covariance().xx, 35.0 * 35.0 / 12.0, 0.01);
        assert_eq!(posterior.modes().len(), 1);
    }
}

#[test]
fn the_area_may_be_a_line_or_a_point_but_not_out_of_range() {
    let measurements = heard_at(NODE, &SIX[..1], 0.0, 0.05);
    let road = resolved(&measurements, Rect::new(Point::new(10.0, 18.0), Point::new(90.0, 18.0)));
    assert_near(road.mean().distance(NODE), 0.0, 0.01);
    assert_eq!(resolved(&measurements, Rect::at(FIELD.max)).mean(), FIELD.max);
    for bad in [f64::NAN, f64::INFINITY, 2e8] {
        let result = Posterior::new(&measurements, Rect::at(Point::new(bad, 0.0)));
        assert!(matches!(result, Err(InputError::OutOfRange { name: "x", .. })));
    }
}

#[test]
fn every_output_is_finite_and_in_the_area_at_the_limits_of_every_input() {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(6);
    let mut pick = |from: &[f64]| from[luck.random_range(0..from.len() as u32) as usize];
    for _ in 0..if cfg!(target_arch = "wasm32") { 60 } else { 400 } {
        let places = [-1e8, -300.0, 0.0, 1e-300, 1e-9, 0.3, 7.0, 20.0, 1e7, 1e7 + 1.0, 1e8];
        let area =
            Rect::new(Point::new(pick(&places), pick(&places)), Point::new(pick(&places), pick(&places)));
        let measurements: Vec<_> = (0..pick(&[1.0, 2.0, 3.0, 5.0]) as usize)
            .map(|_| Measurement {
                anchor: Point::new(pick(&places), pick(&places)),
                height: pick(&[0.0, 0.0, 0.0, 10.0, -1e8]),
                range: pick(&[1e-6, 0.1, 10.0, 300.0, 1e7, 1e12]),
                range_variance: 1.0,
                sigma_a: pick(&[0.0, 1e-300, 1e-8, 0.01, 3.0, 1e5]),
                sigma_d: pick(&[0.0, 1e-300, 1e-3, 0.2, 13.8]),
            })
            .collect();
        let posterior = Posterior::new(&measurements, area).unwrap();
        let (modes, outline) = (posterior.modes(), posterior.region(0.95).outline());
        let mut points = vec![posterior.mean(), posterior.most_likely()];
        points.extend(modes.iter().map(|mode| mode.position).chain(outline.into_iter().flatten()));
        let (covariance, total) =
            (posterior.covariance(), modes.iter().map(|mode| mode.probability).sum::<f64>());
        let pixels = posterior.raster(Grid { view: area.padded(1.0), columns: 8, rows: 8 });
        let is_sound = points.iter().all(|&point| area.contains(point))
            && (covariance.xx + covariance.xy + covariance.yy).is_finite()
            && (total > 0.0 && total < 1.0 + 1e-9)
            && pixels.iter().all(|pixel| (0.0..=1.0).contains(pixel))
            && pixels.iter().any(|&pixel| pixel > 0.0);
        assert!(is_sound, "{area:?} {measurements:?} {:?} {modes:?} {covariance:?}", &points[..2]);
    }
}
