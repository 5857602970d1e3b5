//! The simulated samples that the page offers.

use crate::survey::sample;
use crate::web::convert::{failure, to_js};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
struct SampleTable {
    name: &'static str,
    text: String,
}

/// The tables of "survey", "moving" or "walk".
#[wasm_bindgen(js_name = pageSample)]
pub fn sample(which: &str) -> Result<JsValue, JsError> {
    let (names, texts): (&[_], Vec<String>) = match which {
        "survey" => (&["anchors.csv", "readings.csv", "truth.csv"], sample::tables().into()),
        "moving" => (&["receivers.csv", "log.csv", "truth.csv"], sample::moving::tables().into()),
        "walk" => (&["walk.csv", "truth.csv"], sample::walk::tables().into()),
        _ => return Err(failure("no such sample")),
    };
    to_js(&names.iter().zip(texts).map(|(name, text)| SampleTable { name, text }).collect::<Vec<_>>())
}
