//! One tag's windows, in the order of time, as positions.

use super::estimate;
use super::filter::{Hypothesis, Jump, Step};
use super::gaussian::Place;
use super::glance::Glance;
use super::motion::Motion;
use super::repetition::{Repetition, Trust};
use super::speed::{self, Scores, Speedometer};
use super::update::Likelihood;
use crate::Estimator;
use crate::infer::{Location, Row, Solution};
use crate::log::Timestamp;
use crate::radio::{Grid, Radio};

/// The chance of a jump to anywhere, in the usual time from one window to the next.
const JUMP_CHANCE: f64 = 1e-3;
/// After a gap that makes a jump this likely, the track starts anew.
const NEW_TRACK_CHANCE: f64 = 0.5;
/// A tag keeps its heading for about this many times the distance between anchors.
const RUN_SPACINGS: f64 = 0.6;

/// A window, with what the ones before it say about how to take it.
pub(super) struct Window<'a> {
    grid: &'a Grid<'a>,
    pub glance: Glance,
    pub trust: Trust,
    /// The time since the window before, unless a track starts here.
    seconds: Option<f64>,
    jump_chance: f64,
    /// For each speed, of this window alone and of all up to it.
    scores: Scores,
    totals: Scores,
}

/// What is kept of a tag's earlier windows, apart from where it was.
#[derive(Default)]
pub(super) struct History {
    time: Option<Timestamp>,
    usual_seconds: Option<f64>,
    repetition: Repetition,
    speedometer: Option<Box<Speedometer>>,
}

impl History {
    /// A window with no time, or with one that goes back, starts a track.
    pub fn add<'a>(&mut self, grid: &'a Grid<'a>, glance: Glance, time: Option<Timestamp>) -> Window<'a> {
        let elapsed = time.zip(std::mem::replace(&mut self.time, time));
        let seconds = elapsed.map(|(now, then)| now.micros().saturating_sub(then.micros()) as f64 / 1e6);
        let seconds = seconds.filter(|&seconds| seconds >= 0.0).map(|seconds| seconds.max(1e-6));
        let jump_chance = seconds.map_or(1.0, |seconds| {
            let usual = self.usual_seconds.unwrap_or(seconds);
            // One long gap should not change what is usual.
            self.usual_seconds = Some(0.8 * usual + 0.2 * seconds.min(10.0 * usual));
            -libm::expm1(-JUMP_CHANCE * seconds / usual)
        });
        let seconds = seconds.filter(|_| jump_chance < NEW_TRACK_CHANCE);
        let trust = self.repetition.add(&glance, jump_chance);
        let fix = Place {
            covariance: glance.place.covariance * (trust.dispersion / trust.novelty),
            ..glance.place
        };
        let (scores, totals) = match (&mut self.speedometer, seconds) {
            (Some(meter), Some(seconds)) => (meter.add(&fix, run_m(grid.radio), seconds), meter.totals),
            (meter, _) => {
                *meter = Some(Box::new(Speedometer::new(&fix)));
                Default::default()
            }
        };
        Window { grid, glance, trust, seconds, jump_chance, scores, totals }
    }
}

fn run_m(radio: &Radio) -> f64 {
    let (size, anchors) = (radio.area.size(), radio.survey.anchor_names().len().max(1) as f64);
    RUN_SPACINGS * (size.x * size.y / anchors).sqrt().max(size.length() / anchors)
}

impl Window<'_> {
    /// The speed that the windows up to this one point to.
    pub fn speed_so_far(&self) -> f64 {
        speed::chosen(&self.totals)
    }

    pub fn filtered(&self, before: Option<&Step>, speed: f64) -> Step {
        let (radio, Glance { heard, peaks, level, .. }) = (self.grid.radio, &self.glance);
        let Some((before, seconds)) = before.zip(self.seconds) else { return Step::first(peaks) };
        let likelihood = Likelihood {
            lattice: radio.lattice,
            costs: &|level, tiles, costs| self.grid.costs(heard, level, tiles, costs),
            tempering: self.grid.conditions.tempering * self.trust.novelty / self.trust.dispersion,
            finest: *level,
        };
        let jump = Jump { chance: self.jump_chance, area: radio.area.size().x * radio.area.size().y, peaks };
        before.next(Motion::new(speed, run_m(radio), seconds), &likelihood, &jump)
    }

    /// The axes of its ellipse are multiplied by `widening`.
    pub fn row(&self, hypotheses: &[Hypothesis], widening: f64) -> Row {
        let solution = estimate::solution(hypotheses, &self.glance, self.trust.lasting);
        let (own, trouble) = (&self.glance, self.glance.trouble.as_ref().filter(|_| self.trust.is_troubled));
        let solution = match (solution, trouble) {
            (Some(solution), Some(ranges)) => {
                Some(Solution { status: ranges.status, mirror: None, ..solution.reaching(ranges) })
            }
            _ => solution,
        };
        let scale = widening * self.grid.radio.model.ellipse_scale(Estimator::Posterior);
        let location = Location::new(solution.map(|solution| solution.scaled(scale)), own.heard.len());
        Row { blocked: own.blocked, ..location.into() }
    }
}

/// Each window's row given all of the tag's windows, and the speed that was taken there.
pub(super) fn smoothed(windows: &[Window], given_speed: Option<f64>) -> Vec<(Row, f64)> {
    let (mut speeds, mut later) = (vec![0.0; windows.len()], Scores::default());
    for (speed, window) in speeds.iter_mut().zip(windows).rev() {
        *speed = given_speed.unwrap_or_else(|| speed::chosen(&speed::sum(&window.totals, &later)));
        later = window.seconds.map_or(Scores::default(), |_| speed::extended(&later, &window.scores));
    }
    let mut steps: Vec<Step> = Vec::with_capacity(windows.len());
    for (window, &speed) in windows.iter().zip(&speeds) {
        steps.push(window.filtered(steps.last(), speed));
    }
    let (mut rows, mut hypotheses) = (Vec::with_capacity(windows.len()), Vec::new());
    for (index, step) in steps.iter().enumerate().rev() {
        hypotheses = steps
            .get(index + 1)
            .map_or_else(|| step.hypotheses.clone(), |next| step.smoothed(next, &hypotheses));
        rows.push((windows[index].row(&hypotheses, 1.0), speeds[index]));
    }
    rows.reverse();
    rows
}
