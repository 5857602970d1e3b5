//! JSON of no known device: each object is a record, and its keys are the headings.

use crate::input::address;
use crate::input::message::{MAX_TEXT_BYTES, has_level, is_level_key, scalar};
use crate::input::table::{KEY, PARENT, Record, is_known_heading};
use serde_json::{Map, Value};

pub(crate) const NAME: &str = "JSON records";

/// Keys that only hold the fields that matter, and add nothing to their names.
const WRAPPERS: [&str; 7] = ["data", "payload", "result", "fields", "tags", "properties", "metadata"];
/// So many of an object's own fields are repeated for each item of its list.
const MAX_SHARED_FIELDS: usize = 50;
/// Lists and keyed objects are followed this deep.
const MAX_NESTING: usize = 3;

/// The readings that an object holds further down.
#[derive(Default)]
pub(super) struct Nested<'a> {
    /// Lists of objects, each with its key.
    lists: Vec<(&'a str, &'a [Value])>,
    /// Objects with levels whose keys are ids, as in `{"tags": {"D2:00:…": {"rssi": -60}}}`, each after its prefix.
    keyed: Vec<(String, &'a str, &'a Map<String, Value>)>,
}

type Rows<'a> = Box<dyn Iterator<Item = Record> + 'a>;

/// One record, or one for each reading inside it, as when a gateway reports all that it heard.
pub(crate) fn records<'a>(body: &'a Value, topic: &'a str) -> impl Iterator<Item = Record> {
    let topic = Record::from_iter((!topic.is_empty()).then(|| ("topic".to_owned(), topic.to_owned())));
    let rows = body.as_object().map(|object| rows(object, None, &topic, 0));
    rows.into_iter().flatten().filter(|record| !record.is_empty())
}

fn rows<'a>(object: &'a Map<String, Value>, key: Option<&str>, outer: &Record, depth: usize) -> Rows<'a> {
    let (mut record, mut nested) = (Record::new(), Nested::default());
    flatten(object, "", &mut record, &mut nested);
    let is_reading = depth == MAX_NESTING || record.iter().any(|field| field.0.eq_ignore_ascii_case("rssi"));
    record.extend(key.filter(|key| key.len() <= MAX_TEXT_BYTES).map(|key| (KEY.to_owned(), key.to_owned())));
    inherit(&mut record, outer);
    let first_list = nested.lists.first().copied().filter(|_| depth == 0 && nested.keyed.is_empty());
    nested.lists.retain(|(_, list)| list.iter().any(has_level));
    if nested.lists.is_empty() {
        nested.lists.extend(first_list);
    }
    if is_reading || (nested.lists.is_empty() && nested.keyed.is_empty()) {
        return Box::new(std::iter::once(record));
    }
    record.truncate(MAX_SHARED_FIELDS);
    let within = move |parent: &str| {
        let parent =
            (!parent.is_empty()).then(|| (PARENT.to_owned(), parent.trim_end_matches('.').to_owned()));
        record.iter().filter(|field| field.0 != PARENT).cloned().chain(parent).collect::<Record>()
    };
    if nested.lists.is_empty() {
        return Box::new(
            nested
                .keyed
                .into_iter()
                .flat_map(move |(prefix, key, item)| rows(item, Some(key), &within(&prefix), depth + 1)),
        );
    }
    Box::new(nested.lists.into_iter().flat_map(move |(key, list)| {
        // A first element with no level is about the others: it is the gateway that heard them.
        let has_heading = !has_level(&list[0]) && list.iter().any(has_level);
        let mut shared = Record::new();
        match &list[0] {
            Value::Object(heading) if has_heading => {
                flatten(heading, "", &mut shared, &mut Nested::default())
            }
            heading => shared.extend(scalar(heading).map(|id| (KEY.to_owned(), id))),
        }
        shared.truncate(MAX_SHARED_FIELDS);
        inherit(&mut shared, &within(if WRAPPERS.contains(&key) { "" } else { key }));
        let items = list[usize::from(has_heading)..].iter().filter_map(Value::as_object);
        items.flat_map(move |item| rows(item, None, &shared, depth + 1))
    }))
}

fn inherit(record: &mut Record, outer: &Record) {
    for (name, value) in outer {
        let is_taken = record.iter().any(|field| field.0 == *name);
        record.push((if is_taken { format!("outer.{name}") } else { name.clone() }, value.clone()));
    }
}

/// Adds the fields of `object` with dotted names, and notes where there are readings further down.
pub(super) fn flatten<'a>(
    object: &'a Map<String, Value>,
    prefix: &str,
    record: &mut Record,
    nested: &mut Nested<'a>,
) {
    let is_entry = |(key, value): &(&String, &Value)| {
        let is_id =
            || key.contains(char::is_numeric) || !(WRAPPERS.contains(&key.as_str()) || is_known_heading(key));
        value.is_object() && has_level(value) && is_id()
    };
    // One such object alone may only group some fields, unless it is in a collection such as `devices`.
    let is_keyed = object.iter().filter(is_entry).nth(1).is_some()
        || (prefix.ends_with("s.") && !prefix.ends_with("us."));
    for (key, value) in object.iter().filter(|(key, _)| prefix.len() + key.len() <= MAX_TEXT_BYTES) {
        let text = match value {
            Value::Object(inner)
                if (is_keyed || key.contains(char::is_numeric)) && is_entry(&(key, value)) =>
            {
                nested.keyed.push((prefix.to_owned(), key, inner));
                None
            }
            // A device that is listed, and that nothing has heard.
            Value::Object(_) if address::canonical(key).is_some() => None,
            Value::Object(inner) => {
                let is_wrapper = WRAPPERS.contains(&key.as_str());
                flatten(
                    inner,
                    &if is_wrapper { prefix.to_owned() } else { format!("{prefix}{key}.") },
                    record,
                    nested,
                );
                None
            }
            Value::Array(items) => match &items[..] {
                [a @ Value::Number(_), b @ Value::Number(_)] => Some(format!("{a}, {b}")),
                [Value::Object(_), ..] | [Value::String(_), Value::Object(_), ..] => {
                    nested.lists.push((key, items));
                    None
                }
                _ => None,
            },
            Value::Null if is_level_key(key) => Some("NA".to_owned()),
            _ => scalar(value),
        };
        record.extend(text.map(|text| (format!("{prefix}{key}"), text)));
    }
}
