//! Named zones, daylight time, and times that are UTC whatever zone is given.

use crate::common::*;
use rssi_locate::survey::{DateOrder, Kind, Remedy, Zone};

#[test]
fn a_named_zone_follows_daylight_time() {
    let input = || with_anchors(log("time", ["2024-01-15 12:00", "2024-07-15 12:00"]));
    for (zone, hours) in
        [("Europe/Berlin", [11, 10]), ("australia/sydney", [1, 2]), ("America/Phoenix", [19, 19])]
    {
        let expected =
            [format!("2024-01-15T{:02}:00:00", hours[0]), format!("2024-07-15T{:02}:00:00", hours[1])];
        assert_eq!(input().zone(zone).read().warns(&[]).ids(), expected);
    }
    for text in ["+130", "+530", "Europe/Atlantis"] {
        assert_eq!(text.parse::<Zone>().unwrap_err().diagnostic().kind(), "unknown-zone");
    }
}

#[test]
fn a_repeated_hour_is_pointed_out_and_a_named_zone_parts_it() {
    let input = || case("times/dst-repeated-hour", &["anchors.csv"]).window(60.0);
    let text = case_text("times/dst-repeated-hour/dst.csv");
    let read = input().file("log", text.as_str()).read();
    assert_eq!(
        read.warns(&[("clock-goes-back", "log", 8, 2)]).warning("clock-goes-back").remedy(),
        Some(Remedy::Zone)
    );

    let read = input().file("log", text).zone("Europe/Berlin").read();
    let expected = ["00:30", "00:59", "01:01", "01:30"].map(|time| format!("t@2024-10-27T{time}:00"));
    assert_eq!(read.warns(&[("repeated-hour", "log", 2, 2)]).ids(), expected);
}

#[test]
fn a_log_with_its_newest_row_first_is_parted_too() {
    let times = ["03:10", "02:50", "02:30", "02:10", "02:50", "02:30", "02:10", "01:50"];
    let rows = times.map(|time| format!("2024-10-27 {time},-60,-70,-80\n"));
    let read = with_anchors(format!("time,A1,A2,A3\n{}", rows.concat())).zone("Europe/Berlin").read();
    let in_utc: Vec<&str> = read.ids().iter().map(|id| &id[11..16]).collect();
    assert_eq!(in_utc, ["02:10", "01:50", "01:30", "01:10", "00:50", "00:30", "00:10", "23:50"]);
}

#[test]
fn a_skipped_hour_is_pointed_out() {
    let input = || with_anchors(log("time", ["2024-03-31 01:30", "2024-03-31 02:30"]));
    input().zone("Europe/Berlin").read().warns(&[("skipped-hour", "log", 5, 1)]);
    input().zone("+01:00").read().warns(&[]);
}

#[test]
fn a_shared_abbreviation_is_settled_by_the_zone() {
    let input = |name: &str| {
        with_anchors(log("time", [&format!("2024-07-15 12:00 {name}"), &format!("2024-07-15 13:00 {name}")]))
    };
    assert_eq!(input("CST").read().warning("shared-zone-name").remedy(), Some(Remedy::Zone));
    assert_eq!(input("CST").zone("Asia/Shanghai").read().warns(&[]).ids()[0], "2024-07-15T04:00:00");
    assert_eq!(input("CST").zone("-06:00").read().warns(&[]).ids()[0], "2024-07-15T18:00:00");
    assert_eq!(input("IST").zone("Europe/Dublin").read().warns(&[]).ids()[0], "2024-07-15T11:00:00");
    input("").zone("IST").read().warns(&[("shared-zone-name", "log", 2, 1)]);
}

#[test]
fn the_zone_does_not_shift_what_is_utc_by_definition() {
    let input = |names: &[&str]| case("times/zone-shifts-utc-sources", names).zone("+02:00");
    assert_eq!(input(&["nodes.csv", "ctt.csv"]).read().ids()[0], "0A0B0C0D@2025-06-01T10:00:00");
    assert_eq!(input(&["anchors.csv", "utc.csv"]).read().ids(), ["t@2024-01-31T13:05:09"]);
    let truth = case_text("times/zone-shifts-utc-sources/ctt-truth.csv");
    for truth in [truth.replace("+02:00", ""), truth] {
        input(&["nodes.csv", "ctt.csv"])
            .file_of(Kind::Truth, "truth", truth)
            .read()
            .has("1 fix (1 with truth)");
    }
    input(&["air.log.csv", "walk-noz.gpx"]).walk().read().finds(&[(47.00036, 8.00079)], 6.0);
}

#[test]
fn test_points_in_local_time_meet_a_log_in_utc() {
    let input = |station: &str| {
        let input = case("times/paxton-test-info", &["nodes.csv", "tests.csv"]).file("station", station);
        input.with(|options| options.date_order = Some(DateOrder::MonthFirst))
    };
    let station = case_text("times/paxton-test-info/station.csv");
    assert_eq!(input(&station).read().has("8 fixes (8 with truth)").kinds(), ["local-times-used"]);

    let only_utc = station.replace("Time.local", "other");
    assert_eq!(input(&only_utc).refuses(("nothing-usable", "station", 0, 0)).remedy(), Some(Remedy::Zone));
    input(&only_utc).zone("Pacific/Guam").read().warns(&[]).has("8 fixes (8 with truth)");
}
