//! Timestamps, as far as grouping a log into windows needs them.

use super::Number;

const DAY_S: f64 = 86_400.0;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// Smaller numbers are a stopwatch's, and larger ones Unix time.
const UNIX_FROM_S: f64 = 1e8;

/// Unix time from 1990, and any time before 2100, can be a survey's.
const PLAUSIBLE_S: std::ops::Range<f64> = 631_152_000.0..4_102_444_800.0;
/// Names of zones, and their hours ahead of UTC.
const ZONES: [(&str, f64); 21] = [
    ("HST", -10.0),
    ("AKST", -9.0),
    ("PST AKDT", -8.0),
    ("MST PDT", -7.0),
    ("CST MDT", -6.0),
    ("EST CDT", -5.0),
    ("AST EDT", -4.0),
    ("ADT BRT", -3.0),
    ("Z z UTC GMT WET", 0.0),
    ("CET BST WEST WAT", 1.0),
    ("EET CEST SAST CAT", 2.0),
    ("EEST EAT MSK", 3.0),
    ("IST", 5.5),
    ("AWST HKT SGT", 8.0),
    ("JST KST", 9.0),
    ("ACST", 9.5),
    ("AEST", 10.0),
    ("ACDT", 10.5),
    ("AEDT", 11.0),
    ("NZST", 12.0),
    ("NZDT", 13.0),
];
/// The names that several zones share, and the one that is assumed.
pub(crate) const SHARED_ZONES: [(&str, &str); 4] =
    [("CST", "UTC-6"), ("AST", "UTC-4"), ("BST", "UTC+1"), ("IST", "UTC+5:30")];

/// How to read a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A plain number as seconds. Unix time in ms, µs or ns is known by its size.
pub(crate) fn seconds_of_number(text: &str) -> Option<f64> {
    let mut value =
        Number::parse(text).small().filter(|value| value.abs() < 1e20 && compact(text).is_none())?;
    while value.abs() > 1e11 {
        value /= 1e3;
    }
    Some(value)
}

/// Whether a survey can have been made then. A clock that was never set gives early dates, but not Unix time.
pub(crate) fn is_plausible(seconds: f64, is_number: bool) -> bool {
    PLAUSIBLE_S.contains(&seconds) || seconds < if is_number { UNIX_FROM_S } else { PLAUSIBLE_S.end }
}

/// A moment with no separators, such as 20240131130500 or 20240131T1305Z.
fn compact(text: &str) -> Option<f64> {
    let (date, rest) =
        text.split_at_checked(8).filter(|_| text.starts_with("20") || text.starts_with("199"))?;
    let clock = rest.strip_prefix(['T', '_', '-', ' ']).unwrap_or(rest);
    let digits = clock.bytes().take_while(u8::is_ascii_digit).count();
    let clock = match digits {
        4 => format!("{}:{}", &clock[..2], &clock[2..]),
        6 => format!("{}:{}:{}", &clock[..2], &clock[2..4], &clock[4..]),
        9 => format!("{}:{}:{}.{}", &clock[..2], &clock[2..4], &clock[4..6], &clock[6..]),
        _ => return None,
    };
    Some(days(date, DateOrder::DayFirst)? * DAY_S + time_of_day(&clock)?)
}

/// A date, a time of day or both, as seconds since 1970. A time with no zone is left as it is.
pub(crate) fn seconds_of_date(text: &str, order: DateOrder) -> Option<f64> {
    if let Some(seconds) = compact(text) {
        return Some(seconds);
    }
    let Some(colon) = text.find(':') else { return Some(days(text, order)? * DAY_S) };
    let date = text[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
    let clock = time_of_day(&text[date.len()..])?;
    Some(if date.is_empty() { clock } else { days(date.trim_end_matches('T'), order)? * DAY_S + clock })
}

fn days(text: &str, order: DateOrder) -> Option<f64> {
    let mut parts = text.split(['-', '/', '.', ' ', ',', '_']).filter(|part| !part.is_empty());
    let [a, b, c] = match parts.next()? {
        date if date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit()) => {
            [&date[..4], &date[4..6], &date[6..]]
        }
        first => [first, parts.next()?, parts.next()?],
    };
    let named = |part: &str| {
        MONTHS.iter().position(|month| part.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(month)))
    };
    let is_month_first = order == DateOrder::MonthFirst && named(b).is_none() && !text.contains('.');
    let [year, month, day] = match a.len() {
        _ if named(a).is_some() => [c, a, b],
        4 => [a, b, c],
        _ if is_month_first => [c, a, b],
        _ => [c, b, a],
    };
    let whole = |part: &str| part.parse::<u32>().ok().map(i64::from);
    let month = named(month).map_or_else(|| whole(month), |index| Some(index as i64 + 1))?;
    let (year, day) = (whole(year)? + if year.len() == 2 { 2000 } else { 0 }, whole(day)?);
    let is_date = (1..=12).contains(&month) && (1..=31).contains(&day) && (1900..=9999).contains(&year);
    (is_date && parts.next().is_none()).then(|| (first_of(year, month) + day - 1) as f64)
}

