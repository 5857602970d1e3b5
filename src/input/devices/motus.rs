//! Detections from the Motus network, as the `alltags` table of its R package has them.

use super::{InputProblem, LAT, LON, Omission, Role, TableDevice, cell};

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "Motus detections",
    headings: &["motusTagID", "sig", "ts"],
    roles: &[
        ("motusTagID", Role::Tag),
        ("tsCorrected", Role::Time),
        ("ts", Role::Time),
        ("sig", Role::Rssi),
        // A deployment is one receiver at one place.
        ("recvDeployName", Role::Anchor),
        ("recvDeployID", Role::Anchor),
        ("recvSiteName", Role::Anchor),
        ("recv", Role::Anchor),
        ("recvDeployLat", LAT),
        ("recvDeployLon", LON),
        ("recvLat", LAT),
        ("recvLon", LON),
        ("gpsLat", LAT),
        ("gpsLon", LON),
    ],
    anchor_name_and_id: Some(["recvDeployName", "recvDeployID"]),
    // A SensorGnome gives dB under its full scale, and a Lotek receiver 0 to 255.
    has_own_scale: true,
    why_left_out: |table, row| (cell(table, row, "motusFilter") == "0").then_some(Omission::FalseDetection),
    warning: |_| Some(InputProblem::DirectionalAntennas),
    ..TableDevice::USUAL
};
