//! A Gaussian-sum filter and its smoother. Each hypothesis is one account of where the tag has been.

use super::motion::Motion;
use super::state::State;
use super::update::Likelihood;
use crate::infer::{Gaussian, Mode, Summary};

const MAX_HYPOTHESES: usize = 6;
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
}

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
        let start = |mode: &Mode| Hypothesis { weight: mode.probability, state: State::at(&mode.gaussian) };
        Self { hypotheses: modes.iter().map(start).collect(), links: Vec::new(), motion: None }
    }

    pub fn next(&self, motion: Motion, likelihood: &Likelihood, jump: &Jump) -> Self {
        let moved = |(parent, old): (usize, &Hypothesis)| {
            (
                Some(parent),
                Hypothesis { weight: old.weight * (1.0 - jump.chance), state: motion.predict(&old.state) },
            )
        };
        let mut priors: Vec<_> = self.hypotheses.iter().enumerate().map(moved).collect();
        for mode in jump.modes {
            let explains = |(_, prior): &(_, Hypothesis)| {
                prior.weight > RARE
                    && mode.gaussian.squared_mahalanobis(prior.state.position().mean) < EXPLAINED
            };
            if jump.chance > RARE || (jump.chance > 0.0 && !priors.iter().any(explains)) {
                let landing = mode.gaussian.inflated(LANDING_VARIANCES * jump.inflation);
                let weight = jump.chance * (landing.area() / jump.area).min(1.0);
                priors.push((None, Hypothesis { weight, state: State::at(&landing) }));
            }
        }

        let mut outcomes = Vec::new();
        for (parent, prior) in priors {
            let weighted = |(evidence, state)| (parent, libm::log(prior.weight) + evidence, state);
            outcomes.extend(likelihood.update(&prior.state).into_iter().map(weighted));
        }
        let best = outcomes.iter().map(|outcome| outcome.1).fold(f64::MIN, f64::max);
        let total: f64 = outcomes.iter().map(|outcome| libm::exp(outcome.1 - best)).sum();
        let mut next = Self { hypotheses: Vec::new(), links: Vec::new(), motion: Some(motion) };
        for (parent, log_weight, state) in outcomes {
            let weight = libm::exp(log_weight - best) / total;
            if weight > MIN_WEIGHT {
                next.links.push(Link { parent, child: next.hypotheses.len(), weight });
                next.hypotheses.push(Hypothesis { weight, state });
            }
        }
        next.merge_alike();
        if next.hypotheses.is_empty() { Self::first(jump.modes) } else { next }
    }

    /// Merges the most alike pair, for as long as it is alike or there are too many.
    fn merge_alike(&mut self) {
        loop {
            let positions: Vec<Gaussian> = self.hypotheses.iter().map(|it| it.state.position()).collect();
            let pairs = (0..positions.len()).flat_map(|last| (0..last).map(move |first| (first, last)));
            let closest = pairs
                .map(|(first, last)| (positions[first].bhattacharyya_distance(&positions[last]), first, last))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, kept, gone)) =
                closest.filter(|pair| pair.0 < ALIKE || positions.len() > MAX_HYPOTHESES)
            else {
                return self.hypotheses.shrink_to_fit();
            };
            let absorbed = self.hypotheses.remove(gone);
            self.hypotheses[kept].absorb(&absorbed);
            for link in &mut self.links {
                link.child =
                    if link.child == gone { kept } else { link.child - usize::from(link.child > gone) };
            }
        }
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
                    smoothed[parent].absorb(&Hypothesis { weight, state });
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
    pub fn summary(all: &[Self], grain_m: f64) -> Option<Summary> {
        let best = all.iter().max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        let mut whole = Self { weight: 0.0, ..*best };
        all.iter().for_each(|hypothesis| whole.absorb(hypothesis));
        let modes =
            all.iter().map(|it| Mode { probability: it.weight, gaussian: it.state.position() }).collect();
        Some(Summary { estimate: whole.state.position(), peak: best.state.position().mean, modes, grain_m })
    }

    fn absorb(&mut self, other: &Self) {
        if other.weight > 0.0 {
            self.weight += other.weight;
            self.state = self.state.merged(&other.state, other.weight / self.weight);
        }
    }
}
