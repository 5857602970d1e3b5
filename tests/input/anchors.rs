//! Where anchors are: coordinates in any form, and GPS reports that wander.

use crate::common::*;
use rssi_locate::survey::{Kind, Remedy, Units};

fn with_list(anchors: &str) -> Input {
    Input::default().file_of(Kind::Anchors, "anchors", anchors).file("log", log("fix", ["a", "b"]))
}

/// The latitude and longitude of a point of the site, which is on the equator.
fn on_earth(x: f64, y: f64) -> (f64, f64) {
    (y / 110_574.3, 30.0 + x / 111_319.5)
}

const PLACES: [(&str, f64, f64); 3] = [("A1", 0.0, 0.0), ("A2", 30.0, 0.0), ("A3", 10.0, 25.0)];

#[test]
fn both_coordinates_may_be_in_one_cell() {
    for anchors in [
        "anchor,position\nA1,\"0, 0\"\nA2,\"30, 0\"\nA3,\"10, 25\"\n",
        "anchor;x, y (cm)\nA1;(0,0)\nA2;(3000,0)\nA3;(1000,2500)\n",
        "anchor\tcoordinates\nA1\t0,0 0,0\nA2\t30,0 0,0\nA3\t10,0 25,0\n",
    ] {
        with_list(anchors).read().locates_both();
    }
    let rows = PLACES.map(|(id, x, y)| format!("{id};{:?}\n", on_earth(x, y)));
    with_list(&format!("anchor;lat, lon\n{}", rows.concat())).read().locates(
        MODEL,
        &[on_earth(5.0, 5.0), on_earth(25.0, 10.0)],
        0.1,
    );
}

#[test]
fn metres_under_the_headings_of_degrees_need_only_to_be_said() {
    let large = "anchor,LONGITUDE,LATITUDE\nA1,-7600,4864900\nA2,-7570,4864900\nA3,-7590,4864925\n";
    let small = ANCHORS.replace("x,y", "LONGITUDE,LATITUDE");
    assert_eq!(with_list(large).refuses(("not-degrees", "anchors", 2, 2)).remedy(), Some(Remedy::Units));
    assert_eq!(
        with_list(&small).refuses(("look-like-metres", "anchors", 0, 2)).remedy(),
        Some(Remedy::Units)
    );

    let in_metres = |anchors| with_list(anchors).with(|options| options.units = Some(Units::Metres));
    in_metres(large).read().locates(MODEL, &[(-7595.0, 4_864_905.0), (-7575.0, 4_864_910.0)], 0.05);
    let truth = "fix,LONGITUDE,LATITUDE\na,5,5\n";
    in_metres(&small).file_of(Kind::Truth, "truth", truth).read().locates_both().has("1 with truth");
}

#[test]
fn degrees_that_disagree_with_the_same_rows_metres_are_named() {
    let read = case("logs/two-coordinate-pairs", &["nodes.csv", "readings.csv"]).read();
    read.warns(&[("pairs-disagree", "nodes.csv", 2, 4)]).locates(
        [-35.0, 2.8, 2.0],
        &[(554_410.0, 1_359_800.0)],
        10.0,
    );
    assert!(read.warning("pairs-disagree").to_string().contains("\"A10001\""));

    let nodes = String::from_utf8(case_bytes("logs/two-coordinate-pairs/nodes.csv")).unwrap();
    let mended = nodes.replace("12.298780,-34.500644", "12.300000,-34.500000");
    case("logs/two-coordinate-pairs", &["readings.csv"]).file("nodes", mended).read().warns(&[]);
}

/// Metres east and north, whose median is no error at all.
const JITTER: [(f64, f64); 5] = [(0.0, 0.0), (4.0, 1.0), (-4.0, -1.0), (1.0, -5.0), (-1.0, 5.0)];

