//! The field over its backdrop, from the back layer to the front.

use super::{planning, surfaces, underlay, weights};
use crate::model::{Point, Rect, Vec2};
use crate::simulate::{scenario::PlannedAnchor, trials::Trials};
use crate::view::explore::{Explore, Surface, ranging::Ranging, shown::Path};
use crate::view::look::{Colour, Dash, Look, Marker, Palette, Stroke};
use crate::view::{labels::Align, text::shortened};
use crate::web::draw::Pen;
use crate::{Bound, Ellipse};
use wasm_bindgen::JsValue;

const BLUR_TRIALS: u32 = 30;

type Layer = fn(&Field);

pub(super) fn draw(explore: &Explore, pen: &Pen) -> Result<(), JsValue> {
    let field = Field { explore, pen, is_crowded: explore.is_crowded() };
    let show = &explore.show;
    if show.large_text && pen.view.size()[0] > 500.0 {
        pen.enlarge_text();
    }
    surfaces::draw(explore, pen)?;
    field.regions();
    let layers: [(&str, Layer); 10] = [
        ("blur", |field| field.blur()),
        ("ranges", |field| field.ranges(Stroke::solid(field.faint(0.22), 1.0))),
        ("rings", |field| field.ranges(Stroke::solid(field.pen.palette.range.faded(0.8), 1.8))),
        ("clouds", |field| field.clouds()),
        ("ellipses", |field| field.ellipses()),
        ("weights", |field| weights::draw(field.explore, field.pen)),
        ("reported", |field| field.reported()),
        ("paths", |field| field.explore.paths().for_each(|path| field.path(path))),
        ("pulls", |field| field.explore.paths().for_each(|path| field.pulls(path))),
        ("shares", |field| weights::label(field.explore, field.pen)),
    ];
    layers.iter().filter(|(name, _)| show.has(name)).for_each(|(_, layer)| layer(&field));
    surfaces::annotate(explore, pen);
    field.anchors();
    field.names();
    field.node_and_guess();
    planning::draw_suggestions(pen, &show.suggestions);
    Ok(())
}

struct Field<'a> {
    explore: &'a Explore,
    pen: &'a Pen,
    is_crowded: bool,
}

