//! How strongly each pixel of a map is coloured, from 0 to 1.

use crate::{Measurement, Weighting, estimate::Grid, posterior::Posterior};

/// A cost's height above its least doubles this many times from full colour to none.
pub(crate) const DOUBLINGS: usize = 9;

pub(crate) fn cost_strengths(weighting: Weighting, measurements: &[Measurement], grid: Grid) -> Vec<f32> {
    let costs: Vec<f64> = grid.centres().map(|at| weighting.cost(measurements, at)).collect();
    let least = costs.iter().copied().fold(f64::MAX, f64::min);
    let span = (costs.iter().sum::<f64>() / costs.len() as f64 - least).max(f64::MIN_POSITIVE);
    let scale = f64::from(1 << (DOUBLINGS - 2)) / span;
    let strength = |cost: f64| 1.0 - libm::log2f((1.0 + (cost - least) * scale) as f32) / DOUBLINGS as f32;
    costs.into_iter().map(strength).collect()
}

/// The root lifts the tails, so that the heat reaches the contour.
pub(crate) fn posterior_strengths(posterior: &Posterior, grid: Grid) -> Vec<f32> {
    posterior.raster(grid).into_iter().map(f32::sqrt).collect()
}
