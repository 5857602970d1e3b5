//! One tag's windows, in the order of time, as positions.

use super::barriers::{Walls, storey_change_chance};
use super::correlation::{Correlation, Weighting, kept_locally};
use super::doubts::Doubts;
use super::filter::{Hypothesis, Jump, Step};
use super::motion::Motion;
use super::speed::{self, Scores, Speedometer};
use super::update::{Likelihood, Outcome};
use super::window::Window;
use crate::Estimator;
use crate::infer::{Doubt, Factor, Grain, Layout, Location, Place, Readings, Row, Status, judge};
use crate::log::Timestamp;
use crate::model::Point;
use crate::radio::Radio;
use crate::site::plan::Zone;
use crate::tuning::TUNING;

/// After a gap that makes a jump this likely, the track starts anew.
const NEW_TRACK_CHANCE: f64 = 0.5;
/// Of the anchors on one line that a track has heard, so many are enough to define it.
const MAX_COLLINEAR: usize = 32;

/// A window, with what the ones before it say about how to take it.
pub(super) struct Epoch<'a> {
    pub window: Window<'a>,
    pub weighting: Weighting,
    /// The time since the window before, unless a track starts here.
    seconds: Option<f64>,
    jump_chance: f64,
    /// For each speed, of this window alone and of all up to it.
    scores: Scores,
    totals: Scores,
    /// The line on which every anchor is that the track has heard so far, if there is one.
    line: Option<Box<Layout>>,
    /// That of the recent windows together.
    doubt: Option<Box<Doubt>>,
}

/// What is kept of a tag's earlier windows, apart from where it was.
#[derive(Default)]
pub(super) struct History {
    time: Option<Timestamp>,
    usual_seconds: Option<f64>,
    correlation: Correlation,
    speedometer: Option<Box<Speedometer>>,
    /// The anchors that the track has heard, for as long as they are on a line.
    collinear: Option<Vec<Point>>,
    doubts: Doubts,
}

impl History {
    /// A window with no time, or with one that goes back, starts a track.
    pub fn add<'a>(&mut self, window: Window<'a>, time: Option<Timestamp>) -> Epoch<'a> {
        let elapsed = time.zip(std::mem::replace(&mut self.time, time));
        let seconds = elapsed.map(|(now, then)| now.micros().saturating_sub(then.micros()) as f64 / 1e6);
        let seconds = seconds.filter(|&seconds| seconds >= 0.0).map(|seconds| seconds.max(1e-6));
        let jump_chance = seconds.map_or(1.0, |seconds| {
            let usual = self.usual_seconds.unwrap_or(seconds);
            // One long gap should not change what is usual.
            self.usual_seconds = Some(0.8 * usual + 0.2 * seconds.min(10.0 * usual));
            -libm::expm1(-TUNING.jump_chance * seconds / usual)
        });
        let seconds = seconds.filter(|_| jump_chance < NEW_TRACK_CHANCE);
        let weighting = self.correlation.add(&window, jump_chance);
        let fix = window.posterior.inflated(weighting.dispersion / weighting.weight);
        let (scores, totals) = match (&mut self.speedometer, seconds) {
            (Some(meter), Some(seconds)) => {
                (meter.add(&fix, run_m(window.channel.radio), seconds), meter.totals)
            }
            (meter, _) => {
                (*meter, self.collinear) = (Some(Box::new(Speedometer::new(&fix))), Some(Vec::new()));
                Default::default()
            }
        };
        let doubt = self
            .doubts
            .add(window.doubt.as_deref(), weighting.weight, kept_locally(jump_chance))
            .map(Box::new);
        Epoch {
            line: self.line_with(&window),
            doubt,
            window,
            weighting,
            seconds,
            jump_chance,
            scores,
            totals,
        }
    }

    fn line_with(&mut self, window: &Window) -> Option<Box<Layout>> {
        let heard = self.collinear.as_mut()?;
        heard.truncate(MAX_COLLINEAR);
        let known = heard.clone();
        let positions =
            window.rssi.iter().filter_map(|rssi| window.channel.radio.station(rssi.station).position);
        heard.extend(positions.filter(|position| !known.contains(position)));
        let layout = Layout::of_at_least(2, heard.iter().copied())?;
        self.collinear.take_if(|_| !layout.is_line).is_none().then(|| Box::new(layout))
    }
}

