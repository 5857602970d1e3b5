//! Where the user's floor plan or site picture lies on a field.
//!
//! The page keeps a placement as four numbers: the x and y of the picture's bottom left corner,
//! its width in metres, and its anticlockwise turn in degrees.

use super::text::rounded;
use crate::model::{Point, Rect, Vec2};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Placement {
    /// The bottom left corner, and the bottom edge from there.
    pub corner: Point,
    pub edge: Vec2,
}

impl Placement {
    pub fn from_slice(numbers: &[f64]) -> Option<Self> {
        let &[x, y, width, degrees] = numbers else { return None };
        Some(Self { corner: Point::new(x, y), edge: Vec2::from_angle(degrees.to_radians()) * width })
    }

    pub fn to_vec(self) -> Vec<f64> {
        let degrees = libm::atan2(self.edge.y, self.edge.x).to_degrees();
        [self.corner.x, self.corner.y, self.edge.length(), degrees].map(|value| rounded(value, 2)).into()
    }

    /// Centres a picture on some points and just covers them. `shape` is its height over its width.
    pub fn covering(shape: f64, coordinates: &[f64]) -> Self {
        let rect = Rect::around(points(coordinates)).unwrap_or(Rect::at(Point::default()));
        let width = rect.size().x.max(rect.size().y / shape).max(1.0);
        Self {
            corner: rect.centre().moved(Vec2::new(1.0, shape) * (-width / 2.0)),
            edge: Vec2::new(width, 0.0),
        }
    }

    /// The smallest rectangle along the axes that holds a picture of this shape.
    pub fn bounds(self, shape: f64) -> Rect {
        let side = Vec2::new(-self.edge.y, self.edge.x) * shape;
        let [right, top] = [self.edge, side].map(|along| self.corner.moved(along));
        Rect::new(self.corner, right.moved(side)).union(Rect::new(right, top))
    }

    /// Moved, turned and scaled so that the two points `from` come to the two points `to`.
    /// There is none unless each pair is two different places.
    pub fn carried(self, from: &[f64], to: &[f64]) -> Option<Self> {
        let pair = |coordinates| points(coordinates).next().zip(points(coordinates).nth(1));
        let (from, to) = (pair(from)?, pair(to)?);
        let (before, after) = (from.0.to(from.1), to.0.to(to.1));
        let Vec2 { x: cos, y: sin } =
            Vec2::new(before.dot(after), before.cross(after)) * (1.0 / before.dot(before));
        let turn = |Vec2 { x, y }| Vec2::new(cos * x - sin * y, sin * x + cos * y);
        let carried = Self { corner: to.0.moved(turn(from.0.to(self.corner))), edge: turn(self.edge) };
        (0.01..1e7).contains(&carried.edge.length()).then_some(carried)
    }
}

/// Points given as x, y, x, y and so on.
fn points(coordinates: &[f64]) -> impl Iterator<Item = Point> {
    coordinates.chunks_exact(2).map(|pair| Point::new(pair[0], pair[1]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matching_two_points_moves_turns_and_scales_a_picture() {
        let (picture, from) = (Placement::from_slice(&[0.0, 0.0, 10.0, 0.0]).unwrap(), [1.0, 0.0, 2.0, 0.0]);
        assert_eq!(picture.carried(&from, &[5.0, 5.0, 5.0, 7.0]).unwrap().to_vec(), [5.0, 3.0, 20.0, 90.0]);
        assert!(picture.carried(&from, &[5.0; 4]).is_none());
    }
}
