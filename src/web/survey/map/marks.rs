//! What lies over the fixes: anchors, the picked fix, the tags at one moment, and labels.

use super::{PageMap, PageSheet, Stop};
use crate::model::Point;
use crate::statistics::thinned;
use crate::view::labels::{Align, Labels};
use crate::view::look::{Dash, Marker, Stroke};
use crate::view::text;
use crate::web::draw::Pen;
use crate::web::survey::scene::{FixMark, PathMark};
use wasm_bindgen::prelude::*;

const MAX_LABEL_CHARS: usize = 24;
/// With more than this many of a kind in view, names wait until the user zooms in.
const MAX_LABELS: usize = 40;
/// A trail has up to this many fixes, and all trails together up to the next.
const TRAIL_STOPS: usize = 30;
const ALL_TRAIL_STOPS: usize = 480;
/// A trail fades in this many steps.
const TRAIL_SHADES: usize = 3;

#[wasm_bindgen]
impl PageMap {
    /// With `seconds`, each tag is shown where it was then. `credit` goes in a corner.
    #[wasm_bindgen(js_name = drawMarks)]
    pub fn draw_marks(&self, PageSheet(pen): &PageSheet, seconds: Option<f64>, credit: Option<String>) {
        let mut labels = pen.labels();
        if let Some(credit) = credit {
            let [width, height] = pen.view.size();
            labels.write([width - 6.0, height - 26.0], &credit, Align::Right, pen.palette.ink);
        }
        pen.axis_labels(&self.frame, &mut labels);
        let anchors: Vec<Point> = self.scene.anchors.iter().map(|anchor| anchor.position).collect();
        let in_view: Vec<Point> = anchors.into_iter().filter(|&at| pen.view.visible().contains(at)).collect();
        let rim = Stroke::solid(pen.palette.surface, 2.5);
        pen.markers(&thinned(&in_view, 1000), Marker::Triangle, 5.5, pen.palette.anchor, rim);
        in_view.iter().take(MAX_LABELS).for_each(|&at| labels.keep_clear(at));
        if let Some(at) = self.radio_map.as_ref().and_then(|map| map.position) {
            pen.circle(at, 11.0 * pen.view.metres_per_pixel(), Stroke::solid(pen.palette.ink, 2.0));
        }
        self.draw_focus(pen, &mut labels);
        match seconds {
            Some(seconds) => self.draw_moment(pen, seconds, &mut labels),
            None if self.scene.has_lines && self.focus.is_none() => self.name_tracks(pen, &mut labels),
            None => {}
        }
        self.name_transmitters(pen, &mut labels);
        self.name_anchors(pen, self.shows_anchor_names && in_view.len() <= MAX_LABELS, &mut labels);
    }
}

impl PageMap {
    fn name_anchors(&self, pen: &Pen, names_all: bool, labels: &mut Labels) {
        for anchor in self.scene.anchors.iter().filter(|anchor| anchor.is_misplaced) {
            let ring = Stroke::solid(pen.palette.circular, 2.0);
            pen.circle(anchor.position, 11.0 * pen.view.metres_per_pixel(), ring);
            labels.name(anchor.position, &format!("{} (misplaced?)", shortened(&anchor.name)), ring.colour);
        }
        for anchor in self.scene.anchors.iter().filter(|anchor| names_all && !anchor.is_misplaced) {
            if pen.view.visible().contains(anchor.position) {
                labels.name(anchor.position, &shortened(&anchor.name), pen.palette.muted);
            }
        }
    }

    /// At each one's last fix.
    fn name_tracks(&self, pen: &Pen, labels: &mut Labels) {
        let spans = self.scene.paths.iter().zip(&self.spans);
        let ends = spans.filter_map(|(path, span)| Some((path, self.mark(self.stops[span.clone()].last()?))));
        let ends: Vec<_> = ends.take(MAX_LABELS + 1).collect();
        if ends.len() <= MAX_LABELS {
            self.draw_heads(pen, &ends, false, labels);
        }
    }

    fn draw_heads(
        &self,
        pen: &Pen,
        heads: &[(&PathMark, &FixMark)],
        with_ellipses: bool,
        labels: &mut Labels,
    ) {
        let are_few = heads.len() <= MAX_LABELS;
        heads.iter().for_each(|(_, fix)| self.draw_head(pen, fix, with_ellipses && are_few));
        let placed = heads.iter().filter_map(|(path, fix)| Some((&path.name, fix.position?)));
        let in_view = placed.filter(|&(_, at)| are_few && pen.view.visible().contains(at));
        in_view.clone().for_each(|(_, at)| labels.keep_clear(at));
        in_view.for_each(|(name, at)| labels.name(at, &shortened(name), pen.palette.ink));
    }

