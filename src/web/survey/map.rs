//! The field of a survey: anchors, fixes and their ellipses, over the user's picture.

use super::picture::Placement;
use crate::Estimator;
use crate::model::{Ellipse, Point, Rect};
use crate::statistics::thinned;
use crate::web::draw::{Align, Dash, Look, Marker, PageViewport, Pen, Stroke};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// x, y, and whether it seems misplaced.
pub(super) const ANCHOR_STRIDE: usize = 3;
/// The position, the truth and the mirror image (NaN where there is none), the ellipse, and whether it is ok.
pub(super) const FIX_STRIDE: usize = 10;
/// The centre and the radius.
pub(super) const RANGE_STRIDE: usize = 3;

/// More than these in view would only be a blur, so an even sample of them is drawn.
const MAX_FIXES: usize = 4000;
const MAX_ELLIPSES: usize = 300;
const MAX_LABELS: usize = 40;
const REACH_PX: f64 = 14.0;

type Fix = [f64; FIX_STRIDE];

#[wasm_bindgen]
pub struct PageMap {
    names: Vec<String>,
    scene: Vec<f64>,
    look: Look,
    selected: Option<usize>,
    /// The fixes that the list is narrowed to, in rising order.
    only: Option<Vec<u32>>,
    circles: Vec<f64>,
    picture: Option<(HtmlCanvasElement, Placement)>,
}

/// The point at `index` of a record, unless it has none.
fn point(record: &[f64], index: usize) -> Option<Point> {
    (!record[index].is_nan()).then(|| Point::new(record[index], record[index + 1]))
}

fn ellipse(fix: &Fix) -> Ellipse {
    Ellipse { major_m: fix[6], minor_m: fix[7], bearing_deg: fix[8] }
}

#[wasm_bindgen]
impl PageMap {
    /// From [`PageSurvey::scene`](super::PageSurvey::scene).
    #[wasm_bindgen(constructor)]
    pub fn new(names: Vec<String>, scene: Vec<f64>, estimator: &str) -> Self {
        let look = Look::of(Estimator::from_name(estimator).unwrap_or(Estimator::AnchorAware));
        Self { names, scene, look, selected: None, only: None, circles: Vec::new(), picture: None }
    }

    #[wasm_bindgen(getter = fixCount)]
    pub fn fix_count(&self) -> usize {
        self.fixes().len()
    }

    #[wasm_bindgen(js_name = showOnly)]
    pub fn show_only(&mut self, fixes: Option<Vec<u32>>) {
        self.only = fixes;
    }

    pub fn select(&mut self, fix: Option<usize>, circles: Vec<f64>) {
        (self.selected, self.circles) = (fix, circles);
    }

    /// `placement` is the x and y of the picture's bottom left corner, its width, and its turn in degrees.
    #[wasm_bindgen(js_name = setPicture)]
    pub fn set_picture(&mut self, picture: Option<HtmlCanvasElement>, placement: &[f64]) {
        self.picture = picture.zip(Placement::from_slice(placement));
    }

    /// The placement that centres a picture of this shape on the anchors.
    #[wasm_bindgen(js_name = coverAnchors)]
    pub fn cover_anchors(&self, height_over_width: f64) -> Vec<f64> {
        Placement::covering(self.bounds(false), height_over_width).to_vec()
    }

    /// The placement that carries two points of the picture, now at `from`, onto two anchors.
    #[wasm_bindgen(js_name = matchAnchors)]
    pub fn match_anchors(&self, from: &[f64], first: usize, second: usize) -> Option<Vec<f64>> {
        let anchor = |index: usize| point(self.anchors().get(index)?, 0);
        let from = [point(from.get(..2)?, 0)?, point(from.get(2..4)?, 0)?];
        Some(self.picture.as_ref()?.1.carried(from, [anchor(first)?, anchor(second)?])?.to_vec())
    }

    pub fn fit(&self, view: &mut PageViewport) {
        view.fit(self.bounds(true));
    }

