//! Reading users' JSON so that every refusal names the field.

use crate::model::{InputError, limits};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use std::fmt;

/// A value, and the path that leads to it, such as `anchors[2].sigma_a`.
#[derive(Clone)]
pub(crate) struct Field<'a> {
    value: &'a Value,
    path: String,
}

pub(crate) type Read<T> = Result<T, String>;

/// Parses JSON as editors save it: UTF-8 with or without a byte-order mark, or UTF-16.
pub(crate) fn parse(bytes: &[u8]) -> Read<Value> {
    let text = crate::utf16::decode(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned());
    let text = text.trim_start_matches('\u{feff}');
    serde_json::from_str(text).map(|Unambiguous(value)| value).map_err(|error| explain(&error, text))
}

/// The value as a type of ours. A refusal is worded as those of [`Field`] are.
pub(crate) fn typed<T: de::DeserializeOwned>(value: &Value) -> Read<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let is_top = error.path().iter().next().is_none();
        let path: String =
            error.path().to_string().chars().take(200).map(crate::diagnostic::printable).collect();
        let (said, path) = (error.inner().to_string().replace('`', ""), if is_top { "" } else { &path });
        let (found, expected) = said.rsplit_once(", expected ").unwrap_or((&said, "of another form"));
        match found.strip_prefix("missing field ") {
            Some(key) => format!("{path}{}{key} is missing", if is_top { "" } else { "." }),
            None if found.starts_with("unknown field") => {
                format!("{path} is not a known field (expected {expected})")
            }
            None if expected.starts_with("struct ") || expected == "a map" => {
                format!("{path} must be an object")
            }
            None => format!("{path} must be {}", expected.replace("f64", "a number")),
        }
    })
}

/// serde_json says where it stopped. What it found there usually shows why.
fn explain(error: &serde_json::Error, text: &str) -> String {
    if text.trim().is_empty() {
        return "not valid JSON: it is empty".to_owned();
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    match line.get(error.column().saturating_sub(1)..) {
        _ if error.is_data() => error.to_string(),
        Some(rest) if error.is_syntax() && !rest.is_empty() => {
            format!("not valid JSON: {error}, which reads {}", excerpt(rest))
        }
        _ => format!("not valid JSON: {error}"),
    }
}

/// The start of some text of the user's, safe to print on one line.
fn excerpt(text: &str) -> String {
    text.chars().take(30).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

/// A value in which no object has a key twice. `Value` alone would silently keep the last.
struct Unambiguous(Value);

impl<'de> Deserialize<'de> for Unambiguous {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(UnambiguousVisitor).map(Self)
    }
}

struct UnambiguousVisitor;

macro_rules! visit_scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E>(self, value: $type) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for UnambiguousVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    visit_scalars!(visit_bool bool, visit_i64 i64, visit_u64 u64, visit_f64 f64, visit_str &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut list = Vec::new();
        while let Some(Unambiguous(item)) = items.next_element()? {
            list.push(item);
        }
        Ok(Value::Array(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = serde_json::Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if object.contains_key(&key) {
                return Err(de::Error::custom(format!("{} is given twice", excerpt(&key))));
            }
            object.insert(key, entries.next_value::<Unambiguous>()?.0);
        }
        Ok(Value::Object(object))
    }
}

impl<'a> Field<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self { value, path: String::new() }
    }

    pub fn value(&self) -> &'a Value {
        self.value
    }

    /// Whether this is the last key of its path.
    pub fn is_named(&self, key: &str) -> bool {
        self.path.rsplit('.').next() == Some(key)
    }

    /// An error saying what this field must be.
    pub fn must_be(&self, expected: &str) -> String {
        let subject = if self.path.is_empty() { "the top level" } else { &self.path };
        match self.value.as_str() {
            // Else a number in quotes would seem to be just what is asked for.
            Some(text) => format!("{subject} must be {expected}, not the text \"{}\"", excerpt(text)),
            None => format!("{subject} must be {expected}"),
        }
    }

    /// An error about one of this object's fields, which `error` names.
    pub fn blame(&self, error: InputError) -> String {
        self.path_to(&error.to_string())
    }

    /// Checks that this is an object with no other keys, so that a misspelt one is not ignored.
    pub fn allow(&self, keys: &[&str]) -> Read<()> {
        let object = self.value.as_object().ok_or_else(|| self.must_be("an object"))?;
        match object.keys().find(|key| !keys.contains(&key.as_str())) {
            Some(key) => {
                let key = excerpt(key);
                Err(format!("{} is not a known field (known: {})", self.path_to(&key), keys.join(", ")))
            }
            None => Ok(()),
        }
    }

    pub fn optional(&self, key: &str) -> Option<Self> {
        let value = self.value.get(key).filter(|value| !value.is_null())?;
        Some(Self { value, path: self.path_to(key) })
    }

    pub fn required(&self, key: &str) -> Read<Self> {
        self.optional(key).ok_or_else(|| format!("{} is missing", self.path_to(key)))
    }

    pub fn items(&self) -> Read<Vec<Self>> {
        let values = self.value.as_array().ok_or_else(|| self.must_be("a list"))?;
        let item = |(index, value)| Self { value, path: format!("{}[{index}]", self.path) };
        Ok(values.iter().enumerate().map(item).collect())
    }

    pub fn number(&self) -> Read<f64> {
        self.value.as_f64().ok_or_else(|| self.must_be("a number"))
    }

    pub fn whole_number(&self, min: u32, max: u32) -> Read<u32> {
        let number = self.value.as_f64().and_then(|number| limits::whole_number(number, min, max));
        number.ok_or_else(|| self.must_be(&format!("a whole number from {min} to {max}")))
    }

    pub fn boolean(&self) -> Read<bool> {
        self.value.as_bool().ok_or_else(|| self.must_be("true or false"))
    }

    fn path_to(&self, key: &str) -> String {
        if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) }
    }
}
