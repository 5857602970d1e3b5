//! Cellular Tracking Technologies: a SensorStation's raw data and node health, and a node's own card.

use super::{InputProblem, Kind, LAT, LON, Omission, Role, Row, Table, TableDevice, cell};
use std::collections::HashMap;

pub(super) const STATION: TableDevice = TableDevice {
    name: "a CTT station's raw data",
    headings: &["Time", "RadioId", "TagId", "TagRSSI", "NodeId"],
    roles: &[("Time", Role::Time), ("TagId", Role::Tag), ("TagRSSI", Role::Rssi), ("NodeId", Role::Anchor)],
    // Users add their test points to these rows.
    has_fixed_columns: false,
    // The station's own radios leave the node empty.
    unnamed_anchor: "station",
    is_utc: is_own_time,
    why_left_out: |table, row| is_cut_short(table, row).then_some(Omission::CutShort),
    warning: unvalidated_tags,
    ..TableDevice::USUAL
};

/// The node's id is only in the name of the folder.
pub(super) const NODE_CARD: TableDevice = TableDevice {
    name: "a CTT node's card",
    headings: &["time", "id", "rssi"],
    in_file_name: "beep_",
    roles: &[("time", Role::Time), ("id", Role::Tag), ("rssi", Role::Rssi)],
    has_fixed_columns: false,
    is_utc: is_own_time,
    why_left_out: |table, row| {
        let has_part_of_rssi =
            row.is_unfinished && cell(table, row, "rssi").parse().is_ok_and(|rssi: i32| rssi > -20);
        (has_part_of_rssi || is_cut_short(table, row)).then_some(Omission::CutShort)
    },
    ..TableDevice::USUAL
};

/// Each node reports its GPS position again and again.
pub(super) const NODE_HEALTH: TableDevice = TableDevice {
    name: "CTT node health",
    kind: Kind::Anchors,
    headings: &["Time", "NodeId", "NodeRSSI", "Latitude", "Longitude"],
    roles: &[("Time", Role::Time), ("NodeId", Role::Anchor), ("Latitude", LAT), ("Longitude", LON)],
    is_utc: is_own_time,
    why_left_out: |table, row| is_cut_short(table, row).then_some(Omission::CutShort),
    ..TableDevice::USUAL
};

/// Stations and nodes keep UTC. Users add columns of local time.
fn is_own_time(table: &Table, column: usize) -> bool {
    table.column_named("Time") == Some(column)
}

/// Power can fail, or a card be pulled, in the middle of a line.
fn is_cut_short(table: &Table, row: &Row) -> bool {
    row.is_unfinished && row.width() < table.columns.len()
}

/// A tag's id is validated if it came with a checksum. Noise gives many ids that never are.
fn unvalidated_tags(table: &Table) -> Option<InputProblem> {
    let (tag, validated) = (table.column(Role::Tag)?, table.column_named("Validated")?);
    if table.filters.iter().any(|filter| filter.column == validated) {
        return None;
    }
    let (mut rows, mut is_validated) = (table.rows(), HashMap::<String, bool>::new());
    while let Some(row) = rows.next_row() {
        match (is_validated.get_mut(row.cell(tag)), row.cell(validated)) {
            (Some(known), flag) => *known |= flag == "1",
            (None, flag @ ("0" | "1")) => drop(is_validated.insert(row.cell(tag).to_owned(), flag == "1")),
            (None, _) => {}
        }
    }
    let (never, all) =
        (is_validated.values().filter(|&&is_validated| !is_validated).count(), is_validated.len());
    // Older tags and stations have no checksum at all.
    (never > 0 && never < all).then_some(InputProblem::UnvalidatedTags { never, all })
}
