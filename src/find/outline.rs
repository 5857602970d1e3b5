//! The outline of the smallest region that holds 95 % of a cloud.

use crate::estimate::contour::contour;
use crate::infer::Cloud;
use crate::model::{Covariance, Point};
use crate::tuning::CONFIDENCE;

/// Nodes along each side of the grid on which the cloud is smoothed.
const SIDE: usize = 72;
/// The grid reaches this many times as far as the ellipse.
const REACH: f64 = 2.0;
/// Each pass adds half a squared step to the variance of the smoothing.
const BLUR_PASSES: usize = 8;

/// Closed curves as short segments, in no order. `covariance` is the cloud's about `centre`.
pub(super) fn outline(cloud: &Cloud, centre: Point, covariance: Covariance) -> Vec<[Point; 2]> {
    // The grid lies along the ellipse, so that a thin region is drawn as finely as a round one.
    let (ellipse, along, middle) =
        (covariance.ellipse(CONFIDENCE), covariance.major_axis(), SIDE as f64 / 2.0);
    let steps =
        [along * ellipse.major_m, along.turned() * ellipse.minor_m].map(|axis| axis * (REACH / middle));
    let node_of = |point: Point| {
        let [column, row] = steps.map(|step| (centre.to(point).dot(step) / step.dot(step) + middle).round());
        let inner = 1.0..(SIDE - 1) as f64;
        (inner.contains(&column) && inner.contains(&row)).then(|| row as usize * SIDE + column as usize)
    };

    let mut density = vec![0.0; SIDE * SIDE];
    for (node, weight) in cloud.points.iter().filter_map(|&(point, weight)| Some((node_of(point)?, weight))) {
        density[node] += weight;
    }
    for stride in [1, SIDE].repeat(BLUR_PASSES) {
        density = blurred(&density, stride);
    }
    let level = cloud.quantile(1.0 - CONFIDENCE, &|point| node_of(point).map_or(0.0, |node| density[node]));
    contour(&density, SIDE, level, |column, row| {
        centre.moved(steps[0] * (column as f64 - middle) + steps[1] * (row as f64 - middle))
    })
}

/// Smoothed along rows or columns. The border stays at 0, which closes every curve.
fn blurred(density: &[f64], stride: usize) -> Vec<f64> {
    let is_inner = |node: usize| [node % SIDE, node / SIDE].iter().all(|index| (1..SIDE - 1).contains(index));
    let smooth = |node: usize| (density[node - stride] + 2.0 * density[node] + density[node + stride]) / 4.0;
    (0..density.len()).map(|node| if is_inner(node) { smooth(node) } else { 0.0 }).collect()
}
