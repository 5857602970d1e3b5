//! JSON of no known device: each object is a record, and its keys are the headings.

use super::scalar;
use crate::input::table::Record;
use serde_json::{Map, Value};

/// Keys that only hold the fields that matter, and add nothing to their names.
const WRAPPERS: [&str; 7] = ["data", "payload", "result", "fields", "tags", "properties", "metadata"];
/// What an object's own fields may weigh if they are to be repeated for each item of its list.
const MAX_SHARED_FIELDS: usize = 50;
const MAX_TEXT_BYTES: usize = 256;

/// One record, or one for each object of a list inside it, as when a gateway reports all that it heard.
pub(super) fn records(body: &Value, topic: &str) -> Vec<Record> {
    let Some(object) = body.as_object() else { return Vec::new() };
    let (mut shared, mut list) = (Record::new(), None);
    flatten(object, "", &mut shared, &mut list);
    if !topic.is_empty() {
        shared.push(("topic".to_owned(), topic.to_owned()));
    }
    let Some(items) = list else { return Vec::from_iter((!shared.is_empty()).then_some(shared)) };
    let record = |item: &Map<String, Value>| {
        let mut record = Record::new();
        flatten(item, "", &mut record, &mut None);
        for (name, value) in shared.iter().take(MAX_SHARED_FIELDS) {
            let is_taken = record.iter().any(|field| field.0 == *name);
            record.push((if is_taken { format!("outer.{name}") } else { name.clone() }, value.clone()));
        }
        record
    };
    let items = items.iter().filter_map(Value::as_object);
    items
        .filter(|item| item.values().any(|value| !value.is_null()))
        .map(record)
        .filter(|record| !record.is_empty())
        .collect()
}

/// Adds the fields of `object` with dotted names, and notes the first list of objects.
pub(super) fn flatten<'a>(
    object: &'a Map<String, Value>,
    prefix: &str,
    record: &mut Record,
    list: &mut Option<&'a [Value]>,
) {
    for (key, value) in object.iter().filter(|(key, _)| prefix.len() + key.len() <= MAX_TEXT_BYTES) {
        let text = match value {
            Value::Object(inner) if WRAPPERS.contains(&key.as_str()) => {
                flatten(inner, prefix, record, list);
                None
            }
            Value::Object(inner) => {
                flatten(inner, &format!("{prefix}{key}."), record, list);
                None
            }
            Value::Array(items) => match &items[..] {
                [a @ Value::Number(_), b @ Value::Number(_)] => Some(format!("{a}, {b}")),
                [Value::Object(_), ..] => {
                    list.get_or_insert(items);
                    None
                }
                _ => None,
            },
            _ => scalar(value).filter(|text| text.len() <= MAX_TEXT_BYTES),
        };
        record.extend(text.map(|text| (format!("{prefix}{key}"), text)));
    }
}
