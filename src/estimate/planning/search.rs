//! Finding the best place for one anchor, given all the others.

use super::Layout;
use crate::estimate::{Grid, Information};
use crate::model::{Point, Rect, Vec2};
use std::f64::consts::TAU;

/// This many places are tried round a node, besides those across the area.
const CIRCLE_STARTS: usize = 90;

/// What new anchors are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// The bound at this node.
    Node(Point),
    /// The root of the mean squared bound over the area, as for a node placed at random.
    Area,
}

/// Where new anchors may go, and the errors that they will have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NewAnchors {
    pub area: Rect,
    pub sigma_a: f64,
    pub sigma_p: f64,
}

/// How hard a search looks.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// About this many places are tried across the area.
    pub starts: usize,
    /// The best few are refined, since the cost has a minimum in every gap between anchors.
    pub refined: usize,
}

/// A place, and what the goal costs with the new anchor there.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub cost: f64,
    pub at: Point,
}

/// A goal as the points that it averages over, each with what the anchors so far give there.
#[derive(Clone)]
pub(super) struct Search {
    nodes: Vec<(Point, Information)>,
    pub goal: Goal,
    pub new: NewAnchors,
    sigma_d: f64,
    /// With a target, the cost counts the points that miss it. Without, it is their mean squared bound.
    target_m: Option<f64>,
}

impl NewAnchors {
    /// The least distance from the goal's node at which one may stand.
    ///
    /// By the bound alone an anchor belongs on top of the node, where its reading is best. But the node
    /// is not known that well, and within about 2σ_a the anchor's direction is not known at all.
    pub fn stand_off(&self, goal: Goal) -> f64 {
        let side = self.area.size().x.max(self.area.size().y);
        if goal == Goal::Area { 0.0 } else { (2.0 * self.sigma_a).max(side / 10.0).min(side / 3.0) }
    }
}

impl Goal {
    /// The node, or about `count` points across `area`.
    pub(super) fn points(self, area: Rect, count: usize) -> Grid {
        match self {
            Self::Node(node) => Grid::even(Rect::at(node), 1),
            Self::Area => Grid::even(area, count),
        }
    }
}

impl Search {
    pub fn new(layout: &Layout, goal: Goal, new: NewAnchors, points: usize) -> Self {
        let nodes = goal.points(new.area, points).centres().map(|node| (node, layout.information(node)));
        let sigma_d = layout.path_loss.sigma_d(new.sigma_p);
        Self { nodes: nodes.collect(), goal, new, sigma_d, target_m: None }
    }

    /// The same search, for the least share of points whose bound is over `target_m`.
    pub fn counting_misses(&self, target_m: f64) -> Self {
        Self { target_m: Some(target_m), ..self.clone() }
    }

    /// The same search, with new anchors already standing at `positions`.
    pub fn with(&self, positions: &[Point]) -> Self {
        let mut search = self.clone();
        for (node, information) in &mut search.nodes {
            for offset in positions.iter().map(|&position| node.to(position)) {
                information.add_range(offset, offset.dot(offset), self.new.sigma_a, self.sigma_d);
            }
        }
        search
    }

    /// The goal's bound on the RMSE with the anchors so far. `None` is unbounded.
    pub fn rmse(&self) -> Option<f64> {
        let squares = self.nodes.iter().map(|(_, information)| Some(information.bound().rmse()?.powi(2)));
        Some((squares.sum::<Option<f64>>()? / self.nodes.len() as f64).sqrt())
    }

    fn cost(&self, position: Point) -> f64 {
        let squared_bounds = (self.nodes.iter()).map(|(node, information)| {
            information.trace_with(node.to(position), self.new.sigma_a, self.sigma_d)
        });
        let Some(target_m) = self.target_m else { return squared_bounds.sum() };
        // A smooth step at the target, so that a place is rewarded for bringing a miss closer.
        let scale = 1.0 / (target_m * target_m);
        squared_bounds.map(|squared| 1.0 - 1.0 / (1.0 + (squared * scale).powi(8))).sum()
    }

    /// `point` moved into the area and out to the stand-off, with its cost there.
    pub fn attempt(&self, point: Point) -> Attempt {
        let (area, stand_off) = (self.new.area, self.new.stand_off(self.goal));
        let mut at = area.nearest(point);
        if let Goal::Node(node) = self.goal
            && node.distance(at) < stand_off
        {
            at = node.moved(node.to(at) * (stand_off / node.distance(at)));
        }
        Attempt { cost: if area.contains(at) { self.cost(at) } else { f64::INFINITY }, at }
    }

    /// The best place anywhere, unless the cost is infinite at all of them.
    pub fn best(&self, effort: Effort) -> Option<Attempt> {
        let (area, mut starts) = (self.new.area, Vec::new());
        if let Goal::Node(node) = self.goal {
            let direction = |index| Vec2::from_angle(TAU * index as f64 / CIRCLE_STARTS as f64);
            let on_circle = |index| node.moved(direction(index) * self.new.stand_off(self.goal));
            starts.extend((0..CIRCLE_STARTS).map(|index| self.attempt(on_circle(index))));
        }
        // The corners of the pixels, since the best place is often on the area's edge.
        let grid = Grid::even(area, effort.starts);
        for row in 0..=grid.rows {
            for column in 0..=grid.columns {
                let corner = area.lerp(column as f64 / grid.columns as f64, row as f64 / grid.rows as f64);
                starts.push(self.attempt(corner));
            }
        }
        let spacing = grid.pixel_size().x.max(grid.pixel_size().y);
        let mut found = Vec::new();
        for _ in 0..effort.refined {
            let Some(start) = cheapest(&starts) else { break };
            starts.retain(|other| other.at.distance(start.at) > 1.5 * spacing);
            found.push(self.refined(start, spacing / 2.0));
        }
        cheapest(&found)
    }

    /// A compass search. One node is cheap enough to follow into the last digits.
    pub fn refined(&self, mut best: Attempt, mut step: f64) -> Attempt {
        let (mut halvings, mut moves) = if self.goal == Goal::Area { (5, 12) } else { (24, 400) };
        while halvings > 0 && moves > 0 {
            let mut tried = [best; 9];
            for (index, next) in tried[1..].iter_mut().enumerate() {
                *next = self.attempt(best.at.moved(Vec2::from_angle(TAU * index as f64 / 8.0) * step));
            }
            match cheapest(&tried) {
                Some(next) if next.cost < best.cost => (best, moves) = (next, moves - 1),
                _ => (step, halvings) = (step / 2.0, halvings - 1),
            }
        }
        best
    }
}

/// The first of the finite costs that no other beats by more than rounding.
pub(super) fn cheapest(attempts: &[Attempt]) -> Option<Attempt> {
    let finite = attempts.iter().copied().filter(|attempt| attempt.cost.is_finite());
    finite.reduce(|best, next| if next.cost < best.cost * (1.0 - 1e-12) { next } else { best })
}
