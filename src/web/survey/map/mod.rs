//! The map of a survey. From the bottom up: a base map or the user's picture, the ground, the fixes, and the marks.

mod fixes;
mod ground;
mod marks;

use super::scene::{FixMark, Scene, colour_of_tag};
use super::unpacked;
use crate::model::{Point, Rect};
use crate::site::frame::Frame;
use crate::view::look::{Colour, Look};
use crate::view::overlay::{Focus, RadioMap, TimeSpent};
use crate::view::tiles::tiles;
use crate::web::convert::to_js;
use crate::web::draw::{PageViewport, Pen, Picture};
use std::ops::Range;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

/// How near to a fix a click must be.
const REACH_PX: f64 = 14.0;
/// A share of all that is on the map.
const MIN_SURROUNDINGS: f64 = 0.02;

/// A canvas that is being drawn on.
#[wasm_bindgen]
pub struct PageSheet(Pen);

#[wasm_bindgen]
impl PageSheet {
    /// Clears `canvas`, to the page's colour or else to nothing.
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: &HtmlCanvasElement, view: &PageViewport, is_opaque: bool) -> Result<Self, JsValue> {
        let (pen, [width, height]) = (Pen::new(canvas, &view.0)?, view.0.size());
        if !is_opaque {
            pen.context.clear_rect(0.0, 0.0, width, height);
        }
        Ok(Self(pen))
    }
}

/// A selected fix, in the order of drawing.
#[derive(Clone, Copy)]
struct Stop {
    fix: usize,
    /// Whether the stop before it is the same tag's, with no gap between.
    follows_on: bool,
}

#[wasm_bindgen]
pub struct PageMap {
    scene: Scene,
    frame: Frame,
    /// Each path's selected fixes in time order, and then those on no path.
    stops: Vec<Stop>,
    /// Which of them belong to each of the scene's paths.
    spans: Vec<Range<usize>>,
    focus: Option<Focus>,
    time_spent: Option<TimeSpent>,
    radio_map: Option<RadioMap>,
    picture: Option<Picture>,
    #[wasm_bindgen(js_name = showsEllipses)]
    pub shows_ellipses: bool,
    #[wasm_bindgen(js_name = showsTruth)]
    pub shows_truth: bool,
    #[wasm_bindgen(js_name = showsAnchorNames)]
    pub shows_anchor_names: bool,
}

#[wasm_bindgen]
impl PageMap {
    /// From [`PageSurvey::scene`](super::PageSurvey::scene), with every fix selected.
    #[wasm_bindgen(constructor)]
    pub fn new(scene: &[u8]) -> Result<Self, JsError> {
        let scene: Scene = unpacked(scene)?;
        let every_fix: Vec<usize> = (0..scene.fixes.len()).collect();
        let mut map = Self {
            frame: scene.origin.map_or(Frame::Metres, |origin| Frame::centred_on(&[origin])),
            scene,
            stops: Vec::new(),
            spans: Vec::new(),
            focus: None,
            time_spent: None,
            radio_map: None,
            picture: None,
            shows_ellipses: false,
            shows_truth: false,
            shows_anchor_names: false,
        };
        map.select(&every_fix);
        Ok(map)
    }

    /// Shows only these fixes.
    pub fn select(&mut self, fixes: &[usize]) {
        let (marks, mut is_waiting) = (&self.scene.fixes, vec![false; self.scene.fixes.len()]);
        fixes.iter().for_each(|&fix| is_waiting.get_mut(fix).into_iter().for_each(|it| *it = true));
        (self.stops, self.spans) = (Vec::with_capacity(fixes.len()), Vec::new());
        for path in &self.scene.paths {
            let (start, mut last_s) = (self.stops.len(), f64::MIN);
            for &fix in path.fixes.iter().filter(|&&fix| marks[fix].position.is_some()) {
                if std::mem::take(&mut is_waiting[fix]) {
                    let seconds = marks[fix].seconds.unwrap_or_default();
                    self.stops.push(Stop { fix, follows_on: seconds - last_s <= path.longest_wait_s });
                    last_s = seconds;
                }
            }
            self.spans.push(start..self.stops.len());
        }
        let others = (0..marks.len()).filter(|&fix| is_waiting[fix]);
        self.stops.extend(others.map(|fix| Stop { fix, follows_on: false }));
    }

