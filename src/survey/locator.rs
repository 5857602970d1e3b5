//! A model applied to a survey: locating its fixes with any estimator.

use super::fix::{self, Layout, Solution};
use super::located::Task;
use super::response::Response;
use super::{Located, Location, Model, Reading, Settings, Station, Status, Survey, SurveyError};
use crate::diagnostic::{Count, Diagnostic, Progress, Remedy};
use crate::model::{Anchor, Measurement, Point, Rect, limits};
use crate::posterior::{Evidence, Posterior, Ring};
use crate::{Estimator, Weighting};

/// The posterior's box reaches past the anchors by this share of their longer side, by default.
const DEFAULT_PADDING: f64 = 0.1;
/// Only this many of the nearest silent anchors count. The farther ones say almost nothing.
const MAX_SILENT: usize = 32;
/// A fix is outside the box if it fits a thousand times better there: 2 ln 1000.
const OUTSIDE_MISFIT: f64 = 13.8;
/// A second mode is a rival from this share of the probability.
const RIVAL_PROBABILITY: f64 = 0.1;

pub(crate) struct Locator<'a> {
    survey: &'a Survey,
    model: &'a Model,
    /// For each of the survey's anchors, its place in the model.
    calibrated: Vec<Option<usize>>,
    /// Each anchor whose silence is evidence, and what that silence says.
    silent: Vec<(&'a Station, Ring)>,
    area: Rect,
    /// Whether a fix's own height is used. Held-out fixes go without, as unknown ones must.
    uses_own_z: bool,
}

pub(crate) fn default_padding(anchors: Rect) -> f64 {
    (DEFAULT_PADDING * anchors.size().x.max(anchors.size().y)).max(1e-3)
}

impl Survey {
    /// The id and location of every fix, in the order of the readings, by the model's estimator.
    pub fn locate(&self, model: &Model) -> Vec<(&str, Location)> {
        let locations = Locator::new(self, model).locate_all(&|_| ());
        locations.into_iter().enumerate().map(|(fix, location)| (self.fix_id(fix), location)).collect()
    }

    /// As [`locate`](Self::locate), with settings and warnings. `progress` gets the share that is done.
    pub fn locate_with(
        &self,
        model: &Model,
        settings: &Settings,
        progress: &dyn Fn(f64),
    ) -> Result<Located, SurveyError> {
        let model = model.clone().with_settings(settings)?;
        let locator = Locator::new(self, &model);
        let locations = locator.locate_all(progress);
        Ok(Located {
            warnings: locator.notes(&locations),
            rows: locations.into_iter().map(Into::into).collect(),
            task: Task::Locate,
            area: (model.estimator == Estimator::Posterior).then_some(locator.area),
            model: Some(model),
        })
    }
}

impl Model {
    /// For each of the survey's anchors, its place in this model.
    pub(crate) fn places_of(&self, survey: &Survey) -> Vec<Option<usize>> {
        let mut places = vec![None; survey.anchor_names().len()];
        for (index, name) in self.anchors.iter().enumerate() {
            if let Some(anchor) = survey.anchor_names().find(name) {
                places[anchor] = Some(index);
            }
        }
        places
    }

    /// The posterior's box.
    pub(crate) fn area(&self, survey: &Survey) -> Rect {
        let extent = survey.extent();
        extent.padded(self.padding.unwrap_or(default_padding(extent)))
    }
}

impl<'a> Locator<'a> {
    pub fn new(survey: &'a Survey, model: &'a Model) -> Self {
        let (calibrated, area) = (model.places_of(survey), model.area(survey));
        let mut locator = Self { survey, model, calibrated, silent: Vec::new(), area, uses_own_z: true };
        // Where an anchor moves, it is not known where it was silent.
        if model.estimator == Estimator::Posterior && survey.stations().len() == survey.anchor_names().len() {
            locator.silent = survey
                .stations()
                .iter()
                .filter_map(|site| Some((site, locator.silent_ring(site)?)))
                .collect();
        }
        locator
    }

    /// For fixes whose truth, height and all, is to stay hidden.
    pub fn blind(survey: &'a Survey, model: &'a Model) -> Self {
        Self { uses_own_z: false, ..Self::new(survey, model) }
    }

    pub fn locate_all(&self, progress: Progress) -> Vec<Location> {
        let fixes: Vec<usize> = (0..self.survey.fixes().len()).collect();
        let scale = self.model.ellipse_scales[self.model.estimator as usize];
        let solutions = self.solve_each(&fixes, progress).into_iter().zip(self.survey.fixes());
        solutions
            .map(|(solution, fix)| Location::new(solution.map(|it| it.scaled(scale)), fix.readings.len()))
            .collect()
    }

