//! One JSON message, and the packets that a device reports in it.

use super::table::Record;
use serde_json::{Value, json};

/// A longer text is a payload, and no id, time or number. A longer name is no heading.
pub(super) const MAX_TEXT_BYTES: usize = 256;

/// One JSON object, and what stood before it on its line.
pub(super) struct Message {
    /// When it was received, and the name of the field that said so.
    pub time: Option<(&'static str, String)>,
    pub topic: String,
    pub body: Value,
}

impl Message {
    /// Takes off any envelope with a `topic` and a `payload`, as `mosquitto_sub -F %J` and Node-RED write.
    pub fn new(time: Option<&str>, topic: &str, mut body: Value) -> Self {
        let (mut time, mut topic) = (time.map(|time| ("time", time.to_owned())), topic.to_owned());
        let is_envelope = body["topic"].is_string() && body.get("payload").is_some();
        let mut envelope = serde_json::Map::new();
        if let Some(outer) =
            body.as_object_mut().filter(|outer| is_envelope && !outer.keys().any(|key| is_level_key(key)))
        {
            envelope = std::mem::take(outer);
            time = ["tst", "timestamp", "time", "ts"]
                .into_iter()
                .find_map(|key| Some((key, scalar(envelope.get(key)?)?)))
                .or(time);
            topic = envelope.get("topic").and_then(scalar).unwrap_or_default();
            body = match envelope.remove("payload").unwrap_or_default() {
                // With %j the payload is a string that holds the JSON.
                Value::String(text) => serde_json::from_str(&text).unwrap_or_default(),
                payload => payload,
            };
        }
        body = match body {
            Value::Array(_) => json!({ "data": body }),
            Value::Number(_) if is_level_topic(&topic) => json!({ "rssi": body }),
            body => body,
        };
        if let Some(fields) = body.as_object_mut() {
            let is_brokers =
                |key: &str| ["tst", "topic", "qos", "retain", "payloadlen", "mid"].contains(&key);
            for (key, value) in envelope.into_iter().filter(|(key, _)| !is_brokers(key)) {
                fields.entry(key).or_insert(value);
            }
        }
        Self { time, topic, body }
    }
}

/// A quick test for the usual names of a level.
pub(super) fn is_level_key(key: &str) -> bool {
    key.as_bytes().windows(4).any(|part| part.eq_ignore_ascii_case(b"rssi"))
        || ["rss", "signal", "signal_strength", "signalStrength", "dbm"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(key))
}

pub(super) fn is_level_topic(topic: &str) -> bool {
    topic.rsplit_once('/').is_some_and(|(_, last)| is_level_key(last))
}

/// Whether there is a level anywhere inside a value.
pub(super) fn has_level(value: &Value) -> bool {
    match value {
        Value::Object(fields) => {
            fields.iter().any(|(key, value)| (is_level_key(key) && !value.is_object()) || has_level(value))
        }
        Value::Array(items) => items.iter().any(has_level),
        _ => false,
    }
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
