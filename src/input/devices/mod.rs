//! What is special about each device's log. A device is one file here, and an entry in one of the lists below.

mod airodump;
mod chirpstack;
mod ctt;
mod espresense;
mod meshtastic;
mod motus;
mod open_mqtt_gateway;
mod radiotracking;
pub(super) mod sensor_log;
mod things_stack;
mod uav_rt;
mod wigle;

use super::message::{Message, Packet, scalar};
use super::table::{Axis, Kind, Owner, Role, Row, Table, TableDevice, push_cell};
use super::{InputProblem, Omission};
use serde_json::Value;

/// The first whose headings a table has is its device.
const TABLE_DEVICES: &[&TableDevice] = &[
    &wigle::DEVICE,
    &airodump::DEVICE,
    &meshtastic::RANGE_TEST,
    &radiotracking::DEVICE,
    &uav_rt::DEVICE,
    &motus::DEVICE,
    &ctt::STATION,
    &ctt::NODE_CARD,
    &ctt::NODE_HEALTH,
];

/// Devices whose flat JSON needs only its roles.
const RECORD_DEVICES: &[&TableDevice] = &[&meshtastic::MQTT];

const MESSAGE_DEVICES: &[MessageDevice] =
    &[things_stack::DEVICE, chirpstack::DEVICE, espresense::DEVICE, open_mqtt_gateway::DEVICE];

/// Of the gateways that heard one uplink, so many are read.
const MAX_GATEWAYS: usize = 1000;

const LAT: Role = Role::Position(Owner::Anchor, Axis::Lat);
const LON: Role = Role::Position(Owner::Anchor, Axis::Lon);
const Z: Role = Role::Position(Owner::Anchor, Axis::Z);

/// A device that writes JSON.
struct MessageDevice {
    name: &'static str,
    /// The packets of a message, if it is this device's. A status or a join has none.
    packets: fn(&Message) -> Option<Vec<Packet>>,
}

pub(super) fn of_table(file: &str, headings: &[String]) -> Option<&'static TableDevice> {
    first_of(TABLE_DEVICES, file, headings)
}

pub(super) fn of_records(file: &str, headings: &[String]) -> Option<&'static TableDevice> {
    first_of(RECORD_DEVICES, file, headings)
}

fn first_of(
    devices: &[&'static TableDevice],
    file: &str,
    headings: &[String],
) -> Option<&'static TableDevice> {
    let has = |wanted: &&str| headings.iter().any(|heading| heading.eq_ignore_ascii_case(wanted));
    let name = file.rsplit(['/', '\\']).next().unwrap_or(file).to_ascii_lowercase();
    devices
        .iter()
        .copied()
        .find(|device| device.headings.iter().all(has) && name.contains(device.in_file_name))
}

pub(super) fn of_message(message: &Message) -> Option<(&'static str, Vec<Packet>)> {
    MESSAGE_DEVICES.iter().find_map(|device| Some((device.name, (device.packets)(message)?)))
}

/// The cell of a row under a heading. It is empty if the table has no such column.
fn cell<'a>(table: &Table, row: &'a Row, heading: &str) -> &'a str {
    table.column_named(heading).map_or("", |column| row.cell(column))
}

/// A LoRaWAN gateway's position. Protobuf's JSON leaves off a field that is zero.
fn gateway_position(location: &Value) -> [Option<String>; 3] {
    let [lat, lon, z] = ["latitude", "longitude", "altitude"].map(|key| scalar(&location[key]));
    if lat.is_none() && lon.is_none() {
        return Default::default();
    }
    let or_zero = |value: Option<String>| value.or(Some("0".to_owned()));
    [or_zero(lat), or_zero(lon), z]
}

/// Quotes one column of a line whose writer did not, so that its commas and quotation marks are text.
fn with_column_quoted(line: &str, column: usize, width: usize) -> String {
    let cells: Vec<&str> = line.split(',').collect();
    let Some(spare) = cells.len().checked_sub(width).filter(|_| column < width) else {
        return line.to_owned();
    };
    let mut mended: String = cells[..column].iter().flat_map(|cell| [cell, ","]).collect();
    push_cell(&mut mended, &cells[column..=column + spare].join(","));
    mended.extend(cells[column + spare + 1..].iter().flat_map(|cell| [",", cell]));
    mended
}
