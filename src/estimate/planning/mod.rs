//! What the Cramér-Rao bound says about where anchors should go.

mod map;
mod search;
mod suggest;
#[cfg(test)]
mod tests;

pub(crate) use search::{Goal, NewAnchors};
pub(crate) use suggest::Coverage;

use super::Information;
use crate::model::{Anchor, PathLoss, Point, Rect};
use serde::Serialize;

/// The mean over an area is taken on about this many points.
const AREA_POINTS: usize = 4096;
/// Past this many anchors, their effects are taken on fewer, so that the time stays about the same.
const EFFECT_ANCHORS: usize = 16;

/// Anchors at their true positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout<'a> {
    pub anchors: &'a [Anchor],
    pub path_loss: PathLoss,
}

/// A goal's bound on the RMSE, and what a change to each anchor makes of it. `None` is unbounded.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Effects {
    pub now: Option<f64>,
    pub anchors: Vec<AnchorEffect>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct AnchorEffect {
    pub if_removed: Option<f64>,
    /// With its σ_a at 0.
    pub if_surveyed: Option<f64>,
}

impl Layout<'_> {
    /// The effect of each anchor, in order.
    pub fn effects(&self, area: Rect, goal: Goal) -> Effects {
        let grid = goal.points(area, AREA_POINTS * EFFECT_ANCHORS / self.anchors.len().max(EFFECT_ANCHORS));
        let add = |sum: &mut Option<f64>, rmse: Option<f64>| {
            *sum = sum.zip(rmse).map(|(sum, rmse)| sum + rmse * rmse)
        };
        let mut sums =
            vec![AnchorEffect { if_removed: Some(0.0), if_surveyed: Some(0.0) }; self.anchors.len()];
        let (mut now, mut at_node) = (Some(0.0), Vec::new());
        for node in grid.centres() {
            add(&mut now, self.information(node).bound().rmse());
            self.leave_each_out(node, self.anchors, Information::default(), &mut at_node);
            for (sum, effect) in sums.iter_mut().zip(at_node.drain(..)) {
                add(&mut sum.if_removed, effect.if_removed);
                add(&mut sum.if_surveyed, effect.if_surveyed);
            }
        }
        let root_mean = |sum: Option<f64>, anchors: &[Anchor]| {
            let is_blind = goal == Goal::Area && Layout { anchors, ..*self }.is_blind_within(area);
            sum.filter(|_| !is_blind).map(|sum| (sum / grid.len() as f64).sqrt())
        };
        for (index, sum) in sums.iter_mut().enumerate() {
            sum.if_removed =
                root_mean(sum.if_removed, &[&self.anchors[..index], &self.anchors[index + 1..]].concat());
            sum.if_surveyed = root_mean(sum.if_surveyed, self.anchors);
        }
        Effects { now: root_mean(now, self.anchors), anchors: sums }
    }

    /// Whether all the anchors are on one line that meets `area`. The bound is unbounded on that
    /// line, and so is its mean over the area, though a grid of points would step over it.
    fn is_blind_within(&self, area: Rect) -> bool {
        let Some(first) = self.anchors.first().map(|anchor| anchor.position) else { return true };
        let line =
            self.anchors.iter().map(|anchor| first.to(anchor.position)).find(|line| line.length() > 0.0);
        let Some(line) = line else { return true };
        let reach = (line.x * area.size().y).abs() + (line.y * area.size().x).abs();
        self.information(first).bound().rmse().is_none()
            && line.cross(first.to(area.centre())).abs() <= reach / 2.0
    }

    /// Halving costs O(M log M). Subtracting each anchor from the total would cost O(M), but leave
    /// only rounding where that anchor outweighs the rest, which is when the answer matters.
    fn leave_each_out(
        &self,
        node: Point,
        anchors: &[Anchor],
        others: Information,
        effects: &mut Vec<AnchorEffect>,
    ) {
        let with = |anchors: &[Anchor]| others.with_anchors(node, anchors, self.path_loss);
        match anchors {
            [] => {}
            &[anchor] => effects.push(AnchorEffect {
                if_removed: others.bound().rmse(),
                if_surveyed: with(&[Anchor { sigma_a: 0.0, ..anchor }]).bound().rmse(),
            }),
            _ => {
                let (first, second) = anchors.split_at(anchors.len() / 2);
                self.leave_each_out(node, first, with(second), effects);
                self.leave_each_out(node, second, with(first), effects);
            }
        }
    }

    fn information(&self, node: Point) -> Information {
        Information::default().with_anchors(node, self.anchors, self.path_loss)
    }
}
