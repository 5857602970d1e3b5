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
    // Gateways hear a LoRaWAN relay, and not the device behind it. In a gateway mesh, the level is the relay
    // gateway's, but the id and the location are the border gateway's.
    let is_relayed =
        |heard: &Value| body["relayRxInfo"].is_object() || heard["metadata"]["relay_id"].is_string();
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
                ("hops", is_relayed(heard).then(|| "1".to_owned())),
            ],
        })
    };
    Some(body["rxInfo"].as_array().into_iter().flatten().take(MAX_GATEWAYS).filter_map(packet).collect())
}
