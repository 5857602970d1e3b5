//! Dates, times of day and zones, as people and programs write them.

use super::calendar::{DateOrder, days};
use super::{Clock, DAY, SECOND, Timestamp, micros_of};
use crate::diagnostic::SurveyError;
use crate::input::InputProblem;

/// Names of zones, and their minutes ahead of UTC.
const ZONES: [(&str, i32); 21] = [
    ("Z z UTC GMT WET", 0),
    ("HST", -600),
    ("AKST", -540),
    ("PST AKDT", -480),
    ("MST PDT", -420),
    ("CST MDT", -360),
    ("EST CDT", -300),
    ("AST EDT", -240),
    ("ADT BRT", -180),
    ("CET BST WEST WAT", 60),
    ("EET CEST SAST CAT", 120),
    ("EEST EAT MSK", 180),
    ("IST", 330),
    ("AWST HKT SGT", 480),
    ("JST KST", 540),
    ("ACST", 570),
    ("AEST", 600),
    ("ACDT", 630),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// A fixed offset from UTC. It is parsed from text such as `+02:00`, `UTC-5` or `CEST`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone {
    minutes: i32,
}

impl Zone {
    pub(crate) const UTC: Self = Self { minutes: 0 };

    pub(super) fn micros(self) -> i64 {
        i64::from(self.minutes) * 60 * SECOND
    }

    fn named(text: &str) -> Option<Self> {
        if let Some(zone) = ZONES.iter().find(|zone| zone.0.split(' ').any(|name| name == text)) {
            return Some(Self { minutes: zone.1 });
        }
        let text = text.strip_prefix("UTC").or(text.strip_prefix("GMT")).unwrap_or(text);
        let (sign, digits) = text.split_at_checked(1).filter(|(sign, _)| matches!(*sign, "+" | "-"))?;
        let (hours, minutes) = digits.split_at_checked(digits.find(':').unwrap_or(digits.len().min(2)))?;
        let minutes =
            if minutes.is_empty() { 0 } else { minutes.trim_start_matches(':').parse::<u8>().ok()? };
        let offset = 60 * i32::from(hours.parse::<u8>().ok()?) + i32::from(minutes);
        (minutes < 60 && offset <= 24 * 60)
            .then_some(Self { minutes: if sign == "-" { -offset } else { offset } })
    }
}

impl std::str::FromStr for Zone {
    type Err = SurveyError;

    fn from_str(text: &str) -> Result<Self, SurveyError> {
        let zone = Self::named(&text.trim().to_ascii_uppercase());
        Ok(zone.ok_or_else(|| InputProblem::UnknownZone(text.to_owned()))?)
    }
}

impl std::fmt::Display for Zone {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (sign, minutes) = (if self.minutes < 0 { '-' } else { '+' }, self.minutes.abs());
        write!(out, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}

/// The parts that a cell has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Written {
    /// Since 1970.
    pub days: Option<i64>,
    /// Since midnight. With no date it may be over a day.
    pub micros: i64,
    pub zone: Option<Zone>,
    /// Whether it is like 05:09.5, which has no hour.
    pub lacks_hour: bool,
}

impl Written {
    pub fn timestamp(self) -> Timestamp {
        let clock = match (self.days, self.zone) {
            (None, _) => Clock::Elapsed,
            (Some(_), None) => Clock::Wall,
            (Some(_), Some(_)) => Clock::Utc,
        };
        let micros = self.days.unwrap_or(0) * DAY + self.micros - self.zone.map_or(0, Zone::micros);
        Timestamp::from_micros(micros, clock)
    }
}

