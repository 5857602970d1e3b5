//! Each tag's fixes in time order, and where its line is broken.

use super::Export;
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
        let tags = (0..survey.tags().len()).map(Some).chain([None]);
        let mut paths: Vec<Self> =
            tags.map(|tag| Self { tag, steps: Vec::new(), usual_wait_s: 0.0 }).collect();
        for (fix, about) in survey.fixes().iter().enumerate() {
            let path = &mut paths[about.tag.unwrap_or(survey.tags().len())];
            path.steps.extend(about.time().map(|time| Step { fix, time }));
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

    pub fn name<'a>(&self, survey: &'a Survey) -> &'a str {
        self.tag.map_or("fixes", |tag| survey.tags().get(tag))
    }
}

impl Export<'_> {
    fn is_on_a_path(&self, fix: usize) -> bool {
        !self.survey.is_walk() && self.survey.fixes()[fix].time().is_some()
    }

    /// The paths through those of the fixes that have a position.
    pub(super) fn paths(&self) -> Vec<Path> {
        let is_written = |fix: usize| {
            self.is_on_a_path(fix)
                && self.located.rows[fix].location.position.is_some()
                && self.fixes.binary_search(&fix).is_ok()
        };
        let mut paths = Path::all_of(self.survey);
        paths.iter_mut().for_each(|path| path.steps.retain(|step| is_written(step.fix)));
        paths.retain(|path| !path.steps.is_empty());
        paths
    }

    /// The fixes that have a position but are on no path, each with its place on a map.
    pub(super) fn lone_fixes(&self) -> impl Iterator<Item = (usize, [f64; 2])> {
        let lone = self.fixes.iter().filter(|&&fix| !self.is_on_a_path(fix));
        lone.filter_map(|&fix| Some((fix, self.place_of(fix)?)))
    }
}
