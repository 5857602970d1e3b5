//! The grid and its labels, in the user's coordinates.

use super::Pen;
use crate::site::frame::Frame;
use crate::view::graticule::graticule;
use crate::view::labels::{Align, Labels};
use crate::view::{look::Stroke, text::grouped};

const SCALE_BAR_PX: f64 = 50.0;

impl Pen {
    /// Lines at round coordinates. Their labels come later, from [`Self::axis_labels`].
    pub fn grid(&self, frame: &Frame) {
        let sharp =
            |end| self.view.pixel(end).map(|at| ((at * self.pixel_ratio).floor() + 0.5) / self.pixel_ratio);
        self.context.begin_path();
        for (_, [from, to]) in graticule(frame, &self.view).into_iter().flatten() {
            self.segment(sharp(from), sharp(to));
        }
        self.stroke(Stroke::solid(self.palette.grid, 1.0 / self.pixel_ratio));
    }

    pub fn axis_labels(&self, frame: &Frame, labels: &mut Labels) {
        let ([_, height], muted, [across, up]) =
            (self.view.size(), self.palette.muted, graticule(frame, &self.view));
        let unit = if frame.is_degrees() { "°" } else { " m" };
        if frame.is_degrees() {
            draw_scale_bar(self, labels);
        }
        for (value, [bottom, _]) in across {
            let at = [self.view.pixel(bottom)[0], height - 9.0];
            labels.write(at, &(grouped(value) + unit), Align::Centre, muted);
        }
        for (value, [left, _]) in up {
            labels.write([4.0, self.view.pixel(left)[1]], &(grouped(value) + unit), Align::Left, muted);
        }
    }
}

fn draw_scale_bar(pen: &Pen, labels: &mut Labels) {
    let (length, [width, height]) = (pen.view.round_length(SCALE_BAR_PX), pen.view.size());
    let (right, y) = (width - 12.0, height - 44.0);
    let left = right - length / pen.view.metres_per_pixel();
    let corners =
        [[left, y - 5.0], [left, y], [right, y], [right, y - 5.0]].map(|pixel| pen.view.point(pixel));
    pen.path(&corners, Stroke::solid(pen.palette.ink, 1.2));
    let text = if length >= 1e3 { grouped(length / 1e3) + " km" } else { grouped(length) + " m" };
    labels.write([(left + right) / 2.0, y - 9.0], &text, Align::Centre, pen.palette.ink);
}
