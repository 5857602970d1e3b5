//! The key of an exported field. On the page, all this is HTML beside the field.

use super::{PageBackdrop, PageExplore, Underlay, field};
use crate::model::Rect;
use crate::view::explore::{Explore, Surface};
use crate::view::labels::{Align, Lettering};
use crate::view::look::{Look, Stroke};
use crate::view::text::metres;
use crate::web::draw::{PageViewport, Pen};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen]
impl PageExplore {
    /// The field under a strip of `key_height` pixels, which says what it shows.
    #[wasm_bindgen(js_name = drawWithKey)]
    pub fn draw_with_key(
        &self,
        canvas: &HtmlCanvasElement,
        viewport: &PageViewport,
        backdrop: &mut PageBackdrop,
        key_height: f64,
    ) -> Result<(), JsValue> {
        let (mut view, [width, height]) = (viewport.0, viewport.0.size());
        view.pan(0.0, key_height / 2.0);
        view.resize(width, height + key_height);
        let pen = backdrop.cover(canvas, &view, Underlay::all(&self.0))?;
        field::draw(&self.0, &pen)?;
        let strip = Rect::new(view.point([-2.0, -2.0]), view.point([width + 2.0, key_height]));
        pen.rect(strip, pen.palette.surface, Stroke::solid(pen.palette.muted, 1.0));
        let key = if self.0.show.surface == Surface::Accuracy { plan_key } else { estimator_key };
        pen.text([10.0, 35.0], &key(&self.0, &pen), Align::Left, pen.palette.muted);
        Ok(())
    }
}

fn estimator_key(explore: &Explore, pen: &Pen) -> String {
    let rmse = |estimator| Some(explore.statistics.of(estimator)?.moments()?.rmse);
    let estimators = explore.estimators().map(|estimator| (Look::of(estimator), rmse(estimator)));
    let mut x = 10.0;
    for (look, rmse) in estimators.chain([(Look::BOUND, explore.statistics.summary.crlb_rmse)]) {
        pen.path(&[x, x + 18.0].map(|x| pen.view.point([x, 15.0])), Stroke::of(look, 2.0));
        let text = format!("{} {}", look.label, rmse.map_or(String::new(), metres));
        pen.text([x + 22.0, 15.0], &text, Align::Left, pen.palette.ink);
        x += 28.0 + 6.2 * text.len() as f64;
    }
    format!(
        "RMSE over {} trials. Ellipses hold {:.0} %.",
        explore.statistics.summary.trials,
        100.0 * explore.show.probability
    )
}

fn plan_key(explore: &Explore, pen: &Pen) -> String {
    let (plan, mut x) = (explore.plan(), 10.0);
    for (mark, opacity) in plan.scale {
        let swatch = Rect::new(pen.view.point([x, 9.0]), pen.view.point([x + 12.0, 21.0]));
        pen.rect(swatch, pen.palette.miss.faded(opacity), Stroke::solid(pen.palette.muted, 0.5));
        pen.text([x + 16.0, 15.0], &metres(mark), Align::Left, pen.palette.ink);
        x += 64.0;
    }
    format!(
        "A CRLB of {} is met in {:.0} % of the area. The coloured part misses it.",
        metres(plan.target),
        100.0 * plan.share
    )
}