    #[wasm_bindgen(js_name = setFocus)]
    pub fn set_focus(&mut self, focus: Option<Vec<u8>>) -> Result<(), JsError> {
        self.focus = focus.as_deref().map(unpacked).transpose()?;
        Ok(())
    }

    #[wasm_bindgen(js_name = setHomeRange)]
    pub fn set_home_range(&mut self, layer: Option<Vec<u8>>) -> Result<(), JsError> {
        self.time_spent = layer.as_deref().map(unpacked).transpose()?;
        Ok(())
    }

    #[wasm_bindgen(js_name = setRadioMap)]
    pub fn set_radio_map(&mut self, layer: Option<Vec<u8>>) -> Result<(), JsError> {
        self.radio_map = layer.as_deref().map(unpacked).transpose()?;
        Ok(())
    }

    /// `placement` is the x and y of the picture's bottom left corner, its width, and its turn in degrees.
    #[wasm_bindgen(js_name = setPicture)]
    pub fn set_picture(&mut self, picture: Option<HtmlCanvasElement>, placement: &[f64]) {
        self.picture = Picture::new(picture, placement);
    }

    /// The least x and y of what [`Self::fit`] shows, and then the greatest.
    pub fn bounds(&self) -> Vec<f64> {
        let Rect { min, max } = self.extent();
        vec![min.x, min.y, max.x, max.y]
    }

    pub fn fit(&self, PageViewport(view): &mut PageViewport) {
        view.fit(self.extent());
    }

    pub fn tiles(&self, PageViewport(view): &PageViewport) -> Result<JsValue, JsError> {
        to_js(&tiles(&self.frame, view))
    }

    /// Brings the picked fix to the middle if it is out of view, or fits the route that heard a transmitter.
    pub fn reveal(&self, PageViewport(view): &mut PageViewport) {
        if let Some((focus, fix)) =
            self.focus.as_ref().zip(self.focused()).filter(|(it, _)| !it.route.is_empty())
        {
            let route = focus.route.iter().map(|point| point.position);
            let points = route.chain(fix.position).chain(focus.outline.iter().map(|side| side[0]));
            // One that was heard at a single place is shown with its surroundings.
            let margin = MIN_SURROUNDINGS * self.extent().size().length();
            let with_margin = |seen: Rect| seen.union(Rect::at(seen.centre()).padded(margin));
            return view.fit(Rect::around(points).map_or(view.visible(), with_margin));
        }
        if let Some(at) =
            self.focused().and_then(|fix| fix.position).filter(|&at| !view.visible().contains(at))
        {
            let ([x, y], [width, height]) = (view.pixel(at), view.size());
            view.pan(width / 2.0 - x, height / 2.0 - y);
        }
    }

    /// The fix that is drawn nearest to a pixel, if any is near.
    #[wasm_bindgen(js_name = fixAt)]
    pub fn fix_at(&self, PageViewport(view): &PageViewport, x: f64, y: f64) -> Option<usize> {
        let (target, reach) = (view.point([x, y]), REACH_PX * view.metres_per_pixel());
        let placed =
            self.stops.iter().filter_map(|stop| Some((stop.fix, self.mark(stop).position?.distance(target))));
        placed
            .filter(|&(_, distance)| distance < reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(fix, _)| fix)
    }
}

impl PageMap {
    fn mark(&self, stop: &Stop) -> &FixMark {
        &self.scene.fixes[stop.fix]
    }

    fn focused(&self) -> Option<&FixMark> {
        self.scene.fixes.get(self.focus.as_ref()?.fix)
    }

    fn look(&self) -> Look {
        Look::of(self.scene.estimator)
    }

    /// A tag's own colour, or else the estimator's.
    fn colour(&self, tag: Option<usize>) -> Colour {
        tag.map_or_else(|| self.look().colour(), colour_of_tag)
    }

    /// A fix that is not ok can be kilometres off, and is left out.
    fn extent(&self) -> Rect {
        let fixes = self.stops.iter().map(|stop| self.mark(stop));
        let placed = fixes.flat_map(|fix| [fix.position.filter(|_| fix.is_ok), fix.truth]).flatten();
        let anchors = self.scene.anchors.iter().map(|anchor| anchor.position);
        let points = anchors
            .chain(self.scene.route.iter().copied())
            .chain(placed)
            .chain(self.scene.area.into_iter().flatten());
        Rect::around(points).unwrap_or(Rect::at(Point::default()))
    }
}
