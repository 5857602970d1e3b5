//! Dates of the Gregorian calendar.

use super::DAY;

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
        _ if month_named(b).is_some() => [c, b, a],
        DateOrder::YearFirst => [a, b, c],
        DateOrder::MonthFirst if !text.contains('.') => [c, a, b],
        _ => [c, b, a],
    };
    let whole = |part: &str| part.parse::<u32>().ok().map(i64::from);
    let month = whole(month).or_else(|| month_named(month))?;
    let (year, day) = (whole(year)? + if year.len() == 2 { 2000 } else { 0 }, whole(day)?);
    let is_month = (1..=12).contains(&month) && (1900..=9999).contains(&year) && parts.next().is_none();
    let length = || first_of(year + month / 12, month % 12 + 1) - first_of(year, month);
    (is_month && (1..=length()).contains(&day)).then(|| first_of(year, month) + day - 1)
}

fn month_named(word: &str) -> Option<i64> {
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let index = MONTHS.iter().position(|starts| starts.split(' ').any(|start| word.starts_with(start)))?;
    Some(index as i64 + 1)
}

/// The days from 1970 to the first of a month. Counting from March puts the leap day last.
fn first_of(year: i64, month: i64) -> i64 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 - 719_468
}

/// The year, month and day of a moment.
pub(crate) fn date_of(micros: i64) -> [i64; 3] {
    let days = micros.div_euclid(DAY);
    let first = |months: i64| first_of(months.div_euclid(12), months.rem_euclid(12) + 1);
    // 400 years have 4,800 months and 146,097 days.
    let mut months = 1970 * 12 + (days * 4800).div_euclid(146_097) - 1;
    while first(months + 1) <= days {
        months += 1;
    }
    [months.div_euclid(12), months.rem_euclid(12) + 1, days - first(months) + 1]
}

/// ISO 8601 with no zone, and with milliseconds if there are any.
pub(super) fn iso(micros: i64) -> String {
    let ([year, month, day], clock) = (date_of(micros), micros.rem_euclid(DAY) / 1000);
    let [hour, minute, second, rest] =
        [clock / 3_600_000, clock / 60_000 % 60, clock / 1000 % 60, clock % 1000];
    let fraction = if rest == 0 { String::new() } else { format!(".{rest:03}") };
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}")
}
