//! JSON: an array of messages, one on each line, or the lines that `mosquitto_sub -v` prints.

mod geojson;
mod plain;
mod scan;

pub(super) use scan::{Found, MAX_DEPTH, Messages};

use super::devices::{self, Packet};
use super::table::{Kind, Record, Records, Table, is_time_heading};
use super::{InputProblem, Omission, Omissions};
use crate::diagnostic::{Outcome, Problem, Spot};
use serde_json::Value;
use std::iter::Peekable;

/// A longer text is a payload, and no id, time or number. A longer name is no heading.
const MAX_TEXT_BYTES: usize = 256;
pub(super) const PLAIN: &str = "JSON records";

/// One JSON object, and what stood before it on its line.
pub(super) struct Message<'a> {
    pub time: Option<&'a str>,
    pub topic: &'a str,
    pub body: Value,
}

impl Message<'_> {
    /// Its records, and the format that it was recognised as.
    pub fn records(&self) -> (&'static str, Peekable<impl Iterator<Item = Record>>) {
        let (format, records): (_, Box<dyn Iterator<Item = Record>>) = match devices::of_message(self) {
            Some((format, packets)) => (format, Box::new(packets.into_iter().map(Packet::into_record))),
            None if geojson::is_geojson(&self.body) => {
                (geojson::NAME, Box::new(geojson::records(&self.body)))
            }
            None => (PLAIN, Box::new(plain::records(&self.body, self.topic))),
        };
        let with_time = move |mut record: Record| {
            let is_time = |name: &str| name == "time" || (format == PLAIN && is_time_heading(name));
            if let Some(time) = self.time
                && !record.is_empty()
                && !record.iter().any(|(name, _)| is_time(name))
            {
                record.push(("time".to_owned(), time.to_owned()));
            }
            record
        };
        (format, records.map(with_time).peekable())
    }
}

/// Whether one of the first lines starts a JSON object or array, after any time and topic.
pub(super) fn is_json(text: &str) -> bool {
    let start = text[..text.floor_char_boundary(1 << 16)].trim_start();
    let opens_array =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
    opens_array || start.starts_with('{') || start.lines().take(50).any(is_message)
}

/// Whether a line is a JSON object, after any time and topic.
pub(super) fn is_message(line: &str) -> bool {
    line.starts_with("{\"") || scan::split_prefix(line).is_some()
}

pub(super) fn table(name: &str, text: &str, kind: Option<Kind>) -> Outcome<Table> {
    if super::file::is_model(text.as_bytes()) {
        let (format, advice) = ("a model or a scenario", "Give it where one is asked for");
        Err(InputProblem::UnreadFormat { format, advice }.at(Spot::file(name)))?;
    }
    // A broker's other traffic, beside a device's messages, is not data.
    let (mut of_devices, mut plain) = (Records::new(name), Records::new(name));
    let (mut omissions, mut plain_lines, mut format) = (Omissions::default(), Vec::new(), None);
    let mut first_fault = None;
    for (line, found) in Messages::new(text) {
        let spot = &|| Spot::row(name, line);
        match found {
            Found::Message(message) => {
                let (recognised, mut records) = message.records();
                if records.peek().is_none() {
                    omissions.add(Omission::OtherMessage, spot);
                } else if recognised == PLAIN {
                    plain_lines.push(line);
                } else {
                    format = format.or(Some(recognised));
                }
                for record in records {
                    match recognised {
                        _ if record.is_empty() => omissions.add(Omission::NotAPoint, spot),
                        PLAIN => plain.push(&record, line)?,
                        _ => of_devices.push(&record, line)?,
                    }
                }
            }
            Found::Other => omissions.add(Omission::OtherMessage, spot),
            Found::Broken(cause) => {
                omissions.add(Omission::BrokenJson, spot);
                first_fault = first_fault.or(Some((line, cause)));
            }
            Found::OverLimit(problem) => Err(problem.at(spot()))?,
        }
    }
    let records = if format.is_some() { of_devices } else { plain };
    if format.is_some() {
        plain_lines.iter().for_each(|&line| omissions.add(Omission::OtherMessage, &|| Spot::row(name, line)));
    }
    if records.is_empty() {
        Err(match first_fault {
            Some((line, cause)) => InputProblem::Damaged { format: "JSON", cause }.at(Spot::row(name, line)),
            None => {
                InputProblem::NoRecords { format: format.unwrap_or("JSON"), wanted: "reading and no point" }
                    .at(Spot::file(name))
            }
        })?;
    }
    let mut table = records.into_table(format.unwrap_or(PLAIN), kind)?;
    table.omissions = omissions;
    Ok(table)
}

/// The text of a string, a number or a flag.
pub(super) fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => (text.len() <= MAX_TEXT_BYTES).then(|| text.clone()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}
