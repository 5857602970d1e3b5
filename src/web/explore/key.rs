//! The key of an exported field. On the page, all this is HTML beside the field.

use super::{PageBackdrop, PageExplore, Surface, Underlay, field};
use crate::model::Rect;
use crate::web::draw::{Align, Look, PageViewport, Pen, Stroke};
use crate::web::text::metres;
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
        let (mut view, [width, height]) = (*viewport, viewport.size());
        view.pan(0.0, key_height / 2.0);
        view.resize(width, height + key_height);
        let pen = backdrop.cover(canvas, &view, Underlay::all(self))?;
        field::draw(self, &pen)?;
        let strip = Rect::new(view.point([-2.0, -2.0]), view.point([width + 2.0, key_height]));
        pen.rect(strip, pen.palette.surface, Stroke::solid(pen.palette.muted, 1.0));
        let note = if self.show.surface == Surface::Accuracy {
            self.plan_key(&pen)
        } else {
            self.estimator_key(&pen)
        };
        pen.text([10.0, 35.0], &note, Align::Left, pen.palette.muted);
        Ok(())
    }
}

impl PageExplore {
    fn estimator_key(&self, pen: &Pen) -> String {
        let rmse = |estimator| Some(self.statistics.of(estimator)?.moments()?.rmse);
        let estimators = self.estimators().map(|estimator| (Look::of(estimator), rmse(estimator)));
        let mut x = 10.0;
        for (look, rmse) in estimators.chain([(Look::BOUND, self.statistics.summary.crlb_rmse)]) {
            pen.path(&[x, x + 18.0].map(|x| pen.view.point([x, 15.0])), Stroke::of(look, 2.0));
            let text = format!("{} {}", look.label, rmse.map_or(String::new(), metres));
            pen.text([x + 22.0, 15.0], &text, Align::Left, pen.palette.ink);
            x += 28.0 + 6.2 * text.len() as f64;
        }
        format!(
            "RMSE over {} trials. Ellipses hold {:.0} %.",
            self.statistics.summary.trials,
            100.0 * self.show.probability
        )
    }

    fn plan_key(&self, pen: &Pen) -> String {
        let (plan, mut x) = (self.plan(), 10.0);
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
}
