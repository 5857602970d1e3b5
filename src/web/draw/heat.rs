//! Heat maps: one colour, stronger where a value is higher.

use super::{Colour, Pen, pen::context_of};
use crate::model::{Point, Rect};
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{HtmlCanvasElement, ImageData};

/// Equal cells over a rectangle, row by row from the top left.
#[derive(Clone, Copy)]
pub(crate) struct Heat {
    pub rect: Rect,
    pub columns: usize,
    pub rows: usize,
}

impl Heat {
    /// About `cells` cells, as square as can be.
    pub fn over(rect: Rect, cells: f64) -> Self {
        let size = rect.size();
        let along = |side: f64, other: f64| ((cells * side / other).sqrt().round() as usize).clamp(2, 512);
        Self { rect, columns: along(size.x, size.y), rows: along(size.y, size.x) }
    }

    /// The point at a column and a row, which are whole at the centre of a cell.
    pub fn point(&self, column: f64, row: f64) -> Point {
        self.rect.lerp((column + 0.5) / self.columns as f64, 1.0 - (row + 0.5) / self.rows as f64)
    }

    pub fn centres(&self) -> impl Iterator<Item = Point> {
        (0..self.columns * self.rows)
            .map(|cell| self.point((cell % self.columns) as f64, (cell / self.columns) as f64))
    }

    /// Paints each cell's strength, from 0 to 1, smoothed over the rectangle.
    pub fn paint(&self, pen: &Pen, colour: Colour, strengths: &[f64]) -> Result<(), JsValue> {
        let [red, green, blue] = colour.rgb;
        let pixel =
            |strength: &f64| [red, green, blue, (255.0 * colour.alpha * strength.clamp(0.0, 1.0)) as u8];
        let bytes: Vec<u8> = strengths.iter().flat_map(pixel).collect();
        let image = ImageData::new_with_u8_clamped_array(Clamped(&bytes), self.columns as u32)?;

        // Only a canvas can be drawn scaled and blended.
        let document = web_sys::window().and_then(|window| window.document()).ok_or("no document")?;
        let scratch: HtmlCanvasElement = document.create_element("canvas")?.unchecked_into();
        scratch.set_width(self.columns as u32);
        scratch.set_height(self.rows as u32);
        context_of(&scratch)?.put_image_data(&image, 0.0, 0.0)?;
        let ([left, bottom], [right, top]) = (pen.view.pixel(self.rect.min), pen.view.pixel(self.rect.max));
        pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(
            &scratch,
            left,
            top,
            right - left,
            bottom - top,
        )
    }
}
