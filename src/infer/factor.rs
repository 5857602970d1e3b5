//! The pieces of evidence that a posterior is the product of.

use super::cloud::Cloud;
use super::gaussian::Gaussian;
use super::refine::{Factor, RESOLVED_CELLS, Search, posterior};
use crate::radio::{COLUMNS, Cells, Channel, Lattice, MAX_DEPTH, ROWS, Rssi, TILE_CELLS, Tile};
use std::ops::RangeInclusive;

/// A storey whose evidence is this much under the best is not refined.
const NEGLIGIBLE_STOREY: f64 = 10.0;

/// One fix's readings, the other anchors' silence, and the site's prior.
#[derive(Clone, Copy)]
pub(crate) struct Readings<'a> {
    pub channel: &'a Channel<'a>,
    pub rssi: &'a [Rssi],
    /// What all that counts for. It is under 1 for a window that repeats the ones before it.
    pub weight: f64,
}

impl<'a> Readings<'a> {
    pub fn new(channel: &'a Channel<'a>, rssi: &'a [Rssi]) -> Self {
        Self { channel, rssi, weight: 1.0 }
    }

    /// The posterior of these readings alone on each storey, the likeliest first.
    pub fn posteriors(&self) -> Vec<Cloud> {
        self.posteriors_within(self.channel.least_depth()..=MAX_DEPTH)
    }

    /// The same, at one of these depths, resolved or not. An unlikely storey is left coarse.
    pub fn posteriors_within(&self, depths: RangeInclusive<u32>) -> Vec<Cloud> {
        let (radio, storeys) = (self.channel.radio, self.channel.radio.obstacles.storeys);
        let strongest = self.rssi.iter().max_by(|a, b| a.dbm.total_cmp(&b.dbm));
        let first = strongest.map_or(0, |rssi| radio.station(rssi.station).storey.min(storeys - 1));
        let (mut clouds, mut least_evidence) = (Vec::<Cloud>::with_capacity(storeys), f64::NEG_INFINITY);
        for storey in [first].into_iter().chain((0..storeys).filter(|&storey| storey != first)) {
            let other = (storey != self.channel.conditions.storey).then(|| self.channel.on_storey(storey));
            let factor = Readings { channel: other.as_ref().unwrap_or(self.channel), ..*self };
            let search = Search { least_evidence, ..Search::everywhere(&radio.lattice, depths.clone()) };
            let cloud = Cloud { storey, ..posterior(&radio.lattice, &[&factor], search) };
            least_evidence = least_evidence.max(cloud.log_evidence - NEGLIGIBLE_STOREY);
            clouds.insert(clouds.partition_point(|it| it.log_evidence >= cloud.log_evidence), cloud);
        }
        clouds
    }

    /// The logarithm of their marginal likelihood, up to a constant, from sums at one of these depths.
    pub fn log_evidence(&self, depths: RangeInclusive<u32>) -> f64 {
        log_evidence(&self.posteriors_within(depths))
    }
}

/// That of all the storeys together. The likeliest comes first.
pub(super) fn log_evidence(clouds: &[Cloud]) -> f64 {
    let best = clouds[0].log_evidence;
    best + libm::log(clouds.iter().map(|cloud| libm::exp(cloud.log_evidence - best)).sum())
}

impl Factor for Readings<'_> {
    fn add_costs(&self, _: &Lattice, depth: u32, tiles: &[Tile], costs: &mut [Cells]) {
        self.channel.add_costs(
            self.rssi,
            self.weight * self.channel.conditions.tempering,
            depth,
            tiles,
            costs,
        );
        self.channel.add_prior_costs(self.weight, depth, tiles, costs);
    }
}

impl Gaussian {
    /// As a factor has it at this depth. One that is narrower than a cell would fall between the centres.
    /// Widening it is the same as blurring the other factors, which are smooth at that scale.
    pub fn on_lattice(&self, lattice: &Lattice, depth: u32) -> Self {
        let least_variance = (RESOLVED_CELLS * lattice.cell_size(depth).longer_side()).powi(2);
        Self { covariance: self.covariance.no_thinner_than(least_variance), ..*self }
    }
}

/// Such as where a tag's motion predicts it. Its cost at the mean is 0.
impl Factor for Gaussian {
    fn add_costs(&self, lattice: &Lattice, depth: u32, tiles: &[Tile], costs: &mut [Cells]) {
        let (precision, cell) =
            (self.on_lattice(lattice, depth).covariance.inverse(), lattice.cell_size(depth));
        // In cells, so that an f32 keeps its digits.
        let [xx, xy, yy] = [
            0.5 * precision.xx * cell.x * cell.x,
            precision.xy * cell.x * cell.y,
            0.5 * precision.yy * cell.y * cell.y,
        ]
        .map(|entry| entry as f32);
        let origin = self.mean.to(lattice.point(depth, [0.0; 2]));
        for (tile, costs) in tiles.iter().zip(costs) {
            let [column, row] = tile.cell(0).map(f64::from);
            let (left, bottom) = ((origin.x / cell.x + column) as f32, (origin.y / cell.y + row) as f32);
            for index in 0..TILE_CELLS {
                let (x, y) = (left + COLUMNS[index], bottom + ROWS[index]);
                costs[index] += x * (xx * x + xy * y) + yy * y * y;
            }
        }
    }
}
