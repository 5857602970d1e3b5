//! The grid and its labels, in the user's coordinates.

use super::PageMap;
use crate::view::graticule::graticule;
use crate::view::labels::{Align, Labels};
use crate::view::{look::Stroke, text::grouped};
use crate::web::draw::Pen;

const SCALE_BAR_PX: f64 = 50.0;

impl PageMap {
    pub(super) fn draw_grid(&self, pen: &Pen) {
        let lines: Vec<_> =
            graticule(&self.frame, &pen.view).into_iter().flatten().map(|(_, ends)| ends).collect();
        pen.segments(&lines, Stroke::solid(pen.palette.grid, 1.0));
    }

    pub(super) fn draw_axes(&self, pen: &Pen, labels: &mut Labels) {
        let ([_, height], muted, [across, up]) =
            (pen.view.size(), pen.palette.muted, graticule(&self.frame, &pen.view));
        let unit = if self.frame.is_degrees() { "°" } else { " m" };
        if self.frame.is_degrees() {
            draw_scale_bar(pen, labels);
        }
        for (value, [bottom, _]) in across {
            let at = [pen.view.pixel(bottom)[0], height - 9.0];
            labels.write(at, &(grouped(value) + unit), Align::Centre, muted);
        }
        for (value, [left, _]) in up {
            labels.write([4.0, pen.view.pixel(left)[1]], &(grouped(value) + unit), Align::Left, muted);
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
