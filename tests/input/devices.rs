//! Wildlife receivers' files, with no word from the user.

use crate::common::*;

const CTT: [f64; 3] = [-35.0, 2.8, 2.0];
const TAG: (f64, f64) = (12.300542, -34.499632);

#[test]
fn a_ctt_station_and_its_nodes_health() {
    let input = case("logs/ctt-node-health", &["node-health.csv", "raw-data.csv"]).window(60.0);
    input
        .recognised_as("CTT node health")
        .recognised_as("a CTT station's raw data")
        .read()
        .locates(CTT, &[TAG], 12.0)
        .warns(&[
            ("missing-position", "node-health.csv", 9, 13),
            ("failed-gps-fix", "node-health.csv", 3, 13),
            ("repeated-reports", "node-health.csv", 0, 0),
            ("station-not-listed", "raw-data.csv", 7, 0),
        ]);
}

#[test]
fn a_ctt_station_is_an_anchor_if_it_is_listed_and_its_noise_can_be_left_out() {
    let log = "Time,RadioId,TagId,TagRSSI,NodeId,Validated\n\
               2024-05-14 10:00:00,1,1A2B3C4D,-63.74,,1\n\
               2024-05-14 10:00:00,1,1A2B3C4D,-83.61,A2,1\n\
               2024-05-14 10:00:00,1,1A2B3C4D,-80.32,A3,1\n\
               2024-05-14 10:00:00,1,7F7F0000,-99,A3,0\n\
               2024-05-14 10:00:00,1,1A2B3C4D,-8";
    let input = || Input::default().file("anchors", ANCHORS.replace("A1", "station")).file("log", log);
    input().read().has("2 fixes").warns(&[("unvalidated-tags", "log", 0, 0), ("cut-short", "log", 6, 0)]);
    let read = input().only("Validated=1").read();
    read.locates(MODEL, &[(5.0, 5.0)], 0.05)
        .warns(&[("filtered-out", "log", 5, 0), ("cut-short", "log", 6, 0)]);
}

#[test]
fn a_ctt_nodes_card_is_named_by_its_folder() {
    let cards = [1, 2, 3, 4, 5].map(|node| format!("A1000{node}/beep_0.csv"));
    let names: Vec<&str> = cards.iter().map(String::as_str).chain(["anchors.csv"]).collect();
    let read = case("logs/ctt-node-sd", &names).recognised_as("a CTT node's card").window(60.0).read();
    assert_eq!(
        read.has("5 readings").warns(&[]).locates(CTT, &[TAG], 12.0).ids(),
        ["1A2B3C4D@2024-05-14T10:00:00"]
    );
}

#[test]
fn a_tag_with_its_checksum_is_the_same_tag() {
    let read = case("logs/ctt-crc-ids", &["anchors.csv", "beeps.csv"]).window(60.0).read();
    read.has("5 readings").warns(&[("checksum-ids", "beeps.csv", 0, 0)]).locates(CTT, &[(40.0, 60.0)], 8.0);

    let serials = log("tag", ["1A2B3C4D", "1A2B3C4D01"]) + "1A2B3C4D02,A1,-70\n";
    with_anchors(serials).read().has("3 fixes").warns(&[]);
}

#[test]
fn motus_detections_have_their_receivers_positions() {
    let log = "hitID,runID,ts,sig,port,motusTagID,motusFilter,deviceID,recvDeployID,recvDeployName,recvDeployLat,recvDeployLon,tagDepLat,tagDepLon,gpsLat,gpsLon\n\
               1,7,1715680800.1,-63.74,1,4001,1,11,21,Dune,0,30,1,31,0.001,30\n\
               2,8,1715680800.2,-83.61,1,4001,1,12,22,Marsh,0,30.0002695,1,31,NA,NA\n\
               3,9,1715680800.3,-80.32,1,4001,1,13,23,Pier,0.0002261,30.0000898,1,31,NA,NA\n\
               4,9,1715680800.4,-50,1,4001,0,13,23,Pier,0.0002261,30.0000898,1,31,NA,NA\n";
    let read = Input::default().file("log", log).recognised_as("Motus detections").window(60.0).read();
    read.has("0 with truth").locates(MODEL, &[(0.0000452, 30.0000449)], 0.1);
    read.warns(&[("directional-antennas", "log", 0, 0), ("false-detection", "log", 5, 0)]);
}
