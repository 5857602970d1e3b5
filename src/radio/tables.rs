//! The one cache: predictions tabulated on the lattice, so that a fix's cost in a cell is a short sum.
//!
//! A table is made when a fix first needs it. Results never depend on whether one was kept.

use super::lattice::{Cells, Lattice, Tile};
use super::likelihood::Normal;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const MAX_BYTES: usize = 96_000_000;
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

pub(super) struct TileTables {
    /// The cost of every listening anchor being silent.
    pub silence: OnceLock<Cells>,
    pub prior: OnceLock<Cells>,
    pub stations: Slots<StationTable>,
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
        if self.bytes.load(Relaxed) >= self.max_bytes {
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
    /// The tables of a tile, with a slot for so many stations, if they are kept.
    #[inline(always)]
    pub fn tile(&self, lattice: &Lattice, depth: u32, tile: Tile, stations: usize) -> Option<&TileTables> {
        let [columns, rows] = lattice.tiles(depth);
        let count = (columns as usize).saturating_mul(rows as usize);
        let tiles = self.keep(self.depths.get(depth as usize)?, slots_bytes(count), || slots(count))?;
        let bytes = size_of::<TileTables>() + slots_bytes(stations);
        let make = || {
            Box::new(TileTables {
                silence: OnceLock::new(),
                prior: OnceLock::new(),
                stations: slots(stations),
            })
        };
        self.keep(&tiles[(tile.row * columns + tile.column) as usize], bytes, make).map(Box::as_ref)
    }

    /// What is in the slot. An empty one is filled if there is room.
    #[inline(always)]
    pub fn keep<'s, T>(
        &self,
        slot: &'s OnceLock<T>,
        bytes: usize,
        make: impl FnOnce() -> T,
    ) -> Option<&'s T> {
        if let Some(kept) = slot.get() {
            return Some(kept);
        }
        if self.all_bytes.load(Relaxed) >= self.max_bytes {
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
