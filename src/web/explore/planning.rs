//! The accuracy map, and what each anchor is worth. A node in a region is taken to be at its centre.

use super::PageExplore;
use crate::Bound;
use crate::estimate::Grid;
use crate::estimate::planning::{Goal, Layout};
use crate::model::{Point, Rect};
use crate::statistics::round_step;
use crate::web::convert::to_js;
use crate::web::draw::{Align, Marker, Pen, Stroke};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// The colour scale's marks, as multiples of the target. A scale that followed the map would hide what a drag does.
const MARKS: [f32; 5] = [0.5, 0.75, 1.0, 1.5, 2.0];
const OPACITY: f64 = 0.62;

#[derive(Serialize)]
pub(super) struct Plan {
    pub target: f64,
    /// Of the area, where the bound meets the target.
    pub share: f64,
    /// Each mark's metres and opacity.
    pub scale: [(f64, f64); MARKS.len()],
}

/// Nothing where the bound meets the target. The slightest miss already shows, and a larger one more.
fn strength(multiple: f32) -> f32 {
    if multiple < 1.0 { 0.0 } else { (0.35 + 0.65 * (multiple - 1.0)).min(1.0) }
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
            scale: MARKS.map(|mark| (f64::from(mark) * target, OPACITY * f64::from(strength(mark)))),
        }
    }
}

#[wasm_bindgen]
impl PageExplore {
    /// The bound on the RMSE for a node at this place, unless it is unbounded.
    #[wasm_bindgen(js_name = boundAt)]
    pub fn bound_at(&self, x: f64, y: f64) -> Option<f64> {
        Bound::new(Point::new(x, y), &self.scenario.central_anchors(), self.scenario.path_loss).rmse()
    }

    /// See `Effects` in www/explore/types.js. Over the area, it is too slow for every frame.
    #[wasm_bindgen(unchecked_return_type = "object")]
    pub fn effects(&self, over_area: bool) -> Result<JsValue, JsError> {
        let goal = if over_area { Goal::Area } else { Goal::Node(self.scenario.blind.centre()) };
        to_js(&self.with_layout(|layout| layout.effects(self.scenario.area, goal)))
    }
}

/// The map covers the area alone, as the share does.
pub(super) fn draw_map(explore: &PageExplore, pen: &Pen, pixels: usize) -> Result<(), JsValue> {
    let (area, visible) = (explore.scenario.area, pen.view.visible());
    let shown = Rect::new(visible.nearest(area.min), visible.nearest(area.max));
    if shown.size().x.min(shown.size().y) < pen.view.metres_per_pixel() {
        return Ok(());
    }
    let (grid, target, palette) = (Grid::even(shown, pixels), explore.target() as f32, pen.palette);
    let bounds = explore.with_layout(|layout| layout.accuracy_map(grid));
    // Contours need finite values.
    let multiples: Vec<f32> = bounds.into_iter().map(|bound| (bound / target).min(4.0)).collect();
    let strengths: Vec<f32> = multiples.iter().copied().map(strength).collect();
    pen.heat(grid, &strengths, palette.miss.faded(OPACITY))?;
    pen.contours(grid, &multiples, &[1.0], Stroke::solid(palette.miss, 2.0));
    Ok(())
}

pub(super) fn draw_suggestions(pen: &Pen, places: &[Point]) {
    for &at in places {
        pen.circle(at, 15.0 * pen.view.metres_per_pixel(), Stroke::solid(pen.palette.accuracy, 1.5));
        let above = if pen.view.pixel(at)[1] > 40.0 { -24.0 } else { 25.0 };
        pen.label(at, [0.0, above], "New", Align::Centre, pen.palette.ink);
    }
    pen.markers(places, Marker::Triangle, 8.0, pen.palette.accuracy, Stroke::solid(pen.palette.surface, 3.0));
}
