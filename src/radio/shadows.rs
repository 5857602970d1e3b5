//! The radio map worked out over the site: each anchor's shadowing in every cell of one level.

use super::{Conditions, Kernel, Lattice, Neighbourhood, Prediction, Radio, RadioMap, Tile};
use super::{TILE_CELLS, TILE_SIDE, height_above};
use crate::log::Station;
use crate::model::{Point, Vec2};
use crate::parallel;

const NEIGHBOURS: usize = 16;
/// The level is the first with this many cells to a correlation length, or else the last.
const CELLS_PER_LENGTH: f64 = 5.0;
const LEVELS: std::ops::RangeInclusive<u32> = 1..=3;
/// No more cells than this are kept over all the anchors, at 12 bytes each.
const MAX_CELLS: usize = 8_000_000;
/// This many correlation lengths from every test point, nothing is known.
const REACH: f64 = 5.0;
/// The kernel that predicts single readings best also smooths away the contrasts that tell places apart.
/// Only this share of the readings' own variance is smoothed over.
const SMOOTHING: f64 = 0.6;
/// The map may lower the chance of being heard by this factor at most, and raise it to this at most.
const MIN_HEARING_FACTOR: f64 = 0.1;
const MAX_CHANCE_HEARD: f64 = 0.98;

pub(super) struct Shadows {
    pub level: u32,
    lattice: Lattice,
    /// For each of the survey's anchors, the cells row by row. Empty for an anchor with no map.
    anchors: Vec<Vec<Shadow>>,
    typical_sigma_db: f64,
    variance: f64,
    scatter: f64,
}

#[derive(Clone, Copy, Default)]
struct Shadow {
    /// In units of [`RadioMap::unit_db`].
    shift: f32,
    /// The share of the shadowing's variance that the shift accounts for.
    explained: f32,
    /// Added to the chance of being heard.
    hearing: f32,
}

/// What the response missed of one anchor at each test point.
struct Residuals {
    anchor: usize,
    levels: Vec<Option<f32>>,
    /// 1 if it heard and 0 if not, less the chance. Empty if the model has no such chance.
    hearing: Vec<Option<f32>>,
}

impl Shadows {
    /// None if no anchor of the survey stands where it was mapped.
    pub fn new(map: &RadioMap, radio: &Radio) -> Option<Self> {
        let (survey, lattice) = (radio.survey, radio.lattice);
        if map.in_degrees != survey.frame().is_degrees() || !survey.anchors_stand_still() {
            return None;
        }
        let points: Vec<Point> = map.points.iter().map(|&point| survey.frame().project(point)).collect();
        let mapped: Vec<Residuals> = survey
            .stations()
            .iter()
            .filter_map(|station| Residuals::of(station, map, &points, radio))
            .collect();
        let cells = |level| lattice.cells(level).map(|count| count as usize).iter().product::<usize>();
        let is_enough = |&level: &u32| {
            let cell = lattice.cell_size(level);
            cell.x.max(cell.y) * CELLS_PER_LENGTH < map.kernel.length_m
                || cells(level + 1) * mapped.len() > MAX_CELLS
        };
        let level = LEVELS.into_iter().find(is_enough).unwrap_or(*LEVELS.end());

        let mut anchors = vec![Vec::new(); survey.anchor_names().len()];
        mapped.iter().for_each(|residuals| anchors[residuals.anchor] = vec![Shadow::default(); cells(level)]);
        let columns = lattice.cells(level)[0];
        for tiles in lattice.all_tiles(level).chunks(256) {
            let krige = |&tile: &Tile| krige(lattice.centres(level, tile), &points, &mapped, map.kernel);
            for (tile, shadows) in tiles.iter().zip(parallel::map(tiles, krige)) {
                for (index, shadow) in shadows.into_iter().enumerate() {
                    let [column, row] = tile.cell(index / mapped.len());
                    anchors[mapped[index % mapped.len()].anchor][(row * columns + column) as usize] = shadow;
                }
            }
        }
        let RadioMap { typical_sigma_db, variance, scatter, .. } = *map;
        (!mapped.is_empty()).then_some(Self { level, lattice, anchors, typical_sigma_db, variance, scatter })
    }

    pub fn covers(&self, anchor: usize) -> bool {
        !self.anchors[anchor].is_empty()
    }

    /// The prediction with the map's shadowing, of which the share `trust` is still there. Far from the
    /// test points the mean is unchanged, and the variance is the whole of the shadowing's.
    pub fn applied(
        &self,
        plain: Prediction,
        anchor: usize,
        centre: Point,
        cell: Vec2,
        trust: f64,
    ) -> Prediction {
        if !self.covers(anchor) {
            return plain;
        }
        let [shift, shift_variance, explained, hearing] = self.over(&self.anchors[anchor], centre, cell);
        let unit = RadioMap::unit_db(self.typical_sigma_db, plain.variance.sqrt());
        let unknown = self.variance * (1.0 - trust * trust * explained) + trust * trust * shift_variance;
        let mapped_chance = |chance: f64| {
            (chance + trust * hearing).clamp(MIN_HEARING_FACTOR * chance, MAX_CHANCE_HEARD.max(chance))
        };
        Prediction {
            mean_dbm: plain.mean_dbm + trust * unit * shift,
            variance: (1.0 - trust) * plain.variance + trust * unit * unit * (unknown + self.scatter),
            chance_heard: plain.chance_heard.map(mapped_chance),
        }
    }

