//! Making one wall of those that are drawn along each other, so that a signal pays for it once.

use super::box_tree::{BoxTree, Budget};
use crate::model::Point;
use crate::site::building::Wall;

/// Lines this near to each other are the two faces of one wall.
const THICKNESS_M: f64 = 0.35;
/// The sine of the widest angle between them.
const MAX_SINE: f64 = 0.2;
const NEGLIGIBLE_M: f64 = 1e-3;

/// The walls of one storey without what they repeat. Nothing, if the budget runs out.
pub(super) fn merged(walls: Vec<Wall>, budget: &mut Budget) -> Option<Vec<Wall>> {
    let (mut walls, joints) = without_repeats(walls, budget)?;
    if joints.is_empty() {
        return Some(walls);
    }
    // The joints may repeat each other too.
    walls.extend(joints);
    Some(without_repeats(walls, budget)?.0)
}

/// What is left of the walls, and the joints that close the gaps where one face was removed for another.
fn without_repeats(mut walls: Vec<Wall>, budget: &mut Budget) -> Option<(Vec<Wall>, Vec<Wall>)> {
    let length = |wall: &Wall| wall.ends[0].distance(wall.ends[1]);
    walls.retain(|wall| length(wall) > NEGLIGIBLE_M);
    // Each wall gives way to those before it: first to those with a loss of their own, then to longer ones.
    walls.sort_by(|a, b| b.loss_db.is_some().cmp(&a.loss_db.is_some()).then(length(b).total_cmp(&length(a))));
    let tree = BoxTree::of(walls.iter().map(Wall::bounds));
    let (mut kept, mut joints, mut starts) = (Vec::<Wall>::new(), Vec::new(), Vec::new());
    for (index, wall) in walls.iter().enumerate() {
        starts.push(kept.len());
        let near = tree.touching(wall.bounds().padded(THICKNESS_M));
        let earlier = near.iter().filter(|&&other| other < index);
        let pieces = earlier.flat_map(|&other| &kept[starts[other]..starts[other + 1]]);
        budget.spend(near.len() + pieces.clone().count())?;
        let mut shared: Vec<_> = pieces.filter_map(|piece| shared_stretch(wall.ends, piece.ends)).collect();
        shared.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));

        let at = |metres: f64| wall.ends[0].moved(wall.ends[0].to(wall.ends[1]) * (metres / length(wall)));
        let piece =
            |from, to| Some(Wall { ends: [from, to], ..*wall }).filter(|it| length(it) > NEGLIGIBLE_M);
        let mut done = 0.0_f64;
        for [(start, beside_start), (end, beside_end)] in shared {
            kept.extend(piece(at(done), at(start.max(done))));
            joints.extend(piece(at(start), beside_start).into_iter().chain(piece(at(end), beside_end)));
            done = done.max(end);
        }
        kept.extend(piece(at(done), wall.ends[1]));
    }
    Some((kept, joints))
}

/// The ends of the stretch of a wall that another runs along. Each is a distance from the wall's start, with
/// the point of the other that is beside it.
fn shared_stretch([start, end]: [Point; 2], [from, to]: [Point; 2]) -> Option<[(f64, Point); 2]> {
    let (length, other) = (start.distance(end), from.to(to));
    let direction = start.to(end) * (1.0 / length);
    if direction.cross(other).abs() > MAX_SINE * other.length() {
        return None;
    }
    let [a, b] = [from, to].map(|point| start.to(point).dot(direction));
    let ends =
        [a.min(b).max(0.0), a.max(b).min(length)].map(|at| (at, from.moved(other * ((at - a) / (b - a)))));
    let is_near = ends.iter().all(|&(_, point)| direction.cross(start.to(point)).abs() <= THICKNESS_M);
    (is_near && ends[1].0 - ends[0].0 > NEGLIGIBLE_M).then_some(ends)
}
