//! Where in the site a node is likely to be, before any reading.

use super::lattice::{Cells, Tile};
use super::predict::Radio;
use crate::model::{Point, Vec2};
use crate::site::plan::Ground;
use crate::tuning::TUNING;

impl Radio {
    pub(super) fn has_flat_prior(&self) -> bool {
        self.usual_area == self.area && !self.has_rooms && self.obstacles.storeys == 1
    }

    pub(super) fn prior_costs(&self, storey: usize, depth: u32, tile: Tile) -> Cells {
        let cell = self.lattice.cell_size(depth);
        self.lattice.centres(depth, tile).map(|centre| self.prior_cost(storey, centre, cell) as f32)
    }

    /// Minus the logarithm of the prior over a cell, up to a constant.
    pub fn prior_cost(&self, storey: usize, centre: Point, cell: Vec2) -> f64 {
        if let Some(ground_at) = self.site.ground(storey).filter(|_| self.has_rooms) {
            let [between, outside] =
                [TUNING.between_rooms_cost, TUNING.max_prior_cost].map(|it| libm::exp(-it));
            let density = |index: u8| {
                let [x, y] = [index % 3, index / 3].map(|step| (f64::from(step) - 1.0) / 3.0);
                match ground_at(centre.moved(Vec2::new(x * cell.x, y * cell.y))) {
                    Ground::Room(_) => 1.0,
                    Ground::BetweenRooms => between,
                    Ground::Outside => outside,
                }
            };
            return -libm::log((0..9).map(density).sum::<f64>() / 9.0);
        }
        // Storeys differ in outline. Without a plan, only the test points show where each one's floor is.
        let surveyed = self.shadows.as_ref().filter(|_| self.obstacles.storeys > 1);
        let beyond = match surveyed.and_then(|shadows| shadows.distance_from_survey(storey, centre)) {
            Some(distance) => (distance - 0.5 * cell.length()).max(0.0),
            None => self.usual_area.nearest(centre).distance(centre),
        };
        (beyond / (TUNING.prior_fall_share * self.area.size().longer_side()).max(1e-9))
            .min(TUNING.max_prior_cost)
    }
}
