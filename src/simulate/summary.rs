//! What a simulation found. Serialised, this is the output of `simulate --json`.

use super::Scenario;
use super::tally::{EstimatorTally, Tally};
use crate::Estimator;
use crate::model::{Covariance, Ellipse, Point};
use serde::{Serialize, Serializer};

/// The results of a simulation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    version: u32,
    /// The number of trials run.
    pub trials: u32,
    /// The seed that they were drawn from.
    pub seed: u32,
    /// The Cramér-Rao bound on the RMSE, or `None` if it is unbounded. With random placement it
    /// is the root of the mean trace.
    pub crlb_rmse: Option<f64>,
    /// The bound as a covariance.
    pub crlb_covariance: Option<Covariance>,
    /// The bound as a 95 % ellipse.
    pub crlb_ellipse_95: Option<Ellipse>,
    /// The fall in RMSE from `circular` to `anchor-aware`, as a share of the first. `None` unless
    /// both ran and the first has an error of at least a millimetre.
    pub gain: Option<f64>,
    #[serde(serialize_with = "by_name")]
    estimators: Vec<(Estimator, Figures)>,
}

/// How one estimator did. The statistics of error leave out diverged trials, and are `None` if
/// all diverged.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// Root-mean-square distance from the true position.
    pub rmse: Option<f64>,
    /// The standard error of `rmse`.
    pub rmse_se: Option<f64>,
    /// The mean estimate, with the true position as the origin.
    pub bias: Option<Point>,
    /// The covariance of the estimates about their mean.
    pub covariance: Option<Covariance>,
    /// Trials that diverged.
    pub diverged: u32,
    /// Trials that were still moving at the iteration limit. They are in the statistics.
    pub unconverged: u32,
    /// For the posterior, the share of trials whose 95 % region held the true position.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage_95: Option<f64>,
}

impl Summary {
    pub(crate) fn new(scenario: &Scenario, tally: &Tally) -> Self {
        let bound = if scenario.has_fixed_geometry() {
            scenario.central_bound().covariance()
        } else {
            tally.mean_bound()
        };
        let mut summary = Self {
            version: 1,
            trials: tally.trials,
            seed: scenario.seed,
            crlb_rmse: bound.map(Covariance::rmse),
            crlb_covariance: bound,
            crlb_ellipse_95: bound.map(|covariance| covariance.ellipse(0.95)),
            gain: None,
            estimators: tally.estimators.iter().map(|tally| (tally.estimator, Figures::new(tally))).collect(),
        };
        // Under a millimetre, the errors are those of the stopping rule.
        let baseline = summary.rmse(Estimator::Circular).filter(|&rmse| rmse >= 1e-3);
        summary.gain =
            baseline.zip(summary.rmse(Estimator::AnchorAware)).map(|(before, after)| 1.0 - after / before);
        summary
    }

    /// The figures of `estimator`, if it ran.
    pub fn figures(&self, estimator: Estimator) -> Option<&Figures> {
        self.estimators.iter().find(|(ran, _)| *ran == estimator).map(|(_, figures)| figures)
    }

    pub(crate) fn rmse(&self, estimator: Estimator) -> Option<f64> {
        self.figures(estimator)?.rmse
    }
}

impl Figures {
    pub(crate) fn new(tally: &EstimatorTally) -> Self {
        let moments = tally.moments();
        let has_region = tally.estimator == Estimator::Posterior && tally.kept > 0;
        Self {
            rmse: moments.map(|moments| moments.rmse),
            rmse_se: moments.map(|moments| moments.rmse_se),
            bias: moments.map(|moments| Point::default().moved(moments.bias)),
            covariance: moments.map(|moments| moments.covariance),
            diverged: tally.diverged,
            unconverged: tally.unconverged,
            coverage_95: has_region.then(|| f64::from(tally.covered) / f64::from(tally.kept)),
        }
    }
}

fn by_name<S: Serializer>(estimators: &[(Estimator, Figures)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(estimators.iter().map(|(estimator, figures)| (estimator.name(), figures)))
}
