//! Uplink events from ChirpStack v4, with its JSON encoding.

use super::{MAX_GATEWAYS, Message, MessageDevice, Packet, gateway_position, scalar};
use serde_json::Value;

pub(super) const DEVICE: MessageDevice = MessageDevice { name: "ChirpStack v4 uplinks", packets };

fn packets(message: &Message) -> Option<Vec<Packet>> {
    let body = &message.body;
    let device = body
        .get("deviceInfo")
        .filter(|device| device.get("devEui").or(device.get("deviceName")).is_some())?;
    let is_lora =
        body["txInfo"]["modulation"].as_object().is_none_or(|modulation| modulation.contains_key("lora"));
    let packet = |heard: &Value| {
        Some(Packet {
            time: scalar(&body["time"]),
            // Two devices may have one name.
            tag: scalar(&device["devEui"]).or(scalar(&device["deviceName"])),
            anchor: scalar(&heard["gatewayId"]),
            rssi: Some(scalar(&heard["rssi"])?),
            // A field that is zero is left off.
            snr: scalar(&heard["snr"]).or(is_lora.then(|| "0".to_owned())),
            position: gateway_position(&heard["location"]),
            others: vec![
                ("deviceName", scalar(&device["deviceName"])),
                // Gateways hear a LoRaWAN relay, and not the device behind it.
                ("hops", body["relayRxInfo"].is_object().then(|| "1".to_owned())),
            ],
        })
    };
    Some(body["rxInfo"].as_array().into_iter().flatten().take(MAX_GATEWAYS).filter_map(packet).collect())
}
