//! Times are read as they were meant, or the cell is named.

use crate::common::*;
use rssi_locate::survey::{Clock, DateOrder, Kind, Remedy, Timestamp};

fn times(name: &str) -> Input {
    with_anchors(case_bytes(&format!("times/{name}.csv")))
}

#[test]
fn a_date_beside_the_time_is_never_dropped() {
    for name in ["german-month", "day-number"] {
        let read = times(name).window(60.0).read();
        assert_eq!(read.locates_both().warns(&[]).ids(), ["T@2024-10-01T10:00:00", "T@2024-10-02T10:00:00"]);
    }
    for starts in
        [["2024-10-01,36000", "2024-10-02,36000"], ["2024-10-01 00:00:00,10:00", "2024-10-02 00:00:00,10:00"]]
    {
        let read = with_anchors(log("date,time", starts)).window(60.0).read();
        assert_eq!(read.ids(), ["2024-10-01T10:00:00", "2024-10-02T10:00:00"]);
    }
    with_anchors(log("date,time", ["1 paź 2024,10:00", "2 paź 2024,10:00"])).refuses((
        "not-a-date",
        "log",
        2,
        1,
    ));
}

#[test]
fn times_with_and_without_a_zone_are_compared_only_once_it_is_given() {
    let input = || times("zoned-log").file_of(Kind::Truth, "truth", case_bytes("times/unzoned-truth.csv"));
    let refusal = input().refuses(("zones-differ", "truth", 2, 0));
    assert!(refusal.remedy() == Some(Remedy::Zone) && refusal.to_string().contains("+01:00"));

    let read = input().with(|options| options.zone = "+01:00".parse().ok()).read();
    let truths = [(5.0, 5.0), (25.0, 10.0), (12.0, 18.0), (20.0, 4.0), (8.0, 12.0), (15.0, 8.0)];
    let fixes = read.warns(&[]).has("8 fixes (8 with truth)").0.locate(&model(MODEL));
    for (hour, ((id, location), (x, y))) in (8..).zip(fixes.iter().zip(truths)) {
        assert_eq!(*id, format!("T@2024-06-01T{hour:02}:00:00"));
        assert!(location.position.unwrap().distance(rssi_locate::Point::new(x, y)) < 0.05);
    }
}

#[test]
fn a_wall_clock_beside_utc_is_taken_as_utc_with_a_warning() {
    with_anchors(log("time", ["1715680800", "1715680860"]))
        .file_of(Kind::Truth, "truth", "time,x,y\n2024-05-14 10:00:00,5,5\n")
        .read()
        .has("1 with truth")
        .warns(&[("zone-assumed", "truth", 2, 0)]);
}

#[test]
fn short_windows_do_not_round() {
    assert_eq!(times("tenths").window(0.1).read().has("10 fixes").ids()[3], "T@2024-02-29T13:05:09.300");
}

#[test]
fn times_that_a_spreadsheet_rounded_are_refused() {
    times("rounded-unix").refuses(("rounded-time", "log", 2, 2));
    times("rounded-unix").window(60.0).refuses(("rounded-time", "log", 2, 2));
    with_anchors(log("time", ["1.7156808e+09", "1.715680861e+09"])).window(60.0).read().locates_both();
}

#[test]
fn the_unit_in_a_header_is_obeyed() {
    assert_eq!(times("uptime-ms").window(10.0).read().ids(), ["T@999990", "T@1000010"]);
    assert_eq!(times("microseconds").window(1.0).read().ids(), ["T@1", "T@2"]);
    assert_eq!(
        with_anchors(log("time_ns", ["1000000000", "3000000000"])).window(1.0).read().ids(),
        ["1", "3"]
    );
}

