//! One simulated survey, written in every shape, gives the same positions.

use crate::common::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rssi_locate::Point;
use serde_json::{Map, Value, json};

const UUID: &str = "11111111-2222-3333-4444-555555555555";
const CORNERS: [(f64, f64); 4] = [(0.0, 0.0), (12.0, 0.0), (12.0, 9.0), (0.0, 9.0)];
/// 2026-07-01 10:00:00 UTC.
const START: usize = 1_782_900_000;

#[derive(Clone, Copy)]
struct Packet {
    minute: usize,
    anchor: usize,
    tag: usize,
    rssi: i32,
}

fn gateway(anchor: usize) -> String {
    format!("C2:00:00:00:0A:0{anchor}")
}

fn beacon(tag: usize) -> String {
    format!("D2:00:00:00:0B:0{tag}")
}

/// How to write a packet, from its Unix time, gateway and beacon.
type Line = fn(Packet, usize, &str, &str) -> String;

/// Each has a header, and a line for each packet. Local times are Berlin's.
const BY_PACKET: [(&str, Line); 23] = [
    ("time,gateway,tag,rssi\n", |p, time, gw, tag| format!("{time},{gw},{tag},{}", p.rssi)),
    ("time,receiver,uuid,major,minor,rssi\n", |p, time, gw, _| {
        format!("{time},{gw},{UUID},{},{},{}", p.tag / 2, p.tag % 2, p.rssi)
    }),
    ("time;station;Frequency;avg (dBW)\n", |p, time, gw, _| {
        format!("{time};{gw};{};{}", 150_000_000 + 10_000 * p.tag + 900 * p.anchor, p.rssi)
    }),
    ("time,gateway,mac,rssi\n", |p, time, gw, tag| {
        format!(
            "{time},{},{},{}",
            gw.replace(':', "").to_lowercase(),
            tag.replace(':', ["", "-"][p.anchor % 2]),
            p.rssi
        )
    }),
    ("time,gateway,tag,rssi\n", |p, time, gw, tag| format!("{time},{gw},{tag},{}", p.rssi + 256)),
    ("time,gateway,tag,rssi,last_seen\n", |p, time, gw, tag| {
        [0, 60].map(|later| format!("{},{gw},{tag},{},{time}", time + later, p.rssi)).join("\n")
    }),
    ("time,gateway,tag,rssi\n", |p, _, gw, tag| {
        format!("2026-07-01_12-0{}-00,{gw},{tag},{}", p.minute, p.rssi)
    }),
    ("date,time,gateway,tag,rssi\n", |p, _, gw, tag| {
        format!("2026-07-01,120{},{gw},{tag},{}", p.minute, p.rssi)
    }),
    ("date,time,gateway,tag,rssi\n", |p, _, gw, tag| {
        format!("46204,{:.6},{gw},{tag},{}", 0.5 + p.minute as f64 / 1440.0, p.rssi)
    }),
    ("# time gateway tag rssi\n", |p, time, gw, tag| format!("{time} {gw} {tag} {:e}", f64::from(p.rssi))),
    ("", |p, time, gw, tag| format!("{time}.5\t{gw}\t{tag}\t{},-90,-91", p.rssi)),
    ("09:59:00.000 -> gateway,tag,rssi\n", |p, _, gw, tag| {
        format!("10:0{}:00.000 -> {gw},{tag},{}", p.minute, p.rssi)
    }),
    ("", |p, _, gw, tag| format!("[10:0{}:00] gw={gw} Address: {tag}, RSSI: {} dBm", p.minute, p.rssi)),
    ("", |p, time, gw, tag| format!("ruuvi/{gw}/{tag} {}", json!({"ts": time, "rssi": p.rssi}))),
    ("", |p, time, gw, _| format!("{time} : home/tag{}/{gw}/rssi : {}", p.tag, p.rssi)),
    ("", |p, time, gw, _| {
        json!({"tst": time, "topic": format!("ble/{gw}/tag{}", p.tag), "qos": 0, "payload": {"rssi": p.rssi}})
            .to_string()
    }),
    ("", |p, _, gw, tag| {
        let (time, payload) =
            (format!("2026-07-01T12:0{}:00.000000Z+0200", p.minute), json!({"rssi": p.rssi}));
        json!({"tst": time, "topic": format!("espresense/devices/{tag}/{gw}"), "payload": payload.to_string()}).to_string()
    }),
    ("", |p, time, gw, _| {
        let id = 10 * p.minute + p.tag;
        json!({"id": id, "from": p.tag, "to": 9, "channel": 0, "sender": gw, "timestamp": time, "rssi": p.rssi, "snr": -9}).to_string()
    }),
    ("", |p, time, gw, tag| json!({tag: {"adverts": {gw: {"time": time, "rssi": p.rssi}}}}).to_string()),
    ("time,station,device,freq_hz,level\n", |p, time, gw, _| {
        format!("{time},{gw},{},{},0x{:X}", p.tag, 868_100_000 + 200_000 * p.minute, p.rssi + 256)
    }),
    ("", |p, time, gw, _| {
        format!("{time}|site/floor{}/{gw}/tag{}|{}", p.anchor / 2, p.tag, json!({"rssi": p.rssi}))
    }),
    ("", |p, time, gw, tag| json!({"time": time, "tag": tag, "gateways": {gw: p.rssi}}).to_string()),
    ("time,node,x,y,device,rssi\n", |p, time, gw, tag| {
        format!("{time},{gw},{},{},{tag},{}", CORNERS[p.anchor].0, CORNERS[p.anchor].1, p.rssi)
    }),
];

