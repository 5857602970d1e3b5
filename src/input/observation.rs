//! What every reader yields.

use super::time::Timestamp;

/// One packet, or one mean of packets, between a node and an anchor.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation<'a> {
    pub(crate) fix: Option<&'a str>,
    pub(crate) tag: Option<&'a str>,
    pub(crate) time: Option<Timestamp>,
    /// A time that is a plain number, as it is written. The id of its fix repeats it.
    pub(crate) time_text: Option<&'a str>,
    pub(crate) anchor: &'a str,
    /// Nothing, if the node was not heard. Its fix exists all the same.
    pub(crate) rssi: Option<f64>,
    pub(crate) snr: Option<f64>,
    /// Where the anchor was, if that came with the reading.
    pub(crate) anchor_position: Option<Position>,
    pub(crate) truth: Option<Position>,
    pub(crate) node_z: Option<f64>,
    /// The measured distance, in a table that has no positions.
    pub(crate) distance_m: Option<f64>,
    pub(crate) source: Source,
}

impl<'a> Observation<'a> {
    /// An RSSI in dBm at the anchor with this id. On a walk the id does not matter.
    pub fn new(anchor: &'a str, rssi_dbm: f64) -> Self {
        Self { anchor, rssi: Some(rssi_dbm), ..Self::default() }
    }

    /// Says which fix it belongs to. Without that, its tag and its time decide.
    pub fn of_fix(self, id: &'a str) -> Self {
        Self { fix: Some(id), ..self }
    }

    /// Says which node was heard.
    pub fn of_tag(self, id: &'a str) -> Self {
        Self { tag: Some(id), ..self }
    }

    /// Says when.
    pub fn at_time(self, time: Timestamp) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Gives LoRa's signal-to-noise ratio, in dB.
    pub fn with_snr(self, snr_db: f64) -> Self {
        Self { snr: Some(snr_db), ..self }
    }

    /// Says where the anchor was, for one that moves.
    pub fn heard_at(self, position: Position) -> Self {
        Self { anchor_position: Some(position), ..self }
    }
}

/// Where an anchor or a node is, in the user's own coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// x and y, or longitude and latitude. Nothing, if a cell is empty.
    pub(crate) coordinates: Option<[f64; 2]>,
    pub(crate) in_degrees: bool,
    pub(crate) z: Option<f64>,
    pub(crate) sigma_a: Option<f64>,
    pub(crate) sigma_p: Option<f64>,
    /// Indices into the names that the survey's tables have for floors and rooms.
    pub(crate) floor: Option<u32>,
    pub(crate) room: Option<u32>,
    /// The columns that gave the coordinates.
    pub(crate) columns: [u16; 2],
}

impl Position {
    /// A position on a plane.
    pub fn metres(x: f64, y: f64) -> Self {
        Self { coordinates: Some([x, y]), ..Self::default() }
    }

    /// A position in WGS 84.
    pub fn degrees(lat: f64, lon: f64) -> Self {
        Self { coordinates: Some([lon, lat]), in_degrees: true, ..Self::default() }
    }

    /// Gives the height, in metres.
    pub fn with_z(self, z: f64) -> Self {
        Self { z: Some(z), ..self }
    }

    /// Gives the error of an anchor's position on each axis, in metres.
    pub fn with_sigma_a(self, sigma_a: f64) -> Self {
        Self { sigma_a: Some(sigma_a), ..self }
    }

    /// Gives the spread of an anchor's readings, in dB.
    pub fn with_sigma_p(self, sigma_p: f64) -> Self {
        Self { sigma_p: Some(sigma_p), ..self }
    }
}

/// A cell of one of the tables, small enough to keep with every packet.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Source {
    pub table: u16,
    pub column: u16,
    /// The line in the table's text, from 1.
    pub line: u32,
}