#[test]
fn a_date_that_can_be_read_two_ways_gets_a_warning_until_its_order_is_given() {
    let read = times("two-digit-year").window(60.0).read();
    assert_eq!(read.warns(&[("ambiguous-date", "log", 2, 2)]).ids()[0], "T@2024-02-28T23:59:00");

    let input = || with_anchors(log("time", ["01/02/2024 10:00", "03/02/2024 10:00"]));
    assert_eq!(input().read().warns(&[("ambiguous-date", "log", 2, 1)]).ids()[0], "2024-02-01T10:00:00");
    let read = input().with(|options| options.date_order = Some(DateOrder::MonthFirst)).read();
    assert_eq!(read.warns(&[]).ids()[0], "2024-01-02T10:00:00");

    let read = with_anchors(log("time", ["05/12/24 10:00", "05/13/24 10:00"])).read();
    assert_eq!(read.warns(&[]).ids()[0], "2024-05-12T10:00:00");
}

#[test]
fn minutes_and_seconds_are_not_hours_and_minutes() {
    let read = times("minutes-seconds").window(1.0).read();
    assert_eq!(read.warns(&[("minutes-and-seconds", "log", 2, 2)]).ids()[..2], ["T@309", "T@310"]);
}

#[test]
fn what_is_no_time_refuses_even_without_a_window() {
    times("no-such-day").refuses(("not-a-time", "log", 2, 2));
    with_anchors(log("time", ["10:00", "banana"])).refuses(("not-a-time", "log", 5, 1));
    // With ids, the times name nothing.
    with_anchors(log("fix,time", ["a,10:00", "b,banana"])).read().locates_both().warns(&[]);
}

#[test]
fn one_instant_is_one_fix_however_it_is_written() {
    let log = "tag,time,anchor,rssi\nT,1715680800,A1,-63\nT,1715680800000,A2,-83\nT,2024-05-14T12:00:00+02:00,A3,-80\n";
    assert_eq!(with_anchors(log).read().warns(&[]).ids(), ["T@1715680800"]);
}

#[test]
fn a_timestamp_says_when_it_is_utc() {
    assert_eq!(Timestamp::utc(1_715_680_800.25).to_string(), "2024-05-14T10:00:00.250Z");
    assert_eq!(Timestamp::from_micros(0, Clock::Wall).iso().unwrap(), "1970-01-01T00:00:00");
    assert_eq!((Timestamp::elapsed(1.5).to_string().as_str(), Timestamp::elapsed(1.5).iso()), ("1.5", None));
}

#[test]
fn a_number_beside_a_date_may_be_a_time_of_day() {
    for (name, expected) in [
        ("frac.csv", ["01-31T09:01:45", "01-31T12:02:30", "01-31T15:03:00"]),
        ("hhmm.csv", ["01-31T13:05:00", "01-31T14:05:00", "02-01T09:05:00"]),
        ("nmea.csv", ["01-31T13:05:59", "01-31T13:06:00", "02-01T09:06:00"]),
    ] {
        let read = case("times/time-beside-date", &["anchors.csv", name]).read();
        assert_eq!(read.warns(&[]).ids(), expected.map(|time| format!("t@2024-{time}")));
    }
    let input = || with_anchors(log("date,time", ["2024-01-31,905", "2024-01-31,1305"]));
    assert_eq!(input().read().warns(&[("numeric-clock", "log", 2, 2)]).ids()[0], "2024-01-31T09:05:00");
    assert_eq!(input().column("date=ignore").read().warns(&[]).ids(), ["905", "1305"]);
    assert_eq!(
        with_anchors(log("date,time", ["2024-01-31,0", "2024-01-31,100"])).read().warns(&[]).ids(),
        ["0", "100"]
    );
}

#[test]
fn the_order_that_is_given_holds_for_dates_with_dots_too() {
    let input = || with_anchors(log("time", ["02.03.2024 10:00", "02.04.2024 10:00"]));
    assert_eq!(input().read().warns(&[]).ids()[0], "2024-03-02T10:00:00");
    let read = input().with(|options| options.date_order = Some(DateOrder::MonthFirst)).read();
    assert_eq!(read.ids()[0], "2024-02-03T10:00:00");
}

#[test]
fn an_arduinos_millis_is_its_time() {
    let truths: Vec<_> = (0..9).map(|step| (2.0 + f64::from(step), 2.0 + f64::from(step) / 2.0)).collect();
    let read = case("times/arduino-millis", &["capture.csv"]).window(1.0).read();
    assert_eq!(read.warns(&[]).locates(ROOM, &truths, 0.5).ids()[8], "8");
}
