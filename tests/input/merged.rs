//! An unused column that splits a fix by its levels is pointed out, whatever it is called, and no other is.

use crate::common::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{FindSettings, Status};

/// A minute of simulated packets with 4 dB of fading, two a second at each anchor. From a packet's number and level,
/// `cell` gives the unused cell. `place` says which of [`HEARD`] it came from.
fn noisy(seed: u64, heading: &str, place: fn(usize) -> usize, cell: impl Fn(usize, f64) -> String) -> Input {
    let (mut random, mut log) =
        (Xoshiro256PlusPlus::seed_from_u64(seed), format!("device,time,anchor,rssi,{heading}\n"));
    for packet in 0..120 {
        for (anchor, mean) in HEARD[place(packet)] {
            let rssi = (mean + 4.0 * random.sample::<f64, _>(StandardNormal)).round();
            log += &format!("d,{},{anchor},{rssi},{}\n", packet as f64 / 2.0, cell(packet, rssi));
        }
    }
    with_anchors(log).window(10.0)
}

#[test]
fn two_transmitters_in_one_fix_are_noticed_under_any_heading() {
    for (heading, seed) in ["unit", "channel", "batt", "k7"].into_iter().zip(0..) {
        let input = || noisy(seed, heading, |packet| packet % 2, |packet, _| (packet % 2).to_string());
        let warning = input().read().warning("unnamed-tags").to_string();
        assert!(
            warning.contains("within 6 fixes") && warning.contains("set it and \"device\" to tag"),
            "{warning}"
        );

        let apart = input().column("device=tag").column(&format!("{heading}=tag")).read();
        assert_eq!(apart.warns(&[]).has("12 fixes").ids()[..2], ["d_0@0", "d_1@0"]);
        input().column(&format!("{heading}=ignore")).read().warns(&[]).has("6 fixes");
    }
}

#[test]
fn what_varies_between_the_packets_of_one_transmitter_is_not() {
    let cells: [fn(usize, f64) -> String; 5] = [
        |packet, _| (packet % 3).to_string(),
        |packet, _| packet.to_string(),
        |packet, _| (packet % 32).to_string(),
        |_, rssi| if rssi > -81.0 { "good" } else { "poor" }.to_owned(),
        |_, rssi| ((rssi + 120.0) / 4.0).round().to_string(),
    ];
    for (cell, seed) in cells.into_iter().cycle().zip(0..100) {
        noisy(seed, "other", |_| 0, cell).read().warns(&[]);
    }
    // A tag that moves within a fix, just as its battery runs down.
    noisy(0, "other", |packet| usize::from(packet > 50), |packet, _| usize::from(packet > 50).to_string())
        .read()
        .warns(&[]);
}

#[test]
fn a_column_is_followed_through_the_files_of_all_anchors() {
    let input = (0..3).fold(Input::default().file("anchors", ANCHORS), |input, anchor| {
        let rows =
            (0..6).map(|second| format!("{second},d,{},{}\n", second % 2, HEARD[second % 2][anchor].1));
        input.file(
            &format!("A{}.csv", anchor + 1),
            format!("time,device,unit,rssi\n{}", rows.collect::<String>()),
        )
    });
    input.window(10.0).read().warns(&[("unnamed-tags", "A1.csv", 0, 0)]);
}

#[test]
fn two_transmitters_on_a_walk_are_noticed() {
    let log =
        case_text("identity/kismet-packets/packets.csv").replace("sourcemac", "who").replace("devkey", "tag");
    let read = Input::default().file("log", log).walk().read();
    assert!(read.warning("unnamed-tags").to_string().contains("\"who\""));
    let found = read.0.find(&FindSettings::default(), &|_| ()).unwrap();
    assert_eq!(found.rows[0].location.status, Status::MixedTransmitters);
}

#[test]
fn a_frequency_that_jitters_is_noticed_beside_a_column_of_devices() {
    let hertz = |packet: usize, _| (150_000_000 + 20_000 * (packet % 2) + 7 * packet).to_string();
    let input = || noisy(0, "frequency", |packet| packet % 2, hertz);
    assert_eq!(input().read().kinds(), ["unnamed-tags"]);
    let apart = input().column("device=tag").column("frequency=tag").read();
    assert_eq!(apart.has("12 fixes").kinds(), ["joined-frequencies"]);
}

#[test]
fn two_anchors_under_one_name_are_noticed() {
    let scan = |second| {
        format!("{second},A1,a,-63.74\n{second},A1,b,-85.06\n{second},A2,c,-83.61\n{second},A3,d,-80.32\n")
    };
    let log = format!("time,ssid,radio,rssi\n{}", (0..4).map(scan).collect::<String>());
    with_anchors(log.as_str()).window(10.0).read().warns(&[("unnamed-anchors", "log", 0, 0)]);
    let listed =
        Input::default().file("anchors", "anchor,x,y\na,0,0\nb,5,33\nc,30,0\nd,10,25\n").file("log", log);
    listed.column("radio=anchor").window(10.0).read().warns(&[]).locates(MODEL, &[(5.0, 5.0)], 0.05);
}