    /// The solutions of these fixes, with their ellipses not yet scaled.
    pub(super) fn solve_each(&self, fixes: &[usize], progress: Progress) -> Vec<Option<Solution>> {
        #[cfg(not(target_arch = "wasm32"))]
        use rayon::prelude::*;
        let mut solutions = Vec::with_capacity(fixes.len());
        for batch in fixes.chunks(256) {
            #[cfg(not(target_arch = "wasm32"))]
            solutions.par_extend(batch.par_iter().map(|&fix| self.solve(fix)));
            #[cfg(target_arch = "wasm32")]
            solutions.extend(batch.iter().map(|&fix| self.solve(fix)));
            progress(solutions.len() as f64 / fixes.len() as f64);
        }
        solutions
    }

    fn solve(&self, fix: usize) -> Option<Solution> {
        let measurements = self.measurements(fix);
        let weighting = self.model.estimator.weighting();
        let descent = fix::solve(weighting.unwrap_or(Weighting::AnchorAware), &measurements)?;
        Some(if weighting.is_some() { descent } else { self.infer(fix, &measurements, descent) })
    }

    /// One for each of the fix's readings, in their order.
    pub fn measurements(&self, fix: usize) -> Vec<Measurement> {
        let own_z = self.survey.fixes()[fix].z.filter(|_| self.uses_own_z);
        let measure = |reading: &Reading| {
            let (site, position) = self.survey.station_of(reading);
            let offset = self.calibrated[site.anchor].map_or(0.0, |index| self.model.offsets[index]);
            let rssi = (reading.rssi - offset).clamp(limits::POWER.min, limits::POWER.max);
            let measurement =
                Measurement::new(self.anchor(site, position), rssi, self.model.path_loss).ok()?;
            Some(Measurement { height: self.height(site, own_z), ..measurement })
        };
        self.survey.readings_of(fix).iter().filter_map(measure).collect()
    }

    pub fn anchor(&self, site: &Station, position: Point) -> Anchor {
        let sigma_a = site.sigma_a.unwrap_or(self.model.sigma_a);
        let scale = self.calibrated[site.anchor].map_or(1.0, |index| self.model.sigma_scales[index]);
        Anchor { position, sigma_a, sigma_p: self.sigma_p(site, scale * self.model.sigma_p) }
    }

    /// An anchor that was never calibrated has an unknown offset on top of the `usual` spread.
    fn sigma_p(&self, site: &Station, usual: f64) -> f64 {
        let offset = if self.calibrated[site.anchor].is_some() { 0.0 } else { self.model.offset_spread };
        site.sigma_p.unwrap_or((usual * usual + offset * offset).sqrt().min(limits::SIGMA_P.max))
    }

    fn height(&self, site: &Station, own_z: Option<f64>) -> f64 {
        site.z.zip(own_z.or(self.model.node_z)).map_or(0.0, |(anchor, node)| anchor - node)
    }

    /// The posterior's solution. The descent's tells what is amiss with the ranges themselves.
    fn infer(&self, fix: usize, measurements: &[Measurement], descent: Solution) -> Solution {
        let readings = self.survey.readings_of(fix);
        let ring = |(reading, measurement)| match &self.model.response {
            Some(response) => self.heard_ring(response, reading, measurement),
            None => Ring::of_measurement(measurement, self.area),
        };
        let mut rings: Vec<Ring> = readings.iter().zip(measurements).map(ring).collect();
        self.add_silence(readings, descent.position, &mut rings);
        let posterior = Posterior::of_rings(rings, self.area, self.model.tempering);

        let (position, covariance) = (posterior.mean(), posterior.covariance());
        let mut solution = Solution { position, covariance, mirror: None, status: Status::Ok };
        let loss = fix::misfit(measurements, position) - fix::misfit(measurements, descent.position);
        if matches!(descent.status, Status::RangesDisagree | Status::RangesTooLong) {
            solution = Solution { status: descent.status, ..solution.reaching(&descent) };
        } else if !self.area.contains(descent.position)
            && loss * self.model.tempering > OUTSIDE_MISFIT
            && descent.mirror.is_none_or(|mirror| !self.area.contains(mirror))
        {
            solution = Solution { status: Status::OutsideArea, ..solution.reaching(&descent) };
        } else if descent.status == Status::MirrorAmbiguity {
            solution = mirrored(solution, &posterior, Layout::of(measurements));
        }
        solution
    }

    fn heard_ring(&self, response: &Response, reading: &Reading, measurement: &Measurement) -> Ring {
        let site = self.survey.station_of(reading).0;
        let quirks = self.calibrated[site.anchor].map(|index| response.quirks[index]).unwrap_or_default();
        let (offset, path_loss) = (quirks.offset_db, response.path_loss);
        let sigma = &|usual| self.sigma_p(site, usual).max(1e-3);
        let log_likelihood = &|distance| {
            let signal = path_loss.rssi_at(distance);
            let heard = response.silence.map_or(0.0, |silence| silence.log_chance(signal + offset, true));
            response.log_density(reading.rssi, signal, quirks, sigma) + heard
        };
        let [far, near] = response.spread.sigmas_db;
        let Measurement { anchor, height, sigma_a, .. } = *measurement;
        let (range, sigma_d) = (
            path_loss.range_at(reading.rssi - offset),
            path_loss.sigma_d(sigma(far.min(near) * quirks.sigma_scale)),
        );
        Ring::new(Evidence { anchor, height, sigma_a, log_likelihood, range, sigma_d }, self.area)
    }

