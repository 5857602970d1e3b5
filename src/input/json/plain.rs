//! JSON of no known device: each object is a record, and its keys are the headings.

use crate::input::message::{MAX_TEXT_BYTES, scalar};
use crate::input::table::Record;
use serde_json::{Map, Value};

pub(crate) const NAME: &str = "JSON records";

/// Keys that only hold the fields that matter, and add nothing to their names.
const WRAPPERS: [&str; 7] = ["data", "payload", "result", "fields", "tags", "properties", "metadata"];
/// So many of an object's own fields are repeated for each item of its list.
const MAX_SHARED_FIELDS: usize = 50;

/// One record, or one for each object of a list inside it, as when a gateway reports all that it heard.
pub(crate) fn records(body: &Value, topic: &str) -> impl Iterator<Item = Record> {
    let (mut shared, mut list) = (Record::new(), None);
    if let Some(object) = body.as_object() {
        flatten(object, "", &mut shared, &mut list);
    }
    if !topic.is_empty() {
        shared.push(("topic".to_owned(), topic.to_owned()));
    }
    let list = list.filter(|_| !shared.iter().any(|field| field.0.eq_ignore_ascii_case("rssi")));
    let alone = list.is_none().then(|| shared.clone());
    let with_shared = move |item: &Map<String, Value>| {
        let mut record = Record::new();
        flatten(item, "", &mut record, &mut None);
        for (name, value) in shared.iter().take(MAX_SHARED_FIELDS) {
            let is_taken = record.iter().any(|field| field.0 == *name);
            record.push((if is_taken { format!("outer.{name}") } else { name.clone() }, value.clone()));
        }
        record
    };
    let items = list.into_iter().flatten().filter_map(Value::as_object).map(with_shared);
    alone.into_iter().chain(items).filter(|record| !record.is_empty())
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
            _ => scalar(value),
        };
        record.extend(text.map(|text| (format!("{prefix}{key}"), text)));
    }
}
