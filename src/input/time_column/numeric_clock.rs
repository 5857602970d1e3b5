//! A time of day that is written as a number, beside a column of dates.

use crate::input::table::Number;
use crate::input::time::{DAY, SECOND, micros_of};
use crate::input::{Omissions, Table};

/// So many different counts of seconds would not all pass for a clock's digits by chance.
const CONVINCING_VALUES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NumericClock {
    /// As a spreadsheet stores it: 0.5 is noon.
    DayFraction,
    Hhmm,
    /// It may have a fraction, as in NMEA's 130559.00.
    Hhmmss,
}

impl NumericClock {
    /// The form that fits every cell of a column, and whether the cells could be seconds all the same.
    pub fn of(table: &Table, column: usize) -> Option<(Self, bool)> {
        let mut forms = vec![Self::DayFraction, Self::Hhmm, Self::Hhmmss];
        let (mut rows, mut values, mut digits, mut is_sure) = (table.rows(), Vec::new(), 0, false);
        let mut omissions = Omissions::default();
        while let Some(row) = rows.next_row().filter(|_| !forms.is_empty()) {
            let cell = row.cell(column);
            let is_data = table.admits(row, &mut omissions).unwrap_or(false);
            let Some(value) = Number::parse(cell).small().filter(|_| is_data) else { continue };
            forms.retain(|form| form.micros(cell).is_some());
            let whole = cell.split(['.', ',']).next().unwrap_or_default();
            digits = digits.max(whole.len());
            is_sure |= (whole.len() > 1 && whole.starts_with('0')) || value > 86_400.0;
            if values.len() < CONVINCING_VALUES && !values.contains(&value) {
                values.push(value);
            }
        }
        is_sure |= values.len() == CONVINCING_VALUES;
        let (form, least) = match digits {
            0 | 1 if values.iter().any(|&value| value > 0.0) => (Self::DayFraction, 0.0),
            3 | 4 => (Self::Hhmm, 100.0),
            5 | 6 => (Self::Hhmmss, 10_000.0),
            _ => return None,
        };
        // A count of seconds starts small, and a clock does so only just after midnight.
        let is_likely = is_sure || values.iter().all(|&value| value >= least);
        let has_many_decimals = || table.sample(column).any(|cell| cell.len() > "0.123".len());
        is_sure = if form == Self::DayFraction { has_many_decimals() } else { is_sure };
        (is_likely && forms.contains(&form)).then_some((form, !is_sure))
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::DayFraction => "a fraction of a day",
            Self::Hhmm => "hours and minutes",
            Self::Hhmmss => "hours, minutes and seconds",
        }
    }

    /// The microseconds since midnight.
    pub fn micros(self, cell: &str) -> Option<i64> {
        let value = Number::parse(cell).small().filter(|value| (0.0..240_000.0).contains(value))?;
        let hhmmss = match self {
            Self::DayFraction => {
                // Seven decimals of a day resolve only hundredths of a second, so the time was in whole ones.
                let step = if (value * 1e7 - (value * 1e7).round()).abs() < 1e-6 { SECOND } else { 1000 };
                return (value < 1.0).then(|| (value * (DAY / step) as f64).round() as i64 * step);
            }
            Self::Hhmm => Some(100.0 * value).filter(|_| value.fract() == 0.0)?,
            Self::Hhmmss => value,
        };
        let (hours, minutes, seconds) = (hhmmss as i64 / 10_000, hhmmss as i64 / 100 % 100, hhmmss % 100.0);
        (hours < 24 && minutes < 60 && seconds < 60.0)
            .then(|| (60 * hours + minutes) * 60 * SECOND + micros_of(seconds))
    }
}
