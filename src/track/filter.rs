//! A Gaussian-sum filter and its smoother. Each hypothesis is one account of where the tag has been.

use super::motion::Motion;
use super::state::State;
use super::update::Outcome;
use crate::infer::{Gaussian, Grain, Mode, Place, Summary};
use crate::site::plan::Zone;

/// Those in different rooms or on different storeys never merge, and so may be a few more.
const MAX_HYPOTHESES: usize = 6;
const MAX_ZONES: usize = 8;
const MIN_WEIGHT: f64 = 1e-7;
/// Hypotheses whose positions are within this Bhattacharyya distance become one.
const ALIKE: f64 = 0.1;
/// A jump is sought round each mode of the window, with this many times the mode's own variance.
const LANDING_VARIANCES: f64 = 3.0;
/// While a jump's chance is at most `RARE`, no jump to a mode is tried if a hypothesis with a weight over
/// `RARE` already lies within this squared distance of that mode.
const EXPLAINED: f64 = 2.0;
const RARE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Hypothesis {
    pub weight: f64,
    pub state: State,
    pub zone: Zone,
}

/// Takes a predicted hypothesis through a window. It also gets the one that it was predicted from, unless it jumped.
pub(super) type Update<'a> = &'a dyn Fn(&Hypothesis, Option<&Hypothesis>) -> Vec<Outcome>;

/// The part of a hypothesis's weight that came from one of the step before, or else from a jump.
#[derive(Clone, Copy, Debug)]
struct Link {
    parent: Option<usize>,
    child: usize,
    weight: f64,
}

/// What is believed after one window, and how that came about.
#[derive(Clone, Debug)]
pub(super) struct Step {
    /// Their weights add up to 1.
    pub hypotheses: Vec<Hypothesis>,
    links: Vec<Link>,
    motion: Option<Motion>,
}

/// The chance that the tag is now anywhere in an area of so many square metres, and where its readings put it.
pub(super) struct Jump<'a> {
    pub chance: f64,
    pub area: f64,
    pub modes: &'a [Mode],
    /// How many times their variance the filter takes those to have.
    pub inflation: f64,
}

impl Step {
    /// The start of a track.
    pub fn first(modes: &[Mode]) -> Self {
        let start = |mode: &Mode| Hypothesis {
            weight: mode.probability,
            state: State::at(&mode.gaussian),
            zone: mode.zone,
        };
        Self { hypotheses: modes.iter().map(start).collect(), links: Vec::new(), motion: None }
    }

    pub fn next(&self, motion: Motion, update: Update, jump: &Jump) -> Self {
        let moved = |(parent, old): (usize, &Hypothesis)| {
            (
                Some(parent),
                Hypothesis {
                    weight: old.weight * (1.0 - jump.chance),
                    state: motion.predict(&old.state),
                    ..*old
                },
            )
        };
        let mut priors: Vec<_> = self.hypotheses.iter().enumerate().map(moved).collect();
        for mode in jump.modes.iter().filter(|mode| mode.probability > RARE) {
            let explains = |(_, prior): &(_, Hypothesis)| {
                prior.weight > RARE
                    && prior.zone.storey == mode.zone.storey
                    && mode.gaussian.squared_mahalanobis(prior.state.position().mean) < EXPLAINED
            };
            if jump.chance > RARE || (jump.chance > 0.0 && !priors.iter().any(explains)) {
                let landing = mode.gaussian.inflated(LANDING_VARIANCES * jump.inflation);
                let weight = jump.chance * (landing.area() / jump.area).min(1.0);
                priors.push((None, Hypothesis { weight, state: State::at(&landing), zone: mode.zone }));
            }
        }

        let mut outcomes = Vec::new();
        for (parent, prior) in priors {
            let weighted = |it: Outcome| (parent, libm::log(prior.weight) + it.log_evidence, it);
            outcomes.extend(
                update(&prior, parent.map(|parent| &self.hypotheses[parent])).into_iter().map(weighted),
            );
        }
        let best = outcomes.iter().map(|outcome| outcome.1).fold(f64::MIN, f64::max);
        let total: f64 = outcomes.iter().map(|outcome| libm::exp(outcome.1 - best)).sum();
        let mut next = Self { hypotheses: Vec::new(), links: Vec::new(), motion: Some(motion) };
        for (parent, log_weight, Outcome { state, zone, .. }) in outcomes {
            let weight = libm::exp(log_weight - best) / total;
            if weight > MIN_WEIGHT {
                next.links.push(Link { parent, child: next.hypotheses.len(), weight });
                next.hypotheses.push(Hypothesis { weight, state, zone });
            }
        }
        next.merge_alike();
        if next.hypotheses.is_empty() { Self::first(jump.modes) } else { next }
    }

