//! What the rest of the crate is handed, and a user of the library cannot see.

use super::{Grouping, ReadOptions, Reader};
use crate::log::Survey;

fn read(grouping: Grouping, files: &[&str]) -> Survey {
    let mut reader = Reader::new();
    for &text in files {
        reader.add("file", text, None).unwrap();
    }
    reader.read(&ReadOptions { grouping, ..ReadOptions::default() }, &|_| ()).unwrap()
}

const ANCHORS: &str = "anchor,x,y\nA,0,0\nB,30,0\n";

#[test]
fn the_signal_is_each_packets_rssi_less_its_noise() {
    let survey =
        read(Grouping::AsTable, &[ANCHORS, "fix,anchor,rssi,snr\na,A,-100,0\na,A,-110,-10\na,B,-90,\n"]);
    let [noisy, plain] = survey.readings() else { panic!() };
    // Signal and noise are equal at 0 dB, and 1 to 10 at -10 dB.
    let expected = (-100.0 - 10.0 * 2_f64.log10() - 110.0 - 10.0 * 11_f64.log10()) / 2.0;
    assert!(noisy.rssi == -105.0 && (noisy.signal - expected).abs() < 1e-5);
    assert_eq!((plain.rssi, plain.signal), (-90.0, -90.0));
}

#[test]
fn a_walk_has_its_readings_in_time_order_each_with_its_own_station() {
    let log = "tag,time,x,y,z,accuracy,rssi\nT,9,90,0,2,15.096,-69\nT,1,10,0,3,0,-61\nT,5,50,0,4,,-65\n";
    let survey = read(Grouping::Walk, &[log]);
    let seen = |reading| {
        let (station, position) = survey.station_of(reading);
        (reading.rssi, position.x, station.z, station.sigma_a.map(|sigma| (sigma * 1e3).round() / 1e3))
    };
    let expected = [
        (-61.0, 10.0, Some(3.0), None),
        (-65.0, 50.0, Some(4.0), None),
        (-69.0, 90.0, Some(2.0), Some(10.0)),
    ];
    assert_eq!(survey.readings_of(0).iter().map(seen).collect::<Vec<_>>(), expected);

    let past_midnight =
        read(Grouping::Walk, &["tag,time,x,y,rssi\nT,23:59:00,0,0,-61\nT,00:01:00,9,0,-62\n"]);
    assert_eq!(past_midnight.readings()[0].rssi, -61.0);
}

#[test]
fn a_fix_has_its_time_and_the_time_column_marks_utc() {
    for (grouping, row, id, text) in [
        (
            Grouping::AsTable,
            "tag,time,anchor,rssi\nT,2024-05-14T12:00:07+02:00",
            "T@2024-05-14T10:00:07",
            "2024-05-14T10:00:07Z",
        ),
        (
            Grouping::AsTable,
            "tag,time,anchor,rssi\nT,2024-05-14 12:00:07",
            "T@2024-05-14T12:00:07",
            "2024-05-14T12:00:07",
        ),
        (Grouping::AsTable, "tag,time,anchor,rssi\nT,7.50", "T@7.50", "7.50"),
        (
            Grouping::Window(60.0),
            "tag,time,anchor,rssi\nT,1715680807",
            "T@2024-05-14T10:00:00",
            "2024-05-14T10:00:00Z",
        ),
        (Grouping::AsTable, "fix,time,anchor,rssi\na,1715680807", "a", "2024-05-14T10:00:07Z"),
    ] {
        let survey = read(grouping, &[ANCHORS, &format!("{row},A,-60\n")]);
        assert_eq!((survey.fix_id(0), survey.time_text(0).as_deref()), (id, Some(text)));
    }
}
