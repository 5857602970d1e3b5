//! A radio under one set of conditions, and the cost of a fix's readings in the cells of its lattice.

use super::lattice::{COLUMNS, Cells, ROWS, TILE_CELLS, TILE_SIDE, Tile};
use super::likelihood::{self, Normal, Prediction};
use super::predict::{Conditions, Radio, Rssi};
use super::shadows::Shadow;
use super::tables::{StationTable, TableSet};
use crate::model::{Point, Real, Rect, Vec2, Vector};
use crate::site::Station;
use crate::site::crossing::{Crossed, Paths};
use crate::tuning::TUNING;
use fearless_simd::{Level, Simd, dispatch};
use std::sync::{Arc, OnceLock};

type Lanes<S> = Vector<S, f32>;

#[derive(Clone)]
pub(crate) struct Channel<'a> {
    pub radio: &'a Radio,
    pub conditions: Conditions,
    tables: Arc<TableSet>,
    /// Silence does not depend on extra noise, so its tables are those of the conditions without any.
    silence_tables: Arc<TableSet>,
}

/// Where a tile is.
#[derive(Clone, Copy)]
struct Patch {
    depth: u32,
    tile: Tile,
    /// The centre of its first cell.
    corner: Point,
    cell: Vec2,
}

/// What lies between a station and a tile's cells.
struct Surroundings {
    shadow: Option<Shadow<Cells>>,
    loss: Option<Crossed<Cells>>,
}

impl Radio {
    pub fn channel(&self, conditions: Conditions) -> Channel<'_> {
        let Conditions { storey, node_z, signal_shift_db, map_trust, extra_noise_db, .. } = conditions;
        let node_z = node_z.filter(|_| self.has_heights).unwrap_or(f64::INFINITY);
        let map_trust = if self.has_map() { map_trust } else { 0.0 };
        let tables = |noise_db| {
            self.tables
                .set([storey as f64, node_z, signal_shift_db + 0.0, map_trust, noise_db].map(f64::to_bits))
        };
        Channel { radio: self, conditions, tables: tables(extra_noise_db), silence_tables: tables(0.0) }
    }
}

