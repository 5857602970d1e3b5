//! A validated layout with its noise and settings.

use crate::model::{Anchor, PathLoss, Point, Rect, limits};
use crate::{Bound, Descent};

pub(crate) const MAX_ANCHORS: usize = 256;
pub(crate) const MAX_NAME_CHARACTERS: usize = 200;

/// A layout of nodes, its noise, and how to solve and sample it. docs/formats.md gives the JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) path_loss: PathLoss,
    /// The field shown, and the posterior's prior.
    pub(crate) area: Rect,
    /// Where on Earth the point (0, 0) is, for a site that was given in degrees.
    pub(crate) origin: Option<Origin>,
    pub(crate) anchors: Vec<PlannedAnchor>,
    /// Each trial places a node uniformly in its region, which is often a single point.
    pub(crate) blind: Rect,
    pub(crate) start: Rect,
    pub(crate) descent: Descent,
    pub(crate) trials: u32,
    pub(crate) seed: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct Origin {
    pub lat: f64,
    pub lon: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlannedAnchor {
    pub name: Option<String>,
    pub region: Rect,
    pub sigma_a: f64,
    pub sigma_p: f64,
    pub enabled: bool,
}

/// Why a scenario cannot be read or run. Its text names the field.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ScenarioError(pub(crate) String);

impl PlannedAnchor {
    pub fn at(&self, position: Point) -> Anchor {
        Anchor { position, sigma_a: self.sigma_a, sigma_p: self.sigma_p }
    }
}

impl Scenario {
    /// The most trials that a scenario may have.
    pub const MAX_TRIALS: u32 = 100_000_000;
    /// The most iterations that its descents may be allowed.
    pub const MAX_ITERATIONS: u32 = limits::ITERATIONS.max as u32;
    /// The size of the largest file that [`from_json`](Self::from_json) reads.
    pub const MAX_FILE_BYTES: usize = 1_000_000;

    /// The number of trials.
    pub fn trials(&self) -> u32 {
        self.trials
    }

    /// The solver's settings.
    pub fn descent(&self) -> Descent {
        self.descent
    }

    /// The same scenario with another number of trials.
    pub fn with_trials(self, trials: u32) -> Result<Self, ScenarioError> {
        let most = Self::MAX_TRIALS;
        if !(1..=most).contains(&trials) {
            return Err(ScenarioError(format!("trials must be a whole number from 1 to {most}")));
        }
        Ok(Self { trials, ..self })
    }

    /// The same scenario with other noise.
    pub fn with_seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// The same scenario with other solver settings.
    pub fn with_descent(self, descent: Descent) -> Self {
        Self { descent, ..self }
    }

    pub(crate) fn enabled_anchors(&self) -> impl Iterator<Item = &PlannedAnchor> {
        self.anchors.iter().filter(|anchor| anchor.enabled)
    }

    pub(crate) fn anchor_count(&self) -> usize {
        self.enabled_anchors().count()
    }

    /// A page may hold a scenario with too few anchors switched on, but nothing can run it.
    pub(crate) fn check_solvable(&self) -> Result<(), ScenarioError> {
        match self.anchor_count() {
            count if count < limits::MIN_ANCHORS => {
                Err(ScenarioError(format!("anchors must have at least 3 enabled, and has {count}")))
            }
            _ => Ok(()),
        }
    }

    /// Whether every trial has the same true anchors and node.
    pub(crate) fn has_fixed_geometry(&self) -> bool {
        self.blind.is_point() && self.enabled_anchors().all(|anchor| anchor.region.is_point())
    }

    /// The enabled anchors, each at the centre of its region.
    pub(crate) fn central_anchors(&self) -> Vec<Anchor> {
        self.enabled_anchors().map(|anchor| anchor.at(anchor.region.centre())).collect()
    }

    /// The bound with every node at the centre of its region.
    pub(crate) fn central_bound(&self) -> Bound {
        Bound::new(self.blind.centre(), &self.central_anchors(), self.path_loss)
    }

    /// The smallest rectangle that holds every node.
    pub(crate) fn extent(&self) -> Rect {
        self.anchors.iter().fold(self.blind.union(self.start), |all, anchor| all.union(anchor.region))
    }
}
