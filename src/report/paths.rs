//! Each tag's fixes in time order, and where its line is broken.

use super::record::{Columns, Record};
use crate::infer::Task;
use crate::log::{Survey, Timestamp};
use crate::statistics::median;

/// A line is broken where the wait for a fix is over this many times the tag's median wait.
const GAP_IN_STEPS: f64 = 10.0;

/// Middle tones, which show on white, on black and over a map. Neighbours in the list differ most.
const TAG_COLOURS: [u32; 12] = [
    0x2f7ed8, 0xe8710a, 0x1f9e5a, 0xd6336c, 0x8a5cd6, 0x0e9fae, 0xb8900a, 0xe0453a, 0x74a012, 0xc653c6,
    0xa56a43, 0x6b7fa8,
];

/// Red, green and blue of a tag, on the page and in KML.
pub(crate) fn tag_colour(tag: usize) -> [u8; 3] {
    let [_, rgb @ ..] = TAG_COLOURS[tag % TAG_COLOURS.len()].to_be_bytes();
    rgb
}

/// A fix that has a time.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub fix: usize,
    pub time: Timestamp,
}

/// The timed fixes of one tag, or of those that have no tag.
pub(crate) struct Path {
    pub tag: Option<usize>,
    /// In time order.
    pub steps: Vec<Step>,
    /// The median time from one fix to the next.
    pub usual_wait_s: f64,
}

impl Step {
    pub fn wait_until(self, next: Self) -> f64 {
        next.time.seconds() - self.time.seconds()
    }
}

impl Path {
    /// In the order in which the log first names the tags.
    pub fn all_of(survey: &Survey) -> Vec<Self> {
        Self::by_tag(survey.fixes().iter().map(|fix| (fix.tag, fix.time())))
    }

    /// The paths through those of the records that have a position. A step's `fix` is an index into them.
    pub(super) fn through(columns: Columns, records: &[Record]) -> Vec<Self> {
        let mut paths =
            Self::by_tag(records.iter().map(|record| (record.tag_index, columns.time_on_path(record))));
        paths
            .iter_mut()
            .for_each(|it| it.steps.retain(|step| records[step.fix].row.location.position.is_some()));
        paths.retain(|path| !path.steps.is_empty());
        paths
    }

    fn by_tag(fixes: impl Iterator<Item = (Option<usize>, Option<Timestamp>)> + Clone) -> Vec<Self> {
        let count = fixes.clone().filter_map(|(tag, _)| tag).max().map_or(0, |last| last + 1);
        let tags = (0..count).map(Some).chain([None]);
        let mut paths: Vec<Self> =
            tags.map(|tag| Self { tag, steps: Vec::new(), usual_wait_s: 0.0 }).collect();
        for (fix, (tag, time)) in fixes.enumerate() {
            paths[tag.unwrap_or(count)].steps.extend(time.map(|time| Step { fix, time }));
        }
        paths.retain(|path| !path.steps.is_empty());
        for path in &mut paths {
            path.steps.sort_unstable_by_key(|step| (step.time.micros(), step.fix));
            let mut waits: Vec<f64> = path.steps.windows(2).map(|pair| pair[0].wait_until(pair[1])).collect();
            path.usual_wait_s = median(&mut waits);
        }
        paths
    }

    /// The longest wait that the line is drawn across.
    pub fn longest_wait_s(&self) -> f64 {
        GAP_IN_STEPS * self.usual_wait_s
    }

    /// The stretches between gaps.
    pub fn runs(&self) -> impl Iterator<Item = &[Step]> {
        self.steps.chunk_by(|step, next| step.wait_until(*next) <= self.longest_wait_s())
    }

    /// For a path [`through`](Self::through) these records.
    pub(super) fn name<'a>(&self, records: &[Record<'a>]) -> &'a str {
        self.tag.map_or("fixes", |_| records[self.steps[0].fix].tag)
    }
}

impl Columns<'_> {
    /// Transmitters stand still, so their times join nothing.
    fn time_on_path(&self, record: &Record) -> Option<Timestamp> {
        record.time.filter(|_| self.task != Task::Find)
    }

    pub(super) fn place_of(&self, record: &Record) -> Option<[f64; 2]> {
        record.row.location.position.map(|position| self.on_map(position))
    }

    /// Its place on a map, if it has one but is on no path.
    pub(super) fn lone_place(&self, record: &Record) -> Option<[f64; 2]> {
        self.place_of(record).filter(|_| self.time_on_path(record).is_none())
    }
}
