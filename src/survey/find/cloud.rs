//! Sums up the weighted positions that were drawn: a centre, an ellipse and any mirror image.

use super::route::Route;
use super::sampler::Draws;
use crate::model::{Covariance, Point, Vec2};

/// The share of the probability that an ellipse or an outline holds.
pub(super) const CONFIDENCE: f64 = 0.95;
/// A second place is a rival from this share of the probability.
const RIVAL_PROBABILITY: f64 = 0.1;
/// A route is straight if it strays from a line by no more than this share of its radius, or than GPS does.
const STRAIGHTNESS: f64 = 0.02;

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

    /// The line that the route follows, if it is straight.
    fn along(route: &Route) -> Option<Self> {
        let stretches = Cloud::new(route.stretches.iter().map(|stretch| (stretch.mean.position, 1.0)));
        let origin = stretches.centroid();
        let Vec2 { x, y } = major_axis(stretches.scatter(origin, f64::MAX));
        let line = Self { origin, normal: Vec2::new(-y, x) };
        let straying = stretches.mean(|point| line.side(point).powi(2)).sqrt();
        (straying <= (STRAIGHTNESS * route.radius).max(route.sigma_a)).then_some(line)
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
        match Line::along(route) {
            Some(road) => {
                Self::new(drawn.flat_map(|(at, weight)| [(at, weight), (road.reflect(at), weight)]))
            }
            None => Self::new(drawn),
        }
    }

    /// The best position, and its rival if there is one.
    pub fn places(&self, route: &Route) -> (Point, Option<Point>) {
        if let Some(road) = Line::along(route) {
            let position = self.beyond(road, 1.0).median();
            return (position, Some(road.reflect(position)));
        }
        let median = self.median();
        self.two_places(median).map_or((median, None), |[first, second]| (first, Some(second)))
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

    /// Two places with a gap between them, the likelier first, if the cloud has such along its length.
    fn two_places(&self, median: Point) -> Option<[Point; 2]> {
        let mut cut = Line { origin: median, normal: major_axis(self.shape(median)) };
        let mut ends = [0.05, 0.95].map(|share| self.quantile(share, &|point| cut.side(point)));
        let mut shares = [0.0; 2];
        // Two-medians along the axis, with `ends` measured from the cut.
        for _ in 0..3 {
            cut.origin = cut.origin.moved(cut.normal * ends[0].midpoint(ends[1]));
            shares[0] = self.mean(|point| f64::from(cut.side(point) < 0.0));
            shares[1] = 1.0 - shares[0];
            let middles = [shares[0] / 2.0, shares[0] + shares[1] / 2.0];
            ends = middles.map(|share| self.quantile(share, &|point| cut.side(point)));
        }
        let band = (ends[1] - ends[0]) / 6.0;
        let held_at = |offset: f64| self.mean(|point| f64::from((cut.side(point) - offset).abs() < band));
        let has_gap = held_at(ends[0].midpoint(ends[1])) < 0.5 * held_at(ends[0]).min(held_at(ends[1]));
        let likelier = if shares[1] > shares[0] { 1.0 } else { -1.0 };
        (has_gap && shares[0].min(shares[1]) >= RIVAL_PROBABILITY)
            .then(|| [likelier, -likelier].map(|sign| self.beyond(cut, sign).median()))
    }
}
