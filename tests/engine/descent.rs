//! What must hold of both descents on any input, whatever the reference values say.

use crate::common::Motion;
use rssi_locate::{
    Anchor, Descent, InputError, Measurement, PathLoss, Point, Report, StepRule, StopReason, Weighting,
    rice_variance,
};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const WEIGHTINGS: [Weighting; 2] = [Weighting::Circular, Weighting::AnchorAware];
const NODE: Point = Point::new(17.0, 18.0);
const START: Point = Point::new(33.0, 3.0);

#[derive(Clone, Copy)]
struct Reading {
    at: Point,
    height: f64,
    sigma_a: f64,
    sigma_p: f64,
    rssi: f64,
}

impl Reading {
    fn measurement(self) -> Measurement {
        let anchor = Anchor::new(self.at, self.sigma_a, self.sigma_p).unwrap();
        let level = Measurement::new(anchor, self.rssi, PathLoss::default()).unwrap();
        level.with_height_difference(self.height).unwrap()
    }

    fn distance(self, from: Point) -> f64 {
        from.distance(self.at).hypot(self.height)
    }

    /// The paper's term of the cost at `at`, written apart from the engine's.
    fn cost(self, weighting: Weighting, weights_at: Point, at: Point) -> f64 {
        let range = 10f64.powf((-33.44 - self.rssi) / 35.67);
        let spread = (self.sigma_p * std::f64::consts::LN_10 / 35.67).powi(2);
        let mut variance = range * range * ((2.0 * spread).exp() - spread.exp());
        if weighting == Weighting::AnchorAware {
            variance += rice_variance(self.distance(weights_at), self.sigma_a);
        }
        (self.distance(at) - range).powi(2) / variance
    }
}

fn readings() -> [Reading; 5] {
    [
        (10.0, 14.0, 0.0, 6.0, 2.0, -68.3),
        (14.0, 24.0, 2.5, 4.0, 1.0, -61.0),
        (20.0, 10.0, 0.0, 0.0, 3.0, -69.9),
        (30.0, 20.0, -4.0, 3.0, 2.0, -71.5),
        (5.0, 30.0, 0.0, 0.5, 4.0, -79.2),
    ]
    .map(|(x, y, height, sigma_a, sigma_p, rssi)| Reading {
        at: Point::new(x, y),
        height,
        sigma_a,
        sigma_p,
        rssi,
    })
}

fn frozen_cost(weighting: Weighting, weights_at: Point, at: Point) -> f64 {
    readings().iter().map(|reading| reading.cost(weighting, weights_at, at)).sum()
}

fn descent(step: StepRule, iterations: u32) -> Descent {
    Descent::default()
        .with_step(step)
        .unwrap()
        .with_iterations(iterations)
        .unwrap()
        .with_tolerance(0.0)
        .unwrap()
}

fn solve(descent: Descent, weighting: Weighting, readings: &[Reading], start: Point) -> Report {
    let measurements: Vec<_> = readings.iter().map(|reading| reading.measurement()).collect();
    descent.solve(weighting, &measurements, start).unwrap()
}

/// Points all over the layout and beyond it, none on an anchor.
fn probes() -> impl Iterator<Item = Point> {
    (0..100).map(|index| Point::new(f64::from(index % 10) * 5.3 - 6.0, f64::from(index / 10) * 5.1 - 6.0))
}

#[test]
fn a_step_follows_the_finite_difference_gradient_with_weights_frozen() {
    const ALPHA: f64 = 0.01;
    const H: f64 = 1e-5;
    for weighting in WEIGHTINGS {
        for at in probes() {
            let cost = |dx, dy| frozen_cost(weighting, at, Point::new(at.x + dx, at.y + dy));
            let slope = |dx: f64, dy: f64| (cost(dx, dy) - cost(-dx, -dy)) / (2.0 * H);
            let next = solve(descent(StepRule::Fixed(ALPHA), 1), weighting, &readings(), at).position;
            let gradient = Point::new((at.x - next.x) / ALPHA, (at.y - next.y) / ALPHA);
            let miss = gradient.distance(Point::new(slope(H, 0.0), slope(0.0, H)));
            assert!(miss < 1e-6, "{weighting:?} at {at:?}: {miss}");
        }
    }
}

#[test]
fn the_safe_step_lowers_the_frozen_cost_and_the_report_gives_the_new_one() {
    for weighting in WEIGHTINGS {
        for at in probes() {
            let Report { position, cost, .. } = solve(descent(StepRule::Safe, 1), weighting, &readings(), at);
            assert!(frozen_cost(weighting, at, position) < frozen_cost(weighting, at, at), "from {at:?}");
            assert!((cost / frozen_cost(weighting, position, position) - 1.0).abs() < 1e-9, "from {at:?}");
        }
    }
}

