//! The accuracy map and the suggested anchors, on the field.

use crate::estimate::Grid;
use crate::model::{Point, Rect};
use crate::view::explore::{
    Explore,
    planning::{OPACITY, strength},
};
use crate::view::labels::Align;
use crate::view::look::{Marker, Stroke};
use crate::web::draw::Pen;
use wasm_bindgen::JsValue;

/// The map covers the area alone, as the share does.
pub(super) fn draw_map(explore: &Explore, pen: &Pen, pixels: usize) -> Result<(), JsValue> {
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
