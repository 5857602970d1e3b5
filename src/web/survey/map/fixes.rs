//! The selected fixes, their lines, and a walk's route. There may be 100,000, so they are drawn in parts.

use super::{PageMap, PageSheet, Stop};
use crate::model::Point;
use crate::statistics::thinned;
use crate::view::look::{Colour, Marker, Stroke};
use crate::view::overlay::RoutePoint;
use crate::web::draw::Pen;
use wasm_bindgen::prelude::*;

/// Few enough to be drawn in a millisecond or two.
const PART_SIZE: usize = 250;
/// More ellipses than this would only be a blur, so an even sample of them is drawn.
const MAX_ELLIPSES: usize = 300;
/// Over this many fixes, they are drawn smaller; and over the next, as plain dots on thin lines.
const FEW_FIXES: usize = 300;
const MANY_FIXES: usize = 5000;
/// From weak to strong, in tones that show in both schemes. The dots grow too, so colour is not the only cue.
const RSSI_RAMP: [u32; 7] = [0x7f97b0, 0x5b86dc, 0x8a63dc, 0xc04bbd, 0xe8386f, 0xf5642a, 0xffa400];

/// The colours of a route, from the weakest reading to the strongest.
#[wasm_bindgen(js_name = pageRssiColours)]
pub fn rssi_colours() -> Vec<String> {
    RSSI_RAMP.map(|digits| Colour::from_hex(digits).css()).into()
}

#[wasm_bindgen]
impl PageMap {
    /// Draws one part, counted from 0, and returns whether there are more.
    #[wasm_bindgen(js_name = drawFixes)]
    pub fn draw_fixes(&self, PageSheet(pen): &PageSheet, part: usize) -> bool {
        let heard = self.focus.as_ref().map_or(&[][..], |focus| &focus.route);
        let sizes = [self.scene.route.len(), heard.len(), self.stops.len()];
        let [route_parts, heard_parts, stop_parts] = sizes.map(|size| size.div_ceil(PART_SIZE));
        if part == 0 && self.shows_ellipses {
            self.draw_ellipses(pen);
        }
        if let Some(points) = self.scene.route.chunks(PART_SIZE).nth(part) {
            pen.dots(points.iter().copied(), 2.0, route_colour(pen));
        } else if let Some(points) = heard.chunks(PART_SIZE).nth(part - route_parts) {
            draw_levels(pen, points, heard);
        } else {
            self.draw_stops(pen, (part - route_parts - heard_parts) * PART_SIZE);
        }
        part + 1 < route_parts + heard_parts + stop_parts
    }
}

/// Pale but opaque, since a route passes the same place many times.
fn route_colour(pen: &Pen) -> Colour {
    let (muted, surface) = (pen.palette.muted.rgb, pen.palette.surface.rgb);
    let mixed = |part: usize| ((2 * u16::from(muted[part]) + 3 * u16::from(surface[part])) / 5) as u8;
    Colour { rgb: [0, 1, 2].map(mixed), alpha: 1.0 }
}

/// `points` are some of `all`, which rise in strength.
fn draw_levels(pen: &Pen, points: &[RoutePoint], all: &[RoutePoint]) {
    let (weakest, strongest) = (all[0].rssi, all[all.len() - 1].rssi);
    let step = |point: &RoutePoint| {
        let share = if strongest > weakest { (point.rssi - weakest) / (strongest - weakest) } else { 1.0 };
        (RSSI_RAMP.len() as f64 * share) as usize
    };
    for alike in points.chunk_by(|a, b| step(a) == step(b)) {
        let (step, places) = (step(&alike[0]), alike.iter().map(|point| point.position).collect::<Vec<_>>());
        let colour = Colour::from_hex(RSSI_RAMP[step.min(RSSI_RAMP.len() - 1)]);
        pen.markers(&places, Marker::Circle, 1.3 + 0.5 * step as f64, colour, Stroke::solid(colour, 0.5));
    }
}

