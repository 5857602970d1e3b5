//! Logs of one receiver that moves.

use crate::common::*;
use rssi_locate::survey::{Grouping, Kind, Remedy};

/// Sixteen steps round a transmitter at (12.3, -34.5): each one's number, latitude, longitude and RSSI.
fn round_it(row: impl Fn(usize, f64, f64, f64) -> String) -> String {
    let step = |index: usize| {
        let (radius, angle) =
            ([20.0_f64, 45.0, 30.0][index % 3], index as f64 * std::f64::consts::TAU / 16.0);
        let (lat, lon) = (12.3 + radius * angle.sin() / 110_620.0, -34.5 + radius * angle.cos() / 108_780.0);
        row(index, lat, lon, (-40.0 - 27.0 * radius.log10()).round()) + "\n"
    };
    (0..16).map(step).collect()
}

/// The model of that walk. Reading is tested with the true model, so that finding adds no error of its own.
const ROUND: [f64; 3] = [-40.0, 2.7, 2.0];
const CENTRE: [(f64, f64); 1] = [(12.3, -34.5)];

fn track(name: &str, points: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<gpx><trk><name>{name}</name><trkseg>\n{points}</trkseg></trk></gpx>")
}

#[test]
fn wigle_gives_each_network_and_its_accuracy_is_heeded() {
    for folder in ["logs/wigle-walk", "logs/wigle-accuracy"] {
        let read = case(folder, &["wigle.csv"]).recognised_as("WiGLE CSV").walk().read();
        read.warns(&[]).locates([-40.0, 2.5, 2.0], &[(12.300090, -34.499862), (12.299928, -34.500230)], 5.0);
        assert_eq!(read.ids(), ["02:00:00:00:00:01", "02:00:00:00:00:02"]);
    }
    let text = String::from_utf8(case_bytes("logs/wigle-walk/wigle.csv")).unwrap();
    let joined = text.replace("net1", "Cafe, upstairs") + &text.replace("2024-05-14", "2024-05-15");
    Input::default().file("log", joined).walk().read().has("2 transmitters (0 with truth) and 80 readings");
}

#[test]
fn a_walk_that_is_read_for_fixes_points_to_finding() {
    let refusal = case("logs/wigle-walk", &["wigle.csv"]).refuses(("walk", "wigle.csv", 0, 0));
    assert_eq!(refusal.remedy(), Some(Remedy::Find));

    let mut input = case("logs/wigle-walk", &["wigle.csv"]);
    ["MAC=fix", "FirstSeen=anchor"].iter().for_each(|choice| input.reader.assign(choice).unwrap());
    input.read().locates([-40.0, 2.5, 2.0], &[(12.300090, -34.499862), (12.299928, -34.500230)], 5.0);
}

#[test]
fn readings_that_only_lack_their_anchors_are_no_walk() {
    Input::default().file("log", log("fix,x,y", ["a,5,5", "b,25,10"])).refuses(("no-anchors", "log", 0, 0));
}

#[test]
fn a_meshtastic_range_test_has_its_rssi_put_back() {
    let read = |name| {
        case("logs/meshtastic-rangetest", &[name]).recognised_as("a Meshtastic range test").walk().read()
    };
    let (shifted, repaired) = (read("rangetest.csv"), read("rangetest-repaired.csv"));
    shifted.warns(&[]).has("20 readings").locates([-30.0, 2.8, 4.0], &[(12.301085, -34.498161)], 60.0);
    assert_eq!(shifted.0.locate(&model(MODEL)), repaired.0.locate(&model(MODEL)));

    let text = String::from_utf8(case_bytes("logs/meshtastic-rangetest/rangetest.csv")).unwrap();
    let rough = text
        .replace("Node One", "Hill, north")
        .replace("10:01:00", "??:??:??")
        .replace("seq 3", "say \"hi\", then");
    let saved_again = text.replacen("\"seq 1\"", "seq 1,", 1).replace('"', "").replace('\n', "\r");
    for text in [rough, saved_again] {
        let read = Input::default().file("log", text).walk().read();
        assert_eq!(read.warns(&[]).0.locate(&model(MODEL)), repaired.0.locate(&model(MODEL)));
    }
}

#[test]
fn snr_alone_refuses() {
    for grouping in [Grouping::Walk, Grouping::AsTable] {
        let input = case("logs/meshtastic-rangetest", &["rangetest-old.csv"]).grouped(grouping);
        input.refuses(("snr-is-not-rssi", "rangetest-old.csv", 0, 0));
    }
}

#[test]
fn a_drones_pulses_rise_with_the_signal() {
    let mut log = case_bytes("logs/drone-pulses/Pulse.csv");
    log.extend(b"10, 12.2985, -34.5018, 60\n");
    let read = Input::default().file("log", log).recognised_as("UAV-RT pulses").walk().read();
    read.warns(&[("not-a-pulse", "log", 32, 0)]).finds(&[(12.299729, -34.499448)], 30.0);
}

