//! Ordinary files that are not quite tables.

use crate::common::*;

#[test]
fn numpy_writes_spaces_and_a_commented_header() {
    for name in ["rssi.txt", "rssi.csv"] {
        let read = case("text/numpy-savetxt", &["anchors.csv", name]).read();
        read.warns(&[]).has("8 readings").locates(ROOM, &IN_ROOM, 0.5);
    }
    let aligned = log("time", ["2024-05-14 10:00:00", "2024-05-14 10:00:01"]).replace(',', "   ");
    assert_eq!(with_anchors(aligned).read().warns(&[]).locates_both().ids()[1], "2024-05-14T10:00:01");
}

#[test]
fn a_serial_monitors_lines_are_read() {
    let input = |name| case("text/serial-monitor", &["anchors.csv", name]);
    input("plain.txt").read().locates(ROOM, &IN_ROOM[..1], 0.5);
    input("stamped.txt").window(30.0).read().warns(&[]).locates(ROOM, &IN_ROOM, 0.5);

    let rebooted =
        case_text("text/serial-monitor/stamped.txt") + "10:02:00.000 -> mode:DIO, clock div:1, len:4\n";
    let read = case("text/serial-monitor", &["anchors.csv"]).file("log", rebooted).window(30.0).read();
    read.warns(&[("other-line", "log", 28, 0)]).locates(ROOM, &IN_ROOM, 0.5);
}

#[test]
fn values_may_be_labelled_in_many_ways() {
    for line in [
        "10:00:0T.000 -> ID: LEVEL",
        "[2024-05-14 10:00:0T] ID RSSI: LEVEL dBm",
        "10:00:0T > Name: ID, RSSI: LEVEL, SNR: 40",
        "2024-05-14 10:00:0T node=ID rssi=LEVEL",
        "t=T gateway id: ID RSSI LEVEL",
        "10:00:0T -> Scanning\n10:00:0T -> Name: ID\n10:00:0T -> RSSI: LEVEL",
        "10:00:0T -> RSSI: LEVEL\n10:00:0T -> Name: ID",
    ] {
        let lines = (0..6).map(|index| {
            let (anchor, rssi) = HEARD[index / 3][index % 3];
            line.replace("ID", anchor)
                .replace("LEVEL", &rssi.to_string())
                .replace('T', &(index / 3).to_string())
                + "\n"
        });
        with_anchors(format!("Starting\n{}", lines.collect::<String>())).read().warns(&[]).locates_both();
    }
    let plotted = HEARD.map(|heard| heard.map(|(anchor, rssi)| format!("{anchor}:{rssi}")).join(" "));
    with_anchors(plotted.join("\r\n")).read().warns(&[]).locates_both();
}

#[test]
fn tsharks_fields_are_read_with_or_without_their_header() {
    for skipped in [0, 1] {
        let input = (1..=4).fold(case("text/tshark-fields", &["anchors.csv"]), |input, pi| {
            let text = case_text(&format!("text/tshark-fields/caps/pi{pi}.tsv"));
            input.file(&format!("pi{pi}.tsv"), text.split_inclusive('\n').skip(skipped).collect::<String>())
        });
        input.window(10.0).read().warns(&[]).locates(ROOM, &IN_ROOM, 0.5);
    }
}

#[test]
fn a_phones_sensor_log_gives_its_radios_lines() {
    let read = case("text/ipin-logfile", &["anchors.csv", "logfile.txt"])
        .recognised_as("a phone's sensor log")
        .read();
    assert_eq!(read.warns(&[]).locates(ROOM, &IN_ROOM, 0.5).ids(), ["2.000", "22.000"]);

    let scan = |time: usize, seen: usize| {
        HEARD[seen]
            .map(|(id, rssi)| {
                format!("176726160{time}000\tTYPE_WIFI\tlab\t{id}\t{rssi}\t2437\t176726160{seen}000\n")
            })
            .concat()
    };
    let log = format!(
        "#\tstartTime:0\n1767261600000\tTYPE_WAYPOINT\t1\t2\n{}{}{}",
        scan(0, 0),
        scan(1, 1),
        scan(2, 1)
    );
    assert_eq!(with_anchors(log).read().locates_both().kinds(), ["cached-scan"]);
}

#[test]
fn kismets_short_rows_keep_their_type() {
    let input = case("text/kismet-type-filter", &["kismet.wiglecsv"]).only("Type=WIFI");
    input.walk().read().finds(&[(47.00036, 8.00079)], 6.0);
}

#[test]
fn a_range_test_may_have_the_header_of_an_older_firmware() {
    case("text/meshtastic-old-header", &["upgraded.csv"])
        .walk()
        .read()
        .finds(&[(47.0044972, 8.0118364)], 12.0);
}
