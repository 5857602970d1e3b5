//! The field, from the back layer to the front.

use super::{PageExplore, planning, shown::Path, surfaces};
use crate::model::{Point, Rect, Vec2};
use crate::web::draw::{Align, Colour, Dash, Look, Marker, Pen, Stroke};

use crate::{Bound, Ellipse};
use wasm_bindgen::JsValue;

/// With more anchors than this, each is drawn smaller and fainter.
const CROWD: usize = 24;

type Layer = fn(&Field);

pub(super) fn draw(explore: &PageExplore, pen: &Pen) -> Result<(), JsValue> {
    let field = Field { explore, pen, is_crowded: explore.shown.anchors.len() > CROWD };
    let show = &explore.show;
    pen.grid();
    surfaces::draw(explore, pen)?;
    field.regions();
    let layers: [(&str, Layer); 7] = [
        ("halos", |field| field.halos()),
        ("ranges", |field| field.ranges()),
        ("reported", |field| field.reported()),
        ("clouds", |field| field.clouds()),
        ("ellipses", |field| field.ellipses()),
        ("paths", |field| field.explore.shown.paths.iter().for_each(|path| field.path(path))),
        ("pulls", |field| field.explore.shown.paths.iter().for_each(|path| field.pulls(path))),
    ];
    layers.iter().filter(|(name, _)| show.has(name)).for_each(|(_, layer)| layer(&field));
    surfaces::annotate(explore, pen);
    pen.axis_labels();
    field.nodes();
    if let Some(at) = show.suggestion {
        planning::draw_suggestion(pen, at);
    }
    Ok(())
}

struct Field<'a> {
    explore: &'a PageExplore,
    pen: &'a Pen,
    is_crowded: bool,
}

