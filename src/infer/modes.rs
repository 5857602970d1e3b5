//! A cloud as a few Gaussians: one for each peak, or for each arc of a ring.

use super::cloud::Cloud;
use super::gaussian::Gaussian;
use crate::model::Vec2;
use crate::site::Site;
use crate::site::plan::{Ground, Zone};
use std::f64::consts::FRAC_1_SQRT_2;

/// Kurtosis less squared skewness is 3 for a Gaussian, 1.8 for a flat top, 1.5 across a ring and 1 for two points.
const MAX_BIMODAL_KURTOSIS: f64 = 1.7;
/// A room with under this share of a cloud gets no mode.
const NEGLIGIBLE_ROOM: f64 = 1e-4;
const MAX_CUTS: u32 = 2;
const DIRECTIONS: [[f64; 2]; 4] =
    [[1.0, 0.0], [0.0, 1.0], [FRAC_1_SQRT_2, FRAC_1_SQRT_2], [FRAC_1_SQRT_2, -FRAC_1_SQRT_2]];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    pub probability: f64,
    pub gaussian: Gaussian,
    pub zone: Zone,
}

impl Cloud {
    /// The probabilities sum to 1.
    pub fn modes(&self) -> Vec<Mode> {
        let mut modes = Vec::new();
        self.cut(MAX_CUTS, self.total, Zone { storey: self.storey, room: None }, &mut modes);
        modes
    }

    /// The same, with each mode in one room or in none.
    pub fn modes_in(&self, site: &Site) -> Vec<Mode> {
        let Some(ground_at) = site.ground(self.storey) else { return self.modes() };
        let mut rooms: Vec<(Option<usize>, Vec<_>)> = Vec::new();
        let mut latest = 0;
        for &(point, weight) in &self.points {
            let room = if let Ground::Room(room) = ground_at(point) { Some(room) } else { None };
            if rooms.get(latest).is_none_or(|it| it.0 != room) {
                latest = rooms.iter().position(|it| it.0 == room).unwrap_or(rooms.len());
                rooms.extend((latest == rooms.len()).then(|| (room, Vec::new())));
            }
            rooms[latest].1.push((point, weight));
        }
        let mut modes = Vec::new();
        for (room, part) in rooms.into_iter().map(|(room, points)| (room, Self::of_cells(points, self.cell)))
        {
            // The walls have made the cuts already, for all but a large share.
            let cuts = if part.total > 0.2 * self.total || room.is_none() { MAX_CUTS } else { 0 };
            if part.total > NEGLIGIBLE_ROOM * self.total {
                part.cut(cuts, self.total, Zone { storey: self.storey, room }, &mut modes);
            }
        }
        if modes.is_empty() { self.modes() } else { modes }
    }

    fn cut(&self, cuts_left: u32, whole_weight: f64, zone: Zone, modes: &mut Vec<Mode>) {
        let is_wide = self.moments.covariance.rmse() > self.cell.length();
        let Some((across, at)) = (cuts_left > 0 && is_wide).then(|| self.valley()).flatten() else {
            return modes.push(Mode { probability: self.total / whole_weight, gaussian: self.moments, zone });
        };
        for is_before in [true, false] {
            if let Some(side) = self.part(|point| (across.dot(self.moments.mean.to(point)) < at) == is_before)
            {
                side.cut(cuts_left - 1, whole_weight, zone, modes);
            }
        }
    }

    /// The line between two peaks, as the offsets from the mean whose product with a vector is some number.
    fn valley(&self) -> Option<(Vec2, f64)> {
        // The Cholesky factor of the precision whitens the cloud, so that each direction has a variance of 1.
        let precision = self.moments.covariance.inverse();
        let (xx, yx) = (precision.xx.sqrt(), precision.xy / precision.xx.sqrt());
        let yy = (precision.yy - yx * yx).max(0.0).sqrt();
        let (xs, ys) = (DIRECTIONS.map(|[x, _]| xx * x), DIRECTIONS.map(|[x, y]| yx * x + yy * y));
        let [mut second, mut third, mut fourth] = [[0.0; 4]; 3];
        for &(point, weight) in &self.points {
            let Vec2 { x, y } = self.moments.mean.to(point);
            for index in 0..4 {
                let along = xs[index] * x + ys[index] * y;
                let square = weight * along * along;
                second[index] += square;
                third[index] += square * along;
                fourth[index] += square * along * along;
            }
        }
        let shape = |index: usize| {
            let [variance, third, fourth] = [second, third, fourth].map(|sums| sums[index] / self.total);
            (fourth / variance.powi(2) - third * third / variance.powi(3), third / variance / 2.0, index)
        };
        // Across a single row of cells there is no shape to speak of.
        let shapes = (0..4).filter(|&index| second[index] > 0.9 * self.total).map(shape);
        let (kurtosis, middle, index) = shapes.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (kurtosis < MAX_BIMODAL_KURTOSIS).then(|| (Vec2::new(xs[index], ys[index]), middle))
    }
}
