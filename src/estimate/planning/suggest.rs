//! Where one more anchor lowers the bound most.

use super::Layout;
use crate::estimate::{Grid, Information};
use crate::model::{Point, Rect, Vec2};
use std::f64::consts::TAU;

/// The mean over an area is taken on about this many points.
pub(super) const AREA_POINTS: usize = 4096;
/// About this many places are tried across the area, and this many round the node.
const AREA_STARTS: usize = 1024;
const CIRCLE_STARTS: usize = 90;
/// The best few of them are refined, since the cost has a minimum in every gap between anchors.
const REFINED_STARTS: usize = 8;

/// What a new anchor is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// The bound at this node.
    Node(Point),
    /// The root of the mean squared bound over the area, as for a node placed at random.
    Area,
}

/// A place for one more anchor, and the goal's bound on the RMSE without it and with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub position: Point,
    /// `None` is unbounded.
    pub before: Option<f64>,
    pub after: f64,
    /// The least distance from the node that was allowed. 0 for [`Goal::Area`].
    pub stand_off: f64,
}

/// A goal as the points that it averages over, each with what the present anchors give there.
struct Search {
    nodes: Vec<(Point, Information)>,
    area: Rect,
    goal: Goal,
    stand_off: f64,
    sigma_a: f64,
    sigma_d: f64,
}

impl Layout<'_> {
    /// The best place in `area` for an anchor with these errors. `None` if the bound would be
    /// unbounded wherever it went.
    pub fn suggest(&self, area: Rect, goal: Goal, sigma_a: f64, sigma_p: f64) -> Option<Suggestion> {
        let (points, stand_off) = match goal {
            Goal::Node(node) => (Grid::even(Rect::at(node), 1), stand_off(area, sigma_a)),
            Goal::Area => (Grid::even(area, AREA_POINTS), 0.0),
        };
        // Points would step over the line on which the bound is unbounded, and so is its mean.
        let is_blind = goal == Goal::Area && self.is_blind_within(area);
        if is_blind && self.anchors.len() < 2 {
            return None;
        }
        let nodes = points.centres().map(|node| (node, self.information(node))).collect();
        let search =
            Search { nodes, area, goal, stand_off, sigma_a, sigma_d: self.path_loss.sigma_d(sigma_p) };
        let position = self.roomier_side(&search, search.best()?);
        let before = search.rmse(None).filter(|_| !is_blind);
        Some(Suggestion { position, before, after: search.rmse(Some(position))?, stand_off })
    }

    /// Whether all the anchors are on one line that meets `area`.
    fn is_blind_within(&self, area: Rect) -> bool {
        let Some(first) = self.anchors.first().map(|anchor| anchor.position) else { return true };
        let line =
            self.anchors.iter().map(|anchor| first.to(anchor.position)).find(|line| line.length() > 0.0);
        let Some(line) = line else { return true };
        let reach = (line.x * area.size().y).abs() + (line.y * area.size().x).abs();
        self.information(first).bound().rmse().is_none()
            && line.cross(first.to(area.centre())).abs() <= reach / 2.0
    }

    /// Opposite sides of a node give the same bound. The one further from the other anchors does
    /// more against mirror images, which the bound does not see.
    fn roomier_side(&self, search: &Search, position: Point) -> Point {
        let Goal::Node(node) = search.goal else { return position };
        let opposite = node.moved(position.to(node));
        let room = |at: Point| {
            self.anchors.iter().fold(f64::MAX, |least, anchor| least.min(at.distance(anchor.position)))
        };
        if search.area.contains(opposite) && room(opposite) > room(position) { opposite } else { position }
    }
}

/// By the bound alone an anchor belongs on top of the node, where its reading is best. But the node
/// is not known that well, and within about 2σ_a the anchor's direction is not known at all.
fn stand_off(area: Rect, sigma_a: f64) -> f64 {
    let side = area.size().x.max(area.size().y);
    (2.0 * sigma_a).max(side / 10.0).min(side / 3.0)
}

impl Search {
    /// The goal's bound, with a new anchor at `position` if there is one.
    fn rmse(&self, position: Option<Point>) -> Option<f64> {
        let mut sum = 0.0;
        for &(node, mut information) in &self.nodes {
            let offset = node.to(position.unwrap_or(node));
            information.add_range(offset, offset.dot(offset), self.sigma_a, self.sigma_d);
            let covariance = information.bound().covariance()?;
            sum += covariance.xx + covariance.yy;
        }
        Some((sum / self.nodes.len() as f64).sqrt())
    }

    /// Rises and falls with [`Self::rmse`], and is many times cheaper.
    fn cost(&self, position: Point) -> f64 {
        let mut sum = 0.0;
        for (node, information) in &self.nodes {
            sum += information.trace_with(node.to(position), self.sigma_a, self.sigma_d);
        }
        sum
    }

    /// `point` moved into the area and out to the stand-off, with its cost there.
    fn attempt(&self, point: Point) -> (f64, Point) {
        let mut point = self.area.nearest(point);
        if let Goal::Node(node) = self.goal
            && node.distance(point) < self.stand_off
        {
            point = node.moved(node.to(point) * (self.stand_off / node.distance(point)));
        }
        (if self.area.contains(point) { self.cost(point) } else { f64::INFINITY }, point)
    }

    fn best(&self) -> Option<Point> {
        let mut starts = Vec::new();
        if let Goal::Node(node) = self.goal {
            let direction = |index| Vec2::from_angle(TAU * index as f64 / CIRCLE_STARTS as f64);
            starts.extend(
                (0..CIRCLE_STARTS).map(|index| self.attempt(node.moved(direction(index) * self.stand_off))),
            );
        }
        // The corners of the pixels, since the best place is often on the area's edge.
        let grid = Grid::even(self.area, AREA_STARTS);
        for row in 0..=grid.rows {
            for column in 0..=grid.columns {
                starts.push(self.attempt(
                    self.area.lerp(column as f64 / grid.columns as f64, row as f64 / grid.rows as f64),
                ));
            }
        }
        let spacing = grid.pixel_size().x.max(grid.pixel_size().y);
        let mut found = Vec::new();
        for _ in 0..REFINED_STARTS {
            let Some(start) = cheapest(&starts) else { break };
            starts.retain(|(_, point)| point.distance(start.1) > 1.5 * spacing);
            found.push(self.refined(start, spacing / 2.0));
        }
        cheapest(&found).map(|(_, position)| position)
    }

    /// A compass search. One node is cheap enough to follow into the last digits.
    fn refined(&self, mut best: (f64, Point), mut step: f64) -> (f64, Point) {
        let (mut halvings, mut moves) = if self.goal == Goal::Area { (5, 12) } else { (24, 400) };
        while halvings > 0 && moves > 0 {
            let mut tried = [best; 9];
            for (index, next) in tried[1..].iter_mut().enumerate() {
                *next = self.attempt(best.1.moved(Vec2::from_angle(TAU * index as f64 / 8.0) * step));
            }
            match cheapest(&tried) {
                Some(next) if next.0 < best.0 => (best, moves) = (next, moves - 1),
                _ => (step, halvings) = (step / 2.0, halvings - 1),
            }
        }
        best
    }
}

/// The first of the finite costs that no other beats by more than rounding.
fn cheapest(places: &[(f64, Point)]) -> Option<(f64, Point)> {
    let finite = places.iter().copied().filter(|(cost, _)| cost.is_finite());
    finite.reduce(|best, next| if next.0 < best.0 * (1.0 - 1e-12) { next } else { best })
}
