//! What is special about each device's log. A device is one file here, and an entry in one of the lists below.

mod airodump;
mod chirpstack;
mod ctt;
mod espresense;
mod meshtastic;
mod motus;
mod open_mqtt_gateway;
mod things_stack;
mod uav_rt;
mod wigle;

use super::json::{Message, scalar};
use super::table::{Axis, Kind, Owner, Record, Role, Row, Table, push_cell};
use super::{InputProblem, Omission};
use serde_json::Value;

/// The first whose headings a table has is its device.
const TABLE_DEVICES: &[&TableDevice] = &[
    &wigle::DEVICE,
    &airodump::DEVICE,
    &meshtastic::DEVICE,
    &uav_rt::DEVICE,
    &motus::DEVICE,
    &ctt::STATION,
    &ctt::NODE_CARD,
    &ctt::NODE_HEALTH,
];

const MESSAGE_DEVICES: &[MessageDevice] =
    &[things_stack::DEVICE, chirpstack::DEVICE, espresense::DEVICE, open_mqtt_gateway::DEVICE];

/// Of the gateways that heard one uplink, so many are read.
const MAX_GATEWAYS: usize = 1000;

const LAT: Role = Role::Position(Owner::Anchor, Axis::Lat);
const LON: Role = Role::Position(Owner::Anchor, Axis::Lon);
const Z: Role = Role::Position(Owner::Anchor, Axis::Z);

/// A device that writes delimited text.
pub(crate) struct TableDevice {
    pub name: &'static str,
    pub kind: Kind,
    /// A table is the device's if it has all these headings, and its file's name has this text.
    headings: &'static [&'static str],
    in_file_name: &'static str,
    /// Where two columns are listed for a role, the first that the table has is used.
    pub roles: &'static [(&'static str, Role)],
    /// The heading of the name that people know a transmitter by, beside its id.
    pub name_column: Option<&'static str>,
    /// Whether other columns are ignored. If not, their roles are guessed.
    pub has_fixed_columns: bool,
    /// Whether its level rises with the signal from a zero of its own, and is not dBm.
    pub has_own_scale: bool,
    /// How many standard deviations its accuracy is, unless that is the usual 68 % radius.
    pub accuracy_in_sigmas: Option<f64>,
    /// The anchor of a row that names none.
    pub unnamed_anchor: &'static str,
    /// Makes its text into valid CSV with this many columns. Rows keep their lines.
    pub mend: Option<fn(&str, usize) -> String>,
    pub why_left_out: fn(&Table, &Row) -> Option<Omission>,
    pub warning: fn(&Table) -> Option<InputProblem>,
}

impl TableDevice {
    /// What a device's file overrides.
    const USUAL: Self = Self {
        name: "",
        kind: Kind::Readings,
        headings: &[],
        in_file_name: "",
        roles: &[],
        name_column: None,
        has_fixed_columns: true,
        has_own_scale: false,
        accuracy_in_sigmas: None,
        unnamed_anchor: "",
        mend: None,
        why_left_out: |_, _| None,
        warning: |_| None,
    };
}

/// A device that writes JSON.
struct MessageDevice {
    name: &'static str,
    /// The packets of a message, if it is this device's. A status or a join has none.
    packets: fn(&Message) -> Option<Vec<Packet>>,
}

/// What one receiver heard, as the message spells it.
#[derive(Default)]
pub(super) struct Packet {
    time: Option<String>,
    tag: Option<String>,
    anchor: Option<String>,
    rssi: Option<String>,
    snr: Option<String>,
    /// The receiver's latitude, longitude and height.
    position: [Option<String>; 3],
    /// Further fields, for the user to filter by or to give a role.
    others: Vec<(&'static str, Option<String>)>,
}

impl Packet {
    pub fn into_record(self) -> Record {
        let Self { time, tag, anchor, rssi, snr, position: [lat, lon, z], others } = self;
        let usual = [("time", time), ("tag", tag), ("anchor", anchor), ("rssi", rssi), ("snr", snr)];
        let fields = usual
            .into_iter()
            .chain([("anchor_lat", lat), ("anchor_lon", lon), ("anchor_z", z)])
            .chain(others);
        fields.filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

pub(super) fn of_table(file: &str, headings: &[String]) -> Option<&'static TableDevice> {
    let has = |wanted: &&str| headings.iter().any(|heading| heading.eq_ignore_ascii_case(wanted));
    let name = file.rsplit(['/', '\\']).next().unwrap_or(file).to_ascii_lowercase();
    TABLE_DEVICES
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
