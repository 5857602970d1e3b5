//! Levels that are not what they seem.

use crate::common::*;

#[test]
fn a_cached_scan_counts_once() {
    let walk = case_text("levels/stale-walk/walk.csv");
    let with_ages: String = walk
        .lines()
        .skip(1)
        .map(|line| {
            let cells: Vec<&str> = line.split(',').collect();
            let age = cells[0].parse::<i64>().unwrap() - cells[3].parse::<i64>().unwrap();
            format!("{},{age},{}\n", cells[..3].join(","), cells[4..].join(","))
        })
        .collect();
    for input in [
        Input::default().file("walk", walk.as_str()),
        Input::default().file("walk", format!("time,bssid,rssi,age_ms,x,y\n{with_ages}")),
        // The levels alone show it too.
        Input::default().file("walk", walk.as_str()).column("last_seen=ignore"),
    ] {
        assert_eq!(input.walk().read().finds(&[(45.0, 15.0)], 5.0).kinds(), ["cached-scan"]);
    }
    case("levels/stale-walk", &["fresh.csv"]).walk().read().warns(&[]).has("11 readings");
}

#[test]
fn a_level_that_changes_slowly_is_no_cached_scan() {
    let rows = (0..200).map(|step| format!("T,{step},{step},0,{}\n", -60 - step / 10));
    let input = Input::default().file("walk", format!("tag,time,x,y,rssi\n{}", rows.collect::<String>()));
    input.walk().read().warns(&[]).has("200 readings");
}

#[test]
fn an_unsigned_byte_is_a_negative_level() {
    let truths = [(3.0, 2.0), (9.5, 7.0)];
    let scans = case_text("levels/unsigned-byte/scans.csv");
    let two: String = scans.split_inclusive('\n').take(9).collect();
    // One receiver may print its levels with their sign.
    for log in [two.clone(), two.replace("A,187", "A,-69")] {
        let read = case("levels/unsigned-byte", &["anchors.csv"]).file("scans", log).read();
        read.warns(&[("unsigned-rssi", "scans", 0, 0)]).locates(ROOM, &truths, 0.5);
    }
    // LoRa's levels pass 127 when they only lack their sign.
    let log = "fix,anchor,rssi\na,A1,118\na,A2,131\na,A3,137\n";
    with_anchors(log).read().warns(&[("positive-rssi", "log", 0, 0)]);
}

#[test]
fn meshtastics_rssi_has_had_its_noise_taken_out() {
    case("levels/meshtastic-snr-twice", &["rangetest.csv"])
        .walk()
        .read()
        .finds(&[(47.0044972, 8.0118364)], 12.0);
}

#[test]
fn a_mesh_relays_level_is_not_the_border_gateways() {
    let read = case("levels/chirpstack-gateway-mesh", &["mesh.jsonl"]).read();
    assert_eq!(read.locates(LORA, &[(47.0125922, 8.0197273)], 5.0).kinds(), ["relayed"]);
}
