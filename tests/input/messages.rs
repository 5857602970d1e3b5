//! Ids that are outside the record: in a topic, a key, the first element of an array, or an envelope.

use crate::common::*;

#[test]
fn gateways_name_their_tags_in_topics_keys_and_arrays() {
    for (folder, name) in [
        ("ruuvi-mqtt", "mqtt.log"),
        ("ruuvi-http", "posts.jsonl"),
        ("minew-gateway", "mqtt.log"),
        ("minew-gateway", "posts.jsonl"),
    ] {
        let read = case(&format!("messages/{folder}"), &["anchors.csv", name]).window(10.0).read();
        let ids = read.warns(&[]).locates(ROOM, &IN_ROOM, 0.5).ids();
        assert_eq!(ids[1].replace(':', ""), "D20000000B02@2026-01-01T100000");
    }
    case("messages/bermuda-dump", &["anchors.csv", "dump.json"]).read().warns(&[]).locates(
        ROOM,
        &IN_ROOM[..1],
        0.5,
    );
}

#[test]
fn a_part_of_a_topic_can_be_given_a_role() {
    let lines = (0..6).map(|index| {
        let (anchor, rssi) = HEARD[index / 3][index % 3];
        format!("site/{}/{anchor}/{index} {{\"rssi\":{rssi}}}\n", ["fox", "owl"][index / 3])
    });
    let input = with_anchors(lines.collect::<String>()).column("topic.2=tag").column("topic.3=anchor");
    assert_eq!(input.read().warns(&[]).locates_both().ids(), ["fox", "owl"]);
}

#[test]
fn a_message_that_lists_anchors_by_key_is_one_fix() {
    let lines = HEARD.map(|heard| {
        format!("{{{}}}", heard.map(|(id, rssi)| format!("\"{id}\":{{\"rssi\":{rssi}}}")).join(","))
    });
    assert_eq!(with_anchors(lines.join("\n")).read().warns(&[]).locates_both().ids(), ["1", "2"]);
}

#[test]
fn mosquittos_envelope_is_taken_off() {
    let input = |names: [&str; 2]| case("messages/mosquitto-json-envelope", &names).window(60.0);
    let truths = [(47.0144, 8.0224), (47.0036, 8.0039)].repeat(2);
    input(["anchors.csv", "chirpstack-J.jsonl"]).read().has("0 with truth").locates(LORA, &truths, 60.0);
    input(["anchors.csv", "tts-J.jsonl"])
        .recognised_as("The Things Stack v3 uplinks")
        .read()
        .has("6 fixes (0 with truth)");
    for input in [
        input(["rooms.csv", "espresense-J.jsonl"]),
        input(["rooms.csv", "espresense-J.jsonl"]).column("tst=time"),
        case("messages/mosquitto-colon-format", &["anchors.csv", "log.txt"]).window(60.0),
    ] {
        assert_eq!(input.read().has("4 readings from 8 packets").ids(), ["phone@2026-12-25T00:39:00"]);
    }
}

#[test]
fn a_gateways_location_is_not_the_truth() {
    for names in [&["uplinks.jsonl"][..], &["anchors.csv", "uplinks.jsonl"]] {
        for input in
            [case("messages/chirpstack-v3", names), case("messages/chirpstack-v3", names).window(60.0)]
        {
            let truths = [(47.01259, 8.01973), (47.0045, 8.00526)].repeat(3);
            input.read().has("4 anchors, 6 fixes (0 with truth)").locates(LORA, &truths, 30.0);
        }
    }
}

#[test]
fn fields_past_the_limit_are_read_if_their_names_are_known() {
    let others: String = (0..600).map(|index| format!("\"k{index}\":1,")).collect();
    let lines = HEARD[0]
        .map(|(anchor, rssi)| format!("{{{others}\"tag\":\"t\",\"anchor\":\"{anchor}\",\"rssi\":{rssi}}}\n"));
    with_anchors(lines.concat()).read().warns(&[("too-many-fields", "log", 0, 0)]).locates(
        MODEL,
        &[(5.0, 5.0)],
        0.05,
    );
    let refusal = with_anchors(lines.concat().replace("rssi", "lvl").replace("\"tag\":\"t\",", ""))
        .refuses(("missing-column", "log", 0, 0));
    assert!(refusal.to_string().contains("over 500 different fields"));
}
