//! Every value of tests/reference/exact.json, which comes from the paper's formulas in 60 digits.

use crate::common::layout;
use rssi_locate::{Anchor, Bound, Descent, Measurement, PathLoss, Point, StepRule, Weighting, rice_variance};
use serde_json::Value;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

fn exact(key: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../reference/exact.json")).unwrap();
    list(&all[key]).to_vec()
}

fn scenario_of(case: &Value) -> Value {
    layout(case["scenario"].as_str().unwrap())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn point(value: &Value) -> Point {
    Point::new(number(&value["x"]), number(&value["y"]))
}

fn anchor(position: &Value, noise: &Value) -> Anchor {
    Anchor::new(point(position), number(&noise["sigma_a"]), number(&noise["sigma_p"])).unwrap()
}

#[test]
fn rice_variances() {
    let rows = exact("rice");
    assert_eq!(rows.len(), 20);
    for row in rows {
        let variance = rice_variance(number(&row["delta"]), number(&row["sigma_a"]));
        assert!((variance / number(&row["variance"]) - 1.0).abs() < 2e-9, "{row}: {variance}");
    }
    assert_eq!([rice_variance(0.0, 0.0), rice_variance(5.0, 0.0)], [0.0, 0.0]);
    assert!((rice_variance(1e300, 1.0) - 1.0).abs() < 2e-9);
}

#[test]
fn bounds() {
    for case in exact("cases") {
        let scenario = scenario_of(&case);
        let anchors: Vec<_> = list(&scenario["anchors"]).iter().map(|a| anchor(a, a)).collect();
        let bound =
            Bound::new(point(&scenario["blind"]), &anchors, PathLoss::default()).covariance().unwrap();
        for (ours, row, column) in [(bound.xx, 0, 0), (bound.xy, 0, 1), (bound.xy, 1, 0), (bound.yy, 1, 1)] {
            assert!((ours - number(&case["crlb"][row][column])).abs() < 1e-10, "{}", case["scenario"]);
        }
    }
}

#[test]
fn iterates() {
    let mut checked = 0;
    for case in exact("cases") {
        let scenario = scenario_of(&case);
        let measurements: Vec<_> = std::iter::zip(list(&case["observed"]), list(&scenario["anchors"]))
            .map(|(seen, noise)| {
                Measurement::new(anchor(seen, noise), number(&seen["rssi"]), PathLoss::default())
            })
            .collect::<Result<_, _>>()
            .unwrap();
        for run in list(&case["runs"]) {
            let weighting =
                if run["estimator"] == "circular" { Weighting::Circular } else { Weighting::AnchorAware };
            let step = run["step"].as_f64().map_or(StepRule::Safe, StepRule::Fixed);
            let descent = Descent::default().with_step(step).unwrap().with_tolerance(0.0).unwrap();
            let mut path = vec![point(&scenario["start"])];
            descent.solve_observed(weighting, &measurements, path[0], |iterate| path.push(iterate)).unwrap();
            for (iteration, expected) in run["iterates"].as_object().unwrap() {
                let expected = Point::new(number(&expected[0]), number(&expected[1]));
                let miss = path[iteration.parse::<usize>().unwrap()].distance(expected);
                assert!(miss < 1e-5, "{} {weighting:?} {step:?} at {iteration}: {miss} m", case["scenario"]);
                checked += 1;
            }
        }
    }
    assert_eq!(checked, 64);
}
