//! One anchor's reading and the ranges that it could have given, for the tour.

use super::PageExplore;
use crate::simulate::trials::Trials;
use crate::web::convert::to_js;
use crate::web::draw::{Pen, Stroke};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// 95 % of a Gaussian is within this many standard deviations.
const Z_95: f64 = 1.96;
const BLUR_TRIALS: u32 = 30;

/// Of the first anchor that is switched on, in the trial shown.
#[derive(Serialize)]
struct Ranging {
    rssi_dbm: f64,
    range: f64,
    /// From the node to where the anchor truly is.
    distance: f64,
    /// The ranges between which 95 % of readings fall.
    band: [f64; 2],
    /// From where the anchor is to where it says it is.
    position_error: f64,
}

impl Ranging {
    fn new(PageExplore { scenario, shown, .. }: &PageExplore) -> Option<Self> {
        let (&index, heard) = shown.indices.first().zip(shown.measurements.first())?;
        let (distance, spread) =
            (shown.blind.distance(shown.anchors[index]), scenario.anchors[index].sigma_p);
        Some(Self {
            rssi_dbm: scenario.path_loss.rssi_at(heard.range),
            range: heard.range,
            distance,
            band: [Z_95, -Z_95].map(|z| scenario.path_loss.shadowed_range(distance, z * spread)),
            position_error: heard.anchor.distance(shown.anchors[index]),
        })
    }
}

#[wasm_bindgen]
impl PageExplore {
    /// See `Ranging` in www/explore/types.js.
    #[wasm_bindgen(unchecked_return_type = "object | null")]
    pub fn ranging(&self) -> Result<JsValue, JsError> {
        to_js(&Ranging::new(self))
    }
}

/// The band that holds 95 % of the first anchor's ranges, and the ranges of the first trials.
pub(super) fn draw_blur(explore: &PageExplore, pen: &Pen) {
    let Some(Ranging { band: [near, far], .. }) = Ranging::new(explore) else { return };
    let (centre, colour) = (explore.shown.anchors[explore.shown.indices[0]], pen.palette.range);
    let width = (far - near) / pen.view.metres_per_pixel();
    pen.circle(centre, (near + far) / 2.0, Stroke::solid(colour.faded(0.14), width));
    for trial in Trials::draw(&explore.scenario, 0..BLUR_TRIALS).iter() {
        let heard = trial.measurements[0];
        pen.circle(heard.anchor, heard.range, Stroke::solid(colour.faded(0.35), 1.0));
    }
}
