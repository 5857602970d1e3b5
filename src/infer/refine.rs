//! A product of factors summed over the lattice, from coarse cells to fine ones.
//!
//! A cell's cost allows for the node being anywhere in it, so a peak that is far narrower than a cell still shows
//! there. Only the cells that matter are halved, until the peak covers enough of them.

use super::cloud::Cloud;
use crate::model::{Lane, Real, Vec2, Vector};
use crate::radio::{COLUMNS, Cells, Lattice, ROWS, TILE_CELLS, TILE_SIDE, Tile};
use fearless_simd::{Level, Simd, dispatch};
use std::ops::RangeInclusive;

/// Minus a log density over the cells of a lattice.
pub(crate) trait Factor {
    /// Adds it to `costs`, which has an entry for each of the tiles.
    fn add_costs(&self, lattice: &Lattice, depth: u32, tiles: &[Tile], costs: &mut [Cells]);
}

/// Cells are halved if they have this share of the likeliest cell's probability.
const WORTH_HALVING: f32 = 2e-4;
/// While the peak is unresolved, the cells round one with this share are halved too, since the peak may
/// lie on its edge.
const HEAVY: f32 = 0.05;
/// The cloud leaves out cells under this share.
const NEGLIGIBLE: f32 = 5e-5;
/// The posterior is resolved once it covers `MIN_CELLS` cells, and its standard deviation in its narrowest
/// direction is at least `RESOLVED_CELLS`. Sums over such cells give a Gaussian's moments to well under 1 %.
/// A long, thin posterior is accepted at any width once it covers `MANY_CELLS`.
const MIN_CELLS: f32 = 12.0;
pub(super) const RESOLVED_CELLS: f64 = 0.8;
const MANY_CELLS: f32 = 400.0;
const MAX_TILES: usize = 2500;

/// Where to begin, and how far to refine.
pub(crate) struct Search {
    pub depth: u32,
    pub tiles: Vec<Tile>,
    /// It stops at one of these depths, resolved or not.
    pub last_depths: RangeInclusive<u32>,
    pub max_tiles: usize,
    /// It gives up once the logarithm of the integral is under this.
    pub least_evidence: f64,
}

impl Search {
    pub fn everywhere(lattice: &Lattice, last_depths: RangeInclusive<u32>) -> Self {
        Self {
            depth: 0,
            tiles: lattice.all_tiles(0),
            last_depths,
            max_tiles: MAX_TILES,
            least_evidence: f64::NEG_INFINITY,
        }
    }
}

pub(crate) fn posterior(lattice: &Lattice, factors: &[&dyn Factor], search: Search) -> Cloud {
    let Search { mut depth, mut tiles, last_depths, max_tiles, least_evidence } = search;
    let mut weights = Vec::with_capacity(128);
    loop {
        weights.clear();
        weights.resize(tiles.len(), Cells::default());
        factors.iter().for_each(|factor| factor.add_costs(lattice, depth, &tiles, &mut weights));
        let sums = dispatch!(Level::new(), simd => weigh(simd, &mut weights));
        let cloud = || to_cloud(lattice, depth, &tiles, &weights, &sums);
        if sums.log_evidence(lattice.cell_size(depth)) < least_evidence {
            return cloud();
        }
        let is_covered = sums.effective_cells >= MIN_CELLS;
        if is_covered && depth >= *last_depths.start() {
            let cloud = cloud();
            if sums.effective_cells >= MANY_CELLS || cloud.least_width_in_cells() >= RESOLVED_CELLS {
                return cloud;
            }
        }
        let finer = finer_tiles(lattice, depth, &tiles, &weights, !is_covered);
        if depth >= *last_depths.end() || finer.len() > max_tiles || finer.is_empty() {
            return cloud();
        }
        (depth, tiles) = (depth + 1, finer);
    }
}

fn to_cloud(lattice: &Lattice, depth: u32, tiles: &[Tile], weights: &[Cells], sums: &Sums) -> Cloud {
    let (cell, origin) = (lattice.cell_size(depth), lattice.point(depth, [0.0; 2]));
    let (mut points, mut count) = (vec![(origin, 0.0); tiles.len() * TILE_CELLS], 0);
    let mut peak = None;
    for (tile, weights) in tiles.iter().zip(weights) {
        let [column, row] = tile.cell(0).map(f64::from);
        for (index, &weight) in weights.iter().enumerate() {
            let (x, y) = (column + f64::from(COLUMNS[index]), row + f64::from(ROWS[index]));
            // Written either way and kept by the count, since a branch here would be unpredictable.
            points[count] = (origin.moved(Vec2::new(x * cell.x, y * cell.y)), f64::from(weight));
            if weight >= 1.0 {
                peak = peak.or(Some(points[count].0));
            }
            count += usize::from(weight > NEGLIGIBLE);
        }
    }
    points.truncate(count.max(1));
    let log_evidence = sums.log_evidence(cell);
    Cloud { peak: peak.unwrap_or(points[0].0), cell, depth, log_evidence, ..Cloud::of_cells(points, cell) }
}

