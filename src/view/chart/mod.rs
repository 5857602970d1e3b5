//! What each chart holds: its axes and its series.

mod axis;
pub(crate) mod errors;
pub(crate) mod survey;

pub(crate) use axis::Axis;

use super::look::Look;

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

#[derive(Clone)]
pub(crate) struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// An x to mark with an upright line.
    pub cursor: Option<f64>,
}

impl Chart {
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
