//! Checking the outlines of rooms, and finding rooms by a position or a name.

use super::box_tree::{BoxTree, Budget};
use crate::model::{Point, Rect};
use crate::site::building::Room;
use std::collections::HashMap;

/// The area that two rooms share is measured along this many lines.
const SCAN_LINES: usize = 16;
/// Neighbours that are drawn without snapping may overlap by a strip this wide.
const SLIVER_M: f64 = 0.2;
/// An edge that reaches no further than this over another only touches it.
const TOUCH_M: f64 = 0.01;

pub(super) fn edges(lines: &[Vec<Point>]) -> impl Iterator<Item = [Point; 2]> {
    lines.iter().flat_map(|line| line.windows(2)).map(|edge| [edge[0], edge[1]])
}

/// The ranges of x in which the line at `y` is inside a room, in rising order.
pub(crate) fn spans(room: &Room, y: f64) -> Vec<[f64; 2]> {
    let mut crossings: Vec<f64> = room.crossings(y).collect();
    crossings.sort_by(f64::total_cmp);
    crossings.as_chunks().0.to_vec()
}

/// Nothing, if the budget runs out.
pub(super) fn crosses_itself(room: &Room, budget: &mut Budget) -> Option<bool> {
    let straddles = |[a, b]: [Point; 2], ends: [Point; 2]| {
        let [first, second] = ends.map(|end| a.to(b).cross(a.to(end)) / a.distance(b));
        first.min(second) < -TOUCH_M && first.max(second) > TOUCH_M
    };
    let edges: Vec<_> = edges(&room.rings).collect();
    let tree = BoxTree::of(edges.iter().map(|&[a, b]| Rect::new(a, b)));
    for &edge in &edges {
        let near = tree.touching(Rect::new(edge[0], edge[1]));
        budget.spend(near.len())?;
        if near.iter().any(|&other| straddles(edge, edges[other]) && straddles(edges[other], edge)) {
            return Some(true);
        }
    }
    Some(false)
}

/// The pairs of one storey's rooms that overlap, with the square metres that they share.
pub(super) fn overlaps(rooms: &[Room], budget: &mut Budget) -> Option<Vec<([usize; 2], f64)>> {
    let (tree, mut found) = (BoxTree::of(rooms.iter().map(|room| room.bounds)), Vec::new());
    let corners = |room: &Room| room.rings.iter().map(Vec::len).sum::<usize>();
    for (index, room) in rooms.iter().enumerate() {
        let near = tree.touching(room.bounds);
        budget.spend(near.len())?;
        for other in near.into_iter().filter(|&other| other > index) {
            let Rect { min, max } = rooms[other].bounds;
            let both = Rect::new(room.bounds.nearest(min), room.bounds.nearest(max));
            if both.size().x.min(both.size().y) > SLIVER_M {
                budget.spend(SCAN_LINES * (corners(room) + corners(&rooms[other])) / 4)?;
                let area = shared_area([room, &rooms[other]], both);
                found.extend((area > SLIVER_M * both.size().length()).then_some(([index, other], area)));
            }
        }
    }
    Some(found)
}

fn shared_area(rooms: [&Room; 2], within: Rect) -> f64 {
    let mut length = 0.0;
    for line in 0..SCAN_LINES {
        let y = within.lerp(0.0, (line as f64 + 0.5) / SCAN_LINES as f64).y;
        let mut both = rooms.map(|room| spans(room, y)).concat();
        both.sort_by(|a, b| a[0].total_cmp(&b[0]));
        // A room's own spans are apart, so what a span shares with earlier ones is the other room's.
        let mut reached = f64::MIN;
        for [start, end] in both {
            length += (end.min(reached) - start).max(0.0);
            reached = reached.max(end);
        }
    }
    length * within.size().y / SCAN_LINES as f64
}

/// For giving many true positions their rooms.
pub(crate) struct RoomFinder<'a> {
    rooms: &'a [Room],
    tree: BoxTree,
    by_name: HashMap<String, Vec<usize>>,
}

impl<'a> RoomFinder<'a> {
    pub fn new(rooms: &'a [Room]) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for (index, room) in rooms.iter().enumerate() {
            by_name.entry(key(&room.name)).or_default().push(index);
        }
        Self { rooms, tree: BoxTree::of(rooms.iter().map(|room| room.bounds)), by_name }
    }

    /// The rooms of any storey that hold a point, in the building's order.
    pub fn holding(&self, point: Point) -> Vec<usize> {
        let mut near = self.tree.touching(Rect::at(point));
        near.retain(|&room| self.rooms[room].contains(point));
        near
    }

    /// The rooms with this name, in the building's order. "Living Room" and `living_room` are the same.
    pub fn named(&self, name: &str) -> &[usize] {
        self.by_name.get(&key(name)).map_or(&[], Vec::as_slice)
    }
}

fn key(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}
