//! Faults of real logs: codes, moving receivers, clocks, relays and repeats.

use crate::common::*;
use rssi_locate::survey::{Kind, Remedy};

#[test]
fn empty_leading_columns_are_not_ids() {
    for name in ["survey.csv", "survey.xlsx"] {
        let read = case("logs/blank-first-column", &["anchors.csv", name]).read();
        read.has("25 fixes (25 with truth) and 75 readings").warns(&[("positive-rssi", name, 0, 0)]);
    }
}

#[test]
fn headers_and_ids_may_be_in_single_quotes() {
    let wide = "'fix','A1','A2','A3'\n'a',-63.74,-83.61,-80.32\n'b',-84.45,-70.84,-80.76\n";
    assert_eq!(with_anchors(wide).read().locates_both().ids(), ["a", "b"]);
}

#[test]
fn a_code_a_step_from_the_usual_one_is_not_a_reading() {
    case("logs/near-sentinel", &["anchors.csv", "wide.csv"])
        .read()
        .warns(&[("impossible-rssi", "wide.csv", 2, 6), ("near-code", "wide.csv", 3, 6)])
        .locates([-60.0, 2.0, 2.0], &[(3.0, 3.0); 4], 2.5);

    let with = |rows: &str| {
        with_anchors(log("fix", ["a", "b"]) + rows).with(|options| options.not_heard = vec![-110.0])
    };
    with("a,A1,-109\n").read().warns(&[("near-code", "log", 8, 3)]).locates_both();
    // Here the readings trail off towards the code.
    with("c,A1,-109\nc,A2,-102\nc,A3,-95\n").read().warns(&[]).has("9 readings");
}

#[test]
fn a_receiver_that_moves_is_an_anchor_at_each_place() {
    for name in ["log.csv", "log-one-id-per-row.csv"] {
        let read = case("logs/moving-receivers", &[name]).window(600.0).read();
        read.has("48 readings").locates([-40.0, 2.5, 2.0], &[(12.300271, -34.499448)], 12.0);
    }
}

#[test]
fn a_wrong_clock_is_pointed_out_and_can_be_given() {
    const FOLDER: &str = "logs/node-clock";
    let read = case(FOLDER, &["anchors.csv", "beeps.csv"]).window(60.0).read();
    assert!(read.warning("clock-off").to_string().contains("\"A10002\" start and end about 180 s after"));

    let anchors = String::from_utf8(case_bytes("logs/node-clock/anchors.csv")).unwrap();
    let anchors = anchors.replace("x,y", "x,y,clock offset (min)").replace("A10002,150,0", "A10002,150,0,3");
    let mended = case(FOLDER, &["beeps.csv", "truth.csv"]).file("anchors", anchors).window(60.0).read();
    let right = case(FOLDER, &["anchors.csv", "beeps-right-clock.csv", "truth.csv"]).window(60.0).read();
    let radio = model([-35.0, 2.8, 2.0]);
    assert_eq!(mended.warns(&[]).has("11 with truth").0.locate(&radio), right.warns(&[]).0.locate(&radio));
}

#[test]
fn relayed_packets_are_left_out() {
    let read = case("logs/mesh-relayed", &["anchors.csv", "packets.csv"]).window(600.0).read();
    let fixes = read
        .warns(&[("relayed", "packets.csv", 4, 7)])
        .has("from 14 packets")
        .0
        .locate(&model([-30.0, 2.7, 2.0]));
    assert!(
        fixes[0].1.position.unwrap().distance(rssi_locate::Point::new(500.0, 400.0)) < 100.0,
        "{fixes:?}"
    );
}

#[test]
fn a_hop_limit_that_varies_is_pointed_out() {
    let read = with_anchors(log("tag,time,hop_limit", ["n,1,3", "n,2,2"])).read();
    assert_eq!(
        read.warns(&[("maybe-relayed", "log", 5, 3)]).warning("maybe-relayed").remedy(),
        Some(Remedy::Filter)
    );
}

#[test]
fn snr_takes_the_noise_out_of_rssi() {
    let eta = |name| {
        let read = case("logs/lora-snr", &["anchors.csv", name, "truth.csv"]).read();
        let model: serde_json::Value =
            serde_json::from_str(&read.0.calibrate(0.0).unwrap().to_json()).unwrap();
        model["path_loss"]["eta"].as_f64().unwrap()
    };
    let (measured, corrected) = (eta("readings.csv"), eta("readings-corrected.csv"));
    assert!(
        (measured - corrected).abs() < 0.02 && (measured - 2.7).abs() < 0.2,
        "{measured} and {corrected}"
    );
}

#[test]
fn distances_need_no_positions() {
    let read = case("logs/distance-calibration", &["pathloss.csv"]).read();
    assert!(read.warns(&[]).has("20 readings at measured distances").0.has_only_distances());
}

#[test]
fn rows_that_are_alike_are_separate_packets() {
    with_anchors(log("time", ["1", "2"]) + "1,A1,-63.74\n").read().warns(&[]).has("from 7 packets");
}

#[test]
fn a_file_for_each_anchor_needs_no_column_of_them() {
    let files = ["Anchor 1.csv", "Anchor 2.csv", "Anchor 3.csv", "Anchor 4.csv", "anchors.csv"];
    for names in [&files[..4], &files] {
        let read = case("logs/file-per-anchor-xy-cell", names).window(86_400.0).read();
        read.has("4 anchors, 1 fix (1 with truth)").warns(&[]).locates([-40.0, 2.2, 2.0], &[(3.0, 2.0)], 3.0);
    }
    let mut input = Input::default().file("anchors", ANCHORS);
    for (anchor, rssi) in HEARD[0] {
        input =
            input.file(&format!("may/scan_{anchor}_0514.csv"), format!("time,beacon,rssi\n1,keys,{rssi}\n"));
    }
    assert_eq!(input.read().locates(MODEL, &[(5.0, 5.0)], 0.05).ids(), ["keys@1"]);
}

#[test]
fn filters_keep_rows_by_their_values() {
    let input = || {
        with_anchors(log("tag,kind", ["a,WIFI", "b,BLE"])).file_of(
            Kind::Truth,
            "truth",
            "tag,x,y\na,5,5\nb,25,10\n",
        )
    };
    assert_eq!(input().only("kind=wifi").read().ids(), ["a"]);
    assert_eq!(input().only("kind!=WIFI").read().ids(), ["b"]);
    assert_eq!(input().only("kind=WIFI").only("kind=BLE").read().warns(&[]).ids(), ["a", "b"]);
    input().only("tag=b").read().warns(&[("filtered-out", "log", 2, 0), ("filtered-out", "truth", 2, 0)]);
    input().only("kind=WIFI").only("tag=b").refuses(("nothing-usable", "log", 0, 0));
    input().only("colour=red").refuses(("no-such-column", "", 0, 0));
    input().only("kind").refuses(("bad-choice", "", 0, 0));
}
