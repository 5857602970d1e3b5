//! Charts, described once and then drawn on a canvas, written as SVG or written as CSV.

mod axis;
pub(crate) mod errors;
mod plot;
mod sheet;

pub(crate) use axis::Axis;

use super::convert::to_js;
use super::draw::{Look, Palette, context_of};
use sheet::{Canvas, Sheet, Svg};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Line,
    MarkedLine,
    Dots,
    /// Each point is a bin's centre and height. Bins are even, and start at zero.
    Bins,
}

#[derive(Clone)]
pub(crate) struct Series {
    pub look: Look,
    pub shape: Shape,
    pub points: Vec<(f64, f64)>,
    /// The standard error of each point, or empty. Bars reach two of them either way.
    pub errors: Vec<f64>,
    /// The points that leave some trials out, by index. Their markers are hollow.
    pub partial: Vec<usize>,
}

impl Series {
    pub fn new(look: Look, shape: Shape, points: Vec<(f64, f64)>) -> Self {
        Self { look, shape, points, errors: Vec::new(), partial: Vec::new() }
    }
}

#[wasm_bindgen]
#[derive(Clone)]
pub struct PageChart {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
    /// An x to mark with an upright line.
    pub(crate) cursor: Option<f64>,
}

#[wasm_bindgen]
impl PageChart {
    #[wasm_bindgen(getter)]
    pub fn title(&self) -> String {
        self.title.clone()
    }

    /// A copy for export, whose title goes on to say where it came from.
    pub fn noted(&self, note: &str) -> Self {
        Self {
            title: if note.is_empty() { self.title() } else { format!("{} ({note})", self.title) },
            ..self.clone()
        }
    }

    /// Each series' label and CSS class.
    #[wasm_bindgen(unchecked_return_type = "[string, string][]")]
    pub fn legend(&self) -> Result<JsValue, JsError> {
        to_js(&self.series.iter().map(|series| (series.look.label, series.look.class)).collect::<Vec<_>>())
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
        plot::draw(self, &mut Canvas::new(context), [width, height], standalone);
        Ok(())
    }

    pub fn svg(&self, width: u32, height: u32) -> String {
        let (mut svg, [right, bottom]) = (Svg::default(), [width, height].map(f64::from));
        svg.polygon(&[[0.0, 0.0], [right, 0.0], [right, bottom], [0.0, bottom]], Palette::current().surface);
        plot::draw(self, &mut svg, [right, bottom], true);
        svg.finish(width, height)
    }

    /// Every point, also those beyond the axes.
    pub fn csv(&self) -> String {
        let has_errors = self.series.iter().any(|series| !series.errors.is_empty());
        let last_cell = |text: String| if has_errors { format!(",{text}\n") } else { "\n".to_owned() };
        let mut csv =
            format!("series,{},{}", self.x.column, self.y.column) + &last_cell("standard_error".to_owned());
        for Series { look, points, errors, .. } in &self.series {
            for (index, (x, y)) in points.iter().enumerate() {
                let error = errors.get(index).map_or(String::new(), f64::to_string);
                csv += &format!("{},{x},{y}{}", look.label.to_ascii_lowercase(), last_cell(error));
            }
        }
        csv
    }
}
