//! Maps: heat in one colour, stronger where a value is higher, and contour lines.

use super::{Colour, Pen, Stroke, image::Scaling};
use crate::estimate::Grid;
use crate::model::Point;
use wasm_bindgen::JsValue;

impl Pen {
    /// Paints each pixel's strength, from 0 to 1, smoothed over the grid's view.
    pub fn heat(&self, grid: Grid, strengths: &[f32], colour: Colour) -> Result<(), JsValue> {
        let ([red, green, blue], opaque) = (colour.rgb, 255.0 * colour.alpha as f32);
        let pixels: Vec<[u8; 4]> = strengths
            .iter()
            .map(|strength| [red, green, blue, (opaque * strength.clamp(0.0, 1.0)) as u8])
            .collect();
        let ([left, bottom], [right, top]) = (self.view.pixel(grid.view.min), self.view.pixel(grid.view.max));
        self.image(&pixels, grid.columns, [left, top], [right, bottom], Scaling::Smooth)
    }

    /// The lines along which finite `values` equal one of `levels`, by marching squares.
    pub fn contours(&self, grid: Grid, values: &[f32], levels: &[f32], stroke: Stroke) {
        let mut segments = Vec::new();
        for row in 1..grid.rows {
            let (upper, lower) = (&values[(row - 1) * grid.columns..], &values[row * grid.columns..]);
            for &level in levels {
                for column in 1..grid.columns {
                    let heights = [upper[column - 1], upper[column], lower[column], lower[column - 1]];
                    let is_above = |corner: usize| heights[corner % 4] > level;
                    if is_above(0) == is_above(1) && is_above(1) == is_above(2) && is_above(2) == is_above(3)
                    {
                        continue;
                    }
                    let corners =
                        [(column - 1, row - 1), (column, row - 1), (column, row), (column - 1, row)];
                    let mut crossings =
                        (0..4).filter(|&side| is_above(side) != is_above(side + 1)).map(|side| {
                            let next = (side + 1) % 4;
                            let [from, to]: [Point; 2] =
                                [side, next].map(|at| grid.centre(corners[at].0, corners[at].1));
                            let share = (level - heights[side]) / (heights[next] - heights[side]);
                            from.moved(from.to(to) * f64::from(share))
                        });
                    while let Some((from, to)) = crossings.next().zip(crossings.next()) {
                        segments.push([from, to]);
                    }
                }
            }
        }
        self.segments(&segments, stroke);
    }
}
