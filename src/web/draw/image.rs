//! Pixels that were worked out here, laid over a canvas.

use super::{Pen, Pixel, blank_canvas, context_of};
use std::cell::OnceCell;
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{HtmlCanvasElement, ImageData};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scaling {
    Sharp,
    Smooth,
}

// Only a canvas can be drawn scaled and blended. A new one in every frame is slow, so each scaling keeps one.
thread_local!(static SCRATCH: [OnceCell<HtmlCanvasElement>; 2] = Default::default());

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
        let scratch = scratch(size, scaling)?;
        context_of(&scratch)?.put_image_data(&image, 0.0, 0.0)?;
        self.context.set_image_smoothing_enabled(scaling == Scaling::Smooth);
        let [columns, rows] = size.map(f64::from);
        let (width, height) = (right - left, bottom - top);
        let drawn =
            self.context.draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                &scratch, 0.0, 0.0, columns, rows, left, top, width, height,
            );
        self.context.set_image_smoothing_enabled(true);
        drawn
    }
}

/// A canvas of at least this size. Smoothing would blend in what lies beyond the image, so it gets the exact one.
fn scratch(size: [u32; 2], scaling: Scaling) -> Result<HtmlCanvasElement, JsValue> {
    let canvas = match SCRATCH.with(|kept| kept[scaling as usize].get().cloned()) {
        Some(canvas) => canvas,
        None => blank_canvas(size)?,
    };
    SCRATCH.with(|kept| drop(kept[scaling as usize].set(canvas.clone())));
    let now = [canvas.width(), canvas.height()];
    let wanted = match scaling {
        Scaling::Sharp => [0, 1].map(|axis| now[axis].max(size[axis].next_multiple_of(64))),
        Scaling::Smooth => size,
    };
    if wanted != now {
        canvas.set_width(wanted[0]);
        canvas.set_height(wanted[1]);
    }
    Ok(canvas)
}
