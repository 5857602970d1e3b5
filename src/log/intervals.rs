//! Truth with start and stop times, which makes one fix of each interval in a log.

use super::draft::Draft;
use super::files::Files;
use super::problem::AssemblyProblem;
use crate::diagnostic::{Outcome, Problem};
use crate::input::Source;
use crate::input::time::Timestamp;

/// In order of tag, and then of start.
pub(super) struct Intervals(Vec<Interval>);

struct Interval {
    /// Nothing, if it holds for the log's only tag, or for a log with none.
    tag: Option<u32>,
    start: Timestamp,
    stop: Timestamp,
    source: Source,
}

impl Intervals {
    /// The truth's intervals, if it has any.
    pub fn of(draft: &Draft, files: Files) -> Outcome<Option<Self>> {
        let (mut list, mut has_any) = (Vec::new(), false);
        for report in draft.truths.list.iter().filter(|_| !draft.truth_keys.is_empty()) {
            let (key, source) = (&draft.truth_keys[report.subject], report.source);
            let (Some(start), Some(stop)) = (key.time, key.stop) else { continue };
            has_any = true;
            match key.tag.as_ref().filter(|_| draft.tags.len() > 0).map(|tag| draft.tags.find(tag)) {
                Some(None) => {}
                tag => list.push(Interval { tag: tag.flatten().map(|tag| tag as u32), start, stop, source }),
            }
        }
        list.sort_by_key(|interval| (interval.tag, interval.start.micros()));
        // A table may repeat an interval. If its positions then differ, attaching the truth says so.
        list.dedup_by_key(|interval| (interval.tag, interval.start, interval.stop));
        for [a, b] in list.windows(2).map(|pair| [&pair[0], &pair[1]]) {
            if a.tag == b.tag && (b.start.micros() < a.stop.micros() || b.start == a.start) {
                Err(AssemblyProblem::OverlappingIntervals.at(files.two_rows(a.source, b.source)))?;
            }
        }
        Ok(has_any.then_some(Self(list)))
    }

    /// The start of the interval that a tag is in at a time, both ends included.
    pub fn start(&self, tag: Option<u32>, time: Timestamp) -> Option<Timestamp> {
        let tag = self.0.first()?.tag.and(tag);
        let after = self
            .0
            .partition_point(|interval| (interval.tag, interval.start.micros()) <= (tag, time.micros()));
        let interval = self.0[..after].last()?;
        (interval.tag == tag && time.micros() <= interval.stop.micros()).then_some(interval.start)
    }
}
