//! Where a tag spent its time: a Gaussian kernel density of its fixes, with the reference bandwidth.

use super::paths::{Path, Step};
use crate::estimate::Grid;
use crate::model::{Point, Rect};
use crate::statistics::sort;

const MIN_VISITS: usize = 5;
/// The grid has this many cells to a bandwidth, within the limits below.
const CELLS_PER_BANDWIDTH: f64 = 4.0;
const MIN_CELLS: f64 = 10_000.0;
const MAX_CELLS: f64 = 60_000.0;
/// The kernel is cut off this many bandwidths out.
const KERNEL_REACH: f64 = 4.0;
/// For a tag that never moved.
const MIN_BANDWIDTH_M: f64 = 0.01;

pub(crate) struct Visit {
    pub position: Point,
    /// In proportion to the time spent there.
    pub weight: f64,
}

pub(crate) struct HomeRange {
    pub grid: Grid,
    /// The share of the time in each cell.
    pub shares: Vec<f32>,
    pub bandwidth_m: f64,
}

/// The smallest region that holds a share of the time.
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Outline {
    /// What its least visited cell holds.
    pub level: f32,
    pub area_m2: f64,
}

/// Each fix stands for half of the wait on either side of it. Beside a gap that is half of the usual wait,
/// since the tag may have been anywhere.
pub(crate) fn visits(path: &Path, position: impl Fn(usize) -> Option<Point>) -> Vec<Visit> {
    let wait = |from: Option<&Step>, to: Option<&Step>| {
        from.zip(to).map_or(path.usual_wait_s, |(from, to)| from.wait_until(*to))
    };
    let mut visits = Vec::new();
    for run in path.runs() {
        for (index, step) in run.iter().enumerate() {
            let weight = wait(run[..index].last(), Some(step)) + wait(Some(step), run.get(index + 1));
            visits.extend(position(step.fix).map(|position| Visit { position, weight: weight.max(1e-9) }));
        }
    }
    visits
}

impl HomeRange {
    pub fn of(visits: &[Visit]) -> Option<Self> {
        let bounds =
            Rect::around(visits.iter().map(|it| it.position)).filter(|_| visits.len() >= MIN_VISITS)?;
        let total: f64 = visits.iter().map(|visit| visit.weight).sum();
        let mean = |of: &dyn Fn(Point) -> f64| {
            visits.iter().map(|it| it.weight * of(it.position)).sum::<f64>() / total
        };
        let centre = Point::new(mean(&|at| at.x), mean(&|at| at.y));
        let spread = (mean(&|at| at.distance(centre).powi(2)) / 2.0).sqrt();
        let count = total * total / visits.iter().map(|visit| visit.weight * visit.weight).sum::<f64>();
        let bandwidth_m = (spread * libm::pow(count, -1.0 / 6.0)).max(MIN_BANDWIDTH_M);

        let view = bounds.padded(KERNEL_REACH * bandwidth_m);
        let wanted_cells = view.size().x * view.size().y * (CELLS_PER_BANDWIDTH / bandwidth_m).powi(2);
        let grid = Grid::even(view, wanted_cells.clamp(MIN_CELLS, MAX_CELLS) as usize);
        let mut shares = vec![0.0; grid.len()];
        for visit in visits {
            shares[grid.pixel_at(visit.position)?] += (visit.weight / total) as f32;
        }
        let across = blurred(&shares, 1, grid.columns, bandwidth_m / grid.pixel_size().x);
        let shares = blurred(&across, grid.columns, grid.rows, bandwidth_m / grid.pixel_size().y);
        Some(Self { grid, shares, bandwidth_m })
    }

    pub fn outline(&self, share: f64) -> Outline {
        let mut rising: Vec<f64> = self.shares.iter().map(|&share| share.into()).collect();
        sort(&mut rising);
        let (mut held, mut level, mut cells) = (0.0, 0.0, 0.0);
        while let Some(next) = rising.pop().filter(|_| held < share) {
            (held, level, cells) = (held + next, next, cells + 1.0);
        }
        Outline { level: level as f32, area_m2: cells * self.grid.pixel_size().x * self.grid.pixel_size().y }
    }
}

/// Spreads each cell along one axis, which has `length` cells that lie `stride` apart in `values`.
fn blurred(values: &[f32], stride: usize, length: usize, sigma_cells: f64) -> Vec<f32> {
    let reach = (KERNEL_REACH * sigma_cells).ceil() as usize;
    let kernel: Vec<f64> =
        (0..=reach).map(|step| libm::exp(-0.5 * (step as f64 / sigma_cells).powi(2))).collect();
    let total = 2.0 * kernel.iter().sum::<f64>() - kernel[0];
    let mut spread = vec![0.0; values.len()];
    for (index, &value) in values.iter().enumerate().filter(|&(_, &value)| value > 0.0) {
        let along = index / stride % length;
        for other in along.saturating_sub(reach)..length.min(along + reach + 1) {
            spread[index - along * stride + other * stride] +=
                value * (kernel[along.abs_diff(other)] / total) as f32;
        }
    }
    spread
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
    use std::f64::consts::TAU;

    #[test]
    fn a_normal_cloud_has_the_areas_of_its_circles() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut normal = || 30.0 * random.sample::<f64, _>(rand_distr::StandardNormal);
        let visit = |_| Visit { position: Point::new(5e5 + normal(), 4e6 + normal()), weight: 1.0 };
        let range = HomeRange::of(&(0..20_000).map(visit).collect::<Vec<_>>()).unwrap();
        assert!((range.bandwidth_m / (30.0 * 20_000_f64.powf(-1.0 / 6.0)) - 1.0).abs() < 0.02);
        for share in [0.5, 0.95] {
            let exact = -TAU * libm::log(1.0 - share) * (30.0 * 30.0 + range.bandwidth_m.powi(2));
            assert!((range.outline(share).area_m2 / exact - 1.0).abs() < 0.03, "{share}");
        }
    }

    #[test]
    fn a_tag_that_never_moved_has_a_tiny_range_and_a_few_fixes_have_none() {
        let still = |count| {
            (0..count).map(|_| Visit { position: Point::new(3.0, 4.0), weight: 2.0 }).collect::<Vec<_>>()
        };
        assert!((1e-4..1e-2).contains(&HomeRange::of(&still(5)).unwrap().outline(0.95).area_m2));
        assert!(HomeRange::of(&still(4)).is_none());
    }
}
