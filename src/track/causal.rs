//! Tracking from past readings only. A file and a stream both come through here, so they agree.

use super::filter::Step;
use super::glance::Glance;
use super::trail::History;
use super::{TABLE_BYTES, with_blocking};
use crate::infer::{Belief, Location, Row};
use crate::log::{Reading, Survey, Timestamp};
use crate::model::limits::MIN_ANCHORS;
use crate::radio::{Conditions, Grid, Heard, Model, Radio, Settings};

/// A tag's power is chosen from `SHIFTS` candidate shifts, `SHIFT_STEP_DB` apart and centred on 0.
const SHIFTS: usize = 21;
const SHIFT_STEP_DB: f64 = 3.0;
const UNSHIFTED: usize = SHIFTS / 2;
/// They are scored on each of a tag's first windows, and then on one in so many.
const FIRST_TRIALS: u64 = 8;
const WINDOWS_PER_TRIAL: u64 = 32;
/// Each time the shifts are scored, their earlier scores are multiplied by this, so that old windows fade.
const KEPT: f32 = 0.95;
/// The log-likelihood that a shift must gain.
const CLEAR_GAIN: f32 = 8.0;
/// A filter lags behind a sudden start or turn, which its smooth motion does not allow for.
const LAG_WIDENING: f64 = 1.15;

/// The model on these anchors. It is not yet known which of them are dead, so all are taken to listen.
pub(crate) fn radio<'a>(survey: &'a Survey, model: &'a Model) -> Radio<'a> {
    let mut radio = Radio::new(survey, model);
    let listens = survey.stations().iter().map(|station| {
        radio.has_silence && station.position.is_some() && radio.is_calibrated(station.anchor)
    });
    radio.listens = listens.collect();
    radio
}

/// What all tags share.
pub(crate) struct Site<'a> {
    /// One for each shift that is sought, and then one for each that the user gave.
    grids: Vec<Grid<'a>>,
    /// The tag, or none for all, and its grid.
    given: Vec<(Option<String>, usize)>,
    speed: Option<f64>,
}

pub(crate) struct Tag {
    history: History,
    step: Option<Step>,
    grid: usize,
    /// The evidence for each shift, unless the user gave one.
    shift_scores: Option<[f32; SHIFTS]>,
    windows: u64,
}

impl<'a> Site<'a> {
    pub fn new(radio: &'a Radio<'a>, settings: &Settings, speed: Option<f64>) -> Self {
        let of_tags =
            settings.tag_power_shifts_db.iter().rev().map(|(tag, shift)| (Some(tag.clone()), *shift));
        let of_all = settings.power_shift_db.or(radio.model.is_version_1.then_some(0.0));
        let sought = |index: usize| SHIFT_STEP_DB * (index as f64 - UNSHIFTED as f64);
        let (mut shifts, mut given): (Vec<f64>, _) = ((0..SHIFTS).map(sought).collect(), Vec::new());
        for (tag, shift) in of_tags.chain(of_all.map(|shift| (None, shift))) {
            let grid = shifts.iter().position(|&known| known == shift).unwrap_or(shifts.len());
            shifts.extend((grid == shifts.len()).then_some(shift));
            given.push((tag, grid));
        }
        let grid = |&signal_shift_db: &f64| {
            let bytes = if signal_shift_db == 0.0 { TABLE_BYTES / 2 } else { TABLE_BYTES / shifts.len() };
            Grid::new(
                radio,
                with_blocking(Conditions { signal_shift_db, ..Conditions::of(radio.model) }),
                bytes,
            )
        };
        Self { grids: shifts.iter().map(grid).collect(), given, speed }
    }

    pub fn new_tag(&self, id: Option<&str>) -> Tag {
        let applies = |tag: &String| id.is_some_and(|id| id.eq_ignore_ascii_case(tag));
        let given = self.given.iter().find(|(tag, _)| tag.as_ref().is_none_or(applies));
        Tag {
            history: History::default(),
            step: None,
            grid: given.map_or(UNSHIFTED, |given| given.1),
            shift_scores: given.is_none().then_some([0.0; SHIFTS]),
            windows: 0,
        }
    }

    /// The row of the tag's next window, and the speed that was taken.
    pub fn advance(
        &self,
        tag: &mut Tag,
        time: Option<Timestamp>,
        readings: &[Reading],
    ) -> (Row, Option<f64>) {
        if readings.is_empty() {
            return (Location::new(None, 0).into(), None);
        }
        let grid = &self.grids[tag.grid];
        let heard = readings.iter().map(|reading| grid.radio.heard(reading, 0.0)).collect();
        let window = tag.history.add(grid, Glance::new(grid, heard), time);
        let speed = self.speed.unwrap_or_else(|| window.speed_so_far());
        let step = window.filtered(tag.step.as_ref(), speed);
        let row = Row {
            power_shift_db: grid.conditions.signal_shift_db,
            ..window.row(&step.hypotheses, LAG_WIDENING)
        };
        tag.step = Some(step);
        self.learn_power(tag, &window.glance.heard, window.trust.novelty);
        (row, Some(speed))
    }

    fn learn_power(&self, tag: &mut Tag, heard: &[Heard], novelty: f64) {
        let Some(scores) = tag.shift_scores.as_mut().filter(|_| heard.len() > MIN_ANCHORS) else { return };
        tag.windows += 1;
        if tag.windows > FIRST_TRIALS && !tag.windows.is_multiple_of(WINDOWS_PER_TRIAL) {
            return;
        }
        for (score, grid) in scores.iter_mut().zip(&self.grids) {
            *score = KEPT * *score + (novelty * Belief::within(grid, heard, 0..=2).log_evidence) as f32;
        }
        let best = (0..SHIFTS).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(UNSHIFTED);
        let grid = if scores[best] > scores[UNSHIFTED] + CLEAR_GAIN { best } else { UNSHIFTED };
        if grid.abs_diff(tag.grid) > 1 {
            // The track so far was made with the wrong power.
            (tag.history, tag.step) = Default::default();
        }
        tag.grid = grid;
    }
}
