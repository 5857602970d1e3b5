//! Maps: heat in one colour, stronger where a value is higher, and contour lines.

use super::{Pen, image::Scaling};
use crate::estimate::{Grid, contour::contour};
use crate::view::look::{Colour, Stroke};
use wasm_bindgen::JsValue;

impl Pen {
    /// Paints each pixel's strength, from 0 to 1, smoothed over the grid's view.
    pub fn heat(&self, grid: Grid, strengths: &[f32], colour: Colour) -> Result<(), JsValue> {
        let ([red, green, blue], opaque) = (colour.rgb, 255.0 * colour.alpha as f32);
        let pixels: Vec<[u8; 4]> = strengths
            .iter()
            .map(|strength| [red, green, blue, (opaque * strength.clamp(0.0, 1.0)) as u8])
            .collect();
        let ([left, bottom], [right, top]) = (self.view.pixel(grid.view.min), self.view.pixel(grid.view.max));
        self.image(&pixels, grid.columns, [left, top], [right, bottom], Scaling::Smooth)
    }

    /// The lines along which finite `values` equal one of `levels`.
    pub fn contours(&self, grid: Grid, values: &[f32], levels: &[f32], stroke: Stroke) {
        let lines = |&level| contour(values, grid.columns, level, |column, row| grid.centre(column, row));
        self.segments(&levels.iter().flat_map(lines).collect::<Vec<_>>(), stroke);
    }
}