fn run_m(radio: &Radio) -> f64 {
    TUNING.run_spacings * radio.anchor_spacing_m()
}

impl Epoch<'_> {
    /// The speed that the windows up to this one point to.
    pub fn speed_so_far(&self) -> f64 {
        self.speed_for(&self.totals, TUNING.min_causal_indoor_speed)
    }

    fn speed_for(&self, totals: &Scores, least_indoors: f64) -> f64 {
        speed::chosen(totals).max(if self.window.channel.radio.has_rooms { least_indoors } else { 0.0 })
    }

    pub fn filtered(&self, before: Option<&Step>, speed: f64) -> Step {
        let Window { channel, modes, .. } = &self.window;
        let Some((before, seconds)) = before.zip(self.seconds) else { return Step::first(modes) };
        let (radio, size) = (channel.radio, channel.radio.area.size());
        let area = size.x * size.y * radio.obstacles.storeys as f64;
        let jump = Jump {
            chance: self.jump_chance,
            area,
            modes,
            inflation: 1.0 / (self.weight() * channel.conditions.tempering),
        };
        let update = |predicted: &Hypothesis, origin: Option<&Hypothesis>| {
            let (storey, step_m) = (predicted.zone.storey, speed * seconds);
            let walls = origin.and_then(|it| Walls::new(radio, storey, it.state.position().mean, step_m));
            let mut outcomes = self.update(predicted, storey, walls);
            // Another storey is worth a look only if this window's readings could be from there.
            let is_likely = |&other: &usize| other != storey && self.window.storey_shortfalls[other] < 3.0;
            for other in
                (0..self.window.storey_shortfalls.len()).filter(is_likely).filter(|_| origin.is_some())
            {
                let Hypothesis { state, zone, .. } = *predicted;
                let chance = storey_change_chance(&radio.site, storey, other, &state.position(), step_m);
                let mut total = f64::NEG_INFINITY;
                for it in self.update(predicted, other, None) {
                    total =
                        total.max(it.log_evidence) + libm::log1p(libm::exp(-(total - it.log_evidence).abs()));
                    outcomes
                        .push(Outcome { log_evidence: it.log_evidence + libm::log(chance.max(1e-30)), ..it });
                }
                // Or the tag has stayed, and the window misleads.
                outcomes.push(Outcome { log_evidence: total - TUNING.max_storey_evidence, state, zone });
            }
            outcomes
        };
        before.next(Motion::new(speed, run_m(radio), seconds), &update, &jump)
    }

    /// What the window's readings count for.
    fn weight(&self) -> f64 {
        self.weighting.weight / self.weighting.dispersion
    }

    /// The update on one storey.
    fn update(&self, predicted: &Hypothesis, storey: usize, walls: Option<Walls>) -> Vec<Outcome> {
        let Window { channel, rssi, depth, .. } = &self.window;
        let other = (storey != channel.conditions.storey).then(|| channel.on_storey(storey));
        let readings = Readings { channel: other.as_ref().unwrap_or(channel), rssi, weight: self.weight() };
        let factors: Vec<&dyn Factor> =
            [Some(&readings as _), walls.as_ref().map(|it| it as _)].into_iter().flatten().collect();
        let Radio { lattice, site, room_depth, .. } = channel.radio;
        let likelihood =
            Likelihood { lattice, site, storey, factors: &factors, depths: [*room_depth, *depth] };

        let kept = walls.as_ref().map_or(0.0, |walls| walls.log_share_kept(&predicted.state.position()));
        let mut outcomes = likelihood.update(&predicted.state);
        outcomes.iter_mut().for_each(|outcome| outcome.log_evidence -= kept);
        outcomes
    }

    /// `zone` is that of the row before, and becomes its own.
    pub fn row(&self, hypotheses: &[Hypothesis], is_causal: bool, zone: &mut Option<Zone>) -> Row {
        let (widening, sharpness) =
            if is_causal { (1.0 + TUNING.lag_widening, 1.0) } else { (1.0, TUNING.track_sharpness) };
        let Window { channel, rssi, fit, .. } = &self.window;
        let (radio, summary) =
            (channel.radio, Hypothesis::summary(hypotheses, Grain::of(channel.radio), *zone));
        let place = summary.as_ref().filter(|_| radio.has_building());
        let place = place.and_then(|it| Place::of(&it.modes, it.storey, sharpness, *zone));
        *zone = place.map(|place| place.zone);
        let place =
            place.map(|place| place.or_outside(self.doubt.as_deref().map_or(0.0, Doubt::chance_outside)));
        let solution = summary.map(|mut summary| {
            summary.estimate.covariance =
                summary.estimate.covariance.at_least(self.weighting.covariance_floor);
            let line = self.line.as_deref().filter(|line| summary.is_mirrored_in(line, channel));
            let mut solution = judge(&summary, line, self.doubt.as_deref());
            // The mean of several rooms' hypotheses may be in another room, or in none.
            let room = zone.and_then(|zone| zone.room).filter(|_| solution.status != Status::OutsideArea);
            if let Some(inside) =
                room.and_then(|room| radio.site.building.rooms[room].nearest_inside(solution.position))
            {
                (solution.position, solution.covariance) = (inside, solution.gaussian().about(inside));
            }
            solution.scaled(widening * radio.model.ellipse_scale(Estimator::Posterior))
        });
        let blocked = fit.most_blocked().map(|index| radio.station(rssi[index].station).anchor);
        Row { blocked, place, ..Location::new(solution, rssi.len()).into() }
    }
}

