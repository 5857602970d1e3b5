//! Recognising a text by its content, and making a table of it.

#[cfg(feature = "formats")]
use super::gpx::table as gpx;
use super::json::crs::System;
use super::json::plain::NAME as PLAIN;
use super::json::{self, Found, Messages, geojson, plain};
use super::message::{Message, Packet};
use super::table::{KEY, Kind, NUMBER, Record, Records, Table, decode, is_time_heading};
use super::{InputProblem, Omission, Omissions, devices, text, unread};
use crate::diagnostic::{Outcome, Problem, Spot, SurveyError};
use std::iter::Peekable;

const MAX_TOPIC_PARTS: usize = 12;

/// Whether a file is a saved model, and not readings in JSON.
pub(crate) fn is_model(bytes: &[u8]) -> bool {
    let (start, _) = decode(bytes[..bytes.len().min(1 << 20)].to_vec());
    let has_key = |key: &str| start.contains(&format!("\"{key}\""));
    start.trim_start().starts_with('{') && has_key("path_loss") && (has_key("version") || !has_key("rssi"))
}

pub(super) fn table(name: &str, bytes: Vec<u8>, kind: Option<Kind>) -> Outcome<Table> {
    let refusal = |problem: InputProblem| SurveyError::from(problem.at(Spot::file(name)));
    if let Some(problem) = unread::by_bytes(&bytes) {
        return Err(refusal(problem));
    }
    let (text, is_legacy) = decode(bytes);
    let mut table = match unread::by_text(&text) {
        Some(problem) => return Err(refusal(problem)),
        None if text.trim_start().starts_with('<') => gpx(name, &text, kind)?,
        None if json::is_json(&text) => json_table(name, &text, kind)?,
        None => match text::table(name, &text, kind) {
            Some(table) => table?,
            None => delimited(name, text, kind)?,
        },
    };
    table.is_legacy = is_legacy;
    Ok(table)
}

/// Delimited text, which may be a device's.
pub(super) fn delimited(name: &str, text: String, kind: Option<Kind>) -> Outcome<Table> {
    Table::of_text(name, text, kind, devices::of_table)
}

/// A message's records, and the format that it was recognised as. `number` counts the messages.
pub(super) fn records(
    message: &Message,
    number: usize,
) -> (&'static str, Peekable<impl Iterator<Item = Record>>) {
    let (format, records): (_, Box<dyn Iterator<Item = Record>>) = match devices::of_message(message) {
        Some((format, packets)) => (format, Box::new(packets.into_iter().map(Packet::into_record))),
        None if geojson::is_geojson(&message.body) => {
            (geojson::NAME, Box::new(geojson::records(&message.body)))
        }
        None => (PLAIN, Box::new(plain::records(&message.body, &message.topic))),
    };
    let with_context = move |mut record: Record| {
        let is_time = |name: &str| name == "time" || (format == PLAIN && is_time_heading(name));
        if let Some((name, time)) = &message.time
            && !record.is_empty()
            && !record.iter().any(|(name, _)| is_time(name))
        {
            record.push(((*name).to_owned(), time.clone()));
        }
        if format == PLAIN {
            let parts = (1..=MAX_TOPIC_PARTS).zip(message.topic.split('/').filter(|part| !part.is_empty()));
            record.extend(parts.map(|(place, part)| (format!("topic.{place}"), part.to_owned())));
            let is_keyed = record.iter().any(|(name, _)| name == KEY);
            record.extend(is_keyed.then(|| (NUMBER.to_owned(), number.to_string())));
        }
        record
    };
    (format, records.map(with_context).peekable())
}

fn json_table(name: &str, text: &str, kind: Option<Kind>) -> Outcome<Table> {
    if is_model(text.as_bytes()) {
        let (format, advice) = ("a model or a scenario", "Give it where one is asked for");
        Err(InputProblem::UnreadFormat { format, advice }.at(Spot::file(name)))?;
    }
    // A broker's other traffic, beside a device's messages, is not data.
    let (mut of_devices, mut plain) = (Records::new(name), Records::new(name));
    let (mut omissions, mut plain_lines, mut format) = (Omissions::default(), Vec::new(), None);
    let (mut first_fault, mut notes) = (None, Vec::new());
    for ((line, found), number) in Messages::new(text).zip(1..) {
        let spot = &|| Spot::row(name, line);
        match found {
            Found::Message(message) => {
                let (recognised, mut records) = records(&message, number);
                match System::of(&message.body) {
                    (System::Unusable, Some(problem)) => Err(problem.at(Spot::file(name)))?,
                    (_, Some(problem)) if notes.is_empty() => notes.push(problem.at(Spot::file(name))),
                    _ => {}
                }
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
                let (format, wanted) = match format {
                    Some(geojson::NAME) => (
                        "GeoJSON",
                        "feature that is one point. Of a line or an area, export its points. Give rooms and walls as the site (--site)",
                    ),
                    format => (format.unwrap_or("JSON"), "reading and no point"),
                };
                InputProblem::NoRecords { format, wanted }.at(Spot::file(name))
            }
        })?;
    }
    let mut table = records.into_table_of(format.unwrap_or(PLAIN), kind, devices::of_records)?;
    table.notes.extend(notes);
    table.omissions = omissions;
    Ok(table)
}

#[cfg(not(feature = "formats"))]
fn gpx(name: &str, _: &str, _: Option<Kind>) -> Outcome<Table> {
    Err(unread::in_this_build("GPX").at(Spot::file(name)))?
}
