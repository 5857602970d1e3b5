mod brute_force;
mod hard_cases;
#[cfg(not(target_arch = "wasm32"))]
mod mesh;
mod outputs;

use super::Posterior;
use crate::{Anchor, Measurement, PathLoss, Point, Rect};

const FIELD: Rect = Rect { min: Point::new(0.0, 0.0), max: Point::new(35.0, 35.0) };
const NODE: Point = Point::new(17.0, 18.0);
const SIX: [[f64; 2]; 6] =
    [[10.0, 14.0], [14.0, 24.0], [20.0, 10.0], [30.0, 20.0], [26.0, 31.0], [5.0, 30.0]];

fn ranged([x, y]: [f64; 2], range: f64, sigma_a: f64, sigma_p: f64) -> Measurement {
    let anchor = Anchor::new(Point::new(x, y), sigma_a, sigma_p).unwrap();
    Measurement { range, ..Measurement::new(anchor, -70.0, PathLoss::default()).unwrap() }
}

/// Readings that happen to have no error.
fn heard_at(node: Point, anchors: &[[f64; 2]], sigma_a: f64, sigma_p: f64) -> Vec<Measurement> {
    anchors.iter().map(|&[x, y]| ranged([x, y], node.distance(Point::new(x, y)), sigma_a, sigma_p)).collect()
}

fn square(centre: Point, half_side: f64) -> Rect {
    Rect::at(centre).padded(half_side)
}

fn resolved(measurements: &[Measurement], area: Rect) -> Posterior {
    let posterior = Posterior::new(measurements, area).unwrap();
    assert!(posterior.is_resolved(), "{measurements:?}");
    posterior
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