/// Each epoch's row given all of the tag's epochs, and the speed that was taken there.
pub(super) fn smoothed(mut epochs: Vec<Epoch>, given_speed: Option<f64>) -> Vec<(Row, f64)> {
    let (mut speeds, mut later, mut stays_on_line) = (vec![0.0; epochs.len()], Scores::default(), None);
    for (speed, epoch) in speeds.iter_mut().zip(&mut epochs).rev() {
        *speed = given_speed
            .unwrap_or_else(|| epoch.speed_for(&speed::sum(&epoch.totals, &later), TUNING.min_indoor_speed));
        later = epoch.seconds.map_or(Scores::default(), |_| speed::extended(&later, &epoch.scores));
        // An anchor off the line, later in the same track, tells the sides apart here too.
        epoch.line = stays_on_line.take().unwrap_or(epoch.line.take());
        stays_on_line = epoch.seconds.map(|_| epoch.line.clone());
    }
    // The windows that lead up to a clear doubt, and share it, were already amiss.
    for index in (1..epochs.len()).rev() {
        let is_clear =
            epochs[index].seconds.is_some() && epochs[index].doubt.as_deref().is_some_and(Doubt::is_clear);
        // One window that has none does not end the run.
        let mut recent = epochs[index.saturating_sub(2)..index].iter().rev();
        let doubt = recent.find_map(|it| it.doubt.as_deref().or(it.window.doubt.as_deref()).copied());
        if is_clear && let Some(doubt) = doubt {
            epochs[index - 1].doubt = Some(Box::new(Doubt { evidence: f64::INFINITY, ..doubt }));
        }
    }
    let mut steps: Vec<Step> = Vec::with_capacity(epochs.len());
    for (epoch, &speed) in epochs.iter().zip(&speeds) {
        steps.push(epoch.filtered(steps.last(), speed));
    }
    let (mut rows, mut hypotheses, mut zone) = (Vec::with_capacity(epochs.len()), Vec::new(), None);
    for (index, step) in steps.iter().enumerate().rev() {
        hypotheses = steps
            .get(index + 1)
            .map_or_else(|| step.hypotheses.clone(), |next| step.smoothed(next, &hypotheses));
        rows.push((epochs[index].row(&hypotheses, false, &mut zone), speeds[index]));
    }
    rows.reverse();
    rows
}
