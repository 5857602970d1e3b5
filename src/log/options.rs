//! What the user says about how to read a survey.

use super::problem::AssemblyProblem;
use super::{DateOrder, TimeFormat, Zone};
use crate::diagnostic::Outcome;
use crate::input::Conventions;
use crate::input::time::micros_of;
use crate::model::limits::Limit;

const WINDOW: Limit = Limit::new(1e-3, 1e9, " s");

/// What makes one fix.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Grouping {
    /// An id, or else a tag at one time, as the table has them.
    #[default]
    AsTable,
    /// A tag in a window of this many seconds.
    Window(f64),
    /// As the table has them if most fixes then have three anchors, and else a window chosen from the log.
    ChosenWindow,
    /// A transmitter, heard by one moving receiver. The positions in the rows are the receiver's.
    Walk,
}

impl Grouping {
    /// The length of a window that is given, in microseconds.
    pub(super) fn window(self) -> Outcome<Option<i64>> {
        let Self::Window(seconds) = self else { return Ok(None) };
        Ok(Some(micros_of(WINDOW.check("the time window", seconds).map_err(AssemblyProblem::BadWindow)?)))
    }
}

/// What coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Units {
    /// Metres, even under the headings of latitude and longitude.
    Metres,
    /// x is the longitude, and y the latitude.
    Degrees,
}

/// What tables cannot say about themselves. Start from the default, and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What makes one fix.
    pub grouping: Grouping,
    /// RSSI values that mean not heard.
    pub not_heard: Vec<f64>,
    /// What the coordinates are, where their headings and values leave a doubt.
    pub units: Option<Units>,
    /// Whether RSSI that is all positive is a scale of its own, and not dBm without the sign.
    pub keep_positive: bool,
    /// The zone of dates and times that have none.
    pub zone: Option<Zone>,
    /// How to read a date such as 01/02/03.
    pub date_order: Option<DateOrder>,
    /// The rows to keep, each as `[TABLE:]COLUMN=VALUE` or `[TABLE:]COLUMN!=VALUE`.
    /// Of several values for one column, any will do.
    pub filters: Vec<String>,
    /// The form of the output's `time`. Without it, a number that names a fix stays as it was written.
    pub time_format: Option<TimeFormat>,
}

impl ReadOptions {
    pub(super) fn conventions(&self) -> Conventions {
        Conventions {
            not_heard: self.not_heard.clone(),
            zone: self.zone,
            date_order: self.date_order,
            needs_utc: self.time_format == Some(TimeFormat::Unix),
            are_metres: self.units == Some(Units::Metres),
            ..Conventions::default()
        }
    }
}