impl Field<'_> {
    fn faint(&self, alpha: f64) -> Colour {
        self.pen.palette.anchor.faded(if self.is_crowded { alpha / 4.0 } else { alpha })
    }

    fn rim(&self) -> Stroke {
        Stroke::solid(self.pen.palette.surface, 2.5)
    }

    fn regions(&self) {
        let (scenario, palette) = (&self.explore.scenario, self.pen.palette);
        self.pen.rect(scenario.area, Colour::default(), Stroke::solid(palette.muted.faded(0.4), 1.0));
        let anchors = scenario.enabled_anchors().map(|anchor| anchor.region);
        let mut drawn: Vec<Rect> = Vec::new();
        for region in anchors.chain([scenario.blind, scenario.start]).filter(|region| !region.is_point()) {
            if !drawn.contains(&region) {
                self.pen.rect(
                    region,
                    self.faint(0.05),
                    Stroke { colour: self.faint(0.8), width: 1.0, dash: Dash::Dashed },
                );
                drawn.push(region);
            }
        }
    }

    fn halos(&self) {
        let shown = &self.explore.shown;
        for (&index, measurement) in shown.indices.iter().zip(&shown.measurements) {
            self.pen.disc(shown.anchors[index], measurement.sigma_a, self.faint(0.085));
        }
    }

    fn ranges(&self) {
        for measurement in &self.explore.shown.measurements {
            self.pen.circle(measurement.anchor, measurement.range, Stroke::solid(self.faint(0.22), 1.0));
        }
    }

    fn reported(&self) {
        let shown = &self.explore.shown;
        let slips: Vec<[Point; 2]> = shown
            .indices
            .iter()
            .zip(&shown.measurements)
            .map(|(&index, heard)| [shown.anchors[index], heard.anchor])
            .collect();
        self.pen.segments(&slips, Stroke::solid(self.faint(0.5), 1.0));
        let reported: Vec<Point> = slips.iter().map(|&[_, reported]| reported).collect();
        self.pen.markers(
            &reported,
            Marker::Triangle,
            3.6,
            self.pen.palette.surface,
            Stroke::solid(self.faint(0.9), 2.5),
        );
    }

    /// Errors are drawn about the shown trial's node, also where each trial has its own.
    fn clouds(&self) {
        let blind = self.explore.shown.blind;
        for tally in self.explore.statistics.clouds() {
            let points = tally.cloud.iter().map(|error| blind.moved(Vec2::new(error.x, error.y)));
            let alpha = if tally.cloud.len() < 200 { 0.7 } else { 0.36 };
            self.pen.dots(points, 2.0, Look::of(tally.estimator).colour().faded(alpha));
        }
    }

    fn ellipses(&self) {
        let PageExplore { scenario, shown, statistics, show, .. } = self.explore;
        for tally in statistics.clouds() {
            if let Some(moments) = tally.moments() {
                let stroke = Stroke::of(Look::of(tally.estimator), 1.5);
                self.pen.ellipse(
                    shown.blind.moved(moments.bias),
                    moments.covariance.ellipse(show.probability),
                    stroke,
                );
            }
        }
        if shown.paths.is_empty() {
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
        let points = path.until(iteration);
        self.pen.path(points, Stroke::solid(self.pen.palette.surface.faded(0.7), 4.5));
        self.pen.path(points, Stroke::of(look, 2.0));
        self.pen.markers(&points[1..], look.marker, 2.6, look.colour(), Stroke { width: 1.5, ..self.rim() });
        self.pen.markers(
            &[path.at(iteration)],
            look.marker,
            5.2,
            look.colour(),
            Stroke { width: 3.5, ..self.rim() },
        );
    }

    /// One arrow an anchor, to scale: together they add up to the next step.
    fn pulls(&self, path: &Path) {
        let PageExplore { scenario, shown, show, .. } = self.explore;
        let (at, colour) = (path.at(show.iteration), Look::of(path.estimator).colour());
        let gain = path.weighting.resultant(&shown.measurements, at).gain(scenario.descent.step);
        for (measurement, index) in shown.measurements.iter().zip(&shown.indices) {
            let [x, y] = path.weighting.pull(measurement, at).half_gradient;
            let pull = Vec2::new(x, y) * gain;
            self.pen.arrow(at, at.moved(pull), Stroke::solid(colour, 1.3));
            if pull.length() > 10.0 * self.pen.view.metres_per_pixel() {
                let beyond = pull * (8.0 / pull.length());
                self.pen.label(
                    at.moved(pull),
                    [beyond.x, -beyond.y],
                    &(index + 1).to_string(),
                    Align::Centre,
                    colour,
                );
            }
        }
    }

    fn nodes(&self) {
        let (PageExplore { scenario, shown, .. }, pen, palette) = (self.explore, self.pen, self.pen.palette);
        for ((anchor, &at), number) in scenario.anchors.iter().zip(&shown.anchors).zip(1_u32..) {
            let colour = palette.anchor.faded(if anchor.enabled { 1.0 } else { 0.3 });
            pen.markers(&[at], Marker::Triangle, if self.is_crowded { 4.0 } else { 8.0 }, colour, self.rim());
            if !self.is_crowded {
                let (text, ink) = if anchor.enabled {
                    (number.to_string(), palette.ink)
                } else {
                    (format!("{number} off"), palette.muted)
                };
                pen.label(at, [9.0, -8.0], &text, Align::Left, ink);
            }
        }
        pen.markers(&[shown.start], Marker::Circle, 5.5, palette.surface, Stroke::solid(palette.ink, 4.0));
        pen.markers(&[shown.blind], Marker::Star, 8.0, palette.ink, self.rim());
        for (at, name) in [(shown.start, "Initial guess"), (shown.blind, "Blind node")] {
            let is_at_right_edge = pen.view.pixel(at)[0] > pen.view.size()[0] - 90.0;
            let (offset, align) =
                if is_at_right_edge { ([8.0, 18.0], Align::Right) } else { ([12.0, -9.0], Align::Left) };
            pen.label(at, offset, name, align, palette.ink);
        }
    }
}
