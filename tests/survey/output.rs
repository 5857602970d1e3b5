//! The files that come out: CSV, GeoJSON, KML, GPX and the model. tests/page reads KML and GPX with other parsers.

use crate::site::*;
use rssi_locate::survey::{Format, Model, Settings, Survey};
use serde_json::{Value, json};

const VERSION_1: &str = include_str!("../fixtures/model-v1.json");
const IN_DEGREES: &str = "anchor,lat,lon\nA,52,4\nB,52,4.001\nC,52.001,4\n";
/// Out of order, and with an hour's gap after the third.
const MINUTES: [&str; 6] = ["10:02", "10:00", "10:01", "11:00", "11:01", "11:02"];

/// One tag at `MINUTES`, and another that is heard once by one anchor.
fn log(tag: &str, zone: &str) -> String {
    let row = |(step, minute)| format!("{tag},2024-05-01T{minute}:00{zone},{},-85,-85\n", -84 - step as i32);
    let rows: String = MINUTES.into_iter().enumerate().map(row).collect();
    format!("tag,time,A,B,C\n{rows}lost,2024-05-01T10:00:00{zone},-60,,\n")
}

fn contents<'a>(xml: &'a str, element: &str) -> Vec<&'a str> {
    let starts = xml
        .match_indices(&format!("<{element}>"))
        .map(|(at, start)| &xml[at + start.len()..])
        .collect::<Vec<_>>();
    starts.into_iter().map(|rest| rest.split_once(&format!("</{element}>")).unwrap().0).collect()
}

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
        ("\"version\": 1", "\"version\": 4", "version must be 1, 2 or 3"),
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
    let json =
        locate(IN_DEGREES, "fix,A,B,C\n\"a \"\"b\\\",-85,-85,-85\nlost,-60,,\n", "--format geojson").json();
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
fn a_time_that_was_converted_to_utc_is_marked_and_its_id_is_not() {
    for (zone, id, time) in [("+02:00", "08:02:00", "08:02:00Z"), ("", "10:02:00", "10:02:00")] {
        let located = locate(IN_DEGREES, log("t", zone), "");
        let row = &located.rows()[0];
        assert_eq!([row["fix"], row["time"]], [format!("t@2024-05-01T{id}"), format!("2024-05-01T{time}")]);
    }
}

#[test]
fn tracks_are_in_time_order_and_gpx_breaks_them_at_a_gap() {
    let mut times = MINUTES.map(|minute| format!("2024-05-01T{minute}:00Z"));
    times.sort();
    let [kml, gpx] = ["kml", "gpx"]
        .map(|format| locate(IN_DEGREES, log("a<&\u{1}", "Z"), &format!("--format {format}")).out);
    assert_eq!(contents(&kml, "gx:Track").len(), 1);
    assert_eq!(contents(&kml, "when"), times);
    assert_eq!(contents(&kml, "gx:coord").len(), times.len());
    assert_eq!(contents(&gpx, "name"), ["a&lt;&amp;\u{fffd}"]);
    let segments: Vec<_> =
        contents(&gpx, "trkseg").into_iter().map(|segment| contents(segment, "time")).collect();
    assert_eq!(segments, [&times[..3], &times[3..]]);
}

#[test]
fn fixes_with_no_time_are_points_in_kml_and_gpx() {
    let written = |format| locate(IN_DEGREES, "fix,A,B,C\np,-85,-85,-85\nlost,-60,,\n", format).out;
    let (kml, gpx) = (written("--format kml"), written("--format gpx"));
    assert!(matches!(contents(&kml, "coordinates")[..], [place] if place.starts_with("4.000")), "{kml}");
    assert!(gpx.matches("<wpt lat=\"52.000").count() == 1 && !gpx.contains("<trk>"), "{gpx}");
}

