//! A table's column of times, with any column of dates beside it.

mod order;

use super::time::{
    Clock, DateOrder, SECOND, Timestamp, UNIX_FROM, Written, Zone, compact, date_of, micros_of, parse,
};
use crate::diagnostic::{Diagnostic, Outcome, Problem};
use crate::input::table::{Number, Role, Row, Table};
use crate::input::{Conventions, InputProblem};
use order::find_date_order;

/// Unix time from 1990, and any time before 2100, can be a survey's.
const PLAUSIBLE: std::ops::Range<i64> = 631_152_000 * SECOND..4_102_444_800 * SECOND;
/// A spreadsheet's numbers for the days from 1998 to 2050, and for the first day of 1970.
const DAY_NUMBERS: std::ops::Range<f64> = 36_000.0..55_000.0;
const DAY_NUMBER_OF_1970: i64 = 25_569;
/// The names that several zones share, and the one that is assumed.
const SHARED_ZONES: [(&str, &str); 4] =
    [("CST", "UTC-6"), ("AST", "UTC-4"), ("BST", "UTC+1"), ("IST", "UTC+5:30")];

/// How much depends on the times.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    /// They are only passed on. What cannot be read is no time.
    Optional,
    /// They tell fixes apart. A number of doubtful unit gets a warning.
    Identity,
    /// Their differences count. A number of doubtful unit is refused.
    Duration,
}

pub(crate) struct TimeColumn {
    pub column: usize,
    date: Option<usize>,
    need: Need,
    order: DateOrder,
    /// Set if another order fits all the dates too.
    other_order: Option<DateOrder>,
    zone: Option<Zone>,
    /// Whether the times beside the dates are hours, minutes and seconds with no colons.
    has_bare_clock: bool,
    /// Whether the times beside the dates are seconds that start again each day.
    counts_from_date: bool,
    has_day_fractions: bool,
    is_rounded: bool,
    /// The last cells read and their time, since a log repeats each time for every anchor.
    latest: ([String; 2], Option<Time>),
    /// The first offset from UTC, other than zero, that a cell gives.
    pub offset_seen: Option<Zone>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(crate) struct Time {
    pub value: Timestamp,
    pub is_number: bool,
}

impl TimeColumn {
    /// The table's times, which may be only dates.
    pub fn of(table: &Table, need: Need, conventions: &Conventions) -> Option<Self> {
        let column = table.column(Role::Time).or(table.column(Role::Date))?;
        Some(Self::new(table, column, need, conventions))
    }

    pub fn new(table: &Table, column: usize, need: Need, conventions: &Conventions) -> Self {
        let date = table.column(Role::Date).filter(|&date| date != column);
        let cells = || table.sample(column).filter(|cell| !is_missing(cell));
        let has_unit = table.columns[column].unit().is_some();
        let has_bare_clock =
            date.is_some() && !has_unit && cells().all(|cell| cell.len() >= 5 && is_bare_clock(cell));
        let are_numbers = cells().any(|cell| Number::parse(cell).small().is_some());
        let (order, other_order) = match conventions.date_order {
            Some(order) => (order, None),
            None => find_date_order(table, date.unwrap_or(column)),
        };
        Self {
            column,
            date,
            need,
            order,
            other_order,
            zone: conventions.zone,
            has_bare_clock,
            counts_from_date: are_numbers && date.is_some_and(|date| table.varies(date)),
            // Days since 1900 need many decimals to tell seconds apart.
            has_day_fractions: !has_unit
                && cells().any(|cell| cell.rfind(['.', ',']).is_some_and(|mark| cell.len() - mark > 4)),
            is_rounded: cells().all(has_lost_digits),
            latest: Default::default(),
            offset_seen: None,
            warnings: Vec::new(),
        }
    }

    /// The time of a row, or nothing if its cell is empty.
    pub fn read(&mut self, table: &Table, row: &Row) -> Outcome<Option<Time>> {
        let cells = [row.cell(self.column), self.date.map_or("", |date| row.cell(date))];
        if self.latest.0 != cells {
            self.latest.1 = match self.read_cells(table, row, cells) {
                Err(_) if self.need == Need::Optional => None,
                time => time?,
            };
            for (kept, cell) in self.latest.0.iter_mut().zip(cells) {
                cell.clone_into(kept);
            }
        }
        Ok(self.latest.1)
    }

