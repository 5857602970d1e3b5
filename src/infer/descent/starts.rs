//! Where the descents begin.

use crate::infer::layout::Layout;
use crate::model::{Measurement, Point, Vec2};

/// Three starts from the ranges in closed form, of which one is exact when there is no noise, and
/// four round the nearest anchor, where a noisy fix usually is.
pub(super) fn around(measurements: &[Measurement], layout: &Layout) -> [Point; 7] {
    // Subtracting the mean of the circles' equations leaves a linear system, diagonal in the layout's axes.
    let count = measurements.len() as f64;
    let excess = |measurement: &Measurement| {
        let offset = layout.centre.to(measurement.anchor);
        squared_level_range(measurement) - offset.dot(offset)
    };
    let squared_distance = measurements.iter().map(excess).sum::<f64>() / count;
    let (mut along, mut across, mut nearest) = (0.0, 0.0, &measurements[0]);
    for measurement in measurements {
        let offset = layout.centre.to(measurement.anchor);
        let pull = (squared_distance - excess(measurement)) / 2.0;
        along += pull * layout.axis.dot(offset) / layout.spread[0];
        across += pull * layout.axis.cross(offset) / layout.spread[1].max(1e-12 * layout.spread[0]);
        if measurement.range < nearest.range {
            nearest = measurement;
        }
    }
    // Noise can throw that solution far past every circle.
    let limit = libm::sqrt(squared_distance.max(0.0)) + layout.radius;
    let (along, across) = (along.clamp(-limit, limit), across.clamp(-limit, limit));
    // Anchors on a line give only the distance from it.
    let aside = libm::sqrt((squared_distance - along * along).max(0.0));

    let radius = libm::sqrt(squared_level_range(nearest)).max(0.1 * nearest.range);
    let beside = |degrees: f64| nearest.anchor.moved(Vec2::from_angle(degrees.to_radians()) * radius);
    let [a, b, c] = [across, aside, -aside].map(|across| layout.point(along, across));
    [a, b, c, beside(40.0), beside(130.0), beside(220.0), beside(310.0)]
}

/// The square of the range, less that of any difference in height.
fn squared_level_range(measurement: &Measurement) -> f64 {
    (measurement.range * measurement.range - measurement.height * measurement.height).max(0.0)
}
