//! What lies under the fixes: the picture or the grid, a radio map, and a home range.

use super::{PageMap, PageSheet};
use crate::Estimator;
use crate::model::Rect;
use crate::view::look::{Colour, Look, Stroke};
use crate::view::overlay::{RadioMap, TimeSpent};
use crate::web::draw::Pen;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl PageMap {
    /// With `is_bare` there is no base map under it.
    #[wasm_bindgen(js_name = drawGround)]
    pub fn draw_ground(&self, PageSheet(pen): &PageSheet, is_bare: bool) -> Result<(), JsValue> {
        match &self.picture {
            Some(picture) => picture.draw(pen)?,
            None if is_bare => pen.grid(&self.frame),
            None => {}
        }
        if let Some([min, max]) = self.scene.area {
            let edge = Stroke::of(Look::of(Estimator::Posterior), 1.0);
            pen.rect(
                Rect { min, max },
                Colour::default(),
                Stroke { colour: edge.colour.faded(0.45), ..edge },
            );
        }
        self.radio_map.iter().try_for_each(|map| draw_radio_map(pen, map))?;
        self.time_spent.iter().try_for_each(|spent| self.draw_time_spent(pen, spent))
    }
}

fn draw_radio_map(pen: &Pen, RadioMap { shadowing, .. }: &RadioMap) -> Result<(), JsValue> {
    let fainter: Vec<f32> = shadowing.values.iter().map(|value| -value).collect();
    pen.heat(shadowing.grid(), &shadowing.values, pen.palette.circular.faded(0.75))?;
    pen.heat(shadowing.grid(), &fainter, pen.palette.anchor_aware.faded(0.75))
}

impl PageMap {
    fn draw_time_spent(&self, pen: &Pen, spent: &TimeSpent) -> Result<(), JsValue> {
        let (grid, density, colour) = (spent.density.grid(), &spent.density.values, self.colour(spent.tag));
        let peak = density.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        // The root keeps the thinly used edge of the range in sight.
        let strengths: Vec<f32> = density.iter().map(|value| (value / peak).sqrt()).collect();
        pen.heat(grid, &strengths, colour.faded(0.55))?;
        pen.contours(grid, density, &[spent.range.level], Stroke::solid(pen.palette.ink, 1.0));
        pen.contours(grid, density, &[spent.core.level], Stroke::solid(pen.palette.ink, 2.5));
        Ok(())
    }
}
