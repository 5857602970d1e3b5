//! A chart for JavaScript: drawn by plotters on a canvas or as SVG, or written as CSV.

mod plot;
mod surface;

use super::convert::{failure, to_js};
use super::draw::context_of;
use crate::view::chart::Chart;
use plotters::backend::SVGBackend;
use plotters_canvas::CanvasBackend;
use surface::{Surface, UNITS_PER_PIXEL};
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
    pub fn draw(&self, canvas: HtmlCanvasElement, pixel_ratio: f64, standalone: bool) -> Result<(), JsValue> {
        let (context, pixel) = (context_of(&canvas)?, UNITS_PER_PIXEL / pixel_ratio);
        context.set_transform(1.0 / pixel, 0.0, 0.0, 1.0 / pixel, 0.0, 0.0)?;
        context.set_line_join("bevel");
        let backend = CanvasBackend::with_canvas_object(canvas).ok_or("this browser gave no canvas")?;
        Ok(plot::draw(&self.0, Surface::Canvas(backend, pixel), Some(&context), standalone)
            .map_err(failure)?)
    }

    pub fn svg(&self, width: u32, height: u32) -> Result<String, JsError> {
        let (mut svg, size) = (String::new(), [width, height].map(|side| side * UNITS_PER_PIXEL as u32));
        plot::draw(&self.0, Surface::Svg(SVGBackend::with_string(&mut svg, size.into())), None, true)
            .map_err(failure)?;
        let sized = |[width, height]: [u32; 2]| format!(r#"width="{width}" height="{height}""#);
        Ok(svg.replacen(&sized(size), &(sized([width, height]) + r#" stroke-linejoin="bevel""#), 1))
    }

    pub fn csv(&self) -> String {
        self.0.csv()
    }
}
