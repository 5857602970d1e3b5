//! A survey as the rest of the crate sees it: anchors, fixes and their readings.

use crate::diagnostic::{Count, Diagnostic};
use crate::input::time::{TimeFormat, Timestamp};
use crate::model::{Point, Rect};
use crate::site::{Site, Station, frame::Frame, names::Names, plan::Zone};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Anchors, the readings of each fix, and any true positions. A fix is one position of a node.
///
/// Positions are metres. Latitude and longitude are projected onto a plane at the anchors' centre.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub(crate) site: Arc<Site>,
    pub(crate) fix_names: Names,
    pub(crate) tags: Names,
    pub(crate) tag_names: HashMap<String, String>,
    /// Whether fixes are named after a time.
    pub(crate) is_log: bool,
    pub(super) is_walk: bool,
    pub(super) window_s: Option<f64>,
    pub(super) ranged: Vec<Ranged>,
    pub(crate) fixes: Vec<Fix>,
    pub(super) readings: Vec<Reading>,
    /// The number of packets that went into the readings.
    pub(super) packets: usize,
    pub(super) time_format: Option<TimeFormat>,
    pub(super) was_negated: bool,
    pub(super) notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    pub(crate) readings: Range<usize>,
    pub tag: Option<usize>,
    pub truth: Option<Point>,
    /// Indices into the building's storeys and rooms. Either may be known without the position.
    pub true_storey: Option<usize>,
    pub true_room: Option<usize>,
    /// The row that gave the truth.
    pub truth_line: usize,
    pub z: Option<f64>,
    pub(crate) time: Option<Timestamp>,
    /// Whether its id ends in a time that is a plain number, as the table has it.
    pub(crate) has_written_time: bool,
    /// Whether its readings are seen to be those of several transmitters.
    pub is_merged: bool,
}

impl Fix {
    /// The start of its window or interval, or else the time of its first row.
    pub fn time(&self) -> Option<Timestamp> {
        self.time
    }
}

/// A packet at a measured distance, from a table that has no positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranged {
    pub distance_m: f64,
    /// As [`Reading::signal`].
    pub signal: f64,
}

/// All the packets of one fix at one station.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub station: u32,
    pub packets: u32,
    pub rssi: f64,
    /// The RSSI less the noise that LoRa's SNR shows to be in it. Without an SNR it is the RSSI.
    pub signal: f64,
}

impl Survey {
    /// A survey with no readings yet.
    pub(crate) fn of_site(site: Arc<Site>) -> Self {
        Self { site, ..Self::default() }
    }