impl Channel<'_> {
    pub fn on_storey(&self, storey: usize) -> Self {
        if storey == self.conditions.storey {
            self.clone()
        } else {
            self.radio.channel(Conditions { storey, ..self.conditions })
        }
    }

    pub fn uses_map(&self) -> bool {
        self.radio.has_map() && self.conditions.map_trust > 0.0
    }

    /// The depth of the lattice that shows all of the map's detail, and each room. It is 0 with neither.
    pub fn least_depth(&self) -> u32 {
        self.radio
            .shadows
            .as_ref()
            .filter(|_| self.uses_map())
            .map_or(0, |it| it.depth)
            .max(self.radio.room_depth)
    }

    /// Adds `weight` times the cost of these readings, and of the other anchors' silence, to each tile's cells.
    pub fn add_costs(&self, readings: &[Rssi], weight: f64, depth: u32, tiles: &[Tile], costs: &mut [Cells]) {
        dispatch!(Level::new(), simd => self.sum(simd, readings, weight, depth, tiles, costs));
    }

    /// The same for the site's prior.
    pub fn add_prior_costs(&self, weight: f64, depth: u32, tiles: &[Tile], costs: &mut [Cells]) {
        let radio = self.radio;
        for (&tile, costs) in tiles.iter().zip(costs).filter(|_| !radio.has_flat_prior()) {
            let make = || radio.prior_costs(self.conditions.storey, depth, tile);
            let prior = self
                .tables
                .tile(&self.radio.lattice, depth, tile)
                .map_or_else(make, |it| *it.prior.get_or_init(make));
            costs.iter_mut().zip(prior).for_each(|(cost, prior)| *cost += weight as f32 * prior);
        }
    }

    #[inline(always)]
    fn slots(&self, depth: u32, tile: Tile) -> &[OnceLock<Box<StationTable>>] {
        self.tables
            .stations(self.tables.tile(&self.radio.lattice, depth, tile), self.radio.site.stations.len())
    }

    fn patch(&self, depth: u32, tile: Tile) -> Patch {
        let lattice = &self.radio.lattice;
        Patch { depth, tile, corner: lattice.corner(depth, tile), cell: lattice.cell_size(depth) }
    }

    #[inline(always)]
    fn sum<S: Simd>(
        &self,
        simd: S,
        readings: &[Rssi],
        weight: f64,
        depth: u32,
        tiles: &[Tile],
        costs: &mut [Cells],
    ) {
        let Conditions { blocked_chance, shared_variance, .. } = self.conditions;
        let blocking = Lanes::splat(simd, likelihood::blocking_cost(blocked_chance));
        let common_mode = likelihood::common_mode_weight(shared_variance, readings.len());
        let has_hearing = self.radio.response.silence.is_some();
        for (&tile, costs) in tiles.iter().zip(costs) {
            let mut sums = Sums::new(simd, &self.silence(depth, tile));
            let slots = self.slots(depth, tile);
            let mut rest = readings;
            // Nearly always every table is there. This loop makes no calls, so the sums stay in registers.
            while let [next, others @ ..] = rest
                && let Some(table) = slots.get(next.station).and_then(OnceLock::get)
            {
                sums.add(table, next.dbm, blocking, has_hearing);
                rest = others;
            }
            for &Rssi { station, dbm } in rest {
                let make = || self.station_table(self.patch(depth, tile), station);
                match slots.get(station).and_then(|slot| self.tables.station(slot, make)) {
                    Some(table) => sums.add(table, dbm, blocking, has_hearing),
                    None => sums.add(&make(), dbm, blocking, has_hearing),
                }
            }
            sums.add_to(costs, common_mode, weight);
        }
    }

    /// For each reading, the mean and the variance that [`add_costs`](Self::add_costs) uses in the cell at `point`.
    pub fn predictions(
        &self,
        readings: &[Rssi],
        depth: u32,
        point: Point,
    ) -> impl Iterator<Item = Prediction> {
        let [column, row] = self.radio.lattice.coordinates(depth, point).map(|cell| cell.round() as u32);
        let tile = Tile { column: column / TILE_SIDE, row: row / TILE_SIDE };
        let cell = (row % TILE_SIDE * TILE_SIDE + column % TILE_SIDE) as usize;
        let slots = self.slots(depth, tile);
        let in_cell = move |StationTable { normal, .. }: &StationTable| Prediction {
            mean_dbm: normal.mean[cell].into(),
            variance: 0.5 / f64::from(normal.inverse_width[cell]).powi(2),
            chance_heard: None,
        };
        readings.iter().map(move |rssi| match slots.get(rssi.station).and_then(OnceLock::get) {
            Some(table) => in_cell(table),
            None => in_cell(&self.station_table(self.patch(depth, tile), rssi.station)),
        })
    }

    #[inline(always)]
    fn silence(&self, depth: u32, tile: Tile) -> Cells {
        if self.radio.listeners.is_empty() {
            return Cells::default();
        }
        let make = || self.silence_table(self.patch(depth, tile));
        self.silence_tables
            .tile(&self.radio.lattice, depth, tile)
            .map_or_else(make, |kept| *kept.silence.get_or_init(make))
    }

    #[inline(never)]
    fn silence_table(&self, patch: Patch) -> Cells {
        let (mut costs, bounds, reach) = (Cells::default(), patch.bounds(), self.reach_factor());
        dispatch!(Level::new(), simd => {
            for listener in self.radio.listeners.iter().filter(|it| it.reaches(bounds, reach)) {
                let station = self.radio.station(listener.station);
                let around = self.surroundings(patch, station);
                for start in (0..TILE_CELLS).step_by(Lanes::width(simd)) {
                    let cost = self.predict(simd, patch, station, &around, start).hearing_cost(false);
                    (Lanes::load(simd, &costs[start..]) + cost).store(&mut costs[start..]);
                }
            }
        });
        costs
    }

    /// How many times as far as the test tag this one is heard.
    fn reach_factor(&self) -> f64 {
        let shift_db = self.conditions.signal_shift_db;
        if shift_db == 0.0 { 1.0 } else { libm::exp10(shift_db / (10.0 * self.radio.response.path_loss.eta)) }
    }

    #[inline(never)]
    fn station_table(&self, patch: Patch, index: usize) -> StationTable {
        let (station, listeners) = (self.radio.station(index), &self.radio.listeners);
        let listener = listeners.binary_search_by_key(&index, |listener| listener.station);
        let is_in_silence =
            listener.is_ok_and(|it| listeners[it].reaches(patch.bounds(), self.reach_factor()));
        let (around, mut table) = (self.surroundings(patch, station), StationTable::default());
        dispatch!(Level::new(), simd => {
            for start in (0..TILE_CELLS).step_by(Lanes::width(simd)) {
                let prediction = self.predict(simd, patch, station, &around, start);
                let (normal, heard) = (prediction.normal(), prediction.hearing_cost(true));
                normal.mean.store(&mut table.normal.mean[start..]);
                normal.inverse_width.store(&mut table.normal.inverse_width[start..]);
                normal.log_normaliser.store(&mut table.normal.log_normaliser[start..]);
                let hearing = if is_in_silence { heard - prediction.hearing_cost(false) } else { heard };
                hearing.store(&mut table.hearing[start..]);
            }
        });
        table
    }

    #[inline(always)]
    fn surroundings(&self, Patch { depth, tile, corner, cell }: Patch, station: &Station) -> Surroundings {
        let (radio, storey, from) =
            (self.radio, self.conditions.storey, station.position.unwrap_or_default());
        let along = |steps: Cells, first: f64, side: f64| steps.map(|step| first as f32 + step * side as f32);
        let paths = || Paths {
            storey,
            from,
            xs: along(COLUMNS, corner.x - from.x, cell.x),
            ys: along(ROWS, corner.y - from.y, cell.y),
            cell_m: cell.longer_side(),
            penumbra_m: TUNING.penumbra_m,
        };
        let shadows = radio.shadows_of(station, &self.conditions);
        Surroundings {
            shadow: shadows.map(|shadows| shadows.over_tile(station.anchor, storey, depth, tile)),
            loss: radio.obstacles.loss(&radio.site, station, storey, paths),
        }
    }

    /// For as many of a tile's cells as fit a vector, from the one at `start`.
    #[inline(always)]
    fn predict<S: Simd>(
        &self,
        simd: S,
        Patch { corner, cell, .. }: Patch,
        station: &Station,
        around: &Surroundings,
        start: usize,
    ) -> Prediction<Lanes<S>> {
        let offset = station.position.unwrap_or_default().to(corner);
        let x = Lanes::load(simd, &COLUMNS[start..]).times(cell.x).plus(offset.x);
        let y = Lanes::load(simd, &ROWS[start..]).times(cell.y).plus(offset.y);
        let shadow = match &around.shadow {
            Some(Shadow { shift, shift_variance, explained, hearing }) => Some(Shadow {
                shift: Lanes::load(simd, &shift[start..]),
                shift_variance: Lanes::load(simd, &shift_variance[start..]),
                explained: Lanes::load(simd, &explained[start..]),
                hearing: Lanes::load(simd, &hearing[start..]),
            }),
            None => None,
        };
        let loss = match &around.loss {
            Some(Crossed { mean, variance }) => Some(Crossed {
                mean: Lanes::load(simd, &mean[start..]),
                variance: Lanes::load(simd, &variance[start..]),
            }),
            None => None,
        };
        self.radio.predict_lanes(station, x * x + y * y, cell, shadow, loss, &self.conditions)
    }
}

