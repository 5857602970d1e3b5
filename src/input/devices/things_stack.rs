//! Uplinks from The Things Stack v3, by MQTT, a webhook or its storage integration.

use super::{MAX_GATEWAYS, Message, MessageDevice, Packet, gateway_position, scalar};
use serde_json::Value;

pub(super) const DEVICE: MessageDevice = MessageDevice { name: "The Things Stack v3 uplinks", packets };

fn packets(message: &Message) -> Option<Vec<Packet>> {
    // The storage integration wraps a message in `result`, and the console's export in `data`.
    let wrapped = [&message.body, &message.body["result"], &message.body["data"]];
    let body = wrapped.into_iter().find(|body| body["end_device_ids"].is_object())?;
    let (device, uplink) = (&body["end_device_ids"], &body["uplink_message"]);
    let is_lora = uplink["settings"]["data_rate"].as_object().is_none_or(|rate| rate.contains_key("lora"));
    let packet = |heard: &Value| {
        let (gateway, broker) = (&heard["gateway_ids"], &heard["packet_broker"]);
        Some(Packet {
            // A gateway's own `timestamp` counts microseconds since it started.
            time: scalar(&body["received_at"]).or(scalar(&uplink["received_at"])),
            tag: scalar(&device["device_id"]),
            // All gateways of other networks have the one id "packetbroker", and may keep their own secret.
            anchor: match gateway["gateway_id"].as_str() {
                Some("packetbroker") => {
                    scalar(&broker["forwarder_gateway_id"]).or(scalar(&broker["forwarder_gateway_eui"]))
                }
                _ => scalar(&gateway["gateway_id"]),
            },
            rssi: Some(scalar(&heard["rssi"]).or(scalar(&heard["channel_rssi"]))?),
            // A field that is zero is left off.
            snr: scalar(&heard["snr"]).or(is_lora.then(|| "0".to_owned())),
            position: gateway_position(&heard["location"]),
            others: vec![("dev_eui", scalar(&device["dev_eui"])), ("gateway_eui", scalar(&gateway["eui"]))],
        })
    };
    Some(
        uplink["rx_metadata"]
            .as_array()
            .into_iter()
            .flatten()
            .take(MAX_GATEWAYS)
            .filter_map(packet)
            .collect(),
    )
}
