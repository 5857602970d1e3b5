//! Text on a field or a map that never overprints.

use super::look::Colour;
use super::viewport::{Pixel, Viewport};
use crate::model::Point;

const LABEL_HEIGHT_PX: f64 = 13.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

/// What labels are written with.
pub(crate) trait Lettering {
    fn width(&self, text: &str) -> f64;
    /// `at` is at half the text's height.
    fn text(&self, at: Pixel, text: &str, align: Align, colour: Colour);
}

/// Writes each label where it covers no earlier one, and stays clear of the zoom buttons.
pub(crate) struct Labels<'a> {
    pen: &'a dyn Lettering,
    view: Viewport,
    /// The left, top, right and bottom of each.
    taken: Vec<[f64; 4]>,
}

impl<'a> Labels<'a> {
    pub fn new(pen: &'a dyn Lettering, view: Viewport) -> Self {
        let [width, _] = view.size();
        Self { pen, view, taken: vec![[width - 44.0, 0.0, width, 100.0]] }
    }

    /// Writes `text` about a pixel, and returns whether there was room.
    pub fn write(&mut self, [x, y]: [f64; 2], text: &str, align: Align, colour: Colour) -> bool {
        let length = self.pen.width(text);
        let left = match align {
            Align::Left => x,
            Align::Centre => x - length / 2.0,
            Align::Right => x - length,
        };
        let place = [left - 2.0, y - LABEL_HEIGHT_PX / 2.0, left + length + 2.0, y + LABEL_HEIGHT_PX / 2.0];
        let covers =
            |it: &[f64; 4]| place[0] < it[2] && it[0] < place[2] && place[1] < it[3] && it[1] < place[3];
        let [width, height] = self.view.size();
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
        let [x, y] = self.view.pixel(at);
        sides.into_iter().any(|(right, down, align)| self.write([x + right, y + down], text, align, colour));
    }

    pub fn keep_clear(&mut self, at: Point) {
        let [x, y] = self.view.pixel(at);
        self.taken.push([x - 7.0, y - 7.0, x + 7.0, y + 5.0]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::RefCell;

    impl Lettering for RefCell<Vec<Pixel>> {
        fn width(&self, text: &str) -> f64 {
            6.0 * text.len() as f64
        }
        fn text(&self, at: Pixel, _: &str, _: Align, _: Colour) {
            self.borrow_mut().push(at);
        }
    }

    #[test]
    fn names_take_the_free_sides_of_a_marker_and_stay_on_the_canvas() {
        let written = RefCell::new(Vec::new());
        let mut labels = Labels::new(&written, Viewport::new([400.0, 300.0]));
        for x in [0.0, 0.0, 0.0, 0.0, 0.0, -195.0] {
            labels.name(Point::new(x, 0.0), "owl", Colour::default());
        }
        assert_eq!(
            written.take(),
            [[200.0, 135.0], [211.0, 150.0], [189.0, 150.0], [200.0, 165.0], [16.0, 150.0]]
        );
    }
}
