//! Metres, degrees and heights. Distances on the ellipsoid come from GeographicLib.

use crate::site::*;
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

type Place = (f64, f64);

/// The site, ten times as large, with its origin at `origin`: latitude and longitude.
fn on_earth(origin: Place, (name, x, y): (&str, f64, f64)) -> (&str, f64, f64) {
    let (lat, lon) = Geodesic::wgs84().direct(origin.0, origin.1, x.atan2(y).to_degrees(), 10.0 * x.hypot(y));
    (name, lat, lon)
}

fn apart(a: Place, b: Place) -> f64 {
    Geodesic::wgs84().inverse(a.0, a.1, b.0, b.1)
}

fn tables(origin: Place) -> [String; 3] {
    let (anchors, nodes) = (ANCHORS.map(|it| on_earth(origin, it)), NODES.map(|it| on_earth(origin, it)));
    let readings = each_reading("fix,anchor,rssi", |node, anchor, _| {
        let ((fix, lat, lon), (anchor, other_lat, other_lon)) = (nodes[node], anchors[anchor]);
        format!("{fix},{anchor},{}", rssi_at(apart((lat, lon), (other_lat, other_lon))))
    });
    [positions("anchor,lat,lng", &anchors), readings, positions("fix,lat,lon", &nodes)]
}

#[track_caller]
fn assert_found(run: &Run, origin: Place) {
    for (row, (_, lat, lon)) in run.rows().iter().zip(NODES.map(|it| on_earth(origin, it))) {
        assert!(apart((number(row, "lat"), number(row, "lon")), (lat, lon)) < 2e-3, "{row:?} at {origin:?}");
        assert!(number(row, "lon").abs() <= 180.0);
    }
}

const UTAH: Place = (40.76, -111.84);
const DELFT: Place = (52.0, 4.37);

#[test]
fn degrees_work_anywhere_on_earth() {
    for origin in
        [UTAH, (-33.9, 151.2), (0.0, 0.0), (-16.8, 179.998), (78.2, 15.6), (89.999, 40.0), (-90.0, 0.0)]
    {
        let [anchors, readings, _] = tables(origin);
        assert_found(&locate(anchors, readings, ""), origin);
    }
}

#[test]
fn a_bearing_is_from_true_north_at_the_fix() {
    // Far anchors move the plane's centre, and so turn its grid. They hear nothing.
    let [anchors, readings, _] = tables((70.0, 20.0));
    let far: String = (0..9).map(|index| format!("far{index},70.{index},30\n")).collect();
    let runs = [anchors.clone(), anchors + &far].map(|anchors| locate(anchors, &readings, ""));
    let flat = locate(crate::site::anchors(), crate::site::readings(), "");
    for run in &runs {
        let difference = number(&run.rows()[0], "bearing_deg") - number(&flat.rows()[0], "bearing_deg");
        assert!(difference.abs() < 0.3, "{}{}", run.out, flat.out);
    }
}

#[test]
fn degrees_are_not_taken_as_metres() {
    let [anchors, readings, _] = tables(DELFT);
    let unlabelled = anchors.replace("lat,lng", "y,x");
    locate(&unlabelled, &readings, "").refuses("look like degrees").says("--units degrees");
    assert_found(&locate(&unlabelled, &readings, "--units degrees"), DELFT);
    assert!(locate(&unlabelled, &readings, "--units metres").succeeded);
}

#[test]
fn swapped_latitude_and_longitude_are_mended_or_named() {
    let [anchors, readings, truth] = tables(UTAH);
    assert_found(locate(anchors.replace("lat,lng", "lng,lat"), &readings, "").says("read as swapped"), UTAH);
    let command = format!("locate {MODEL}");
    let run = with_truth(&command, [&anchors, &readings, &truth.replace("lat,lon", "tx_x_coord,tx_y_coord")]);
    assert!(number(&run.says("read as latitude and longitude").rows()[0], "error_m") < 2e-3);

    let [anchors, readings, truth] = tables(DELFT);
    with_truth(&command, [&anchors, &readings, &truth.replace("lat,lon", "lon,lat")])
        .refuses("are swapped, or else a.csv");
    locate(anchors.clone() + "E,4.37,52\n", &readings, "")
        .refuses("a.csv, row 6")
        .says("over 1000 km from the rest");
    with_truth(&command, [&anchors, &readings, &crate::site::truth()]).refuses("not in the same coordinates");
}

#[test]
fn an_anchor_at_a_failed_gps_fix_is_left_out() {
    let [anchors, readings, _] = tables(DELFT);
    let run = locate(anchors + "E,0,0\n", readings + "p1,E,-70\n", "");
    assert_found(
        run.says("failed GPS fix gives. It is at a.csv, row 6").says("1 reading: the anchor has no position"),
        DELFT,
    );
}

#[test]
fn utm_sized_metres_come_back_as_they_came() {
    let anchors =
        positions("anchor,x,y", &ANCHORS.map(|(name, x, y)| (name, x + 512_000.0, y + 9_100_000.0)));
    let run = locate(anchors + "E,0,0\n", readings() + "p1,E,-70\n", "");
    assert_eq!([run.rows()[0]["x"], run.rows()[0]["y"]], ["512010.5000", "9100005.0000"]);
}

#[test]
fn heights_are_taken_into_account() {
    let heights = [12.0, 3.0, 8.0, 15.0];
    let lines = ANCHORS.iter().zip(heights).map(|((name, x, y), z)| format!("{name},{x},{y},{z}\n"));
    let anchors = "anchor,x,y,height\n".to_owned() + &lines.collect::<String>();
    let readings = each_reading("fix,anchor,rssi", |node, anchor, _| {
        let ((fix, x, y), (name, across, up)) = (NODES[node], ANCHORS[anchor]);
        format!("{fix},{name},{}", rssi_at((x - across).hypot(y - up).hypot(heights[anchor] - 1.5)))
    });
    locate(&anchors, &readings, "--node-z 1.5").finds_the_nodes();
    locate(&anchors, &readings, "").says("--node-z");

    let truth = truth().replace('\n', ",1.5\n").replace("y,1.5", "y,z");
    let model = with_truth("calibrate", [&anchors, &readings, &truth]).out;
    let files = [("a.csv", anchors.as_bytes()), ("r.csv", readings.as_bytes()), ("m.json", model.as_bytes())];
    run("locate --anchors a.csv --readings r.csv --model m.json", &files).finds_the_nodes();
}
