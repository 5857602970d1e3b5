//! What lies behind the field and stays put during a drag: the grid or a floor plan, and the axes' labels.

use crate::model::Rect;
use crate::web::draw::{Colour, PageViewport, Palette, Pen, Placement, blank_canvas};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// It is painted once and then copied, since scaling a floor plan takes most of a frame.
#[wasm_bindgen]
#[derive(Default)]
pub struct PageBackdrop {
    picture: Option<(HtmlCanvasElement, Placement)>,
    painted: Option<(Conditions, HtmlCanvasElement)>,
}

/// All that a painted backdrop depends on, besides its picture.
#[derive(PartialEq)]
struct Conditions {
    visible: Rect,
    pixels: [u32; 2],
    ground: Colour,
}

#[wasm_bindgen]
impl PageBackdrop {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = setPicture)]
    pub fn set_picture(&mut self, picture: Option<HtmlCanvasElement>, placement: &[f64]) {
        (self.picture, self.painted) = (picture.zip(Placement::from_slice(placement)), None);
    }
}

impl PageBackdrop {
    pub(super) fn picture_bounds(&self) -> Option<Rect> {
        self.picture.as_ref().map(|(picture, placement)| placement.bounds(picture))
    }

    /// Covers `canvas` with the backdrop, and gives a pen for what goes on top.
    pub(super) fn cover(&mut self, canvas: &HtmlCanvasElement, view: &PageViewport) -> Result<Pen, JsValue> {
        let pixels = [canvas.width().max(1), canvas.height().max(1)];
        let now = Conditions { visible: view.visible(), pixels, ground: Palette::current().surface };
        let sheet = match self.painted.take() {
            Some((then, sheet)) if then == now => sheet,
            Some((then, sheet)) if then.pixels == pixels => self.paint(sheet, view)?,
            _ => self.paint(blank_canvas(pixels)?, view)?,
        };
        let pen = Pen::over(&sheet, canvas, view);
        self.painted = Some((now, sheet));
        pen
    }

    fn paint(&self, sheet: HtmlCanvasElement, view: &PageViewport) -> Result<HtmlCanvasElement, JsValue> {
        let pen = Pen::new(&sheet, view)?;
        match &self.picture {
            Some((picture, placement)) => placement.draw(&pen, picture)?,
            None => pen.grid(),
        }
        pen.axis_labels();
        Ok(sheet)
    }
}
