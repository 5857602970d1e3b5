//! The pixels of a map.

use crate::model::{Point, Rect, Vec2};
use core::ops::Range;

/// A rectangle cut into pixels, which are numbered as in an image: row by row from the top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub view: Rect,
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    /// About `count` pixels over `view`, as nearly square as they can be.
    pub fn even(view: Rect, count: usize) -> Self {
        let size = view.size();
        let along =
            |side: f64, other: f64| (((count as f64 * side / other).sqrt() + 0.5) as usize).clamp(1, count);
        Self { view, columns: along(size.x, size.y), rows: along(size.y, size.x) }
    }

    pub fn len(&self) -> usize {
        self.columns * self.rows
    }

    pub fn pixel_size(&self) -> Vec2 {
        let size = self.view.size();
        Vec2::new(size.x / self.columns as f64, size.y / self.rows as f64)
    }

    pub fn centre(&self, column: usize, row: usize) -> Point {
        let (across, down) = (column as f64 + 0.5, row as f64 + 0.5);
        self.view.lerp(across / self.columns as f64, 1.0 - down / self.rows as f64)
    }

    pub fn centres(self) -> impl Iterator<Item = Point> {
        (0..self.len()).map(move |index| self.centre(index % self.columns, index / self.columns))
    }

    pub fn pixel_at(&self, point: Point) -> Option<usize> {
        let (mut columns, mut rows) = self.touched_by(Rect::at(point));
        Some(rows.next()? * self.columns + columns.next()?)
    }

    /// The columns and the rows of the pixels that `rect` touches.
    pub fn touched_by(&self, rect: Rect) -> (Range<usize>, Range<usize>) {
        let (view, pixel) = (self.view, self.pixel_size());
        let span = |from: f64, to: f64, count: usize| from as usize..((to + 1.0) as usize).min(count);
        (
            span((rect.min.x - view.min.x) / pixel.x, (rect.max.x - view.min.x) / pixel.x, self.columns),
            span((view.max.y - rect.max.y) / pixel.y, (view.max.y - rect.min.y) / pixel.y, self.rows),
        )
    }
}
