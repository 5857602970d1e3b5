//! Which of a table's times are UTC by definition, and which are local.

use super::heading::{is_time_heading, says};
use super::{Column, Role, Table};

impl Table {
    /// Whether the times in a column are UTC by its name or its format, though its cells do not say so.
    pub fn is_utc(&self, column: usize) -> bool {
        self.is_track
            || says(&self.columns[column].name, "utc gmt")
            || self.device.is_some_and(|device| (device.is_utc)(self, column))
    }

    /// Takes its times from an unused column of local ones, if it has that beside UTC, and returns its name.
    pub fn use_local_times(&mut self) -> Option<String> {
        let used = self
            .column(Role::Time)
            .filter(|&used| self.columns[used].chosen.is_none() && self.is_utc(used))?;
        let is_local = |column: &Column| {
            column.is_free() && is_time_heading(&column.name) && says(&column.name, "local")
        };
        let local = self.columns.iter().position(is_local)?;
        (self.columns[used].role, self.columns[local].role) = (Role::Ignore, Role::Time);
        Some(self.columns[local].name.clone())
    }
}