impl Field<'_> {
    fn faint(&self, alpha: f64) -> Colour {
        underlay::faint(self.pen, alpha, self.is_crowded)
    }

    fn rim(&self) -> Stroke {
        Stroke::solid(self.pen.palette.surface, 2.5)
    }

    fn regions(&self) {
        let (scenario, palette) = (&self.explore.scenario, self.pen.palette);
        if !self.explore.show.omits("spares") {
            self.pen.rect(scenario.area, Colour::default(), Stroke::solid(palette.muted.faded(0.4), 1.0));
        }
        if self.explore.show.surface == Surface::Accuracy {
            // The map is clear where it meets the target, and what it does not cover must not look the same.
            self.pen.shade_outside(scenario.area, palette.muted.faded(0.16));
        }
        let anchors = scenario.enabled_anchors().map(|anchor| anchor.region);
        let mut drawn: Vec<Rect> = Vec::new();
        for region in anchors.chain([scenario.blind, scenario.start]).filter(|region| !region.is_point()) {
            if !drawn.contains(&region) {
                let edge = Stroke { colour: self.faint(0.8), width: 1.0, dash: Dash::Dashed };
                self.pen.rect(region, self.faint(0.05), edge);
                drawn.push(region);
            }
        }
    }

    /// The band that holds 95 % of the first anchor's ranges, and the ranges of the first trials.
    fn blur(&self) {
        let Self { explore, pen, .. } = *self;
        let Some(Ranging { band: [near, far], .. }) = Ranging::new(explore) else { return };
        let (centre, colour) = (explore.shown.anchors[explore.shown.indices[0]], pen.palette.range);
        let width = (far - near) / pen.view.metres_per_pixel();
        pen.circle(centre, (near + far) / 2.0, Stroke::solid(colour.faded(0.14), width));
        for trial in Trials::draw(&explore.scenario, 0..BLUR_TRIALS).iter() {
            let heard = trial.measurements[0];
            pen.circle(heard.anchor, heard.range, Stroke::solid(colour.faded(0.35), 1.0));
        }
    }

    fn ranges(&self, stroke: Stroke) {
        for measurement in &self.explore.shown.measurements {
            self.pen.circle(measurement.anchor, measurement.range, stroke);
        }
    }

    fn reported(&self) {
        let shown = &self.explore.shown;
        // One at a time: a rasteriser is slow on one path whose parts are far apart.
        for (&index, heard) in shown.indices.iter().zip(&shown.measurements) {
            if heard.sigma_a > 0.0 && !self.is_crowded {
                underlay::draw_reported(self.pen, [shown.anchors[index], heard.anchor], false);
            }
        }
    }

    /// Errors are drawn about the shown trial's node, also where each trial has its own.
    fn clouds(&self) {
        let blind = self.explore.shown.blind;
        let dots = self.explore.statistics.clouds().iter().flat_map(|tally| {
            let colour =
                Look::of(tally.estimator).colour().faded(if tally.cloud.len() < 200 { 0.7 } else { 0.36 });
            tally.cloud.iter().map(move |error| (blind.moved(Vec2::new(error.x, error.y)), colour))
        });
        // A canvas that cannot take an image has already failed on the backdrop.
        let _ = self.pen.cloud(dots);
    }

    fn ellipses(&self) {
        let Explore { scenario, shown, statistics, show, .. } = self.explore;
        for tally in statistics.clouds() {
            if let Some(moments) = tally.moments() {
                let (centre, ellipse) =
                    (shown.blind.moved(moments.bias), moments.covariance.ellipse(show.probability));
                self.pen.ellipse(centre, ellipse, Stroke::of(Look::of(tally.estimator), 1.5));
            }
        }
        if shown.paths.is_empty() || show.omits("bound") {
            return;
        }
        let stroke = Stroke::of(Look::BOUND, 1.7);
        if let Some(covariance) = statistics.summary.crlb_covariance {
            self.pen.ellipse(shown.blind, covariance.ellipse(show.probability), stroke);
        } else if let Bound::Unbounded { bearing_deg } = scenario.central_bound() {
            let major_m = self.pen.view.visible().union(Rect::at(shown.blind)).size().length();
            self.pen.ellipse(shown.blind, Ellipse { major_m, minor_m: 0.0, bearing_deg }, stroke);
        }
    }

    fn path(&self, path: &Path) {
        let (look, iteration) = (Look::of(path.estimator), self.explore.show.iteration);
        let points = spaced(path.until(iteration), 3.0 * self.pen.view.metres_per_pixel());
        self.pen.path(&points, Stroke::of(look, 2.0));
        for &point in &points[1..] {
            self.pen.markers(&[point], look.marker, 2.6, look.colour(), Stroke { width: 0.0, ..self.rim() });
        }
    }

    fn estimate(&self, path: &Path) {
        let (look, at) = (Look::of(path.estimator), path.at(self.explore.show.iteration));
        self.pen.markers(&[at], look.marker, 5.2, look.colour(), Stroke { width: 3.5, ..self.rim() });
    }

    /// One arrow an anchor, to scale: together they add up to the next step.
    fn pulls(&self, path: &Path) {
        let Explore { scenario, shown, show, .. } = self.explore;
        let (at, colour) = (path.at(show.iteration), Look::of(path.estimator).colour());
        let gain = path.weighting.resultant(&shown.measurements, at).gain(scenario.descent.step);
        for (measurement, index) in shown.measurements.iter().zip(&shown.indices) {
            let [x, y] = path.weighting.pull(measurement, at).half_gradient;
            let pull = Vec2::new(x, y) * gain;
            self.pen.arrow(at, at.moved(pull), Stroke::solid(colour, 1.3));
            if pull.length() > 10.0 * self.pen.view.metres_per_pixel() {
                let (beyond, number) = (pull * (8.0 / pull.length()), (index + 1).to_string());
                self.pen.label(at.moved(pull), [beyond.x, -beyond.y], &number, Align::Centre, colour);
            }
        }
    }

    /// The anchors that are drawn, each with its place and its number.
    fn shown_anchors(&self) -> impl Iterator<Item = (&PlannedAnchor, Point, u32)> {
        let Explore { scenario, shown, show, .. } = self.explore;
        let all = scenario.anchors.iter().zip(&shown.anchors).zip(1..);
        all.map(|((anchor, &at), number)| (anchor, at, number))
            .filter(|(anchor, ..)| anchor.enabled || !show.omits("spares"))
    }

    fn anchors(&self) {
        let (size, rim) =
            if self.is_crowded { (4.0, Stroke { width: 0.0, ..self.rim() }) } else { (8.0, self.rim()) };
        for (anchor, at, _) in self.shown_anchors() {
            let fill = self.pen.palette.anchor.faded(if anchor.enabled { 1.0 } else { 0.3 });
            self.pen.markers(&[at], Marker::Triangle, size, fill, rim);
        }
    }

    /// An anchor's name that would cover another waits until the user zooms in.
    fn names(&self) {
        let (Explore { shown, show, .. }, mut labels) = (self.explore, self.pen.labels());
        let Palette { ink, muted, .. } = self.pen.palette;
        let estimates_are_right =
            self.estimated().map(|path| path.at(None).x - shown.blind.x).sum::<f64>() > 0.0;
        labels.beside(shown.blind, corners(estimates_are_right), "Blind node", ink);
        labels.keep_clear(shown.blind);
        if !show.omits("guess") {
            labels.beside(shown.start, corners(false), "Initial guess", ink);
            labels.keep_clear(shown.start);
        }
        if self.is_crowded {
            return;
        }
        self.shown_anchors().for_each(|(_, at, _)| labels.keep_clear(at));
        // On a phone, few whole names would find room.
        let most_characters = (self.pen.view.size()[0] / 42.0) as usize;
        for (anchor, at, number) in self.shown_anchors() {
            let name =
                anchor.name.as_ref().map_or(number.to_string(), |name| shortened(name, most_characters));
            let (text, colour) = if anchor.enabled { (name, ink) } else { (name + " off", muted) };
            labels.beside(at, corners(false), &text, colour);
        }
    }

    /// The paths whose estimates are drawn.
    fn estimated(&self) -> impl Iterator<Item = &Path> {
        let show = &self.explore.show;
        self.explore.paths().filter(|_| show.has("paths") || show.has("weights"))
    }

    fn node_and_guess(&self) {
        let (Explore { shown, show, .. }, pen) = (self.explore, self.pen);
        let Palette { ink, surface, .. } = pen.palette;
        if !show.omits("guess") {
            pen.markers(&[shown.start], Marker::Circle, 5.5, surface, Stroke::solid(ink, 4.0));
        }
        self.estimated().for_each(|path| self.estimate(path));
        pen.markers(&[shown.blind], Marker::Star, 8.0, ink, self.rim());
    }
}

/// Where a node's name may go: above it, or else below.
fn corners(prefers_left: bool) -> [(f64, f64, Align); 4] {
    let (right, left) = ((10.0, Align::Left), (-10.0, Align::Right));
    let [first, second] = if prefers_left { [left, right] } else { [right, left] };
    [(first, -9.0), (second, -9.0), (first, 9.0), (second, 9.0)]
        .map(|((across, align), down)| (across, down, align))
}

/// The ends of a path, and those points between that are `gap` from the one before. Most iterates are on one pixel.
fn spaced(points: &[Point], gap: f64) -> Vec<Point> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, last| last.distance(*next) < gap);
    kept.extend(points.last());
    kept
}
