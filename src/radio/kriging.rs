//! Predicting shadowing from the nearest test points, as a Gaussian process.
//!
//! With an exponential kernel, the nearest points screen off the farther ones. So a few are enough, and
//! the work does not grow with the size of the survey.

use crate::model::Point;
use crate::tuning::TUNING;

/// One bit of a `u16` stands for each.
const MAX_NEIGHBOURS: usize = 16;

/// Two readings this far apart have the correlation `share` · exp(−distance / `length_m`).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Kernel {
    pub length_m: f64,
    /// The share of the variance that belongs to places. The rest is each reading's own.
    pub share: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MapPoint {
    pub position: Point,
    pub storey: usize,
}

impl Kernel {
    pub fn correlation(self, a: MapPoint, b: MapPoint) -> f64 {
        self.share * libm::exp(-a.distance(b, self.storey_m()) / self.length_m)
    }

    /// The distance on one storey over which the correlation falls as much as from one storey to the next.
    pub fn storey_m(self) -> f64 {
        -self.length_m * libm::log(TUNING.storey_correlation)
    }
}

impl MapPoint {
    pub fn distance(self, other: Self, storey_m: f64) -> f64 {
        self.position.distance(other.position) + storey_m * self.storey.abs_diff(other.storey) as f64
    }
}

/// A target and the test points nearest to it.
pub(crate) struct Neighbourhood<'a> {
    members: &'a [usize],
    among: [[f64; MAX_NEIGHBOURS]; MAX_NEIGHBOURS],
    with_target: [f64; MAX_NEIGHBOURS],
    /// Anchors that were heard at the same points share their weights.
    solved: Vec<(u16, Weights)>,
}

#[derive(Clone, Copy)]
struct Weights {
    of_members: [f64; MAX_NEIGHBOURS],
    explained: f64,
}

/// What the neighbours say of the target.
#[derive(Clone, Copy, Default)]
pub(crate) struct Estimate {
    pub mean: f64,
    /// The share of the variance that the mean accounts for.
    pub explained: f64,
}

impl<'a> Neighbourhood<'a> {
    /// The indices of the `count` candidates that are nearest to the target, the nearest first.
    pub fn nearest(
        points: &[MapPoint],
        candidates: &[usize],
        target: MapPoint,
        storey_m: f64,
        count: usize,
    ) -> Vec<usize> {
        let mut best: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        for &index in candidates {
            let distance = target.distance(points[index], storey_m);
            if best.len() < count || distance < best[count - 1].0 {
                best.insert(best.partition_point(|other| other.0 <= distance), (distance, index));
                best.truncate(count);
            }
        }
        best.into_iter().map(|(_, index)| index).collect()
    }

    /// `members` index `points`. Only the first sixteen are used.
    pub fn new(points: &[MapPoint], members: &'a [usize], target: MapPoint, kernel: Kernel) -> Self {
        let members = &members[..members.len().min(MAX_NEIGHBOURS)];
        let (mut among, mut with_target) = ([[1.0; MAX_NEIGHBOURS]; MAX_NEIGHBOURS], [0.0; MAX_NEIGHBOURS]);
        for (row, &member) in members.iter().enumerate() {
            with_target[row] = kernel.correlation(points[member], target);
            for column in 0..row {
                among[row][column] = kernel.correlation(points[member], points[members[column]]);
            }
        }
        Self { members, among, with_target, solved: Vec::new() }
    }

    /// From one anchor's values at every point, which have a variance of 1. Some may be missing.
    pub fn estimate(&mut self, values: &[Option<f32>]) -> Estimate {
        let (mut present, mut known) = (0, [0.0; MAX_NEIGHBOURS]);
        for (slot, &member) in self.members.iter().enumerate() {
            present |= u16::from(values[member].is_some()) << slot;
            known[slot] = values[member].map_or(0.0, f64::from);
        }
        let index = self.solved.iter().position(|solved| solved.0 == present).unwrap_or_else(|| {
            self.solved.push((present, self.weights(present)));
            self.solved.len() - 1
        });
        let Weights { of_members, explained } = &self.solved[index].1;
        Estimate { mean: dot(of_members, &known), explained: *explained }
    }

    /// Solves by Cholesky's method, on the stack: this runs a million times for one map.
    fn weights(&self, present: u16) -> Weights {
        let (mut slots, mut count) = ([0; MAX_NEIGHBOURS], 0);
        let (mut factor, mut solution) = ([[0.0; MAX_NEIGHBOURS]; MAX_NEIGHBOURS], [0.0; MAX_NEIGHBOURS]);
        for slot in (0..self.members.len()).filter(|slot| present >> slot & 1 == 1) {
            let mut row = [0.0; MAX_NEIGHBOURS];
            for column in 0..count {
                let rest = self.among[slot][slots[column]] - dot(&row[..column], &factor[column][..column]);
                row[column] = rest * factor[column][column];
            }
            // The diagonal is kept as its inverse.
            row[count] = 1.0 / (1.0 - dot(&row[..count], &row[..count])).max(1e-6).sqrt();
            solution[count] = (self.with_target[slot] - dot(&row[..count], &solution[..count])) * row[count];
            (factor[count], slots[count]) = (row, slot);
            count += 1;
        }
        let mut weights = Weights { of_members: [0.0; MAX_NEIGHBOURS], explained: dot(&solution, &solution) };
        for row in (0..count).rev() {
            let weight = solution[row] * factor[row][row];
            solution[..row].iter_mut().zip(&factor[row]).for_each(|(rest, entry)| *rest -= weight * entry);
            weights.of_members[slots[row]] = weight;
        }
        weights
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::{DMatrix, DVector};

    #[test]
    fn it_is_the_gaussian_process_of_the_points_that_have_values() {
        let points: Vec<Point> = (0..9).map(|it| Point::new(f64::from(it * it % 7), f64::from(it))).collect();
        let on_map = |position| MapPoint { position, storey: 0 };
        let mapped: Vec<MapPoint> = points.iter().copied().map(on_map).collect();
        let values: Vec<_> = (0..9_u8).map(|it| (it % 4 != 1).then_some(f32::from(it).sin())).collect();
        let (kernel, target) = (Kernel { length_m: 4.0, share: 0.8 }, Point::new(2.5, 3.3));
        let members = Neighbourhood::nearest(&mapped, &(0..9).collect::<Vec<_>>(), on_map(target), 0.0, 16);
        let found = Neighbourhood::new(&mapped, &members, on_map(target), kernel).estimate(&values);

        let known: Vec<(Point, f64)> =
            (0..9).filter_map(|it| Some((points[it], values[it]?.into()))).collect();
        let correlation = |a: Point, b: Point| if a == b { 1.0 } else { 0.8 * (-a.distance(b) / 4.0).exp() };
        let among = DMatrix::from_fn(7, 7, |a, b| correlation(known[a].0, known[b].0));
        let with_target = DVector::from_fn(7, |it, _| correlation(known[it].0, target));
        let weights = among.try_inverse().unwrap() * &with_target;
        assert!((found.mean - weights.dot(&DVector::from_fn(7, |it, _| known[it].1))).abs() < 1e-12);
        assert!((found.explained - weights.dot(&with_target)).abs() < 1e-12);
    }
}
