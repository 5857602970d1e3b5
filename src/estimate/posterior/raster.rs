//! The posterior as a heat map.

use super::Posterior;
use super::mesh::Cell;
use crate::estimate::Grid;
use crate::model::{Point, Rect};

/// Cells this far below the peak, in logarithms, are left at 0. No colour scale would show them.
const INVISIBLE: f64 = 9.0;
/// Bounds the walk along a thin cell that is far longer than the view.
const MAX_STEPS: f64 = 512.0;

impl Posterior {
    /// The density in each pixel of `grid`, from 0 to 1 at the peak. A pixel that holds a peak or a
    /// ring thinner than itself shows the top of it, so that nothing vanishes from a wide view.
    pub(crate) fn raster(&self, grid: Grid) -> Vec<f32> {
        let (density, highest) = (&self.density, self.mesh.highest());
        let top = highest.height;
        let grid =
            Grid { view: Rect::new(density.local(grid.view.min), density.local(grid.view.max)), ..grid };
        let mut reader = density.reader();
        let mut shade = |point: Point| {
            if density.area.contains(point) {
                libm::expf((reader.at(point) - top) as f32).min(1.0)
            } else {
                0.0
            }
        };
        let pixel = grid.pixel_size().x.max(grid.pixel_size().y);
        let (mut pixels, mut is_sampled) = (vec![0.0_f32; grid.len()], vec![false; grid.len()]);
        for cell in self.mesh.leaf_cells().filter(|cell| cell.ceiling > top - INVISIBLE) {
            let (columns, rows) = grid.touched_by(self.bounds(cell));
            if columns.is_empty() || rows.is_empty() {
                continue;
            }
            let [_, left, right, bottom, above] = cell.places().map(|place| self.mesh.chart.point(place));
            let (width, depth) = (left.distance(right), bottom.distance(above));
            if width.min(depth) < pixel / 2.0 {
                let steps = libm::ceil(2.0 * width.max(depth) / pixel).clamp(1.0, MAX_STEPS);
                for step in 0..steps as usize {
                    let along = (2 * step + 1) as f64 / steps - 1.0;
                    let place = if width > depth { cell.place(along, 0.0) } else { cell.place(0.0, along) };
                    let point = self.mesh.chart.point(place);
                    if let Some(index) = grid.pixel_at(point) {
                        pixels[index] = pixels[index].max(shade(point));
                    }
                }
                continue;
            }
            for row in rows {
                for column in columns.clone() {
                    let index = row * grid.columns + column;
                    if !std::mem::replace(&mut is_sampled[index], true) {
                        pixels[index] = pixels[index].max(shade(grid.centre(column, row)));
                    }
                }
            }
        }
        if let Some(index) = grid.pixel_at(self.mesh.chart.point(highest.best_place())) {
            pixels[index] = 1.0;
        }
        pixels
    }

    /// Polar cells never straddle an axis, so on either chart the corners bound a cell.
    fn bounds(&self, cell: &Cell) -> Rect {
        let corner = |across, up| self.mesh.chart.point(cell.place(across, up));
        Rect::new(corner(-1.0, -1.0), corner(1.0, 1.0)).union(Rect::new(corner(-1.0, 1.0), corner(1.0, -1.0)))
    }
}
