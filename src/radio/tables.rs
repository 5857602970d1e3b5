//! The one cache: predictions tabulated on the lattice, so that a fix's cost in a cell is a short sum.
//!
//! A table is made when a fix first needs it. Results never depend on whether one was kept.

use super::lattice::{Cells, Lattice, Tile};
use super::likelihood::Normal;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const MAX_BYTES: usize = 96_000_000;
/// Stations' tables may take this share. The rest is for silence, which is small and far slower to make.
const STATIONS_SHARE: f64 = 0.8;
/// With more stations than this, as when anchors move, few fixes share a station's tables.
const MAX_KEPT_STATIONS: usize = 2000;
/// Greater depths have too many tiles to index, and few fixes share them.
const KEPT_DEPTHS: usize = 6;

/// The bits of the conditions on which predictions depend.
pub(super) type Key = [u64; 5];

pub(super) struct Tables {
    sets: Mutex<BTreeMap<Key, Arc<TableSet>>>,
    /// What all the sets take together.
    bytes: Arc<AtomicUsize>,
    pub max_bytes: usize,
}

/// The tables for one key.
pub(super) struct TableSet {
    depths: [OnceLock<Slots<TileTables>>; KEPT_DEPTHS],
    own_bytes: AtomicUsize,
    all_bytes: Arc<AtomicUsize>,
    max_bytes: usize,
}

type Slots<T> = Vec<OnceLock<Box<T>>>;

#[derive(Default)]
pub(super) struct TileTables {
    /// The cost of every listening anchor being silent.
    pub silence: OnceLock<Cells>,
    pub prior: OnceLock<Cells>,
    stations: OnceLock<Slots<StationTable>>,
}

#[derive(Default)]
#[repr(align(64))]
pub(super) struct StationTable {
    pub normal: Normal<Cells>,
    /// The cost of being heard, less that of being silent.
    pub hearing: Cells,
}

impl Default for Tables {
    fn default() -> Self {
        Self { sets: Mutex::default(), bytes: Arc::default(), max_bytes: MAX_BYTES }
    }
}

impl Tables {
    /// When the cache is full, the other sets that nobody is using make way.
    pub fn set(&self, key: Key) -> Arc<TableSet> {
        let mut sets = self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        if self.bytes.load(Relaxed) as f64 >= STATIONS_SHARE * self.max_bytes as f64 {
            sets.retain(|other, set| *other == key || Arc::strong_count(set) > 1);
        }
        let empty = || TableSet {
            depths: Default::default(),
            own_bytes: AtomicUsize::new(0),
            all_bytes: Arc::clone(&self.bytes),
            max_bytes: self.max_bytes,
        };
        Arc::clone(sets.entry(key).or_insert_with(|| Arc::new(empty())))
    }

    pub fn clear(&self) {
        self.sets.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

impl TableSet {
    #[inline(always)]
    pub fn tile(&self, lattice: &Lattice, depth: u32, tile: Tile) -> Option<&TileTables> {
        let [columns, rows] = lattice.tiles(depth);
        let count = (columns as usize).saturating_mul(rows as usize);
        let tiles = self.keep(self.depths.get(depth as usize)?, slots_bytes(count), 1.0, || slots(count))?;
        let slot = &tiles[(tile.row * columns + tile.column) as usize];
        self.keep(slot, size_of::<TileTables>(), 1.0, Box::default).map(Box::as_ref)
    }

    /// A slot for each of so many stations, or none if there is no room.
    #[inline(always)]
    pub fn stations<'s>(
        &self,
        tile: Option<&'s TileTables>,
        count: usize,
    ) -> &'s [OnceLock<Box<StationTable>>] {
        let tile = tile.filter(|_| count <= MAX_KEPT_STATIONS);
        let kept = tile
            .and_then(|tile| self.keep(&tile.stations, slots_bytes(count), STATIONS_SHARE, || slots(count)));
        kept.map_or(&[], Vec::as_slice)
    }

    #[inline(always)]
    pub fn station<'s>(
        &self,
        slot: &'s OnceLock<Box<StationTable>>,
        make: impl FnOnce() -> StationTable,
    ) -> Option<&'s StationTable> {
        self.keep(slot, size_of::<StationTable>(), STATIONS_SHARE, || Box::new(make())).map(Box::as_ref)
    }

    /// What is in the slot. An empty one is filled while the cache is under this `share` of its limit.
    #[inline(always)]
    fn keep<'s, T>(
        &self,
        slot: &'s OnceLock<T>,
        bytes: usize,
        share: f64,
        make: impl FnOnce() -> T,
    ) -> Option<&'s T> {
        if let Some(kept) = slot.get() {
            return Some(kept);
        }
        if self.all_bytes.load(Relaxed) as f64 >= share * self.max_bytes as f64 {
            return None;
        }
        self.own_bytes.fetch_add(bytes, Relaxed);
        self.all_bytes.fetch_add(bytes, Relaxed);
        Some(slot.get_or_init(make))
    }
}

impl Drop for TableSet {
    fn drop(&mut self) {
        self.all_bytes.fetch_sub(*self.own_bytes.get_mut(), Relaxed);
    }
}

fn slots<T>(count: usize) -> Slots<T> {
    std::iter::repeat_with(OnceLock::new).take(count).collect()
}

fn slots_bytes(count: usize) -> usize {
    count.saturating_mul(size_of::<OnceLock<Box<u8>>>())
}
