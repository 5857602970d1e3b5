//! A stored model of version 2 gives the positions that it gave. Statuses may be corrected, and are not held.

use super::{MODEL, SITE, column, fixture};
use crate::{SAMPLE, run};

fn numbers(csv: &str, name: &str) -> Vec<f64> {
    column(csv, name).iter().map(|cell| cell.parse().unwrap()).collect()
}

/// In metres, on a plane that is true enough for positions so near each other.
fn positions(csv: &str) -> Vec<(f64, f64)> {
    const METRES_PER_DEGREE: [f64; 2] = [68_215.0, 111_273.0];
    let (names, scales) =
        if csv.starts_with("fix,x") { (["x", "y"], [1.0; 2]) } else { (["lon", "lat"], METRES_PER_DEGREE) };
    let [east, north] = names.map(|name| numbers(csv, name));
    east.iter().zip(north).map(|(east, north)| (east * scales[0], north * scales[1])).collect()
}

/// A position may move by `share` of its ellipse's shorter semi-axis, and each axis may change by that share.
fn assert_same_positions(command: &str, stored: &str, share: f64) {
    let (now, then) = (run(command), fixture(&format!("positions/{stored}.csv")));
    for name in ["fix", "anchors_used"] {
        assert_eq!(column(&now, name), column(&then, name), "{stored}");
    }
    let (fixes, minor) = (column(&then, "fix"), numbers(&then, "minor_95_m"));
    for (index, (now, then)) in positions(&now).into_iter().zip(positions(&then)).enumerate() {
        let moved = (now.0 - then.0).hypot(now.1 - then.1);
        assert!(moved <= share * minor[index], "{stored}: {} moved by {moved} m", fixes[index]);
    }
    // An ellipse is widened along with a doubtful status.
    let (statuses, old_statuses) = (column(&now, "status"), column(&then, "status"));
    let both_ok: Vec<usize> =
        (0..fixes.len()).filter(|&index| statuses[index] == "ok" && old_statuses[index] == "ok").collect();
    assert!(both_ok.len() * 10 >= fixes.len() * 8, "{stored}: {statuses:?}");
    for axis in ["major_95_m", "minor_95_m"] {
        let (now, then) = (numbers(&now, axis), numbers(&then, axis));
        for &index in &both_ok {
            let ratio = now[index] / then[index];
            assert!((ratio - 1.0).abs() <= share, "{stored}: {axis} of {} is {ratio} times", fixes[index]);
        }
    }
}

fn on_the_log(command: &str) -> String {
    format!("{command} {SITE} {MODEL} --readings 0.1.1/log.csv")
}

#[test]
fn the_descents_stay_put() {
    for estimator in ["circular", "anchor-aware"] {
        assert_same_positions(&on_the_log(&format!("locate --estimator {estimator}")), estimator, 1e-3);
    }
}

#[test]
fn the_posterior_is_within_a_twentieth_of_its_ellipse() {
    assert_same_positions(&on_the_log("locate"), "posterior", 0.05);
    let in_metres = format!("locate {SAMPLE} --model 0.1.1/model-metres.json --estimator posterior");
    assert_same_positions(&in_metres, "metres", 0.05);
}

/// The filter is an approximation, which a later release may make closer.
#[test]
fn tracks_are_within_a_fifth_of_their_ellipses() {
    assert_same_positions(&on_the_log("track --speed 0.5"), "track", 0.2);
    assert_same_positions(&on_the_log("track --speed 0.5 --causal"), "track-causal", 0.2);
}

#[test]
fn a_model_with_a_radio_map_is_saved_whole() {
    use rssi_locate::survey::Model;
    let model = Model::from_json(fixture("model.json")).unwrap();
    assert_eq!(Model::from_json(model.to_json()).unwrap(), model);
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    let count = |model: serde_json::Value| model["map"]["points"].as_array().unwrap().len();
    assert_eq!(count(json(&model.to_json())), count(json(&fixture("model.json"))));
}
