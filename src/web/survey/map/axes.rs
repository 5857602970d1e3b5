//! The grid and its labels, in the user's coordinates.

use super::PageMap;
use crate::model::{Point, Rect};
use crate::statistics::round_step;
use crate::web::draw::{Align, Labels, Pen, Stroke};
use crate::web::text::grouped;

const TICK_SPACING_PX: f64 = 84.0;
const SCALE_BAR_PX: f64 = 50.0;
/// Over a wider view than this, lines of latitude and longitude are far from straight.
pub(super) const MAX_VIEW_M: f64 = 1e6;

/// A line across the view, along which one coordinate has a round value.
struct Tick {
    value: f64,
    /// From the bottom or the left.
    ends: [Point; 2],
}

impl PageMap {
    pub(super) fn draw_grid(&self, pen: &Pen) {
        let lines: Vec<_> = self.ticks(pen).into_iter().flatten().map(|tick| tick.ends).collect();
        pen.segments(&lines, Stroke::solid(pen.palette.grid, 1.0));
    }

    pub(super) fn draw_axes(&self, pen: &Pen, labels: &mut Labels) {
        let ([_, height], muted, [across, up]) = (pen.view.size(), pen.palette.muted, self.ticks(pen));
        let unit = if self.frame.is_degrees() { "°" } else { " m" };
        if self.frame.is_degrees() {
            draw_scale_bar(pen, labels);
        }
        for Tick { value, ends } in across {
            labels.write(
                [pen.view.pixel(ends[0])[0], height - 9.0],
                &(grouped(value) + unit),
                Align::Centre,
                muted,
            );
        }
        for Tick { value, ends } in up {
            labels.write([4.0, pen.view.pixel(ends[0])[1]], &(grouped(value) + unit), Align::Left, muted);
        }
    }

    /// The round values of x or the longitude in view, and those of y or the latitude.
    fn ticks(&self, pen: &Pen) -> [Vec<Tick>; 2] {
        let (view, is_degrees) = (pen.view.visible(), self.frame.is_degrees());
        let [low, high] = match is_degrees {
            true if view.size().length() > MAX_VIEW_M => return Default::default(),
            true => self.degrees_in(view),
            false => [view.min, view.max].map(|corner| [corner.x, corner.y]),
        };
        [0, 1].map(|axis| {
            let step = round_step((high[axis] - low[axis]) * TICK_SPACING_PX / pen.view.size()[axis]);
            let multiples = ((low[axis] / step(1.0)).ceil() as i64..).map(|multiple| multiple as f64);
            let tick = |multiple: f64| {
                let ends = [low, high].map(|mut place| {
                    place[axis] = step(multiple);
                    self.frame.project(place)
                });
                // Past the date line, whole steps are taken off, so that the value stays round.
                let turns = if is_degrees { (step(multiple) / 360.0).round() } else { 0.0 };
                Tick { value: step(multiple - turns * (360.0 / step(1.0)).round()), ends }
            };
            multiples.take_while(|&multiple| step(multiple) <= high[axis]).take(100).map(tick).collect()
        })
    }

    /// The least longitude and latitude in `view`, and the greatest. Longitudes run on across the date line.
    pub(super) fn degrees_in(&self, view: Rect) -> [[f64; 2]; 2] {
        let [middle, _] = self.frame.unproject(view.centre());
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for (across, up) in [0.0, 0.5, 1.0].into_iter().flat_map(|across| [(across, 0.0), (across, 1.0)]) {
            let [lon, lat] = self.frame.unproject(view.lerp(across, up));
            let lon = lon - 360.0 * ((lon - middle) / 360.0).round();
            (low, high) = ([low[0].min(lon), low[1].min(lat)], [high[0].max(lon), high[1].max(lat)]);
        }
        [low, high]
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
