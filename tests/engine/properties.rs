//! Seeded searches for an input that gives a panic, a hang or a NaN.

use crate::common::DESCENTS;
use crate::reader::complete;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest::{collection::vec, option};
use rssi_locate::simulate::Scenario;
use rssi_locate::{Anchor, Descent, Measurement, PathLoss, Point, StepRule, StopReason, Weighting};
use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap();
}

/// A value within its limits: an end, an everyday value, or one of any magnitude.
fn within(min: f64, max: f64) -> BoxedStrategy<f64> {
    let magnitude = prop_oneof![6 => -10.0..9.0, 1 => -320.0..-10.0];
    let any_size =
        (magnitude, select(&[-1.0, 1.0, 1.0][..])).prop_map(|(power, sign)| sign * 10f64.powf(power));
    prop_oneof![1 => select(vec![min, max]), 3 => any_size, 6 => (0..8).prop_map(f64::from)]
        .prop_map(move |value| value.clamp(min, max))
        .boxed()
}

/// Nodes on a small grid, where they often coincide or line up, at any scale and anywhere.
fn spans() -> impl Strategy<Value = BoxedStrategy<Value>> {
    (within(0.0, 1e8), within(-1e8, 1e8), 0..2u32).prop_map(|(scale, origin, strays)| {
        let on_grid = (0..4).prop_map(move |step| (origin + scale * f64::from(step)).min(1e8));
        let coordinate = prop_oneof![8 => on_grid, strays => within(-1e8, 1e8)].boxed();
        (coordinate.clone(), option::weighted(0.1, coordinate))
            .prop_map(|(a, b)| b.map_or(json!(a), |b| json!([a.min(b), a.max(b)])))
            .boxed()
    })
}

fn path_losses() -> impl Strategy<Value = [f64; 3]> {
    [within(-300.0, 300.0), within(1e-3, 1e5), within(0.5, 10.0)]
}

fn scenarios() -> impl Strategy<Value = Value> {
    let layout = spans().prop_flat_map(|span| {
        let node = || (span.clone(), span.clone()).prop_map(|(x, y)| json!({"x": x, "y": y}));
        let anchor =
            (node(), within(0.0, 1e5), within(0.0, 30.0)).prop_map(|(mut anchor, sigma_a, sigma_p)| {
                (anchor["sigma_a"], anchor["sigma_p"]) = (json!(sigma_a), json!(sigma_p));
                anchor
            });
        (vec(anchor, 3..7), node(), node())
    });
    let solver = (option::weighted(0.3, within(1e-9, 1e9)), 0..60, option::of(within(0.0, 1e3)));
    (layout, path_losses(), solver, 1..40, any::<u32>()).prop_map(
        |((anchors, blind, start), [p0_dbm, d0_m, eta], (step, iterations, tolerance), trials, seed)| {
            json!({
                "version": 1, "anchors": anchors, "blind": blind, "start": start, "trials": trials, "seed": seed,
                "path_loss": {"p0_dbm": p0_dbm, "d0_m": d0_m, "eta": eta},
                "solver": {"step": step, "iterations": iterations, "tolerance": tolerance},
            })
        },
    )
}

#[test]
fn every_valid_scenario_gives_finite_figures() {
    check(3000, scenarios(), |json| {
        let summary = Scenario::from_json(json.to_string()).unwrap().simulate(&DESCENTS).unwrap();
        // JSON would print a NaN as null, so this looks at the debug form.
        let figures = format!("{summary:?}");
        assert!(!figures.contains("NaN") && !figures.contains("inf"), "{figures}");
        if json["solver"]["step"].is_null() {
            assert!(DESCENTS.iter().all(|&each| summary.figures(each).unwrap().diverged == 0), "{figures}");
        }
    });
}

#[test]
fn every_valid_scenario_survives_saving() {
    check(300, scenarios(), |json| {
        let scenario = Scenario::from_json(json.to_string()).unwrap();
        assert_eq!(Scenario::from_json(scenario.to_json()), Ok(scenario));
    });
}

#[test]
fn every_valid_reading_gives_a_finite_report() {
    let coordinate = || within(-1e8, 1e8);
    let reading = [
        coordinate(),
        coordinate(),
        coordinate(),
        within(0.0, 1e5),
        within(0.0, 30.0),
        within(-300.0, 300.0),
    ];
    let input =
        (vec(reading, 3..6), path_losses(), [coordinate(), coordinate()], option::of(within(1e-9, 1e9)));
    check(3000, input, |(readings, [p0_dbm, d0_m, eta], [x, y], step)| {
        let measure = |[x, y, z, sigma_a, sigma_p, rssi]: [f64; 6]| {
            let anchor = Anchor::new(Point::new(x, y), sigma_a, sigma_p)?;
            Measurement::new(anchor, rssi, PathLoss::new(p0_dbm, d0_m, eta)?)?.with_height_difference(z)
        };
        let measurements: Vec<_> = readings.into_iter().map(|reading| measure(reading).unwrap()).collect();
        let descent = Descent::default().with_step(step.map_or(StepRule::Safe, StepRule::Fixed)).unwrap();
        for weighting in [Weighting::Circular, Weighting::AnchorAware] {
            let report = descent.solve(weighting, &measurements, Point::new(x, y)).unwrap();
            assert!((report.position.x + report.position.y + report.cost).is_finite(), "{report:?}");
            assert!(step.is_some() || report.stop != StopReason::Diverged, "{report:?}");
        }
    });
}

#[test]
fn any_bytes_are_read_or_refused() {
    let valid = complete().to_string().into_bytes();
    let byte = prop_oneof![any::<u8>(), select(&b"0123456789e-.,:[]{}\"\\"[..])];
    let damaged = vec((any::<Index>(), 0..4usize, vec(byte, 0..4)), 1..4).prop_map(move |edits| {
        let mut bytes = valid.clone();
        for (place, removed, inserted) in edits {
            let first = place.index(bytes.len() - removed);
            bytes.splice(first..first + removed, inserted);
        }
        bytes
    });
    let marked = (select(vec![vec![], vec![0xff, 0xfe], vec![0xfe, 0xff], vec![0]]), vec(any::<u8>(), 0..40))
        .prop_map(|(mark, rest)| [mark, rest].concat());
    check(5000, prop_oneof![4 => damaged, 1 => marked], |bytes| match Scenario::from_json(bytes) {
        Ok(scenario) => assert_eq!(Scenario::from_json(scenario.to_json()), Ok(scenario)),
        Err(error) => {
            let message = error.to_string();
            assert!(message.len() < 300 && !message.contains(char::is_control), "{message}");
        }
    });
}
