//! WiGLE CSV, which the WiGLE app, Kismet and many wardriving boards write.
//!
//! A line that starts with `WigleWifi-1.` stands above the header. Each row is one sighting of a Wi-Fi,
//! Bluetooth or cell transmitter, with the phone's position. `Type` says which.

use super::{LAT, LON, Role, TableDevice, Z, with_column_quoted};

pub(super) const DEVICE: TableDevice = TableDevice {
    name: "WiGLE CSV",
    headings: &["MAC", "RSSI", "CurrentLatitude", "CurrentLongitude"],
    roles: &[
        ("MAC", Role::Tag),
        ("FirstSeen", Role::Time),
        ("RSSI", Role::Rssi),
        ("CurrentLatitude", LAT),
        ("CurrentLongitude", LON),
        ("AltitudeMeters", Z),
        ("AccuracyMeters", Role::Accuracy),
    ],
    name_column: Some("SSID"),
    mend: Some(mend),
    ..TableDevice::USUAL
};

/// The app quotes a network's name where it must, but some boards never do.
fn mend(text: &str, width: usize) -> String {
    let is_header = |line: &str| line.starts_with("MAC,SSID,");
    let Some(header) = text.lines().position(is_header) else { return text.to_owned() };
    let mend_line = |(index, line): (usize, &str)| match line {
        // Logs that were joined repeat the first line.
        _ if index > header && line.starts_with("WigleWifi-") => "\n".to_owned(),
        _ if index <= header || line.contains('"') => format!("{line}\n"),
        _ => with_column_quoted(line, 1, width) + "\n",
    };
    text.lines().enumerate().map(mend_line).collect()
}