impl PageMap {
    fn draw_ellipses(&self, pen: &Pen) {
        let visible = pen.view.visible();
        let marks = self.stops.iter().map(|stop| self.mark(stop));
        let in_view: Vec<_> =
            marks.filter(|fix| fix.position.is_some_and(|at| visible.contains(at))).collect();
        for fix in thinned(&in_view, MAX_ELLIPSES) {
            let stroke = Stroke::solid(self.colour(fix.tag).faded(0.3), pen.hairline());
            pen.ellipse(fix.position.unwrap_or_default(), fix.ellipse(), stroke);
        }
    }

    fn draw_stops(&self, pen: &Pen, mut start: usize) {
        let part = self.stops.get(start..self.stops.len().min(start + PART_SIZE)).unwrap_or_default();
        for stops in part.chunk_by(|a, b| self.mark(a).tag == self.mark(b).tag) {
            // The stop before is needed for the line that leads in.
            let with_lead = &self.stops[start.saturating_sub(1)..start + stops.len()];
            let colour = self.colour(self.mark(&stops[0]).tag);
            if self.shows_truth {
                self.draw_truth(pen, stops, with_lead);
            }
            if self.scene.has_lines {
                let width = if self.stops.len() > MANY_FIXES { pen.hairline() } else { 1.6 };
                self.draw_line(pen, with_lead, |stop| self.mark(stop).position, Stroke::solid(colour, width));
            }
            self.draw_points(pen, stops, colour);
            start += stops.len();
        }
    }

    /// Through the places of stops that follow on from each other.
    fn draw_line(&self, pen: &Pen, stops: &[Stop], place: impl Fn(&Stop) -> Option<Point>, stroke: Stroke) {
        let joined = stops.windows(2).filter(|pair| pair[1].follows_on);
        let segments: Vec<_> = joined.filter_map(|pair| Some([place(&pair[0])?, place(&pair[1])?])).collect();
        pen.segments(&segments, stroke);
    }

    fn draw_truth(&self, pen: &Pen, stops: &[Stop], with_lead: &[Stop]) {
        let (muted, marks) = (pen.palette.muted, stops.iter().map(|stop| self.mark(stop)));
        if self.scene.has_lines {
            let line = Stroke::solid(muted.faded(0.7), 1.0);
            self.draw_line(pen, with_lead, |stop| self.mark(stop).truth, line);
            return pen.dots(marks.filter_map(|fix| fix.truth), 2.0, line.colour);
        }
        let misses: Vec<_> = marks.clone().filter_map(|fix| Some([fix.position?, fix.truth?])).collect();
        pen.segments(&misses, Stroke::solid(muted.faded(0.4), pen.hairline()));
        let truths: Vec<Point> = marks.filter_map(|fix| fix.truth).collect();
        let rim = Stroke::solid(pen.palette.surface, 0.5);
        pen.markers(&truths, Marker::Star, 0.9 * self.radius(), muted, rim);
    }

    fn draw_points(&self, pen: &Pen, stops: &[Stop], colour: Colour) {
        let places = |is_ok: bool| -> Vec<Point> {
            let marks = stops.iter().map(|stop| self.mark(stop));
            marks.filter(|fix| fix.is_ok == is_ok).filter_map(|fix| fix.position).collect()
        };
        let (marker, radius, surface) = (self.marker(), self.radius(), pen.palette.surface);
        if self.stops.len() > MANY_FIXES {
            pen.dots(places(true).into_iter(), 2.0, colour);
        } else {
            let rim = if self.scene.has_lines { colour } else { surface };
            pen.markers(&places(true), marker, radius, colour, Stroke::solid(rim, radius / 3.0));
        }
        pen.markers(&places(false), marker, radius.max(1.8), surface, Stroke::solid(colour, radius.max(2.4)));
    }

    fn radius(&self) -> f64 {
        match (self.scene.has_lines, self.stops.len() > FEW_FIXES) {
            (false, false) => 3.4,
            (false, true) | (true, false) => 2.2,
            (true, true) => 1.2,
        }
    }

    /// Tags are told apart by colour, and have plain dots.
    pub(super) fn marker(&self) -> Marker {
        let has_tags = self.scene.fixes.first().is_some_and(|fix| fix.tag.is_some());
        if has_tags { Marker::Circle } else { self.look().marker }
    }
}
