//! The shape of the anchors that a fix heard.

use crate::model::{Measurement, Point, Vec2};

/// Anchors nearer to each other than this are at one position.
const SAME_POSITION_M: f64 = 1e-3;
/// Anchors are on a line if they spread across it by under this share of their spread along it.
const LINE_THINNESS: f64 = 0.01;

pub(crate) struct Layout {
    pub centre: Point,
    /// The distance from the centre to the farthest anchor.
    pub radius: f64,
    /// The unit vector along which the anchors spread most.
    pub axis: Vec2,
    /// The sums of squared offsets from the centre, along the axis and across it.
    pub spread: [f64; 2],
}

impl Layout {
    /// The layout, if the anchors are at three positions or more.
    pub fn of(measurements: &[Measurement]) -> Option<Self> {
        Self::of_positions(measurements.iter().map(|measurement| measurement.anchor))
    }

    pub fn of_positions(positions: impl ExactSizeIterator<Item = Point> + Clone) -> Option<Self> {
        let anchors = || positions.clone();
        let apart = |a: Point, b: Point| a.distance(b) > SAME_POSITION_M;
        let first = anchors().next()?;
        let second = anchors().find(|&anchor| apart(anchor, first))?;
        anchors().find(|&anchor| apart(anchor, first) && apart(anchor, second))?;

        let total = anchors().fold(Vec2::default(), |total, anchor| total + first.to(anchor));
        let centre = first.moved(total * (1.0 / positions.len() as f64));
        let (mut difference, mut product, mut radius) = (0.0, 0.0, 0.0_f64);
        for offset in anchors().map(|anchor| centre.to(anchor)) {
            difference += offset.x * offset.x - offset.y * offset.y;
            product += 2.0 * offset.x * offset.y;
            radius = radius.max(offset.length());
        }
        let axis = Vec2::from_angle(libm::atan2(product, difference) / 2.0);
        let spread = anchors().map(|anchor| centre.to(anchor)).fold([0.0; 2], |[along, across], offset| {
            [along + axis.dot(offset).powi(2), across + axis.cross(offset).powi(2)]
        });
        Some(Self { centre, radius, axis, spread })
    }

    pub fn is_line(&self) -> bool {
        self.spread[1] < LINE_THINNESS * LINE_THINNESS * self.spread[0]
    }

    /// Whether they are so near to a line that a position may have a mirror image in it.
    pub fn is_thin(&self) -> bool {
        self.spread[1] < 0.1 * self.spread[0]
    }

    /// The point this far from the centre, along the axis and to its left.
    pub fn point(&self, along: f64, across: f64) -> Point {
        self.centre.moved(self.axis * along + Vec2::new(-self.axis.y, self.axis.x) * across)
    }

    /// The mirror image of `point` in the axis.
    pub fn reflect(&self, point: Point) -> Point {
        let offset = self.centre.to(point);
        self.point(self.axis.dot(offset), -self.axis.cross(offset))
    }
}
