//! Which part of the plane a canvas shows.

use crate::model::{Point, Rect, Vec2, limits};
use crate::statistics::round_step;
use wasm_bindgen::prelude::*;

/// CSS pixels from the canvas's top left corner.
pub(crate) type Pixel = [f64; 2];

const MIN_PIXELS_PER_METRE: f64 = 5e-7;
const MAX_PIXELS_PER_METRE: f64 = 1e5;

/// A window on the plane, with equal axes and y up.
#[wasm_bindgen]
#[derive(Clone, Copy, Debug)]
pub struct PageViewport {
    centre: Point,
    pixels_per_metre: f64,
    size: Pixel,
    /// What it keeps in view as the canvas changes size, until the user pans or zooms.
    fitted: Option<Rect>,
}

impl Default for PageViewport {
    fn default() -> Self {
        Self { centre: Point::default(), pixels_per_metre: 1.0, size: [1.0, 1.0], fitted: None }
    }
}

impl PageViewport {
    pub(crate) fn fit(&mut self, rect: Rect) {
        // Room for the axes' labels and for markers at the edge.
        let room = |side: f64| (side - (0.12 * side).clamp(44.0, 64.0)).max(1.0);
        let (size, [width, height]) = (rect.size(), self.size);
        let scale = (room(width) / size.x.max(1e-3)).min(room(height) / size.y.max(1e-3));
        self.pixels_per_metre = scale.clamp(MIN_PIXELS_PER_METRE, MAX_PIXELS_PER_METRE);
        (self.centre, self.fitted) = (rect.centre(), Some(rect));
    }

    pub(crate) fn fitted(&self) -> Option<Rect> {
        self.fitted
    }

    pub(crate) fn size(&self) -> Pixel {
        self.size
    }

    pub(crate) fn pixel(&self, point: Point) -> Pixel {
        let offset = self.centre.to(point) * self.pixels_per_metre;
        [self.size[0] / 2.0 + offset.x, self.size[1] / 2.0 - offset.y]
    }

    pub(crate) fn point(&self, [x, y]: Pixel) -> Point {
        self.centre.moved(Vec2::new(x - self.size[0] / 2.0, self.size[1] / 2.0 - y) * self.metres_per_pixel())
    }

    pub(crate) fn visible(&self) -> Rect {
        Rect::new(self.point([0.0, 0.0]), self.point(self.size))
    }
}

#[wasm_bindgen]
impl PageViewport {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(getter = metresPerPixel)]
    pub fn metres_per_pixel(&self) -> f64 {
        1.0 / self.pixels_per_metre
    }

    /// The least round length that is at least `pixels` long.
    #[wasm_bindgen(js_name = roundLength)]
    pub fn round_length(&self, pixels: f64) -> f64 {
        round_step(pixels * self.metres_per_pixel())(1.0)
    }

    pub fn resize(&mut self, width: f64, height: f64) {
        self.size = [width.max(1.0), height.max(1.0)];
        if let Some(rect) = self.fitted {
            self.fit(rect);
        }
    }

    /// Moves the picture by this many pixels.
    pub fn pan(&mut self, right: f64, down: f64) {
        let Point { x, y } = self.centre.moved(Vec2::new(-right, down) * self.metres_per_pixel());
        let within = |value: f64| value.clamp(limits::COORDINATE.min, limits::COORDINATE.max);
        (self.centre, self.fitted) = (Point::new(within(x), within(y)), None);
    }

    /// Magnifies the picture about a pixel, which stays where it is.
    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) {
        let pivot = self.point([x, y]);
        self.pixels_per_metre =
            (self.pixels_per_metre * factor).clamp(MIN_PIXELS_PER_METRE, MAX_PIXELS_PER_METRE);
        let [now_x, now_y] = self.pixel(pivot);
        self.pan(x - now_x, y - now_y);
    }

    #[wasm_bindgen(js_name = toPixel)]
    pub fn pixel_of(&self, x: f64, y: f64) -> Vec<f64> {
        self.pixel(Point::new(x, y)).into()
    }

    #[wasm_bindgen(js_name = toMetres)]
    pub fn metres_of(&self, x: f64, y: f64) -> Vec<f64> {
        let point = self.point([x, y]);
        vec![point.x, point.y]
    }
}
