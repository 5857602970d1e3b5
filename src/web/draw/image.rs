//! Pixels that were worked out here, laid over a canvas.

use super::{Pen, blank_canvas, context_of};
use crate::view::viewport::Pixel;
use std::cell::OnceCell;
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// An image that would need a larger canvas is zoomed into, and mostly out of view.
const MAX_HALFWAY_SIDE: u32 = 1024;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scaling {
    Sharp,
    Smooth,
}

/// A canvas that is kept for one use. Only a canvas can be drawn scaled and blended, and a new one is slow.
#[derive(Clone, Copy, PartialEq)]
enum Scratch {
    /// May be larger than its image, so that it seldom changes size.
    Roomy,
    /// Smoothing would blend in what lies beyond the image.
    Exact,
    Halfway,
}

thread_local!(static SCRATCH: [OnceCell<HtmlCanvasElement>; 3] = Default::default());

impl Pen {
    /// Lays rows of RGBA pixels over the box between two corners.
    pub(super) fn image(
        &self,
        pixels: &[[u8; 4]],
        columns: usize,
        [left, top]: Pixel,
        [right, bottom]: Pixel,
        scaling: Scaling,
    ) -> Result<(), JsValue> {
        let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), columns as u32)?;
        let size = [columns, pixels.len() / columns].map(|count| count as u32);
        let source = if scaling == Scaling::Sharp { Scratch::Roomy } else { Scratch::Exact }.sized(size)?;
        context_of(&source)?.put_image_data(&image, 0.0, 0.0)?;
        let place = [left, top, right - left, bottom - top];
        let half = [place[2], place[3]].map(|side| (side * self.pixel_ratio / 2.0) as u32);
        let is_gentle = (0..2).all(|axis| (2 * size[axis]..=MAX_HALFWAY_SIDE).contains(&half[axis]));
        if scaling == Scaling::Sharp || !is_gentle {
            return stretch(&source, size, &self.context, place, scaling);
        }
        // Without a GPU smoothing is slow. So it fills a quarter of the pixels, and they are doubled.
        let halfway = Scratch::Halfway.sized(half)?;
        let context = context_of(&halfway)?;
        context.set_global_composite_operation("copy")?;
        stretch(&source, size, &context, [0.0, 0.0, half[0].into(), half[1].into()], Scaling::Smooth)?;
        stretch(&halfway, half, &self.context, place, Scaling::Sharp)
    }
}

/// Draws so many columns and rows of `source` over a place: its left, top, width and height.
fn stretch(
    source: &HtmlCanvasElement,
    [columns, rows]: [u32; 2],
    context: &CanvasRenderingContext2d,
    [left, top, width, height]: [f64; 4],
    scaling: Scaling,
) -> Result<(), JsValue> {
    context.set_image_smoothing_enabled(scaling == Scaling::Smooth);
    let (columns, rows) = (f64::from(columns), f64::from(rows));
    let drawn = context.draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
        source, 0.0, 0.0, columns, rows, left, top, width, height,
    );
    context.set_image_smoothing_enabled(true);
    drawn
}

impl Scratch {
    fn sized(self, size: [u32; 2]) -> Result<HtmlCanvasElement, JsValue> {
        let canvas = match SCRATCH.with(|kept| kept[self as usize].get().cloned()) {
            Some(canvas) => canvas,
            None => blank_canvas(size)?,
        };
        SCRATCH.with(|kept| drop(kept[self as usize].set(canvas.clone())));
        let now = [canvas.width(), canvas.height()];
        let roomy = [0, 1].map(|axis| now[axis].max(size[axis].next_multiple_of(64)));
        let wanted = if self == Self::Roomy { roomy } else { size };
        if wanted != now {
            canvas.set_width(wanted[0]);
            canvas.set_height(wanted[1]);
        }
        Ok(canvas)
    }
}
