//! Storeys, rooms, walls and stairs.
//!
//! Users say "floor". The code says "storey", since a floor is also the level of a receiver's noise.

use crate::model::{Point, Rect};

/// A site in the open has an empty one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Building {
    /// From the lowest up. There are none unless some file names a floor.
    pub storeys: Vec<Storey>,
    pub rooms: Vec<Room>,
    pub walls: Vec<Wall>,
    /// Where a tag can change storey. If there are none, it can anywhere.
    pub stairs: Vec<Stair>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Storey {
    /// As the user spelled it.
    pub name: String,
    /// The height of its floor above that of the lowest storey.
    pub elevation_m: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Room {
    pub name: String,
    pub storey: usize,
    /// Closed rings, of outer edges and of holes alike. A room that is known only by its name has none.
    pub rings: Vec<Vec<Point>>,
    pub bounds: Rect,
}

/// One straight piece of a wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub storey: usize,
    pub ends: [Point; 2],
    /// Without it, the wall has the model's loss.
    pub loss_db: Option<f64>,
    /// Whether it stops a tag. The edge of a room in a plan with no walls does not, as its doors are unknown.
    pub is_solid: bool,
}

/// A staircase or a lift, which joins its storey to the ones next to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stair {
    pub storey: usize,
    pub bounds: Rect,
}

impl Building {
    /// A site that names no floors has one.
    pub fn storey_count(&self) -> usize {
        self.storeys.len().max(1)
    }

    pub fn storey_named(&self, name: &str) -> Option<usize> {
        let number = name.parse::<f64>().ok();
        let is_it = |it: &Storey| {
            it.name.eq_ignore_ascii_case(name) || number.is_some_and(|_| it.name.parse().ok() == number)
        };
        self.storeys.iter().position(is_it)
    }

    /// Whether any room has an outline.
    pub fn has_plan(&self) -> bool {
        self.rooms.iter().any(|room| !room.rings.is_empty())
    }

    pub fn room_at(&self, storey: usize, point: Point) -> Option<usize> {
        self.rooms.iter().position(|room| room.storey == storey && room.contains(point))
    }
}

impl Wall {
    pub fn bounds(&self) -> Rect {
        Rect::new(self.ends[0], self.ends[1])
    }
}

impl Room {
    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point) && self.crossings(point.y).filter(|&x| point.x < x).count() % 2 == 1
    }

    /// The x at which each of its edges crosses this y.
    pub fn crossings(&self, y: f64) -> impl Iterator<Item = f64> {
        let crossing = self.edges().filter(move |[a, b]| (a.y > y) != (b.y > y));
        crossing.map(move |[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
    }

    fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.rings.iter().flat_map(|ring| ring.windows(2)).map(|edge| [edge[0], edge[1]])
    }

    /// The point itself if it is inside, and else the nearest one that is a little way in.
    pub fn nearest_inside(&self, point: Point) -> Option<Point> {
        const INSET_M: f64 = 0.05;
        let beside = |[a, b]: [Point; 2]| {
            let length = a.distance(b).max(2.0 * INSET_M);
            let along = a.to(b) * (1.0 / length);
            let foot = a.moved(along * a.to(point).dot(along).clamp(INSET_M, length - INSET_M));
            [INSET_M, -INSET_M].map(|inset| foot.moved(along.turned() * inset))
        };
        if self.contains(point) {
            return Some(point);
        }
        let mut candidates: Vec<Point> = self.edges().flat_map(beside).collect();
        candidates.sort_by(|a, b| a.distance(point).total_cmp(&b.distance(point)));
        candidates.into_iter().find(|&candidate| self.contains(candidate))
    }
}
