//! Where several new anchors go together, and how few will meet a target.
//!
//! Each anchor in turn moves to the best place given the others, until none gains. That ends in a
//! local minimum, so it is done from several starts. One of them is the anchors placed one at a time.

use super::search::{Effort, Goal, NewAnchors, Search, cheapest};
use super::{AREA_POINTS, Layout};
use crate::model::{Anchor, Point, Rect};
use crate::statistics::round_step;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// Anchors are moved about on this many points, and only polished on all of [`AREA_POINTS`].
const ROUGH_POINTS: usize = 900;
const THOROUGH: Effort = Effort { starts: 1024, refined: 8 };
const QUICK: Effort = Effort { starts: 196, refined: 2 };
/// A round in which every anchor may move is the last if it gains less than this share of the cost.
const LEAST_GAIN: f64 = 1e-4;
const MOST_ROUNDS: usize = 8;

/// Places for new anchors, and the goal's bound on the RMSE without them and with them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub positions: Vec<Point>,
    /// `None` is unbounded.
    pub before: Option<f64>,
    pub after: f64,
}

/// A bound on the RMSE that is wanted over a share of the area, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coverage {
    pub target_m: f64,
    pub share: f64,
}

/// One question about a layout, on a rough grid and on a fine one.
struct Planner<'a> {
    layout: Layout<'a>,
    rough: Search,
    fine: Search,
}

impl Layout<'_> {
    /// The best places found for `count` anchors. `None` if the bound would be unbounded wherever they went.
    pub fn suggest(&self, new: NewAnchors, goal: Goal, count: usize) -> Option<Suggestion> {
        let planner = Planner::new(*self, new, goal);
        let in_turn: Vec<Point> = planner.one_at_a_time().take(count).collect();
        let mut candidates = vec![in_turn.clone()];
        if count > 1 {
            let starts = scattered(new.area, count).chain([in_turn]);
            candidates.extend(starts.map(|start| settle(&planner.rough, &planner.fine, start)));
        }
        let complete = candidates.into_iter().filter(|positions| positions.len() == count);
        let suggestions =
            complete.filter_map(|positions| planner.judged(self.on_roomier_sides(new, goal, positions)));
        suggestions.min_by(|a, b| a.after.total_cmp(&b.after))
    }

    /// As few anchors as were found to give `wanted`. If `most` do not, it is the best places for that many.
    pub fn suggest_fewest(&self, new: NewAnchors, wanted: Coverage, most: usize) -> Option<Suggestion> {
        let planner = Planner::new(*self, new, Goal::Area);
        let [rough, fine] =
            [&planner.rough, &planner.fine].map(|search| search.counting_misses(wanted.target_m));
        let share = |positions: &[Point]| self.share_with(new, positions, wanted.target_m);
        let widest = |candidates: &mut dyn Iterator<Item = Vec<Point>>| {
            let judged = candidates.map(|positions| rounded(new.area, &positions)).map(|at| (share(&at), at));
            judged.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
        };
        // The count of misses is nearly flat far from the target, so the mean leads the way there.
        let settled = |start| settle(&rough, &fine, rearranged(&planner.rough, start, Reach::Anywhere));

        let (mut further, mut in_turn) = (planner.one_at_a_time(), Vec::new());
        let (mut reached, mut best) = (share(&[]), Vec::new());
        while reached < wanted.share && best.len() < most {
            in_turn.extend(further.next());
            best.push(planner.rough.with(&best).best(QUICK).map_or_else(
                || scattered(new.area, best.len() + 1).flatten().last().unwrap_or(new.area.min),
                |attempt| attempt.at,
            ));
            let rival = (in_turn.len() == best.len()).then(|| in_turn.clone());
            (reached, best) = widest(&mut rival.into_iter().chain([settle(&rough, &fine, best)]));
        }
        // Growing keeps the pattern of the smaller sets, and a fresh start may need fewer.
        while reached >= wanted.share && best.len() > 1 {
            let (share, fewer) = widest(&mut scattered(new.area, best.len() - 1).map(settled));
            if share < wanted.share {
                break;
            }
            best = fewer;
        }
        planner.judged(best)
    }

    /// The share of the area that meets a target, with new anchors at `positions`.
    pub fn share_with(&self, new: NewAnchors, positions: &[Point], target_m: f64) -> f64 {
        Layout { anchors: &self.anchors_with(new, positions), ..*self }.share_within(new.area, target_m)
    }

    /// Each anchor at the best place given those before it.
    #[cfg(test)]
    pub(super) fn one_at_a_time(&self, new: NewAnchors, goal: Goal, count: usize) -> Vec<Point> {
        Planner::new(*self, new, goal).one_at_a_time().take(count).collect()
    }

    fn anchors_with(
        &self,
        NewAnchors { sigma_a, sigma_p, .. }: NewAnchors,
        positions: &[Point],
    ) -> Vec<Anchor> {
        let added = positions.iter().map(|&position| Anchor { position, sigma_a, sigma_p });
        self.anchors.iter().copied().chain(added).collect()
    }

    /// Opposite sides of a node give the same bound. The one further from the other anchors does
    /// more against mirror images, which the bound does not see.
    fn on_roomier_sides(&self, new: NewAnchors, goal: Goal, mut positions: Vec<Point>) -> Vec<Point> {
        let Goal::Node(node) = goal else { return positions };
        for index in 0..positions.len() {
            let others = self.anchors_with(new, &positions[..index]);
            let room =
                |at: Point| others.iter().map(|other| at.distance(other.position)).fold(f64::MAX, f64::min);
            let opposite = node.moved(positions[index].to(node));
            if new.area.contains(opposite) && room(opposite) > room(positions[index]) {
                positions[index] = opposite;
            }
        }
        positions
    }
}

