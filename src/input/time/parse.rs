//! Dates and times of day, as people and programs write them.

use super::calendar::{DateOrder, days};
use super::zone::Zone;
use super::{Clock, DAY, SECOND, Timestamp, micros_of};

const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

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
    /// A named zone is not applied, since its offset can depend on the rows before.
    pub fn timestamp(self) -> Timestamp {
        let offset = self.zone.and_then(Zone::fixed_micros);
        let clock = match (self.days, offset) {
            (None, _) => Clock::Elapsed,
            (Some(_), None) => Clock::Wall,
            (Some(_), Some(_)) => Clock::Utc,
        };
        let micros = self.days.unwrap_or(0) * DAY + self.micros - offset.unwrap_or(0);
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
        let date = days(text, order).map(|days| Written { days: Some(days), ..Written::default() });
        return date.or_else(|| parse(&with_colons(text)?, order));
    };
    let date = text[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
    let clock = &text[date.len()..];
    if date.is_empty() {
        return time_of_day(clock);
    }
    let (days, clock) = match days(date.trim_end_matches(['T', 't']), order) {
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

/// The time that a serial monitor put before a line, as in `10:00:01.000 -> ` or `[10:00:01] `, and the rest.
pub(crate) fn split_stamp(line: &str) -> (Option<&str>, &str) {
    let bracketed = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let arrow = || line.split_once('>').map(|(stamp, rest)| (stamp.trim_end_matches(['-', ' ']), rest));
    match bracketed.or_else(arrow) {
        Some((stamp, rest)) if stamp.contains(':') && parse(stamp, DateOrder::DayFirst).is_some() => {
            (Some(stamp), rest.trim())
        }
        _ => (None, line),
    }
}

/// Respells a time that was made fit for a file's name, as in 2024-01-31_13-05-09.
fn with_colons(text: &str) -> Option<String> {
    let is_clock = |bytes: &[u8]| matches!(bytes, [b'_' | b'T' | b' ' | b'-', _, _, a @ (b'-' | b'.' | b'_'), _, _, b, _, _] if a == b);
    let start = text.as_bytes().windows(9).skip(8).position(is_clock)? + 8;
    let part = |from: usize, to: usize| text.get(start + from..start + to);
    Some(format!("{} {}:{}:{}", text.get(..start)?, part(1, 3)?, part(4, 6)?, text.get(start + 7..)?))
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
    // Some loggers put a colon before the milliseconds. Two digits there would be a video's frames.
    let millis = parts.next().map_or(Some(0), |millis| whole(millis).filter(|_| millis.len() == 3))?;
    if (minutes >= 60 && hour.is_some()) || seconds >= 61.0 || parts.next().is_some() {
        return None;
    }
    let (hours, zone) = match rest.split_at_checked(2) {
        Some(("AM" | "am", zone)) if hours <= 12 => (hours % 12, zone.trim_start()),
        Some(("PM" | "pm", zone)) if hours < 24 => (hours % 12 + 12, zone.trim_start()),
        _ => (hours, rest),
    };
    // Go, JavaScript and RFC 9557 write the zone's name after its offset.
    let zone = match zone.split_once([' ', '[']) {
        Some(("", name)) => name.trim_end_matches(']'),
        Some(("Z" | "z", _)) => "Z",
        Some((offset, _)) if offset.contains(['+', '-']) => offset,
        _ => zone,
    };
    Some(Written {
        days: None,
        micros: (60 * hours + minutes) * 60 * SECOND + micros_of(seconds) + 1000 * millis,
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
            "02.29.2024 13:05:09",
            "2024-02-29t13:05:09z",
            "2024-02-29T14:05:09+01:00[Europe/Paris]",
            "2024-02-29T14:05:09.000000Z+0100",
            "2024-02-29 13:05:09:000",
            "2024-02-29_13-05-09",
            "2024-02-29 13.05.09",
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
