//! Weighted cells as a few Gaussians: one for each peak, or for each arc of a ring.

use super::gaussian::Place;
use crate::model::Vec2;
use nalgebra::{Matrix2, Vector2};
use std::f64::consts::FRAC_1_SQRT_2;

/// Kurtosis less squared skewness is 3 for a Gaussian, 1.8 for a flat top, 1.5 across a ring and 1 for two points.
const TWO_PEAKS: f64 = 1.7;
const MAX_CUTS: u32 = 2;
const DIRECTIONS: [[f64; 2]; 4] =
    [[1.0, 0.0], [0.0, 1.0], [FRAC_1_SQRT_2, FRAC_1_SQRT_2], [FRAC_1_SQRT_2, -FRAC_1_SQRT_2]];

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub x: f64,
    pub y: f64,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    pub weight: f64,
    pub place: Place,
}

impl Peak {
    /// The moments of cells of this size. There must be some.
    pub fn of(cells: &[Cell], size: Vec2) -> Self {
        // From the first cell, so that a sharp peak keeps its digits.
        let (origin, mut sums) = (cells[0], [0.0; 6]);
        for cell in cells {
            let (x, y, weight) = (cell.x - origin.x, cell.y - origin.y, cell.weight);
            let terms = [weight, weight * x, weight * y, weight * x * x, weight * x * y, weight * y * y];
            sums = std::array::from_fn(|index| sums[index] + terms[index]);
        }
        let [_, x, y, xx, xy, yy] = sums.map(|sum| sum / sums[0]);
        let (xx, xy, yy) = (xx - x * x, xy - x * y, yy - y * y);
        let place = Place {
            mean: Vector2::new(origin.x + x, origin.y + y),
            covariance: Matrix2::new(xx, xy, xy, yy),
        };
        // A peak is known no better than to its cell.
        let lacking = (size.dot(size) / 24.0 - place.least_variance()).max(0.0);
        Self { weight: sums[0], place: place.widened(Matrix2::identity() * lacking) }
    }

    /// This peak of these cells, cut wherever it is really two.
    pub fn parts(self, cells: &[Cell], size: Vec2) -> Vec<Self> {
        let mut parts = Vec::new();
        self.cut(cells, size, MAX_CUTS, &mut parts);
        parts
    }

    fn cut(self, cells: &[Cell], size: Vec2, cuts_left: u32, parts: &mut Vec<Self>) {
        let is_wide = self.place.covariance.trace() > size.dot(size);
        let Some((across, at)) = (cuts_left > 0 && is_wide).then(|| self.valley(cells)).flatten() else {
            return parts.push(self);
        };
        let sides: (Vec<Cell>, Vec<Cell>) =
            cells.iter().partition(|cell| across.x * cell.x + across.y * cell.y < at);
        for side in [sides.0, sides.1].iter().filter(|side| !side.is_empty()) {
            Self::of(side, size).cut(side, size, cuts_left - 1, parts);
        }
    }

    /// The line between two peaks, as the points whose product with a vector is some number.
    fn valley(&self, cells: &[Cell]) -> Option<(Vector2<f64>, f64)> {
        let whitening = self.place.precision().cholesky()?.unpack();
        let directions = DIRECTIONS.map(|direction| whitening * Vector2::from(direction));
        let (xs, ys) = (directions.map(|it| it.x), directions.map(|it| it.y));
        let (centre, [mut second, mut third, mut fourth]) = (self.place.point(), [[0.0; 4]; 3]);
        for cell in cells {
            for index in 0..4 {
                let along = xs[index] * (cell.x - centre.x) + ys[index] * (cell.y - centre.y);
                let square = cell.weight * along * along;
                second[index] += square;
                third[index] += square * along;
                fourth[index] += square * along * along;
            }
        }
        let shape = |index: usize| {
            let [variance, third, fourth] = [second, third, fourth].map(|sums| sums[index] / self.weight);
            (fourth / variance.powi(2) - third * third / variance.powi(3), third / variance / 2.0, index)
        };
        // Across a single row of cells there is no shape to speak of.
        let shapes = (0..4).filter(|&index| second[index] > 0.9 * self.weight).map(shape);
        let (flatness, middle, index) = shapes.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (flatness < TWO_PEAKS).then(|| (directions[index], directions[index].dot(&self.place.mean) + middle))
    }
}
