//! The likelihood tabulated on the lattice, so that a fix's cost in a cell is a short sum.
//!
//! A table is made when a fix first needs it. Results never depend on whether one was kept.

use super::likelihood::{self, Bell, hearing_cost};
use super::{Conditions, Heard, Prediction, Radio, TILE_CELLS, TILE_SIDE, Tile};
use crate::model::Vector;
use fearless_simd::{Level, Simd, dispatch};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Finer levels have too many tiles to index, and few fixes share them.
const KEPT_LEVELS: usize = 6;
/// With more stations than this, as when anchors move, few fixes share a station either.
const MAX_KEPT_STATIONS: usize = 2000;
/// An anchor that is less likely than this to hear a tile says nothing by its silence.
const NEGLIGIBLE_CHANCE: f64 = 1e-3;

type Cells = [f32; TILE_CELLS];

pub(crate) struct Grid<'a> {
    pub radio: &'a Radio<'a>,
    pub conditions: Conditions,
    levels: [OnceLock<Vec<OnceLock<Box<TileTable>>>>; KEPT_LEVELS],
    bytes: AtomicUsize,
    max_bytes: usize,
}

struct TileTable {
    /// The cost of the prior, and of every anchor being silent.
    nothing_heard: Cells,
    stations: Vec<OnceLock<Box<StationTable>>>,
}

#[repr(align(64))]
struct StationTable {
    bell: Bell<Cells>,
    /// The cost of being heard, less that of being silent.
    hearing: Cells,
}

/// The costs and the pulls of one tile's readings so far. The narrowest vectors take four to a tile.
struct Sums<S: Simd> {
    simd: S,
    costs: [Vector<S, f32>; 4],
    pulls: [Vector<S, f32>; 4],
}

impl<S: Simd> Sums<S> {
    const WIDTH: usize = Vector::<S, f32>::WIDTH;
    const PARTS: usize = TILE_CELLS / Self::WIDTH;

    #[inline(always)]
    fn new(simd: S, start: &Cells) -> Self {
        let zeros = [Vector::splat(simd, 0.0); 4];
        let mut sums = Self { simd, costs: zeros, pulls: zeros };
        for part in 0..Self::PARTS {
            sums.costs[part] = Vector::load(simd, &start[part * Self::WIDTH..]);
        }
        sums
    }

    #[inline(always)]
    fn add(&mut self, table: &StationTable, level_dbm: f64, blocking: Vector<S, f32>, has_hearing: bool) {
        let (simd, reading) = (self.simd, Vector::splat(self.simd, level_dbm));
        for part in 0..Self::PARTS {
            let start = part * Self::WIDTH;
            let bell = Bell {
                mean: Vector::load(simd, &table.bell.mean[start..]),
                sharpness: Vector::load(simd, &table.bell.sharpness[start..]),
                least_cost: Vector::load(simd, &table.bell.least_cost[start..]),
            };
            let mut cost = likelihood::cost(reading, bell, blocking);
            if has_hearing {
                cost = cost + Vector::load(simd, &table.hearing[start..]);
            }
            self.costs[part] = self.costs[part] + cost;
            self.pulls[part] = self.pulls[part] + likelihood::pull(reading, bell);
        }
    }

    #[inline(always)]
    fn total(self, sharing: Vector<S, f32>) -> Cells {
        let mut total = [0.0; TILE_CELLS];
        for part in 0..Self::PARTS {
            let (cost, pull) = (self.costs[part], self.pulls[part]);
            (cost - sharing * pull * pull).store(&mut total[part * Self::WIDTH..]);
        }
        total
    }
}

impl<'a> Grid<'a> {
    /// Tables are kept until they take about `max_bytes`.
    pub fn new(radio: &'a Radio<'a>, conditions: Conditions, max_bytes: usize) -> Self {
        Self { radio, conditions, levels: Default::default(), bytes: AtomicUsize::new(0), max_bytes }
    }

    /// Replaces `costs` with the untempered cost of these readings, of the other anchors' silence and of
    /// the prior, for each of the tiles' cells.
    pub fn costs(&self, heard: &[Heard], level: u32, tiles: &[Tile], costs: &mut Vec<Cells>) {
        costs.clear();
        dispatch!(Level::new(), simd => self.sum(simd, heard, level, tiles, costs));
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, heard: &[Heard], level: u32, tiles: &[Tile], costs: &mut Vec<Cells>) {
        let blocking = Vector::splat(simd, likelihood::blocking_cost(self.conditions.blocked_chance));
        let sharing = Vector::splat(simd, likelihood::sharing(self.conditions.shared_variance, heard.len()));
        let has_hearing = self.radio.response.silence.is_some();
        for &tile in tiles {
            let kept = self.kept_tile(level, tile);
            let mut sums = Sums::new(
                simd,
                &kept.map_or_else(|| self.nothing_heard(level, tile), |kept| kept.nothing_heard),
            );
            let (slots, mut rest) = (kept.map_or(&[][..], |kept| &kept.stations), heard);
            // Nearly always every table is there. This loop makes no calls, so the sums stay in registers.
            while let [next, others @ ..] = rest
                && let Some(table) = slots.get(next.station).and_then(OnceLock::get)
            {
                sums.add(table, next.level_dbm, blocking, has_hearing);
                rest = others;
            }
            for &Heard { station, level_dbm } in rest {
                let make = || self.station_table(level, tile, station);
                match self.keep(slots.get(station), 0, make) {
                    Some(table) => sums.add(table, level_dbm, blocking, has_hearing),
                    None => sums.add(&make(), level_dbm, blocking, has_hearing),
                }
            }
            costs.push(sums.total(sharing));
        }
    }

