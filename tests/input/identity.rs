//! Who was heard: ids in several columns, in several spellings, or as a frequency.

use crate::common::*;
use rssi_locate::survey::{Kind, Remedy};

const UUID: &str = "11111111-2222-3333-4444-555555555555";

#[test]
fn an_ibeacon_is_its_uuid_major_and_minor() {
    let input = || case("identity/ibeacon-tags", &["anchors.csv", "log.csv"]).window(10.0);
    let read = input().read();
    assert_eq!(
        read.warns(&[]).locates(ROOM, &IN_ROOM, 0.5).ids()[1],
        format!("{UUID}_1_2@2026-01-01T10:00:00")
    );
    assert_eq!(input().column("major=tag").column("minor=tag").read().ids()[1], "1_2@2026-01-01T10:00:00");
    for truth in [format!("minor,major,uuid,x,y\n2,1,{UUID},9,7\n"), format!("tag,x,y\n{UUID}:1:2,9,7\n")] {
        input().file_of(Kind::Truth, "truth", truth).read().warns(&[]).has("1 with truth");
    }
}

#[test]
fn anchors_may_be_ibeacons_too() {
    let log = log("time", ["0", "1"])
        .replace(",anchor,", ",uuid,major,minor,")
        .replace(",A", &format!(",{UUID},7,"));
    for (header, start) in [
        ("uuid,major,minor", format!("{UUID},7,")),
        ("major,minor", "7,".to_owned()),
        ("minor", String::new()),
        ("anchor", format!("{UUID}-7-")),
    ] {
        let anchors = ANCHORS.replace("anchor", header).replace("\nA", &format!("\n{start}"));
        let input = Input::default().file_of(Kind::Anchors, "anchors", anchors).file("log", log.as_str());
        assert_eq!(input.read().warns(&[]).locates_both().ids(), ["0", "1"], "{header}");
    }
}

#[test]
fn a_frequency_that_jitters_is_one_tag() {
    let logs = ["1", "2", "3", "4"].map(|station| format!("logs/st{station}_2026-01-01T095900.csv"));
    let names: Vec<&str> = logs.iter().map(String::as_str).chain(["anchors.csv"]).collect();
    let read = case("identity/trackit-vhf", &names).recognised_as("tRackIT's signals").window(10.0).read();
    read.locates([-20.0, 2.5, 2.0], &[(50.0, 40.0), (160.0, 120.0)], 2.0);
    assert_eq!(read.ids(), ["150077000.0@2026-01-01T10:00:00", "150153000.0@2026-01-01T10:00:00"]);
    assert_eq!(read.kinds(), ["joined-frequencies"]);

    let log = log("freq (MHz),time", ["150.100,0", "150.110,0"]).replace("150.100,0,A2", "150.1015,0,A2");
    let input = with_anchors(log).file_of(Kind::Truth, "truth", "tag,x,y\n150110,25,10\n");
    input.read().locates_both().has("1 with truth");
}

#[test]
fn a_radio_that_hops_between_frequencies_is_one_tag() {
    let log = log("frequency,time", ["868.1,0", "868.3,1"]);
    assert_eq!(with_anchors(log).read().warns(&[]).ids(), ["0", "1"]);
}

#[test]
fn an_address_is_one_id_however_it_is_spelled() {
    for name in ["log.csv", "log-tags.csv"] {
        let input = case("identity/mac-separators", &["anchors.csv", name]).window(10.0);
        input.only("mac=d200.0000.0b01").read().warns(&[]).locates(ROOM, &IN_ROOM[..1], 0.5);
    }
    for spelling in ["D2-00-00-00-0B-01", "d2:0:0:0:b:1", "0xD20000000B01", "D2_00_00_00_0B_01"] {
        let log = log("tag,time", ["d20000000b01,0", "d20000000b02,0"]).replacen("d20000000b01", spelling, 1);
        with_anchors(log).read().warns(&[]).locates_both();
    }
}

#[test]
fn kismet_names_the_sender_of_each_packet() {
    let read = case("identity/kismet-packets", &["packets.csv"]).walk().read();
    read.finds(&[(48.000315, 11.000402), (48.000612, 11.001206)], 5.0);
}

#[test]
fn the_id_of_a_packet_is_no_tag() {
    let read = case("identity/meshtastic-mqtt-tag", &["anchors.csv", "mqtt.txt"])
        .recognised_as("Meshtastic messages")
        .read();
    assert_eq!(
        read.warns(&[]).ids()[..3],
        ["3000000001@1746093600", "3000000002@1746093607", "3000000001@1746094200"]
    );

    let input = |sender: &str| {
        let message = |(id, (anchor, rssi)): (usize, (&str, f64))| {
            format!(
                "{{\"id\":{0},\"{sender}\":\"fox\",\"time\":{0},\"gateway\":\"{anchor}\",\"rssi\":{rssi}}}\n",
                id / 3
            )
        };
        with_anchors(HEARD[0].repeat(4).into_iter().enumerate().map(message).collect::<String>())
    };
    assert_eq!(input("src").read().warns(&[]).ids()[1], "fox@1");
    assert_eq!(input("origin").read().warning("packet-ids").remedy(), Some(Remedy::Columns));
    assert_eq!(input("origin").column("origin=tag").read().warns(&[]).ids()[1], "fox@1");
}

#[test]
fn a_log_that_numbers_its_packets_still_has_its_tags() {
    let log = log("packet_id,time,mac", ["1,0,D2:00:00:00:0B:01", "2,1,D2:00:00:00:0B:02"]);
    with_anchors(log).window(10.0).read().warns(&[]).locates_both();
}

#[test]
fn motus_receivers_that_share_a_name_are_told_apart() {
    for name in ["motus-same.csv", "motus-na.csv"] {
        let read = case("identity/motus-name-as-anchor", &[name]).window(60.0).read();
        read.has("4 anchors").locates([-10.0, 2.5, 4.0], &[(47.00027, 8.00033)], 1.0);
    }
}

#[test]
fn a_bystander_is_left_out_of_a_table_of_distances() {
    let read = case("identity/distance-bystander", &["cal.csv"]).read();
    read.warns(&[("bystander", "cal.csv", 3, 0)]).has("24 readings");
    let model: serde_json::Value = serde_json::from_str(&read.0.calibrate(0.0).unwrap().to_json()).unwrap();
    let [p0, eta] = ["p0_dbm", "eta"].map(|key| model["path_loss"][key].as_f64().unwrap());
    assert!((p0 + 55.0).abs() < 1.0 && (eta - 2.5).abs() < 0.1, "{model}");
}

#[test]
fn transmitters_that_differ_at_the_same_distances_are_pointed_out() {
    let rows = [(1, -50), (2, -57), (4, -65), (8, -72)]
        .map(|(metres, rssi)| format!("a,{metres},{rssi}\nb,{metres},{}\n", rssi - 12));
    let input = || Input::default().file("cal", format!("tag,distance,rssi\n{}", rows.concat()));
    assert_eq!(input().read().warning("pooled-levels").remedy(), Some(Remedy::Filter));
    assert_eq!(input().only("tag=a").read().has("4 readings").kinds(), ["filtered-out"]);
    input().column("tag=ignore").read().has("8 readings").warns(&[]);
}
