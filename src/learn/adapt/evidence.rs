//! How likely some fixes are, wherever they were.

use crate::infer::{Cloud, Corrections, Fit, PowerShift, Readings, Status};
use crate::log::{Reading, Survey};
use crate::model::{Point, Vec2};
use crate::parallel;
use crate::radio::Radio;
use crate::statistics::median;

/// Evidence needs less detail than a position does: about this many cells from one anchor to the next.
const CELLS_BETWEEN_ANCHORS: f64 = 7.0;
const MAX_DEPTH: u32 = 20;

pub(super) struct Evidence<'a> {
    pub survey: &'a Survey,
    pub radio: &'a Radio,
    last_depth: u32,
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
    pub fn new(survey: &'a Survey, radio: &'a Radio) -> Self {
        let between = anchor_spacing(survey);
        let is_enough =
            |&depth: &u32| radio.lattice.cell_size(depth).length() * CELLS_BETWEEN_ANCHORS < between;
        Self { survey, radio, last_depth: (1..MAX_DEPTH).find(is_enough).unwrap_or(MAX_DEPTH) }
    }

    /// The log marginal likelihood of the fixes. Without a `shift`, each has its own tag's.
    pub fn total(&self, corrections: &Corrections, fixes: &[usize], shift: Option<PowerShift>) -> f64 {
        let of_fix = |&fix: &usize| {
            self.with_readings(corrections, fix, shift, |it| it.log_evidence(0..=self.last_depth))
        };
        parallel::map(fixes, of_fix).into_iter().sum()
    }

    pub fn place(&self, corrections: &Corrections, fixes: &[usize]) -> Vec<Placed> {
        self.place_shifted(corrections, fixes, None)
    }

    pub fn place_shifted(
        &self,
        corrections: &Corrections,
        fixes: &[usize],
        shift: Option<PowerShift>,
    ) -> Vec<Placed> {
        parallel::map(fixes, |&fix| {
            self.with_readings(corrections, fix, shift, |readings| {
                let cloud @ Cloud { peak, cell, .. } = &readings.posteriors_within(
                    readings.channel.least_depth()..=self.last_depth.max(readings.channel.least_depth()) + 1,
                )[0];
                Placed { fix, position: *peak, cell: *cell, fit: Fit::in_cell(readings, cloud) }
            })
        })
    }

    /// Whether its ranges point out of the site.
    pub fn is_outside(&self, corrections: &Corrections, placed: &Placed) -> bool {
        let doubt = self.with_readings(corrections, placed.fix, None, |readings| {
            placed.fit.doubt(self.radio, readings.rssi, &readings.channel.conditions)
        });
        doubt.is_some_and(|doubt| doubt.is_clear() && doubt.ranges.status != Status::RangesDisagree)
    }

    fn with_readings<T>(
        &self,
        corrections: &Corrections,
        fix: usize,
        shift: Option<PowerShift>,
        work: impl FnOnce(&Readings) -> T,
    ) -> T {
        let Self { survey, radio, .. } = *self;
        let shift = shift.unwrap_or(corrections.shift_of(survey, fix));
        // Where an anchor's σ_a is larger than its range, any level could be right, so its reading is left out.
        let is_informative = |reading: &&Reading| {
            radio.sigma_a(survey.station_of(reading).0)
                <= radio.model.path_loss.range_at(radio.model.level_of(reading))
        };
        let readings: Vec<Reading> = survey.readings_of(fix).iter().filter(is_informative).copied().collect();
        let rssi = corrections.rssi(radio, &readings, shift);
        // A blocked anchor must not sway the result, even where the model itself expects none.
        let conditions = corrections.conditions_for(shift).allowing_blocked();
        work(&Readings::new(&radio.channel(conditions), &rssi))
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
    let degrees_of_freedom: f64 = placed.iter().map(|placed| placed.fit.degrees_of_freedom).sum();
    placed.iter().map(|placed| placed.fit.chi_square).sum::<f64>() / degrees_of_freedom.max(1.0)
}
