//! Many descents in lockstep, one to a lane.
//!
//! When a trial ends, the last running one moves into its lane. So the running trials always
//! fill whole vectors, and all are at the same iteration. Everything here is inlined, because
//! only the caller is compiled for the CPU's best instructions.

use super::Outcome;
use crate::estimate::escape_radius;
use crate::estimate::step::{Resultant, Term, squared_clearance};
use crate::model::{Element, Vector};
use crate::model::{Lane, Vec2, rice::Rice};
use crate::simulate::trials::Trials;
use crate::{Descent, StopReason, Weighting};
use fearless_simd::Simd;

/// A group is one vector's worth of trials: these values, then `PER_ANCHOR` for each anchor.
const X: usize = 0;
const Y: usize = 1;
const START_X: usize = 2;
const START_Y: usize = 3;
const SQUARED_ESCAPE: usize = 4;
const PER_TRIAL: usize = 5;
/// Reported x and y, range, and range variance.
const PER_ANCHOR: usize = 4;

/// Coordinates are relative to each trial's true node. So f32 loses nothing to a far origin,
/// and an iterate is its own error.
pub(super) struct Pack<S: Simd, E: Element> {
    groups: Vec<Vector<S, E>>,
    group_len: usize,
    /// Each anchor's variance and precision, which all trials share.
    anchor_noise: Vec<[Vector<S, E>; 2]>,
    constants: Constants<Vector<S, E>>,
    /// Which trial each running lane holds.
    running: Vec<u32>,
}

/// Kept in memory, because V8 rebuilds a vector literal at each use, inside the loop.
struct Constants<L> {
    squared_clearance: L,
    rice: Rice<L>,
}

impl<S: Simd, E: Element> Pack<S, E> {
    const WIDTH: usize = Vector::<S, E>::WIDTH;

    #[inline(always)]
    pub fn load(simd: S, trials: &Trials) -> Self {
        let mut anchor_noise = Vec::new();
        for term in trials.get(0).measurements.iter().map(Term::from) {
            anchor_noise.push([
                Vector::splat(simd, term.anchor_variance),
                Vector::splat(simd, term.anchor_precision),
            ]);
        }
        let group_len = PER_TRIAL + PER_ANCHOR * anchor_noise.len();
        // Spare lanes of the last group iterate too. Ones keep their arithmetic ordinary.
        let mut groups = vec![Vector::splat(simd, 1.0); trials.len().div_ceil(Self::WIDTH) * group_len];
        for (slot, trial) in trials.iter().enumerate() {
            let lane = slot % Self::WIDTH;
            let (state, anchors) = groups[slot / Self::WIDTH * group_len..].split_at_mut(PER_TRIAL);
            let (start, escape) =
                (trial.blind.to(trial.start), escape_radius(trial.measurements, trial.start));
            for (vector, value) in state.iter_mut().zip([start.x, start.y, start.x, start.y, escape * escape])
            {
                vector.set(lane, value);
            }
            for ([x, y, range, variance], measurement) in
                anchors.as_chunks_mut().0.iter_mut().zip(trial.measurements)
            {
                let anchor = trial.blind.to(measurement.anchor);
                x.set(lane, anchor.x);
                y.set(lane, anchor.y);
                range.set(lane, measurement.range);
                variance.set(lane, measurement.range_variance);
            }
        }
        let squared_clearance = Vector::splat(simd, squared_clearance(0.0));
        let constants =
            std::hint::black_box(Constants { squared_clearance, rice: Rice::spread(squared_clearance) });
        Self { groups, group_len, anchor_noise, constants, running: (0..trials.len() as u32).collect() }
    }

