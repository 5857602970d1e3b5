//! ESPresense, whose nodes publish to `espresense/devices/<tag>/<room>`. A message has no time of its own.

use super::{Message, MessageDevice, Packet, scalar};

pub(super) const DEVICE: MessageDevice = MessageDevice { name: "ESPresense messages", packets };

fn packets(message: &Message) -> Option<Vec<Packet>> {
    let (_, rest) = message.topic.split_once("espresense/")?;
    // Other topics are the nodes' own status, whose `rssi` is that of their Wi-Fi.
    let ids = rest.strip_prefix("devices/").and_then(|ids| ids.rsplit_once('/'));
    let packet = ids.zip(scalar(&message.body["rssi"])).map(|((tag, room), rssi)| Packet {
        tag: Some(tag.to_owned()),
        anchor: Some(room.to_owned()),
        rssi: Some(rssi),
        ..Packet::default()
    });
    Some(Vec::from_iter(packet))
}
