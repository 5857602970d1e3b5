//! Damped Newton steps to a point where the paper's descent comes to rest.
//!
//! The gradient is the paper's, so the resting points are too. Its own steps take millions of
//! iterations along the narrow valley that circles a tight cluster of anchors.

use crate::estimate::Weighting;
use crate::infer::layout::Layout;
use crate::model::{Measurement, Point, Vec2};

const MAX_ITERATIONS: usize = 100;
/// The descent ends at a step shorter than this share of the layout's radius.
const TOLERANCE: f64 = 1e-8;
const MIN_DAMPING: f64 = 1e-14;
const MAX_DAMPING: f64 = 1e6;

pub(super) fn descend(
    weighting: Weighting,
    measurements: &[Measurement],
    layout: &Layout,
    start: Point,
) -> Point {
    let (mut position, mut damping) = (start, 0.1);
    let mut weights = vec![0.0; measurements.len()];
    for _ in 0..MAX_ITERATIONS {
        let model = QuadraticModel::at(position, weighting, measurements, &mut weights);
        loop {
            if let Some(step) = model.step(damping) {
                let next = follow(layout, position, step);
                if step.length() < TOLERANCE * layout.radius {
                    return next;
                }
                if cost(measurements, &weights, next) <= model.cost {
                    (position, damping) = (next, (damping / 10.0).max(MIN_DAMPING));
                    break;
                }
            }
            damping *= 8.0;
            if damping > MAX_DAMPING {
                return position;
            }
        }
    }
    position
}

/// The cost near a point, to second order and with the weights held still.
struct QuadraticModel {
    cost: f64,
    /// Half the gradient and half the Hessian (xx, xy, yy), over the sum of the weights.
    gradient: Vec2,
    hessian: [f64; 3],
}

impl QuadraticModel {
    fn at(position: Point, weighting: Weighting, measurements: &[Measurement], weights: &mut [f64]) -> Self {
        let (mut cost, mut gradient, mut hessian, mut total) = (0.0, Vec2::default(), [0.0; 3], 0.0);
        for (measurement, weight) in measurements.iter().zip(weights) {
            let pull = weighting.pull(measurement, position);
            let distance = (pull.residual + measurement.range).max(1e-12);
            let unit = measurement.anchor.to(position) * (1.0 / distance);
            // On top of an anchor the cost is a cone, whose curvature would freeze the step.
            let bend = pull.weight * (pull.residual / distance).max(-10.0);
            let radial = pull.weight - bend;
            hessian[0] += radial * unit.x * unit.x + bend;
            hessian[1] += radial * unit.x * unit.y;
            hessian[2] += radial * unit.y * unit.y + bend;
            gradient = gradient + Vec2::new(pull.half_gradient[0], pull.half_gradient[1]);
            cost += pull.weight * pull.residual * pull.residual;
            total += pull.weight;
            *weight = pull.weight;
        }
        Self { cost, gradient: gradient * (1.0 / total), hessian: hessian.map(|entry| entry / total) }
    }

    /// The step to the minimum, unless this damping leaves it without a minimum.
    fn step(&self, damping: f64) -> Option<Vec2> {
        let [xx, xy, yy] = [self.hessian[0] + damping, self.hessian[1], self.hessian[2] + damping];
        let (determinant, Vec2 { x, y }) = (xx * yy - xy * xy, self.gradient);
        (xx > 0.0 && determinant > 0.0)
            .then(|| Vec2::new(xy * y - yy * x, xy * x - xx * y) * (1.0 / determinant))
    }
}

fn cost(measurements: &[Measurement], weights: &[f64], at: Point) -> f64 {
    let residuals = measurements.iter().map(|measurement| measurement.distance_from(at) - measurement.range);
    residuals.zip(weights).map(|(residual, weight)| weight * residual * residual).sum()
}

/// Takes a step. Well outside the anchors it bends round them, as the valley does.
fn follow(layout: &Layout, from: Point, step: Vec2) -> Point {
    let outward = layout.centre.to(from);
    let (distance, straight) = (outward.length(), outward + step);
    let radius = distance + step.dot(outward) / distance;
    if distance > 3.0 * layout.radius && radius > layout.radius {
        layout.centre.moved(straight * (radius / straight.length()))
    } else {
        from.moved(step)
    }
}
