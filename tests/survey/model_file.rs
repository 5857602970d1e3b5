//! The model file at version 2, and what version 1 used to let pass.

use crate::shadowed::{as_is, calibrated, later};
use crate::site::*;
use rssi_locate::survey::Model;
use serde_json::Value;

const VERSION_1: &str = include_str!("../fixtures/model-v1.json");
const VERSION_2: &str = include_str!("../fixtures/model-v2.json");

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_version_2_model_opens_and_loses_nothing() {
    assert_eq!(json(&Model::from_json(VERSION_2).unwrap().to_json()), json(VERSION_2));
}

#[test]
fn a_saved_map_is_compact_and_gives_the_same_positions() {
    let (text, survey) = (calibrated().to_json(), later(as_is));
    assert!(text.len() < 3000 + 7 * 150 * crate::shadowed::ANCHORS, "{} bytes", text.len());
    assert_eq!(survey.locate(&Model::from_json(text).unwrap()), survey.locate(calibrated()));
}

#[test]
fn a_bad_field_is_refused_by_its_name() {
    for (text, old, new, message) in [
        (
            VERSION_1,
            "\"rmse_m\": 4.2",
            "\"rmse_m\": 4.2, \"rsme\": 1",
            "held_out.circular.rsme is not a known",
        ),
        (VERSION_1, "\"circular\": {", "\"round\": {", "held_out.round is not a known"),
        (VERSION_1, "\"tempering\"", "\"blocked_chance\"", "blocked_chance is not a known"),
        (VERSION_2, "\"version\": 2", "\"version\": 4", "version must be 1, 2 or 3"),
        (
            VERSION_2,
            "[1.5, -2.5, null]",
            "[1.5, -2.5]",
            "map.anchors.A.residuals_db must be a list of 3 values",
        ),
        (VERSION_2, "\"share\": 0.8", "\"share\": 1", "map.share must be"),
        (VERSION_2, "\"metres\"", "\"feet\"", "map.units must be metres or degrees"),
    ] {
        let error = Model::from_json(text.replacen(old, new, 1)).unwrap_err();
        assert!(error.to_string().contains(message) && error.diagnostic().kind() == "model-file", "{error}");
    }
}

#[test]
fn sigma_scales_count_without_offsets() {
    let readings = readings().replace(&format!("p1,A,{}", rssi_at(10.5_f64.hypot(5.0))), "p1,A,-60");
    let error = |scales: &str| {
        let model =
            format!(r#"{{"version": 1, "path_loss": {{"p0_dbm": -40, "eta": 2.5}}, "sigma_p": 2{scales}}}"#);
        let survey = rssi_locate::survey::Survey::from_tables(anchors(), &readings, None).unwrap();
        survey.locate(&Model::from_json(model).unwrap())[0]
            .1
            .position
            .unwrap()
            .distance(rssi_locate::Point::new(10.5, 5.0))
    };
    assert!(error("") > 2.0 && error(r#", "sigma_scales": {"A": 10}"#) < 0.2);
}

#[test]
fn only_version_2_takes_the_noise_out_of_a_lora_reading() {
    const NOISE_DBM: f64 = -78.0;
    let table = each_reading("fix,anchor,rssi,snr", |node, anchor, signal| {
        let rssi = 10.0 * (10_f64.powf(signal / 10.0) + 10_f64.powf(NOISE_DBM / 10.0)).log10();
        format!("{},{},{rssi},{}", NODES[node].0, ANCHORS[anchor].0, signal - NOISE_DBM)
    });
    let with = |version: u8, table: &str| {
        let model =
            format!(r#"{{"version": {version}, "path_loss": {{"p0_dbm": -40, "eta": 2.5}}, "sigma_p": 2}}"#);
        let anchors = anchors();
        run(
            "locate --anchors a --readings r --model m",
            &[("a", anchors.as_bytes()), ("r", table.as_bytes()), ("m", model.as_bytes())],
        )
    };
    with(2, &table).finds_the_nodes();
    assert_eq!(with(1, &table).out, with(1, &table.replace("snr", "unused")).out);
    assert_ne!(with(1, &table).out, with(2, &table).out);
    let fitted = with_truth("calibrate", [&anchors(), &table, &truth()]).json();
    assert!((fitted["path_loss"]["eta"].as_f64().unwrap() - 2.5).abs() < 1e-6, "{fitted}");
}
