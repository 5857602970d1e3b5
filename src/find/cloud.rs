//! Sums up the weighted positions that were drawn: a centre, an ellipse and any mirror image.

use super::route::Route;
use super::sampler::Draws;
use crate::infer::{CONFIDENCE, RIVAL_PROBABILITY};
use crate::model::{Covariance, Point, Vec2};

/// A route is straight if it strays from a line by no more than this share of its radius, or than GPS does.
const STRAIGHT: f64 = 0.02;
/// Up to this share, its two sides may still be hard to tell apart.
const NEARLY_STRAIGHT: f64 = 0.1;

/// Positions in metres, with weights that sum to 1.
pub(super) struct Cloud(pub Vec<(Point, f64)>);

/// A line through `origin`.
#[derive(Clone, Copy)]
struct Line {
    origin: Point,
    /// The unit vector across it.
    normal: Vec2,
}

impl Line {
    /// The distance from the line, which is negative on one side.
    fn side(self, point: Point) -> f64 {
        self.normal.dot(self.origin.to(point))
    }

    fn reflect(self, point: Point) -> Point {
        point.moved(self.normal * (-2.0 * self.side(point)))
    }
}

/// The line that a route keeps nearest to.
struct Road {
    line: Line,
    /// The root mean square of the route's distance from it.
    straying: f64,
    is_straight: bool,
}

impl Road {
    fn of(route: &Route) -> Self {
        let stretches = Cloud::new(route.stretches.iter().map(|stretch| (stretch.mean.position, 1.0)));
        let origin = stretches.centroid();
        let Vec2 { x, y } = major_axis(stretches.scatter(origin, f64::MAX));
        let line = Line { origin, normal: Vec2::new(-y, x) };
        let straying = stretches.mean(|point| line.side(point).powi(2)).sqrt();
        Self { line, straying, is_straight: straying <= (STRAIGHT * route.radius).max(1.3 * route.sigma_a) }
    }
}

pub(super) fn major_axis(Covariance { xx, xy, yy }: Covariance) -> Vec2 {
    Vec2::from_angle(libm::atan2(2.0 * xy, xx - yy) / 2.0)
}

impl Cloud {
    fn new(points: impl Iterator<Item = (Point, f64)>) -> Self {
        let mut points: Vec<(Point, f64)> = points.filter(|&(_, weight)| weight > 1e-7).collect();
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        points.iter_mut().for_each(|(_, weight)| *weight /= total);
        Self(points)
    }

    /// Where the transmitter may be. Beside a straight route, both sides are made exactly as likely.
    pub fn of(draws: &Draws, route: &Route) -> Self {
        let drawn = draws.hypotheses.iter().map(|it| route.global(it.at)).zip(draws.weights.iter().copied());
        match Road::of(route) {
            Road { line, is_straight: true, .. } => {
                Self::new(drawn.flat_map(|(at, weight)| [(at, weight), (line.reflect(at), weight)]))
            }
            _ => Self::new(drawn),
        }
    }

    /// The best position, and its rival if there is one.
    pub fn places(&self, route: &Route) -> (Point, Option<Point>) {
        let Road { line, straying, is_straight } = Road::of(route);
        if is_straight {
            let position = self.beyond(line, 1.0).median();
            return (position, Some(line.reflect(position)));
        }
        let is_clear_of_road =
            |places: &[Point; 2]| places.iter().all(|&at| line.side(at).abs() > 3.0 * straying);
        let median = self.median();
        let rivals = (straying <= NEARLY_STRAIGHT * route.radius)
            .then(|| self.either_side(line).filter(is_clear_of_road))
            .flatten()
            .or_else(|| self.either_side(self.gap(median)?));
        rivals.map_or((median, None), |[first, second]| (first, Some(second)))
    }

    /// The covariance whose 95 % ellipse about `centre` holds 95 % of the cloud, whatever its shape.
    pub fn covariance(&self, centre: Point) -> Covariance {
        let Covariance { xx, xy, yy } = self.shape(centre);
        let squared_reach = |point: Point| {
            let Vec2 { x, y } = centre.to(point);
            (yy * x * x - 2.0 * xy * x * y + xx * y * y) / (xx * yy - xy * xy)
        };
        let scale = self.quantile(CONFIDENCE, &squared_reach) / Covariance::squared_radius(CONFIDENCE);
        Covariance { xx: xx * scale, xy: xy * scale, yy: yy * scale }
    }

