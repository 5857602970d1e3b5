//! Reading users' JSON so that every refusal names the field.

use crate::model::InputError;
use serde_json::Value;

/// A value, and the path that leads to it, such as `anchors[2].sigma_a`.
#[derive(Clone)]
pub(crate) struct Field<'a> {
    value: &'a Value,
    path: String,
}

pub(crate) type Read<T> = Result<T, String>;

/// Parses JSON as editors save it: UTF-8 with or without a byte-order mark, or UTF-16.
pub(crate) fn parse(bytes: &[u8]) -> Read<Value> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    // Without a mark, the zero byte of the first ASCII character gives UTF-16 away.
    let text = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| format!("not valid JSON: {error}"))
}

impl<'a> Field<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self { value, path: String::new() }
    }

    pub fn value(&self) -> &'a Value {
        self.value
    }

    /// An error saying what this field must be.
    pub fn must_be(&self, expected: &str) -> String {
        let subject = if self.path.is_empty() { "the top level" } else { &self.path };
        format!("{subject} must be {expected}")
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
                let key: String = key.chars().take(40).flat_map(char::escape_default).collect();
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
        let fits = |number: &f64| number.fract() == 0.0 && (f64::from(min)..=f64::from(max)).contains(number);
        let number = self.value.as_f64().filter(fits);
        number
            .map(|number| number as u32)
            .ok_or_else(|| self.must_be(&format!("a whole number from {min} to {max}")))
    }

    pub fn boolean(&self) -> Read<bool> {
        self.value.as_bool().ok_or_else(|| self.must_be("true or false"))
    }

    fn path_to(&self, key: &str) -> String {
        if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) }
    }
}
