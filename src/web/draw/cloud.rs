//! Thousands of translucent dots, blended here and handed to the canvas as one image.
//!
//! Drawn one by one, they take a quarter of a frame.

use super::{Pen, image::Scaling};
use crate::model::Point;
use crate::view::look::Colour;
use wasm_bindgen::JsValue;

/// A dot's side, in CSS pixels.
const SIDE: usize = 2;

impl Pen {
    /// Where dots overlap, the colour builds up.
    pub fn cloud(&self, dots: impl Iterator<Item = (Point, Colour)>) -> Result<(), JsValue> {
        let [width, height] = self.view.size();
        let corners = dots.filter_map(|(point, colour)| {
            let [x, y] = self.view.pixel(point).map(|centre| centre - SIDE as f64 / 2.0 + 0.5);
            ((0.0..width).contains(&x) && (0.0..height).contains(&y))
                .then_some((x as usize, y as usize, colour))
        });
        let corners: Vec<_> = corners.collect();
        let (mut left, mut top, mut right, mut bottom) = (usize::MAX, usize::MAX, 0, 0);
        for &(x, y, _) in &corners {
            (left, top, right, bottom) = (left.min(x), top.min(y), right.max(x + SIDE), bottom.max(y + SIDE));
        }
        if corners.is_empty() {
            return Ok(());
        }
        let columns = right - left;
        let mut pixels = vec![[0_u8; 4]; columns * (bottom - top)];
        for (x, y, colour) in corners {
            for row in y - top..y - top + SIDE {
                pixels[row * columns + x - left..][..SIDE].iter_mut().for_each(|pixel| blend(pixel, colour));
            }
        }
        let [from, to] = [[left, top], [right, bottom]].map(|corner| corner.map(|at| at as f64));
        self.image(&pixels, columns, from, to, Scaling::Sharp)
    }
}

/// Lays `colour` over a pixel whose channels are not premultiplied.
fn blend(pixel: &mut [u8; 4], Colour { rgb, alpha }: Colour) {
    if pixel[3] == 0 {
        *pixel = [rgb[0], rgb[1], rgb[2], (255.0 * alpha + 0.5) as u8];
        return;
    }
    let below = f64::from(pixel[3]) / 255.0 * (1.0 - alpha);
    for (channel, above) in pixel.iter_mut().zip(rgb) {
        *channel = ((f64::from(above) * alpha + f64::from(*channel) * below) / (alpha + below) + 0.5) as u8;
    }
    pixel[3] = (255.0 * (alpha + below) + 0.5) as u8;
}
