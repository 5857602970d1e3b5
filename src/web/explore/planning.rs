//! Planning where anchors go. It takes a node in a region to be at the region's centre.

use super::PageExplore;
use crate::estimate::Grid;
use crate::estimate::planning::{Goal, Layout};
use crate::model::{Anchor, Point};
use crate::simulate::sweep::round_step;
use crate::web::convert::to_js;
use crate::web::draw::{Align, Marker, Pen, Stroke};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The colour scale's marks, as multiples of the target. A scale that followed the map would hide what a drag does.
const MARKS: [f64; 5] = [0.5, 0.75, 1.0, 1.5, 2.0];
const OPACITY: f64 = 0.62;

#[derive(Serialize)]
pub(super) struct Plan {
    pub target: f64,
    /// Of the area, where the bound meets the target.
    pub share: f64,
    /// The bound at the node, which each anchor's effects are to be set beside.
    at_node: Option<f64>,
    /// Each mark's metres and opacity.
    pub scale: [(f64, f64); MARKS.len()],
}

#[derive(Serialize)]
struct Proposal {
    at: Point,
    before: Option<f64>,
    after: f64,
    gain: Option<f64>,
    stand_off: f64,
}

/// Stronger where the bound is a smaller multiple of the target.
fn strength(multiple: f32) -> f32 {
    (libm::log2f(2.0 / multiple) / 2.0).clamp(-1.0, 2.0)
}

impl PageExplore {
    fn with_layout<T>(&self, work: impl FnOnce(Layout) -> T) -> T {
        work(Layout { anchors: &self.scenario.central_anchors(), path_loss: self.scenario.path_loss })
    }

    /// The user's target, or else a round one near the bound that is typical of the area.
    fn target(&self) -> f64 {
        self.show.target.unwrap_or_else(|| {
            let bounds = self.with_layout(|layout| layout.accuracy_map(Grid::even(self.scenario.area, 100)));
            let logs: Vec<f32> = bounds.into_iter().map(libm::log2f).filter(|log| log.is_finite()).collect();
            let mean = logs.iter().sum::<f32>() / logs.len().max(1) as f32;
            let typical = libm::exp(f64::from(mean) * std::f64::consts::LN_2).clamp(0.01, 1e6);
            let step = round_step(typical / 12.0);
            step((typical / step(1.0)).round())
        })
    }

    pub(super) fn plan(&self) -> Plan {
        let target = self.target();
        Plan {
            target,
            share: self.with_layout(|layout| layout.share_within(self.scenario.area, target)),
            at_node: self.scenario.central_bound().rmse(),
            scale: MARKS.map(|mark| (mark * target, OPACITY * f64::from(strength(mark as f32)))),
        }
    }

    /// For each anchor that is switched on, the bound without it and with it surveyed exactly.
    pub(super) fn effects(&self) -> Vec<[Option<f64>; 2]> {
        let effects = self.with_layout(|layout| layout.effects(self.scenario.blind.centre()));
        effects.into_iter().map(|effect| [effect.if_removed, effect.if_surveyed]).collect()
    }
}

#[wasm_bindgen]
impl PageExplore {
    /// The best place for an anchor with this noise: see `Proposal` in www/explore/types.js.
    #[wasm_bindgen(unchecked_return_type = "object | null")]
    pub fn suggest(&self, over_area: bool, sigma_a: f64, sigma_p: f64) -> Result<JsValue, JsError> {
        Anchor::new(Point::default(), sigma_a, sigma_p)?;
        let goal = if over_area { Goal::Area } else { Goal::Node(self.scenario.blind.centre()) };
        let found = self.with_layout(|layout| layout.suggest(self.scenario.area, goal, sigma_a, sigma_p));
        // To a thousandth of the area or finer, which moves the bound by less than is printed.
        let step = round_step(2e-4 * self.scenario.area.size().length());
        let round = |value: f64| step((value / step(1.0)).round());
        to_js(&found.map(|found| Proposal {
            at: Point::new(round(found.position.x), round(found.position.y)),
            before: found.before,
            after: found.after,
            gain: found.before.filter(|&before| before > 0.0).map(|before| 1.0 - found.after / before),
            stand_off: found.stand_off,
        }))
    }
}

pub(super) fn draw_map(explore: &PageExplore, pen: &Pen, grid: Grid) -> Result<(), JsValue> {
    let (bounds, colour) = (explore.with_layout(|layout| layout.accuracy_map(grid)), pen.palette.accuracy);
    let target = explore.target() as f32;
    let strengths: Vec<f32> = bounds.into_iter().map(|bound| strength(bound / target)).collect();
    pen.heat(grid, &strengths, colour.faded(OPACITY))?;
    pen.contours(
        grid,
        &strengths,
        &MARKS.map(|mark| strength(mark as f32)),
        Stroke::solid(colour.faded(0.4), 1.0),
    );
    pen.contours(grid, &strengths, &[strength(1.0)], Stroke::solid(colour, 2.2));
    Ok(())
}

pub(super) fn draw_suggestion(pen: &Pen, at: Point) {
    pen.circle(at, 17.0 * pen.view.metres_per_pixel(), Stroke::solid(pen.palette.ink, 1.5));
    pen.markers(&[at], Marker::Triangle, 8.0, pen.palette.accuracy, Stroke::solid(pen.palette.surface, 3.0));
    let above = if pen.view.pixel(at)[1] > 40.0 { -26.0 } else { 27.0 };
    pen.label(at, [0.0, above], "Suggested", Align::Centre, pen.palette.ink);
}
