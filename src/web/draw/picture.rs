//! Where the user's floor plan or site picture lies on a field.
//!
//! The page keeps a placement as four numbers: the x and y of the picture's bottom left corner,
//! its width in metres, and its anticlockwise turn in degrees.

use super::Pen;
use crate::model::{Point, Rect, Vec2};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Placement {
    /// The bottom left corner, and the bottom edge from there.
    corner: Point,
    edge: Vec2,
}

impl Placement {
    pub fn from_slice(numbers: &[f64]) -> Option<Self> {
        let &[x, y, width, degrees] = numbers else { return None };
        Some(Self { corner: Point::new(x, y), edge: Vec2::from_angle(degrees.to_radians()) * width })
    }

    fn to_vec(self) -> Vec<f64> {
        let degrees = libm::atan2(self.edge.y, self.edge.x).to_degrees();
        [self.corner.x, self.corner.y, self.edge.length(), degrees]
            .map(|value| (value * 100.0).round() / 100.0)
            .into()
    }

    /// The smallest rectangle along the axes that holds the picture.
    pub fn bounds(self, picture: &HtmlCanvasElement) -> Rect {
        let side = Vec2::new(-self.edge.y, self.edge.x) * height_over_width(picture);
        let [right, top] = [self.edge, side].map(|along| self.corner.moved(along));
        Rect::new(self.corner, right.moved(side)).union(Rect::new(right, top))
    }

    /// Faded, so that what is drawn on top stands out in either colour scheme.
    pub fn draw(self, pen: &Pen, picture: &HtmlCanvasElement) -> Result<(), JsValue> {
        if pen.palette.surface.rgb[1] >= 128 {
            self.lay(pen, picture, 0.55, "source-over")
        } else if picture.has_attribute("data-line-drawing") {
            // Its lines darken the ground's negative. So they come out pale, and its paper does not show.
            invert(pen)?;
            let laid = self.lay(pen, picture, 0.55, "multiply");
            invert(pen).and(laid)
        } else {
            // A bright picture would drown the pale marks of the dark scheme.
            self.lay(pen, picture, 0.22, "source-over")
        }
    }

    fn lay(self, pen: &Pen, picture: &HtmlCanvasElement, alpha: f64, blend: &str) -> Result<(), JsValue> {
        let ([x, y], Vec2 { x: right, y: up }) =
            (pen.view.pixel(self.corner), self.edge * (1.0 / pen.view.metres_per_pixel()));
        let height = height_over_width(picture);
        pen.context.save();
        pen.context.set_global_alpha(alpha);
        let placed = pen.context.set_global_composite_operation(blend);
        let placed = placed.and(pen.context.transform(right, -up, up, right, x, y));
        let drawn =
            pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(picture, 0.0, -height, 1.0, height);
        pen.context.restore();
        placed.and(drawn)
    }
}

/// Turns all that is drawn into its negative.
fn invert(pen: &Pen) -> Result<(), JsValue> {
    let [width, height] = pen.view.size();
    pen.context.save();
    let blended = pen.context.set_global_composite_operation("difference");
    pen.context.set_fill_style_str("white");
    pen.context.fill_rect(0.0, 0.0, width, height);
    pen.context.restore();
    blended
}

fn height_over_width(picture: &HtmlCanvasElement) -> f64 {
    f64::from(picture.height()) / f64::from(picture.width())
}

/// Points given as x, y, x, y and so on.
fn points(coordinates: &[f64]) -> impl Iterator<Item = Point> {
    coordinates.chunks_exact(2).map(|pair| Point::new(pair[0], pair[1]))
}

/// The placement that centres `picture` on some points and just covers them.
#[wasm_bindgen(js_name = pagePictureCovering)]
pub fn covering(picture: &HtmlCanvasElement, coordinates: &[f64]) -> Vec<f64> {
    let rect = Rect::around(points(coordinates)).unwrap_or(Rect::at(Point::default()));
    let shape = height_over_width(picture);
    let width = rect.size().x.max(rect.size().y / shape).max(1.0);
    let corner = rect.centre().moved(Vec2::new(1.0, shape) * (-width / 2.0));
    Placement { corner, edge: Vec2::new(width, 0.0) }.to_vec()
}

/// `placement` moved, turned and scaled so that the two points `from` come to the two points `to`.
/// There is none unless each pair is two different places.
#[wasm_bindgen(js_name = pagePictureCarried)]
pub fn carried(placement: &[f64], from: &[f64], to: &[f64]) -> Option<Vec<f64>> {
    let pair = |coordinates| points(coordinates).next().zip(points(coordinates).nth(1));
    let (placement, from, to) = (Placement::from_slice(placement)?, pair(from)?, pair(to)?);
    let (before, after) = (from.0.to(from.1), to.0.to(to.1));
    let Vec2 { x: cos, y: sin } =
        Vec2::new(before.dot(after), before.cross(after)) * (1.0 / before.dot(before));
    let turn = |Vec2 { x, y }| Vec2::new(cos * x - sin * y, sin * x + cos * y);
    let carried =
        Placement { corner: to.0.moved(turn(from.0.to(placement.corner))), edge: turn(placement.edge) };
    (0.01..1e7).contains(&carried.edge.length()).then(|| carried.to_vec())
}

/// The least x and y of a placed picture, and then the greatest.
#[wasm_bindgen(js_name = pagePictureBounds)]
pub fn bounds(picture: &HtmlCanvasElement, placement: &[f64]) -> Option<Vec<f64>> {
    let Rect { min, max } = Placement::from_slice(placement)?.bounds(picture);
    Some(vec![min.x, min.y, max.x, max.y])
}