    /// An anchor that calibration never heard may be dead, so its silence says nothing.
    fn silent_ring(&self, site: &Station) -> Option<Ring> {
        let response = self.model.response.as_ref()?;
        let (silence, offset) = (response.silence?, response.quirks[self.calibrated[site.anchor]?].offset_db);
        let evidence = Evidence {
            anchor: site.position?,
            height: self.height(site, None),
            sigma_a: site.sigma_a.unwrap_or(self.model.sigma_a),
            log_likelihood: &|distance| {
                silence.log_chance(response.path_loss.rssi_at(distance) + offset, false)
            },
            range: f64::INFINITY,
            sigma_d: response.path_loss.sigma_d(silence.width_db),
        };
        Some(Ring::new(evidence, self.area))
    }

    fn add_silence(&self, readings: &[Reading], near: Point, rings: &mut Vec<Ring>) {
        let mut is_heard = vec![false; if self.silent.is_empty() { 0 } else { self.calibrated.len() }];
        for reading in readings.iter().filter(|_| !self.silent.is_empty()) {
            is_heard[self.survey.station_of(reading).0.anchor] = true;
        }
        let silent = || self.silent.iter().filter(|(site, _)| !is_heard[site.anchor]);
        let distance = |(site, _): &(&Station, Ring)| site.position.unwrap_or(near).distance(near);
        let mut distances: Vec<f64> = silent().map(distance).collect();
        crate::statistics::sort(&mut distances);
        let cutoff = distances.get(MAX_SILENT).copied().unwrap_or(f64::INFINITY);
        rings.extend(silent().filter(|entry| distance(entry) < cutoff).map(|(_, ring)| ring.clone()));
    }

    /// What the user should know about how this model meets this survey.
    pub fn notes(&self, locations: &[Location]) -> Vec<Diagnostic> {
        let (Self { survey, model, .. }, mut notes) = (self, Vec::new());
        let count = |status| locations.iter().filter(|location| location.status == status).count();
        if !locations.is_empty() {
            notes.extend(super::checks::notes(survey, model, self));
        }
        if let fixes @ 1.. = count(Status::RangesTooLong) {
            notes.push(Diagnostic::untyped(format!(
                "in {} the ranges are far longer than the anchors are apart. p0 must be the RSSI received at {} m, \
                 not the transmit power",
                Count(fixes, "fix"),
                model.path_loss.d0_m
            )));
        }
        if let fixes @ 1.. = count(Status::OutsideArea) {
            notes.push(
                Remedy::Padding.note(format!(
                    "the readings of {} point outside the posterior's box",
                    Count(fixes, "fix")
                )),
            );
        }
        let mut is_unknown = vec![false; self.calibrated.len()];
        for anchor in survey.readings().iter().map(|reading| survey.station_of(reading).0.anchor) {
            is_unknown[anchor] = self.calibrated[anchor].is_none();
        }
        let unknown = is_unknown.iter().filter(|&&is_unknown| is_unknown).count();
        if unknown > 0 && !model.anchors.is_empty() {
            notes.push(Diagnostic::untyped(format!(
                "the model has no offset for {}, so 0 dB is used",
                Count(unknown, "anchor")
            )));
        }
        let lacks_z = model.node_z.is_none() && survey.fixes().iter().any(|fix| fix.z.is_none());
        if lacks_z && survey.stations().iter().any(|site| site.z.is_some()) {
            notes.push(
                Remedy::NodeZ
                    .note("the anchors' heights are not used where the node's is not known".to_owned()),
            );
        }
        if model.sigma_a == 0.0
            && survey.frame().is_degrees()
            && survey.stations().iter().all(|site| site.sigma_a.is_none())
        {
            notes.push(
                Remedy::SigmaA.note("the anchors' positions are taken as exact, which GPS is not".to_owned()),
            );
        }
        notes
    }
}

/// Names the second mode, if there is one. Between exact mirror images the mean is a place where
/// the node cannot be, so the first mode stands in for it, with an ellipse that reaches both.
fn mirrored(solution: Solution, posterior: &Posterior, layout: Option<Layout>) -> Solution {
    let (modes, line) = (posterior.modes(), layout.filter(Layout::is_line));
    let rival = modes.get(1).filter(|mode| mode.probability >= RIVAL_PROBABILITY).map(|mode| mode.position);
    let Some(mirror) = rival.or(line.as_ref().map(|line| line.reflect(solution.position))) else {
        return solution;
    };
    let solution =
        if line.is_some() && rival.is_some() { solution.about(modes[0].position) } else { solution };
    Solution { mirror: Some(mirror), status: Status::MirrorAmbiguity, ..solution }
}