#[test]
fn repeated_reports_give_a_centre_and_a_sigma() {
    let reports = |day: &str, shift: f64, jitter: &[(f64, f64)]| -> String {
        let row = |(id, x, y): (&str, f64, f64), (east, north): (f64, f64)| {
            let (lat, lon) = on_earth(x + east + shift, y + north);
            format!("{id},{day},{lat},{lon}\n")
        };
        jitter.iter().flat_map(|&error| PLACES.map(|place| row(place, error))).collect()
    };
    let read = |rows: String| {
        let log = log("time", ["2024-05-14 10:00", "2024-05-14 10:01"]);
        Input::default()
            .file_of(Kind::Anchors, "anchors", format!("anchor,time,lat,lon\n{rows}"))
            .file("log", log)
            .read()
    };
    let truths = [on_earth(5.0, 5.0), on_earth(25.0, 10.0)];
    let (exact, jittery) =
        (read(reports("2024-05-14", 0.0, &JITTER[..1])), read(reports("2024-05-14", 0.0, &JITTER)));
    jittery.warns(&[("repeated-reports", "anchors", 0, 0)]).locates(MODEL, &truths, 0.1);
    let size = |read: &Read| read.0.locate(&model(MODEL))[0].1.ellipse.unwrap().minor_m;
    assert!(size(&jittery) > 1.5 * size(&exact));

    // Most reports are from the site of the month before.
    let moved = read(reports("2024-04-10", 900.0, &JITTER).repeat(3) + &reports("2024-05-14", 0.0, &JITTER));
    assert_eq!(
        found(moved.locates(MODEL, &truths, 0.1).warning("other-site")),
        ("other-site", "anchors", 2, 4)
    );
}

#[test]
fn two_positions_for_an_anchor_are_refused() {
    with_list(&format!("{ANCHORS}A2,31,0\n")).refuses(("listed-twice", "anchors", 3, 0));
    let dated =
        "anchor,x,y,date\nA1,0,0,2024-05-01\nA2,30,0,2024-05-01\nA3,10,25,2024-05-01\nA2,20,0,2024-06-01\n";
    with_list(dated).refuses(("listed-twice", "anchors", 3, 0));
}

#[test]
fn the_jitter_of_a_standing_receiver_makes_no_new_anchors() {
    let mut log = "fix,anchor,rssi,anchor_lat,anchor_lon\n".to_owned();
    // Sorted by receiver, so that the first rows are like those of a walk.
    for ((anchor, rssi), (_, x, y)) in HEARD[0].into_iter().zip(PLACES) {
        for (east, north) in JITTER.repeat(50) {
            let (lat, lon) = on_earth(x + east, y + north);
            log += &format!("a,{anchor},{rssi},{lat},{lon}\n");
        }
    }
    Input::default().file("log", log).read().has("3 readings from 750 packets").locates(
        MODEL,
        &[on_earth(5.0, 5.0)],
        0.1,
    );
}

#[test]
fn gpx_waypoints_are_anchors() {
    let input = case("logs/gpx-anchors", &["nodes.gpx", "readings.csv"]).recognised_as("GPX waypoints");
    input.read().warns(&[]).locates([-35.0, 2.8, 2.0], &[(12.300542, -34.499632)], 12.0);
}

#[test]
fn geojson_points_are_anchors() {
    let point = |(id, x, y): (&str, f64, f64)| {
        let (lat, lon) = on_earth(x, y);
        // The properties keep a latitude that the point no longer has.
        format!(
            r#"{{"type": "Feature", "properties": {{"name": "{id}", "lat": 1}}, "geometry": {{"type": "Point", "coordinates": [{lon}, {lat}]}}}}"#
        )
    };
    let fence =
        r#"{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[30, 0], [31, 0]]}}"#;
    let layer = format!(
        "{{\"type\": \"FeatureCollection\", \"features\": [\n {},\n {fence}\n]}}",
        PLACES.map(point).join(",\n ")
    );
    let read = with_list(&layer).recognised_as("GeoJSON points").read();
    read.warns(&[("not-a-point", "anchors", 1, 0)]).locates(
        MODEL,
        &[on_earth(5.0, 5.0), on_earth(25.0, 10.0)],
        0.1,
    );
}

#[test]
fn an_anchor_that_the_model_has_no_offset_for_is_named() {
    let json = r#"{"version": 1, "path_loss": {"p0_dbm": -33.44, "d0_m": 1, "eta": 3.567}, "sigma_p": 2, "sigma_a": 0,
        "offsets_db": {"A1": 0, "A3": 0}}"#;
    let (survey, model) =
        (with_anchors(log("fix", ["a", "b"])).read().0, rssi_locate::survey::Model::from_json(json).unwrap());
    let warnings = survey.locate_with(&model, &Default::default(), &|_| ()).unwrap().warnings;
    assert_eq!(warnings[0].to_string(), "the model has no offset for 1 anchor, so 0 dB is used: \"A2\"");
}
