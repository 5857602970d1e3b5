//! How a building bounds a tag's motion: it goes through doors, and changes storey at the stairs.

use crate::infer::{Factor, Gaussian};
use crate::model::{Point, Vec2};
use crate::radio::{Cells, Lattice, Radio, TILE_CELLS, Tile};
use crate::site::Site;
use crate::site::crossing::Paths;
use crate::tuning::TUNING;

/// A cost on each position that a solid wall parts from where the tag was. It is finite, so that a track recovers
/// from a wrong room, and from a door that the plan lacks.
pub(super) struct Walls<'a> {
    site: &'a Site,
    storey: usize,
    from: Point,
    cost: f32,
}

impl<'a> Walls<'a> {
    /// For a tag that has gone about `step_m` since it was at `from`. With a long step it can have gone round.
    pub fn new(radio: &'a Radio, storey: usize, from: Point, step_m: f64) -> Option<Self> {
        let site = &*radio.site;
        let detour_m =
            if radio.has_rooms { site.plan().room_side_m } else { 0.1 * radio.area.size().length() };
        let cost = (TUNING.wall_crossing_cost / (1.0 + (step_m / detour_m).powi(2))) as f32;
        radio.has_solid_walls.then_some(Self { site, storey, from, cost })
    }

    fn costs(&self, offsets: [Vec2; TILE_CELLS], cell_m: f64) -> Cells {
        let (xs, ys) = (offsets.map(|it| it.x as f32), offsets.map(|it| it.y as f32));
        let paths =
            Paths { storey: self.storey, from: self.from, xs, ys, cell_m, penumbra_m: TUNING.door_margin_m };
        let crossed = self.site.plan().crossed(&paths, |wall| f64::from(wall.is_solid));
        crossed.mean.map(|walls| self.cost * walls.min(1.0))
    }

    /// The logarithm of the share of a prediction that the walls let stand. The rest has not vanished but stayed
    /// in the room, or else a tag would always seem likelier to be in the larger one.
    pub fn log_share_kept(&self, predicted: &Gaussian) -> f64 {
        let (axis, [major, minor]) = (predicted.covariance.major_axis(), predicted.covariance.eigenvalues());
        // A sunflower spiral, in which each point stands for the same probability.
        let offsets = std::array::from_fn(|index| {
            let radius = (-2.0 * libm::log((index as f64 + 0.5) / TILE_CELLS as f64)).sqrt();
            let Vec2 { x, y } = Vec2::from_angle(2.4 * index as f64) * radius;
            self.from.to(predicted.mean)
                + axis * (x * major.sqrt())
                + axis.turned() * (y * minor.max(0.0).sqrt())
        });
        let kept: f32 = self.costs(offsets, 0.0).iter().map(|cost| libm::expf(-cost)).sum();
        libm::log(f64::from(kept) / TILE_CELLS as f64)
    }
}

impl Factor for Walls<'_> {
    fn add_costs(&self, lattice: &Lattice, depth: u32, tiles: &[Tile], costs: &mut [Cells]) {
        for (&tile, costs) in tiles.iter().zip(costs) {
            let more = self.costs(lattice.centres(depth, tile).map(|centre| self.from.to(centre)), 0.0);
            costs.iter_mut().zip(more).for_each(|(cost, more)| *cost += more);
        }
    }
}

/// The chance that a tag which is about here goes on to the storey `to` by the next window.
pub(super) fn storey_change_chance(
    site: &Site,
    from: usize,
    to: usize,
    position: &Gaussian,
    step_m: f64,
) -> f64 {
    if from.abs_diff(to) > 1 {
        return 0.0;
    }
    let mut stairs =
        site.building.stairs.iter().filter(|stair| stair.storey == from || stair.storey == to).peekable();
    if stairs.peek().is_none() {
        return TUNING.storey_change_chance;
    }
    let reach = step_m + position.covariance.rmse() + TUNING.door_margin_m;
    let nearest = stairs
        .map(|stair| stair.bounds.nearest(position.mean).distance(position.mean))
        .fold(f64::MAX, f64::min);
    // The stairs are a small part of the storey, so there it is far likelier.
    10.0 * TUNING.storey_change_chance * libm::exp(-(nearest / reach).powi(2))
}
