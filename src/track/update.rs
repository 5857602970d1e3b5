//! The measurement update: a predicted state times the likelihood of a window.

use super::state::State;
use crate::infer::{Cloud, Factor, Mode, Search, posterior};
use crate::model::{Rect, Vec2};
use crate::radio::{Lattice, TILE_SIDE};
use crate::site::{Site, plan::Zone};

/// How many standard deviations of the prediction are looked at, and across how many tiles at first.
const REACH: f64 = 4.5;
const FIRST_TILES_ACROSS: f64 = 4.0;
const MAX_TILES: usize = 160;

/// What one window says of where the tag is on one storey.
pub(super) struct Likelihood<'a> {
    pub lattice: &'a Lattice,
    pub site: &'a Site,
    pub storey: usize,
    pub factors: &'a [&'a dyn Factor],
    /// The least depth that shows the rooms, and the one that shows all of the detail.
    pub depths: [u32; 2],
}

impl Likelihood<'_> {
    /// The state at each mode of the product, with the logarithm of its share of the evidence.
    pub fn update(&self, predicted: &State) -> Vec<Outcome> {
        let (lattice, motion, [coarsest, finest]) = (self.lattice, predicted.position(), self.depths);
        let width = 2.0 * REACH * motion.covariance.xx.max(motion.covariance.yy).sqrt();
        let tile_side = |depth: u32| lattice.cell_size(depth).longer_side() * f64::from(TILE_SIDE);
        let depth = (0..finest).find(|&it| tile_side(it + 1) * FIRST_TILES_ACROSS < width).unwrap_or(finest);
        let spread = motion.on_lattice(lattice, depth).covariance;
        let half = Vec2::new(spread.xx.sqrt(), spread.yy.sqrt()) * REACH;
        let tiles =
            lattice.tiles_under(depth, Rect::new(motion.mean.moved(half * -1.0), motion.mean.moved(half)));

        let search = Search {
            depth,
            tiles,
            last_depths: coarsest..=finest,
            max_tiles: MAX_TILES,
            least_evidence: f64::NEG_INFINITY,
        };
        let factors = [self.factors, &[&motion]].concat();
        let cloud = Cloud { storey: self.storey, ..posterior(lattice, &factors, search) };
        let prior = motion.on_lattice(lattice, cloud.depth);
        let outcome = |Mode { probability, gaussian, zone }| Outcome {
            log_evidence: cloud.log_evidence + libm::log(probability / prior.area()),
            state: predicted.updated(&prior, &gaussian),
            zone,
        };
        cloud.modes_in(self.site).into_iter().map(outcome).filter(|it| it.log_evidence.is_finite()).collect()
    }
}

pub(super) struct Outcome {
    pub log_evidence: f64,
    pub state: State,
    pub zone: Zone,
}
