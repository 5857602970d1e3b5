//! The part of the plane that every panel shows, and its scale.

use super::marks::{INK, MUTED};
use crate::model::{Point, Rect, Vec2};
use crate::report::record::Record;
use crate::site::{Site, frame::Frame};
use crate::statistics::round_step;

/// A position further from the site than this many times its size is left beyond the edge.
const MAX_REACH: f64 = 1.5;
const MIN_SIDE_M: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct View {
    pub area: Rect,
    /// Pixels in a metre.
    pub scale: f64,
    pub width: f64,
    pub height: f64,
}

impl View {
    /// The largest view of everything that fits in so many pixels.
    pub fn of(site: &Site, records: &[Record], [width, height]: [f64; 2]) -> Self {
        let fixed = site.extent();
        let reach = fixed.padded(MAX_REACH * fixed.size().longer_side().max(10.0));
        let positions = records.iter().filter_map(|record| record.row.location.position);
        let all = positions.filter(|&at| reach.contains(at)).map(Rect::at).fold(fixed, Rect::union);
        // Anchors along one line still get a panel with some height.
        let longer = all.size().longer_side().max(MIN_SIDE_M);
        let half = Vec2::new(all.size().x.max(0.4 * longer), all.size().y.max(0.3 * longer)) * 0.5;
        let area = Rect::new(all.centre().moved(half * -1.0), all.centre().moved(half)).padded(0.06 * longer);
        let scale = (width / area.size().x).min(height / area.size().y);
        Self { area, scale, width: (scale * area.size().x).round(), height: (scale * area.size().y).round() }
    }

    /// From the panel's top left corner.
    pub fn pixel(&self, point: Point) -> [f64; 2] {
        [(point.x - self.area.min.x) * self.scale, (self.area.max.y - point.y) * self.scale]
    }

    /// The data of a path through these points.
    pub fn line(&self, points: impl IntoIterator<Item = Point>) -> String {
        let pairs = points.into_iter().map(|point| self.pixel(point)).map(|[x, y]| format!("{x:.1} {y:.1}"));
        format!("M{}", pairs.collect::<Vec<_>>().join(" "))
    }

    /// The border and the scale bar, and ticks if the user's coordinates are metres.
    pub fn scales(&self, frame: &Frame) -> String {
        let (Self { area, scale, width, height }, mut ticks, mut numbers) =
            (*self, String::new(), String::new());
        let step = round_step(64.0 / scale);
        let multiples = |from: f64, to: f64| {
            ((from / step(1.0)).ceil() as i64..=(to / step(1.0)).floor() as i64)
                .map(|count| step(count as f64))
        };
        if !frame.is_degrees() {
            for metres in multiples(area.min.x, area.max.x) {
                let (x, y) = ((metres - area.min.x) * scale, height + 16.0);
                ticks += &format!("M{x:.1} {height}v4");
                numbers += &format!("<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{metres}</text>");
            }
            for metres in multiples(area.min.y, area.max.y) {
                let y = (area.max.y - metres) * scale;
                ticks += &format!("M0 {y:.1}h-4");
                numbers +=
                    &format!("<text x=\"-6\" y=\"{:.1}\" text-anchor=\"end\">{metres}</text>", y + 3.5);
            }
        }
        let (metres, y) = (step(1.0), height + if frame.is_degrees() { 20.0 } else { 36.0 });
        let length = if metres < 1e3 { format!("{metres} m") } else { format!("{} km", metres / 1e3) };
        format!(
            "<path d=\"M0 0H{width}V{height}H0Z{ticks}\" fill=\"none\" stroke=\"#b8bec7\"/>\n\
             <g font-size=\"10\" fill=\"{MUTED}\">{numbers}</g>\n\
             <path class=\"scale\" d=\"M0 {}v5h{:.1}v-5\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.5\"/>\
             <text x=\"{:.1}\" y=\"{}\">{length}</text>\n",
            y - 5.0,
            metres * scale,
            metres * scale + 7.0,
            y + 1.0,
        )
    }
}
