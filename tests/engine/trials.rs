//! The Monte Carlo, against NumPy's and against itself.

use crate::common::{DESCENTS, layout, rmse, set_for_all_anchors, simulate};
use rssi_locate::Estimator;
use serde_json::json;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

#[test]
fn all_72_reference_rows_are_met_within_4_5_standard_errors() {
    let rows: Vec<_> = include_str!("../reference/rmse.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 72);
    for row in rows {
        let cells: Vec<_> = row.split(',').collect();
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        let mut scenario = layout(cells[0]);
        if !cells[1].is_empty() {
            set_for_all_anchors(&mut scenario, "sigma_a", number(1));
        }
        set_for_all_anchors(&mut scenario, "sigma_p", number(2));
        scenario["trials"] = json!(20_000);
        let summary = simulate(&scenario);

        for (estimator, column) in DESCENTS.into_iter().zip([4, 6]) {
            let figures = summary.figures(estimator).unwrap();
            let combined_se = figures.rmse_se.unwrap().hypot(number(column + 1));
            let errors_off = (figures.rmse.unwrap() - number(column)) / combined_se;
            assert!(errors_off.abs() < 4.5 && figures.diverged == 0, "{row}: {figures:?}");
            // Else an inflated standard error would pass any RMSE.
            assert!(
                (0.8..1.25).contains(&(figures.rmse_se.unwrap() / number(column + 1))),
                "{row}: {figures:?}"
            );
        }
        // With random placement the bound is a mean over trials, and has an error of its own.
        let allowed = if cells[0].starts_with("region") { 0.01 * number(3) } else { 1e-4 };
        assert!((summary.crlb_rmse.unwrap() - number(3)).abs() < allowed, "{row}: {:?}", summary.crlb_rmse);
    }
}

/// These are the engine's own figures. They show that every target and vector width agrees to the
/// last bit, and that a saved seed keeps its meaning. The test above shows that they are right.
#[test]
fn a_seed_gives_the_same_figures_on_every_target() {
    let cases = [
        ("mixed-6-3", json!("safe"), 1, [5.016047889168188, 3.6853821500479973, 3.5896686641811018]),
        (
            "region-corner-mixed",
            json!("safe"),
            u32::MAX,
            [6.101956276288001, 5.1143695127272775, 4.233901602714143],
        ),
        ("semi-circle", json!(0.1), 7, [5.86864627198107, 4.938932655399138, 4.439433332593958]),
    ];
    let run = |(name, step, seed, _): &(&str, _, u32, _)| {
        let mut scenario = layout(name);
        (scenario["solver"], scenario["seed"]) = (json!({"step": step}), json!(seed));
        let summary = simulate(&scenario);
        [
            rmse(&summary, Estimator::Circular),
            rmse(&summary, Estimator::AnchorAware),
            summary.crlb_rmse.unwrap(),
        ]
    };
    assert_eq!(cases.each_ref().map(run), cases.map(|case| case.3));
}

#[test]
fn without_noise_every_trial_finds_the_node() {
    let mut scenario = layout("mixed-6-3");
    set_for_all_anchors(&mut scenario, "sigma_a", 0.0);
    set_for_all_anchors(&mut scenario, "sigma_p", 0.0);
    let summary = simulate(&scenario);
    assert!(DESCENTS.iter().all(|&estimator| rmse(&summary, estimator) < 1e-4), "{summary:?}");
    assert_eq!((summary.crlb_rmse, summary.gain), (Some(0.0), None));
}

#[test]
fn exact_anchors_leave_nothing_to_gain() {
    let mut scenario = layout("mixed-6-3");
    set_for_all_anchors(&mut scenario, "sigma_a", 0.0);
    assert!(simulate(&scenario).gain.unwrap().abs() < 1e-5);
}

#[test]
fn a_far_origin_changes_no_figure() {
    let (near, mut far) = (layout("mixed-6-3"), layout("mixed-6-3"));
    let nodes = (0..6).map(|index| format!("/anchors/{index}")).chain(["/blind".into(), "/start".into()]);
    for node in nodes {
        for (axis, shift) in [("x", 1e7), ("y", -1e7)] {
            let coordinate = &mut far.pointer_mut(&node).unwrap()[axis];
            *coordinate = json!(coordinate.as_f64().unwrap() + shift);
        }
    }
    let (near, far) = (simulate(&near), simulate(&far));
    assert!(DESCENTS.iter().all(|&estimator| (rmse(&near, estimator) - rmse(&far, estimator)).abs() < 1e-5));
    assert_eq!(near.crlb_rmse, far.crlb_rmse);
}

#[test]
fn diverged_trials_are_counted() {
    let mut scenario = layout("mixed-6-3");
    set_for_all_anchors(&mut scenario, "sigma_p", 1.0);
    scenario["solver"] = json!({"step": 0.1});
    let summary = simulate(&scenario);
    let [circular, aware] = DESCENTS.map(|estimator| *summary.figures(estimator).unwrap());
    assert!((1..1000).contains(&circular.diverged) && circular.rmse.is_some(), "{circular:?}");
    assert_eq!(aware.diverged, 0);

    scenario["solver"] = json!({"step": 1e6});
    let summary = simulate(&scenario);
    let circular = summary.figures(Estimator::Circular).unwrap();
    assert_eq!((circular.diverged, circular.rmse, summary.gain), (1000, None, None));
}