    /// For each reading, the mean and the variance that [`costs`](Self::costs) uses in one of a tile's cells.
    pub fn predictions(
        &self,
        heard: &[Heard],
        level: u32,
        tile: Tile,
        cell: usize,
    ) -> impl Iterator<Item = Prediction> {
        let (radio, slots) = (self.radio, self.kept_tile(level, tile).map_or(&[][..], |kept| &kept.stations));
        let centre = radio.lattice.point(level, tile.cell(cell).map(f64::from));
        heard.iter().map(move |&Heard { station, .. }| {
            let [mean_dbm, sharpness] = match slots.get(station).and_then(OnceLock::get) {
                Some(table) => [table.bell.mean[cell], table.bell.sharpness[cell]],
                None => {
                    let size = radio.lattice.cell_size(level);
                    let bell =
                        Bell::from(radio.predict(radio.station(station), centre, size, &self.conditions));
                    [bell.mean as f32, bell.sharpness as f32]
                }
            }
            .map(f64::from);
            Prediction { mean_dbm, variance: 0.5 / (sharpness * sharpness), chance_heard: None }
        })
    }

    /// What is in the slot. An empty one is filled if there is room for a `T` and `more_bytes`.
    #[inline(always)]
    fn keep<'s, T>(
        &self,
        slot: Option<&'s OnceLock<Box<T>>>,
        more_bytes: usize,
        make: impl FnOnce() -> T,
    ) -> Option<&'s T> {
        let slot = slot?;
        if let Some(kept) = slot.get() {
            return Some(kept);
        }
        if self.bytes.load(Relaxed) >= self.max_bytes {
            return None;
        }
        self.bytes.fetch_add(size_of::<T>() + more_bytes, Relaxed);
        Some(slot.get_or_init(|| Box::new(make())))
    }

    fn kept_tile(&self, level: u32, tile: Tile) -> Option<&TileTable> {
        fn slots<T>(count: usize) -> Vec<OnceLock<T>> {
            std::iter::repeat_with(OnceLock::new).take(count).collect()
        }
        let [columns, rows] = self.radio.lattice.tiles(level);
        let tiles = self.levels.get(level as usize)?.get_or_init(|| slots((columns * rows) as usize));
        let stations =
            Some(self.radio.listens.len()).filter(|&count| count <= MAX_KEPT_STATIONS).unwrap_or(0);
        let slot = tiles.get((tile.row * columns + tile.column) as usize);
        self.keep(slot, stations * size_of::<OnceLock<Box<StationTable>>>(), || TileTable {
            nothing_heard: self.nothing_heard(level, tile),
            stations: slots(stations),
        })
    }

    #[inline(never)]
    fn nothing_heard(&self, level: u32, tile: Tile) -> Cells {
        let (radio, cell) = (self.radio, self.radio.lattice.cell_size(level));
        let centres = radio.lattice.centres(level, tile);
        // The caller tempers the whole sum, and a prior is not to be tempered.
        let mut costs = centres.map(|centre| radio.prior_cost(centre) / self.conditions.tempering);
        if radio.has_silence {
            for station in (0..radio.listens.len()).filter(|&station| self.listens_to(level, tile, station)) {
                for (cost, centre) in costs.iter_mut().zip(centres) {
                    let prediction = radio.predict(radio.station(station), centre, cell, &self.conditions);
                    *cost += hearing_cost(prediction, false);
                }
            }
        }
        costs.map(|cost| cost as f32)
    }

    /// Whether the station's silence counts in this tile.
    fn listens_to(&self, level: u32, tile: Tile, index: usize) -> bool {
        let (radio, station) = (self.radio, self.radio.station(index));
        let is_in_reach = || {
            let corner = radio.lattice.point(level, tile.cell(0).map(f64::from));
            let diagonal = radio.lattice.cell_size(level).length() * f64::from(TILE_SIDE);
            let nearest = corner.distance(station.position.unwrap_or(corner)) - diagonal;
            radio.predict_at_distance(station, nearest, &self.conditions).chance_heard
                > Some(NEGLIGIBLE_CHANCE)
        };
        radio.listens[index] && (radio.has_map() || is_in_reach())
    }

    #[inline(never)]
    fn station_table(&self, level: u32, tile: Tile, index: usize) -> StationTable {
        let (radio, cell) = (self.radio, self.radio.lattice.cell_size(level));
        let predict = |centre| radio.predict(radio.station(index), centre, cell, &self.conditions);
        let predictions = radio.lattice.centres(level, tile).map(predict);
        let (bells, listens) = (predictions.map(Bell::from), self.listens_to(level, tile, index));
        let hearing = |prediction| {
            hearing_cost(prediction, true) - if listens { hearing_cost(prediction, false) } else { 0.0 }
        };
        StationTable {
            bell: Bell {
                mean: bells.map(|bell| bell.mean as f32),
                sharpness: bells.map(|bell| bell.sharpness as f32),
                least_cost: bells.map(|bell| bell.least_cost as f32),
            },
            hearing: predictions.map(|prediction| hearing(prediction) as f32),
        }
    }
}
