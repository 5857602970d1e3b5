//! A phone's log of all its sensors, in which each line says its kind: GetSensorData's, which the IPIN competitions
//! use, and that of Microsoft's Indoor Location Competition.

use crate::input::table::Record;

pub(crate) const NAME: &str = "a phone's sensor log";

const FIELDS: [&str; 7] = ["type", "time", "last_seen", "ssid", "bssid", "frequency", "rssi"];

/// Whether a line is some sensor's.
pub(crate) fn is_line(line: &str) -> bool {
    const KINDS: &str = "ACCE GYRO MAGN PRES LIGH PROX HUMI TEMP AHRS GNSS SOUN POSI WIFI BLUE BLE4";
    line.split_once(';').is_some_and(|(first, _)| KINDS.split(' ').any(|kind| kind == first))
        || line.split('\t').nth(1).is_some_and(|kind| kind.starts_with("TYPE_"))
}

/// The reading on a radio's line.
pub(crate) fn record(line: &str) -> Option<Record> {
    let cells: Vec<&str> =
        line.trim_end_matches(';').split(if line.contains("\tTYPE_") { '\t' } else { ';' }).collect();
    let beacon;
    let values = match cells[..] {
        [kind @ "WIFI", time, seen, ssid, .., mac, rssi] if mac.contains(':') => {
            [kind, time, seen, ssid, mac, "", rssi]
        }
        [kind @ "WIFI", time, seen, ssid, .., mac, mhz, rssi] => [kind, time, seen, ssid, mac, mhz, rssi],
        [kind @ ("BLUE" | "BLE4"), time, name, mac, rssi, ..] if mac.contains(':') => {
            [kind, time, "", name, mac, "", rssi]
        }
        [kind @ "BLE4", time, major, minor, rssi] => {
            beacon = [major, minor].join("_");
            [kind, time, "", "", &beacon, "", rssi]
        }
        [time, kind @ "TYPE_WIFI", ssid, mac, rssi, mhz, seen] => [kind, time, seen, ssid, mac, mhz, rssi],
        [time, kind @ "TYPE_BEACON", _uuid, _major, _minor, _power, rssi, _distance, mac, ..] => {
            [kind, time, "", "", mac, "", rssi]
        }
        _ => return None,
    };
    Some(FIELDS.iter().zip(values).map(|(name, value)| ((*name).to_owned(), value.to_owned())).collect())
}
