//! A table's column of times, with any column of dates beside it.

mod numeric_clock;
mod order;
mod wall_clock;

use super::time::{
    Clock, DateOrder, SECOND, Timestamp, UNIX_FROM, Written, Zone, civil_time, compact, micros_of, parse,
};
use crate::diagnostic::{Diagnostic, Outcome, Problem};
use crate::input::table::{Kind, Number, Role, Row, Table};
use crate::input::{Conventions, InputProblem};
use std::cmp::Ordering;
use {numeric_clock::NumericClock, order::find_date_order, wall_clock::WallClock};

/// Unix time from 1990, and any time before 2100, can be a survey's.
const PLAUSIBLE: std::ops::Range<i64> = 631_152_000 * SECOND..4_102_444_800 * SECOND;
/// A spreadsheet's numbers for the days from 1998 to 2050, and for the first day of 1970.
const DAY_NUMBERS: std::ops::Range<f64> = 36_000.0..55_000.0;
const DAY_NUMBER_OF_1970: i64 = 25_569;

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
    wall_clock: WallClock,
    /// The form of the numbers beside the dates, if they are times of day, and whether that is in doubt.
    numeric_clock: Option<(NumericClock, bool)>,
    /// Whether the times beside the dates are seconds that start again each day.
    counts_from_date: bool,
    has_day_fractions: bool,
    is_rounded: bool,
    needs_utc: bool,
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
        let are_numbers = cells().any(|cell| Number::parse(cell).small().is_some());
        let (order, other_order) = match conventions.date_order {
            Some(order) => (order, None),
            None => find_date_order(table, date.unwrap_or(column)),
        };
        let is_utc = [Some(column), date].into_iter().flatten().any(|column| table.is_utc(column));
        let times: Vec<i64> =
            cells().filter_map(|cell| Some(parse(cell, order)?.timestamp().micros())).collect();
        let steps = |order| times.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == order).count();
        let is_reversed = steps(Ordering::Greater) > 2 * steps(Ordering::Less).max(1);
        let may_be_clock = date.is_some() && !has_unit && are_numbers;
        Self {
            column,
            date,
            need,
            order,
            other_order,
            wall_clock: WallClock::new(if is_utc { Some(Zone::UTC) } else { conventions.zone }, is_reversed),
            numeric_clock: may_be_clock.then(|| NumericClock::of(table, column)).flatten(),
            counts_from_date: are_numbers && date.is_some_and(|date| table.varies(date)),
            // Days since 1900 need many decimals to tell seconds apart.
            has_day_fractions: !has_unit
                && cells().any(|cell| cell.rfind(['.', ',']).is_some_and(|mark| cell.len() - mark > 4)),
            is_rounded: cells().all(has_lost_digits),
            needs_utc: conventions.needs_utc && table.kind == Kind::Readings,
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
        let mut written =
            if let Some(micros) = self.numeric_clock.and_then(|(clock, _)| clock.micros(text)) {
                Some(Written { micros, ..Written::default() })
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
        let (value, doubt) = match written.days {
            Some(_) => self.wall_clock.read(written),
            None => (written.timestamp(), None),
        };
        let doubt =
            doubt.or((self.needs_utc && value.clock() == Clock::Wall).then_some(InputProblem::TakenAsUtc));
        doubt.into_iter().for_each(|doubt| self.warn(doubt, table, row, column));
        let offset = written.zone.filter(|&zone| zone != Zone::UTC && written.days.is_some());
        self.offset_seen = self.offset_seen.or(offset);
        // A clock that was never set gives early dates, so only late ones are wrong.
        if value.micros() >= PLAUSIBLE.end && self.need == Need::Duration {
            Err(refusal(InputProblem::ImplausibleTime(civil_time(value.micros()).year())))?;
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
            (!is_unix && micros >= UNIX_FROM)
                .then(|| InputProblem::ImplausibleTime(civil_time(micros).year()))
        };
        match doubt {
            Some(problem) if self.need == Need::Identity => self.warn(problem, table, row, self.column),
            Some(problem) => Err(problem.at(table.spot(row, self.column)))?,
            None => {}
        }
        Ok(Timestamp::from_micros(micros, if is_unix { Clock::Utc } else { Clock::Elapsed }))
    }

    fn warn_of_doubts(&mut self, table: &Table, row: &Row, written: Written) {
        if let Some((clock, true)) = self.numeric_clock {
            self.warn(InputProblem::NumericClock(clock.words()), table, row, self.column);
        }
        if written.lacks_hour {
            self.warn(InputProblem::MinutesAndSeconds, table, row, self.column);
        }
        if let Some(other) = self.other_order.take() {
            let problem = InputProblem::AmbiguousDate { read: self.order.words(), other: other.words() };
            self.warn(problem, table, row, self.date.unwrap_or(self.column));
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

/// Whether a cell is like 1.70921E+12. Unix time needs ten digits to tell seconds apart.
fn has_lost_digits(cell: &str) -> bool {
    cell.split_once(['e', 'E'])
        .is_some_and(|(digits, _)| digits.bytes().filter(u8::is_ascii_digit).count() < 10)
}