impl Patch {
    fn bounds(&self) -> Rect {
        let [min, max] = [-0.5, f64::from(TILE_SIDE) - 0.5].map(|cells| self.corner.moved(self.cell * cells));
        Rect { min, max }
    }
}

/// The costs and the clipped residuals of one tile's readings so far. The narrowest vectors take four to a tile.
struct Sums<S: Simd> {
    simd: S,
    costs: [Lanes<S>; 4],
    residuals: [Lanes<S>; 4],
}

impl<S: Simd> Sums<S> {
    const WIDTH: usize = Lanes::<S>::WIDTH;
    const PARTS: usize = TILE_CELLS / Self::WIDTH;

    #[inline(always)]
    fn new(simd: S, start: &Cells) -> Self {
        let zeros = [Lanes::splat(simd, 0.0); 4];
        let mut sums = Self { simd, costs: zeros, residuals: zeros };
        for part in 0..Self::PARTS {
            sums.costs[part] = Lanes::load(simd, &start[part * Self::WIDTH..]);
        }
        sums
    }

    #[inline(always)]
    fn add(&mut self, table: &StationTable, dbm: f64, blocking: Lanes<S>, has_hearing: bool) {
        let (simd, rssi) = (self.simd, Lanes::splat(self.simd, dbm));
        for part in 0..Self::PARTS {
            let start = part * Self::WIDTH;
            let normal = Normal {
                mean: Lanes::load(simd, &table.normal.mean[start..]),
                inverse_width: Lanes::load(simd, &table.normal.inverse_width[start..]),
                log_normaliser: Lanes::load(simd, &table.normal.log_normaliser[start..]),
            };
            let mut cost = likelihood::cost(rssi, normal, blocking);
            if has_hearing {
                cost = cost + Lanes::load(simd, &table.hearing[start..]);
            }
            self.costs[part] = self.costs[part] + cost;
            self.residuals[part] = self.residuals[part] + likelihood::clipped_residual(rssi, normal);
        }
    }

    #[inline(always)]
    fn add_to(self, total: &mut Cells, common_mode: f64, weight: f64) {
        for part in 0..Self::PARTS {
            let (cells, residual) = (&mut total[part * Self::WIDTH..], self.residuals[part]);
            let cost = self.costs[part] - residual * residual.times(common_mode);
            (Lanes::load(self.simd, cells) + cost.times(weight)).store(cells);
        }
    }
}