impl<'a> Planner<'a> {
    fn new(layout: Layout<'a>, new: NewAnchors, goal: Goal) -> Self {
        let [rough, fine] = [ROUGH_POINTS, AREA_POINTS].map(|points| Search::new(&layout, goal, new, points));
        Self { layout, rough, fine }
    }

    fn one_at_a_time(&self) -> impl Iterator<Item = Point> {
        let mut search = self.fine.clone();
        std::iter::from_fn(move || {
            let at = search.best(THOROUGH)?.at;
            search = search.with(&[at]);
            Some(at)
        })
    }

    fn judged(&self, positions: Vec<Point>) -> Option<Suggestion> {
        let Search { goal, new, .. } = self.fine;
        let rmse = |positions: &[Point]| {
            let layout = Layout { anchors: &self.layout.anchors_with(new, positions), ..self.layout };
            self.fine
                .with(positions)
                .rmse()
                .filter(|_| goal != Goal::Area || !layout.is_blind_within(new.area))
        };
        let positions = rounded(new.area, &positions);
        Some(Suggestion { before: rmse(&[]), after: rmse(&positions)?, positions })
    }
}

/// How far an anchor may move in its turn.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Anywhere,
    Nearby,
}

fn settle(rough: &Search, fine: &Search, start: Vec<Point>) -> Vec<Point> {
    rearranged(fine, rearranged(rough, start, Reach::Anywhere), Reach::Nearby)
}

fn rearranged(search: &Search, mut positions: Vec<Point>, reach: Reach) -> Vec<Point> {
    let (step, mut cost) = (search.new.area.size().length() / 100.0, f64::INFINITY);
    for _ in 0..MOST_ROUNDS {
        let before = cost;
        for _ in 0..positions.len() {
            let moving = positions.remove(0);
            let others = search.with(&positions);
            let mut attempts = vec![others.refined(others.attempt(moving), step)];
            attempts.extend((reach == Reach::Anywhere).then(|| others.best(QUICK)).flatten());
            let best = cheapest(&attempts).unwrap_or(attempts[0]);
            positions.push(if best.cost.is_finite() { best.at } else { moving });
            cost = best.cost;
        }
        if cost > before * (1.0 - LEAST_GAIN) {
            break;
        }
    }
    positions
}

/// Some sets of `count` places, always the same. Large sets cost more and differ less, so there are fewer.
fn scattered(area: Rect, count: usize) -> impl Iterator<Item = Vec<Point>> {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    let sets = (24 / count.max(1)).clamp(2, 8);
    (0..sets).map(move |_| (0..count).map(|_| area.lerp(luck.random(), luck.random())).collect())
}

/// To a two-thousandth of the area or finer, which moves the bound by less than is printed.
fn rounded(area: Rect, positions: &[Point]) -> Vec<Point> {
    let step = round_step(2e-4 * area.size().length());
    let round = |value: f64| step((value / step(1.0)).round()) + 0.0;
    positions.iter().map(|at| area.nearest(Point::new(round(at.x), round(at.y)))).collect()
}
