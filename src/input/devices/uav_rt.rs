//! The pulses of a VHF tag as UAV-RT's TagTracker logs them from a drone.
//!
//! The level is the pulse's SNR. The noise changes little over a flight, and finding needs no absolute power.

use super::{LAT, LON, Omission, Role, TableDevice, Z};

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "UAV-RT pulses",
    headings: &["tag_id", "start_time_seconds", "snr", "stft_score"],
    roles: &[
        ("tag_id", Role::Tag),
        ("start_time_seconds", Role::Time),
        ("snr", Role::Rssi),
        ("latitude", LAT),
        ("longitude", LON),
        ("altitude_rel", Z),
        // Older versions have these names for the same three.
        ("position_x", LAT),
        ("_y", LON),
        ("_z", Z),
    ],
    has_own_scale: true,
    // The start and the end of a turn are rows of four cells.
    why_left_out: |table, row| super::cell(table, row, "snr").is_empty().then_some(Omission::NotAPulse),
    ..TableDevice::USUAL
};
