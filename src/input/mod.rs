//! From a file's bytes to observations and positions.
//!
//! Every format first becomes a [`Table`], so that roles, filters and messages work alike for all of
//! them. [`readings`] then turns a table's rows into [`Observation`]s, and [`positions`] into
//! [`Position`]s. docs/devices.md says how to add a format.
//!
//! Each module imports only those before it: `address`, `role`, `problem`, `omission`, `time`, `observation`, `table`,
//! `message`, the formats (`devices`, `json`, `gpx`, `text`, `unread`, `workbook`), `detect`, `file`, and then the
//! readers of rows (`time_column`, `hops`, `cached`, `identity`, `positions`, `readings`, `lines`).

pub(crate) mod address;
mod cached;
pub(crate) mod detect;
mod devices;
pub(crate) mod file;
#[cfg(feature = "formats")]
mod gpx;
mod hops;
pub(crate) mod identity;
pub(crate) mod json;
pub(crate) mod lines;
mod message;
mod observation;
mod omission;
pub(crate) mod positions;
mod problem;
pub(crate) mod readings;
mod role;
pub(crate) mod table;
mod text;
pub(crate) mod time;
pub(crate) mod time_column;
mod unread;
#[cfg(feature = "formats")]
mod workbook;

pub(crate) use observation::Source;
pub use observation::{Observation, Position};
pub(crate) use omission::{Omission, Omissions};
pub(crate) use problem::InputProblem;
pub(crate) use table::Table;
#[cfg(feature = "formats")]
pub(crate) use unread::is_espresense_config;

use identity::Channels;
use time::{DateOrder, Zone};

/// What tables cannot say about their own cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conventions {
    pub not_heard: Vec<f64>,
    pub zone: Option<Zone>,
    pub date_order: Option<DateOrder>,
    /// Whether times will be written as Unix time, which needs their zone.
    pub needs_utc: bool,
    /// Whether coordinates are metres even under the headings of latitude and longitude.
    pub are_metres: bool,
    /// Which pair to use in a table that has both.
    pub prefer_degrees: bool,
    /// The tags, where those are frequencies.
    pub channels: Channels,
}
