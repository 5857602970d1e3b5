//! How likely some fixes are, wherever they were.

use crate::model::{Point, Vec2};
use crate::parallel;
use crate::statistics::thinned;
use crate::survey::data::Reading;
use crate::survey::locate::{Belief, Corrections, Fit, PowerShift};
use crate::survey::radio::{Conditions, Grid, Radio, USUAL_BLOCKED_CHANCE};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// For each shift that is tried.
const TABLE_BYTES: usize = 8_000_000;
/// Evidence needs less detail than a position does: about this many cells from one anchor to the next.
const CELLS_BETWEEN_ANCHORS: f64 = 7.0;
/// Fresh shadowing makes two readings differ by 2 σ² on average. Under this many, they share it.
const REPEAT_VARIANCES: f64 = 0.7;

pub(super) struct Evidence<'a> {
    radio: &'a Radio<'a>,
    corrections: &'a Corrections,
    conditions: Conditions,
    last_level: u32,
    grids: Mutex<BTreeMap<u64, Arc<Grid<'a>>>>,
}

/// One fix where it most likely was.
pub(super) struct Placed {
    pub fix: usize,
    /// The centre and the size of its likeliest cell.
    pub position: Point,
    pub cell: Vec2,
    pub fit: Fit,
}

impl<'a> Evidence<'a> {
    /// A blocked anchor must not sway the result, even where the model itself expects none.
    pub fn new(radio: &'a Radio<'a>, corrections: &'a Corrections, conditions: Conditions) -> Self {
        let between = radio.area.size().length() / (radio.survey.anchor_names().len() as f64).sqrt();
        let is_enough =
            |&level: &u32| radio.lattice.cell_size(level).length() * CELLS_BETWEEN_ANCHORS < between;
        let last_level = (1..6).find(is_enough).unwrap_or(6);
        let blocked_chance = conditions.blocked_chance.max(USUAL_BLOCKED_CHANCE);
        Self {
            radio,
            corrections,
            conditions: Conditions { blocked_chance, ..conditions },
            last_level,
            grids: Mutex::default(),
        }
    }

    /// The log marginal likelihood of the fixes. Without a `shift`, each has its own tag's.
    pub fn total(&self, fixes: &[usize], shift: Option<PowerShift>) -> f64 {
        let of_fix = |&fix: &usize| {
            let shift = shift.unwrap_or(self.corrections.shift_of(self.radio.survey, fix));
            let heard = self.corrections.heard(self.radio, self.radio.survey.readings_of(fix), shift);
            Belief::within(&self.grid(shift), &heard, 0..=self.last_level).log_evidence
        };
        parallel::map(fixes, of_fix).into_iter().sum()
    }

    pub fn place(&self, fixes: &[usize], shift: Option<PowerShift>) -> Vec<Placed> {
        let level = self.last_level + 1;
        let cell = self.radio.lattice.cell_size(level);
        parallel::map(fixes, |&fix| {
            let shift = shift.unwrap_or(self.corrections.shift_of(self.radio.survey, fix));
            let heard = self.corrections.heard(self.radio, self.radio.survey.readings_of(fix), shift);
            let grid = self.grid(shift);
            let position = Belief::within(&grid, &heard, level..=level).peak();
            Placed { fix, position, cell, fit: Fit::at(position, cell, self.radio, &heard, &grid.conditions) }
        })
    }

    fn grid(&self, shift: PowerShift) -> Arc<Grid<'a>> {
        let conditions = Conditions { signal_shift_db: shift.signal_db, ..self.conditions };
        let mut grids = self.grids.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || Arc::new(Grid::new(self.radio, conditions, TABLE_BYTES));
        grids.entry(shift.signal_db.to_bits()).or_insert_with(make).clone()
    }
}

/// The variance of the readings about their fixes, over the one that the model expects.
pub(super) fn dispersion(placed: &[Placed]) -> f64 {
    let spare: f64 = placed.iter().map(|placed| placed.fit.spare).sum();
    placed.iter().map(|placed| placed.fit.misfit).sum::<f64>() / spare.max(1.0)
}

/// At most `limit` of the fixes, spread over the log. A tag that stands still repeats its shadowing,
/// which is no further evidence, so a fix that repeats another's readings is left out.
pub(super) fn distinct(radio: &Radio, fixes: &[usize], limit: usize) -> Vec<usize> {
    let (survey, model) = (radio.survey, radio.model);
    let least_variance = radio.response.spread.weak_sigma_db.min(model.sigma_p).powi(2);
    let (mut kept, mut levels) = (Vec::new(), vec![f64::NAN; survey.stations().len()]);
    for fix in thinned(fixes, 2 * limit) {
        let readings = survey.readings_of(fix);
        readings.iter().for_each(|reading| levels[reading.station as usize] = model.level_of(reading));
        let is_repeated = |&other: &usize| {
            let difference = |reading: &Reading| model.level_of(reading) - levels[reading.station as usize];
            let shared =
                survey.readings_of(other).iter().map(difference).filter(|difference| !difference.is_nan());
            let (sum, count) = shared.fold((0.0, 0), |(sum, count), it| (sum + it * it, count + 1));
            2 * count > readings.len() && sum < REPEAT_VARIANCES * least_variance * count as f64
        };
        if !kept.iter().any(is_repeated) {
            kept.push(fix);
        }
        readings.iter().for_each(|reading| levels[reading.station as usize] = f64::NAN);
    }
    thinned(&kept, limit)
}
