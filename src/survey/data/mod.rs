//! A survey as the rest of the crate sees it: anchors, fixes and their readings.

pub(crate) mod frame;
pub(crate) mod names;

use crate::diagnostic::{Count, Diagnostic};
use crate::model::{Point, Rect};
use std::ops::Range;
use {frame::Frame, names::Names};

/// Anchors, the readings of each fix, and any true positions. A fix is one position of a node.
///
/// Positions are metres. Latitude and longitude are projected onto a plane at the anchors' centre.
#[derive(Clone, Debug)]
pub struct Survey {
    pub(super) frame: Frame,
    pub(super) anchor_names: Names,
    pub(super) stations: Vec<Station>,
    pub(super) fix_names: Names,
    pub(super) tags: Names,
    /// Whether fixes are named after a time.
    pub(super) is_log: bool,
    pub(super) fixes: Vec<Fix>,
    pub(super) readings: Vec<Reading>,
    /// The number of packets that went into the readings.
    pub(super) packets: usize,
    pub(super) was_negated: bool,
    pub(super) notes: Vec<Diagnostic>,
}

/// An anchor at one position. An anchor that moves has many.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub anchor: usize,
    pub position: Option<Point>,
    pub z: Option<f64>,
    pub sigma_a: Option<f64>,
    pub sigma_p: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    pub(super) readings: Range<usize>,
    pub tag: Option<usize>,
    pub truth: Option<Point>,
    /// The row that gave the truth.
    pub truth_line: usize,
    pub z: Option<f64>,
}

/// All the packets of one fix at one station.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub station: u32,
    pub packets: u32,
    pub rssi: f64,
}

impl Survey {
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
        &self.frame
    }

    pub(crate) fn anchor_names(&self) -> &Names {
        &self.anchor_names
    }

    pub(crate) fn tags(&self) -> &Names {
        &self.tags
    }

    pub(crate) fn stations(&self) -> &[Station] {
        &self.stations
    }

    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    pub(crate) fn fix_id(&self, fix: usize) -> &str {
        self.fix_names.get(fix)
    }

    pub(crate) fn readings(&self) -> &[Reading] {
        &self.readings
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
        let [lon, lat] = self.frame.unproject(position);
        self.frame.is_degrees().then_some((lat, lon))
    }

    pub(crate) fn readings_of(&self, fix: usize) -> &[Reading] {
        &self.readings[self.fixes[fix].readings.clone()]
    }

    /// The station of a reading, and its position. Readings from a station without one are never kept.
    pub(crate) fn station_of(&self, reading: &Reading) -> (&Station, Point) {
        let station = &self.stations[reading.station as usize];
        (station, station.position.unwrap_or_default())
    }

    /// The fixes that have truth.
    pub(crate) fn known_fixes(&self) -> Vec<usize> {
        (0..self.fixes.len()).filter(|&fix| self.fixes[fix].truth.is_some()).collect()
    }

    /// The rectangle round the anchors.
    pub(crate) fn extent(&self) -> Rect {
        Rect::around(self.stations.iter().filter_map(|station| station.position))
            .unwrap_or(Rect::at(Point::default()))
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
        let (anchors, fixes) = (Count(self.anchor_names.len(), "anchor"), Count(self.fixes.len(), "fix"));
        let (known, readings) = (self.known_fixes().len(), Count(self.readings.len(), "reading"));
        let packets = if self.packets > self.readings.len() {
            format!(" from {} packets", self.packets)
        } else {
            String::new()
        };
        let units = if self.frame.is_degrees() { "latitude and longitude" } else { "metres" };
        format!("{anchors}, {fixes} ({known} with truth) and {readings}{packets}, in {units}")
    }
}