/// How to write all that one gateway heard at one time.
type Report = fn(&[Packet], usize, &str) -> Value;

const BY_GATEWAY: [Report; 6] = [
    |heard, time, gw| json!({"data": {"timestamp": time, "gw_mac": gw, "tags": keyed(heard, |rssi| json!({"rssi": rssi}))}}),
    |heard, time, gw| json!({"time": time, "gateway": gw, "tags": keyed(heard, |rssi| json!(rssi))}),
    listed,
    |heard, time, gw| json!({gw: listed(heard, time, "").as_array().unwrap()[1..]}),
    |heard, time, gw| json!([&[json!(gw)], &listed(heard, time, "").as_array().unwrap()[1..]].concat()),
    |heard, time, gw| json!({"topic": "gw/status", "payload": listed(heard, time, gw)}),
];

fn keyed(heard: &[Packet], value: fn(i32) -> Value) -> Map<String, Value> {
    heard.iter().map(|packet| (beacon(packet.tag), value(packet.rssi))).collect()
}

fn listed(heard: &[Packet], time: usize, gateway: &str) -> Value {
    let beacons =
        heard.iter().map(|packet| json!({"timestamp": time, "mac": beacon(packet.tag), "rssi": packet.rssi}));
    [json!({"timestamp": time, "type": "Gateway", "mac": gateway})].into_iter().chain(beacons).collect()
}

fn positions(log: &str) -> Vec<Option<Point>> {
    let anchors: String =
        CORNERS.iter().zip(0..).map(|((x, y), anchor)| format!("{},{x},{y}\n", gateway(anchor))).collect();
    let input = Input::default().file("anchors", format!("anchor,x,y\n{anchors}")).file("log", log);
    let read = input.window(60.0).zone("Europe/Berlin").read();
    read.has("(0 with truth)").0.locate(&model(ROOM)).iter().map(|(_, location)| location.position).collect()
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_shape_gives_the_same_positions(
        places in prop::collection::vec(prop::array::uniform3((1.0..11.0, 1.0..8.0)), 1..4),
        fading in prop::collection::vec(-3.0..3.0_f64, 36),
    ) {
        let packet = |index: usize| {
            let (minute, anchor, tag) = (index / 12, index / 3 % 4, index % 3);
            let ((x, y), corner): ((f64, f64), _) = (places[minute][tag], CORNERS[anchor]);
            let level = ROOM[0] - 10.0 * ROOM[1] * (x - corner.0).hypot(y - corner.1).log10() + fading[index];
            Packet { minute, anchor, tag, rssi: level.round() as i32 }
        };
        let packets: Vec<Packet> = (0..12 * places.len()).map(packet).collect();
        let time = |packet: Packet| START + 60 * packet.minute;
        let by_packet = BY_PACKET.map(|(header, line)| {
            let lines = packets.iter().map(|&p| line(p, time(p), &gateway(p.anchor), &beacon(p.tag)) + "\n");
            header.to_owned() + &lines.collect::<String>()
        });
        let by_gateway = BY_GATEWAY.map(|message| {
            packets.chunks(3).map(|heard| format!("{}\n", message(heard, time(heard[0]), &gateway(heard[0].anchor)))).collect()
        });
        let expected = positions(&by_packet[0]);
        prop_assert_eq!(expected.iter().flatten().count(), 3 * places.len());
        for log in by_packet.iter().chain(&by_gateway) {
            prop_assert_eq!(&positions(log), &expected, "{}", log);
        }
    }
}
