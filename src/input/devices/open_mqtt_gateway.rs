//! OpenMQTTGateway and Theengs, which publish to `home/<gateway>/BTtoMQTT/<address>`.
//! A message has no time of its own.

use super::{Message, MessageDevice, Packet, scalar};

pub(super) const DEVICE: MessageDevice = MessageDevice { name: "OpenMQTTGateway messages", packets };

fn packets(message: &Message) -> Option<Vec<Packet>> {
    let (before, address) = message.topic.split_once("/BTtoMQTT")?;
    let (body, address) = (&message.body, address.trim_start_matches('/'));
    // With no address, the topic has the gateway's own settings.
    let packet = scalar(&body["rssi"]).filter(|_| !address.is_empty()).map(|rssi| Packet {
        tag: scalar(&body["id"]).or(Some(address.to_owned())),
        anchor: before.rsplit('/').next().map(str::to_owned),
        rssi: Some(rssi),
        ..Packet::default()
    });
    Some(Vec::from_iter(packet))
}
