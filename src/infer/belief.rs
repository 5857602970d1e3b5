//! The posterior of one fix on the lattice, found from coarse cells to fine ones.
//!
//! A cell's prediction allows for the node being anywhere in it, so a peak that is far narrower than a
//! cell still shows there. Only the cells that matter are halved, until the peak covers enough of them.

use super::Fit;
use crate::model::{Covariance, Point, Vec2};
use crate::radio::{Grid, Heard, Lattice, TILE_CELLS, TILE_SIDE, Tile};
use fearless_simd::{Level, dispatch};
use std::ops::RangeInclusive;

/// A cell is halved if it has this share of the likeliest cell's probability.
const NEGLIGIBLE: f32 = 2e-4;
/// While the peak is unresolved, the cells round one with this share are halved too, since the peak may
/// lie on its edge.
const HEAVY: f32 = 0.05;
/// The posterior is resolved once it covers `MIN_CELLS` cells, and its standard deviation in its narrowest
/// direction is at least `MIN_WIDTH` cells. Sums over such cells give a Gaussian's moments to well under 1 %.
/// A long, thin posterior is accepted at any width once it covers `MANY_CELLS`.
const MIN_CELLS: f32 = 12.0;
const MIN_WIDTH: f64 = 0.8;
const MANY_CELLS: f32 = 400.0;
/// The cells of this level are 2.5 parts in a thousand million of the site.
const MAX_LEVEL: u32 = 24;
const MAX_TILES: usize = 2500;

pub(crate) struct Belief {
    pub mean: Point,
    pub covariance: Covariance,
    /// The logarithm of the tempered likelihood's mean over the area, weighted by the prior.
    pub log_evidence: f64,
    lattice: Lattice,
    level: u32,
    tiles: Vec<Tile>,
    /// For each tile's cells. The likeliest has 1.
    weights: Vec<[f32; TILE_CELLS]>,
}

impl Belief {
    pub fn new(grid: &Grid, heard: &[Heard]) -> Self {
        let map_level = if grid.conditions.map_trust > 0.0 { grid.radio.map_level() } else { 0 };
        Self::within(grid, heard, map_level..=MAX_LEVEL)
    }

    /// Stops at one of these levels, resolved or not.
    pub fn within(grid: &Grid, heard: &[Heard], levels: RangeInclusive<u32>) -> Self {
        let (lattice, tempering) = (grid.radio.lattice, grid.conditions.tempering);
        let mut belief = Self {
            mean: Point::default(),
            covariance: Covariance::default(),
            log_evidence: 0.0,
            lattice,
            level: 0,
            tiles: lattice.all_tiles(0),
            weights: Vec::with_capacity(128),
        };
        loop {
            grid.costs(heard, belief.level, &belief.tiles, &mut belief.weights);
            let Weighing { least_cost, total, cells_covered } =
                dispatch!(Level::new(), _simd => weigh(&mut belief.weights, tempering as f32));
            let [columns, rows] = lattice.cells(belief.level).map(f64::from);
            belief.log_evidence =
                libm::log(f64::from(total) / (columns * rows)) - tempering * f64::from(least_cost);
            let is_covered = cells_covered >= MIN_CELLS;
            if is_covered && belief.level >= *levels.start() {
                let narrowest = belief.set_moments();
                if narrowest >= MIN_WIDTH || cells_covered >= MANY_CELLS {
                    return belief;
                }
            }
            let finer = belief.finer_tiles(!is_covered);
            if belief.level == *levels.end() || finer.len() > MAX_TILES || finer.is_empty() {
                belief.set_moments();
                return belief;
            }
            (belief.level, belief.tiles) = (belief.level + 1, finer);
        }
    }

    /// The centre of each cell that has any probability, and its weight.
    pub fn cells(&self) -> impl Iterator<Item = (Point, f32)> {
        self.weighted().map(|(cell, weight)| (self.lattice.point(self.level, cell.map(f64::from)), weight))
    }

    pub fn cell_size(&self) -> Vec2 {
        self.lattice.cell_size(self.level)
    }

    /// The centre of the likeliest cell.
    pub fn peak(&self) -> Point {
        let (tile, cell) = self.likeliest();
        self.lattice.point(self.level, tile.cell(cell).map(f64::from))
    }

    /// How well the readings suit the likeliest cell.
    pub fn fit(&self, grid: &Grid, heard: &[Heard]) -> Fit {
        let (tile, cell) = self.likeliest();
        Fit::of(heard, grid.predictions(heard, self.level, tile, cell), &grid.conditions)
    }

    fn likeliest(&self) -> (Tile, usize) {
        let is_peak = |weights: &[f32; TILE_CELLS]| weights.iter().position(|&weight| weight >= 1.0);
        let mut tiles = self.tiles.iter().zip(&self.weights);
        tiles.find_map(|(&tile, weights)| Some((tile, is_peak(weights)?))).unwrap_or((self.tiles[0], 0))
    }

    fn weighted(&self) -> impl Iterator<Item = ([u32; 2], f32)> {
        let cells = self.tiles.iter().zip(&self.weights).flat_map(|(tile, weights)| {
            weights.iter().enumerate().map(move |(index, &weight)| (tile.cell(index), weight))
        });
        cells.filter(|&(_, weight)| weight > NEGLIGIBLE)
    }

