//! JSON messages, of known devices and of none.

use crate::common::*;
use rssi_locate::survey::Kind;

/// A message for each of the readings of [`HEARD`], from its second, anchor and RSSI.
fn messages(write: impl Fn(usize, &str, f64) -> String) -> Vec<String> {
    HEARD
        .iter()
        .enumerate()
        .flat_map(|(second, heard)| heard.map(|(anchor, rssi)| write(second, anchor, rssi)))
        .collect()
}

#[test]
fn lorawan_uplinks_need_no_table_of_gateways() {
    let truths = [(12.303616, -34.495403), (12.308135, -34.488968), (12.312655, -34.492645)];
    for (name, format, topic) in [
        ("tts.jsonl", "The Things Stack v3 uplinks", "v3/app@ttn/devices/dev-1/up"),
        ("chirpstack.jsonl", "ChirpStack v4 uplinks", "application/1/device/2/event/up"),
    ] {
        let text = String::from_utf8(case_bytes(&format!("logs/lorawan-json/{name}"))).unwrap();
        let values: Vec<serde_json::Value> =
            text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let after = |prefix: &str| text.lines().map(|line| format!("{prefix} {line}\n")).collect::<String>();
        let (compact, indented) =
            (serde_json::to_string(&values).unwrap(), serde_json::to_string_pretty(&values).unwrap());
        for form in [after(topic), after(&format!("1715680800.5 {topic}")), compact, indented, text.clone()] {
            let read = Input::default().file(name, form).recognised_as(format).read();
            read.warns(&[]).has("5 anchors, 3 fixes").locates([-30.0, 2.7, 2.0], &truths, 400.0);
            assert!(read.ids()[1].starts_with("dev-1@2024-05-14T10:01:00"));
        }
        case("logs/lorawan-json", &["anchors.csv", name]).read().warns(&[]).has("15 readings");
    }
}

#[test]
fn the_things_stack_has_joins_wrappers_and_gateways_of_other_networks() {
    let log = r#"{"end_device_ids":{"device_id":"d"},"join_accept":{}}
{"result":{"end_device_ids":{"device_id":"d"},"received_at":"2024-05-14T10:00:00Z","uplink_message":{"rx_metadata":[
  {"gateway_ids":{"gateway_id":"own","eui":"A1"},"channel_rssi":-63.74,"snr":40},
  {"gateway_ids":{"gateway_id":"packetbroker"},"packet_broker":{"forwarder_gateway_id":"A2"},"rssi":-83.61,"snr":40},
  {"gateway_ids":{"gateway_id":"packetbroker"},"packet_broker":{"forwarder_gateway_id":"A3"},"rssi":-80.32,"snr":40},
  {"gateway_ids":{"gateway_id":"packetbroker"},"rssi":-50}]}}}"#;
    let read = Input::default().file("anchors", ANCHORS.replace("A1", "own")).file("log", log).read();
    read.locates(MODEL, &[(5.0, 5.0)], 0.05)
        .warns(&[("other-message", "log", 1, 0), ("unknown-anchor", "log", 2, 3)]);
}

#[test]
fn espresense_names_the_tag_and_the_anchor_in_the_topic() {
    let read = case("logs/espresense", &["anchors.csv", "mqtt.log"])
        .recognised_as("ESPresense messages")
        .window(60.0)
        .read();
    assert_eq!(
        read.warns(&[]).locates([-59.0, 2.7, 2.0], &[(2.0, 2.0)], 0.5).ids(),
        ["tag1@2024-05-14T10:00:00"]
    );

    let untimed =
        messages(|tag, anchor, rssi| format!("espresense/devices/irk:{tag}/{anchor} {{\"rssi\":{rssi}}}\n"))
            .concat();
    let log = format!(
        "espresense/rooms/A1/status online\nespresense/rooms/A1/telemetry {{\"rssi\":-40}}\n{untimed}"
    );
    let read = with_anchors(log.clone()).read();
    assert_eq!(read.locates_both().warns(&[("other-message", "log", 1, 0)]).ids(), ["irk:0", "irk:1"]);
    with_anchors(log).window(60.0).refuses(("missing-column", "log", 0, 0));
}

#[test]
fn open_mqtt_gateway_names_the_anchor_in_the_topic() {
    let lines = messages(|second, anchor, rssi| {
        format!(
            "2024-05-14 10:00:0{second} home/{anchor}/BTtoMQTT/020000000001 {{\"id\":\"02:00:00:00:00:01\",\"rssi\":{rssi}}}\n"
        )
    });
    let log = lines.concat() + "2024-05-14 10:00:01 home/A1/SYStoMQTT {\"rssi\":-40}\n";
    let read = with_anchors(log).recognised_as("OpenMQTTGateway messages").read();
    assert_eq!(
        read.locates_both().warns(&[("other-message", "log", 7, 0)]).ids()[0],
        "02:00:00:00:00:01@2024-05-14T10:00:00"
    );
}

#[test]
fn plain_records_have_the_usual_names() {
    let flat = messages(|second, anchor, rssi| {
        format!(r#"{{"id":"keys","ts":{second},"gateway":"{anchor}","rssi":{rssi}}}"#)
    });
    let nested = messages(|second, anchor, rssi| {
        format!(
            r#"{{"time":"{second}","tag":{{"id":"keys"}},"receiver":{{"name":"{anchor}"}},"data":{{"RSSI":{rssi}}}}}"#
        )
    });
    let batches = messages(|second, anchor, rssi| {
        format!(r#"{{"gateway":"{anchor}","timestamp":{second},"beacons":[{{"mac":"keys","rssi":{rssi}}}]}}"#)
    });
    for log in [
        flat.join("\n"),
        format!("[{}]", nested.join(",")),
        batches.join("\r\n"),
        format!("{{\"rows\":[{}]}}", flat.join(",")),
    ] {
        let read = with_anchors(log).recognised_as("JSON records").read();
        assert_eq!(read.locates_both().warns(&[]).ids(), ["keys@0", "keys@1"]);
    }
}

#[test]
fn a_broken_message_costs_only_itself() {
    let mut lines =
        messages(|second, anchor, rssi| format!(r#"{{"time":{second},"anchor":"{anchor}","rssi":{rssi}}}"#));
    lines.insert(2, r#"{"time":0,"anchor":"#.to_owned());
    with_anchors(lines.join("\n")).read().locates_both().warns(&[("broken-json", "log", 3, 0)]);
    with_anchors(format!("[\n  {}\n]", lines.join(",\n  "))).read().locates_both().warns(&[(
        "broken-json",
        "log",
        4,
        0,
    )]);
    assert_eq!(found(&not_opened("log", "\n{\"time\": nope}")), ("damaged", "log", 2, 0));
}

#[test]
fn json_has_limits_on_depth_and_size() {
    assert_eq!(found(&not_opened("log", "{\"a\":".repeat(200))), ("too-deep", "log", 1, 0));
    assert_eq!(
        found(&not_opened("log", format!("{{\"a\":\"{}\"}}", "x".repeat(16_000_000)))),
        ("too-long", "log", 1, 0)
    );
}

#[test]
fn a_model_is_not_readings() {
    let mut input = Input::default();
    let error = input.reader.add("model.json", model(MODEL).to_json(), Some(Kind::Readings)).unwrap_err();
    assert!(error.diagnostic().kind() == "unread-format" && error.to_string().contains("a model"));
}
