//! Cutting the area into cells that are small only where the posterior needs it.

use super::chart::{Chart, Unit};
use super::density::{Density, Reader};
use crate::model::{Covariance, Point, Vec2};
use libm::{exp, log};

/// A cell is halved while its possible share of the probability, times its roughness, is over this.
const TOLERANCE: f64 = 1e-2;
/// Even a level cell counts as this rough, so that no cell holds much of the probability.
const MIN_ROUGHNESS: f64 = 0.1;
/// A cell this far over the tolerance, in logarithms, has halves that are not worth measuring.
const QUARTER_EXCESS: f64 = 1.4;
/// Cells to try on the flat chart, and then on the polar one.
const MAX_CELLS: [usize; 2] = [3_000, 12_000];
/// Every chart starts as 2 to the power of this many cells along each axis.
const FIRST_CUTS: [[i32; 2]; 2] = [[2, 2], [0, 4]];
/// Halving a cell this small would be lost in rounding.
const MIN_HALF: f64 = 1e-15;
/// The cubature rule on a cell's five places. It is exact for cubics.
pub(super) const WEIGHTS: [f64; 5] = [1.0 / 3.0, 1.0 / 6.0, 1.0 / 6.0, 1.0 / 6.0, 1.0 / 6.0];

/// A rectangle of the chart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cell {
    pub centre: Unit,
    pub half: [f64; 2],
    /// The log-density at each of [`Self::places`], and the greatest of them.
    pub values: [f64; 5],
    pub height: f64,
    pub ceiling: f64,
    /// The share of the cell's mass that each place stands for.
    shares: [f64; 5],
    log_mass: f64,
    log_error: f64,
    /// The axis along which it is, or would be, halved.
    axis: usize,
    /// Whether it is about as rough along the other.
    is_even: bool,
    /// The index of its first half, which the second follows. 0 for a leaf.
    halves: usize,
}

impl Cell {
    pub fn places(&self) -> [Unit; 5] {
        let ([u, v], [across, up]) = (self.centre, self.half);
        [[u, v], [u - across, v], [u + across, v], [u, v - up], [u, v + up]]
    }

    pub fn best_place(&self) -> Unit {
        self.places()[self.values.iter().position(|&value| value == self.height).unwrap_or(0)]
    }

    /// The place at these multiples of the half sides from the centre.
    pub fn place(&self, across: f64, up: f64) -> Unit {
        [self.centre[0] + across * self.half[0], self.centre[1] + up * self.half[1]]
    }

    fn measure(&mut self, chart: &Chart, reader: &mut Reader) {
        let places = self.places();
        let probe = reader.probe(chart, &places);
        let (area, size) = (reader.density.area, 4.0 * self.half[0] * self.half[1]);
        self.values = probe.values;
        self.height = f64::MIN;
        for value in probe.values {
            self.height = if value > self.height { value } else { self.height };
        }
        let mut mass = 0.0;
        for (index, place) in places.into_iter().enumerate() {
            let relative = exp(probe.values[index] - self.height);
            self.shares[index] = WEIGHTS[index] * size * chart.stretch(place, area) * relative;
            mass += self.shares[index];
        }
        self.shares.iter_mut().for_each(|share| *share /= mass);
        self.log_mass = self.height + log(mass);
        self.ceiling = probe.ceiling;

        let ([across, up], [width, depth]) = (probe.roughness, probe.squared_sides);
        let lean = MIN_ROUGHNESS * (depth - width) / (depth + width + f64::MIN_POSITIVE);
        self.axis = usize::from(up + lean > across);
        self.is_even = across < 2.0 * up && up < 2.0 * across && self.half[1 - self.axis] >= MIN_HALF;
        let roughness =
            if self.half[self.axis] < MIN_HALF { 0.0 } else { (across + up).clamp(MIN_ROUGHNESS, 1.0) };
        self.log_error = probe.ceiling + log(size * chart.stretch(self.centre, area) * roughness);
    }
}

/// A tree of cells, each halved along one axis.
#[derive(Clone, Debug)]
pub(super) struct Mesh {
    pub chart: Chart,
    pub cells: Vec<Cell>,
    /// Indices of the cells that are not halved.
    pub leaves: Vec<usize>,
    /// The logarithm of the density's mean over the area.
    pub log_mass: f64,
    /// By how much the worst cell is over the tolerance, in logarithms.
    excess: f64,
}

impl Mesh {
    pub fn new(density: &Density) -> Self {
        let flat = Self::refined(Chart::Flat(density.area), density);
        if flat.is_resolved() {
            return flat;
        }
        // Only something long and thin needs so many cells, and it follows the thinnest ring.
        let pole = density.sharpest_at(flat.chart.point(flat.highest().centre));
        match pole.map(|pole| Self::refined(Chart::polar(pole, density.area), density)) {
            Some(polar) if polar.log_mass.is_finite() && polar.excess < flat.excess => polar,
            _ => flat,
        }
    }