#[test]
fn noise_free_readings_give_the_true_position() {
    let exact = readings()
        .map(|reading| Reading { rssi: PathLoss::default().rssi_at(reading.distance(NODE)), ..reading });
    let declared_exact = exact.map(|reading| Reading { sigma_a: 0.0, sigma_p: 0.0, ..reading });
    for weighting in WEIGHTINGS {
        for readings in [exact, declared_exact] {
            let report =
                solve(Descent::default().with_tolerance(1e-10).unwrap(), weighting, &readings, START);
            assert_eq!(report.stop, StopReason::Converged);
            assert!(report.position.distance(NODE) < 1e-8 && report.cost < 1e-9, "{report:?}");
        }
    }
}

#[test]
fn exact_anchors_make_the_estimators_equal() {
    let exact = readings().map(|reading| Reading { sigma_a: 0.0, ..reading });
    let gap = |descent, readings: &[Reading]| {
        let [circular, aware] =
            WEIGHTINGS.map(|weighting| solve(descent, weighting, readings, START).position);
        circular.distance(aware)
    };
    for step in [StepRule::Safe, StepRule::Fixed(0.05)] {
        for iterations in [1, 10, 300] {
            assert!(gap(descent(step, iterations), &exact) < 1e-12);
            assert!(gap(descent(step, iterations), &readings()) > 0.1);
        }
    }
}

#[test]
fn the_answer_moves_with_the_layout_in_any_order() {
    for weighting in WEIGHTINGS {
        for descent in [descent(StepRule::Safe, 3), descent(StepRule::Fixed(0.05), 300), Descent::default()] {
            let original = solve(descent, weighting, &readings(), START);
            for (index, motion) in [Motion::NONE].into_iter().chain(Motion::SAMPLES).enumerate() {
                let mut moved = readings().map(|reading| Reading { at: motion.apply(reading.at), ..reading });
                moved.rotate_left(index % 5);
                moved.swap(0, 3);
                let report = solve(descent, weighting, &moved, motion.apply(START));
                let miss = report.position.distance(motion.apply(original.position));
                assert!(miss < 1e-7, "{weighting:?} {motion:?}: {miss} m");
                assert_eq!((report.stop, report.iterations), (original.stop, original.iterations));
            }
        }
    }
}

#[test]
fn an_anchor_under_the_iterate_adds_nothing_to_the_gradient() {
    let (readings, one_step) = (readings(), descent(StepRule::Fixed(0.05), 1));
    for weighting in WEIGHTINGS {
        let from_first = |readings| solve(one_step, weighting, readings, self::readings()[0].at).position;
        assert_eq!(from_first(&readings), from_first(&readings[1..]));
    }
}

#[test]
fn the_report_says_why_it_stopped() {
    let ending = |descent| {
        let report = solve(descent, Weighting::Circular, &readings(), START);
        assert!(report.position.distance(START).is_finite() && report.cost.is_finite());
        (report.stop, report.iterations)
    };
    assert_eq!(ending(descent(StepRule::Safe, 0)), (StopReason::IterationLimit, 0));
    assert_eq!(ending(descent(StepRule::Safe, 300)), (StopReason::IterationLimit, 300));
    assert_eq!(ending(descent(StepRule::Fixed(1e9), 300)), (StopReason::Diverged, 1));
    assert!(matches!(ending(Descent::default()), (StopReason::Converged, 10..300)));
}

#[test]
fn bad_input_is_refused_by_name() {
    fn message<T: std::fmt::Debug>(result: Result<T, InputError>) -> String {
        result.unwrap_err().to_string()
    }
    let (descent, measurements) = (Descent::default(), readings().map(Reading::measurement));
    assert_eq!(
        descent.solve(Weighting::Circular, &measurements[..2], START),
        Err(InputError::TooFewAnchors(2))
    );
    for bad in [f64::NAN, f64::INFINITY, -1e300] {
        for (name, message) in [
            ("y", message(descent.solve(Weighting::Circular, &measurements, Point::new(0.0, bad)))),
            ("x", message(Anchor::new(Point::new(bad, 0.0), 1.0, 1.0))),
            ("sigma_a", message(Anchor::new(NODE, bad, 1.0))),
            ("sigma_p", message(Anchor::new(NODE, 1.0, bad))),
            (
                "rssi",
                message(Measurement::new(Anchor::new(NODE, 1.0, 1.0).unwrap(), bad, PathLoss::default())),
            ),
            ("z", message(measurements[0].with_height_difference(bad))),
            ("eta", message(PathLoss::new(-40.0, 1.0, bad))),
            ("step", message(descent.with_step(StepRule::Fixed(bad)))),
            ("tolerance", message(descent.with_tolerance(bad))),
        ] {
            assert!(message.starts_with(&format!("{name} must be from ")), "{message}");
        }
    }
}
