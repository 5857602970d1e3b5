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

    /// Whether any room has an outline.
    pub fn has_plan(&self) -> bool {
        self.rooms.iter().any(|room| !room.rings.is_empty())
    }

    pub fn room_at(&self, storey: usize, point: Point) -> Option<usize> {
        self.rooms.iter().position(|room| room.storey == storey && room.contains(point))
    }
}

impl Room {
    pub fn contains(&self, point: Point) -> bool {
        let is_crossed = |edge: &&[Point]| {
            let (a, b) = (edge[0], edge[1]);
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
        };
        self.bounds.contains(point)
            && self.rings.iter().flat_map(|ring| ring.windows(2)).filter(is_crossed).count() % 2 == 1
    }
}
