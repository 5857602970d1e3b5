//! [`Viewport`], for the page's pointer handling.

use crate::model::Point;
use crate::view::viewport::Viewport;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct PageViewport(pub(crate) Viewport);

#[wasm_bindgen]
impl PageViewport {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(Viewport::new([1.0, 1.0]))
    }

    #[wasm_bindgen(getter = metresPerPixel)]
    pub fn metres_per_pixel(&self) -> f64 {
        self.0.metres_per_pixel()
    }

    #[wasm_bindgen(js_name = roundLength)]
    pub fn round_length(&self, pixels: f64) -> f64 {
        self.0.round_length(pixels)
    }

    pub fn resize(&mut self, width: f64, height: f64) {
        self.0.resize(width, height);
    }

    pub fn pan(&mut self, right: f64, down: f64) {
        self.0.pan(right, down);
    }

    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) {
        self.0.zoom(factor, x, y);
    }

    #[wasm_bindgen(js_name = toPixel)]
    pub fn pixel_of(&self, x: f64, y: f64) -> Vec<f64> {
        self.0.pixel(Point::new(x, y)).into()
    }

    #[wasm_bindgen(js_name = toMetres)]
    pub fn metres_of(&self, x: f64, y: f64) -> Vec<f64> {
        let Point { x, y } = self.0.point([x, y]);
        vec![x, y]
    }
}
