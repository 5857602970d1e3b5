//! What walls and storeys take from a signal.

use super::model::Model;
use crate::model::Point;
use crate::site::crossing::{Crossed, Paths};
use crate::site::{Site, Station};
use crate::tuning::TUNING;

/// How a model applies to a site's building.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Obstacles {
    /// The storeys that are told apart. It is 1 if the site's are all taken as one.
    pub storeys: usize,
    /// For a wall whose own loss the site does not give. None if walls are left out altogether.
    pub wall_db: Option<f64>,
    /// Through the first floor slab, and through each further one.
    pub storey_db: [f64; 2],
    /// Whether each z is a height above the lowest floor, and not above its own.
    pub heights_span_storeys: bool,
}

/// Each further floor costs less, since the signal also goes round by stairwells and windows.
pub(crate) fn storey_losses(first_db: f64) -> [f64; 2] {
    [first_db, 0.5 * first_db]
}

impl Obstacles {
    /// A calibration that knew nothing of walls or storeys has absorbed them, so they must not be counted again.
    pub fn of(site: &Site, model: &Model) -> Self {
        let (building, is_calibrated) = (&site.building, !model.anchors.is_empty());
        let knows_storeys = !is_calibrated || model.storey_loss_db.is_some() || building.has_plan();
        let wall_db = model.wall_loss_db.or((!is_calibrated).then_some(TUNING.wall_loss_db));
        Self {
            storeys: if knows_storeys { building.storey_count() } else { 1 },
            wall_db: wall_db.filter(|_| !building.walls.is_empty()),
            storey_db: model.storey_loss_db.unwrap_or(storey_losses(TUNING.storey_loss_db)),
            heights_span_storeys: site.heights_span_storeys(),
        }
    }

    pub fn storeys_between(&self, station: &Station, storey: usize) -> usize {
        if self.storeys > 1 { station.storey.abs_diff(storey) } else { 0 }
    }

    /// How far a station is above a node. Heights within their storeys count only if both are known.
    pub fn height_above(&self, site: &Site, station: &Station, storey: usize, node_z: Option<f64>) -> f64 {
        let elevation = |storey: usize| site.building.storeys[storey].elevation_m;
        let between = if self.storeys > 1 { elevation(station.storey) - elevation(storey) } else { 0.0 };
        let Some((anchor_z, node_z)) = station.z.zip(node_z) else { return between };
        if self.storeys > 1 && self.heights_span_storeys {
            let floor_under = (0..self.storeys).map(elevation).rfind(|&floor| floor <= node_z).unwrap_or(0.0);
            return anchor_z - (elevation(storey) + node_z - floor_under);
        }
        between + anchor_z - node_z
    }

    /// The loss in dB along paths from a station, if anything can be in the way. A path to another storey passes
    /// over about as many walls on either, so those of the node's storey are counted.
    #[inline(always)]
    pub fn loss<const N: usize>(
        &self,
        site: &Site,
        station: &Station,
        storey: usize,
        paths: impl FnOnce() -> Paths<N>,
    ) -> Option<Crossed<[f32; N]>> {
        let slabs = self.storeys_between(station, storey);
        let mut loss = match self.wall_db {
            Some(usual) => site.plan().crossed(&paths(), |wall| wall.loss_db.unwrap_or(usual)),
            None if slabs == 0 => return None,
            None => Crossed { mean: [0.0; N], variance: [0.0; N] },
        };
        let slabs_db =
            if slabs > 0 { self.storey_db[0] + self.storey_db[1] * (slabs - 1) as f64 } else { 0.0 };
        loss.mean.iter_mut().for_each(|mean| *mean += slabs_db as f32);
        Some(loss)
    }

    /// The same to a cell of this size about one point.
    pub fn loss_to(
        &self,
        site: &Site,
        station: &Station,
        storey: usize,
        point: Point,
        cell_m: f64,
    ) -> Option<Crossed<f64>> {
        let path =
            || Paths::between(storey, station.position.unwrap_or(point), point, cell_m, TUNING.penumbra_m);
        let Crossed { mean: [mean], variance: [variance] } = self.loss(site, station, storey, path)?;
        Some(Crossed { mean: mean.into(), variance: variance.into() })
    }

    pub fn loss_db(&self, site: &Site, station: &Station, storey: usize, point: Point) -> f64 {
        self.loss_to(site, station, storey, point, 0.0).map_or(0.0, |loss| loss.mean)
    }
}