    /// The tiles of the next level that are worth a look. Each is two by two cells of this one.
    fn finer_tiles(&self, looks_around: bool) -> Vec<Tile> {
        let mut finer = Vec::with_capacity(128);
        for (tile, weights) in self.tiles.iter().zip(&self.weights) {
            for corner in [0, 2, 2 * TILE_SIDE as usize, 2 * TILE_SIDE as usize + 2] {
                let above = corner + TILE_SIDE as usize;
                if weights[corner] + weights[corner + 1] + weights[above] + weights[above + 1] > NEGLIGIBLE {
                    let [column, row] = tile.cell(corner).map(|cell| cell / 2);
                    finer.push(Tile { row, column });
                }
            }
        }
        if looks_around {
            let [columns, rows] = self.lattice.cells(self.level);
            for ([column, row], _) in self.weighted().filter(|&(_, weight)| weight > HEAVY) {
                for row in [row.saturating_sub(1), (row + 1).min(rows - 1)] {
                    let sides = [column.saturating_sub(1), (column + 1).min(columns - 1)];
                    finer.extend(sides.map(|column| Tile { row: row / 2, column: column / 2 }));
                }
            }
            finer.sort_unstable_by_key(|tile| u64::from(tile.row) << 32 | u64::from(tile.column));
            finer.dedup();
        }
        finer
    }

    /// Sets the mean and the covariance, and returns the least standard deviation in cells.
    fn set_moments(&mut self) -> f64 {
        // In cells from the first tile, so that a sharp peak keeps its digits.
        let origin = self.tiles[0].cell(0).map(f64::from);
        let mut sums = [0.0; 6];
        for (tile, weights) in self.tiles.iter().zip(&self.weights) {
            let [left, bottom] = tile.cell(0).map(f64::from);
            let (x, mut y) = (left - origin[0], bottom - origin[1]);
            for &[a, b, c, d] in weights.as_chunks::<4>().0 {
                let [total, first, second] =
                    [a + b + c + d, b + 2.0 * c + 3.0 * d, b + 4.0 * c + 9.0 * d].map(f64::from);
                let along = x * total + first;
                let terms = [total, along, y * total, x * (along + first) + second, y * along, y * y * total];
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                y += 1.0;
            }
        }
        let [_, x, y, xx, xy, yy] = sums.map(|sum| sum / sums[0]);
        let (xx, xy, yy) = ((xx - x * x).max(1.0 / 12.0), xy - x * y, (yy - y * y).max(1.0 / 12.0));
        let cell = self.lattice.cell_size(self.level);
        self.mean = self.lattice.point(self.level, [origin[0] + x, origin[1] + y]);
        self.covariance =
            Covariance { xx: xx * cell.x * cell.x, xy: xy * cell.x * cell.y, yy: yy * cell.y * cell.y };
        ((xx + yy) / 2.0 - ((xx - yy).powi(2) / 4.0 + xy * xy).sqrt()).max(0.0).sqrt()
    }
}

struct Weighing {
    least_cost: f32,
    total: f32,
    /// The number of equally likely cells that would be as uncertain.
    cells_covered: f32,
}

/// Turns costs into weights in place. Each step runs over a tile's cells side by side, so that it is vectorised.
#[inline(always)]
fn weigh(costs: &mut [[f32; TILE_CELLS]], tempering: f32) -> Weighing {
    let lesser = |a: f32, b: f32| if b < a { b } else { a };
    let mut least = [f32::MAX; TILE_CELLS];
    for tile in costs.iter() {
        least.iter_mut().zip(tile).for_each(|(least, &cost)| *least = lesser(*least, cost));
    }
    let least_cost = least.into_iter().fold(f32::MAX, lesser);
    let (mut sums, mut squares) = ([0.0; TILE_CELLS], [0.0; TILE_CELLS]);
    for tile in costs {
        for index in 0..TILE_CELLS {
            let weight = decay(lesser(30.0, (tile[index] - least_cost) * tempering));
            tile[index] = weight;
            sums[index] += weight;
            squares[index] += weight * weight;
        }
    }
    let total: f32 = sums.iter().sum();
    Weighing { least_cost, total, cells_covered: total * total / squares.iter().sum::<f32>() }
}

/// exp(−x) as a short series to the 16th power: within 1 % up to x = 10, and negligible beyond.
#[inline(always)]
fn decay(x: f32) -> f32 {
    let y = x / 16.0;
    let root = 1.0 / (1.0 + y * (1.0 + y * (0.5 + y * (1.0 / 6.0 + y * (1.0 / 24.0)))));
    let fourth = (root * root) * (root * root);
    (fourth * fourth) * (fourth * fourth)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PathLoss;
    use crate::infer::{Corrections, Locator};
    use crate::radio::{Conditions, Radio};
    use crate::survey::{Model, Survey};

    #[test]
    fn a_result_is_the_same_however_many_tables_are_kept() {
        let anchors = "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\nD,30,40\nE,15,20\nF,15,0\n";
        let survey =
            Survey::from_tables(anchors, "fix,A,B,C,D,E,F\np,-63,-67,-70,-71,-61,-95\n", None).unwrap();
        let model = Model::new(PathLoss::new(-40.0, 1.0, 2.0).unwrap(), 2.0, 0.0).unwrap();
        let radio = Radio::new(&survey, &model);
        let heard =
            Locator { radio: &radio, corrections: &Corrections::none(&radio), uses_own_z: false }.heard(0);
        let [none, some, all] = [0, 20_000, usize::MAX].map(|max_bytes| {
            let grid =
                Grid::new(&radio, Conditions { blocked_chance: 0.01, ..Conditions::of(&model) }, max_bytes);
            let belief = Belief::new(&grid, &heard);
            let Fit { misfit, blocked, .. } = belief.fit(&grid, &heard);
            (belief.mean, belief.log_evidence, misfit, blocked)
        });
        assert_eq!(all.3, [5]);
        assert_eq!([&none, &some], [&all, &all]);
    }
}
