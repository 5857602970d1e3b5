//! What fields and charts alike need of a canvas.

use crate::view::labels::Align;
use crate::view::look::{Colour, Dash, Palette, Stroke};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Takes the colours from `token`, which gives a CSS custom property's value as `#rrggbb`.
#[wasm_bindgen(js_name = pageSetPalette)]
pub fn set_palette(
    #[wasm_bindgen(unchecked_param_type = "(name: string) => string")] token: &js_sys::Function,
) {
    Palette::adopt(&|name| token.call1(&JsValue::NULL, &name.into()).ok()?.as_string());
}

pub(crate) fn context_of(canvas: &HtmlCanvasElement) -> Result<CanvasRenderingContext2d, JsValue> {
    Ok(canvas.get_context("2d")?.ok_or_else(|| JsError::new("this browser gave no canvas"))?.unchecked_into())
}

/// A canvas that is not on the page.
pub(crate) fn blank_canvas([width, height]: [u32; 2]) -> Result<HtmlCanvasElement, JsValue> {
    let document = web_sys::window().and_then(|window| window.document()).ok_or("no document")?;
    let canvas: HtmlCanvasElement = document.create_element("canvas")?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    Ok(canvas)
}

/// The styles that a context was last given. Each is slow to set, so it is set only when it changes.
#[derive(Default)]
pub(crate) struct Styles {
    stroke: Cell<Option<Colour>>,
    width: Cell<Option<f64>>,
    dash: Cell<Option<Dash>>,
    fill: Cell<Option<Colour>>,
    align: Cell<Option<Align>>,
}

impl Styles {
    pub fn set_stroke(&self, context: &CanvasRenderingContext2d, Stroke { colour, width, dash }: Stroke) {
        if self.dash.replace(Some(dash)) != Some(dash) {
            let pattern: js_sys::Array = dash.pattern().into_iter().flatten().map(JsValue::from).collect();
            let _ = context.set_line_dash(&pattern);
        }
        if self.stroke.replace(Some(colour)) != Some(colour) {
            context.set_stroke_style_str(&colour.css());
        }
        if self.width.replace(Some(width)) != Some(width) {
            context.set_line_width(width);
        }
    }

    pub fn set_fill(&self, context: &CanvasRenderingContext2d, colour: Colour) {
        if self.fill.replace(Some(colour)) != Some(colour) {
            context.set_fill_style_str(&colour.css());
        }
    }

    pub fn set_align(&self, context: &CanvasRenderingContext2d, align: Align) {
        if self.align.replace(Some(align)) != Some(align) {
            context.set_text_align(match align {
                Align::Left => "left",
                Align::Centre => "center",
                Align::Right => "right",
            });
        }
    }
}
