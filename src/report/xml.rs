//! What KML and GPX share.

use super::record::Record;
use crate::diagnostic::printable;
use crate::log::{Clock, Timestamp};
use crate::site::Site;

pub(super) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// A user's text as the content of an element. Characters that XML cannot hold are replaced.
pub(super) fn escaped(text: &str) -> String {
    let mut xml = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '\u{fffe}' | '\u{ffff}' => xml.push('\u{fffd}'),
            _ => xml.push(printable(character)),
        }
    }
    xml
}

/// As XML Schema's `dateTime`, which must have a date.
pub(super) fn date_time(time: Timestamp) -> String {
    let clock = if time.clock() == Clock::Elapsed { Clock::Utc } else { time.clock() };
    Timestamp::from_micros(time.micros(), clock).to_string()
}

impl Record<'_> {
    /// Its ellipse, status, floor and room in words, as the content of an element.
    pub(super) fn description(&self, site: &Site) -> String {
        let location = self.row.location;
        let axes = location.ellipse.map_or(String::new(), |ellipse| {
            format!("95 % semi-axes {:.1} m and {:.1} m; ", ellipse.major_m, ellipse.minor_m)
        });
        let chance =
            |name: &str, probability: f64| format!("{} ({:.0} %)", escaped(name), 100.0 * probability);
        let floor =
            self.row.floor(site).map_or(String::new(), |(name, it)| format!("; floor {}", chance(name, it)));
        let room =
            self.row.room(site).map(|(name, it)| format!("; room {}", chance(name.unwrap_or("none"), it)));
        format!("{axes}status {}{floor}{}", location.status.name(), room.unwrap_or_default())
    }
}