    fn read_cells(&mut self, table: &Table, row: &Row, [text, date]: [&str; 2]) -> Outcome<Option<Time>> {
        if is_missing(text) {
            return Ok(None);
        }
        let column = self.column;
        let refusal = |problem: InputProblem| problem.at(table.spot(row, column));
        let mut written = if self.has_bare_clock && is_bare_clock(text) {
            let clock = format!("{text:0>6}");
            parse(&format!("{}:{}:{}", &clock[..2], &clock[2..4], &clock[4..]), self.order)
        } else if let Some(number) = Number::parse(text).small().filter(|_| compact(text).is_none()) {
            let value = self.of_number(table, row, number)?;
            if !self.counts_from_date || value.clock() == Clock::Utc {
                return Ok(Some(Time { value, is_number: true }));
            }
            Some(Written { micros: value.micros(), ..Written::default() })
        } else {
            parse(text, self.order)
        }
        .ok_or_else(|| refusal(InputProblem::NotATime))?;

        if let (None, Some(date_column)) = (written.days, self.date) {
            if is_missing(date) {
                return Ok(None);
            }
            let days =
                self.days(date).ok_or_else(|| InputProblem::NotADate.at(table.spot(row, date_column)))?;
            written.days = Some(days);
        }
        self.warn_of_doubts(table, row, written);
        if written.days.is_some() {
            self.offset_seen = self.offset_seen.or(written.zone.filter(|&zone| zone != Zone::UTC));
            written.zone = written.zone.or(self.zone);
        }
        let value = written.timestamp();
        // A clock that was never set gives early dates, so only late ones are wrong.
        if value.micros() >= PLAUSIBLE.end && self.need == Need::Duration {
            Err(refusal(InputProblem::ImplausibleTime(date_of(value.micros())[0])))?;
        }
        Ok(Some(Time { value, is_number: false }))
    }

    fn days(&self, text: &str) -> Option<i64> {
        match text.parse::<f64>() {
            Ok(number) if DAY_NUMBERS.contains(&number) => Some(number as i64 - DAY_NUMBER_OF_1970),
            _ => parse(text, self.order)?.days,
        }
    }

    /// Seconds, unless the header gives a unit. Unix time in ms, µs or ns is known by its size.
    fn of_number(&mut self, table: &Table, row: &Row, number: f64) -> Outcome<Timestamp> {
        let unit = table.columns[self.column].unit();
        let mut seconds = number * unit.unwrap_or(1.0);
        // A stated unit gives way only where it would put Unix time thousands of years ahead.
        if unit.is_some() && seconds.abs() > 1e11 {
            seconds = number;
        }
        while seconds.abs() > 1e11 {
            seconds /= 1e3;
        }
        let micros = micros_of(seconds);
        let is_unix = PLAUSIBLE.contains(&micros);
        if is_unix && self.is_rounded && has_lost_digits(row.cell(self.column)) {
            Err(InputProblem::RoundedTime.at(table.spot(row, self.column)))?;
        }
        let doubt = if self.has_day_fractions && DAY_NUMBERS.contains(&number) {
            Some(InputProblem::DayNumber)
        } else {
            (!is_unix && micros >= UNIX_FROM).then(|| InputProblem::ImplausibleTime(date_of(micros)[0]))
        };
        match doubt {
            Some(problem) if self.need == Need::Identity => self.warn(problem, table, row, self.column),
            Some(problem) => Err(problem.at(table.spot(row, self.column)))?,
            None => {}
        }
        Ok(Timestamp::from_micros(micros, if is_unix { Clock::Utc } else { Clock::Elapsed }))
    }

    fn warn_of_doubts(&mut self, table: &Table, row: &Row, written: Written) {
        if written.lacks_hour {
            self.warn(InputProblem::MinutesAndSeconds, table, row, self.column);
        }
        if let Some(other) = self.other_order.take() {
            let problem = InputProblem::AmbiguousDate { read: self.order.words(), other: other.words() };
            self.warn(problem, table, row, self.date.unwrap_or(self.column));
        }
        let is_used = |zone: &&(&str, &str)| row.cell(self.column).split(' ').any(|word| word == zone.0);
        if written.zone.is_some_and(|zone| zone != Zone::UTC)
            && let Some(&(name, offset)) = SHARED_ZONES.iter().find(is_used)
        {
            self.warn(InputProblem::SharedZoneName { name, offset }, table, row, self.column);
        }
    }

    /// Warns once of each kind of problem.
    fn warn(&mut self, problem: InputProblem, table: &Table, row: &Row, column: usize) {
        if self.need != Need::Optional && self.warnings.iter().all(|known| known.kind() != problem.kind()) {
            self.warnings.push(problem.at(table.spot(row, column)));
        }
    }
}

fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "NA")
}

/// Whether a cell can be a time of day such as 130500.
fn is_bare_clock(cell: &str) -> bool {
    let fits = |clock: u32| clock < 240_000 && clock % 10_000 < 6000 && clock % 100 < 60;
    cell.len() <= 6 && cell.bytes().all(|byte| byte.is_ascii_digit()) && cell.parse().is_ok_and(fits)
}

/// Whether a cell is like 1.70921E+12. Unix time needs ten digits to tell seconds apart.
fn has_lost_digits(cell: &str) -> bool {
    cell.split_once(['e', 'E'])
        .is_some_and(|(digits, _)| digits.bytes().filter(u8::is_ascii_digit).count() < 10)
}
