//! Locating many fixes of a survey, so that they share what can be tabulated.

use super::corrections::Corrections;
use super::descent;
use super::exact::Exact;
use super::factor::Readings;
use super::fit::{Doubt, Fit};
use super::judge::{Summary, judge};
use super::layout::Layout;
use super::located::Row;
use super::place::Place;
use super::solution::{Location, Solution};
use crate::diagnostic::Progress;
use crate::log::{Reading, Survey};
use crate::model::{Measurement, Point};
use crate::radio::{Channel, Conditions, Integrator, Radio, Rssi};
use crate::{Estimator, parallel};
use std::collections::BTreeMap;

/// Fixes share tables if their heights are within this many metres, or this share of the site.
const HEIGHT_STEP_M: f64 = 0.25;
const HEIGHT_STEP_SHARE: f64 = 0.003;

#[derive(Clone, Copy)]
pub(crate) struct Locator<'a> {
    pub survey: &'a Survey,
    pub radio: &'a Radio,
    pub corrections: &'a Corrections,
    /// Whether a fix's own height is used. Held-out fixes go without, as unknown ones must.
    pub uses_own_z: bool,
}

impl<'a> Locator<'a> {
    pub fn new(survey: &'a Survey, radio: &'a Radio, corrections: &'a Corrections) -> Self {
        Self { survey, radio, corrections, uses_own_z: true }
    }

    pub fn held_out(self) -> Self {
        Self { uses_own_z: false, ..self }
    }

