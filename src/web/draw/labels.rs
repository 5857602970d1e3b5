//! Text on a field or a map that never overprints.

use super::{Align, Colour, Pen};
use crate::model::Point;

const LABEL_HEIGHT_PX: f64 = 13.0;

/// Writes each label where it covers no earlier one, and stays clear of the zoom buttons.
pub(crate) struct Labels<'a> {
    pen: &'a Pen,
    /// The left, top, right and bottom of each.
    taken: Vec<[f64; 4]>,
}

impl<'a> Labels<'a> {
    pub fn new(pen: &'a Pen) -> Self {
        let [width, _] = pen.view.size();
        Self { pen, taken: vec![[width - 44.0, 0.0, width, 100.0]] }
    }

    /// Writes `text` about a pixel, and returns whether there was room.
    pub fn write(&mut self, [x, y]: [f64; 2], text: &str, align: Align, colour: Colour) -> bool {
        let length = self.pen.context.measure_text(text).map_or(0.0, |metrics| metrics.width());
        let left = match align {
            Align::Left => x,
            Align::Centre => x - length / 2.0,
            Align::Right => x - length,
        };
        let place = [left - 2.0, y - LABEL_HEIGHT_PX / 2.0, left + length + 2.0, y + LABEL_HEIGHT_PX / 2.0];
        let covers =
            |it: &[f64; 4]| place[0] < it[2] && it[0] < place[2] && place[1] < it[3] && it[1] < place[3];
        let [width, height] = self.pen.view.size();
        let is_inside = place[0] >= 0.0 && place[1] >= 0.0 && place[2] <= width && place[3] <= height;
        let has_room = is_inside && !self.taken.iter().any(covers);
        if has_room {
            self.pen.text([x, y], text, align, colour);
            self.taken.push(place);
        }
        has_room
    }

    /// Above a marker, or else on another side of it.
    pub fn name(&mut self, at: Point, text: &str, colour: Colour) {
        let sides = [
            (0.0, -15.0, Align::Centre),
            (11.0, 0.0, Align::Left),
            (-11.0, 0.0, Align::Right),
            (0.0, 15.0, Align::Centre),
        ];
        self.beside(at, sides, text, colour);
    }

    /// On the first of these sides that has room. Each is so many pixels to the right and down.
    pub fn beside(&mut self, at: Point, sides: [(f64, f64, Align); 4], text: &str, colour: Colour) {
        let [x, y] = self.pen.view.pixel(at);
        sides.into_iter().any(|(right, down, align)| self.write([x + right, y + down], text, align, colour));
    }

    pub fn keep_clear(&mut self, at: Point) {
        let [x, y] = self.pen.view.pixel(at);
        self.taken.push([x - 7.0, y - 7.0, x + 7.0, y + 5.0]);
    }
}
