//! The coordinates in which the area is cut into cells.

use super::ring::distances;
use crate::model::{Point, Rect, Vec2};
use std::f64::consts::TAU;

/// A place in the unit square.
pub(super) type Unit = [f64; 2];

/// A map from the unit square onto the area, or onto more than it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Chart {
    /// Across and up.
    Flat(Rect),
    /// Outwards and round an anchor. A thin ring about it then needs few cells.
    Polar { pole: Point, inner: f64, outer: f64 },
}

impl Chart {
    pub fn polar(pole: Point, area: Rect) -> Self {
        let [inner, outer] = distances(pole, area);
        Self::Polar { pole, inner, outer }
    }

    pub fn is_polar(&self) -> bool {
        matches!(self, Self::Polar { .. })
    }

    pub fn point(&self, [u, v]: Unit) -> Point {
        match *self {
            Self::Flat(Rect { min, max }) => {
                Point::new(min.x + (max.x - min.x) * u, min.y + (max.y - min.y) * v)
            }
            Self::Polar { pole, inner, outer } => {
                pole.moved(Vec2::from_angle(TAU * v) * (inner + (outer - inner) * u))
            }
        }
    }

    /// The share of `area` that a unit of the square covers here. A line or a point has shares too.
    pub fn stretch(&self, [u, _]: Unit, area: Rect) -> f64 {
        match *self {
            Self::Flat(_) => 1.0,
            Self::Polar { inner, outer, .. } => {
                let size = area.size();
                TAU * (inner + (outer - inner) * u) * (outer - inner) / (size.x * size.y)
            }
        }
    }

    /// The same place within the unit square, unless it is off the chart.
    pub fn wrapped(&self, [u, v]: Unit) -> Option<Unit> {
        let v = if self.is_polar() { v - libm::floor(v) } else { v };
        ((0.0..=1.0).contains(&u) && (0.0..=1.0).contains(&v)).then_some([u, v])
    }
}
