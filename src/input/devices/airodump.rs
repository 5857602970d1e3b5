//! The `.log.csv` of airodump-ng: one row for each frame, with the position that gpsd gave.

use super::{LAT, LON, Role, TableDevice, with_column_quoted};

const ESSID_COLUMN: usize = 2;

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "airodump-ng's log",
    headings: &["LocalTime", "GPSTime", "ESSID", "BSSID", "Power"],
    roles: &[
        // GPSTime is in 1900 until the receiver has a fix.
        ("LocalTime", Role::Time),
        ("BSSID", Role::Tag),
        ("Power", Role::Rssi),
        ("Latitude", LAT),
        ("Longitude", LON),
        ("Latitude Error", Role::Accuracy),
    ],
    name_column: Some("ESSID"),
    // gpsd gives the error on one axis at 95 %.
    accuracy_in_sigmas: Some(1.96),
    // A network's name is written as it is, with any commas and quotation marks.
    mend: Some(|text, width| {
        text.lines().map(|line| with_column_quoted(line, ESSID_COLUMN, width) + "\n").collect()
    }),
    // The driver's -1 means that it does not report a level.
    why_left_out: |table, row| (super::cell(table, row, "Power") == "-1").then_some(super::Omission::NoLevel),
    ..TableDevice::USUAL
};
