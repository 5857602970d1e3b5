//! The target and the scale of the accuracy map. A node in a region is taken to be at its centre.

use super::Explore;
use crate::estimate::{
    Grid,
    planning::{Effects, Goal, Layout},
};
use crate::statistics::round_step;
use serde::Serialize;

/// The colour scale's marks, as multiples of the target. A scale that followed the map would hide what a drag does.
const MARKS: [f32; 5] = [0.5, 0.75, 1.0, 1.5, 2.0];
pub(crate) const OPACITY: f64 = 0.62;

#[derive(Serialize)]
pub(crate) struct Plan {
    pub target: f64,
    /// Of the area, where the bound meets the target.
    pub share: f64,
    /// Each mark's metres and opacity.
    pub scale: [(f64, f64); MARKS.len()],
}

/// Nothing where the bound meets the target. The slightest miss already shows, and a larger one more.
pub(crate) fn strength(multiple: f32) -> f32 {
    if multiple < 1.0 { 0.0 } else { (0.35 + 0.65 * (multiple - 1.0)).min(1.0) }
}

impl Explore {
    pub fn with_layout<T>(&self, work: impl FnOnce(Layout) -> T) -> T {
        work(Layout { anchors: &self.scenario.central_anchors(), path_loss: self.scenario.path_loss })
    }

    /// The user's target, or else a round one near the bound that is typical of the area.
    pub fn target(&self) -> f64 {
        self.show.target.unwrap_or_else(|| {
            let bounds = self.with_layout(|layout| layout.accuracy_map(Grid::even(self.scenario.area, 100)));
            let logs: Vec<f32> = bounds.into_iter().map(libm::log2f).filter(|log| log.is_finite()).collect();
            let mean = logs.iter().sum::<f32>() / logs.len().max(1) as f32;
            let typical = libm::exp(f64::from(mean) * std::f64::consts::LN_2).clamp(0.01, 1e6);
            let step = round_step(typical / 12.0);
            step((typical / step(1.0)).round())
        })
    }

    /// What each anchor is worth, over the area or at the node.
    pub fn effects(&self, over_area: bool) -> Effects {
        let goal = if over_area { Goal::Area } else { Goal::Node(self.scenario.blind.centre()) };
        self.with_layout(|layout| layout.effects(self.scenario.area, goal))
    }

    pub fn plan(&self) -> Plan {
        let target = self.target();
        Plan {
            target,
            share: self.with_layout(|layout| layout.share_within(self.scenario.area, target)),
            scale: MARKS.map(|mark| (f64::from(mark) * target, OPACITY * f64::from(strength(mark)))),
        }
    }
}
