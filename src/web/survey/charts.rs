//! The charts of a model.

use crate::view::chart::survey;
use crate::web::{chart::PageChart, convert::from_js};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = pageFitChart)]
pub fn fit_chart(points: &[f64], p0_dbm: f64, eta: f64) -> PageChart {
    PageChart(survey::fit(points, p0_dbm, eta))
}

#[wasm_bindgen(js_name = pageErrorChart)]
pub fn error_chart(curves: JsValue) -> Result<PageChart, JsError> {
    Ok(PageChart(survey::errors(from_js(curves)?)))
}