#[test]
fn airodump_ng_writes_names_as_they_are() {
    let header = "LocalTime, GPSTime, ESSID, BSSID, Power, Security, Latitude, Longitude, Latitude Error, Longitude Error, Type\r\n";
    let row = |index, lat, lon, rssi| {
        format!(
            "2024-05-14 10:00:{index:02},1900-01-00 00:00:00,\"Joe's, 5G,02:00:00:00:00:01,{rssi}, WPA2 ,{lat:.6},{lon:.6},4.000,4.000,AP\r"
        )
    };
    let log =
        format!("{header}{}{}\n{}\n", round_it(row), row(20, 0.0, 0.0, -60.0), row(21, 12.3, -34.5, -1.0));
    let read = Input::default().file("log", log).recognised_as("airodump-ng's log").walk().read();
    read.locates(ROUND, &CENTRE, 2.0).warns(&[
        ("failed-gps-fix", "log", 18, 8),
        ("anchor-without-position", "log", 18, 5),
        ("no-level", "log", 19, 0),
    ]);
}

#[test]
fn any_table_with_a_transmitter_a_level_and_a_position_is_a_walk() {
    for header in [
        "tag,time,lat,lon,rssi",
        "BSSID,t,Latitude,Longitude,Signal",
        "sender,n,gps_lat,gps_lon,dBm",
        "id,time,rx_lat,rx_lon,level",
    ] {
        let log = format!(
            "{header}\n{}",
            round_it(|index, lat, lon, rssi| format!("lost,{index},{lat},{lon},{rssi}"))
        );
        let read = Input::default()
            .file("log", log)
            .file_of(Kind::Truth, "truth", "tag,lat,lon\nlost,12.3,-34.5\n")
            .walk()
            .read();
        assert_eq!(
            read.warns(&[]).has("1 with truth").locates(ROUND, &CENTRE, 2.0).ids(),
            ["lost"],
            "{header}"
        );
    }
}

#[test]
fn a_gpx_track_is_the_route_of_a_log_that_has_only_times() {
    let route = track(
        "walk",
        &round_it(|index, lat, lon, _| {
            format!("<trkpt lat=\"{lat}\" lon=\"{lon}\"><time>2024-05-14T08:{index:02}:00Z</time></trkpt>")
        }),
    );
    let log = round_it(|index, _, _, rssi| format!("lost,2024-05-14 10:{index:02}:01,{rssi}"));
    let log = format!("tag,time,rssi\n{log}lost,2024-05-14 11:00:00,-50\n");
    let input = || {
        Input::default()
            .file("log", log.clone())
            .file("route.gpx", route.clone())
            .recognised_as("a GPX track")
            .walk()
    };
    let read = input().with(|options| options.zone = "CEST".parse().ok()).read();
    read.warns(&[("off-route", "log", 18, 2)]).locates(ROUND, &CENTRE, 2.0);
    assert!(input().refuses(("nothing-usable", "log", 0, 0)).to_string().contains("no zone"));
    Input::default().file("log", log.clone()).grouped(Grouping::Walk).refuses(("no-route", "log", 0, 0));
}

#[test]
fn a_gpx_track_is_the_truth_where_there_are_anchors() {
    // On the equator, (5, 5) at 10:00:10 and (25, 10) at 10:00:30 are both on this line.
    let point = |x: f64, y: f64, second| {
        format!(
            "<trkpt lat=\"{}\" lon=\"{}\"><time>2024-05-14T10:00:{second:02}Z</time></trkpt>\n",
            y / 110_574.3,
            30.0 + x / 111_319.5
        )
    };
    let anchors = "anchor,lat,lon\nA1,0,30\nA2,0,30.0002695\nA3,0.0002261,30.0000898\n";
    let input = |name, tags: [&str; 2]| {
        let starts =
            [format!("{},2024-05-14T10:00:10Z", tags[0]), format!("{},2024-05-14T10:00:30Z", tags[1])];
        let gpx = track(name, &(point(-5.0, 2.5, 0) + &point(35.0, 12.5, 40)));
        Input::default()
            .file("truth.gpx", gpx)
            .file("anchors", anchors)
            .file("log", log("tag,time", [&starts[0], &starts[1]]))
    };
    let survey = input("Morning", ["T", "T"]).window(15.0).read().0;
    let located = survey.locate_with(&model(MODEL), &Default::default(), &|_| ()).unwrap();
    let score = survey.score(&located).unwrap();
    assert!(score.fixes == 2 && score.rmse_m < 0.1, "{score:?}");

    input("R&amp;D", ["T", "R&D"]).read().has("1 with truth");
    input("Morning", ["T", "U"]).refuses(("whose-track", "truth.gpx", 0, 0));
}