/// The tiles at the next depth that are worth a look. Each is two by two cells of this one.
fn finer_tiles(
    lattice: &Lattice,
    depth: u32,
    tiles: &[Tile],
    weights: &[Cells],
    looks_around: bool,
) -> Vec<Tile> {
    const SIDE: usize = TILE_SIDE as usize;
    let (mut finer, [columns, rows]) = (Vec::with_capacity(128), lattice.cells(depth));
    for (tile, weights) in tiles.iter().zip(weights) {
        for corner in [0, 2, 2 * SIDE, 2 * SIDE + 2] {
            let above = corner + SIDE;
            if weights[corner] + weights[corner + 1] + weights[above] + weights[above + 1] > WORTH_HALVING {
                let [column, row] = tile.cell(corner).map(|cell| cell / 2);
                finer.push(Tile { row, column });
            }
        }
        for index in (0..if looks_around { TILE_CELLS } else { 0 }).filter(|&index| weights[index] > HEAVY) {
            let [column, row] = tile.cell(index);
            for row in [row.saturating_sub(1), (row + 1).min(rows - 1)] {
                let sides = [column.saturating_sub(1), (column + 1).min(columns - 1)];
                finer.extend(sides.map(|column| Tile { row: row / 2, column: column / 2 }));
            }
        }
    }
    if looks_around {
        finer.sort_unstable_by_key(|tile| u64::from(tile.row) << 32 | u64::from(tile.column));
        finer.dedup();
    }
    finer
}

struct Sums {
    least_cost: f32,
    total: f32,
    /// The number of equally likely cells that would be as uncertain.
    effective_cells: f32,
}

impl Sums {
    fn log_evidence(&self, cell: Vec2) -> f64 {
        libm::log(f64::from(self.total) * cell.x * cell.y) - f64::from(self.least_cost)
    }
}

/// Turns costs into weights in place. The likeliest cell gets 1.
#[inline(always)]
fn weigh<S: Simd>(simd: S, costs: &mut [Cells]) -> Sums {
    let (cells, width) = (costs.as_flattened_mut(), Vector::<S, f32>::WIDTH);
    let mut least = Vector::<S, f32>::splat(simd, f32::MAX.into());
    for part in cells.chunks_exact(width) {
        least = least.min(Vector::load(simd, part));
    }
    let least_cost = (0..width).map(|lane| least.get(lane)).fold(f64::MAX, f64::min);
    let [mut sums, mut squares] = [least.constant(0.0); 2];
    for part in cells.chunks_exact_mut(width) {
        let weight = (least.constant(least_cost) - Vector::load(simd, part)).max(least.constant(-30.0)).exp();
        weight.store(part);
        (sums, squares) = (sums + weight, squares + weight * weight);
    }
    let [total, squares] =
        [sums, squares].map(|sums| (0..width).map(|lane| sums.get(lane)).sum::<f64>() as f32);
    Sums { least_cost: least_cost as f32, total, effective_cells: total * total / squares }
}

#[cfg(test)]
mod tests {
    use crate::PathLoss;
    use crate::infer::{Fit, Readings};
    use crate::radio::{Conditions, Radio};
    use crate::survey::{Model, Survey};

    #[test]
    fn a_result_is_the_same_however_many_tables_are_kept() {
        let anchors = "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\nD,30,40\nE,15,20\nF,15,0\n";
        let survey =
            Survey::from_tables(anchors, "fix,A,B,C,D,E,F\np,-63,-67,-70,-71,-61,-95\n", None).unwrap();
        let model = Model::new(PathLoss::new(-40.0, 1.0, 2.0).unwrap(), 2.0, 0.0).unwrap();
        let [none, some, all] = [0, 20_000, usize::MAX].map(|max_bytes| {
            let radio = Radio::for_survey(&survey, &model).keeping_at_most(max_bytes);
            let rssi: Vec<_> = survey.readings_of(0).iter().map(|reading| radio.rssi(reading, 0.0)).collect();
            let channel = radio.channel(Conditions::of(&model).allowing_blocked());
            let readings = Readings::new(&channel, &rssi);
            let cloud = readings.posteriors().swap_remove(0);
            let Fit { chi_square, blocked, .. } = Fit::in_cell(&readings, &cloud);
            (cloud.moments.mean, cloud.log_evidence, chi_square, blocked)
        });
        assert_eq!(all.3, [5]);
        assert_eq!([&none, &some], [&all, &all]);
    }
}
