//! From a log's local times to UTC, across changes of daylight time.

use crate::input::InputProblem;
use crate::input::time::{Clock, SECOND, Timestamp, Written, Zone, civil_time};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

const HOUR: i64 = 3600 * SECOND;
/// Rows may be a little out of order. A longer step back is the clock's.
const MIN_STEP_BACK: i64 = 300 * SECOND;

pub(super) struct WallClock {
    /// The zone of times that have none.
    zone: Option<Zone>,
    /// The rules of the zone that was used last.
    rules: (Zone, TimeZone),
    /// Whether the log has its newest row first.
    is_reversed: bool,
    latest: Option<i64>,
    /// In a repeated hour, whether the log has begun to go through it again.
    is_second_pass: Option<bool>,
}

impl WallClock {
    pub fn new(zone: Option<Zone>, is_reversed: bool) -> Self {
        Self { zone, rules: (Zone::UTC, TimeZone::UTC), is_reversed, latest: None, is_second_pass: None }
    }

    /// The time of the next row, which has a date, and any doubt about it.
    pub fn read(&mut self, written: Written) -> (Timestamp, Option<InputProblem>) {
        let wall = Written { zone: None, ..written }.timestamp();
        let before = self.latest.replace(wall.micros()).unwrap_or(wall.micros());
        let step_back = (before - wall.micros()) * if self.is_reversed { -1 } else { 1 };
        let zone = written.zone.or(self.zone);
        let in_utc = |offset: Offset| {
            Timestamp::from_micros(wall.micros() - i64::from(offset.seconds()) * SECOND, Clock::Utc)
        };
        if let Some(named) = zone.filter(|zone| zone.fixed_micros().is_none()) {
            let (offset, doubt) = self.offset_in(named, wall, step_back > MIN_STEP_BACK);
            return (in_utc(offset), doubt);
        }
        let time = Written { zone, ..written }.timestamp();
        if let Some((name, assumed, others)) = zone.and_then(Zone::shared_name) {
            // The zone that the user gives says which of the abbreviation's meanings holds.
            let given = self.zone.filter(|given| given.shared_name().is_none());
            let offset = given.map(|given| self.offset_in(given, wall, step_back > MIN_STEP_BACK).0);
            return match offset {
                Some(offset) if in_utc(offset) == time || others.contains(&(offset.seconds() / 60)) => {
                    (in_utc(offset), None)
                }
                _ => (time, Some(InputProblem::SharedZoneName { name, offset: assumed })),
            };
        }
        let is_local = written.zone.is_none() && zone != Some(Zone::UTC);
        let is_same_hour = before.div_euclid(HOUR) == wall.micros().div_euclid(HOUR);
        let went_back = is_local && step_back > MIN_STEP_BACK && is_same_hour && may_repeat(wall);
        (time, went_back.then_some(InputProblem::ClockGoesBack))
    }

    fn offset_in(&mut self, zone: Zone, wall: Timestamp, went_back: bool) -> (Offset, Option<InputProblem>) {
        if self.rules.0 != zone {
            self.rules = (zone, zone.rules());
        }
        let pass = self.is_second_pass.take();
        match self.rules.1.to_ambiguous_timestamp(civil_time(wall.micros())).offset() {
            AmbiguousOffset::Unambiguous { offset } => (offset, None),
            AmbiguousOffset::Gap { before, .. } => {
                (before, Some(InputProblem::SkippedHour(zone.to_string())))
            }
            AmbiguousOffset::Fold { before, after } => {
                let is_second =
                    *self.is_second_pass.insert(pass.is_some_and(|is_second| is_second || went_back));
                let offset = if is_second == self.is_reversed { before } else { after };
                (offset, Some(InputProblem::RepeatedHour(zone.to_string())))
            }
        }
    }
}

/// Daylight time ends at night, in the autumn of either hemisphere.
fn may_repeat(wall: Timestamp) -> bool {
    let time = civil_time(wall.micros());
    matches!(time.month(), 2..=4 | 9..=11) && matches!(time.hour(), 23 | 0..=3)
}