/// A date, a time of day or both.
pub(crate) fn parse(text: &str, order: DateOrder) -> Option<Written> {
    if let Some(written) = compact(text) {
        return Some(written);
    }
    let text = without_weekday(text);
    let Some(colon) = text.find(':') else {
        return Some(Written { days: Some(days(text, order)?), ..Written::default() });
    };
    let date = text[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
    let clock = &text[date.len()..];
    if date.is_empty() {
        return time_of_day(clock);
    }
    let (days, clock) = match days(date.trim_end_matches('T'), order) {
        Some(days) => (days, clock),
        None => {
            // C's ctime puts the year after the time.
            let (clock, year) = clock.rsplit_once(' ').filter(|(_, year)| year.len() == 4)?;
            (days(&format!("{date} {year}"), order)?, clock)
        }
    };
    time_of_day(clock)?.on(days)
}

impl Written {
    /// A time of day, on a day.
    pub(super) fn on(self, days: i64) -> Option<Self> {
        (self.micros <= DAY + SECOND).then_some(Self { days: Some(days), ..self })
    }
}

fn without_weekday(text: &str) -> &str {
    let is_weekday =
        text.get(..3).is_some_and(|start| WEEKDAYS.iter().any(|day| day.eq_ignore_ascii_case(start)));
    if is_weekday {
        text.trim_start_matches(char::is_alphabetic).trim_start_matches([',', ' '])
    } else {
        text
    }
}

/// A moment with no separators, such as 20240131130500 or 20240131T1305Z.
pub(crate) fn compact(text: &str) -> Option<Written> {
    let (date, rest) =
        text.split_at_checked(8).filter(|_| text.starts_with("20") || text.starts_with("199"))?;
    if !date.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let clock = rest.strip_prefix(['T', '_', '-', ' ']).unwrap_or(rest);
    let clock = match clock.bytes().take_while(u8::is_ascii_digit).count() {
        4 => format!("{}:{}", &clock[..2], &clock[2..]),
        6 => format!("{}:{}:{}", &clock[..2], &clock[2..4], &clock[4..]),
        9 => format!("{}:{}:{}.{}", &clock[..2], &clock[2..4], &clock[4..6], &clock[6..]),
        _ => return None,
    };
    time_of_day(&clock).filter(|clock| !clock.lacks_hour)?.on(days(date, DateOrder::DayFirst)?)
}

fn time_of_day(text: &str) -> Option<Written> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !matches!(c, ':' | '.' | ',')).unwrap_or(text.len());
    let (mut parts, rest) = (text[..end].split(':'), text[end..].trim());
    let (hour, minute, second) = match (parts.next()?, parts.next()?, parts.next()) {
        (hour, minute, Some(second)) => (Some(hour), minute, second),
        (minute, second, None) if second.contains(['.', ',']) => (None, minute, second),
        (hour, minute, None) => (Some(hour), minute, "0"),
    };
    let whole = |part: &str| part.parse::<u32>().ok().filter(|&number| number < 1_000_000).map(i64::from);
    let (hours, minutes) = (hour.map_or(Some(0), whole)?, whole(minute)?);
    let seconds: f64 = second.parse().or_else(|_| second.replace(',', ".").parse()).ok()?;
    if (minutes >= 60 && hour.is_some()) || seconds >= 61.0 || parts.next().is_some() {
        return None;
    }
    let (hours, zone) = match rest.split_at_checked(2) {
        Some(("AM" | "am", zone)) if hours <= 12 => (hours % 12, zone.trim_start()),
        Some(("PM" | "pm", zone)) if hours < 24 => (hours % 12 + 12, zone.trim_start()),
        _ => (hours, rest),
    };
    // Go and JavaScript write the zone's name after its offset.
    let zone = match zone.split_once(' ') {
        Some((offset, _)) if offset.contains(['+', '-']) => offset,
        _ => zone,
    };
    Some(Written {
        days: None,
        micros: (60 * hours + minutes) * 60 * SECOND + micros_of(seconds),
        zone: if zone.is_empty() { None } else { Some(Zone::named(zone)?) },
        lacks_hour: hour.is_none(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(text: &str, order: DateOrder) -> Option<f64> {
        parse(text, order).map(|written| written.timestamp().seconds())
    }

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
            "29 févr. 2024 13:05:09",
            "February 29, 2024 13:05:09 UTC",
            "2/29/24 13:05:09",
            "Thu Feb 29 13:05:09 2024",
            "Thu Feb 29 14:05:09 CET 2024",
            "Thu, 29 Feb 2024 14:05:09 +0100",
            "Thu Feb 29 2024 14:05:09 GMT+0100 (Central European Standard Time)",
        ] {
            assert_eq!(seconds(text, DateOrder::MonthFirst), Some(1_709_211_909.0), "{text}");
        }
    }

    #[test]
    fn what_no_calendar_or_clock_has_is_no_time() {
        for text in
            ["2/29/24", "2023-02-29", "2024-04-31", "2024-01-01 25:00", "2024-01-01 10:60", "10:00 XY"]
        {
            assert_eq!(parse(text, DateOrder::DayFirst), None, "{text}");
        }
    }

    #[test]
    fn spelling_and_reading_undo_each_other() {
        for day in -20_000..40_000 {
            let time = Timestamp::from_micros(day * DAY + 3_723_250_000, Clock::Utc);
            assert_eq!(parse(&time.to_string(), DateOrder::DayFirst).map(Written::timestamp), Some(time));
        }
    }
}
