//! Tracking from past readings only. A file and a stream both come through here, so they agree.

use super::filter::Step;
use super::history::History;
use super::window::Window;
use crate::infer::{Location, Readings, Row};
use crate::log::{Reading, Timestamp};
use crate::model::limits::MIN_ANCHORS;
use crate::radio::{Channel, Conditions, Radio, Rssi, Settings};
use crate::site::plan::Zone;
use crate::tuning::TUNING;

/// A tag's power is chosen from `SHIFTS` candidate shifts, `SHIFT_STEP_DB` apart and centred on 0.
const SHIFTS: usize = 21;
const SHIFT_STEP_DB: f64 = 3.0;
const UNSHIFTED: usize = SHIFTS / 2;
/// They are scored on each of a tag's first windows, and then on one in so many.
const FIRST_TRIALS: u64 = 8;
const WINDOWS_PER_TRIAL: u64 = 32;
/// Each time the shifts are scored, their earlier scores are multiplied by this, so that old windows fade.
const KEPT: f32 = 0.95;

/// One tag's track so far. It holds no part of a radio, so each window may bring another.
pub(crate) struct CausalTrack {
    history: History,
    step: Option<Step>,
    zone: Option<Zone>,
    power_shift_db: f64,
    /// The evidence for each shift, unless the user gave one.
    shift_scores: Option<[f32; SHIFTS]>,
    windows: u64,
}

fn channel(radio: &Radio, signal_shift_db: f64) -> Channel<'_> {
    radio.channel(Conditions { signal_shift_db, ..Conditions::of(&radio.model) }.allowing_blocked())
}

fn candidate_shift(index: usize) -> f64 {
    SHIFT_STEP_DB * (index as f64 - UNSHIFTED as f64)
}

impl CausalTrack {
    pub fn new(radio: &Radio, settings: &Settings, tag: Option<&str>) -> Self {
        let is_this = |(id, _): &&(String, f64)| tag.is_some_and(|tag| tag.eq_ignore_ascii_case(id));
        let given =
            settings.tag_power_shifts_db.iter().rfind(is_this).map(|it| it.1).or(settings.power_shift_db);
        Self {
            history: History::default(),
            step: None,
            zone: None,
            power_shift_db: given.unwrap_or(0.0),
            shift_scores: (given.is_none() && radio.model.behaviour.corrects_power).then_some([0.0; SHIFTS]),
            windows: 0,
        }
    }

    /// Keeps the track, and takes the power from `fresh`: a shift from one model says nothing of another.
    pub fn restart_power(&mut self, fresh: Self) {
        *self = Self { history: std::mem::take(&mut self.history), step: self.step.take(), ..fresh };
    }

    /// The row of the tag's next window, and the speed that was taken.
    pub fn advance(
        &mut self,
        radio: &Radio,
        speed: Option<f64>,
        time: Option<Timestamp>,
        readings: &[Reading],
    ) -> (Row, Option<f64>) {
        if readings.is_empty() {
            return (Location::new(None, 0).into(), None);
        }
        let rssi = readings.iter().map(|reading| radio.rssi(reading, 0.0)).collect();
        let epoch = self.history.add(Window::new(channel(radio, self.power_shift_db), rssi), time);
        let speed = speed.unwrap_or_else(|| epoch.speed_so_far());
        let step = epoch.filtered(self.step.as_ref(), speed);
        let row =
            Row { power_shift_db: self.power_shift_db, ..epoch.row(&step.hypotheses, true, &mut self.zone) };
        self.step = Some(step);
        self.learn_power(radio, &epoch.window.rssi, epoch.weighting.weight);
        (row, Some(speed))
    }

    fn learn_power(&mut self, radio: &Radio, rssi: &[Rssi], weight: f64) {
        let Some(scores) = self.shift_scores.as_mut().filter(|_| rssi.len() > MIN_ANCHORS) else { return };
        self.windows += 1;
        if self.windows > FIRST_TRIALS && !self.windows.is_multiple_of(WINDOWS_PER_TRIAL) {
            return;
        }
        for (index, score) in scores.iter_mut().enumerate() {
            let evidence = Readings::new(&channel(radio, candidate_shift(index)), rssi).log_evidence(0..=2);
            *score = KEPT * *score + (weight * evidence) as f32;
        }
        let best = (0..SHIFTS).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(UNSHIFTED);
        let is_clear = f64::from(scores[best] - scores[UNSHIFTED]) > TUNING.clear_evidence;
        let shift = if is_clear { candidate_shift(best) } else { 0.0 };
        if (shift - self.power_shift_db).abs() > SHIFT_STEP_DB {
            // The track so far was made with the wrong power.
            (self.history, self.step) = Default::default();
        }
        self.power_shift_db = shift;
    }
}
