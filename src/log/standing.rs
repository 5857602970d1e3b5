//! One position for an anchor that stands still while its GPS reports wander.

use crate::log::Station;
use crate::model::Point;
use crate::statistics::median;

/// The median distance of a round Gaussian from its centre, in standard deviations: √(2 ln 2).
const MEDIAN_RADIUS: f64 = 1.1774;

/// The median on each axis, which a few wild reports cannot drag away.
pub(super) fn centre(points: &[Point]) -> Point {
    let along = |axis: fn(&Point) -> f64| median(&mut points.iter().map(axis).collect::<Vec<_>>());
    Point::new(along(|point| point.x), along(|point| point.y))
}

/// The one station of these reports, which all have positions. Unless they give σ_a, it is their scatter.
/// GPS errors last for hours, so that it does not shrink with their number.
pub(super) fn station(reports: &[Station]) -> Station {
    let points: Vec<Point> = reports.iter().filter_map(|report| report.position).collect();
    let middle = centre(&points);
    let usual = |value: fn(&Station) -> Option<f64>| {
        let mut values: Vec<f64> = reports.iter().filter_map(value).collect();
        (!values.is_empty()).then(|| median(&mut values))
    };
    // The centre was fitted to these reports, so they lie a little nearer to it than to the truth.
    let unbiased = (points.len() as f64 / (points.len() as f64 - 1.0).max(1.0)).sqrt();
    let scatter = unbiased
        * median(&mut points.iter().map(|point| point.distance(middle)).collect::<Vec<_>>())
        / MEDIAN_RADIUS;
    Station {
        storey: reports[0].storey,
        anchor: reports[0].anchor,
        position: Some(middle),
        z: usual(|report| report.z),
        sigma_a: usual(|report| report.sigma_a).or((scatter > 0.0).then_some(scatter)),
        sigma_p: usual(|report| report.sigma_p),
    }
}
