//! Shapes in metres, with widths in CSS pixels.
//!
//! Everything is clipped here first: a canvas takes minutes to dash a line that diverged.

use super::{Styles, context_of};
use crate::model::{Ellipse, Point, Rect, Vec2};
use crate::view::labels::{Align, Labels, Lettering};
use crate::view::look::{Colour, Dash, Marker, Palette, Stroke};
use crate::view::viewport::{Pixel, Viewport};
use std::f64::consts::TAU;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// A larger circle looks straight, and the canvas's own arcs lose their accuracy.
const MAX_ARC_RADIUS: f64 = 1e5;

pub(crate) struct Pen {
    pub context: CanvasRenderingContext2d,
    pub view: Viewport,
    pub palette: Palette,
    pub(super) pixel_ratio: f64,
    styles: Styles,
}

impl Pen {
    /// Clears `canvas`, which shows `view` at whatever pixel ratio its size implies.
    pub fn new(canvas: &HtmlCanvasElement, view: &Viewport) -> Result<Self, JsValue> {
        let (pen, [width, height]) = (Self::on(canvas, view)?, view.size());
        pen.styles.set_fill(&pen.context, pen.palette.surface);
        pen.context.fill_rect(0.0, 0.0, width, height);
        Ok(pen)
    }

    /// As [`Self::new`], but starting from a copy of `ground`, which has the size of `canvas`.
    pub fn over(
        ground: &HtmlCanvasElement,
        canvas: &HtmlCanvasElement,
        view: &Viewport,
    ) -> Result<Self, JsValue> {
        let (pen, [width, height]) = (Self::on(canvas, view)?, view.size());
        // Far quicker than blending, and lets the browser drop the last frame.
        pen.context.set_global_composite_operation("copy")?;
        let copied =
            pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(ground, 0.0, 0.0, width, height);
        pen.context.set_global_composite_operation("source-over")?;
        copied?;
        Ok(pen)
    }

    fn on(canvas: &HtmlCanvasElement, view: &Viewport) -> Result<Self, JsValue> {
        let (context, palette, [width, height]) = (context_of(canvas)?, Palette::current(), view.size());
        let pixel_ratio = f64::from(canvas.width()) / width;
        context.set_transform(pixel_ratio, 0.0, 0.0, f64::from(canvas.height()) / height, 0.0, 0.0)?;
        // Round joins look no different on lines this thin, and take twice as long to rasterise.
        context.set_line_join("bevel");
        context.set_font("11px system-ui, sans-serif");
        context.set_text_baseline("middle");
        Ok(Self { context, view: *view, palette, pixel_ratio, styles: Styles::default() })
    }

    /// For text that is to be read from across a room.
    pub fn enlarge_text(&self) {
        self.context.set_font("600 14px system-ui, sans-serif");
    }

    pub fn path(&self, points: &[Point], stroke: Stroke) {
        self.context.begin_path();
        let mut end = None;
        for pair in points.windows(2) {
            if let Some([from, to]) = self.view.clipped(pair[0], pair[1]) {
                // Staying on one subpath keeps the dashes running across short steps.
                if end != Some(from) {
                    self.context.move_to(from[0], from[1]);
                }
                self.context.line_to(to[0], to[1]);
                end = Some(to);
            }
        }
        self.stroke(stroke);
    }

    pub fn segments(&self, segments: &[[Point; 2]], stroke: Stroke) {
        self.context.begin_path();
        segments
            .iter()
            .filter_map(|&[a, b]| self.view.clipped(a, b))
            .for_each(|[from, to]| self.segment(from, to));
        self.stroke(stroke);
    }

    pub fn arrow(&self, from: Point, to: Point, stroke: Stroke) {
        let (shaft, pixel) = (from.to(to), self.view.metres_per_pixel());
        let length = shaft.length();
        if length > 2.0 * pixel {
            let back = shaft * (-(7.0 * pixel / length).min(0.6));
            let side = Vec2::new(-back.y, back.x) * 0.5;
            self.path(&[from, to], stroke);
            self.path(
                &[to.moved(back + side), to, to.moved(back - side)],
                Stroke { dash: Dash::Solid, ..stroke },
            );
        }
    }

    pub fn circle(&self, centre: Point, radius: f64, stroke: Stroke) {
        if self.trace_circle(centre, radius) {
            return self.stroke(stroke);
        }
        let (visible, outward) = (self.view.visible(), centre.to(self.view.visible().centre()));
        if outward.length() > 0.0 {
            let unit = outward * (1.0 / outward.length());
            let (nearest, along) =
                (centre.moved(unit * radius), Vec2::new(-unit.y, unit.x) * visible.size().length());
            self.path(&[nearest.moved(along), nearest.moved(along * -1.0)], stroke);
        }
    }

    pub fn disc(&self, centre: Point, radius: f64, fill: Colour) {
        if self.trace_circle(centre, radius) {
            self.fill(fill);
        }
    }

