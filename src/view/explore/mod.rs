//! The view "Explore": one scene, one of its trials in detail, and all of them in sum.

pub(crate) mod convergence;
pub(crate) mod heat;
mod notices;
pub(crate) mod planning;
pub(crate) mod ranging;
pub(crate) mod readout;
pub(crate) mod shown;
mod statistics;
pub(crate) mod suggest;

use super::chart::{Chart, errors};
use crate::posterior::Posterior;
use crate::simulate::Scenario;
use crate::{Estimator, Point, Rect};
use shown::{Path, Shown};
use statistics::Statistics;

/// With more anchors than this, each is drawn smaller and fainter.
const CROWD: usize = 24;

/// What the user has chosen to look at. It changes no result.
#[derive(Clone, Default, serde::Deserialize)]
pub(crate) struct Show {
    pub layers: Vec<String>,
    pub surface: Surface,
    /// Counted from 1.
    pub trial: u32,
    /// `None` is the end of every descent.
    pub iteration: Option<u32>,
    pub probability: f64,
    /// `None` leaves it to the scene.
    pub target: Option<f64>,
    /// Places for new anchors.
    #[serde(default)]
    pub suggestions: Vec<Point>,
    /// What the tour has not yet come to: an estimator's name, `guess`, `bound`, or `spares` for the
    /// area's outline and the anchors that are switched off.
    #[serde(default)]
    pub without: Vec<String>,
    #[serde(default)]
    pub large_text: bool,
}

impl Show {
    pub fn has(&self, layer: &str) -> bool {
        self.layers.iter().any(|shown| shown == layer)
    }

    pub fn omits(&self, part: &str) -> bool {
        self.without.iter().any(|omitted| omitted == part)
    }
}

/// The map behind the field.
#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Surface {
    #[default]
    None,
    Circular,
    AnchorAware,
    Posterior,
    Accuracy,
}

pub(crate) struct Explore {
    pub scenario: Scenario,
    pub show: Show,
    pub shown: Shown,
    /// Of the trial shown, while its layer is on.
    pub posterior: Option<Posterior>,
    pub statistics: Statistics,
}

impl Explore {
    /// Runs as many of the trials as `work` pays for, or all of a usual scene's unless it is 0.
    /// Workers can do the rest.
    pub fn new(scenario: Scenario, work: f64) -> Self {
        let statistics = Statistics::within(&scenario, work);
        Self { shown: Shown::default(), show: Show::default(), posterior: None, scenario, statistics }
    }

    /// Chooses what to look at. Scrubbing reruns as many trials as `work` pays for.
    pub fn show(&mut self, show: Show, work: f64) {
        if show.trial != self.show.trial {
            self.shown = Shown::new(&self.scenario, show.trial.saturating_sub(1));
            self.posterior = None;
        }
        if show.surface == Surface::Posterior
            && self.posterior.is_none()
            && !self.shown.measurements.is_empty()
        {
            self.posterior = Some(Posterior::of_measurements(&self.shown.measurements, self.scenario.area));
        }
        if show.iteration != self.show.iteration {
            self.statistics.scrub(&self.scenario, show.iteration, work);
        }
        self.show = show;
    }

    pub fn error_chart(&self) -> Chart {
        let tallies: Vec<_> =
            self.estimators().filter_map(|estimator| self.statistics.of(estimator)).collect();
        errors::histograms("Histograms of error".to_owned(), &tallies)
    }

    pub fn is_crowded(&self) -> bool {
        self.shown.anchors.len() > CROWD
    }

    /// The descents that are drawn.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.shown.paths.iter().filter(|path| !self.show.omits(path.estimator.name()))
    }

    /// What a fitted view holds.
    pub fn bounds(&self, picture: Option<Rect>) -> Rect {
        picture.into_iter().fold(self.scenario.area.union(self.scenario.extent()), Rect::union)
    }

    /// Those that have a column.
    pub fn estimators(&self) -> impl Iterator<Item = Estimator> {
        Estimator::ALL
            .into_iter()
            .filter(|&estimator| estimator != Estimator::Posterior || self.show.surface == Surface::Posterior)
    }
}
