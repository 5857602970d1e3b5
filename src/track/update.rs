//! The measurement update: a predicted state times the likelihood of a window.

use super::state::State;
use crate::infer::{Factor, Mode, Search, posterior};
use crate::model::{Rect, Vec2};
use crate::radio::{Lattice, TILE_SIDE};

/// How many standard deviations of the prediction are looked at, and across how many tiles at first.
const REACH: f64 = 4.5;
const FIRST_TILES_ACROSS: f64 = 4.0;
const MAX_TILES: usize = 160;

/// What one window says of where the tag is.
pub(super) struct Likelihood<'a> {
    pub lattice: &'a Lattice,
    pub factor: &'a dyn Factor,
    /// The depth that shows all of its detail.
    pub finest: u32,
}

impl Likelihood<'_> {
    /// The state at each mode of the product, with the logarithm of its share of the evidence.
    pub fn update(&self, predicted: &State) -> Vec<(f64, State)> {
        let (lattice, motion) = (self.lattice, predicted.position());
        let width = 2.0 * REACH * motion.covariance.xx.max(motion.covariance.yy).sqrt();
        let tile_side = |depth: u32| lattice.cell_size(depth).longer_side() * f64::from(TILE_SIDE);
        let depth = (0..self.finest)
            .find(|&it| tile_side(it + 1) * FIRST_TILES_ACROSS < width)
            .unwrap_or(self.finest);
        let spread = motion.on_lattice(lattice, depth).covariance;
        let half = Vec2::new(spread.xx.sqrt(), spread.yy.sqrt()) * REACH;
        let tiles =
            lattice.tiles_under(depth, Rect::new(motion.mean.moved(half * -1.0), motion.mean.moved(half)));

        let search = Search { depth, tiles, last_depths: depth..=self.finest, max_tiles: MAX_TILES };
        let cloud = posterior(lattice, &[self.factor, &motion], search);
        let prior = motion.on_lattice(lattice, cloud.depth);
        let outcome = |Mode { probability, gaussian }| {
            (cloud.log_evidence + libm::log(probability / prior.area()), predicted.updated(&prior, &gaussian))
        };
        cloud.modes().into_iter().map(outcome).filter(|outcome| outcome.0.is_finite()).collect()
    }
}