    /// Runs every trial to its end, and shows `observe` all of them at each of `checkpoints`.
    #[inline(always)]
    pub fn descend(
        mut self,
        descent: Descent,
        weighting: Weighting,
        checkpoints: &[u32],
        observe: &mut dyn FnMut(&[Outcome]),
    ) -> Vec<Outcome> {
        let mut outcomes =
            vec![Outcome { error: Vec2::default(), stop: StopReason::IterationLimit }; self.running.len()];
        let mut endings = Vec::new();
        let mut checkpoints = checkpoints.iter().peekable();
        for iteration in 0..=descent.iterations {
            if iteration > 0 {
                // A constant weighting in each arm keeps the choice out of the inner loop.
                match weighting {
                    Weighting::Circular => self.step(descent, Weighting::Circular, &mut endings),
                    Weighting::AnchorAware => self.step(descent, Weighting::AnchorAware, &mut endings),
                }
                // Last first, so that the trial that fills a lane is one still running.
                while let Some(ending) = endings.pop() {
                    self.retire(ending, &mut outcomes);
                }
            }
            if self.running.is_empty() {
                break;
            }
            if checkpoints.next_if_eq(&&iteration).is_some() {
                self.record_running(&mut outcomes);
                observe(&outcomes);
            }
        }
        self.record_running(&mut outcomes);
        checkpoints.for_each(|_| observe(&outcomes));
        outcomes
    }

    #[inline(always)]
    fn step(&mut self, descent: Descent, weighting: Weighting, endings: &mut Vec<Ending>) {
        let squared_tolerance = self.groups[0].constant(descent.tolerance * descent.tolerance);
        let Constants { squared_clearance, ref rice } = self.constants;
        let mut rest = self.groups.as_mut_slice();
        for group in 0..self.running.len().div_ceil(Self::WIDTH) {
            let values;
            (values, rest) = rest.split_at_mut(self.group_len);
            let (state, anchors) = values.split_at_mut(PER_TRIAL);
            let at = [state[X], state[Y]];
            let mut resultant = Resultant::new(at[0]);
            let anchors = &anchors.as_chunks::<PER_ANCHOR>().0[..self.anchor_noise.len()];
            for (index, &[anchor_variance, anchor_precision]) in self.anchor_noise.iter().enumerate() {
                let [x, y, range, range_variance] = anchors[index];
                let term = Term {
                    anchor: [x, y],
                    squared_clearance,
                    range,
                    range_variance,
                    anchor_variance,
                    anchor_precision,
                };
                resultant.add(term.pull(weighting, rice, at));
            }
            let [dx, dy] = resultant.step(descent.step);
            (state[X], state[Y]) = (at[0] + dx, at[1] + dy);

            let (gone_x, gone_y) = (state[X] - state[START_X], state[Y] - state[START_Y]);
            let diverged = state[SQUARED_ESCAPE].below(gone_x * gone_x + gone_y * gone_y);
            let ended = diverged | (dx * dx + dy * dy).below(squared_tolerance);
            if ended != 0 {
                endings.push(Ending { group, ended, diverged });
            }
        }
    }

    #[inline(always)]
    fn retire(&mut self, Ending { group, mut ended, diverged }: Ending, outcomes: &mut [Outcome]) {
        while let Some(lane) = ended.checked_ilog2() {
            ended ^= 1 << lane;
            let slot = group * Self::WIDTH + lane as usize;
            if slot >= self.running.len() {
                continue;
            }
            let stop = if diverged >> lane & 1 == 1 { StopReason::Diverged } else { StopReason::Converged };
            outcomes[self.running.swap_remove(slot) as usize] = Outcome { error: self.error(slot), stop };
            let last = self.running.len();
            let (from, to) = (last / Self::WIDTH * self.group_len, group * self.group_len);
            for offset in 0..self.group_len {
                let value = self.groups[from + offset].get(last % Self::WIDTH);
                self.groups[to + offset].set(slot % Self::WIDTH, value);
            }
        }
    }

    #[inline(always)]
    fn record_running(&self, outcomes: &mut [Outcome]) {
        for (slot, &trial) in self.running.iter().enumerate() {
            outcomes[trial as usize].error = self.error(slot);
        }
    }

    #[inline(always)]
    fn error(&self, slot: usize) -> Vec2 {
        let (group, lane) = (slot / Self::WIDTH * self.group_len, slot % Self::WIDTH);
        Vec2::new(self.groups[group + X].get(lane), self.groups[group + Y].get(lane))
    }
}

/// The lanes of one group that have just stopped, as bits.
struct Ending {
    group: usize,
    ended: u32,
    diverged: u32,
}