    fn mean(&self, value: impl Fn(Point) -> f64) -> f64 {
        self.0.iter().map(|&(point, weight)| weight * value(point)).sum()
    }

    /// The least value with `share` of the weight at or under it.
    pub fn quantile(&self, share: f64, value: &dyn Fn(Point) -> f64) -> f64 {
        let mut values: Vec<(f64, f64)> = self.0.iter().map(|&(at, weight)| (value(at), weight)).collect();
        values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut held, mut found) = (0.0, 0.0);
        for (value, weight) in values {
            if held >= share {
                break;
            }
            (held, found) = (held + weight, value);
        }
        found
    }

    fn centroid(&self) -> Point {
        Point::new(self.mean(|point| point.x), self.mean(|point| point.y))
    }

    /// The point with the least expected distance from the transmitter, by Weiszfeld's steps. The mean
    /// would follow the long tail of far positions.
    fn median(&self) -> Point {
        let mut centre = self.centroid();
        // Keeps the steps from sticking on one draw.
        let softening = 0.3 * self.quantile(0.5, &|point| point.distance(centre)) + 1e-9;
        for _ in 0..12 {
            let (mut sum, mut total) = (Vec2::default(), 0.0);
            for &(point, weight) in &self.0 {
                let pull = weight / (point.distance(centre) + softening);
                (sum, total) = (sum + centre.to(point) * pull, total + pull);
            }
            centre = centre.moved(sum * (1.0 / total));
        }
        centre
    }

    /// Second moments about `centre`, with farther points drawn in to `limit`.
    fn scatter(&self, centre: Point, limit: f64) -> Covariance {
        let mut sum = Covariance::default();
        for &(point, weight) in &self.0 {
            let offset = centre.to(point);
            let Vec2 { x, y } = offset * (limit / offset.length().max(limit));
            sum.xx += weight * x * x;
            sum.xy += weight * x * y;
            sum.yy += weight * y * y;
        }
        sum
    }

    /// A scatter that the far tail does not rule, and that can always be inverted.
    fn shape(&self, centre: Point) -> Covariance {
        let limit = self.quantile(CONFIDENCE, &|point| point.distance(centre)).max(1e-6);
        let (Covariance { xx, xy, yy }, padding) = (self.scatter(centre, limit), 1e-6 * limit * limit);
        Covariance { xx: xx + padding, xy, yy: yy + padding }
    }

    /// The part on the side of `line` that has this `sign`.
    fn beyond(&self, line: Line, sign: f64) -> Self {
        Self::new(self.0.iter().copied().filter(|&(point, _)| sign * line.side(point) >= 0.0))
    }

    /// The best place on each side of `line`, the likelier first, unless one side is too unlikely.
    fn either_side(&self, line: Line) -> Option<[Point; 2]> {
        let share = self.mean(|point| f64::from(line.side(point) >= 0.0));
        let likelier = if share >= 0.5 { 1.0 } else { -1.0 };
        (share.min(1.0 - share) >= RIVAL_PROBABILITY)
            .then(|| [likelier, -likelier].map(|sign| self.beyond(line, sign).median()))
    }

    /// A line across the cloud's length, where it is under half as dense as on either side.
    fn gap(&self, median: Point) -> Option<Line> {
        let mut cut = Line { origin: median, normal: major_axis(self.shape(median)) };
        let mut ends = [0.05, 0.95].map(|share| self.quantile(share, &|point| cut.side(point)));
        // Two-medians along the axis, with `ends` measured from the cut.
        for _ in 0..3 {
            cut.origin = cut.origin.moved(cut.normal * ends[0].midpoint(ends[1]));
            let behind = self.mean(|point| f64::from(cut.side(point) < 0.0));
            ends = [behind / 2.0, behind.midpoint(1.0)].map(|share| self.quantile(share, &|at| cut.side(at)));
        }
        let band = (ends[1] - ends[0]) / 6.0;
        let held_at = |offset: f64| self.mean(|point| f64::from((cut.side(point) - offset).abs() < band));
        (held_at(ends[0].midpoint(ends[1])) < 0.5 * held_at(ends[0]).min(held_at(ends[1]))).then_some(cut)
    }
}
