//! Dates of the Gregorian calendar.

use jiff::SignedDuration;
use jiff::civil::{self, Date, DateTime};

const EPOCH: Date = civil::date(1970, 1, 1);

/// The first letters of each month's name in English, German, Dutch, French, Spanish, Italian and Portuguese.
const MONTHS: [&str; 12] = [
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz mrt maa",
    "apr avr abr",
    "may mai mei mag",
    "jun juin giu",
    "jul juil lug",
    "aug aoû ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
];

/// How to read a date such as 01/02/03.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 1 February 2003.
    DayFirst,
    /// 2 January 2003.
    MonthFirst,
    /// 3 February 2001.
    YearFirst,
}

impl DateOrder {
    /// Every order, the most usual first.
    pub const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];

    /// Its name in flags, such as `day-first`.
    pub fn name(self) -> &'static str {
        match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
            Self::YearFirst => "year-first",
        }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::DayFirst => "day first",
            Self::MonthFirst => "month first",
            Self::YearFirst => "year first",
        }
    }
}

/// The days since 1970 of a date. `order` matters only where the date itself does not show it.
pub(super) fn days(text: &str, order: DateOrder) -> Option<i64> {
    let mut parts = text.split(['-', '/', '.', ' ', ',', '_']).filter(|part| !part.is_empty());
    let [a, b, c] = match parts.next()? {
        date if date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit()) => {
            [&date[..4], &date[4..6], &date[6..]]
        }
        first => [first, parts.next()?, parts.next()?],
    };
    let [year, month, day] = match order {
        _ if month_named(a).is_some() => [c, a, b],
        _ if a.len() == 4 => [a, b, c],
        DateOrder::YearFirst if c.len() != 4 => [a, b, c],
        _ if month_named(b).is_some() => [c, b, a],
        DateOrder::YearFirst => return None,
        DateOrder::MonthFirst => [c, a, b],
        _ => [c, b, a],
    };
    let month = month.parse().ok().or_else(|| month_named(month))?;
    let year = year.parse::<i16>().ok()? + if year.len() == 2 { 2000 } else { 0 };
    let date = Date::new(year, month, day.parse().ok()?).ok()?;
    (year >= 1900 && parts.next().is_none()).then(|| date.duration_since(EPOCH).as_hours() / 24)
}

fn month_named(word: &str) -> Option<i8> {
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let index = MONTHS.iter().position(|starts| starts.split(' ').any(|start| word.starts_with(start)))?;
    Some(index as i8 + 1)
}

/// The date and the time of day, so many microseconds after the start of 1970.
pub(crate) fn civil_time(micros: i64) -> DateTime {
    DateTime::from(EPOCH).saturating_add(SignedDuration::from_micros(micros))
}

/// ISO 8601 with no zone, and with milliseconds if there are any.
pub(super) fn iso(micros: i64) -> String {
    let time = civil_time(micros);
    format!("{time:.*}", if time.millisecond() == 0 { 0 } else { 3 })
}
