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
    // The app wrote local time until August 2023.
    is_utc: |table, column| table.sample(column).all(|time| time >= "2023-09" && time.starts_with("20")),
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
        _ if index <= header => format!("{line}\n"),
        _ if line.contains('"') => with_all_cells(line, width) + "\n",
        _ => with_column_quoted(&with_all_cells(line, width), 1, width) + "\n",
    };
    text.lines().enumerate().map(mend_line).collect()
}

/// Kismet's Wi-Fi rows lack the two cells before the type that version 1.6 added. The last of those is empty for Wi-Fi.
fn with_all_cells(line: &str, width: usize) -> String {
    const WIDTH_1_6: usize = 14;
    match line.strip_suffix(",WIFI") {
        Some(start) if width == WIDTH_1_6 && start.ends_with(|last: char| last.is_ascii_digit()) => {
            format!("{start},,,WIFI")
        }
        _ => line.to_owned(),
    }
}
