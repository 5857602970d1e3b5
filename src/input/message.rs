//! One JSON message, and the packets that a device reports in it.

use super::table::Record;
use serde_json::Value;

/// A longer text is a payload, and no id, time or number. A longer name is no heading.
pub(super) const MAX_TEXT_BYTES: usize = 256;

/// One JSON object, and what stood before it on its line.
pub(super) struct Message<'a> {
    pub time: Option<&'a str>,
    pub topic: &'a str,
    pub body: Value,
}

/// What one receiver heard, as the message spells it.
#[derive(Default)]
pub(super) struct Packet {
    pub time: Option<String>,
    pub tag: Option<String>,
    pub anchor: Option<String>,
    pub rssi: Option<String>,
    pub snr: Option<String>,
    /// The receiver's latitude, longitude and height.
    pub position: [Option<String>; 3],
    /// Further fields, for the user to filter by or to give a role.
    pub others: Vec<(&'static str, Option<String>)>,
}

impl Packet {
    pub fn into_record(self) -> Record {
        let Self { time, tag, anchor, rssi, snr, position: [lat, lon, z], others } = self;
        let usual = [("time", time), ("tag", tag), ("anchor", anchor), ("rssi", rssi), ("snr", snr)];
        let fields = usual
            .into_iter()
            .chain([("anchor_lat", lat), ("anchor_lon", lon), ("anchor_z", z)])
            .chain(others);
        fields.filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

/// The text of a string, a number or a flag.
pub(super) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => (text.len() <= MAX_TEXT_BYTES).then(|| text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}
