//! A building indexed for the questions that each fix asks: which room is here, and which walls are in the way?

use super::building::{Building, Room, Wall};
use crate::model::{Point, Rect, Vec2};
use crate::statistics::median;
use std::sync::OnceLock;

/// Rooms are looked up in a raster with cells of this size, or as many as this along its longer side.
const FINEST_CELL_M: f64 = 0.02;
const MAX_RASTER_SIDE: f64 = 1024.0;
const WALLS_PER_GROUP: usize = 16;
const OUTSIDE: u32 = u32::MAX;
const BETWEEN_ROOMS: u32 = u32::MAX - 1;

/// A storey, and a room on it or none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Zone {
    pub storey: usize,
    pub room: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ground {
    Room(usize),
    /// In no room, but with rooms on both sides, as in a corridor that was not drawn.
    BetweenRooms,
    Outside,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// For each storey, its walls in small groups of neighbours, each with its bounds.
    walls: Vec<Vec<(Rect, Vec<Wall>)>>,
    rasters: Vec<OnceLock<Option<Raster>>>,
    /// The side of a square with the area of a usual room's bounds. It is 0 if there are no rooms.
    pub room_side_m: f64,
}

#[derive(Clone, Debug)]
struct Raster {
    origin: Point,
    cells_per_m: f64,
    columns: usize,
    cells: Vec<u32>,
}

impl Plan {
    pub fn of(building: &Building) -> Self {
        let mut walls = vec![Vec::new(); building.storey_count()];
        building.walls.iter().for_each(|wall| walls[wall.storey].push(*wall));
        let side = |room: &Room| (room.bounds.size().x * room.bounds.size().y).sqrt();
        Self {
            rasters: vec![OnceLock::new(); walls.len()],
            walls: walls.into_iter().map(grouped).collect(),
            room_side_m: median(&mut building.rooms.iter().map(side).collect::<Vec<_>>()),
        }
    }

    /// Every wall that touches `rect`, and perhaps a few more.
    pub fn walls_near(&self, storey: usize, rect: Rect) -> impl Iterator<Item = &Wall> {
        let groups = self.walls[storey].iter().filter(move |(bounds, _)| bounds.touches(rect));
        groups.flat_map(|(_, walls)| walls).filter(move |wall| wall.bounds().touches(rect))
    }

    /// None on a storey that has no rooms. `building` is the one that this is the plan of.
    pub fn ground(&self, building: &Building, storey: usize) -> Option<impl Fn(Point) -> Ground + use<'_>> {
        let raster = self.rasters[storey].get_or_init(|| Raster::of(building, storey)).as_ref()?;
        Some(|point| match raster.at(point) {
            OUTSIDE => Ground::Outside,
            BETWEEN_ROOMS => Ground::BetweenRooms,
            room => Ground::Room(room as usize),
        })
    }
}

/// Sort-tile-recursive packing: strips from west to east, each cut from south to north.
fn grouped(mut walls: Vec<Wall>) -> Vec<(Rect, Vec<Wall>)> {
    let per_strip = WALLS_PER_GROUP * walls.len().div_ceil(WALLS_PER_GROUP).isqrt().max(1);
    let mut groups = Vec::new();
    walls.sort_by(|a, b| a.bounds().centre().x.total_cmp(&b.bounds().centre().x));
    for strip in walls.chunks_mut(per_strip) {
        strip.sort_by(|a, b| a.bounds().centre().y.total_cmp(&b.bounds().centre().y));
        let with_bounds =
            |group: &[Wall]| Some((Rect::around(group.iter().flat_map(|it| it.ends))?, group.to_vec()));
        groups.extend(strip.chunks(WALLS_PER_GROUP).filter_map(with_bounds));
    }
    groups
}

impl Raster {
    fn of(building: &Building, storey: usize) -> Option<Self> {
        let rooms = || {
            let indexed = building.rooms.iter().enumerate().map(|(index, room)| (room, index as u32));
            indexed.filter(|(room, _)| room.storey == storey && !room.rings.is_empty())
        };
        let bounds = rooms().map(|(room, _)| room.bounds).reduce(Rect::union)?;
        let cells_per_m = (1.0 / FINEST_CELL_M).min(MAX_RASTER_SIDE / bounds.size().longer_side());
        let [columns, rows] =
            [bounds.size().x, bounds.size().y].map(|side| (side * cells_per_m) as usize + 1);
        let mut raster =
            Self { origin: bounds.min, cells_per_m, columns, cells: vec![OUTSIDE; columns * rows] };
        // Small rooms come first in the building, and must cover one that they are inside.
        rooms().rev().for_each(|(room, index)| raster.fill(room, index));
        (0..rows).for_each(|row| raster.mark_gaps((0..columns).map(|column| row * columns + column)));
        (0..columns).for_each(|column| raster.mark_gaps((0..rows).map(|row| row * columns + column)));
        Some(raster)
    }

    fn fill(&mut self, room: &Room, index: u32) {
        let Self { origin, cells_per_m, columns, .. } = *self;
        let first_past = |offset: f64| (offset * cells_per_m - 0.5).ceil() as usize;
        for row in first_past(room.bounds.min.y - origin.y)..first_past(room.bounds.max.y - origin.y) {
            let mut crossings: Vec<f64> =
                room.crossings(origin.y + (row as f64 + 0.5) / cells_per_m).collect();
            crate::statistics::sort(&mut crossings);
            for span in crossings.as_chunks::<2>().0 {
                let [west, east] = span.map(|x| row * columns + first_past(x - origin.x).min(columns));
                self.cells.get_mut(west..east).unwrap_or_default().fill(index);
            }
        }
    }

    /// Marks the cells of one row or column that lie between its first room and its last.
    fn mark_gaps(&mut self, line: impl Iterator<Item = usize>) {
        let line: Vec<usize> = line.collect();
        let is_room = |&cell: &usize| self.cells[cell] < BETWEEN_ROOMS;
        if let Some((first, last)) = line.iter().position(is_room).zip(line.iter().rposition(is_room)) {
            line[first..last].iter().for_each(|&cell| self.cells[cell] = self.cells[cell].min(BETWEEN_ROOMS));
        }
    }

    fn at(&self, point: Point) -> u32 {
        let Vec2 { x, y } = self.origin.to(point) * self.cells_per_m;
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.columns as f64;
        let cell = (y as usize).saturating_mul(self.columns).saturating_add(x as usize);
        self.cells.get(cell).filter(|_| is_inside).copied().unwrap_or(OUTSIDE)
    }
}