#[test]
fn a_format_that_does_not_suit_is_refused_or_warned_of() {
    let survey = |anchors: &str, readings: &str| Survey::from_tables(anchors, readings, None).unwrap();
    let warning = |survey: &Survey, format| survey.check_format(format).unwrap().map(|note| note.kind());
    let in_metres = survey(&anchors(), &readings());
    assert_eq!(warning(&in_metres, Format::GeoJsonLayers), Some("geojson-in-metres"));
    assert_eq!(in_metres.check_format(Format::Gpx).unwrap_err().diagnostic().kind(), "needs-degrees");
    locate(anchors(), readings(), "--format kml").refuses("this survey is in metres");

    assert_eq!(warning(&survey(IN_DEGREES, &log("t", "Z")), Format::Kml), None);
    assert_eq!(warning(&survey(IN_DEGREES, &log("t", "")), Format::Gpx), Some("times-without-zone"));
    let stopwatch = "tag,time,A,B,C\nt,61.5,-85,-85,-85\n";
    assert_eq!(warning(&survey(IN_DEGREES, stopwatch), Format::Kml), Some("times-without-date"));
    let kml = locate(IN_DEGREES, stopwatch, "--format kml");
    assert_eq!(contents(&kml.out, "when"), ["1970-01-01T00:01:01.500Z"]);

    let located = in_metres.locate_with(&Model::from_json(VERSION_1).unwrap(), &Settings::default(), &|_| ());
    let error = survey(IN_DEGREES, stopwatch).write(&located.unwrap(), Format::Csv, &mut Vec::new());
    assert_eq!(error.unwrap_err().kind(), std::io::ErrorKind::InvalidInput);
}

#[test]
fn geojson_layers_hold_ellipses_lines_and_anchors_even_across_the_date_line() {
    let anchors = "anchor,lat,lon\nA,0,179.9996\nB,0,-179.9994\nC,0.001,179.9996\n";
    let json = locate(anchors, log("t", "Z"), "--format geojson-layers").json();
    let features = json["features"].as_array().unwrap();
    let layer =
        |name: &str| features.iter().filter(|it| it["properties"]["layer"] == name).collect::<Vec<_>>();
    assert_eq!(["ellipse", "track", "fix", "anchor"].map(|name| layer(name).len()), [6, 2, 7, 3]);
    let line = layer("track")[1];
    assert_eq!(line["properties"]["end_time"], "2024-05-01T11:02:00Z");
    assert_eq!(line["geometry"]["coordinates"].as_array().unwrap().len(), 3);

    for ellipse in layer("ellipse") {
        let ring: Vec<[f64; 2]> =
            serde_json::from_value(ellipse["geometry"]["coordinates"][0].clone()).unwrap();
        assert_eq!(ring.first(), ring.last());
        let metres = |[lon, lat]: [f64; 2]| [111_319.5 * (lon - ring[0][0]), 110_574.3 * (lat - ring[0][1])];
        let wedge = |pair: &[[f64; 2]]| {
            metres(pair[0])[0] * metres(pair[1])[1] - metres(pair[0])[1] * metres(pair[1])[0]
        };
        let anticlockwise_area = ring.windows(2).map(wedge).sum::<f64>() / 2.0;
        let [major, minor, bearing] = ["major_95_m", "minor_95_m", "bearing_deg"]
            .map(|name| ellipse["properties"][name].as_f64().unwrap());
        assert!((anticlockwise_area / (std::f64::consts::PI * major * minor) - 1.0).abs() < 0.01);
        let [east, north] = metres(ring[ring.len() / 2]);
        assert!((east.atan2(north).to_degrees().rem_euclid(180.0) - bearing).abs() < 0.1);
    }
}

#[test]
fn names_cannot_become_formulas() {
    for (name, written) in [
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("\"a;=B1\"", "\"a;'=B1\""),
        ("\"+x,\"\"y\"\"\"", "\"'+x,\"\"y\"\"\""),
        ("＝1+1", "'＝1+1"),
        ("＋A1", "'＋A1"),
        ("－A1", "'－A1"),
        ("\"a;\u{3000}＠B1\"", "\"a;\u{3000}'＠B1\""),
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
