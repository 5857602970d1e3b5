//! What the Cramér-Rao bound says about where anchors should go.

mod map;
mod suggest;
#[cfg(test)]
mod tests;

pub(crate) use suggest::Goal;

use super::Information;
use crate::model::{Anchor, PathLoss, Point};

/// Anchors at their true positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout<'a> {
    pub anchors: &'a [Anchor],
    pub path_loss: PathLoss,
}

/// The bound on the RMSE at the node after a change to one anchor. `None` is unbounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AnchorEffect {
    pub if_removed: Option<f64>,
    /// With its σ_a at 0.
    pub if_surveyed: Option<f64>,
}

impl Layout<'_> {
    /// The effect of each anchor, in order.
    pub fn effects(&self, node: Point) -> Vec<AnchorEffect> {
        let mut effects = Vec::with_capacity(self.anchors.len());
        self.leave_each_out(node, self.anchors, Information::default(), &mut effects);
        effects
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