    /// The fix that is drawn nearest to a pixel, if any is near.
    #[wasm_bindgen(js_name = fixAt)]
    pub fn fix_at(&self, view: &PageViewport, x: f64, y: f64) -> Option<usize> {
        let (target, mut nearest) = (view.point([x, y]), (None, REACH_PX * view.metres_per_pixel()));
        for (index, fix) in self.shown_fixes() {
            if let Some(distance) =
                point(fix, 0).map(|at| at.distance(target)).filter(|&distance| distance < nearest.1)
            {
                nearest = (Some(index), distance);
            }
        }
        nearest.0
    }

    pub fn draw(
        &self,
        canvas: &HtmlCanvasElement,
        view: &PageViewport,
        ellipses: bool,
        truth: bool,
    ) -> Result<(), JsValue> {
        let pen = Pen::new(canvas, view)?;
        match &self.picture {
            Some((picture, placement)) => placement.draw(&pen, picture)?,
            None => pen.grid(),
        }
        if let Some((min, max)) = point(&self.scene, 0).zip(point(&self.scene, 2)) {
            let edge = Stroke::of(self.look, 1.0);
            pen.rect(
                Rect { min, max },
                edge.colour.faded(0.0),
                Stroke { colour: edge.colour.faded(0.6), ..edge },
            );
        }
        let selected = self.selected.and_then(|index| self.fixes().get(index));
        self.draw_fixes(
            &pen,
            ellipses && selected.is_none(),
            truth,
            if selected.is_some() { 0.35 } else { 1.0 },
        );
        self.draw_anchors(&pen);
        if let Some(fix) = selected {
            self.draw_selected(&pen, fix);
        }
        pen.axis_labels();
        Ok(())
    }
}

impl PageMap {
    fn anchors(&self) -> &[[f64; ANCHOR_STRIDE]] {
        self.scene[4..][..ANCHOR_STRIDE * self.names.len()].as_chunks().0
    }

    fn fixes(&self) -> &[Fix] {
        self.scene[4 + ANCHOR_STRIDE * self.names.len()..].as_chunks().0
    }

    fn shown_fixes(&self) -> impl Iterator<Item = (usize, &Fix)> {
        let is_shown =
            |index: usize| self.only.as_ref().is_none_or(|only| only.binary_search(&(index as u32)).is_ok());
        self.fixes().iter().enumerate().filter(move |&(index, _)| is_shown(index))
    }

    /// A fix that is not ok can be kilometres off, and is left out.
    fn bounds(&self, with_fixes: bool) -> Rect {
        let mut points: Vec<Point> = self.anchors().iter().filter_map(|anchor| point(anchor, 0)).collect();
        for fix in self.fixes().iter().filter(|_| with_fixes) {
            points.extend(point(fix, 0).filter(|_| fix[9] > 0.0));
            points.extend(point(fix, 2));
        }
        points.extend(
            [0, 2].into_iter().filter_map(|corner| point(&self.scene, corner)).filter(|_| with_fixes),
        );
        Rect::around(points).unwrap_or(Rect::at(Point::default()))
    }

