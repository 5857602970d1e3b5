//! The one place where a posterior gets its status.

use super::cloud::Cloud;
use super::fit::Doubt;
use super::gaussian::Gaussian;
use super::layout::Layout;
use super::modes::Mode;
use super::solution::{Solution, Status};
use crate::model::{Covariance, Point};
use crate::radio::Channel;
use crate::tuning::TUNING;

/// What the judge needs of a posterior, whether that is a cloud or a filter's hypotheses.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    /// The position to report, and the spread about it.
    pub estimate: Gaussian,
    pub peak: Point,
    pub modes: Vec<Mode>,
    /// Modes that are nearer to each other than this are lumps of one place.
    pub grain_m: f64,
}

impl Cloud {
    pub fn summary(&self, grain_m: f64) -> Summary {
        Summary { estimate: self.moments, peak: self.peak, modes: self.modes(), grain_m }
    }
}

/// `line` is that of the anchors, if the posterior has a mirror image in it.
pub(crate) fn judge(posterior: &Summary, line: Option<&Layout>, doubt: Option<&Doubt>) -> Solution {
    let mut estimate = posterior.estimate;
    if let Some(doubt @ Doubt { ranges, evidence }) = doubt {
        if doubt.is_clear() {
            let covariance = estimate.covariance.plus(ranges.gaussian().about(estimate.mean));
            return Solution { status: ranges.status, ..Solution::new(estimate.mean, covariance) };
        }
        // Just outside the box, the posterior is squeezed against its edge, and would seem the surer for it.
        let odds = TUNING.outside_odds * libm::expm1(*evidence);
        estimate =
            estimate.widened(Covariance::outer(estimate.mean.to(ranges.position)).times(odds / (1.0 + odds)));
    }
    let (position, mirror) = match (line, posterior.rival()) {
        (None, None) => return Solution::new(estimate.mean, estimate.covariance),
        (None, Some(rival)) => (estimate.mean, rival),
        (Some(line), _) => {
            let position = posterior.beside(line);
            (position, line.reflect(position))
        }
    };
    // A filter may have dropped one of two mirror images by chance. The ellipse must reach both.
    let floor = Covariance::outer(position.to(mirror)).times(0.25);
    let solution = Solution::new(position, estimate.about(position).at_least(floor));
    Solution { mirror: Some(mirror), status: Status::MirrorAmbiguity, ..solution }
}

impl Summary {
    /// Whether the anchors are on a line, and neither a radio map nor the prior has told its sides apart.
    pub fn is_mirrored_in(&self, anchors: &Layout, channel: &Channel) -> bool {
        let (radio, mirror) = (channel.radio, anchors.reflect(self.peak));
        let odds = libm::exp(radio.prior_cost(self.peak) - radio.prior_cost(mirror));
        let is_symmetric = channel.map_depth() == 0 && odds >= TUNING.rival_probability;
        anchors.is_line && (is_symmetric || self.rival().is_some())
    }

    pub fn main_mode(&self) -> Option<Gaussian> {
        self.modes.iter().max_by(likelier).map(|mode| mode.gaussian)
    }

    /// The likeliest of the modes that lie apart from the main one, if together they count.
    pub fn rival(&self) -> Option<Point> {
        let main = self.main_mode()?;
        let is_apart = |mode: &&Mode| {
            main.widened(mode.gaussian.covariance).squared_mahalanobis(mode.gaussian.mean)
                > TUNING.rival_distance.powi(2)
                && main.mean.distance(mode.gaussian.mean) > self.grain_m
        };
        let apart = || self.modes.iter().filter(is_apart);
        let counts = apart().map(|mode| mode.probability).sum::<f64>() >= TUNING.rival_probability;
        Some(apart().max_by(likelier).filter(|_| counts)?.gaussian.mean)
    }

    /// With modes on both sides of a line, the mean is on the line, where the node cannot be. The peak then stands
    /// in for it, on the likelier side.
    fn beside(&self, line: &Layout) -> Point {
        let side = |point: Point| line.offset_across(point).signum();
        if self.modes.iter().all(|mode| side(mode.gaussian.mean) == side(self.peak)) || self.is_astride(line)
        {
            return self.estimate.mean;
        }
        // The small bias keeps rounding from tossing a track between two equal sides.
        let lean =
            self.modes.iter().map(|mode| mode.probability * side(mode.gaussian.mean)).sum::<f64>() + 0.05;
        if side(self.peak) == lean.signum() { self.peak } else { line.reflect(self.peak) }
    }

    /// Whether every mode lies across the line, and not to one side.
    fn is_astride(&self, line: &Layout) -> bool {
        let normal = line.axis.turned();
        self.modes.iter().all(|Mode { gaussian, .. }| {
            line.offset_across(gaussian.mean).powi(2) < normal.dot(gaussian.covariance.apply(normal))
        })
    }
}

fn likelier(a: &&Mode, b: &&Mode) -> std::cmp::Ordering {
    a.probability.total_cmp(&b.probability)
}
