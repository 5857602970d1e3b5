//! The shape of the places from which a node was heard.

use crate::model::{Covariance, Measurement, Point, Vec2};
use crate::radio::{Radio, Rssi};

/// Anchors nearer to each other than this are at one position.
const SAME_POSITION_M: f64 = 1e-3;
/// Anchors are on a line if they spread across it by under this share of their spread along it.
const LINE_THINNESS: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub centre: Point,
    /// The distance from the centre to the farthest anchor.
    pub radius: f64,
    /// The unit vector along which the anchors spread most.
    pub axis: Vec2,
    /// The sums of squared offsets from the centre, along the axis and across it.
    pub spread: [f64; 2],
    /// Whether a position and its mirror image in the axis are heard alike.
    pub is_line: bool,
}

impl Layout {
    /// The layout, if the anchors are at three positions or more.
    pub fn of(measurements: &[Measurement]) -> Option<Self> {
        Self::of_at_least(3, measurements.iter().map(|measurement| measurement.anchor))
    }

    pub fn of_readings(radio: &Radio, rssi: &[Rssi]) -> Option<Self> {
        Self::of_at_least(3, rssi.iter().map(|it| radio.station(it.station).position.unwrap_or_default()))
    }

    /// The same for at least two or three positions.
    pub fn of_at_least(
        count: usize,
        positions: impl ExactSizeIterator<Item = Point> + Clone,
    ) -> Option<Self> {
        let anchors = || positions.clone();
        let apart = |a: Point, b: Point| a.distance(b) > SAME_POSITION_M;
        let first = anchors().next()?;
        let second = anchors().find(|&anchor| apart(anchor, first))?;
        anchors().find(|&anchor| count < 3 || (apart(anchor, first) && apart(anchor, second)))?;

        let total = anchors().fold(Vec2::default(), |total, anchor| total + first.to(anchor));
        let centre = first.moved(total * (1.0 / positions.len() as f64));
        let offsets = || anchors().map(|anchor| centre.to(anchor));
        let axis =
            offsets().map(Covariance::outer).fold(Covariance::default(), Covariance::plus).major_axis();
        let (mut spread, mut squared_radius) = ([0.0; 2], 0.0_f64);
        for offset in offsets() {
            spread = [spread[0] + axis.dot(offset).powi(2), spread[1] + axis.cross(offset).powi(2)];
            squared_radius = squared_radius.max(offset.dot(offset));
        }
        let is_line = spread[1] < LINE_THINNESS * LINE_THINNESS * spread[0];
        Some(Self { centre, radius: squared_radius.sqrt(), axis, spread, is_line })
    }

    /// The point this far from the centre, along the axis and to its left.
    pub fn point(&self, along: f64, across: f64) -> Point {
        self.centre.moved(self.axis * along + self.axis.turned() * across)
    }

    /// How far `point` is to the left of the axis.
    pub fn offset_across(&self, point: Point) -> f64 {
        self.axis.cross(self.centre.to(point))
    }

    /// The mirror image of `point` in the axis.
    pub fn reflect(&self, point: Point) -> Point {
        self.point(self.axis.dot(self.centre.to(point)), -self.offset_across(point))
    }
}
