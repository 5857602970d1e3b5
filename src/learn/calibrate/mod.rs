//! Fitting a model to the fixes that have truth.

pub(crate) mod causes;
mod choose;
mod fit;
pub(crate) mod folds;
mod line;
mod losses;
mod misplaced;
pub(crate) mod points;
mod problem;
mod response;
mod shadowing;
mod validate;

pub(crate) use problem::MIXED_HEIGHTS;

use crate::Estimator;
use crate::diagnostic::{Diagnostic, Outcome, Progress};
use crate::infer::Errors;
use crate::log::{Ranged, Survey};
use crate::model::{PathLoss, Rect};
use crate::parallel;
use crate::radio::{Behaviour, Margins, Model, PADDING, Radio, Settings, default_padding};
use crate::statistics::{median, thinned};
use crate::tuning::TUNING;
use folds::Folds;
use line::Sample;
use points::TestPoint;
use problem::{MIN_FOR_SCALE, Trouble};
use response::{Terms, Training};
use std::sync::Arc;
use validate::Fold;

const FOLDS: usize = 5;
/// Validation locates at most this many fixes, and fewer if they have more readings than this.
const MAX_HELD_OUT: usize = 1000;
const MAX_HELD_OUT_READINGS: usize = 20_000;
/// With fewer test points, held-out readings cannot tell a floor or silence from luck.
const MIN_FOR_RESPONSE: usize = 6;
const MAX_FIT_POINTS: usize = 1500;

/// A model that was fitted to a survey, and what there is to say about the fit.
#[cfg_attr(
    not(all(feature = "web", target_arch = "wasm32")),
    allow(dead_code, reason = "only the page shows it all")
)]
#[derive(Clone, Debug)]
pub struct Calibration {
    /// The fitted model.
    pub model: Model,
    /// What was found amiss.
    pub warnings: Vec<Diagnostic>,
    /// The number of readings that it was fitted to. Repeats at one test point count once.
    pub readings: usize,
    /// Each estimator's sorted errors on held-out fixes.
    pub(crate) held_out: Vec<(Estimator, Errors)>,
    /// For a chart: the distance of some readings, and their RSSI less the anchor's offset.
    pub(crate) fit_points: Vec<[f64; 2]>,
    /// The anchors that seem not to be where they are said to be.
    pub(crate) misplaced: Vec<usize>,
}

impl Calibration {
    /// How the model's [held-out scores](Model::held_out) were made, such as "5 folds of whole runs".
    pub fn method(&self) -> String {
        format!("{FOLDS} folds of {}", self.model.validation.units())
    }

    pub(crate) fn untested(model: Model, warnings: Vec<Diagnostic>) -> Self {
        Self {
            model,
            warnings,
            readings: 0,
            held_out: Vec::new(),
            fit_points: Vec::new(),
            misplaced: Vec::new(),
        }
    }

    fn fitted_to(self, samples: &[Sample], offset: &dyn Fn(usize) -> f64) -> Self {
        let point =
            |it: Sample| [libm::exp10(-it.unit_gain_db / 10.0), it.rssi + it.loss_db - offset(it.anchor)];
        Self {
            readings: samples.len(),
            fit_points: thinned(samples, MAX_FIT_POINTS).into_iter().map(point).collect(),
            ..self
        }
    }
}

/// Calibrates on the truth of `fixes` alone.
pub(crate) fn calibrate(
    survey: &Survey,
    fixes: &[usize],
    settings: &Settings,
    progress: Progress,
) -> Outcome<Calibration> {
    if survey.site.building.storeys.len() > 1
        && fixes.iter().any(|&fix| survey.fixes()[fix].true_storey.is_none())
    {
        return without_storeys(survey, fixes, settings, progress);
    }
    let usual_distance = points::usual_distance(survey, fixes);
    let split = Folds::new(survey, fixes, usual_distance, FOLDS);
    let (points, is_few) = (&split.points, split.points.len() < MIN_FOR_SCALE);
    let mut base = Model { validation: split.method, ..base_model(survey, fixes, points, settings)? };
    losses::fit(survey, points, &mut base);
    let samples = points::samples(survey, points, &base, true);
    let faults = causes::faults(survey, points, &samples, &base, usual_distance);

    let training = Training::new(survey, points, &samples, &base);
    let halves = |fold| {
        [false, true].map(|is_held_out| training.only(&|point| (split.fold_of[point] == fold) == is_held_out))
    };
    let trainings: Vec<[Training; 2]> = (0..FOLDS).map(halves).collect();
    let terms =
        if points.len() < MIN_FOR_RESPONSE { Terms::default() } else { Training::supported(&trainings) };
    let mut model = fit::model(survey, &base, &samples, (&training, terms), is_few)
        .map_err(|trouble| causes::likely_cause(survey, &faults, trouble))?;
    progress(0.15);

    let map_of = |model: &Model, samples: &[Sample], shadowing| {
        shadowing::learn_map(
            &Radio::without_map(&survey.site, model),
            points,
            samples,
            shadowing,
            usual_distance,
        )
    };
    let (map, shadowing) = map_of(&model, &samples, None).unzip();
    model.map = map;
    let most = (MAX_HELD_OUT_READINGS * points.len() / samples.len()).clamp(100, MAX_HELD_OUT);
    let fold = |&fold: &usize| {
        let seen: Vec<Sample> =
            samples.iter().filter(|sample| split.fold_of[sample.point] != fold).copied().collect();
        let mut model = fit::model(survey, &base, &seen, (&trainings[fold][0], terms), is_few).ok()?;
        model.map = shadowing.and_then(|_| map_of(&model, &seen, shadowing)).map(|(map, _)| map);
        let held_out: Vec<usize> = split.held_out(fold).map(|point| point.representative).collect();
        Some(Fold { model, held_out: thinned(&held_out, (held_out.len() * most).div_ceil(points.len())) })
    };
    let folds: Vec<Fold> =
        parallel::map(&(0..FOLDS).collect::<Vec<_>>(), fold).into_iter().flatten().collect();
    progress(0.3);
    let held_out = choose::choose(survey, &folds, &mut model, &|share| progress(0.3 + 0.7 * share));
    model.estimator = settings.estimator.unwrap_or(model.estimator);

    let misplaced = faults.iter().filter_map(|fault| fault.anchor).collect();
    let mut troubles: Vec<Trouble> = faults.into_iter().map(|fault| fault.trouble).collect();
    let located = model.scores.values().next().map_or(0, |score| score.fixes);
    if located < MIN_FOR_SCALE {
        troubles.push(Trouble::FewTestPoints { points: located, has_repeats: points.len() < fixes.len() });
    }
    let offsets: Vec<f64> = model
        .indices_of(survey.anchor_names())
        .iter()
        .map(|it| it.map_or(0.0, |it| model.anchors[it].offset_db))
        .collect();
    let untested = Calibration::untested(model, troubles.into_iter().map(Diagnostic::of).collect());
    Ok(Calibration { held_out, misplaced, ..untested }.fitted_to(&samples, &|anchor| offsets[anchor]))
}