/// The days from 1970 to the first of a month. Counting from March puts the leap day last.
fn first_of(year: i64, month: i64) -> i64 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - 719_468
}

fn time_of_day(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !matches!(c, ':' | '.' | ',')).unwrap_or(text.len());
    let (mut parts, rest) =
        (text[..end].split(':').map(|part| Number::parse(part).small()), text[end..].trim());
    let (hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0.0))?);
    if hour > 24.0 || minute >= 60.0 || second >= 61.0 || parts.next().is_some() {
        return None;
    }
    let (hour, zone) = match rest.split_at_checked(2) {
        Some(("AM" | "am", zone)) => (hour % 12.0, zone.trim_start()),
        Some(("PM" | "pm", zone)) => (hour % 12.0 + 12.0, zone.trim_start()),
        _ => (hour, rest),
    };
    let hour = if zone.is_empty() { hour } else { hour - zone_hours(zone)? };
    Some((hour * 60.0).round() * 60.0 + minute * 60.0 + second)
}

fn zone_hours(text: &str) -> Option<f64> {
    if let Some(zone) = ZONES.iter().find(|zone| zone.0.split(' ').any(|name| name == text)) {
        return Some(zone.1);
    }
    let text = text.strip_prefix("UTC").or(text.strip_prefix("GMT")).unwrap_or(text);
    let (sign, digits) = text.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "+" | "-"))?;
    let (hours, minutes) = digits.split_at_checked(digits.find(':').unwrap_or(digits.len().min(2)))?;
    let minutes = if minutes.is_empty() { 0 } else { minutes.trim_start_matches(':').parse::<u32>().ok()? };
    let offset = f64::from(hours.parse::<u32>().ok()?) + f64::from(minutes) / 60.0;
    (offset <= 24.0).then_some(if sign == "-" { -offset } else { offset })
}

/// One spelling for each moment, to the millisecond: ISO 8601, or seconds for a stopwatch's.
pub(crate) fn spell(seconds: f64) -> String {
    let milliseconds = (seconds * 1e3).round() as i64;
    if seconds < UNIX_FROM_S {
        return (milliseconds as f64 / 1e3).to_string();
    }
    let (days, clock) = (milliseconds / 86_400_000, milliseconds % 86_400_000);
    let mut months = 1970 * 12 + days * 12 / 366 - 1;
    while first_of((months + 1) / 12, (months + 1) % 12 + 1) <= days {
        months += 1;
    }
    let (year, month) = (months / 12, months % 12 + 1);
    let day = days - first_of(year, month) + 1;
    let [hour, minute, second, rest] =
        [clock / 3_600_000, clock / 60_000 % 60, clock / 1000 % 60, clock % 1000];
    let fraction = if rest == 0 { String::new() } else { format!(".{rest:03}") };
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_moment_agrees() {
        for text in [
            "2024-02-29T13:05:09",
            "2024-02-29 13:05:09Z",
            "2024/02/29 18:35:09+05:30",
            "2024-02-29T08:05:09.000-0500",
            "29.02.2024 13:05:09",
            "20240229130509",
            "20240229130509000",
            "20240229T130509Z",
            "20240229_183509+05:30",
            "20240229 13:05:09",
            "2024-02-29 08:05:09 EST",
            "2024-02-29 2:05:09 PM CET",
            "2024-02-29 15:05:09 UTC+2",
            "29 Feb 2024 1:05:09 PM",
            "February 29, 2024 13:05:09 UTC",
        ] {
            assert_eq!(seconds_of_date(text, DateOrder::MonthFirst), Some(1_709_211_909.0), "{text}");
        }
        assert_eq!(seconds_of_date("2/29/24 13:05:09", DateOrder::MonthFirst), Some(1_709_211_909.0));
        assert_eq!(seconds_of_date("2/29/24 13:05:09", DateOrder::DayFirst), None);
        assert_eq!(seconds_of_number("1709211909250").map(spell).unwrap(), "2024-02-29T13:05:09.250");
    }

    #[test]
    fn spelling_and_reading_undo_each_other() {
        for day in 2000..40_000 {
            let seconds = f64::from(day) * DAY_S + 3723.0;
            assert_eq!(seconds_of_date(&spell(seconds), DateOrder::DayFirst), Some(seconds));
        }
    }
}
