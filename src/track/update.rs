//! A predicted state times the likelihood of a window, summed over the cells that the prediction reaches.

use super::gaussian::{Place, State};
use super::peaks::{Cell, Peak};
use crate::model::Vec2;
use crate::radio::{Lattice, TILE_CELLS, TILE_SIDE, Tile};
use nalgebra::Matrix2;

/// How many standard deviations of the prediction are looked at, and across how many tiles at first.
const REACH: f64 = 4.5;
const FIRST_TILES_ACROSS: f64 = 4.0;
const MAX_TILES: usize = 160;
/// A sum over cells is exact enough for a Gaussian whose standard deviation is this many cells.
const RESOLVED: f64 = 0.8;
/// A cell that costs this much more than the best has no weight worth adding.
const NEGLIGIBLE_COST: f64 = 11.0;

/// Replaces its last argument with the costs of some tiles of a level.
pub(super) type Costs<'a> = &'a dyn Fn(u32, &[Tile], &mut Vec<[f32; TILE_CELLS]>);

/// What one window says of where the tag is.
pub(super) struct Likelihood<'a> {
    pub lattice: Lattice,
    pub costs: Costs<'a>,
    /// What the costs are multiplied by.
    pub tempering: f64,
    /// The level that shows all of their detail.
    pub finest: u32,
}

impl Likelihood<'_> {
    /// The state at each peak of the product, with the logarithm of its share of the evidence.
    pub fn update(&self, predicted: &State) -> Vec<(f64, State)> {
        let place = predicted.place();
        let width = 2.0 * REACH * place.covariance.m11.max(place.covariance.m22).sqrt();
        let is_too_fine = |level: u32| {
            side(self.lattice.cell_size(level)) * f64::from(TILE_SIDE) * FIRST_TILES_ACROSS < width
        };
        let mut level = (0..self.finest).find(|&level| is_too_fine(level + 1)).unwrap_or(self.finest);
        let mut tiles = self.tiles_under(&self.blurred(&place, level), level);
        loop {
            let (prior, size) = (self.blurred(&place, level), self.lattice.cell_size(level));
            let (cells, heavy_tiles, least_cost) = self.weigh(&prior, level, &tiles);
            if cells.is_empty() {
                return Vec::new();
            }
            let peaks = Peak::of(&cells, size).parts(&cells, size);
            let is_resolved = |peak: &Peak| peak.place.least_variance() > (1.1 * side(size)).powi(2);
            if level == self.finest || 4 * heavy_tiles.len() > MAX_TILES || peaks.iter().all(is_resolved) {
                let evidence =
                    |peak: &Peak| libm::log(peak.weight * size.x * size.y / prior.area()) - least_cost;
                return peaks
                    .iter()
                    .map(|peak| (evidence(peak), predicted.given(&prior, &peak.place)))
                    .collect();
            }
            let quarters = |Tile { row, column }| {
                [0, 1, 2, 3].map(|part| Tile { row: 2 * row + part / 2, column: 2 * column + part % 2 })
            };
            (level, tiles) = (level + 1, heavy_tiles.into_iter().flat_map(quarters).collect());
        }
    }

    /// A prediction that is narrower than a cell would fall between the centres. Widening it is the same as
    /// blurring the likelihood, which is smooth at that scale.
    fn blurred(&self, place: &Place, level: u32) -> Place {
        let lacking = (RESOLVED * side(self.lattice.cell_size(level))).powi(2) - place.least_variance();
        place.widened(Matrix2::identity() * lacking.max(0.0))
    }

    fn tiles_under(&self, place: &Place, level: u32) -> Vec<Tile> {
        let half = Vec2::new(place.covariance.m11.sqrt(), place.covariance.m22.sqrt()) * REACH;
        let [[west, south], [east, north]] = [-1.0, 1.0].map(|sign| {
            let corner = self.lattice.coordinates(level, place.point().moved(half * sign));
            corner.map(|cell| cell.round() as u32 / TILE_SIDE)
        });
        (south..=north).flat_map(|row| (west..=east).map(move |column| Tile { row, column })).collect()
    }

    /// The cells that matter, of which the best has a weight of 1; their tiles; and the cost of that best one.
    fn weigh(&self, prior: &Place, level: u32, tiles: &[Tile]) -> (Vec<Cell>, Vec<Tile>, f64) {
        let mut costs = Vec::with_capacity(tiles.len());
        (self.costs)(level, tiles, &mut costs);
        let (size, centre, precision) = (self.lattice.cell_size(level), prior.point(), prior.precision());
        let (xx, xy, yy) = (precision.m11 / 2.0, precision.m12, precision.m22 / 2.0);
        let (mut cells, mut least) = (Vec::with_capacity(tiles.len() * TILE_CELLS), f64::INFINITY);
        for (tile, costs) in tiles.iter().zip(&costs) {
            let corner = self.lattice.point(level, tile.cell(0).map(f64::from));
            for (index, &cost) in (0..).zip(costs) {
                let x = corner.x + size.x * f64::from(index % TILE_SIDE);
                let y = corner.y + size.y * f64::from(index / TILE_SIDE);
                let (dx, dy) = (x - centre.x, y - centre.y);
                let cost = self.tempering * f64::from(cost) + dx * (xx * dx + xy * dy) + yy * dy * dy;
                least = if cost < least { cost } else { least };
                cells.push(Cell { x, y, weight: cost });
            }
        }
        let matters = |cell: &Cell| cell.weight - least < NEGLIGIBLE_COST;
        let heavy = tiles.iter().zip(cells.chunks(TILE_CELLS)).filter(|(_, cells)| cells.iter().any(matters));
        let heavy = heavy.map(|(&tile, _)| tile).collect();
        cells.retain(matters);
        cells.iter_mut().for_each(|cell| cell.weight = libm::expf((least - cell.weight) as f32).into());
        (cells, heavy, least)
    }
}

pub(super) fn side(cell: Vec2) -> f64 {
    cell.x.max(cell.y)
}