/// Where some of the truth has no floor. If none has, all floors are taken as one, unless a plan tells them apart.
fn without_storeys(
    survey: &Survey,
    fixes: &[usize],
    settings: &Settings,
    progress: Progress,
) -> Outcome<Calibration> {
    let known: Vec<usize> =
        fixes.iter().copied().filter(|&fix| survey.fixes()[fix].true_storey.is_some()).collect();
    if !known.is_empty() {
        let mut calibration = calibrate(survey, &known, settings, progress)?;
        calibration.warnings.push(Diagnostic::of(Trouble::TruthWithoutFloor(fixes.len() - known.len())));
        return Ok(calibration);
    } else if survey.site.building.has_plan() || !survey.site.building.walls.is_empty() {
        return Err(Trouble::NoFloorInTruth.into());
    }
    let mut flat = survey.clone();
    Arc::make_mut(&mut flat.site).building.storeys.clear();
    calibrate(&flat, fixes, settings, progress)
}

/// The line through a table of distance and RSSI.
pub(crate) fn from_distances(survey: &Survey, settings: &Settings) -> Outcome<Calibration> {
    let sample = |(point, ranged): (usize, &Ranged)| Sample {
        point,
        anchor: 0,
        unit_gain_db: -10.0 * libm::log10(ranged.distance_m),
        loss_db: 0.0,
        rssi: ranged.signal,
        scatter: 0.0,
    };
    let samples: Vec<Sample> = survey.ranged().iter().enumerate().map(sample).collect();
    let line = fit::line(&samples, 1, survey.was_negated(), false)?;
    let base = Model::new(PathLoss::default(), 0.0, 0.0)?.with_settings(settings)?;
    let model = fit::with_line(&base, &line, &samples, samples.len() < MIN_FOR_SCALE)?;
    Ok(Calibration::untested(model, vec![Diagnostic::of(Trouble::DistancesOnly)])
        .fitted_to(&samples, &|_| 0.0))
}

/// What the settings and the truth say before any reading is fitted: the node's height, and where it can be.
fn base_model(survey: &Survey, fixes: &[usize], points: &[TestPoint], settings: &Settings) -> Outcome<Model> {
    let mut heights: Vec<f64> = fixes.iter().filter_map(|&fix| survey.fixes()[fix].z).collect();
    let anchors = survey.extent();
    let seen = Rect::around(points.iter().map(|point| point.position)).unwrap_or(anchors);
    // Test points fall short of the ground that they stand for, the more so the fewer they are.
    let margins = |seen: Rect| {
        let (low, high) = (seen.min.to(anchors.min), anchors.max.to(seen.max));
        [low.x, low.y, high.x, high.y].map(|margin| margin.clamp(0.0, PADDING.max))
    };
    let [west, south, east, north] = margins(seen.padded(seen.size().length() / points.len().max(1) as f64));
    let farthest = margins(seen).into_iter().fold(0.0, f64::max);
    let model = Model {
        node_z: (!heights.is_empty()).then(|| median(&mut heights)),
        padding: Some((1.1 * farthest).max(default_padding(anchors)).min(PADDING.max)),
        usual_margins: Some(Margins { west, south, east, north }),
        blocked_chance: TUNING.blocked_chance,
        behaviour: Behaviour::FITTED,
        ..Model::new(PathLoss::default(), 0.0, 0.0)?
    };
    Ok(model.with_settings(settings)?)
}
