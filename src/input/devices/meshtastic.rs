//! The `rangetest.csv` that Meshtastic's range test module saves on the receiving node.

use super::{LAT, LON, Role, TableDevice, Z, with_column_quoted};
use crate::input::table::push_cell;

const NAME_COLUMN: usize = 2;
const COLUMNS_BEFORE_PAYLOAD: usize = 11;

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "a Meshtastic range test",
    headings: &["from", "sender name", "rx lat", "rx long", "rx snr", "payload"],
    roles: &[
        ("time", Role::Time),
        ("from", Role::Tag),
        ("rx lat", LAT),
        ("rx long", LON),
        ("rx elevation", Z),
        ("rx snr", Role::Snr),
        ("rx rssi", Role::Rssi),
        ("hop limit", Role::HopLimit),
    ],
    mend: Some(mend),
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
