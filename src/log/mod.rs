//! From observations to fixes: screening levels, grouping by time, projecting, and attaching truth.
//!
//! [`Reader`] and [`SurveyBuilder`] both fill a [`draft::Draft`], which [`finish`] makes into a survey.
//! [`Stream`] makes the same fixes as the observations arrive.

mod anchor_table;
mod builder;
mod building;
#[cfg(test)]
mod building_tests;
mod carrier;
mod combine;
mod coordinates;
mod distances;
mod draft;
mod files;
mod finish;
mod group;
mod intervals;
mod labels;
mod layout;
mod levels;
mod load;
mod merged;
mod open_fixes;
mod options;
mod problem;
mod reader;
mod reports;
mod route;
mod split;
mod stale;
mod standing;
mod stations;
mod stream;
#[cfg(test)]
mod stream_tests;
mod survey;
#[cfg(test)]
mod tests;
mod truth;
mod two_pairs;
mod unused;
mod warnings;
mod window;

pub use crate::input::table::Kind;
pub use crate::input::time::{Clock, Timestamp};
pub use crate::input::time::{DateOrder, TimeFormat, Zone};
pub use crate::input::{Observation, Position};
pub(crate) use crate::site::Station;
pub use builder::SurveyBuilder;
pub use options::{Grouping, ReadOptions, Units};
pub use reader::{Reader, TableInfo};
pub use survey::Survey;
pub(crate) use survey::{Fix, Ranged, Reading};
pub(crate) use {anchor_table::AnchorTable, open_fixes::ClosedFix, stream::Stream};

const MAX_ANCHORS: usize = 10_000;
const MAX_READINGS: usize = 10_000_000;
const MAX_FIXES: usize = 2_000_000;
const MAX_TABLES: usize = 10_000;
