//! Telling what the columns of a log with no header hold, from their cells alone.

use super::heading::Heading;
use super::{Number, Table, is_level};
use crate::input::address;
use crate::input::time::{DateOrder, parse};

/// Unix time in seconds, from 2001 on. Larger numbers may be in ms.
const MIN_UNIX_TIME: f64 = 1e9;

impl Table {
    /// Only a table with one column of levels, beside one of ids, is clear enough.
    pub(super) fn guess_missing_headings(&mut self) {
        if self.columns.iter().any(|column| !column.name.is_empty()) {
            return;
        }
        let mostly = |index, fits: &dyn Fn(&str) -> bool| {
            5 * self.sample(index).filter(|cell| fits(cell)).count() > 4 * self.first_rows.len()
        };
        let is_time = |cell: &str| match Number::parse(cell).small() {
            Some(number) => number > MIN_UNIX_TIME,
            None => cell.contains(':') && parse(cell, DateOrder::DayFirst).is_some(),
        };
        let is_date = |cell: &str| parse(cell, DateOrder::DayFirst).is_some();
        let is_text = |cell: &str| Number::parse(cell) == Number::Unreadable;
        let name_of = |index| match () {
            () if mostly(index, &is_level) => "rssi",
            () if mostly(index, &|cell| is_text(cell) && address::digits(cell).is_some()) => "mac",
            () if mostly(index, &is_time) => "time",
            () if mostly(index, &is_date) => "date",
            () if mostly(index, &is_text) => "name",
            () => "",
        };
        let names: Vec<&str> = (0..self.columns.len()).map(name_of).collect();
        let count = |wanted: &str| names.iter().filter(|&&name| name == wanted).count();
        // Any other column could be a time or a fix, and leaving it out would merge fixes.
        if count("rssi") == 1 && count("mac") + count("name") > 0 && (count("") == 0 || count("time") > 0) {
            self.columns.iter_mut().zip(names).for_each(|(column, name)| column.heading = Heading::of(name));
        }
    }
}
