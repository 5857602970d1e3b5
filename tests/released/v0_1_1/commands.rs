//! The flags and output fields that 0.1.0 did not have. Flags, rows, members and trailing columns may be added.

use super::{MODEL, SITE, column, fixture};
use crate::{run, run_with};
use serde_json::Value;

const TABLES: &str = "--readings --truth --route --column --where --not-heard --zone --dates --units \
                      --keep-positive --show-columns --sigma-a --node-z";
const SITE_FLAGS: &str = "--anchors --window --padding --tag-power --no-drift";
const MODEL_FLAGS: &str = "--model --p0 --eta --sigma-p --format";
const LOG: &str = "--readings 0.1.1/log.csv";
const LOG_COLUMNS: &str =
    "fix,lat,lon,major_95_m,minor_95_m,bearing_deg,anchors_used,status,mirror_lat,mirror_lon,tag,time";

fn on_the_log(command: &str) -> String {
    run(&format!("{command} {SITE} {MODEL} {LOG}"))
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Every member of `then` is in `now` with the same type. One that was null may hold anything.
fn assert_has_members(now: &Value, then: &Value, path: &str) {
    for (key, member) in then.as_object().into_iter().flatten() {
        let path = format!("{path}.{key}");
        let kept = now.get(key).unwrap_or_else(|| panic!("{path} is gone"));
        assert!(member.is_null() || std::mem::discriminant(kept) == std::mem::discriminant(member), "{path}");
        assert_has_members(kept, member, &path);
    }
}

fn assert_header(csv: &str, columns: &str) {
    let header = csv.lines().next().unwrap();
    assert!(format!("{header},").starts_with(&format!("{columns},")), "{header}");
}

#[test]
fn every_flag_is_still_offered() {
    for (command, flags) in [
        ("calibrate", "--anchors --window --padding".to_owned()),
        ("evaluate", SITE_FLAGS.to_owned()),
        ("locate", format!("{SITE_FLAGS} {MODEL_FLAGS} --estimator")),
        ("track", format!("{SITE_FLAGS} {MODEL_FLAGS} --speed --causal --follow --wait")),
        ("find", "--eta --p0 --format".to_owned()),
    ] {
        let help = run(&format!("{command} --help"));
        let offered: Vec<_> = help.lines().filter_map(|line| line.split_whitespace().next()).collect();
        for flag in TABLES.split_whitespace().chain(flags.split_whitespace()) {
            assert!(offered.contains(&flag), "{command} {flag}");
        }
    }
}

#[test]
fn flags_take_the_values_that_they_took() {
    for order in ["day-first", "month-first", "year-first"] {
        let flags = format!("--dates {order} --zone -03:30 --where tag=fox --tag-power fox=-2 --no-drift");
        let csv = on_the_log(&format!("locate {flags}"));
        assert_eq!(
            (column(&csv, "tag"), column(&csv, "power_shift_db")),
            (vec!["fox"; 30], vec!["-2.0"; 30])
        );
    }
    for (value, shift) in [("off", "0.0"), ("3", "3.0")] {
        assert_eq!(column(&on_the_log(&format!("track --tag-power {value}")), "power_shift_db"), [shift; 60]);
    }
    // With no model, a rough one is estimated.
    assert_eq!(column(&run(&format!("locate {SITE} {LOG}")), "fix").len(), 60);
}

#[test]
fn locate_and_track_keep_their_columns() {
    for command in ["locate", "track", "track --follow --wait 1"] {
        let csv = on_the_log(command);
        assert_header(&csv, &format!("{LOG_COLUMNS},power_shift_db,blocked_anchor"));
        let first = column(&csv, "fix").iter().position(|&id| id == "fox@2025-05-01T06:00:00").unwrap();
        assert_eq!(
            [column(&csv, "tag")[first], column(&csv, "time")[first]],
            ["fox", "2025-05-01T06:00:00Z"]
        );
    }
    for command in ["locate", "track"] {
        let csv = on_the_log(&format!("{command} --truth 0.1.1/truth.csv"));
        assert_header(&csv, &format!("{LOG_COLUMNS},error_m,power_shift_db,blocked_anchor"));
    }
}

#[test]
fn find_keeps_its_columns() {
    let columns = "tag,x,y,major_95_m,minor_95_m,bearing_deg,anchors_used,status,mirror_x,mirror_y";
    assert_header(&run("find --readings 0.1.1/walk.csv --eta 3 --p0 -20"), &format!("{columns},p0_dbm,eta"));
    let csv = run("find --readings 0.1.1/walk.csv --truth 0.1.1/walk-truth.csv");
    assert_header(&csv, &format!("{columns},error_m,p0_dbm,eta"));
    assert_eq!(column(&csv, "tag"), ["mesh-node"]);
}

#[test]
fn evaluate_keeps_its_rows() {
    let table = run(&format!("evaluate {SITE} {LOG} --truth 0.1.1/truth.csv"));
    for name in ["nearest-neighbours", "strongest-anchor", "tracked", "tracked-causal", "mean-of-nine"] {
        let mut rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        let words = rows.find(|words| words[0] == name).unwrap_or_else(|| panic!("no {name} in {table}"));
        assert!(words[1] == "60" && words[2..4].iter().all(|word| word.parse::<f64>().is_ok()), "{table}");
    }
}

#[test]
fn geojson_layers_keep_their_geometry_and_properties() {
    let now = json(&on_the_log("track --format geojson-layers"));
    assert_eq!((&now["version"], &now["units"]), (&1.into(), &"degrees".into()));
    let features = now["features"].as_array().unwrap();
    for (layer, then) in json(&fixture("layers.json")).as_object().unwrap() {
        let now = features.iter().find(|feature| feature["properties"]["layer"] == **layer).unwrap();
        assert_eq!(now["geometry"]["type"], then["geometry"]["type"], "{layer}");
        assert_has_members(now, then, layer);
    }
}

#[test]
fn kml_and_gpx_keep_a_track_for_each_tag() {
    let kml = [
        ("<gx:Track>", 2),
        ("<name>fox</name>", 1),
        ("<when>2025-05-01T06:00:00Z</when>", 2),
        ("<gx:coord>0.27", 60),
        ("<gx:SimpleArrayData name=\"major_95_m\">", 2),
        ("<gx:SimpleArrayData name=\"minor_95_m\">", 2),
        ("<gx:SimpleArrayData name=\"status\">", 2),
    ];
    let gpx = [("<trk><name>fox</name>", 1), ("<trkpt lat=\"52.30", 60), ("<desc>", 60), ("<type>", 60)];
    for (format, parts) in [("kml", &kml[..]), ("gpx", &gpx)] {
        let text = on_the_log(&format!("track --format {format}"));
        for &(part, count) in parts {
            assert_eq!(text.matches(part).count(), count, "{part}");
        }
    }
}

#[test]
fn sample_writes_the_walk_and_the_moving_tags() {
    let folder = tempfile::tempdir().unwrap();
    run_with(&["sample", folder.path().to_str().unwrap()]);
    for (name, like) in [
        ("moving-anchors.csv", "anchors.csv"),
        ("moving.csv", "log.csv"),
        ("moving-truth.csv", "truth.csv"),
        ("walk.csv", "walk.csv"),
        ("walk-truth.csv", "walk-truth.csv"),
    ] {
        let written = std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert_header(&written, fixture(like).lines().next().unwrap());
    }
}

#[test]
fn calibrate_keeps_the_fields_of_version_2() {
    let mut then = json(&fixture("model-metres.json"));
    // Whether a survey this small gets a response is calibration's own choice.
    then["response"] = Value::Null;
    let now = json(&run(&format!("calibrate {} --truth truth.csv", crate::SAMPLE)));
    assert_has_members(&now, &then, "model");
}