    /// Over a cell: the mean and the variance of the shift, and the means of `explained` and `hearing`.
    fn over(&self, shadows: &[Shadow], centre: Point, cell: Vec2) -> [f64; 4] {
        let ([columns, rows], [x, y]) =
            (self.lattice.cells(self.level), self.lattice.coordinates(self.level, centre));
        let mut sums = [0.0; 4];
        let mut add = |column: u32, row: u32, weight: f64| {
            let Shadow { shift, explained, hearing } =
                shadows[(row.min(rows - 1) * columns + column.min(columns - 1)) as usize];
            let terms = [shift, shift * shift, explained, hearing];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * f64::from(term));
        };
        let across = (cell.length() / self.lattice.cell_size(self.level).length()).round() as u32;
        if across > 1 {
            let [left, bottom] = [x, y].map(|middle| (middle + 1.0 - f64::from(across) / 2.0) as u32);
            let weight = 1.0 / f64::from(across * across);
            (0..across * across)
                .for_each(|index| add(left + index % across, bottom + index / across, weight));
        } else {
            for (right, up) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                let share = |at: f64, step: u32| if step == 1 { at.fract() } else { 1.0 - at.fract() };
                add(x as u32 + right, y as u32 + up, share(x, right) * share(y, up));
            }
        }
        let [mean, square, explained, hearing] = sums;
        [mean, if across > 1 { (square - mean * mean).max(0.0) } else { 0.0 }, explained, hearing]
    }
}

impl Residuals {
    fn of(station: &Station, map: &RadioMap, points: &[Point], radio: &Radio) -> Option<Self> {
        let (mapped, position) = (&map.anchors[radio.calibrated[station.anchor]?], station.position?);
        // A position that was only measured again is still the same place.
        let tolerance = (4.0 * radio.sigma_a(station)).max(0.2 * map.kernel.length_m);
        if radio.survey.frame().project(mapped.position).distance(position) > tolerance {
            return None;
        }
        let (conditions, height) = (Conditions::of(radio.model), height_above(station, radio.model.node_z));
        let mut residuals = Self { anchor: station.anchor, levels: Vec::new(), hearing: Vec::new() };
        for (point, residual) in points.iter().zip(&mapped.residuals_db) {
            let plain =
                radio.predict_at_distance(station, point.distance(position).hypot(height), &conditions);
            let unit = RadioMap::unit_db(map.typical_sigma_db, plain.variance.sqrt());
            residuals.levels.push(residual.map(|residual| residual / unit as f32));
            let missed = |chance: f64| Some(f32::from(residual.is_some()) - chance as f32);
            residuals.hearing.extend(plain.chance_heard.map(missed));
        }
        Some(residuals)
    }
}

/// Every anchor's shadow at the first centre, then at the second, and so on. Empty far from the test points.
fn krige(
    centres: [Point; TILE_CELLS],
    points: &[Point],
    mapped: &[Residuals],
    kernel: Kernel,
) -> Vec<Shadow> {
    let middle = centres[TILE_SIDE as usize + 1];
    let radius = middle.distance(centres[TILE_CELLS - 1]);
    let mut candidates: Vec<usize> = (0..points.len()).collect();
    let nearest = Neighbourhood::nearest(points, &candidates, middle, NEIGHBOURS);
    let away = |index: &usize| points[*index].distance(middle);
    if nearest.first().is_none_or(|first| away(first) > REACH * kernel.length_m + radius) {
        return Vec::new();
    }
    let farthest = nearest.last().map_or(0.0, away) + 2.0 * radius;
    candidates.retain(|index| away(index) <= farthest);

    let sharper = Kernel { share: 1.0 - SMOOTHING * (1.0 - kernel.share), ..kernel };
    let mut shadows = Vec::with_capacity(TILE_CELLS * mapped.len());
    for centre in centres {
        let members = Neighbourhood::nearest(points, &candidates, centre, NEIGHBOURS);
        let mut neighbourhood = Neighbourhood::new(points, &members, centre, sharper);
        for Residuals { levels, hearing, .. } in mapped {
            let level = neighbourhood.estimate(levels);
            shadows.push(Shadow {
                shift: level.mean as f32,
                explained: (level.explained * kernel.share / sharper.share) as f32,
                hearing: if hearing.is_empty() { 0.0 } else { neighbourhood.estimate(hearing).mean as f32 },
            });
        }
    }
    shadows
}
