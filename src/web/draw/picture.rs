//! The user's floor plan or site picture, on a field.

use super::Pen;
use crate::model::{Rect, Vec2};
use crate::view::placement::Placement;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

pub(crate) struct Picture(HtmlCanvasElement, Placement);

impl Picture {
    pub fn new(canvas: Option<HtmlCanvasElement>, placement: &[f64]) -> Option<Self> {
        Some(Self(canvas?, Placement::from_slice(placement)?))
    }

    pub fn bounds(&self) -> Rect {
        self.1.bounds(height_over_width(&self.0))
    }

    /// Faded, so that what is drawn on top stands out in either colour scheme.
    pub fn draw(&self, pen: &Pen) -> Result<(), JsValue> {
        if pen.palette.surface.rgb[1] >= 128 {
            self.lay(pen, 0.55, "source-over")
        } else if self.0.has_attribute("data-line-drawing") {
            // Its lines darken the ground's negative. So they come out pale, and its paper does not show.
            invert(pen)?;
            let laid = self.lay(pen, 0.55, "multiply");
            invert(pen).and(laid)
        } else {
            // A bright picture would drown the pale marks of the dark scheme.
            self.lay(pen, 0.22, "source-over")
        }
    }

    fn lay(&self, pen: &Pen, alpha: f64, blend: &str) -> Result<(), JsValue> {
        let Self(picture, Placement { corner, edge }) = self;
        let ([x, y], Vec2 { x: right, y: up }) =
            (pen.view.pixel(*corner), *edge * (1.0 / pen.view.metres_per_pixel()));
        let height = height_over_width(picture);
        pen.context.save();
        pen.context.set_global_alpha(alpha);
        let placed = pen.context.set_global_composite_operation(blend);
        let placed = placed.and(pen.context.transform(right, -up, up, right, x, y));
        let drawn =
            pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(picture, 0.0, -height, 1.0, height);
        pen.context.restore();
        placed.and(drawn)
    }
}

/// Turns all that is drawn into its negative.
fn invert(pen: &Pen) -> Result<(), JsValue> {
    let [width, height] = pen.view.size();
    pen.context.save();
    let blended = pen.context.set_global_composite_operation("difference");
    pen.context.set_fill_style_str("white");
    pen.context.fill_rect(0.0, 0.0, width, height);
    pen.context.restore();
    blended
}

fn height_over_width(picture: &HtmlCanvasElement) -> f64 {
    f64::from(picture.height()) / f64::from(picture.width())
}

#[wasm_bindgen(js_name = pagePictureCovering)]
pub fn covering(picture: &HtmlCanvasElement, coordinates: &[f64]) -> Vec<f64> {
    Placement::covering(height_over_width(picture), coordinates).to_vec()
}

#[wasm_bindgen(js_name = pagePictureCarried)]
pub fn carried(placement: &[f64], from: &[f64], to: &[f64]) -> Option<Vec<f64>> {
    Placement::from_slice(placement)?.carried(from, to).map(Placement::to_vec)
}

/// The least x and y of a placed picture, and then the greatest.
#[wasm_bindgen(js_name = pagePictureBounds)]
pub fn bounds(picture: HtmlCanvasElement, placement: &[f64]) -> Option<Vec<f64>> {
    let Rect { min, max } = Picture::new(Some(picture), placement)?.bounds();
    Some(vec![min.x, min.y, max.x, max.y])
}
