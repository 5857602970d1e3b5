//! A posterior as weighted points: the cells of a lattice, or the draws of a sampler.

use super::gaussian::Gaussian;
use crate::model::{Covariance, Point, Vec2};
use crate::tuning::CONFIDENCE;

pub(crate) struct Cloud {
    /// There is at least one. The weights sum to `total`.
    pub points: Vec<(Point, f64)>,
    pub total: f64,
    pub moments: Gaussian,
    /// Where the density is greatest.
    pub peak: Point,
    /// For a lattice: the size of a cell, its depth, and the logarithm of the factors' integral.
    pub cell: Vec2,
    pub depth: u32,
    pub log_evidence: f64,
    pub storey: usize,
}

impl Cloud {
    pub fn new(points: Vec<(Point, f64)>) -> Self {
        Self::of_cells(points, Vec2::default())
    }

    /// Until a caller knows better, the peak is taken to be the mean.
    pub(super) fn of_cells(points: Vec<(Point, f64)>, cell: Vec2) -> Self {
        // From the first point, so that a sharp peak keeps its digits.
        let origin = points.first().map_or(Point::default(), |first| first.0);
        let (mut total, mut sum, mut squares) = (0.0, Vec2::default(), Covariance::default());
        for &(point, weight) in &points {
            let offset = origin.to(point);
            (total, sum) = (total + weight, sum + offset * weight);
            squares = squares.plus(Covariance::outer(offset).times(weight));
        }
        let share = 1.0 / f64::max(total, f64::MIN_POSITIVE);
        let covariance = squares.times(share).plus(Covariance::outer(sum * share).times(-1.0));
        // A position is known no better than to its cell.
        let covariance = covariance.no_thinner_than(cell.x.min(cell.y).powi(2) / 12.0);
        let moments = Gaussian { mean: origin.moved(sum * share), covariance };
        Self { points, total, moments, peak: moments.mean, cell, depth: 0, log_evidence: 0.0, storey: 0 }
    }

    /// The part that `keeps` accepts, if it has any weight.
    pub fn part(&self, keeps: impl Fn(Point) -> bool) -> Option<Self> {
        let points = self.points.iter().copied().filter(|&(point, _)| keeps(point)).collect();
        Some(Self::of_cells(points, self.cell)).filter(|part| part.total > 0.0)
    }

    /// The standard deviation in the direction in which it spans the fewest cells.
    pub(super) fn least_width_in_cells(&self) -> f64 {
        let (Covariance { xx, xy, yy }, Vec2 { x, y }) = (self.moments.covariance, self.cell);
        Covariance { xx: xx / (x * x), xy: xy / (x * y), yy: yy / (y * y) }.eigenvalues()[1].max(0.0).sqrt()
    }

    /// The least value with `share` of the weight at or under it.
    pub fn quantile(&self, share: f64, value: &dyn Fn(Point) -> f64) -> f64 {
        let mut values: Vec<(f64, f64)> =
            self.points.iter().map(|&(at, weight)| (value(at), weight)).collect();
        values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut held = 0.0;
        let is_enough = |&&(_, weight): &&(f64, f64)| {
            held += weight;
            held >= share * self.total
        };
        values.iter().find(is_enough).or(values.last()).map_or(0.0, |found| found.0)
    }

    /// The spatial median, by Weiszfeld's steps. Unlike the mean, it does not follow a long tail.
    pub fn median(&self) -> Point {
        let mut centre = self.moments.mean;
        // Keeps the steps from sticking on one point.
        let softening = 0.3 * self.quantile(0.5, &|point| point.distance(centre)) + 1e-9;
        for _ in 0..12 {
            let (mut sum, mut total) = (Vec2::default(), 0.0);
            for &(point, weight) in &self.points {
                let weight = weight / (point.distance(centre) + softening);
                (sum, total) = (sum + centre.to(point) * weight, total + weight);
            }
            centre = centre.moved(sum * (1.0 / total));
        }
        centre
    }

    /// The Gaussian about `centre` whose 95 % ellipse holds 95 % of the cloud, however long its tail.
    pub fn enclosing(&self, centre: Point) -> Gaussian {
        // The shape is that of the cloud with its tail drawn in.
        let limit = self.quantile(CONFIDENCE, &|point| point.distance(centre)).max(1e-6);
        let mut shape = Gaussian { mean: centre, covariance: Covariance::isotropic(1e-6 * limit * limit) };
        for &(point, weight) in &self.points {
            let offset = centre.to(point) * (limit / centre.distance(point).max(limit));
            shape = shape.widened(Covariance::outer(offset).times(weight / self.total));
        }
        let squared_radius = self.quantile(CONFIDENCE, &|point| shape.squared_mahalanobis(point));
        shape.inflated(squared_radius / Covariance::squared_radius(CONFIDENCE))
    }
}
