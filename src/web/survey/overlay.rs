//! What the worker works out for the map on request: a home range or a radio map.

use super::{PageSurvey, packed, ready};
use crate::estimate::Grid;
use crate::model::Rect;
use crate::view::overlay::{RadioMap, Raster, TimeSpent};
use wasm_bindgen::prelude::*;

const RADIO_MAP_CELLS: usize = 20_000;

/// A home range for the map, and its figures.
#[wasm_bindgen(getter_with_clone)]
pub struct PageHomeRange {
    pub layer: Vec<u8>,
    pub fixes: usize,
    #[wasm_bindgen(js_name = coreM2)]
    pub core_m2: f64,
    #[wasm_bindgen(js_name = rangeM2)]
    pub range_m2: f64,
    #[wasm_bindgen(js_name = bandwidthM)]
    pub bandwidth_m: f64,
}

/// A radio map for the map, and the dB that its strongest colours stand for.
#[wasm_bindgen(getter_with_clone)]
pub struct PageRadioMap {
    pub layer: Vec<u8>,
    #[wasm_bindgen(js_name = reachDb)]
    pub reach_db: f64,
}

#[wasm_bindgen]
impl PageSurvey {
    #[wasm_bindgen(js_name = homeRange)]
    pub fn home_range(&self, tag: Option<usize>) -> Result<Option<PageHomeRange>, JsError> {
        let (survey, located) = self.results()?;
        let Some(spent) = TimeSpent::of(survey, located, &self.selected, tag) else { return Ok(None) };
        let (layer, TimeSpent { fixes, bandwidth_m, core, range, .. }) = (packed(&spent)?, spent);
        Ok(Some(PageHomeRange { layer, fixes, core_m2: core.area_m2, range_m2: range.area_m2, bandwidth_m }))
    }

    /// How much louder or fainter one anchor hears each place than distance explains, if the model knows.
    #[wasm_bindgen(js_name = radioMap)]
    pub fn radio_map(&self, anchor: usize) -> Result<Option<PageRadioMap>, JsError> {
        let (survey, model) = (ready(&self.survey)?, ready(&self.model)?);
        let truths = Rect::around(survey.fixes().iter().filter_map(|fix| fix.truth));
        let site = truths.map_or(survey.extent(), |truths| truths.union(survey.extent()));
        let grid = Grid::even(site.padded(0.15 * site.size().length().max(1.0)), RADIO_MAP_CELLS);
        let Some(decibels) = survey.radio_map(model, anchor, &grid.centres().collect::<Vec<_>>()) else {
            return Ok(None);
        };
        let reach_db = decibels.iter().fold(1.0, |reach, value| value.abs().max(reach)).ceil();
        let shadowing = Raster::new(grid, decibels.iter().map(|value| (value / reach_db) as f32).collect());
        let position = survey.stations().iter().find(|it| it.anchor == anchor).and_then(|it| it.position);
        Ok(Some(PageRadioMap { layer: packed(&RadioMap { position, shadowing })?, reach_db }))
    }
}
