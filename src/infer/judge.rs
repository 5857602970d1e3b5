//! The one place where a posterior gets its status.

use super::cloud::Cloud;
use super::factor::log_evidence;
use super::fit::Doubt;
use super::gaussian::Gaussian;
use super::layout::Layout;
use super::modes::Mode;
use super::solution::{Solution, Status};
use crate::Estimator;
use crate::model::{Covariance, Point, Vec2};
use crate::radio::{Channel, Radio};
use crate::tuning::TUNING;
use std::f64::consts::SQRT_2;

/// What the judge needs of a posterior, whether that is a cloud or a filter's hypotheses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// The storey to report, the position on it, and the spread about that.
    pub storey: usize,
    pub estimate: Gaussian,
    pub peak: Point,
    pub modes: Vec<Mode>,
    pub grain: Grain,
}

/// What it takes for two modes to be two places, and not lumps of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grain {
    /// Modes that are nearer to each other than this must be parted twice as sharply.
    length_m: f64,
    /// How many times too narrow the posterior is known to be.
    widening: f64,
}

impl Default for Grain {
    fn default() -> Self {
        Self { length_m: 0.0, widening: 1.0 }
    }
}

impl Grain {
    /// A radio map and rooms make a posterior lumpy. So does a ring round one anchor, across its share of the site.
    pub fn of(radio: &Radio) -> Self {
        let map_m =
            radio.model.map.as_ref().filter(|_| radio.has_map()).map_or(0.0, |map| map.kernel.length_m);
        Self {
            length_m: (SQRT_2 * radio.anchor_spacing_m()).max(2.0 * map_m.max(radio.site.plan().room_side_m)),
            widening: radio.model.ellipse_scale(Estimator::Posterior).max(1.0),
        }
    }
}

/// `line` is that of the anchors, if the posterior has a mirror image in it.
pub(crate) fn judge(posterior: &Summary, line: Option<&Layout>, doubt: Option<&Doubt>) -> Solution {
    let mut estimate = posterior.estimate;
    if let Some(doubt @ Doubt { ranges, .. }) = doubt {
        if doubt.is_clear() {
            let covariance = estimate.covariance.plus(ranges.gaussian().about(estimate.mean));
            return Solution { status: ranges.status, ..Solution::new(estimate.mean, covariance) };
        }
        // Just outside the box, the posterior is squeezed against its edge, and would seem the surer for it.
        estimate = estimate
            .widened(Covariance::outer(estimate.mean.to(ranges.position)).times(doubt.chance_outside()));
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
    /// Of a cloud for each storey, the likeliest first.
    pub fn of(clouds: &[Cloud], channel: &Channel) -> Self {
        let (total, mut modes) = (log_evidence(clouds), Vec::new());
        for cloud in clouds {
            let share = if clouds.len() > 1 { libm::exp(cloud.log_evidence - total) } else { 1.0 };
            let own = if share > 1e-5 { cloud.modes_in(&channel.radio.site) } else { Vec::new() };
            modes.extend(own.into_iter().map(|mode| Mode { probability: share * mode.probability, ..mode }));
        }
        let Cloud { storey, moments, peak, .. } = clouds[0];
        Self { storey, estimate: moments, peak, modes, grain: Grain::of(channel.radio) }
    }

    /// Those on its storey.
    fn own_modes(&self) -> impl Iterator<Item = &Mode> {
        self.modes.iter().filter(|mode| mode.zone.storey == self.storey)
    }

    /// Whether the anchors are on a line, and no radio map, wall or prior has told its sides apart.
    pub fn is_mirrored_in(&self, anchors: &Layout, channel: &Channel) -> bool {
        if !anchors.is_line {
            return false;
        }
        let (radio, mirror) = (channel.radio, anchors.reflect(self.peak));
        let prior_cost = |point| radio.prior_cost(self.storey, point, Vec2::default());
        let odds = libm::exp(prior_cost(self.peak) - prior_cost(mirror));
        let is_symmetric =
            !channel.uses_map() && radio.obstacles.wall_db.is_none() && odds >= TUNING.rival_probability;
        is_symmetric || self.rival().is_some()
    }

    pub fn main_mode(&self) -> Option<Gaussian> {
        self.own_modes().max_by(likelier).map(|mode| mode.gaussian)
    }

    /// The likeliest of the modes that lie apart from the main one, if together they count. Those that a chain
    /// of neighbours joins to it, as the arcs of a ring are joined, do not lie apart.
    pub fn rival(&self) -> Option<Point> {
        let are_neighbours = |a: &Gaussian, b: &Gaussian| {
            let sigmas = a.widened(b.covariance).squared_mahalanobis(b.mean).sqrt() / self.grain.widening;
            sigmas
                < TUNING.rival_distance
                    * if a.mean.distance(b.mean) < self.grain.length_m { 2.0 } else { 1.0 }
        };
        let (mut joined, mut apart) = (vec![self.main_mode()?], self.own_modes().collect::<Vec<_>>());
        while let Some(link) = joined.pop() {
            let near = apart.extract_if(.., |mode| are_neighbours(&link, &mode.gaussian));
            // A faint hypothesis may be wide enough to touch everything.
            joined.extend(
                near.filter(|mode| mode.probability > 0.1 * TUNING.rival_probability)
                    .map(|mode| mode.gaussian),
            );
        }
        let counts = apart.iter().map(|mode| mode.probability).sum::<f64>() >= TUNING.rival_probability;
        Some(apart.into_iter().max_by(likelier).filter(|_| counts)?.gaussian.mean)
    }

    /// With modes on both sides of a line, the mean is on the line, where the node cannot be. The peak then stands
    /// in for it, on the likelier side.
    fn beside(&self, line: &Layout) -> Point {
        let side = |point: Point| line.offset_across(point).signum();
        if self.own_modes().all(|mode| side(mode.gaussian.mean) == side(self.peak)) || self.is_astride(line) {
            return self.estimate.mean;
        }
        // The small bias keeps rounding from tossing a track between two equal sides.
        let lean =
            self.own_modes().map(|mode| mode.probability * side(mode.gaussian.mean)).sum::<f64>() + 0.05;
        if side(self.peak) == lean.signum() { self.peak } else { line.reflect(self.peak) }
    }

    /// Whether every mode lies across the line, and not to one side.
    fn is_astride(&self, line: &Layout) -> bool {
        let normal = line.axis.turned();
        self.own_modes().all(|Mode { gaussian, .. }| {
            line.offset_across(gaussian.mean).powi(2) < normal.dot(gaussian.covariance.apply(normal))
        })
    }
}

fn likelier(a: &&Mode, b: &&Mode) -> std::cmp::Ordering {
    a.probability.total_cmp(&b.probability)
}