    /// Merges the most alike pair in one zone, for as long as it is alike or there are too many.
    fn merge_alike(&mut self) {
        let mut zones: Vec<Zone> = Vec::new();
        let mut by_weight: Vec<usize> = (0..self.hypotheses.len()).collect();
        by_weight.sort_by(|&a, &b| self.hypotheses[b].weight.total_cmp(&self.hypotheses[a].weight));
        for zone in by_weight.into_iter().map(|index| self.hypotheses[index].zone) {
            zones.extend((zones.len() < MAX_ZONES && !zones.contains(&zone)).then_some(zone));
        }
        while let Some(gone) = self.hypotheses.iter().rposition(|it| !zones.contains(&it.zone)) {
            self.links.retain(|link| link.child != gone);
            self.remove(gone, 0);
        }
        loop {
            let positions: Vec<Gaussian> = self.hypotheses.iter().map(|it| it.state.position()).collect();
            let pairs = (0..positions.len()).flat_map(|last| (0..last).map(move |first| (first, last)));
            let closest = pairs
                .filter(|&(first, last)| self.hypotheses[first].zone == self.hypotheses[last].zone)
                .map(|(first, last)| (positions[first].bhattacharyya_distance(&positions[last]), first, last))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let are_too_many = positions.len() > MAX_HYPOTHESES.max(zones.len() + 2);
            let Some((_, kept, gone)) = closest.filter(|pair| pair.0 < ALIKE || are_too_many) else {
                self.links.shrink_to_fit();
                return self.hypotheses.shrink_to_fit();
            };
            let absorbed = self.remove(gone, kept);
            self.hypotheses[kept].absorb(&absorbed);
        }
    }

    /// Its links go to the `heir`, which comes before it.
    fn remove(&mut self, gone: usize, heir: usize) -> Hypothesis {
        for link in &mut self.links {
            link.child = if link.child == gone { heir } else { link.child - usize::from(link.child > gone) };
        }
        self.hypotheses.remove(gone)
    }

    /// This step's hypotheses given the whole track, from those of the `next` step given the same.
    pub fn smoothed(&self, next: &Self, next_smoothed: &[Hypothesis]) -> Vec<Hypothesis> {
        let Some(motion) = next.motion else { return self.hypotheses.clone() };
        let mut smoothed: Vec<_> =
            self.hypotheses.iter().map(|it| Hypothesis { weight: 0.0, ..*it }).collect();
        let mut jumped = 0.0;
        for &Link { parent, child, weight } in &next.links {
            let weight = next_smoothed[child].weight * weight / next.hypotheses[child].weight;
            match parent {
                Some(parent) => {
                    let state = motion.smooth(&self.hypotheses[parent].state, &next_smoothed[child].state);
                    smoothed[parent].absorb(&Hypothesis { weight, state, ..self.hypotheses[parent] });
                }
                None => jumped += weight,
            }
        }
        // What follows a jump says nothing of what came before.
        for (smoothed, filtered) in smoothed.iter_mut().zip(&self.hypotheses) {
            smoothed.absorb(&Hypothesis { weight: jumped * filtered.weight, ..*filtered });
        }
        smoothed
    }
}

impl Hypothesis {
    /// `before` is the zone that the track's row before this one named.
    pub fn summary(all: &[Self], grain: Grain, before: Option<Zone>) -> Option<Summary> {
        let mode = |it: &Self| Mode { probability: it.weight, gaussian: it.state.position(), zone: it.zone };
        let modes: Vec<Mode> = all.iter().map(mode).collect();
        let storey = Place::storey_of(&modes, before);
        let own = || all.iter().filter(|it| it.zone.storey == storey);
        let best = own().max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        let mut whole = Self { weight: 0.0, ..*best };
        own().for_each(|hypothesis| whole.absorb(hypothesis));
        Some(Summary {
            storey,
            estimate: whole.state.position(),
            peak: best.state.position().mean,
            modes,
            grain,
        })
    }

    fn absorb(&mut self, other: &Self) {
        if other.weight > 0.0 {
            self.weight += other.weight;
            self.state = self.state.merged(&other.state, other.weight / self.weight);
        }
    }
}
