//! The bound across a rectangle.

use super::Layout;
use crate::estimate::{Grid, bound::range_variance};
use crate::model::Rect;

/// The share of an area is counted on about this many points, whatever the size of the map.
const SHARE_POINTS: usize = 10_000;
/// Past this many anchors it is counted on fewer, so that it keeps up with a drag.
const SHARE_ANCHORS: usize = 64;
/// Where det J over its squared trace is under this, plain sums may have lost too many digits.
const MIN_CONDITION: f64 = 1e-7;

impl Layout<'_> {
    /// The bound on the RMSE at the centre of each pixel, in metres. Infinite where it is unbounded.
    pub fn accuracy_map(&self, grid: Grid) -> Vec<f32> {
        let sigma_ds: Vec<f64> =
            self.anchors.iter().map(|anchor| self.path_loss.sigma_d(anchor.sigma_p)).collect();
        let mut map = Vec::with_capacity(grid.len());
        for node in grid.centres() {
            // Summing J is several times faster than keeping its factors, and nearly always enough.
            let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
            for (anchor, &sigma_d) in self.anchors.iter().zip(&sigma_ds) {
                let (dx, dy) = (anchor.position.x - node.x, anchor.position.y - node.y);
                let squared = dx * dx + dy * dy;
                let weight = 1.0 / (squared * range_variance(squared, anchor.sigma_a, sigma_d));
                (xx, xy, yy) = (xx + weight * dx * dx, xy + weight * dx * dy, yy + weight * dy * dy);
            }
            let (trace, determinant) = (xx + yy, xx * yy - xy * xy);
            let rmse = if determinant > MIN_CONDITION * trace * trace {
                (trace / determinant).sqrt()
            } else {
                self.information(node).bound().rmse().unwrap_or(f64::INFINITY)
            };
            map.push(rmse as f32);
        }
        map
    }

    /// The share of `area`, from 0 to 1, in which the bound on the RMSE is at most `target_m`.
    pub fn share_within(&self, area: Rect, target_m: f64) -> f64 {
        let points = (SHARE_POINTS * SHARE_ANCHORS).div_ceil(self.anchors.len().max(SHARE_ANCHORS));
        let map = self.accuracy_map(Grid::even(area, points));
        map.iter().filter(|&&rmse| rmse <= target_m as f32).count() as f64 / map.len() as f64
    }
}
