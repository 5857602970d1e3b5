//! Meshtastic: the `rangetest.csv` that its range test module saves, and the JSON that its gateways publish.
//!
//! The SNR has no role in either. The firmware's radio driver has already taken the noise out of the RSSI.

use super::{LAT, LON, Role, TableDevice, Z, with_column_quoted};
use crate::input::table::push_cell;

const NAME_COLUMN: usize = 2;
const COLUMNS_BEFORE_PAYLOAD: usize = 11;

pub(super) const RANGE_TEST: TableDevice = TableDevice {
    name: "a Meshtastic range test",
    headings: &["from", "sender name", "rx lat", "rx long", "rx snr", "payload"],
    roles: &[
        ("time", Role::Time),
        ("from", Role::Tag),
        ("rx lat", LAT),
        ("rx long", LON),
        ("rx elevation", Z),
        ("rx rssi", Role::Rssi),
        ("hop limit", Role::HopLimit),
    ],
    mend: Some(mend),
    ..TableDevice::USUAL
};

/// `id` numbers the packet, and `sender` is the gateway that heard it.
pub(super) const MQTT: TableDevice = TableDevice {
    name: "Meshtastic messages",
    headings: &["from", "to", "sender", "channel", "rssi"],
    roles: &[
        ("timestamp", Role::Time),
        ("from", Role::Tag),
        ("sender", Role::Anchor),
        ("rssi", Role::Rssi),
        ("hops_away", Role::Hops),
        ("hop_start", Role::HopStart),
        ("hop_limit", Role::HopLimit),
    ],
    ..TableDevice::USUAL
};

/// One firmware writes a row's RSSI after the line end, so that it starts the next line.
fn mend(text: &str, _: usize) -> String {
    let mut rows: Vec<String> = Vec::new();
    for line in text.lines() {
        // A row's own first cell is a time, which has colons.
        let late_rssi =
            line.split_once(',').filter(|(first, _)| first.parse::<i32>().is_ok_and(|rssi| rssi <= 30));
        match (late_rssi, rows.iter_mut().rev().take(2).find(|row| !row.trim().is_empty())) {
            (Some((rssi, rest)), Some(before)) => {
                // A spreadsheet that saves the file pads the first row with an empty cell.
                let is_padded =
                    before.ends_with(',') && before.split(',').count() > COLUMNS_BEFORE_PAYLOAD + 1;
                before.extend([if is_padded { "" } else { "," }, rssi]);
                rows.push(with_text_quoted(rest));
            }
            _ => rows.push(with_text_quoted(line)),
        }
    }
    // The header is written once, so a file that was begun before an update has the old one.
    let ends_in_rssi = |row: &String| {
        row.rsplit_once(',').is_some_and(|(_, last)| last.parse().is_ok_and(|rssi: i32| rssi < 0))
    };
    let has_rssi = rows.iter().any(ends_in_rssi);
    rows.iter_mut()
        .filter(|row| has_rssi && row.ends_with(",hop limit,payload"))
        .for_each(|row| row.push_str(",rx rssi"));
    rows.join("\n") + "\n"
}

/// The sender's name is written with no quotation marks, and the payload with none doubled.
fn with_text_quoted(line: &str) -> String {
    let parts = line.split_once(",\"").and_then(|(start, rest)| Some((start, rest.rsplit_once('"')?)));
    match parts {
        Some((start, (payload, end))) if start.split(',').count() >= COLUMNS_BEFORE_PAYLOAD => {
            let mut row = with_column_quoted(start, NAME_COLUMN, COLUMNS_BEFORE_PAYLOAD) + ",";
            push_cell(&mut row, payload);
            row + end
        }
        _ => line.to_owned(),
    }
}
