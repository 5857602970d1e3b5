//! The VHF signals that tRackIT's pyradiotracking logs, in one file for each station.

use super::{Role, TableDevice};

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "tRackIT's signals",
    headings: &["Device", "Time", "Frequency", "Duration", "avg (dBW)"],
    // `Device` numbers the station's receivers, and is no tag.
    roles: &[("Time", Role::Time), ("Frequency", Role::Tag), ("avg (dBW)", Role::Rssi)],
    has_own_scale: true,
    ..TableDevice::USUAL
};
