//! Charts, described once and then drawn on a canvas, written as SVG or written as CSV.

mod plot;
mod sheet;

use super::convert::to_js;
use super::draw::context_of;
use crate::view::chart::Chart;
use crate::view::look::Palette;
use sheet::{Canvas, Sheet, Svg};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen]
pub struct PageChart(pub(crate) Chart);

#[wasm_bindgen]
impl PageChart {
    #[wasm_bindgen(getter)]
    pub fn title(&self) -> String {
        self.0.title.clone()
    }

    /// A copy for export, whose title goes on to say where it came from.
    pub fn noted(&self, note: &str) -> Self {
        let title = if note.is_empty() { self.title() } else { format!("{} ({note})", self.0.title) };
        Self(Chart { title, ..self.0.clone() })
    }

    /// Each series' label and CSS class.
    #[wasm_bindgen(unchecked_return_type = "[string, string][]")]
    pub fn legend(&self) -> Result<JsValue, JsError> {
        to_js(&self.0.series.iter().map(|series| (series.look.label, series.look.class)).collect::<Vec<_>>())
    }

    /// Fills `canvas`. A chart that will stand alone gets its title and legend drawn in.
    pub fn draw(
        &self,
        canvas: &HtmlCanvasElement,
        pixel_ratio: f64,
        standalone: bool,
    ) -> Result<(), JsValue> {
        let context = context_of(canvas)?;
        let [width, height] = [canvas.width(), canvas.height()].map(|side| f64::from(side) / pixel_ratio);
        context.set_transform(pixel_ratio, 0.0, 0.0, pixel_ratio, 0.0, 0.0)?;
        context.set_fill_style_str(&Palette::current().surface.css());
        context.fill_rect(0.0, 0.0, width, height);
        plot::draw(&self.0, &mut Canvas::new(context), [width, height], standalone);
        Ok(())
    }

    pub fn svg(&self, width: u32, height: u32) -> String {
        let (mut svg, [right, bottom]) = (Svg::default(), [width, height].map(f64::from));
        svg.polygon(&[[0.0, 0.0], [right, 0.0], [right, bottom], [0.0, bottom]], Palette::current().surface);
        plot::draw(&self.0, &mut svg, [right, bottom], true);
        svg.finish(width, height)
    }

    pub fn csv(&self) -> String {
        self.0.csv()
    }
}
