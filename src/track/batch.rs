//! Tracking the tags of a whole log.

use super::causal::CausalTrack;
use super::history::{self, History};
use super::speed::Speeds;
use super::window::Window;
use crate::diagnostic::Progress;
use crate::infer::{Corrections, Location, Locator, Row};
use crate::log::Survey;
use crate::model::limits::MIN_ANCHORS;
use crate::parallel;
use crate::radio::{Radio, Settings};

/// So many tags are tracked between two reports of progress.
const TAGS_AT_ONCE: usize = if cfg!(target_arch = "wasm32") { 1 } else { 256 };

pub(crate) struct Tracked {
    /// One for each fix that was asked for.
    pub rows: Vec<Row>,
    pub speeds: Speeds,
}

/// These fixes, each given all the others of its tag.
pub(crate) fn smoothed(
    locator: &Locator,
    speed: Option<f64>,
    fixes: &[usize],
    progress: Progress,
) -> Tracked {
    let Locator { radio, survey, .. } = *locator;
    by_tag(survey, fixes, progress, &|fixes| {
        // Radio noise decodes as ids that are heard once. There is nothing to follow.
        if fixes.iter().map(|&fix| survey.readings_of(fix).len()).sum::<usize>() < MIN_ANCHORS {
            let unplaced = |&fix: &usize| (Location::new(None, survey.readings_of(fix).len()).into(), None);
            return fixes.iter().map(unplaced).collect();
        }
        // One blocked path must not drag a track away, even where the model expects none.
        let channel = |fix: usize| radio.channel(locator.shared_conditions(fix).allowing_blocked());
        let windows = parallel::map(fixes, |&fix| Window::new(channel(fix), locator.rssi(fix)));
        let mut history = History::default();
        let epochs = fixes
            .iter()
            .zip(windows)
            .map(|(&fix, window)| history.add(window, survey.time_of(fix)))
            .collect();
        let power_shift_db = locator.corrections.shift_of(survey, fixes[0]).total_db();
        let rows = history::smoothed(epochs, speed).into_iter();
        rows.map(|(row, speed)| (Row { power_shift_db, ..row }, Some(speed))).collect()
    })
}

/// These fixes, each given the earlier ones of its tag.
pub(crate) fn filtered(
    survey: &Survey,
    radio: &Radio,
    settings: &Settings,
    speed: Option<f64>,
    fixes: &[usize],
    progress: Progress,
) -> Tracked {
    by_tag(survey, fixes, progress, &|fixes| {
        let mut track = CausalTrack::new(radio, settings, survey.tag_of(fixes[0]));
        fixes
            .iter()
            .map(|&fix| track.advance(radio, speed, survey.time_of(fix), survey.readings_of(fix)))
            .collect()
    })
}

/// For each tag, the indices of those of `fixes` that have readings, in the order of time.
pub(crate) fn in_order(survey: &Survey, fixes: &[usize]) -> Vec<Vec<usize>> {
    let mut tags = vec![Vec::new(); survey.tags().len() + 1];
    for (index, &fix) in fixes.iter().enumerate().filter(|(_, fix)| !survey.readings_of(**fix).is_empty()) {
        tags[Corrections::tag_of(survey, fix)].push(index);
    }
    tags.retain(|indices| !indices.is_empty());
    for indices in &mut tags {
        indices.sort_by_key(|&index| survey.fixes()[fixes[index]].time().map(|time| time.micros()));
    }
    tags
}

/// Gives each of one tag's fixes a row and a speed.
type Follow<'a> = &'a (dyn Fn(&[usize]) -> Vec<(Row, Option<f64>)> + Sync);

fn by_tag(survey: &Survey, fixes: &[usize], progress: Progress, follow: Follow) -> Tracked {
    let mut tracked =
        Tracked { rows: vec![Location::new(None, 0).into(); fixes.len()], speeds: Speeds::default() };
    let mut done = 0;
    for batch in in_order(survey, fixes).chunks(TAGS_AT_ONCE) {
        let of_tag =
            |indices: &Vec<usize>| follow(&indices.iter().map(|&index| fixes[index]).collect::<Vec<_>>());
        for (&index, (row, speed)) in
            batch.iter().flatten().zip(parallel::map(batch, of_tag).into_iter().flatten())
        {
            tracked.rows[index] = row;
            tracked.speeds.extend(speed);
        }
        done += batch.iter().map(Vec::len).sum::<usize>();
        progress(done as f64 / fixes.len() as f64);
    }
    tracked
}