    /// What reading the tables left out or had to assume, as sentences for the user.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(|note| note.text.as_str())
    }

    /// The same warnings, each with its kind, its place in a file and its remedy.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// The number of fixes that have a true position.
    pub fn fixes_with_truth(&self) -> usize {
        self.fixes.iter().filter(|fix| fix.truth.is_some()).count()
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.site.frame
    }

    pub(crate) fn anchor_names(&self) -> &Names {
        &self.site.anchor_names
    }

    pub(crate) fn tags(&self) -> &Names {
        &self.tags
    }

    pub(crate) fn stations(&self) -> &[Station] {
        &self.site.stations
    }

    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// The tag of the fix that has this index among the rows of a [`Located`].
    pub fn tag_of(&self, fix: usize) -> Option<&str> {
        Some(self.tags().get(self.fixes().get(fix)?.tag?))
    }

    /// Its time, which in a log with windows is the start of its window.
    pub fn time_of(&self, fix: usize) -> Option<Timestamp> {
        self.fixes().get(fix)?.time()
    }

    pub(crate) fn fix_id(&self, fix: usize) -> &str {
        self.fix_names.get(fix)
    }

    /// What a walk's log calls a transmitter beside its id, such as a network's SSID.
    pub(crate) fn name_of(&self, fix: usize) -> Option<&str> {
        self.tag_names.get(self.fix_id(fix)).map(String::as_str)
    }

    /// The id, after the name if there is one.
    pub(crate) fn label_of(&self, fix: usize) -> String {
        let id = self.fix_id(fix);
        self.name_of(fix).map_or(id.to_owned(), |name| format!("{name} ({id})"))
    }

    pub(crate) fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// Whether each fix is a transmitter, heard by one receiver from many places.
    pub fn is_walk(&self) -> bool {
        self.is_walk
    }

    /// The length of the windows that the log was grouped into, whether given or chosen.
    pub fn window_s(&self) -> Option<f64> {
        self.window_s
    }

    /// Whether it has only RSSI at measured distances, and so no fixes. That is enough to calibrate.
    pub fn has_only_distances(&self) -> bool {
        !self.ranged.is_empty()
    }

    pub(crate) fn ranged(&self) -> &[Ranged] {
        &self.ranged
    }

    /// The cell of a fix in the output's `time` column. A number that names a fix stays as it was written.
    pub(crate) fn time_text(&self, fix: usize) -> Option<String> {
        let about = &self.fixes[fix];
        let after_tag = about.tag.map_or(0, |tag| self.tags.get(tag).len() + 1);
        match self.fix_id(fix).get(after_tag..) {
            Some(written) if about.has_written_time && self.time_format.is_none() => Some(written.to_owned()),
            _ => about.time.map(|time| self.time_format.unwrap_or(TimeFormat::Iso).spell(time)),
        }
    }

    /// Whether no anchor has more than one station.
    pub(crate) fn anchors_stand_still(&self) -> bool {
        self.site.anchors_stand_still()
    }

    pub(crate) fn is_log(&self) -> bool {
        self.is_log
    }

    /// Whether the RSSI was all positive, and was given a minus sign.
    pub(crate) fn was_negated(&self) -> bool {
        self.was_negated
    }

    /// The latitude and longitude of a position, if the anchors were given in degrees.
    pub fn lat_lon(&self, position: Point) -> Option<(f64, f64)> {
        let [lon, lat] = self.site.frame.unproject(position);
        self.site.frame.is_degrees().then_some((lat, lon))
    }

    pub(crate) fn readings_of(&self, fix: usize) -> &[Reading] {
        &self.readings[self.fixes[fix].readings.clone()]
    }

    /// The station of a reading, and its position. Readings from a station without one are never kept.
    pub(crate) fn station_of(&self, reading: &Reading) -> (&Station, Point) {
        let station = &self.site.stations[reading.station as usize];
        (station, station.position.unwrap_or_default())
    }

    pub(crate) fn all_fixes(&self) -> Vec<usize> {
        (0..self.fixes.len()).collect()
    }

    /// The position and the zone of the anchor that heard a fix best.
    pub(crate) fn strongest_anchor(&self, fix: usize) -> Option<(Point, Zone)> {
        let (station, position) =
            self.station_of(self.readings_of(fix).iter().max_by(|a, b| a.rssi.total_cmp(&b.rssi))?);
        Some((position, self.site.zone_of(station)))
    }

    /// The fixes that have truth.
    pub(crate) fn known_fixes(&self) -> Vec<usize> {
        (0..self.fixes.len()).filter(|&fix| self.fixes[fix].truth.is_some()).collect()
    }

    /// The rectangle round the anchors, rooms and walls.
    pub(crate) fn extent(&self) -> Rect {
        self.site.extent()
    }

    /// A position in the user's coordinates, for reading.
    pub(crate) fn spell(&self, position: Point) -> String {
        match self.lat_lon(position) {
            Some((lat, lon)) => format!("{lat:.6}, {lon:.6}"),
            None => format!("{:.2}, {:.2}", position.x, position.y),
        }
    }

    /// One line on what was read.
    pub fn summary(&self) -> String {
        let (anchors, fixes) =
            (Count(self.site.anchor_names.len(), "anchor"), Count(self.fixes.len(), "fix"));
        let (known, readings) = (self.known_fixes().len(), Count(self.readings.len(), "reading"));
        let packets = if self.packets > self.readings.len() {
            format!(" from {} packets", self.packets)
        } else {
            String::new()
        };
        let units = if self.site.frame.is_degrees() { "latitude and longitude" } else { "metres" };
        if self.has_only_distances() {
            format!("{} at measured distances", Count(self.ranged.len(), "reading"))
        } else if self.is_walk {
            let transmitters = Count(self.fixes.len(), "transmitter");
            format!("a walk with {transmitters} ({known} with truth) and {readings}, in {units}")
        } else {
            format!("{anchors}, {fixes} ({known} with truth) and {readings}{packets}, in {units}")
        }
    }
}
