//! What stands still: the frame of the coordinates, the anchors and the building. It holds no readings.

pub(crate) mod building;
pub(crate) mod crossing;
pub(crate) mod drawing;
pub(crate) mod frame;
pub(crate) mod names;
pub(crate) mod plan;

use crate::model::{Point, Rect};
use plan::{Ground, Plan, Zone};
use std::sync::OnceLock;
use {building::Building, frame::Frame, names::Names};

/// Positions are metres. Latitude and longitude are projected onto a plane at the anchors' centre.
#[derive(Clone, Debug, Default)]
pub(crate) struct Site {
    pub frame: Frame,
    pub anchor_names: Names,
    pub stations: Vec<Station>,
    pub building: Building,
    /// Made from the building when it is first needed.
    pub plan: OnceLock<Plan>,
}

/// An anchor at one position. An anchor that moves has many.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Station {
    pub anchor: usize,
    pub position: Option<Point>,
    pub z: Option<f64>,
    /// An index into [`Building::storeys`], or 0 if there are none.
    pub storey: usize,
    pub sigma_a: Option<f64>,
    pub sigma_p: Option<f64>,
}

impl Site {
    /// Whether no anchor has more than one station.
    pub fn anchors_stand_still(&self) -> bool {
        let mut is_seen = vec![false; self.anchor_names.len()];
        self.stations.iter().all(|station| !std::mem::replace(&mut is_seen[station.anchor], true))
    }

    pub fn has_heights(&self) -> bool {
        self.stations.iter().any(|station| station.z.is_some())
    }

    /// Whether the anchors' heights rise with their storeys, and so are measured from the lowest floor.
    pub fn heights_span_storeys(&self) -> bool {
        let measured = || self.stations.iter().filter(|station| station.z.is_some());
        let storeys = || measured().map(|station| station.storey);
        let Some((low, high)) = storeys().min().zip(storeys().max()).filter(|(low, high)| low < high) else {
            return false;
        };
        let [(low_z, low_floor), (high_z, high_floor)] = [low, high].map(|storey| {
            let mut heights: Vec<f64> =
                measured().filter(|it| it.storey == storey).flat_map(|it| it.z).collect();
            (crate::statistics::median(&mut heights), self.building.storeys[storey].elevation_m)
        });
        high_z >= high_floor && high_z - low_z > 0.25 * (high_floor - low_floor)
    }

    /// The rectangle round the anchors, rooms and walls.
    pub fn extent(&self) -> Rect {
        let Building { rooms, walls, .. } = &self.building;
        let corners = rooms.iter().flat_map(|room| room.rings.iter().flatten().copied());
        let anchors = self.stations.iter().filter_map(|station| station.position);
        Rect::around(anchors.chain(corners).chain(walls.iter().flat_map(|wall| wall.ends)))
            .unwrap_or(Rect::at(Point::default()))
    }

    pub fn plan(&self) -> &Plan {
        self.plan.get_or_init(|| Plan::of(&self.building))
    }

    /// What is at each point of a storey, if it has rooms.
    pub fn ground(&self, storey: usize) -> Option<impl Fn(Point) -> Ground> {
        self.plan().ground(&self.building, storey)
    }

    /// An anchor often hangs on a wall, so its room is the nearest one on its storey.
    pub fn zone_of(&self, station: &Station) -> Zone {
        let (storey, position) = (station.storey, station.position.unwrap_or_default());
        let away = |room: &usize| self.building.rooms[*room].bounds.nearest(position).distance(position);
        let rooms = (0..self.building.rooms.len()).filter(|&room| self.building.rooms[room].storey == storey);
        let nearest = || rooms.min_by(|a, b| away(a).total_cmp(&away(b)));
        Zone { storey, room: self.building.room_at(storey, position).or_else(nearest) }
    }
}
