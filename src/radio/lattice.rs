//! The site cut into cells, at levels that each halve the cells of the one before.

use crate::model::{Point, Rect, Vec2};

/// Cells are tabulated in square tiles, which fill whole SIMD vectors.
pub(crate) const TILE_SIDE: u32 = 4;
pub(crate) const TILE_CELLS: usize = (TILE_SIDE * TILE_SIDE) as usize;
/// About how many tiles level 0 has.
const FIRST_TILES: f64 = 36.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    area: Rect,
    /// Tiles across and up at level 0.
    first: [u32; 2],
}

/// A tile of one level. Its cells are numbered row by row from the south-west.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tile {
    pub row: u32,
    pub column: u32,
}

impl Tile {
    /// The column and the row of one of its cells, among all the cells of the level.
    pub fn cell(self, index: usize) -> [u32; 2] {
        [self.column * TILE_SIDE + index as u32 % TILE_SIDE, self.row * TILE_SIDE + index as u32 / TILE_SIDE]
    }
}

impl Lattice {
    /// With cells as nearly square as they can be.
    pub fn over(area: Rect) -> Self {
        let size = area.size();
        let along = |side: f64, other: f64| {
            ((FIRST_TILES * side / other).sqrt().round() as u32).clamp(1, FIRST_TILES as u32)
        };
        Self { area, first: [along(size.x, size.y), along(size.y, size.x)] }
    }

    /// How many tiles a level has across and up.
    pub fn tiles(&self, level: u32) -> [u32; 2] {
        self.first.map(|count| count << level)
    }

    pub fn cells(&self, level: u32) -> [u32; 2] {
        self.tiles(level).map(|count| count * TILE_SIDE)
    }

    pub fn all_tiles(&self, level: u32) -> Vec<Tile> {
        let [columns, rows] = self.tiles(level);
        (0..columns * rows).map(|index| Tile { row: index / columns, column: index % columns }).collect()
    }

    pub fn cell_size(&self, level: u32) -> Vec2 {
        let ([columns, rows], size) = (self.cells(level), self.area.size());
        Vec2::new(size.x / f64::from(columns), size.y / f64::from(rows))
    }

    /// The point at a column and a row that need not be whole. Whole ones are the cells' centres.
    pub fn point(&self, level: u32, [column, row]: [f64; 2]) -> Point {
        let cell = self.cell_size(level);
        self.area.min.moved(Vec2::new((column + 0.5) * cell.x, (row + 0.5) * cell.y))
    }

    /// The inverse of [`point`](Self::point), kept between the outermost centres.
    pub fn coordinates(&self, level: u32, point: Point) -> [f64; 2] {
        let (offset, cell, [columns, rows]) =
            (self.area.min.to(point), self.cell_size(level), self.cells(level));
        let along = |offset: f64, side: f64, count: u32| {
            (offset / side.max(1e-300) - 0.5).clamp(0.0, f64::from(count - 1))
        };
        [along(offset.x, cell.x, columns), along(offset.y, cell.y, rows)]
    }

    pub fn centres(&self, level: u32, tile: Tile) -> [Point; TILE_CELLS] {
        std::array::from_fn(|index| self.point(level, tile.cell(index).map(f64::from)))
    }
}
