//! The Cramér-Rao bound where its matrix is singular, or nearly so.

use crate::common::Motion;
use rssi_locate::{Anchor, Bound, PathLoss, Point};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

/// The bound for a node at the origin and anchors of `[x, y, σ_a, σ_p]`, all moved by `motion`.
fn moved_bound(anchors: &[[f64; 4]], motion: Motion) -> Bound {
    let anchor = |&[x, y, sigma_a, sigma_p]: &[f64; 4]| {
        Anchor::new(motion.apply(Point::new(x, y)), sigma_a, sigma_p).unwrap()
    };
    let anchors: Vec<_> = anchors.iter().map(anchor).collect();
    Bound::new(motion.apply(Point::default()), &anchors, PathLoss::default())
}

fn bound(anchors: &[[f64; 4]]) -> Bound {
    moved_bound(anchors, Motion::NONE)
}

/// How far apart two undirected axes are, in degrees.
fn axis_gap(a: f64, b: f64) -> f64 {
    ((a - b + 90.0).rem_euclid(180.0) - 90.0).abs()
}

const SCATTERED: [[f64; 4]; 4] =
    [[-7.0, -4.0, 6.0, 2.0], [-3.0, 6.0, 0.0, 1.0], [13.0, 2.0, 3.0, 0.0], [9.0, 13.0, 1.0, 4.0]];

#[test]
fn the_ellipse_turns_with_the_layout_in_any_order() {
    let original = bound(&SCATTERED).covariance().unwrap().ellipse(0.95);
    for (index, motion) in Motion::SAMPLES.into_iter().enumerate() {
        let mut anchors = SCATTERED;
        anchors.rotate_left(index % 4);
        let ellipse = moved_bound(&anchors, motion).covariance().unwrap().ellipse(0.95);
        assert!((ellipse.major_m - original.major_m).abs() < 1e-7, "{motion:?}");
        assert!((ellipse.minor_m - original.minor_m).abs() < 1e-7, "{motion:?}");
        assert!(axis_gap(ellipse.bearing_deg, original.bearing_deg - motion.degrees) < 1e-6, "{motion:?}");
    }
}

#[test]
fn a_line_through_the_node_is_unbounded_across_it() {
    let lines = [
        [[-5.0, 0.0, 1.0, 2.0], [3.0, 0.0, 2.0, 0.0], [20.0, 0.0, 0.0, 0.0]],
        [[4.0, 0.0, 1.0, 2.0]; 3],
        [[0.0, 0.0, 1.0, 2.0], [4.0, 0.0, 1.0, 2.0], [9.0, 0.0, 1.0, 2.0]],
    ];
    for line in lines {
        for motion in Motion::SAMPLES {
            let Bound::Unbounded { bearing_deg } = moved_bound(&line, motion) else {
                panic!("{line:?} {motion:?} is bounded");
            };
            assert!((0.0..180.0).contains(&bearing_deg) && axis_gap(bearing_deg, -motion.degrees) < 1e-6);
        }
    }
}

#[test]
fn a_line_beside_the_node_is_bounded_however_close() {
    for gap in [10.0, 1e-2, 1e-5] {
        // By symmetry J is diagonal, with 2 sin² across the line and 2 cos² along it.
        let covariance = bound(&[[-10.0, gap, 1.0, 0.0], [10.0, gap, 1.0, 0.0]]).covariance().unwrap();
        let squared_sine = gap * gap / (100.0 + gap * gap);
        assert!((covariance.yy * 2.0 * squared_sine - 1.0).abs() < 1e-9, "{gap}");
        assert!((covariance.xx * 2.0 * (1.0 - squared_sine) - 1.0).abs() < 1e-9, "{gap}");
    }
}

#[test]
fn no_noise_gives_a_bound_of_zero() {
    assert_eq!(bound(&SCATTERED.map(|[x, y, ..]| [x, y, 0.0, 0.0])).rmse(), Some(0.0));
}

#[test]
fn one_exact_range_leaves_the_uncertainty_across_it() {
    // Across the exact range only the other two inform, each with 1/2² of information.
    let mut anchors = [[8.0, 0.0, 0.0, 0.0], [0.0, 5.0, 2.0, 0.0], [0.0, -7.0, 2.0, 0.0]];
    for motion in Motion::SAMPLES {
        anchors.rotate_left(1);
        let ellipse = moved_bound(&anchors, motion).covariance().unwrap().ellipse(1.0 - (-0.5f64).exp());
        assert!(
            (ellipse.major_m - 2f64.sqrt()).abs() < 1e-6 && ellipse.minor_m < 1e-6,
            "{motion:?}: {ellipse:?}"
        );
        assert!(axis_gap(ellipse.bearing_deg, -motion.degrees) < 1e-5, "{motion:?}");
    }
}

#[test]
fn an_anchor_under_the_node_adds_nothing() {
    let under = [0.0, 0.0, 0.0, 0.0];
    assert_eq!(bound(&[&[under], &SCATTERED[..]].concat()), bound(&SCATTERED));
    assert_eq!([bound(&[under; 3]).rmse(), bound(&[]).rmse()], [None, None]);
}

#[test]
fn the_bound_scales_with_the_layout() {
    let original = bound(&SCATTERED).rmse().unwrap();
    for scale in [1e-4, 1e4] {
        let scaled =
            SCATTERED.map(|[x, y, sigma_a, sigma_p]| [x * scale, y * scale, sigma_a * scale, sigma_p]);
        assert!((bound(&scaled).rmse().unwrap() / (original * scale) - 1.0).abs() < 1e-12);
    }
}
