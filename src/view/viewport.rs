//! Which part of the plane a canvas shows.

use crate::model::{Point, Rect, Vec2, limits};
use crate::statistics::round_step;

/// CSS pixels from the canvas's top left corner.
pub(crate) type Pixel = [f64; 2];

const MIN_PIXELS_PER_METRE: f64 = 5e-7;
const MAX_PIXELS_PER_METRE: f64 = 1e5;
/// More than the largest screen needs.
const MAX_TICKS: usize = 200;

/// A window on the plane, with equal axes and y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    centre: Point,
    pixels_per_metre: f64,
    size: Pixel,
    /// What it keeps in view as the canvas changes size, until the user pans or zooms.
    fitted: Option<Rect>,
}

impl Viewport {
    pub fn new(size: Pixel) -> Self {
        Self { centre: Point::default(), pixels_per_metre: 1.0, size, fitted: None }
    }

    pub fn fit(&mut self, rect: Rect) {
        // Room for the axes' labels and for markers at the edge.
        let room = |side: f64| (side - (0.12 * side).clamp(44.0, 64.0)).max(1.0);
        let (size, [width, height]) = (rect.size(), self.size);
        let scale = (room(width) / size.x.max(1e-3)).min(room(height) / size.y.max(1e-3));
        self.pixels_per_metre = scale.clamp(MIN_PIXELS_PER_METRE, MAX_PIXELS_PER_METRE);
        (self.centre, self.fitted) = (rect.centre(), Some(rect));
    }

    /// Fits again if `wanted` has left the view or shrunk in it, unless the user has panned or zoomed.
    pub fn keep_in_view(&mut self, wanted: Rect) {
        let (visible, length) = (self.visible(), |rect: Rect| rect.size().length());
        if self
            .fitted
            .is_some_and(|fitted| visible.union(wanted) != visible || length(wanted) < 0.5 * length(fitted))
        {
            self.fit(wanted);
        }
    }

    pub fn size(&self) -> Pixel {
        self.size
    }

    pub fn pixel(&self, point: Point) -> Pixel {
        let offset = self.centre.to(point) * self.pixels_per_metre;
        [self.size[0] / 2.0 + offset.x, self.size[1] / 2.0 - offset.y]
    }

    pub fn point(&self, [x, y]: Pixel) -> Point {
        self.centre.moved(Vec2::new(x - self.size[0] / 2.0, self.size[1] / 2.0 - y) * self.metres_per_pixel())
    }

    pub fn visible(&self) -> Rect {
        Rect::new(self.point([0.0, 0.0]), self.point(self.size))
    }

    pub fn metres_per_pixel(&self) -> f64 {
        1.0 / self.pixels_per_metre
    }

    /// The least round length that is at least `pixels` long.
    pub fn round_length(&self, pixels: f64) -> f64 {
        round_step(pixels * self.metres_per_pixel())(1.0)
    }

    pub fn resize(&mut self, width: f64, height: f64) {
        self.size = [width.max(1.0), height.max(1.0)];
        if let Some(rect) = self.fitted {
            self.fit(rect);
        }
    }

    /// Moves the picture by this many pixels.
    pub fn pan(&mut self, right: f64, down: f64) {
        let Point { x, y } = self.centre.moved(Vec2::new(-right, down) * self.metres_per_pixel());
        let within = |value: f64| value.clamp(limits::COORDINATE.min, limits::COORDINATE.max);
        (self.centre, self.fitted) = (Point::new(within(x), within(y)), None);
    }

    /// Magnifies the picture about a pixel, which stays where it is.
    pub fn zoom(&mut self, factor: f64, x: f64, y: f64) {
        let pivot = self.point([x, y]);
        self.pixels_per_metre =
            (self.pixels_per_metre * factor).clamp(MIN_PIXELS_PER_METRE, MAX_PIXELS_PER_METRE);
        let [now_x, now_y] = self.pixel(pivot);
        self.pan(x - now_x, y - now_y);
    }

    /// The pixel of a point that is in view, or near enough for its marker to be.
    pub fn shown(&self, point: Point) -> Option<Pixel> {
        const MARGIN: f64 = 30.0;
        let ([x, y], [width, height]) = (self.pixel(point), self.size());
        (x > -MARGIN && x < width + MARGIN && y > -MARGIN && y < height + MARGIN).then_some([x, y])
    }

    /// The part of a segment that is in view, by Liang and Barsky's method.
    pub fn clipped(&self, from: Point, to: Point) -> Option<[Pixel; 2]> {
        const MARGIN: f64 = 4.0;
        let (from, to) = (self.pixel(from), self.pixel(to));
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (axis, side) in self.size().into_iter().enumerate() {
            let run = to[axis] - from[axis];
            let (low, high) = ((-MARGIN - from[axis]) / run, (side + MARGIN - from[axis]) / run);
            (enter, leave) = (enter.max(low.min(high)), leave.min(low.max(high)));
        }
        let at = |share: f64| [0, 1].map(|axis| from[axis] * (1.0 - share) + to[axis] * share);
        (enter <= leave).then(|| [at(enter), at(leave)])
    }
}

/// The multiples from `low` to `high` of the least round step that is at least `spacing`.
pub(crate) fn round_values(low: f64, high: f64, spacing: f64) -> impl Iterator<Item = f64> {
    let step = round_step(spacing);
    let multiples = ((low / step(1.0)).ceil() as i64..).map(move |multiple| step(multiple as f64));
    multiples.take_while(move |&value| value <= high).take(MAX_TICKS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_its_pivot_and_ends_the_fitting() {
        let mut view = Viewport::new([400.0, 300.0]);
        view.fit(Rect::new(Point::default(), Point::new(40.0, 10.0)));
        let pivot = view.point([70.0, 20.0]);
        view.zoom(3.0, 70.0, 20.0);
        view.keep_in_view(Rect::at(Point::new(1e3, 1e3)));
        assert!(view.point([70.0, 20.0]).distance(pivot) < 1e-9);
    }

    #[test]
    fn a_line_that_diverged_is_cut_at_the_edge() {
        let (view, far) = (Viewport::new([400.0, 300.0]), Point::new(1e9, 0.0));
        assert_eq!(view.clipped(Point::default(), far).unwrap()[1].map(f64::round), [404.0, 150.0]);
        assert_eq!(view.clipped(Point::new(500.0, 0.0), far), None);
    }
}
