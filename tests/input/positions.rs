//! The coordinate systems of GeoJSON, and GPX files that have both waypoints and a track.

use crate::common::*;
use rssi_locate::survey::Kind;

const TRUTH: (f64, f64) = (47.0002698, 8.0003288);

#[test]
fn a_crs_that_is_not_ground_metres_is_converted() {
    let read = |name| case("positions/geojson-crs-units", &[name, "readings.csv"]).read();
    read("mercator.geojson").warns(&[]).locates(FIELD, &[TRUTH], 0.1);
    let in_metres = (990_000.0 * 0.3048 + 25.0, 200_000.0 * 0.3048 + 30.0);
    read("feet.geojson").warns(&[("feet-converted", "feet.geojson", 0, 0)]).locates(FIELD, &[in_metres], 0.1);
    read("utm.geojson").warns(&[]).locates(FIELD, &[(424_000.06, 5_205_678.99)], 0.1);
}

#[test]
fn any_other_crs_is_refused_or_pointed_out() {
    let with_crs = |name| case_text("positions/geojson-crs-units/feet.geojson").replace("EPSG::2263", name);
    assert_eq!(found(&not_opened("site", with_crs("EPSG::3395"))), ("not-ground-metres", "site", 0, 0));
    let input = case("positions/geojson-crs-units", &["readings.csv"]).file("site", with_crs("ESRI::102718"));
    input.read().warns(&[("unknown-crs", "site", 0, 0)]);
}

#[test]
fn a_multipoint_of_one_point_is_a_point() {
    case("positions/geojson-multipoint", &["multi.geojson", "readings.csv"]).read().warns(&[]).locates(
        FIELD,
        &[TRUTH],
        0.1,
    );
}

#[test]
fn waypoints_that_name_fixes_are_the_truth_beside_a_track() {
    let folder = "positions/gpx-waypoints-with-track";
    let input = || case(folder, &["anchors.csv", "readings.csv"]);
    let marks = case_bytes(&format!("{folder}/marks.gpx"));
    for input in [input().file_of(Kind::Truth, "marks", marks.clone()), input().file("marks", marks)] {
        let read = input.read();
        let located = read.warns(&[]).0.locate_with(&model(FIELD), &Default::default(), &|_| ()).unwrap();
        assert!(read.0.score(&located).unwrap().median_m < 0.1);
    }
}
