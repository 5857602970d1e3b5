//! The files that come out: CSV, GeoJSON and the model.

use crate::site::*;
use rssi_locate::survey::Model;
use serde_json::{Value, json};

const VERSION_1: &str = include_str!("../fixtures/model-v1.json");

#[test]
fn a_version_1_model_opens_and_loses_nothing() {
    let written = Model::from_json(VERSION_1).unwrap().to_json();
    assert_eq!(
        serde_json::from_str::<Value>(&written).unwrap(),
        serde_json::from_str::<Value>(VERSION_1).unwrap()
    );

    let heard = each_reading("fix,anchor,rssi", |node, anchor, rssi| {
        format!("{},{},{}", NODES[node].0, ANCHORS[anchor].0, rssi + [1.5, -2.0, 0.5, 0.0][anchor])
    });
    let anchors = anchors();
    let files =
        [("a.csv", anchors.as_bytes()), ("r.csv", heard.as_bytes()), ("m.json", VERSION_1.as_bytes())];
    let command = "locate --anchors a.csv --readings r.csv --model m.json";
    run(&format!("{command} --estimator anchor-aware"), &files).finds_the_nodes();
    let recorded = run(command, &files);
    assert!((number(&recorded.says("with posterior").rows()[0], "x") - NODES[0].1).abs() < 3.0);
}

#[test]
fn a_bad_model_is_refused_by_its_field() {
    for (old, new, message) in [
        ("\"version\": 1", "\"version\": 2", "version must be 1"),
        ("\"sigma_a\"", "\"sigma_q\"", "sigma_q is not a known field"),
        ("\"eta\": 2.5", "\"eta\": 0", "path_loss.eta must be from 0.5 to 10"),
        ("\"ceiling\": 0.9", "\"ceiling\": 1", "response.silence.ceiling must be"),
        (": \"posterior\"", ": \"best\"", "estimator must be"),
    ] {
        let error = Model::from_json(VERSION_1.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn geojson_has_longitude_first_and_null_for_no_position() {
    let anchors = "anchor,lat,lon\nA,52,4\nB,52,4.001\nC,52.001,4\n";
    let json =
        locate(anchors, "fix,A,B,C\n\"a \"\"b\\\",-85,-85,-85\nlost,-60,,\n", "--format geojson").json();
    assert_eq!((&json["type"], &json["version"]), (&json!("FeatureCollection"), &json!(1)));
    let [found, lost] = [0, 1].map(|index| &json["features"][index]);
    assert_eq!(found["properties"]["fix"], "a \"b\\");
    assert_eq!(
        found["geometry"]["coordinates"],
        json!([found["properties"]["lon"], found["properties"]["lat"]])
    );
    assert!((found["properties"]["lon"].as_f64().unwrap() - 4.0005).abs() < 1e-4);
    assert_eq!((&lost["geometry"], &lost["properties"]["status"]), (&Value::Null, &json!("too-few-anchors")));
}

#[test]
fn names_cannot_become_formulas() {
    for (name, written) in [
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("\"a;=B1\"", "\"a;'=B1\""),
        ("\"+x,\"\"y\"\"\"", "\"'+x,\"\"y\"\"\""),
        ("-5", "-5"),
    ] {
        let out = locate(anchors(), readings().replace("p1", name), "").out;
        assert!(out.contains(&format!("\n{written},10.5000,")), "{out}");
    }
}

#[test]
fn the_sample_calibrates_and_is_never_written_over_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().display();
    run(&format!("sample {path}"), &[]).says("simulated");
    run(&format!("sample {path}"), &[]).refuses("already exists");
    let tables =
        format!("--anchors {path}/anchors.csv --readings {path}/readings.csv --truth {path}/truth.csv");
    let model = run(&format!("calibrate {tables}"), &[]).json();
    assert!((model["path_loss"]["eta"].as_f64().unwrap() - 2.7).abs() < 0.25);
}
