//! A stray packet is left out, and fading is not.

use crate::site::*;

/// Each reading `copies` times and `shift` dB stronger, and then further packets of p1 at A.
fn with(copies: usize, shift: f64, further: &[f64]) -> Run {
    let table = each_reading("fix,anchor,rssi", |node, anchor, rssi| {
        vec![format!("{},{},{}", NODES[node].0, ANCHORS[anchor].0, rssi + shift); copies].join("\n")
    });
    locate(anchors(), further.iter().fold(table, |table, rssi| table + &format!("p1,A,{rssi}\n")), "")
}

#[test]
fn a_wild_packet_is_left_out_and_counted() {
    for copies in [1, 4] {
        for stray in [20.0, -115.0] {
            with(copies, 0.0, &[stray])
                .finds_the_nodes()
                .says("left out 1 packet: it is over 40 dB from the median");
        }
    }
    with(4, 0.0, &[20.0]).says("r.csv, row 50, column 3 \"rssi\": 20 from \"A\"");
}

#[test]
fn the_least_byte_among_much_stronger_readings_is_a_code() {
    with(1, 0.0, &[-128.0, -127.0]).finds_the_nodes().says("left out 2 packets: -128 or -127");
    assert_eq!(with(4, -30.0, &[-128.0]).says("taken as a code").out, with(4, -30.0, &[]).out);
}

#[test]
fn deep_fades_and_weak_readings_stay() {
    for (shift, further) in [
        (0.0, &[-98.0, -48.0][..]),
        (0.0, &[-85.0, -100.0, -112.0]),
        (-45.0, &[-128.0]),
        (-30.0, &[-128.0, -125.0]),
    ] {
        let run = with(4, shift, further);
        assert!(!run.says(&format!("from {} packets", 48 + further.len())).err.contains("left out"));
    }
}
