//! Where the user's floor plan or site picture lies on the field.

use crate::model::{Point, Rect, Vec2};
use crate::web::draw::Pen;
use wasm_bindgen::JsValue;
use web_sys::HtmlCanvasElement;

#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// The bottom left corner, and the bottom edge from there.
    corner: Point,
    edge: Vec2,
}

impl Placement {
    pub fn from_slice(numbers: &[f64]) -> Option<Self> {
        let &[x, y, width, degrees] = numbers else { return None };
        Some(Self { corner: Point::new(x, y), edge: Vec2::from_angle(degrees.to_radians()) * width })
    }

    pub fn to_vec(self) -> Vec<f64> {
        let degrees = libm::atan2(self.edge.y, self.edge.x).to_degrees();
        [self.corner.x, self.corner.y, self.edge.length(), degrees]
            .map(|value| (value * 100.0).round() / 100.0)
            .into()
    }

    pub fn covering(rect: Rect, height_over_width: f64) -> Self {
        let width = rect.size().x.max(rect.size().y / height_over_width).max(1.0);
        Self {
            corner: rect.centre().moved(Vec2::new(1.0, height_over_width) * (-width / 2.0)),
            edge: Vec2::new(width, 0.0),
        }
    }

    /// Moved, turned and scaled so that what is at `from` comes to `to`, if each pair is two places.
    pub fn carried(self, from: [Point; 2], to: [Point; 2]) -> Option<Self> {
        let (before, after) = (from[0].to(from[1]), to[0].to(to[1]));
        let Vec2 { x: cos, y: sin } =
            Vec2::new(before.dot(after), before.cross(after)) * (1.0 / before.dot(before));
        let turn = |Vec2 { x, y }| Vec2::new(cos * x - sin * y, sin * x + cos * y);
        let carried = Self { corner: to[0].moved(turn(from[0].to(self.corner))), edge: turn(self.edge) };
        (0.01..1e7).contains(&carried.edge.length()).then_some(carried)
    }

    /// Faded, so that what is drawn on top stands out in either colour scheme.
    pub fn draw(self, pen: &Pen, picture: &HtmlCanvasElement) -> Result<(), JsValue> {
        let ([x, y], Vec2 { x: right, y: up }) =
            (pen.view.pixel(self.corner), self.edge * (1.0 / pen.view.metres_per_pixel()));
        let height = f64::from(picture.height()) / f64::from(picture.width());
        pen.context.save();
        // Most plans are white, which would drown the pale marks of the dark scheme.
        let is_dark = pen.palette.surface.rgb[1] < 128;
        pen.context.set_global_alpha(if is_dark { 0.22 } else { 0.55 });
        let placed = pen.context.transform(right, -up, up, right, x, y);
        let drawn =
            pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(picture, 0.0, -height, 1.0, height);
        pen.context.restore();
        placed.and(drawn)
    }
}
