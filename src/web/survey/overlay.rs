//! What the worker works out for the map on request: a fix's readings, a home range, or a radio map.

use super::home_range::{HomeRange, Visit, visits};
use super::{PageSurvey, packed, ready};
use crate::estimate::Grid;
use crate::model::{Point, Rect};
use crate::report::paths::Path;
use crate::survey::Status;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

const RADIO_MAP_CELLS: usize = 20_000;

/// The fix that the user has picked.
#[derive(Serialize, Deserialize)]
pub(super) struct Focus {
    pub fix: usize,
    pub circles: Vec<RangeCircle>,
    /// From the weakest reading to the strongest.
    pub route: Vec<RoutePoint>,
    /// Of a transmitter's 95 % region, which need not be an ellipse.
    pub outline: Vec<[Point; 2]>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RangeCircle {
    pub centre: Point,
    pub radius_m: f64,
    pub is_blocked: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RoutePoint {
    pub position: Point,
    pub rssi: f64,
}

/// A value for each cell of a grid.
#[derive(Serialize, Deserialize)]
pub(super) struct Raster {
    corners: [Point; 2],
    columns: usize,
    pub values: Vec<f32>,
}

impl Raster {
    fn new(grid: Grid, values: Vec<f32>) -> Self {
        Self { corners: [grid.view.min, grid.view.max], columns: grid.columns, values }
    }

    pub fn grid(&self) -> Grid {
        let [min, max] = self.corners;
        Grid { view: Rect::new(min, max), columns: self.columns, rows: self.values.len() / self.columns }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct TimeSpent {
    pub tag: Option<usize>,
    pub density: Raster,
    /// The densities on the 50 % and 95 % outlines.
    pub core_level: f32,
    pub range_level: f32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RadioMap {
    /// The anchor's position.
    pub position: Option<Point>,
    /// From −1 to 1, in units of the legend's reach.
    pub shadowing: Raster,
}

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
    /// Where one tag spent its time, from those of its selected fixes that are ok. There is none if they are few.
    #[wasm_bindgen(js_name = homeRange)]
    pub fn home_range(&self, tag: Option<usize>) -> Result<Option<PageHomeRange>, JsError> {
        let (survey, located) = self.results()?;
        let position = |fix: usize| {
            let location = located.rows[fix].location;
            location
                .position
                .filter(|_| location.status == Status::Ok && self.selected.binary_search(&fix).is_ok())
        };
        let visits: Vec<Visit> = match Path::all_of(survey).iter().find(|path| path.tag == tag) {
            Some(path) => visits(path, position),
            None => {
                let fixes = self.selected.iter().filter(|&&fix| survey.fixes()[fix].tag == tag);
                fixes.filter_map(|&fix| Some(Visit { position: position(fix)?, weight: 1.0 })).collect()
            }
        };
        let Some(range) = HomeRange::of(&visits) else { return Ok(None) };
        let (core, whole) = (range.outline(0.5), range.outline(0.95));
        let density = Raster::new(range.grid, range.shares);
        let layer = packed(&TimeSpent { tag, density, core_level: core.level, range_level: whole.level })?;
        let (fixes, bandwidth_m) = (visits.len(), range.bandwidth_m);
        Ok(Some(PageHomeRange { layer, fixes, core_m2: core.area_m2, range_m2: whole.area_m2, bandwidth_m }))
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
