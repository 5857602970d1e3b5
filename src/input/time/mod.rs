//! Time as a value, and reading it from text.

mod calendar;
mod parse;
mod zone;

pub use calendar::DateOrder;
pub(crate) use parse::parse;
pub use zone::Zone;
pub(super) use {calendar::civil_time, parse::Written, parse::compact, parse::split_stamp};

use std::fmt;

pub(crate) const SECOND: i64 = 1_000_000;
pub(crate) const DAY: i64 = 86_400 * SECOND;
/// Smaller numbers of seconds are a stopwatch's, and larger ones Unix time.
pub(super) const UNIX_FROM: i64 = 100_000_000 * SECOND;
/// About 8,000 years, so that no sum of two times overflows.
const MAX_MICROS: i64 = 250_000_000_000 * SECOND;

/// What a [`Timestamp`] counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clock {
    /// The start of 1970 in UTC. The time came with a zone, or as Unix time.
    Utc,
    /// The start of 1970 on a wall clock whose zone is not known.
    Wall,
    /// Some moment that the log does not name, such as its start or the last midnight.
    Elapsed,
}

/// A time, in whole microseconds.
///
/// `Display` gives ISO 8601, with a `Z` if it is UTC, or seconds for an elapsed time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timestamp {
    micros: i64,
    clock: Clock,
}

impl Timestamp {
    /// A time from its microseconds. Beyond about 8,000 years it is clamped.
    pub fn from_micros(micros: i64, clock: Clock) -> Self {
        Self { micros: micros.clamp(-MAX_MICROS, MAX_MICROS), clock }
    }

    /// Unix time.
    pub fn utc(seconds: f64) -> Self {
        Self::from_micros(micros_of(seconds), Clock::Utc)
    }

    /// Seconds since the start of a log.
    pub fn elapsed(seconds: f64) -> Self {
        Self::from_micros(micros_of(seconds), Clock::Elapsed)
    }

    /// Microseconds since the start of its clock.
    pub fn micros(self) -> i64 {
        self.micros
    }

    /// Seconds since the start of its clock.
    pub fn seconds(self) -> f64 {
        self.micros as f64 / 1e6
    }

    /// What it counts from.
    pub fn clock(self) -> Clock {
        self.clock
    }

    /// ISO 8601, unless it is an elapsed time, which has no date.
    pub fn iso(self) -> Option<String> {
        (self.clock != Clock::Elapsed).then(|| self.to_string())
    }

    pub(crate) fn shifted(self, micros: i64) -> Self {
        Self::from_micros(self.micros.saturating_add(micros), self.clock)
    }

    /// The start of the window that it is in. Windows start at multiples of their length.
    pub(crate) fn window_start(self, window_micros: i64) -> Self {
        self.shifted(-self.micros.rem_euclid(window_micros))
    }

    pub(crate) fn to_nearest_milli(self) -> Self {
        self.shifted(500).window_start(1000)
    }

    /// As the id of a fix spells it: to the millisecond, and with no zone.
    pub(crate) fn id(self) -> String {
        let rounded = self.to_nearest_milli();
        if self.micros < UNIX_FROM { rounded.seconds().to_string() } else { calendar::iso(rounded.micros) }
    }
}

/// The form of the output's `time`. A time with no date is seconds in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeFormat {
    /// ISO 8601, such as `2024-01-31T13:05:00Z`.
    Iso,
    /// Seconds since the start of 1970.
    Unix,
}

impl TimeFormat {
    pub(crate) fn spell(self, time: Timestamp) -> String {
        match self {
            Self::Iso => time.to_string(),
            Self::Unix => time.seconds().to_string(),
        }
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let iso = || calendar::iso(self.to_nearest_milli().micros);
        match self.clock {
            Clock::Utc => write!(out, "{}Z", iso()),
            Clock::Wall => out.write_str(&iso()),
            Clock::Elapsed => write!(out, "{}", self.seconds()),
        }
    }
}

pub(crate) fn micros_of(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}
