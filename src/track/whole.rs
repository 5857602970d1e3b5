//! Tracking the tags of a whole log.

use super::causal::{self, Site};
use super::glance::Glance;
use super::speed::Speeds;
use super::trail::{self, History};
use super::{TABLE_BYTES, TrackProblem, TrackSettings, with_blocking};
use crate::diagnostic::{Progress, SurveyError};
use crate::infer::{Corrections, Located, Location, Locator, Row, Task};
use crate::learn::adapt::unadapted;
use crate::log::{Survey, Timestamp};
use crate::model::limits::MIN_ANCHORS;
use crate::radio::{Conditions, Grid, Model, Radio, Settings};
use crate::report::checks;
use crate::survey::locating::prepare;
use crate::{Estimator, parallel};
use std::collections::BTreeMap;

/// So many tags are tracked between two reports of progress.
const TAGS_AT_ONCE: usize = if cfg!(target_arch = "wasm32") { 1 } else { 256 };

impl Survey {
    /// The tag of the fix that has this index among the rows of a [`Located`].
    pub fn tag_of(&self, fix: usize) -> Option<&str> {
        Some(self.tags().get(self.fixes().get(fix)?.tag?))
    }

    /// Its time, which in a log with windows is the start of its window.
    pub fn time_of(&self, fix: usize) -> Option<Timestamp> {
        self.fixes().get(fix)?.time()
    }

    /// Follows each tag through time, and gives a position for each fix that has any readings.
    /// `progress` gets the share that is done. docs/tracking.md describes the method.
    ///
    /// A speed that was chosen from the log is among the warnings, with the kind `chosen-speed`.
    pub fn track(
        &self,
        model: &Model,
        settings: &Settings,
        track: &TrackSettings,
        progress: &dyn Fn(f64),
    ) -> Result<Located, SurveyError> {
        track.check()?;
        if self.is_walk() || self.fixes().iter().all(|fix| fix.time().is_none()) {
            return Err(TrackProblem::NoTimes.into());
        }
        let model = model.clone().with_settings(settings)?.with_estimator(Estimator::Posterior);
        let fixes: Vec<usize> = (0..self.fixes().len()).collect();
        let radio = if track.causal { causal::radio(self, &model) } else { Radio::new(self, &model) };
        let (corrections, mut warnings, tracked);
        if track.causal {
            (corrections, warnings) = unadapted(&radio, settings);
            warnings.extend(checks::faulty_tables(&radio).into_iter().chain(checks::unused_map(&radio)));
            warnings.extend(checks::assumptions(&radio));
            tracked = filtered(&radio, settings, track.speed_m_per_s, &fixes, progress);
        } else {
            (corrections, warnings) = prepare(&radio, settings);
            let locator = Locator { radio: &radio, corrections: &corrections, uses_own_z: true };
            tracked = smoothed(&locator, track.speed_m_per_s, &fixes, progress);
        }
        let Tracked { rows, speeds } = tracked;
        warnings.extend(checks::statuses(&radio, &rows));
        warnings.extend(speeds.note().filter(|_| track.speed_m_per_s.is_none()));
        let area = Some(radio.area);
        Ok(Located {
            rows,
            warnings,
            task: Task::Track,
            area,
            corrections: Some(corrections),
            model: Some(model),
        })
    }
}

pub(crate) struct Tracked {
    /// One for each fix that was asked for.
    pub rows: Vec<Row>,
    speeds: Speeds,
}

/// These fixes, each given all the others of its tag.
pub(crate) fn smoothed(
    locator: &Locator,
    speed: Option<f64>,
    fixes: &[usize],
    progress: Progress,
) -> Tracked {
    let (radio, survey) = (locator.radio, locator.radio.survey);
    let has_heights = survey.stations().iter().any(|station| station.z.is_some());
    let conditions = |fix: usize| {
        let node_z = if has_heights { locator.rounded_height(fix) } else { radio.model.node_z };
        with_blocking(Conditions { node_z, ..locator.conditions(fix) })
    };
    // Fixes share tables if they share their tag's power and their height.
    let key = |it: Conditions| (it.signal_shift_db.to_bits(), it.node_z.map(f64::to_bits));
    let mut shared = BTreeMap::new();
    for conditions in fixes.iter().map(|&fix| conditions(fix)) {
        shared.entry(key(conditions)).or_insert((conditions, 0.0)).1 += 1.0 / fixes.len() as f64;
    }
    let grid = |(key, (conditions, share))| {
        (key, Grid::new(radio, conditions, (share * TABLE_BYTES as f64) as usize))
    };
    let grids: BTreeMap<_, Grid> = shared.into_iter().map(grid).collect();
    let grid_of = |fix: usize| &grids[&key(conditions(fix))];

    by_tag(survey, fixes, progress, &|fixes| {
        // Radio noise decodes as ids that are heard once. There is nothing to follow.
        if fixes.iter().map(|&fix| survey.readings_of(fix).len()).sum::<usize>() < MIN_ANCHORS {
            let unplaced = |&fix: &usize| (Location::new(None, survey.readings_of(fix).len()).into(), None);
            return fixes.iter().map(unplaced).collect();
        }
        let glances = parallel::map(fixes, |&fix| Glance::new(grid_of(fix), locator.heard(fix)));
        let mut history = History::default();
        let window = |(&fix, glance)| history.add(grid_of(fix), glance, survey.time_of(fix));
        let windows: Vec<_> = fixes.iter().zip(glances).map(window).collect();
        let power_shift_db = locator.corrections.shift_of(survey, fixes[0]).total_db();
        let rows = trail::smoothed(&windows, speed).into_iter();
        rows.map(|(row, speed)| (Row { power_shift_db, ..row }, Some(speed))).collect()
    })
}

/// These fixes, each given the earlier ones of its tag.
pub(crate) fn filtered(
    radio: &Radio,
    settings: &Settings,
    speed: Option<f64>,
    fixes: &[usize],
    progress: Progress,
) -> Tracked {
    let (survey, site) = (radio.survey, Site::new(radio, settings, speed));
    by_tag(survey, fixes, progress, &|fixes| {
        let mut tag = site.new_tag(survey.tag_of(fixes[0]));
        fixes
            .iter()
            .map(|&fix| site.advance(&mut tag, survey.time_of(fix), survey.readings_of(fix)))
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