    fn draw_fixes(&self, pen: &Pen, ellipses: bool, truth: bool, strength: f64) {
        let (visible, colour, muted) =
            (pen.view.visible(), self.look.colour().faded(strength), pen.palette.muted.faded(strength));
        let is_visible = |fix: &&Fix| {
            [0, 2].into_iter().any(|index| point(*fix, index).is_some_and(|at| visible.contains(at)))
        };
        let fixes = thinned(
            &self.shown_fixes().map(|(_, fix)| fix).filter(is_visible).collect::<Vec<_>>(),
            MAX_FIXES,
        );
        let points = |keeps: &dyn Fn(&Fix) -> bool, index| -> Vec<Point> {
            fixes.iter().filter(|fix| keeps(fix)).filter_map(|&fix| point(fix, index)).collect()
        };
        let (radius, rim) =
            (if fixes.len() > MAX_ELLIPSES { 2.2 } else { 3.4 }, Stroke::solid(pen.palette.surface, 1.5));
        for fix in thinned(&fixes, if ellipses { MAX_ELLIPSES } else { 0 }) {
            if let Some(at) = point(fix, 0) {
                pen.ellipse(at, ellipse(fix), Stroke::solid(colour.faded(0.28), 1.0));
            }
        }
        if truth {
            let misses: Vec<[Point; 2]> =
                fixes.iter().filter_map(|&fix| Some([point(fix, 0)?, point(fix, 2)?])).collect();
            pen.segments(&thinned(&misses, 3 * MAX_ELLIPSES), Stroke::solid(muted.faded(0.45), 1.0));
            pen.markers(
                &points(&|_| true, 2),
                Marker::Star,
                0.9 * radius,
                muted,
                Stroke { width: 0.5, ..rim },
            );
        }
        pen.markers(&points(&|fix| fix[9] > 0.0, 0), self.look.marker, radius, colour, rim);
        pen.markers(
            &points(&|fix| fix[9] == 0.0, 0),
            self.look.marker,
            radius,
            pen.palette.surface,
            Stroke::solid(colour, 3.0),
        );
    }

    fn draw_selected(&self, pen: &Pen, fix: &Fix) {
        let (colour, ink, rim) =
            (self.look.colour(), pen.palette.ink, Stroke::solid(pen.palette.surface, 3.0));
        let range = Stroke { colour: pen.palette.anchor.faded(0.55), width: 1.0, dash: Dash::Dashed };
        for &[x, y, radius] in self.circles.as_chunks::<RANGE_STRIDE>().0.iter().take(MAX_ELLIPSES) {
            pen.circle(Point::new(x, y), radius, range);
        }
        if let Some(truth) = point(fix, 2) {
            pen.markers(&[truth], Marker::Star, 5.5, ink, rim);
        }
        if let Some(mirror) = point(fix, 4) {
            pen.markers(&[mirror], self.look.marker, 5.0, pen.palette.surface, Stroke::solid(colour, 3.0));
            pen.label(mirror, [9.0, 0.0], "or here", Align::Left, colour);
        }
        if let Some(at) = point(fix, 0) {
            pen.ellipse(at, ellipse(fix), Stroke::solid(colour, 2.0));
            pen.markers(&[at], self.look.marker, 5.0, colour, rim);
        }
    }

    fn draw_anchors(&self, pen: &Pen) {
        let (visible, colour) = (pen.view.visible(), pen.palette.anchor);
        let points: Vec<Point> = self.anchors().iter().map(|&[x, y, _]| Point::new(x, y)).collect();
        pen.markers(&points, Marker::Triangle, 5.5, colour, Stroke::solid(pen.palette.surface, 2.5));
        let (has_room, mut taken) =
            (points.iter().filter(|&&at| visible.contains(at)).count() <= MAX_LABELS, Vec::new());
        for ((&at, name), anchor) in
            points.iter().zip(&self.names).zip(self.anchors()).filter(|((at, _), _)| visible.contains(**at))
        {
            let mut text: String = name.chars().take(24).collect();
            if anchor[2] > 0.0 {
                pen.circle(at, 11.0 * pen.view.metres_per_pixel(), Stroke::solid(pen.palette.circular, 2.0));
                text += " (misplaced?)";
            }
            // A label that would cover another waits for the user to zoom in.
            let ([x, y], half) = (pen.view.pixel(at), 3.2 * text.len() as f64);
            let covers = |&[other_x, other_y, other]: &[f64; 3]| {
                (x - other_x).abs() < half + other && (y - other_y).abs() < 13.0
            };
            if anchor[2] > 0.0 || (has_room && !taken.iter().any(covers)) {
                pen.label(at, [0.0, -15.0], &text, Align::Centre, colour);
                taken.push([x, y, half]);
            }
        }
    }
}
