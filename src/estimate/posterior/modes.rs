//! The separate peaks of the posterior, and the probability under each.

use super::Posterior;
use super::mesh::{Cell, Mesh};
use crate::model::Point;
use std::f64::consts::LN_2;

/// A peak is a mode of its own if every way to a higher one falls below half its density.
const MIN_DIP: f64 = LN_2;
const MIN_PROBABILITY: f64 = 0.01;

/// One of the separate places where the node may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// Where its density is greatest.
    pub position: Point,
    /// The probability that the node is on the slopes of this peak.
    pub probability: f64,
}

impl Posterior {
    /// The separate peaks, the most probable first. There is always one.
    ///
    /// Peaks are separate if the density between them falls below half of the lower. Those with
    /// under 1 % of the probability are left out, so the sum can be a little under 1.
    pub fn modes(&self) -> Vec<Mode> {
        let mut basins = basins(&self.mesh);
        sort_falling(&mut basins);
        let total: f64 = basins.iter().map(|(probability, _)| probability).sum();
        let kept = basins.iter().filter(|(probability, _)| *probability >= MIN_PROBABILITY * total).count();
        let mode = |&(probability, summit): &(f64, usize)| Mode {
            position: self.climb(&self.mesh.cells[summit]),
            probability: probability / total,
        };
        basins.iter().take(kept.max(1)).map(mode).collect()
    }

    /// The point of greatest density. Of two mirror images it is either.
    pub fn most_likely(&self) -> Point {
        self.climb(self.mesh.highest())
    }

    /// A compass search from the best sample of `cell`. It needs no gradient at the area's edge.
    fn climb(&self, cell: &Cell) -> Point {
        const COMPASS: [[f64; 2]; 8] =
            [[1., 0.], [-1., 0.], [0., 1.], [0., -1.], [1., 1.], [-1., -1.], [1., -1.], [-1., 1.]];
        let (chart, mut reader) = (self.mesh.chart, self.density.reader());
        let (mut place, mut height, mut step) = (cell.best_place(), cell.height, 0.5);
        for _ in 0..200 {
            let from = place;
            for [across, up] in COMPASS {
                let next = [from[0] + step * across * cell.half[0], from[1] + step * up * cell.half[1]];
                let Some(next) = chart.wrapped(next) else { continue };
                let point = chart.point(next);
                let value = reader.at(point);
                if value > height && self.density.area.contains(point) {
                    (place, height) = (next, value);
                }
            }
            step *= if place == from { 0.5 } else { 1.0 };
            if step < 1e-3 {
                break;
            }
        }
        self.density.global(chart.point(place))
    }
}

/// The mass and the highest cell of each basin, found by draining the landscape from the top.
fn basins(mesh: &Mesh) -> Vec<(f64, usize)> {
    let (cells, borders) = (&mesh.cells, borders(mesh));
    let is_above = |a: usize, b: usize| (cells[a].height, a) > (cells[b].height, b);
    // Each cell first joins its highest neighbour, and following the links leads to a summit.
    let mut links: Vec<usize> = (0..cells.len()).collect();
    let mut passes = Vec::with_capacity(borders.len());
    for (index, &[a, b]) in borders.iter().enumerate() {
        let (high, low) = if is_above(a, b) { (a, b) } else { (b, a) };
        if is_above(high, links[low]) {
            links[low] = high;
        }
        passes.push((cells[low].height, index));
    }
    sort_falling(&mut passes);
    for (level, index) in passes {
        let [a, b] = borders[index].map(|cell| summit(&mut links, cell));
        let (high, low) = if is_above(a, b) { (a, b) } else { (b, a) };
        if cells[low].height - level < MIN_DIP {
            links[low] = high;
        }
    }
    let mut basins: Vec<(f64, usize)> = (0..cells.len()).map(|index| (0.0, index)).collect();
    for &leaf in &mesh.leaves {
        basins[summit(&mut links, leaf)].0 += mesh.probability(&cells[leaf]);
    }
    basins.retain(|(mass, _)| *mass > 0.0);
    basins
}

fn summit(links: &mut [usize], mut cell: usize) -> usize {
    while links[cell] != cell {
        links[cell] = links[links[cell]];
        cell = links[cell];
    }
    cell
}

/// Every pair of leaves that share a side. The one with the shorter side always finds the other.
fn borders(mesh: &Mesh) -> Vec<[usize; 2]> {
    /// Less than any cell, and more than rounding.
    const NUDGE: f64 = 4e-16;
    let mut borders = Vec::with_capacity(4 * mesh.leaves.len());
    for &leaf in &mesh.leaves {
        for (side, &middle) in mesh.cells[leaf].places()[1..].iter().enumerate() {
            let mut beyond = middle;
            beyond[side / 2] += if side % 2 == 0 { -NUDGE } else { NUDGE };
            borders.extend(mesh.chart.wrapped(beyond).map(|place| [leaf, mesh.leaf_at(place)]));
        }
    }
    borders
}

fn sort_falling(items: &mut [(f64, usize)]) {
    items.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
}