    fn refined(chart: Chart, density: &Density) -> Self {
        let (kind, reader) = (usize::from(chart.is_polar()), &mut density.reader());
        let mut cells = Vec::with_capacity(512);
        cells.push(Cell { centre: [0.5; 2], half: [0.5; 2], ..Cell::default() });
        let mut mesh = Self { chart, cells, leaves: vec![0], log_mass: 0.0, excess: 0.0 };
        for (axis, cuts) in FIRST_CUTS[kind].into_iter().enumerate() {
            for _ in 0..cuts {
                for slot in 0..mesh.leaves.len() {
                    mesh.halve(slot, axis);
                }
            }
        }
        mesh.leaves.iter().for_each(|&leaf| mesh.cells[leaf].measure(&chart, reader));

        // In rounds rather than worst first, so that mirror images are always treated alike.
        let mut rough = Vec::new();
        loop {
            let worst = mesh.weigh();
            let limit = mesh.log_mass + log(TOLERANCE);
            mesh.excess = (worst - limit).max(0.0);
            // Until the peak is found the mass is far too low, and nearly every cell seems to matter.
            let limit = limit.max(limit + 0.9 * (worst.min(0.0) - limit) - 10.0);
            rough.clear();
            rough.extend(
                (0..mesh.leaves.len()).filter(|&slot| mesh.cells[mesh.leaves[slot]].log_error > limit),
            );
            let known = mesh.cells.len();
            if rough.is_empty() || known + 2 * rough.len() > MAX_CELLS[kind] {
                return mesh;
            }
            for &slot in &rough {
                let cell = &mesh.cells[mesh.leaves[slot]];
                let (axis, is_quartered) =
                    (cell.axis, cell.is_even && cell.log_error > limit + QUARTER_EXCESS);
                mesh.halve(slot, axis);
                if is_quartered {
                    mesh.halve(mesh.leaves.len() - 1, 1 - axis);
                    mesh.halve(slot, 1 - axis);
                }
            }
            for cell in mesh.cells[known..].iter_mut().filter(|cell| cell.halves == 0) {
                cell.measure(&chart, reader);
            }
        }
    }

    fn halve(&mut self, slot: usize, axis: usize) {
        let (index, first) = (self.leaves[slot], self.cells.len());
        (self.cells[index].halves, self.cells[index].axis) = (first, axis);
        let Cell { centre, mut half, .. } = self.cells[index];
        half[axis] /= 2.0;
        for side in [-1.0, 1.0] {
            let mut centre = centre;
            centre[axis] += side * half[axis];
            self.cells.push(Cell { centre, half, ..Cell::default() });
        }
        self.leaves[slot] = first;
        self.leaves.push(first + 1);
    }

    /// Sums the leaves' masses, and returns their greatest error.
    fn weigh(&mut self) -> f64 {
        let (mut top, mut sum, mut worst) = (f64::MIN, 0.0, f64::MIN);
        for &leaf in &self.leaves {
            worst = if self.cells[leaf].log_error > worst { self.cells[leaf].log_error } else { worst };
            let above = self.cells[leaf].log_mass - top;
            if above > 0.0 {
                (top, sum) = (self.cells[leaf].log_mass, sum * exp(-above) + 1.0);
            } else if above > -25.0 {
                sum += exp(above);
            }
        }
        self.log_mass = top + log(sum);
        worst
    }

    pub fn is_resolved(&self) -> bool {
        self.excess == 0.0
    }

    pub fn leaf_cells(&self) -> impl Iterator<Item = &Cell> {
        self.leaves.iter().map(|&leaf| &self.cells[leaf])
    }

    pub fn highest(&self) -> &Cell {
        self.leaf_cells().max_by(|a, b| a.height.total_cmp(&b.height)).unwrap_or(&self.cells[0])
    }

    /// The index of the leaf that holds `place`.
    pub fn leaf_at(&self, place: Unit) -> usize {
        let mut index = 0;
        while let Cell { halves: halves @ 1.., axis, centre, .. } = self.cells[index] {
            index = halves + usize::from(place[axis] > centre[axis]);
        }
        index
    }

    /// The leaves that have any probability, each with it.
    pub fn weighted_cells(&self) -> impl Iterator<Item = (&Cell, f64)> {
        let weighted = self.leaf_cells().filter(|cell| cell.log_mass >= self.log_mass - 80.0);
        weighted.map(|cell| (cell, self.probability(cell)))
    }

    pub fn probability(&self, cell: &Cell) -> f64 {
        exp(cell.log_mass - self.log_mass)
    }

    /// Every sample of the leaves, with the probability that it stands for.
    pub fn weighted_points(&self) -> impl Iterator<Item = (Point, f64)> {
        self.weighted_cells().flat_map(move |(cell, probability)| {
            let samples = cell.places().into_iter().zip(cell.shares);
            samples.map(move |(place, share)| (self.chart.point(place), probability * share))
        })
    }

    /// The mean and the covariance.
    pub fn moments(&self) -> (Point, Covariance) {
        // From a point at the peak, so that a sharp one keeps its digits.
        let origin = self.chart.point(self.highest().centre);
        let (mut total, mut sum, mut products) = (0.0, Vec2::default(), [0.0; 3]);
        for (point, weight) in self.weighted_points() {
            let (offset @ Vec2 { x, y }, [xx, xy, yy]) = (origin.to(point), products);
            (total, sum) = (total + weight, sum + offset * weight);
            products = [xx + weight * x * x, xy + weight * x * y, yy + weight * y * y];
        }
        // Where ranges contradict each other, the logarithms are too large for the total to be 1.
        let (mean, [xx, xy, yy]) = (sum * (1.0 / total), products);
        let covariance = Covariance {
            xx: (xx / total - mean.x * mean.x).max(0.0),
            xy: xy / total - mean.x * mean.y,
            yy: (yy / total - mean.y * mean.y).max(0.0),
        };
        (origin.moved(mean), covariance)
    }
}
