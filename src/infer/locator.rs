//! Locating many fixes of a survey, so that they share what can be tabulated.

use super::rings::Rings;
use super::{Corrections, Location, Row, Solution, descent, posterior};
use crate::diagnostic::Progress;
use crate::log::Reading;
use crate::model::Measurement;
use crate::radio::{Conditions, Grid, Heard, Radio};
use crate::{Estimator, Weighting, parallel};
use std::collections::BTreeMap;

const TABLE_BYTES: usize = 128_000_000;
/// Fixes share tables if their heights are within this many metres, or this share of the site.
const HEIGHT_STEP_M: f64 = 0.25;
const HEIGHT_STEP_SHARE: f64 = 0.003;

#[derive(Clone, Copy)]
pub(crate) struct Locator<'a> {
    pub radio: &'a Radio<'a>,
    pub corrections: &'a Corrections,
    /// Whether a fix's own height is used. Held-out fixes go without, as unknown ones must.
    pub uses_own_z: bool,
}

enum Method<'a> {
    Descent(Weighting),
    Rings(Rings<'a>),
    Grid(Box<Grid<'a>>),
}

impl<'a> Locator<'a> {
    /// The results for these fixes, with the model's scale on their ellipses.
    pub fn rows(&self, estimator: Estimator, fixes: &[usize], progress: Progress) -> Vec<Row> {
        let (survey, scale) = (self.radio.survey, self.radio.model.ellipse_scale(estimator));
        let row = |(&fix, solution): (&usize, Option<Solution>)| {
            let readings = survey.readings_of(fix);
            let blocked = solution.and_then(|solution| solution.blocked);
            Row {
                power_shift_db: self.corrections.shift_of(survey, fix).total_db(),
                blocked: blocked.map(|index| survey.station_of(&readings[index]).0.anchor),
                ..Location::new(solution.map(|solution| solution.scaled(scale)), readings.len()).into()
            }
        };
        fixes.iter().zip(self.solve_each(estimator, fixes, progress)).map(row).collect()
    }

    /// The solutions of these fixes, with their ellipses not yet scaled.
    pub fn solve_each(
        &self,
        estimator: Estimator,
        fixes: &[usize],
        progress: Progress,
    ) -> Vec<Option<Solution>> {
        let (radio, model) = (self.radio, self.radio.model);
        let is_tabulated =
            estimator == Estimator::Posterior && (model.blocked_chance > 0.0 || model.map.is_some());
        let has_heights = radio.survey.stations().iter().any(|station| station.z.is_some());
        // The fixes that can share tables, by their tag's shift and their height.
        let mut groups: BTreeMap<_, (Conditions, Vec<usize>)> = BTreeMap::new();
        for (index, &fix) in fixes.iter().enumerate() {
            let node_z = if is_tabulated && has_heights { self.rounded_height(fix) } else { model.node_z };
            let shared = Conditions { node_z, ..self.conditions(fix) };
            let key = (shared.signal_shift_db.to_bits(), node_z.map(f64::to_bits));
            groups.entry(key).or_insert((shared, Vec::new())).1.push(index);
        }
        let (mut solutions, mut done) = (vec![None; fixes.len()], 0);
        for (shared, mut indices) in groups.into_values() {
            if is_tabulated {
                // Fixes near the same anchors use the same tables, which then stay in the processor's cache.
                indices
                    .sort_by_cached_key(|&index| strongest_stations(radio.survey.readings_of(fixes[index])));
            }
            let method = match estimator.weighting() {
                Some(weighting) => Method::Descent(weighting),
                None if is_tabulated => Method::Grid(Box::new(Grid::new(radio, shared, TABLE_BYTES))),
                None => Method::Rings(Rings::new(radio, &shared)),
            };
            for batch in indices.chunks(512) {
                let solved = parallel::map(batch, |&index| self.solve(&method, fixes[index]));
                batch.iter().zip(solved).for_each(|(&index, solution)| solutions[index] = solution);
                done += batch.len();
                progress(done as f64 / fixes.len() as f64);
            }
        }
        solutions
    }

    pub fn heard(&self, fix: usize) -> Vec<Heard> {
        let survey = self.radio.survey;
        self.corrections.heard(self.radio, survey.readings_of(fix), self.corrections.shift_of(survey, fix))
    }

    pub fn conditions(&self, fix: usize) -> Conditions {
        let survey = self.radio.survey;
        let conditions = self.corrections.conditions_for(self.corrections.shift_of(survey, fix));
        Conditions {
            node_z: survey.fixes()[fix].z.filter(|_| self.uses_own_z).or(conditions.node_z),
            ..conditions
        }
    }

    /// One for each of the fix's readings, in their order.
    pub fn measurements(&self, fix: usize) -> Vec<Measurement> {
        let conditions = self.conditions(fix);
        self.heard(fix).into_iter().filter_map(|heard| self.radio.measurement(heard, &conditions)).collect()
    }

    /// The fix's height, as a whole number of steps from the model's.
    pub fn rounded_height(&self, fix: usize) -> Option<f64> {
        let step = HEIGHT_STEP_M.max(HEIGHT_STEP_SHARE * self.radio.area.size().length());
        let usual = self.radio.model.node_z.unwrap_or(0.0);
        self.conditions(fix).node_z.map(|z| usual + ((z - usual) / step).round() * step)
    }

    fn solve(&self, method: &Method, fix: usize) -> Option<Solution> {
        let descend = if self.radio.model.is_version_1 { descent::solve } else { descent::solve_unblocked };
        match method {
            Method::Descent(weighting) => descend(*weighting, &self.measurements(fix)),
            Method::Grid(grid) => posterior::by_grid(grid, &self.heard(fix), &|| self.measurements(fix)),
            Method::Rings(rings) => {
                let measurements = self.measurements(fix);
                let descent = descend(Weighting::AnchorAware, &measurements)?;
                let (heard, conditions) = (self.heard(fix), self.conditions(fix));
                Some(posterior::by_rings(rings, self.radio, &heard, &measurements, &conditions, descent))
            }
        }
    }
}

/// The strongest first.
fn strongest_stations(readings: &[Reading]) -> [u32; 3] {
    let mut strongest = [(f64::MIN, 0); 3];
    for reading in readings {
        if let Some(rank) = strongest.iter().position(|&(rssi, _)| reading.rssi > rssi) {
            strongest[rank..].rotate_right(1);
            strongest[rank] = (reading.rssi, reading.station);
        }
    }
    strongest.map(|(_, station)| station)
}