    pub fn ellipse(&self, centre: Point, ellipse: Ellipse, stroke: Stroke) {
        // Enough that no side strays a quarter of a pixel from the curve.
        let sides = (4.5 * (ellipse.major_m / self.view.metres_per_pixel()).sqrt()).clamp(16.0, 256.0) as u32;
        let sides = sides.next_multiple_of(4);
        let along = Vec2::from_angle((90.0 - ellipse.bearing_deg).to_radians());
        let (major, minor) = (along * ellipse.major_m, Vec2::new(-along.y, along.x) * ellipse.minor_m);
        let corner = |side: u32| {
            let turn = Vec2::from_angle(TAU * f64::from(side) / f64::from(sides));
            centre.moved(major * turn.x + minor * turn.y)
        };
        self.path(&(0..=sides).map(corner).collect::<Vec<_>>(), stroke);
    }

    pub fn rect(&self, Rect { min, max }: Rect, fill: Colour, stroke: Stroke) {
        let [width, height] = self.view.size();
        let within = |[x, y]: Pixel| [x.clamp(0.0, width), y.clamp(0.0, height)];
        let ([left, bottom], [right, top]) = (within(self.view.pixel(min)), within(self.view.pixel(max)));
        self.styles.set_fill(&self.context, fill);
        self.context.fill_rect(left, top, right - left, bottom - top);
        self.path(&[min, Point::new(max.x, min.y), max, Point::new(min.x, max.y), min], stroke);
    }

    pub fn shade_outside(&self, Rect { min, max }: Rect, fill: Colour) {
        let [width, height] = self.view.size();
        let within = |[x, y]: Pixel| [x.clamp(0.0, width).round(), y.clamp(0.0, height).round()];
        let ([left, bottom], [right, top]) = (within(self.view.pixel(min)), within(self.view.pixel(max)));
        self.styles.set_fill(&self.context, fill);
        self.context.fill_rect(0.0, 0.0, width, top);
        self.context.fill_rect(0.0, bottom, width, height - bottom);
        self.context.fill_rect(0.0, top, left, bottom - top);
        self.context.fill_rect(right, top, width - right, bottom - top);
    }

    /// A cloud of points `size` pixels across. Where they overlap, the colour builds up.
    #[cfg(feature = "web")]
    pub fn dots(&self, points: impl Iterator<Item = Point>, size: f64, colour: Colour) {
        self.styles.set_fill(&self.context, colour);
        // On whole pixels a dot needs no smoothing, which is most of its cost.
        let snap = |length: f64| (length * self.pixel_ratio).round() / self.pixel_ratio;
        for [x, y] in points.filter_map(|point| self.view.shown(point)) {
            self.context.fill_rect(snap(x - size / 2.0), snap(y - size / 2.0), snap(size), snap(size));
        }
    }

    pub fn markers(&self, points: &[Point], marker: Marker, radius: f64, fill: Colour, edge: Stroke) {
        self.context.begin_path();
        let mut last = [f64::MAX; 2];
        for [x, y] in points.iter().filter_map(|&point| self.view.shown(point)) {
            // A converging path ends in thousands of iterates on one pixel.
            if (x - last[0]).abs() + (y - last[1]).abs() < 1.0 {
                continue;
            }
            last = [x, y];
            if let [first, rest @ ..] = marker.outline() {
                self.context.move_to(x + radius * first[0], y + radius * first[1]);
                rest.iter().for_each(|[dx, dy]| self.context.line_to(x + radius * dx, y + radius * dy));
                self.context.close_path();
            } else {
                self.context.move_to(x + radius, y);
                let _ = self.context.arc(x, y, radius, 0.0, TAU);
            }
        }
        if edge.width > 0.0 {
            self.stroke(edge);
        }
        self.fill(fill);
    }

    /// Text this many pixels right of and below a point.
    pub fn label(&self, at: Point, [right, down]: Pixel, text: &str, align: Align, colour: Colour) {
        if let Some([x, y]) = self.view.shown(at) {
            self.text([x + right, y + down], text, align, colour);
        }
    }

    pub fn labels(&self) -> Labels<'_> {
        Labels::new(self, self.view)
    }

    /// The width of a line of one device pixel, which is many times quicker to draw than a wider one.
    #[cfg(feature = "web")]
    pub fn hairline(&self) -> f64 {
        1.0 / self.pixel_ratio.max(1.0)
    }

    fn trace_circle(&self, centre: Point, radius: f64) -> bool {
        let ([x, y], radius) = (self.view.pixel(centre), radius / self.view.metres_per_pixel());
        self.context.begin_path();
        radius < MAX_ARC_RADIUS && self.context.arc(x, y, radius, 0.0, TAU).is_ok()
    }

    pub(super) fn segment(&self, from: Pixel, to: Pixel) {
        self.context.move_to(from[0], from[1]);
        self.context.line_to(to[0], to[1]);
    }

    pub(super) fn stroke(&self, stroke: Stroke) {
        self.styles.set_stroke(&self.context, stroke);
        self.context.stroke();
    }

    fn fill(&self, colour: Colour) {
        self.styles.set_fill(&self.context, colour);
        self.context.fill();
    }
}

impl Lettering for Pen {
    fn width(&self, text: &str) -> f64 {
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    /// Text with a rim in the background's colour, so that it reads over lines.
    fn text(&self, [x, y]: Pixel, text: &str, align: Align, colour: Colour) {
        self.styles.set_align(&self.context, align);
        self.styles.set_stroke(&self.context, Stroke::solid(self.palette.surface.faded(0.85), 3.0));
        let _ = self.context.stroke_text(text, x, y);
        self.styles.set_fill(&self.context, colour);
        let _ = self.context.fill_text(text, x, y);
    }
}
