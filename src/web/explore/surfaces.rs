//! The map behind the field: a cost surface, the posterior, or the bound everywhere.

use super::planning;
use crate::estimate::Grid;
use crate::view::explore::{
    Explore, Surface,
    heat::{DOUBLINGS, cost_strengths, posterior_strengths},
};
use crate::view::labels::Align;
use crate::view::look::{Dash, Look, Stroke};
use crate::web::draw::Pen;
use crate::{Estimator, Weighting};
use wasm_bindgen::JsValue;

/// Pixels times anchors in one map, which is a millisecond or two.
const MAP_TERMS: usize = 72_000;
const LEAST_PIXELS: usize = 1200;

pub(super) fn draw(explore: &Explore, pen: &Pen) -> Result<(), JsValue> {
    let anchors = explore.shown.measurements.len();
    let pixels = (MAP_TERMS / anchors.max(5)).max(LEAST_PIXELS);
    let grid = Grid::even(pen.view.visible(), pixels);
    let cost = |estimator, weighting| {
        let strengths = cost_strengths(weighting, &explore.shown.measurements, grid);
        let (colour, levels) =
            (Look::of(estimator).colour(), (0..DOUBLINGS).map(|level| level as f32 / DOUBLINGS as f32));
        pen.heat(grid, &strengths, colour.faded(0.36))?;
        pen.contours(grid, &strengths, &levels.collect::<Vec<_>>(), Stroke::solid(colour.faded(0.35), 1.0));
        Ok(())
    };
    match (explore.show.surface, &explore.posterior) {
        (Surface::Circular, _) if anchors > 0 => cost(Estimator::Circular, Weighting::Circular),
        (Surface::AnchorAware, _) if anchors > 0 => cost(Estimator::AnchorAware, Weighting::AnchorAware),
        (Surface::Posterior, Some(posterior)) => {
            pen.heat(grid, &posterior_strengths(posterior, grid), pen.palette.posterior.faded(0.6))
        }
        (Surface::Accuracy, _) => planning::draw_map(explore, pen, (pixels / 2).max(LEAST_PIXELS)),
        _ => Ok(()),
    }
}

/// What goes over the clouds and paths.
pub(super) fn annotate(explore: &Explore, pen: &Pen) {
    let (Surface::Posterior, Some(posterior)) = (explore.show.surface, &explore.posterior) else { return };
    let (look, modes) = (Look::of(Estimator::Posterior), posterior.modes());
    pen.segments(&posterior.region(0.95).outline(), Stroke { dash: Dash::Solid, ..Stroke::of(look, 1.8) });
    let rim = Stroke::solid(pen.palette.surface, 3.5);
    pen.markers(&[posterior.mean()], look.marker, 5.0, look.colour(), rim);
    for mode in modes.iter().filter(|_| modes.len() > 1) {
        let text = format!("{:.0} %", 100.0 * mode.probability);
        pen.label(mode.position, [-12.0, 12.0], &text, Align::Right, pen.palette.ink);
    }
}
