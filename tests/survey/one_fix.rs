//! Locating a single fix with no initial guess.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Status, locate};
use rssi_locate::{Anchor, Descent, Measurement, PathLoss, Point, Weighting};

const SQUARE: [(f64, f64); 4] = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)];

/// Readings of a node, each `error_db` stronger than the model says.
fn hear(anchors: &[(f64, f64)], node: Point, error_db: impl FnMut() -> f64) -> Vec<Measurement> {
    hear_with(anchors, node, [0.1, 2.0], error_db)
}

fn hear_with(
    anchors: &[(f64, f64)],
    node: Point,
    [sigma_a, sigma_p]: [f64; 2],
    mut error_db: impl FnMut() -> f64,
) -> Vec<Measurement> {
    let path_loss = PathLoss::default();
    let measure = |&(x, y): &(f64, f64)| {
        let rssi = path_loss.rssi_at(node.distance(Point::new(x, y))) + error_db();
        Measurement::new(Anchor::new(Point::new(x, y), sigma_a, sigma_p).unwrap(), rssi, path_loss).unwrap()
    };
    anchors.iter().map(measure).collect()
}

proptest! {
    #![proptest_config(crate::site::seeded(1000))]

    #[test]
    fn noise_free_readings_give_the_true_position_however_far_outside(
        anchors in prop::collection::vec((0.0..10.0, 0.0..10.0), 3..8),
        decades in -1.0..3.5_f64,
        angle in 0.0..6.3_f64,
    ) {
        let distance = 10_f64.powf(decades);
        let node = Point::new(5.0 + distance * angle.cos(), 5.0 + distance * angle.sin());
        let position = locate(&hear(&anchors, node, || 0.0)).position.unwrap();
        prop_assert!(position.distance(node) < 1e-3, "{position:?} for {node:?}");
    }

    #[test]
    fn any_allowed_input_gives_finite_numbers(
        readings in prop::collection::vec((-1.0..1.0, -1.0..1.0, -300.0..300.0, 0.0..30.0), 0..6),
        decades in -4.0..8.0_f64,
        sigma_a in prop::sample::select(vec![0.0, 1.0, 1e5]),
        eta in 0.5..10.0,
    ) {
        let (scale, path_loss) = (10_f64.powf(decades), PathLoss::new(-40.0, 1.0, eta).unwrap());
        let measure = |&(x, y, rssi, sigma_p): &(f64, f64, f64, f64)| {
            let anchor = Anchor::new(Point::new(x * scale, y * scale), sigma_a, sigma_p).unwrap();
            Measurement::new(anchor, rssi, path_loss).unwrap()
        };
        let text = format!("{:?}", locate(&readings.iter().map(measure).collect::<Vec<_>>()));
        prop_assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
    }
}

#[test]
fn the_papers_descent_rests_at_the_result_and_the_ellipse_holds_95_percent() {
    let grid: Vec<_> = (0..9).map(|index| (5.0 * f64::from(index % 3), 5.0 * f64::from(index / 3))).collect();
    for (anchors, sigma_p) in [(&SQUARE[..], 0.5), (&SQUARE, 2.0), (&SQUARE, 5.0), (&grid, 2.0), (&grid, 5.0)]
    {
        check_noisy_fixes(anchors, sigma_p);
    }
}

fn check_noisy_fixes(anchors: &[(f64, f64)], sigma_p: f64) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut inside, mut ok) = (0, 0);
    for _ in 0..2000 {
        let node = Point::new(random.random_range(1.0..9.0), random.random_range(1.0..9.0));
        let measurements =
            hear_with(anchors, node, [0.0, sigma_p], || sigma_p * random.sample::<f64, _>(StandardNormal));
        let location = locate(&measurements);
        let (position, ellipse) = (location.position.unwrap(), location.ellipse.unwrap());
        let rest = Descent::default().solve(Weighting::AnchorAware, &measurements, position).unwrap();
        assert!(rest.position.distance(position) < 1e-4);

        let ((sin, cos), x, y) =
            (ellipse.bearing_deg.to_radians().sin_cos(), node.x - position.x, node.y - position.y);
        let reach = ((x * sin + y * cos) / ellipse.major_m).hypot((x * cos - y * sin) / ellipse.minor_m);
        inside += usize::from(reach <= 1.0);
        ok += usize::from(location.status == Status::Ok);
    }

    assert!((1860..=1940).contains(&inside) && ok > 1950, "{inside} inside, {ok} ok at {sigma_p} dB");
}

#[test]
fn fewer_than_three_places_give_no_position() {
    let twins = [(0.0, 0.0), (0.0, 0.0), (10.0, 0.0), (10.0, 0.0)];
    for anchors in [&[][..], &SQUARE[..1], &SQUARE[..2], &twins] {
        let location = locate(&hear(anchors, Point::new(3.0, 4.0), || 0.0));
        assert_eq!(
            (location.status, location.position, location.ellipse),
            (Status::TooFewAnchors, None, None)
        );
        assert_eq!(location.anchors_used, anchors.len());
    }
}

#[test]
fn anchors_on_a_line_give_both_mirror_images() {
    let location = locate(&hear(&[(0.0, 0.0), (5.0, 5.0), (12.0, 12.0)], Point::new(2.0, 9.0), || 0.0));
    assert_eq!(location.status, Status::MirrorAmbiguity);
    let found = [location.position.unwrap(), location.mirror.unwrap()];
    for image in [Point::new(2.0, 9.0), Point::new(9.0, 2.0)] {
        assert!(found.iter().any(|point| point.distance(image) < 1e-4), "{found:?}");
    }
}

#[test]
fn ranges_that_cannot_meet_are_flagged_and_widen_the_ellipse() {
    let node = Point::new(4.0, 5.0);
    let [honest, short] = [0.0, 25.0].map(|error| locate(&hear(&SQUARE, node, || error)));
    assert_eq!(short.status, Status::RangesDisagree);
    assert!(short.ellipse.unwrap().major_m > 3.0 * honest.ellipse.unwrap().major_m);
}

#[test]
fn ranges_of_kilometres_in_a_room_are_flagged() {
    for node in [Point::new(2.0, 3.0), Point::new(5.0, 5.0)] {
        assert_eq!(locate(&hear(&SQUARE, node, || -80.0)).status, Status::RangesTooLong);
    }
}