    fn name_transmitters(&self, pen: &Pen, labels: &mut Labels) {
        let stops = self.stops.iter().filter(|_| self.focus.is_none());
        let named =
            stops.map_while(|stop| Some((self.scene.transmitters.get(stop.fix)?, self.mark(stop).position)));
        let placed =
            named.filter_map(|(name, at)| Some((name, at.filter(|&at| pen.view.visible().contains(at))?)));
        let in_view: Vec<_> = placed.take(MAX_LABELS + 1).collect();
        if in_view.len() <= MAX_LABELS {
            in_view.iter().for_each(|&(_, at)| labels.keep_clear(at));
            in_view.iter().for_each(|&(name, at)| labels.name(at, &shortened(name), pen.palette.ink));
        }
    }

    fn draw_focus(&self, pen: &Pen, labels: &mut Labels) {
        let Some((focus, fix)) = self.focus.as_ref().zip(self.focused()) else { return };
        let (colour, surface) = (self.colour(fix.tag), pen.palette.surface);
        for circle in focus.circles.iter().take(MAX_LABELS) {
            let colour =
                if circle.is_blocked { pen.palette.circular } else { pen.palette.anchor.faded(0.45) };
            pen.circle(circle.centre, circle.radius_m, Stroke { colour, width: 1.0, dash: Dash::Dashed });
            if circle.is_blocked {
                labels.name(circle.centre, "blocked", colour);
            }
        }
        if let Some(truth) = fix.truth {
            pen.markers(&[truth], Marker::Star, 5.5, pen.palette.ink, Stroke::solid(surface, 3.0));
        }
        if let Some(mirror) = fix.mirror {
            pen.markers(&[mirror], self.marker(), 5.0, surface, Stroke::solid(colour, 3.0));
            labels.name(mirror, "or here", colour);
        }
        pen.segments(&focus.outline, Stroke::solid(surface, 4.5));
        pen.segments(&focus.outline, Stroke::solid(colour, 2.0));
        self.draw_head(pen, fix, focus.outline.is_empty());
        if let Some((name, at)) = self.scene.transmitters.get(focus.fix).zip(fix.position) {
            labels.name(at, &shortened(name), pen.palette.ink);
        }
    }

    fn draw_head(&self, pen: &Pen, fix: &FixMark, with_ellipse: bool) {
        let (Some(at), colour, surface) = (fix.position, self.colour(fix.tag), pen.palette.surface) else {
            return;
        };
        if with_ellipse {
            let colour = colour.faded(if fix.is_ok { 1.0 } else { 0.4 });
            pen.ellipse(at, fix.ellipse(), Stroke::solid(colour, 1.6));
        }
        let (fill, rim) = if fix.is_ok { (colour, surface) } else { (surface, colour) };
        pen.markers(&[at], self.marker(), 5.0, fill, Stroke::solid(rim, 3.0));
    }

    /// Each tag that was heard shortly before `seconds`, with its trail and its ellipse.
    fn draw_moment(&self, pen: &Pen, seconds: f64, labels: &mut Labels) {
        let time = |stop: &Stop| self.mark(stop).seconds.unwrap_or_default();
        let mut present: Vec<(&PathMark, &[Stop])> = Vec::new();
        for (path, span) in self.scene.paths.iter().zip(&self.spans) {
            let stops = &self.stops[span.clone()];
            let past = &stops[..stops.partition_point(|stop| time(stop) <= seconds)];
            if past.last().is_some_and(|last| seconds - time(last) <= path.longest_wait_s) {
                present.push((path, past));
            }
        }
        let present = thinned(&present, ALL_TRAIL_STOPS);
        let length = TRAIL_STOPS.min(ALL_TRAIL_STOPS / present.len().max(1));
        present.iter().for_each(|(_, past)| self.draw_trail(pen, &past[past.len().saturating_sub(length)..]));
        let heads: Vec<_> =
            present.iter().map(|&(path, past)| (path, self.mark(&past[past.len() - 1]))).collect();
        self.draw_heads(pen, &heads, true, labels);
    }

    fn draw_trail(&self, pen: &Pen, stops: &[Stop]) {
        let since_gap = &stops[stops.iter().rposition(|stop| !stop.follows_on).unwrap_or(0)..];
        let points: Vec<Point> = since_gap.iter().filter_map(|stop| self.mark(stop).position).collect();
        let colour = self.colour(self.mark(&stops[0]).tag);
        for shade in 0..TRAIL_SHADES {
            let [from, to] = [shade, shade + 1].map(|end| end * (points.len() - 1) / TRAIL_SHADES);
            let strength = (shade + 1) as f64 / TRAIL_SHADES as f64;
            pen.path(&points[from..=to], Stroke::solid(colour.faded(strength), 1.0 + 1.5 * strength));
        }
    }
}

fn shortened(name: &str) -> String {
    text::shortened(name, MAX_LABEL_CHARS)
}
