//! Site files, and floors and rooms in tables.

use crate::common::{ANCHORS, Input, case_bytes, found, log, not_opened};
use rssi_locate::survey::{Diagnostic, Kind, Reader};

const FIXTURE: &str = include_str!("../fixtures/site-v1.geojson");
const SECRET: &str = "hunter2";

fn feature(properties: &str, shape: &str, coordinates: &str) -> String {
    let geometry = format!(r#"{{"type": "{shape}", "coordinates": {coordinates}}}"#);
    format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
}

fn room(properties: &str, [left, bottom, right, top]: [f64; 4]) -> String {
    let ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]];
    feature(properties, "Polygon", &format!("[{ring:?}]"))
}

/// The first feature is on row 2.
fn collection(members: &str, features: &[String]) -> String {
    format!("{{\"type\": \"FeatureCollection\", {members} \"features\": [\n{}\n]}}", features.join(",\n"))
}

fn in_metres(features: &[String]) -> String {
    collection(r#""units": "metres","#, features)
}

fn site(bytes: impl Into<Vec<u8>>) -> Input {
    let mut input = Input::default();
    input.reader.add_site("site", bytes).unwrap();
    input
}

fn with_log(input: Input) -> Input {
    input.file_of(Kind::Readings, "log", log("fix", ["a", "b"]))
}

fn with_tables(text: String) -> Input {
    with_log(site(text).file("anchors", ANCHORS))
}

#[track_caller]
fn not_a_site(text: &str) -> Diagnostic {
    Reader::new().add_site("site", text).unwrap_err().diagnostic().clone()
}

fn points(places: [&str; 3]) -> Vec<String> {
    (1..)
        .zip(places)
        .map(|(id, at)| feature(&format!(r#""fid": {id}, "Name": "A{id}""#), "Point", at))
        .collect()
}

#[test]
fn a_sites_anchors_stand_in_for_a_table_or_join_it() {
    let anchors = points(["[0, 0]", "[30, 0]", "[10, 25]"]);
    with_log(site(in_metres(&anchors))).read().warns(&[]).locates_both();

    let stale = points(["[0, 0]", "[30, 0]", "[50, 50]"]);
    with_log(site(in_metres(&stale)).file("anchors", "anchor,x,y\nA3,10,25\n"))
        .read()
        .has("3 anchors")
        .locates_both();
}

#[test]
fn a_site_that_is_given_as_a_table_gives_its_anchors_and_points_to_the_site() {
    let text = FIXTURE.replace(r#""id": 2, "#, "");
    let read = with_log(Input::default().file_of(Kind::Anchors, "site", text)).read();
    assert!(read.has("3 anchors").warning("not-a-point").to_string().contains("--site"));
}

#[test]
fn degrees_are_read_from_a_collection_or_one_feature_to_a_line() {
    // At 60° north, 10⁻⁵ degrees are 0.558 m east and 1.114 m north.
    let mut features = points(["[10, 60]", "[10.0005376, 60]", "[10.0001792, 60.0002244]"]);
    features.push(room("", [10.0, 60.0, 10.0006, 60.0003]));
    for text in
        [collection("", &features), features.join("\n"), format!("\u{1e}{}", features.join("\n\u{1e}"))]
    {
        let read = with_log(site(text)).read();
        read.warns(&[]).has("in latitude and longitude");
    }
}

#[test]
fn faults_of_the_drawing_name_their_feature() {
    let bow_tie = feature(r#""name": "bow""#, "Polygon", "[[[0, 20], [5, 25], [5, 20], [0, 25], [0, 20]]]");
    let read = with_tables(in_metres(&[
        room(r#""name": "hall", "floor": 1"#, [0.0, 0.0, 20.0, 10.0]),
        room(r#""name": "den", "floor": "Level 1""#, [18.0, 0.0, 30.0, 10.0]),
        room(r#""name": "unsnapped", "floor": 1"#, [0.0, 9.9, 30.0, 20.0]),
        bow_tie,
        feature(r#""kind": "sofa""#, "Point", "[1, 1]"),
        feature(r#""name": "stray""#, "Point", "[130, 0]"),
    ]))
    .read();
    read.warns(&[
        ("floor-spelled-two-ways", "site", 3, 0),
        ("rooms-overlap", "site", 3, 0),
        ("room-crosses-itself", "site", 5, 0),
        ("unused-feature", "site", 6, 0),
        ("anchor-outside-site", "site", 7, 0),
    ]);
    for (kind, words) in [
        ("rooms-overlap", r#"feature 2 "den" overlaps "hall" by about 20.0 m²."#),
        ("room-crosses-itself", r#"feature 4 "bow" crosses itself"#),
        ("anchor-outside-site", r#""stray" is 100 m outside"#),
    ] {
        assert!(read.warning(kind).to_string().contains(words), "{}", read.warning(kind));
    }
}

#[test]
fn the_wrong_units_are_caught() {
    let hall = |corners| [room(r#""name": "hall""#, corners)];
    let (metres, degrees) = (hall([0.0, 0.0, 30.0, 25.0]), hall([10.0, 60.0, 10.0006, 60.0003]));
    with_tables(collection("", &metres)).refuses(("site-looks-like-metres", "site", 2, 0));
    with_tables(in_metres(&degrees)).refuses(("site-looks-like-degrees", "site", 2, 0));
    with_tables(collection("", &degrees)).refuses(("site-in-other-units", "site", 0, 0));
    with_tables(in_metres(&hall([5e5, 6e6, 5e5 + 30.0, 6e6 + 25.0]))).refuses((
        "site-elsewhere",
        "site",
        0,
        0,
    ));
    with_tables(in_metres(&hall([0.0, 0.0, 3000.0, 2500.0]))).read().warns(&[("huge-rooms", "site", 2, 0)]);
    let said = |options: &mut rssi_locate::survey::ReadOptions| {
        options.units = Some(rssi_locate::survey::Units::Metres)
    };
    with_tables(collection("", &metres)).with(said).read().warns(&[]);
}

#[test]
fn files_that_cannot_be_a_site_are_refused() {
    let one = |properties, shape, coordinates| in_metres(&[feature(properties, shape, coordinates)]);
    for (text, kind, row) in [
        (FIXTURE.replace(r#""version": 1"#, r#""version": 2"#), "later-site-version", 0),
        (FIXTURE.replace("metres", "feet"), "bad-site-field", 0),
        (FIXTURE[..400].to_owned(), "damaged", 3),
        (ANCHORS.to_owned(), "not-a-site", 0),
        (in_metres(&[]), "empty-site", 0),
        (one("", "Polygon", "[[0, 0], [1, 1], [2, 0]]"), "bad-site-field", 2),
        (one("", "LineString", "[[0, 0], [1e300, 1]]"), "bad-site-field", 2),
        (one(r#""kind": "room""#, "Point", "[0, 0]"), "bad-site-field", 2),
        (one(r#""loss_db": "brick""#, "LineString", "[[0, 0], [1, 1]]"), "bad-site-field", 2),
    ] {
        assert_eq!(found(&not_a_site(&text)), (kind, "site", row, 0), "{text}");
    }
}

#[test]
fn the_limits_are_reached_and_then_refused() {
    let cell = |index: u32| {
        let (x, y) = (4.0 * f64::from(index % 200), 4.0 * f64::from(index / 200));
        room("", [x, y, x + 3.9, y + 3.9])
    };
    let rooms: Vec<String> = (0..20_001).map(cell).collect();
    with_tables(in_metres(&rooms[..20_000])).read().warns(&[]);
    assert_eq!(found(&not_a_site(&in_metres(&rooms))), ("site-too-large", "site", 20_002, 0));

    let floors: Vec<String> =
        (0..201).map(|floor| room(&format!("\"floor\": {floor}"), [0., 0., 4., 4.])).collect();
    assert_eq!(found(&not_a_site(&in_metres(&floors))), ("site-too-large", "site", 202, 0));
}

#[test]
fn floors_and_rooms_that_do_not_match_get_a_message() {
    let with_truth = |truth: &str| with_log(site(FIXTURE)).file_of(Kind::Truth, "truth", truth).read();
    with_truth("fix,x,y,floor,room\na,5,5,Roof,\nb,25,10,ground,garage\n").warns(&[
        ("unknown-floor", "truth", 2, 4),
        ("floor-spelled-two-ways", "truth", 3, 4),
        ("unknown-room", "truth", 3, 5),
    ]);
    with_truth("fix,x,y\na,5,5\n").warns(&[("truth-without-floor", "truth", 2, 0)]);

    let flat = with_log(Input::default().file("anchors", ANCHORS));
    let read = flat.file_of(Kind::Truth, "truth", "fix,x,y,floor,room\na,5,5,1,den\nb,25,10,2,den\n").read();
    read.warns(&[("floors-only-in-truth", "truth", 0, 0), ("rooms-without-site", "truth", 0, 0)])
        .locates_both();

    with_tables(FIXTURE.to_owned()).refuses(("no-floor", "anchors", 2, 0));
    let floors = "anchor,x,y,floor\nA1,0,0,1\nA2,30,0,2\nA3,10,25,1\nA4,5,5,\n";
    with_log(Input::default().file("anchors", floors)).read().warns(&[("missing-floor", "anchors", 5, 0)]);
    with_log(site(in_metres(&[room("", [0., 0., 30., 25.])])).file("anchors", floors))
        .refuses(("no-floor", "site", 2, 0));
}

#[test]
fn espresense_nodes_match_its_messages() {
    let input = site(case_bytes("sites/config.yaml")).file("log", case_bytes("sites/mqtt.log"));
    input.read().warns(&[]).locates([-55.0, 2.5, 2.0], &[(3.0, 2.0)], 0.5);
}

#[test]
fn the_brokers_password_reaches_no_message() {
    let config = String::from_utf8(case_bytes("sites/config.yaml")).unwrap();
    let with = |line: &str| config.replace("  host: localhost\n", &format!("  host: localhost\n{line}\n"));
    for line in [
        "  password: @hunter2",
        "  password: \"hunter2",
        "  password: *hunter2",
        "   password: hunter2",
        "  password: a: hunter2",
    ] {
        let refusal = not_a_site(&with(line));
        assert_eq!(refusal.kind(), "bad-yaml");
        assert!(!format!("{refusal:?}").contains(SECRET), "{refusal}");
    }
    assert!(!not_a_site("{mqtt: {password: hunter2}}").to_string().contains(SECRET));
    let whole = with("  password: hunter2");
    assert_eq!(not_opened("config.yaml", whole.clone()).kind(), "site-as-table");
    let read = site(whole).file("log", case_bytes("sites/mqtt.log")).read();
    assert!(!format!("{:?}", read.0).contains(SECRET));
}

#[test]
fn yaml_that_would_exhaust_the_stack_or_the_memory_is_refused() {
    assert_eq!(not_a_site(&format!("nodes:\n{}x", "- ".repeat(100_000))).kind(), "bad-yaml");
    let doubling: String = (1..60).map(|it| format!("a{it}: &a{it} [*a{0}, *a{0}]\n", it - 1)).collect();
    assert_eq!(not_a_site(&format!("nodes:\na0: &a0 x\n{doubling}")).kind(), "bad-yaml");
}
