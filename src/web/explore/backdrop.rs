//! What lies behind the field and stays put during a drag: the grid or a floor plan, the axes' labels,
//! and the underlays of the anchors that are not being moved.

use super::Underlay;
use crate::model::Rect;
use crate::site::frame::Frame;
use crate::view::look::{Colour, Palette};
use crate::view::viewport::Viewport;
use crate::web::draw::{Pen, Picture, blank_canvas};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// It is painted once and then copied, since scaling a floor plan takes most of a frame.
#[wasm_bindgen]
#[derive(Default)]
pub struct PageBackdrop {
    picture: Option<Picture>,
    painted: Option<(Conditions, HtmlCanvasElement)>,
    /// A copy of `painted` with these underlays on it.
    underlaid: Option<(Vec<Underlay>, HtmlCanvasElement)>,
    last_underlays: Vec<Underlay>,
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
        (self.picture, self.painted) = (Picture::new(picture, placement), None);
    }
}

impl PageBackdrop {
    pub(super) fn picture_bounds(&self) -> Option<Rect> {
        self.picture.as_ref().map(Picture::bounds)
    }

    /// Covers `canvas` with the backdrop and the underlays, and gives a pen for what goes on top.
    pub(super) fn cover(
        &mut self,
        canvas: &HtmlCanvasElement,
        view: &Viewport,
        underlays: Vec<Underlay>,
    ) -> Result<Pen, JsValue> {
        let bare = self.bare([canvas.width().max(1), canvas.height().max(1)], view)?;
        let (mut still, mut moving) = (Vec::new(), Vec::new());
        for (index, &underlay) in underlays.iter().enumerate() {
            if self.last_underlays.get(index) == Some(&underlay) { &mut still } else { &mut moving }
                .push(underlay);
        }
        self.last_underlays = underlays;
        let ground = if still.is_empty() { bare } else { self.with_underlays(&bare, view, still)? };
        let pen = Pen::over(&ground, canvas, view)?;
        moving.iter().for_each(|underlay| underlay.draw(&pen));
        Ok(pen)
    }

    fn bare(&mut self, pixels: [u32; 2], view: &Viewport) -> Result<HtmlCanvasElement, JsValue> {
        let now = Conditions { visible: view.visible(), pixels, ground: Palette::current().surface };
        let sheet = match &self.painted {
            Some((then, sheet)) if *then == now => return Ok(sheet.clone()),
            Some((then, sheet)) if then.pixels == pixels => sheet.clone(),
            _ => blank_canvas(pixels)?,
        };
        self.paint(&sheet, view)?;
        // While the view moves, no underlay is still.
        (self.painted, self.underlaid) = (Some((now, sheet.clone())), None);
        self.last_underlays.clear();
        Ok(sheet)
    }

    fn with_underlays(
        &mut self,
        bare: &HtmlCanvasElement,
        view: &Viewport,
        underlays: Vec<Underlay>,
    ) -> Result<HtmlCanvasElement, JsValue> {
        let sheet = match &self.underlaid {
            Some((kept, sheet)) if *kept == underlays => return Ok(sheet.clone()),
            Some((_, sheet)) => sheet.clone(),
            None => blank_canvas([bare.width(), bare.height()])?,
        };
        let pen = Pen::over(bare, &sheet, view)?;
        underlays.iter().for_each(|underlay| underlay.draw(&pen));
        self.underlaid = Some((underlays, sheet.clone()));
        Ok(sheet)
    }

    fn paint(&self, sheet: &HtmlCanvasElement, view: &Viewport) -> Result<(), JsValue> {
        let pen = Pen::new(sheet, view)?;
        match &self.picture {
            Some(picture) => picture.draw(&pen)?,
            None => pen.grid(&Frame::Metres),
        }
        pen.axis_labels(&Frame::Metres, &mut pen.labels());
        Ok(())
    }
}
