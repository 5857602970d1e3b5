//! How likely some fixes are, wherever they were.

use crate::infer::{Belief, Corrections, Fit, PowerShift};
use crate::log::{Reading, Survey};
use crate::model::{Point, Vec2};
use crate::parallel;
use crate::radio::{Conditions, Grid, Heard, Radio, USUAL_BLOCKED_CHANCE};
use crate::statistics::{median, thinned};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// For each shift that is tried.
const TABLE_BYTES: usize = 8_000_000;
/// Evidence needs less detail than a position does: about this many cells from one anchor to the next.
const CELLS_BETWEEN_ANCHORS: f64 = 7.0;
const MAX_LEVEL: u32 = 20;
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
        let between = anchor_spacing(radio.survey);
        let is_enough =
            |&level: &u32| radio.lattice.cell_size(level).length() * CELLS_BETWEEN_ANCHORS < between;
        let last_level = (1..MAX_LEVEL).find(is_enough).unwrap_or(MAX_LEVEL);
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
            let heard = self.heard(fix, shift);
            Belief::within(&self.grid(shift), &heard, 0..=self.last_level).log_evidence
        };
        parallel::map(fixes, of_fix).into_iter().sum()
    }

    pub fn place(&self, fixes: &[usize], shift: Option<PowerShift>) -> Vec<Placed> {
        parallel::map(fixes, |&fix| {
            let shift = shift.unwrap_or(self.corrections.shift_of(self.radio.survey, fix));
            let heard = self.heard(fix, shift);
            let grid = self.grid(shift);
            let belief = Belief::within(&grid, &heard, self.last_level + 1..=self.last_level + 1);
            Placed { fix, position: belief.peak(), cell: belief.cell_size(), fit: belief.fit(&grid, &heard) }
        })
    }

    /// An anchor that is less sure of its position than its range is long says nothing of a level.
    fn heard(&self, fix: usize, shift: PowerShift) -> Vec<Heard> {
        let radio = self.radio;
        let is_telling = |reading: &&Reading| {
            let range = radio.model.path_loss.range_at(radio.model.level_of(reading));
            radio.sigma_a(radio.survey.station_of(reading).0) <= range
        };
        let readings: Vec<Reading> =
            radio.survey.readings_of(fix).iter().filter(is_telling).copied().collect();
        self.corrections.heard(radio, &readings, shift)
    }

    fn grid(&self, shift: PowerShift) -> Arc<Grid<'a>> {
        let conditions = Conditions { signal_shift_db: shift.signal_db, ..self.conditions };
        let mut grids = self.grids.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || Arc::new(Grid::new(self.radio, conditions, TABLE_BYTES));
        grids.entry(shift.signal_db.to_bits()).or_insert_with(make).clone()
    }
}

/// Roughly how far apart the anchors that hear a fix are. Remote ones, which stretch the box, do not count.
fn anchor_spacing(survey: &Survey) -> f64 {
    let of_fix = |fix: usize| {
        let positions: Vec<Point> =
            survey.readings_of(fix).iter().map(|it| survey.station_of(it).1).collect();
        let usual =
            |term: &dyn Fn(&Point) -> f64| median(&mut positions.iter().map(term).collect::<Vec<_>>());
        let middle = Point::new(usual(&|it| it.x), usual(&|it| it.y));
        (positions.len() >= 3)
            .then(|| 5.0 * usual(&|it| it.distance(middle)) / (positions.len() as f64).sqrt())
    };
    let fixes = (0..survey.fixes().len()).step_by(1 + survey.fixes().len() / 100);
    median(&mut fixes.filter_map(of_fix).collect::<Vec<_>>())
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
    for fix in thinned(&by_tag_and_time(survey, fixes), 2 * limit) {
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

/// So that a sample of a log does not depend on the order of its files.
pub(super) fn by_tag_and_time(survey: &Survey, fixes: &[usize]) -> Vec<usize> {
    let mut fixes = fixes.to_vec();
    if survey.is_log() {
        fixes.sort_by_key(|&fix| {
            let fix = &survey.fixes()[fix];
            (fix.tag.map(|tag| survey.tags().get(tag)), fix.time().map(|time| time.micros()))
        });
    }
    fixes
}
