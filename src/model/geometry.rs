//! Positions, displacements and rectangles in the plane.

use super::lane::sqrt;
use core::ops::{Add, Mul, Sub};

/// A position in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "std", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    /// To the right, or east.
    pub x: f64,
    /// Up the page, or north.
    pub y: f64,
}

impl Point {
    /// The point at (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The straight-line distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        self.to(other).length()
    }

    /// The displacement that leads from here to `other`.
    pub(crate) fn to(self, other: Self) -> Vec2 {
        Vec2::new(other.x - self.x, other.y - self.y)
    }

    pub(crate) fn moved(self, by: Vec2) -> Self {
        Self::new(self.x + by.x, self.y + by.y)
    }
}

/// A displacement, or a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vec2 {
    pub x: f64,
    pub y: f64,
}

impl Vec2 {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit vector `radians` anticlockwise from +x.
    pub fn from_angle(radians: f64) -> Self {
        Self::new(libm::cos(radians), libm::sin(radians))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        sqrt(self.dot(self))
    }

    /// A quarter turn anticlockwise.
    #[cfg(feature = "std")]
    pub fn turned(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The longer side of a rectangle of this size.
    #[cfg(feature = "std")]
    pub fn longer_side(self) -> f64 {
        self.x.max(self.y)
    }
}

impl Add for Vec2 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vec2 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Vec2 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// A rectangle along the axes. It may be as thin as a line or a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Rect {
    /// The rectangle with these two opposite corners, in either order.
    pub fn new(a: Point, b: Point) -> Self {
        Self { min: Point::new(a.x.min(b.x), a.y.min(b.y)), max: Point::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    /// The corner with the least x and y.
    pub fn min(self) -> Point {
        self.min
    }

    /// The corner with the greatest x and y.
    pub fn max(self) -> Point {
        self.max
    }

    pub(crate) fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// The smallest rectangle that holds `points`, if there are any.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(Self::at).reduce(Self::union)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: Self::new(self.min, other.min).min, max: Self::new(self.max, other.max).max }
    }

    pub(crate) fn padded(self, margin: f64) -> Self {
        let margin = Vec2::new(margin, margin);
        Self { min: self.min.moved(margin * -1.0), max: self.max.moved(margin) }
    }

    pub(crate) fn size(self) -> Vec2 {
        self.min.to(self.max)
    }

    pub(crate) fn is_point(self) -> bool {
        self.min == self.max
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    #[cfg(feature = "std")]
    pub(crate) fn touches(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub(crate) fn nearest(self, point: Point) -> Point {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    /// The point at these fractions of the width and the height.
    pub(crate) fn lerp(self, across: f64, up: f64) -> Point {
        let size = self.size();
        self.min.moved(Vec2::new(size.x * across, size.y * up))
    }

    pub(crate) fn centre(self) -> Point {
        self.lerp(0.5, 0.5)
    }
}
