//! The site cut into cells, at depths that each halve the cells of the one before.

use crate::model::{Point, Rect, Vec2};

/// Cells are tabulated in square tiles, which fill whole SIMD vectors.
pub(crate) const TILE_SIDE: u32 = 4;
pub(crate) const TILE_CELLS: usize = (TILE_SIDE * TILE_SIDE) as usize;
/// The cells at this depth are 2.5 parts in a thousand million of the site.
pub(crate) const MAX_DEPTH: u32 = 24;
/// About how many tiles depth 0 has.
const FIRST_TILES: f64 = 36.0;

/// One number for each cell of a tile.
pub(crate) type Cells = [f32; TILE_CELLS];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    area: Rect,
    /// Tiles across and up at depth 0.
    first: [u32; 2],
}

/// A tile at one depth. Its cells are numbered row by row from the south-west.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tile {
    pub row: u32,
    pub column: u32,
}

/// The column and the row of each cell within its tile.
pub(crate) const COLUMNS: Cells = [0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.];
pub(crate) const ROWS: Cells = [0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.];

impl Tile {
    /// The column and the row of one of its cells, among all the cells at its depth.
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

    /// How many tiles a depth has across and up.
    pub fn tiles(&self, depth: u32) -> [u32; 2] {
        self.first.map(|count| count << depth)
    }

    pub fn cells(&self, depth: u32) -> [u32; 2] {
        self.tiles(depth).map(|count| count * TILE_SIDE)
    }

    pub fn all_tiles(&self, depth: u32) -> Vec<Tile> {
        let [columns, rows] = self.tiles(depth);
        (0..columns * rows).map(|index| Tile { row: index / columns, column: index % columns }).collect()
    }

    pub fn cell_size(&self, depth: u32) -> Vec2 {
        let ([columns, rows], size) = (self.cells(depth), self.area.size());
        Vec2::new(size.x / f64::from(columns), size.y / f64::from(rows))
    }

    /// The point at a column and a row that need not be whole. Whole ones are the cells' centres.
    pub fn point(&self, depth: u32, [column, row]: [f64; 2]) -> Point {
        let cell = self.cell_size(depth);
        self.area.min.moved(Vec2::new((column + 0.5) * cell.x, (row + 0.5) * cell.y))
    }

    /// The inverse of [`point`](Self::point), kept between the outermost centres.
    pub fn coordinates(&self, depth: u32, point: Point) -> [f64; 2] {
        let (offset, cell, [columns, rows]) =
            (self.area.min.to(point), self.cell_size(depth), self.cells(depth));
        let along = |offset: f64, side: f64, count: u32| {
            (offset / side.max(1e-300) - 0.5).clamp(0.0, f64::from(count - 1))
        };
        [along(offset.x, cell.x, columns), along(offset.y, cell.y, rows)]
    }

    /// The tiles that a rectangle touches.
    pub fn tiles_under(&self, depth: u32, rect: Rect) -> Vec<Tile> {
        let [[west, south], [east, north]] = [rect.min, rect.max]
            .map(|corner| self.coordinates(depth, corner).map(|cell| cell.round() as u32 / TILE_SIDE));
        (south..=north).flat_map(|row| (west..=east).map(move |column| Tile { row, column })).collect()
    }

    /// The centre of a tile's first cell.
    pub fn corner(&self, depth: u32, tile: Tile) -> Point {
        self.point(depth, tile.cell(0).map(f64::from))
    }

    pub fn centres(&self, depth: u32, tile: Tile) -> [Point; TILE_CELLS] {
        std::array::from_fn(|index| self.point(depth, tile.cell(index).map(f64::from)))
    }
}