    /// The results for these fixes, with the model's scale on their ellipses.
    pub fn rows(&self, estimator: Estimator, fixes: &[usize], progress: Progress) -> Vec<Row> {
        let (survey, scale) = (self.survey, self.radio.model.ellipse_scale(estimator));
        let row = |(&fix, solution): (&usize, Option<Solution>)| {
            let readings = survey.readings_of(fix);
            let blocked = solution.and_then(|solution| solution.blocked);
            Row {
                power_shift_db: self.corrections.shift_of(survey, fix).total_db(),
                blocked: blocked.map(|index| survey.station_of(&readings[index]).0.anchor),
                place: solution.and_then(|solution| solution.place),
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
        let (radio, behaviour) = (self.radio, self.radio.model.behaviour);
        let is_tabulated = radio.has_building()
            || (estimator == Estimator::Posterior && behaviour.integrator == Integrator::Lattice);
        // The fixes that can share tables, by their tag's shift and their height.
        let mut groups: BTreeMap<_, (Conditions, Vec<usize>)> = BTreeMap::new();
        for (index, &fix) in fixes.iter().enumerate() {
            let mut shared = self.shared_conditions(fix);
            shared.node_z = if is_tabulated { shared.node_z } else { radio.model.node_z };
            let key = (shared.signal_shift_db.to_bits(), shared.node_z.map(f64::to_bits));
            groups.entry(key).or_insert((shared, Vec::new())).1.push(index);
        }
        let (mut solutions, mut done) = (vec![None; fixes.len()], 0);
        for (shared, mut indices) in groups.into_values() {
            if is_tabulated {
                // Fixes near the same anchors use the same tables, which then stay in the processor's cache.
                indices
                    .sort_by_cached_key(|&index| strongest_stations(self.survey.readings_of(fixes[index])));
            }
            let exact =
                (estimator == Estimator::Posterior && !is_tabulated).then(|| Exact::new(radio, &shared));
            let channel = radio.channel(shared);
            let descend = if behaviour.retries_blocked { descent::solve_unblocked } else { descent::solve };
            let by_posterior = |fix: usize| match &exact {
                Some(exact) => {
                    self.judged(fix, &channel, self.conditions(fix), &|rssi, it| exact.solve(rssi, &it))
                }
                None => self.judged(fix, &channel, shared, &|rssi, it| on_lattice(&channel, rssi, it)),
            };
            let solve = |fix: usize| match estimator.weighting() {
                None => by_posterior(fix),
                // Ranges cannot tell the storey, nor which walls are in the way.
                Some(weighting) if radio.has_building() => {
                    let Solution { peak, place, .. } = by_posterior(fix)?;
                    Some(Solution {
                        place,
                        ..descend(weighting, &self.measurements_near(fix, Some(peak), place))?
                    })
                }
                Some(weighting) => descend(weighting, &self.measurements(fix)),
            };
            for batch in indices.chunks(512) {
                let solved = parallel::map(batch, |&index| solve(fixes[index]));
                batch.iter().zip(solved).for_each(|(&index, solution)| solutions[index] = solution);
                done += batch.len();
                progress(done as f64 / fixes.len() as f64);
            }
        }
        solutions
    }

    /// The posterior that `integrate` gives, with its status.
    fn judged(
        &self,
        fix: usize,
        channel: &Channel,
        conditions: Conditions,
        integrate: &impl Fn(&[Rssi], Conditions) -> (Summary, Fit),
    ) -> Option<Solution> {
        let (radio, rssi) = (self.radio, self.rssi(fix));
        let layout = Layout::of_readings(radio, &rssi)?;
        let (mut summary, mut fit) = integrate(&rssi, conditions);
        if fit.is_poor()
            && radio.model.behaviour.retries_blocked
            && conditions != conditions.allowing_blocked()
        {
            let retried = integrate(&rssi, conditions.allowing_blocked());
            (summary, fit) = if retried.1.is_poor() { (summary, fit) } else { retried };
        }
        let doubt = fit.doubt(radio, &rssi, &self.conditions(fix));
        let line = Some(&layout).filter(|layout| summary.is_mirrored_in(layout, channel));
        // An ellipse that is scaled by s is that of the density to the power 1 / s².
        let sharpness = radio.model.ellipse_scale(Estimator::Posterior).powi(-2).min(1.0);
        let place = radio
            .has_building()
            .then(|| Place::of(&summary.modes, summary.storey, sharpness, None))
            .flatten();
        let place = place.map(|place| place.or_outside(doubt.as_ref().map_or(0.0, Doubt::chance_outside)));
        Some(Solution {
            blocked: fit.most_blocked(),
            place,
            peak: summary.peak,
            ..judge(&summary, line, doubt.as_ref())
        })
    }

    pub fn rssi(&self, fix: usize) -> Vec<Rssi> {
        self.corrections.rssi(
            self.radio,
            self.survey.readings_of(fix),
            self.corrections.shift_of(self.survey, fix),
        )
    }

    pub fn conditions(&self, fix: usize) -> Conditions {
        let conditions = self.corrections.conditions_for(self.corrections.shift_of(self.survey, fix));
        let own_z = self.survey.fixes()[fix].z.filter(|_| self.uses_own_z);
        Conditions { node_z: own_z.or(conditions.node_z), ..conditions }
    }

    /// The same, with the height as a whole number of steps from the model's, so that many fixes share them.
    pub fn shared_conditions(&self, fix: usize) -> Conditions {
        let (conditions, usual) = (self.conditions(fix), self.radio.model.node_z);
        let step = HEIGHT_STEP_M.max(HEIGHT_STEP_SHARE * self.radio.area.size().length());
        let rounded = |z: f64| usual.unwrap_or(0.0) + ((z - usual.unwrap_or(0.0)) / step).round() * step;
        Conditions {
            node_z: if self.radio.has_heights { conditions.node_z.map(rounded) } else { usual },
            ..conditions
        }
    }

    /// One for each of the fix's readings, in their order.
    pub fn measurements(&self, fix: usize) -> Vec<Measurement> {
        self.measurements_near(fix, None, None)
    }

    /// The same, less the walls and storeys on the way to where the fix was found.
    pub fn measurements_near(
        &self,
        fix: usize,
        position: Option<Point>,
        place: Option<Place>,
    ) -> Vec<Measurement> {
        let conditions =
            Conditions { storey: place.map_or(0, |place| place.zone.storey), ..self.conditions(fix) };
        self.radio.measurements(&self.rssi(fix), &conditions, position)
    }
}

fn on_lattice(usual: &Channel, rssi: &[Rssi], conditions: Conditions) -> (Summary, Fit) {
    let other = (conditions != usual.conditions).then(|| usual.radio.channel(conditions));
    let readings = Readings::new(other.as_ref().unwrap_or(usual), rssi);
    let clouds = readings.posteriors();
    (Summary::of(&clouds, usual), Fit::in_cell(&readings, &clouds[0]))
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
