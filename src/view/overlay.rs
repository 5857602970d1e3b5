//! What a survey's map shows on request: a fix's readings, a home range, or a radio map.

use crate::estimate::Grid;
use crate::infer::{Located, Status};
use crate::log::Survey;
use crate::model::{Point, Rect};
use crate::report::home_range::{HomeRange, Outline, Visit, visits};
use crate::report::paths::Path;
use serde::{Deserialize, Serialize};

/// The fix that the user has picked.
#[derive(Serialize, Deserialize)]
pub(crate) struct Focus {
    pub fix: usize,
    pub circles: Vec<RangeCircle>,
    /// From the weakest reading to the strongest.
    pub route: Vec<RoutePoint>,
    /// Of a transmitter's 95 % region, which need not be an ellipse.
    pub outline: Vec<[Point; 2]>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RangeCircle {
    pub centre: Point,
    pub radius_m: f64,
    pub is_blocked: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RoutePoint {
    pub position: Point,
    pub rssi: f64,
}

/// A value for each cell of a grid.
#[derive(Serialize, Deserialize)]
pub(crate) struct Raster {
    corners: [Point; 2],
    columns: usize,
    pub values: Vec<f32>,
}

impl Raster {
    pub fn new(grid: Grid, values: Vec<f32>) -> Self {
        Self { corners: [grid.view.min, grid.view.max], columns: grid.columns, values }
    }

    pub fn grid(&self) -> Grid {
        let [min, max] = self.corners;
        Grid { view: Rect::new(min, max), columns: self.columns, rows: self.values.len() / self.columns }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct TimeSpent {
    pub tag: Option<usize>,
    pub density: Raster,
    /// The regions that hold 50 % and 95 % of the time.
    pub core: Outline,
    pub range: Outline,
    pub fixes: usize,
    pub bandwidth_m: f64,
}

impl TimeSpent {
    /// Where one tag spent its time, from those of its selected fixes that are ok. There is none if they are few.
    pub fn of(survey: &Survey, located: &Located, selected: &[usize], tag: Option<usize>) -> Option<Self> {
        let position = |fix: usize| {
            let location = located.rows[fix].location;
            location
                .position
                .filter(|_| location.status == Status::Ok && selected.binary_search(&fix).is_ok())
        };
        let visits: Vec<Visit> = match Path::all_of(survey).iter().find(|path| path.tag == tag) {
            Some(path) => visits(path, position),
            None => {
                let fixes = selected.iter().filter(|&&fix| survey.fixes()[fix].tag == tag);
                fixes.filter_map(|&fix| Some(Visit { position: position(fix)?, weight: 1.0 })).collect()
            }
        };
        let home = HomeRange::of(&visits)?;
        let (core, range, bandwidth_m) = (home.outline(0.5), home.outline(0.95), home.bandwidth_m);
        Some(Self {
            tag,
            density: Raster::new(home.grid, home.shares),
            core,
            range,
            fixes: visits.len(),
            bandwidth_m,
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RadioMap {
    /// The anchor's position.
    pub position: Option<Point>,
    /// From −1 to 1, in units of the legend's reach.
    pub shadowing: Raster,
}
