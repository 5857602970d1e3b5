//! What stands still: the frame of the coordinates, the anchors and the building. It holds no readings.

pub(crate) mod building;
pub(crate) mod frame;
pub(crate) mod names;

use crate::model::{Point, Rect};
use {building::Building, frame::Frame, names::Names};

/// Positions are metres. Latitude and longitude are projected onto a plane at the anchors' centre.
#[derive(Clone, Debug, Default)]
pub(crate) struct Site {
    pub frame: Frame,
    pub anchor_names: Names,
    pub stations: Vec<Station>,
    pub building: Building,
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

    /// The rectangle round the anchors.
    pub fn extent(&self) -> Rect {
        Rect::around(self.stations.iter().filter_map(|station| station.position))
            .unwrap_or(Rect::at(Point::default()))
    }
}
