//! Running sums over trials. Their size does not depend on the number of trials.

use super::{histogram::Histogram, lanes::Outcome};
use crate::model::{Covariance, Point, Vec2};
use crate::{Bound, Estimator, StopReason};
use serde::{Deserialize, Serialize};

/// A cloud is drawn from at most this many trials. More would only be more ink.
pub(crate) const MAX_CLOUD: usize = 2000;

/// Sums over consecutive trials, for the bound and for each estimator.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub trials: u32,
    /// Over the trials' geometries. Unused where the geometry is fixed.
    pub bound_sum: Covariance,
    pub unbounded: u32,
    pub estimators: Vec<EstimatorTally>,
}

/// Sums over one estimator's trials. A diverged trial is counted, and in no other sum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EstimatorTally {
    pub estimator: Estimator,
    pub kept: u32,
    pub diverged: u32,
    pub unconverged: u32,
    /// Trials whose 95 % region held the truth.
    pub covered: u32,
    error_sum: Point,
    product_sum: Covariance,
    fourth_power_sum: f64,
    pub histogram: Histogram,
    /// The sum of squared errors at each checkpoint, if asked for.
    pub curve: Vec<f64>,
    /// The errors of the first trials, if asked for.
    pub cloud: Vec<Point>,
}

impl Tally {
    pub fn new(estimators: &[Estimator]) -> Self {
        Self { estimators: estimators.iter().copied().map(EstimatorTally::new).collect(), ..Self::default() }
    }

    pub fn of(&self, estimator: Estimator) -> Option<&EstimatorTally> {
        self.estimators.iter().find(|tally| tally.estimator == estimator)
    }

    pub fn add_bound(&mut self, bound: Bound) {
        match bound.covariance() {
            Some(covariance) => add_to(&mut self.bound_sum, covariance),
            None => self.unbounded += 1,
        }
    }

    /// The mean of the trials' bounds, unless one was unbounded.
    pub fn mean_bound(&self) -> Option<Covariance> {
        (self.unbounded == 0 && self.trials > 0).then(|| divided(self.bound_sum, self.trials))
    }

    /// Appends the trials that follow these. Merging in order makes the sums reproducible.
    pub fn merge(&mut self, next: &Self) {
        self.trials += next.trials;
        add_to(&mut self.bound_sum, next.bound_sum);
        self.unbounded += next.unbounded;
        self.estimators.iter_mut().zip(&next.estimators).for_each(|(ours, theirs)| ours.merge(theirs));
    }
}

impl EstimatorTally {
    fn new(estimator: Estimator) -> Self {
        Self {
            estimator,
            kept: 0,
            diverged: 0,
            unconverged: 0,
            covered: 0,
            error_sum: Point::default(),
            product_sum: Covariance::default(),
            fourth_power_sum: 0.0,
            histogram: Histogram::default(),
            curve: Vec::new(),
            cloud: Vec::new(),
        }
    }

    pub fn add(&mut self, Outcome { error, stop }: Outcome, into_cloud: bool) {
        if stop == StopReason::Diverged {
            self.diverged += 1;
            return;
        }
        let squared = error.dot(error);
        self.kept += 1;
        self.unconverged += u32::from(stop == StopReason::IterationLimit);
        self.error_sum = self.error_sum.moved(error);
        add_to(&mut self.product_sum, outer_product(error));
        self.fourth_power_sum += squared * squared;
        self.histogram.add(squared.sqrt());
        if into_cloud && self.cloud.len() < MAX_CLOUD {
            self.cloud.push(Point::new(error.x, error.y));
        }
    }

    pub fn add_to_curve(&mut self, sums: &[f64]) {
        self.curve.resize(sums.len(), 0.0);
        self.curve.iter_mut().zip(sums).for_each(|(ours, theirs)| *ours += theirs);
    }

    fn merge(&mut self, next: &Self) {
        self.kept += next.kept;
        self.diverged += next.diverged;
        self.unconverged += next.unconverged;
        self.covered += next.covered;
        self.error_sum = self.error_sum.moved(Vec2::new(next.error_sum.x, next.error_sum.y));
        add_to(&mut self.product_sum, next.product_sum);
        self.fourth_power_sum += next.fourth_power_sum;
        self.histogram.merge(&next.histogram);
        self.add_to_curve(&next.curve);
        self.cloud.extend(next.cloud.iter().take(MAX_CLOUD - self.cloud.len()));
    }

    /// The moments of the error, unless every trial diverged.
    pub fn moments(&self) -> Option<Moments> {
        let count = f64::from(Some(self.kept).filter(|&kept| kept > 0)?);
        let bias = Vec2::new(self.error_sum.x / count, self.error_sum.y / count);
        let (products, of_bias) = (divided(self.product_sum, self.kept), outer_product(bias));
        let rmse = products.rmse();
        // The delta method: the root halves the relative error of the mean square.
        let mean_square = products.xx + products.yy;
        let mean_square_variance =
            (self.fourth_power_sum / count - mean_square * mean_square).max(0.0) / count;
        Some(Moments {
            rmse,
            rmse_se: if rmse > 0.0 { mean_square_variance.sqrt() / (2.0 * rmse) } else { 0.0 },
            bias,
            covariance: Covariance {
                xx: (products.xx - of_bias.xx).max(0.0),
                xy: products.xy - of_bias.xy,
                yy: (products.yy - of_bias.yy).max(0.0),
            },
        })
    }

    /// The RMSE at each checkpoint, over the trials that never diverged.
    pub fn rmse_curve(&self) -> impl Iterator<Item = f64> {
        self.curve.iter().filter(|_| self.kept > 0).map(|sum| (sum / f64::from(self.kept)).sqrt())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Moments {
    pub rmse: f64,
    pub rmse_se: f64,
    pub bias: Vec2,
    pub covariance: Covariance,
}

fn outer_product(Vec2 { x, y }: Vec2) -> Covariance {
    Covariance { xx: x * x, xy: x * y, yy: y * y }
}

fn add_to(sum: &mut Covariance, term: Covariance) {
    *sum = Covariance { xx: sum.xx + term.xx, xy: sum.xy + term.xy, yy: sum.yy + term.yy };
}

fn divided(sum: Covariance, count: u32) -> Covariance {
    let count = f64::from(count);
    Covariance { xx: sum.xx / count, xy: sum.xy / count, yy: sum.yy / count }
}
