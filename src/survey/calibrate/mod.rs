//! Fitting a model to the fixes that have truth.

mod causes;
mod learn;
mod line;
mod misplaced;
pub(super) mod places;
mod validate;

pub(crate) use causes::want_of_window;
pub(crate) use line::Sample;

use super::locator::default_padding;
use super::model::Settings;
use super::score::Errors;
use super::{Fix, Model, Station, Survey};
use crate::Estimator;
use crate::diagnostic::{Count, Diagnostic, Outcome, Progress, Remedy, SurveyError};
use crate::model::{PathLoss, Rect, limits};
use crate::statistics::{median, thinned};
use learn::{Extras, Lessons};
use line::Line;
use validate::{Fold, MIN_FOR_SCALE, Trial};

pub(crate) const FOLDS: usize = 5;
/// Validation locates at most this many fixes, and fewer if they have more readings than this.
const MAX_HELD_OUT: usize = 1000;
const MAX_HELD_OUT_READINGS: usize = 20_000;
/// Tried in turn while the held-out error falls.
const TEMPERINGS: [f64; 5] = [1.0, 0.7, 0.5, 0.35, 0.25];
/// An estimator must beat the paper's by this share of its RMSE, and by a centimetre, to replace it.
const MIN_GAIN: f64 = 0.02;

/// A model that was fitted to a survey, and what there is to say about the fit.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page shows it all"))]
#[derive(Clone, Debug)]
pub struct Calibration {
    /// The fitted model.
    pub model: Model,
    pub(crate) samples: Vec<Sample>,
    /// Each estimator's sorted errors on held-out fixes.
    pub(crate) errors: Vec<(Estimator, Errors)>,
    /// The anchors that seem not to be where they are said to be.
    pub(crate) misplaced: Vec<usize>,
    /// What was found amiss.
    pub warnings: Vec<Diagnostic>,
}

impl Survey {
    /// Fits a model to the fixes that have truth, and picks its estimator on held-out ones.
    /// `sigma_a` is the error in metres, on each axis, of anchors whose table gives none.
    pub fn calibrate(&self, sigma_a: f64) -> Result<Model, SurveyError> {
        Ok(self.calibrate_with(&Settings { sigma_a: Some(sigma_a), ..Default::default() }, &|_| ())?.model)
    }

    /// As [`calibrate`](Self::calibrate), with settings and warnings. `progress` gets the share that is done.
    pub fn calibrate_with(
        &self,
        settings: &Settings,
        progress: &dyn Fn(f64),
    ) -> Result<Calibration, SurveyError> {
        calibrate(self, &self.known_fixes(), settings, progress)
    }
}

/// Calibrates on the truth of `fixes` alone.
pub(crate) fn calibrate(
    survey: &Survey,
    fixes: &[usize],
    settings: &Settings,
    progress: Progress,
) -> Outcome<Calibration> {
    let mut base = Model::new(PathLoss::default(), 0.0, 0.0)?.with_settings(settings)?;
    let mut heights: Vec<f64> = fixes.iter().filter_map(|&fix| survey.fixes()[fix].z).collect();
    base.node_z = base.node_z.or((!heights.is_empty()).then(|| median(&mut heights)));
    base.padding = base.padding.or(Some(padding_to_hold(survey, fixes)));

    // From here on one fix stands for each place, so that no fold is tested where it was taught.
    let places = places::group(survey, fixes, places::tolerance(survey, fixes));
    let (is_few, has_repeats) = (places.len() < MIN_FOR_SCALE, places.len() < fixes.len());
    let fixes = &places.iter().map(|place| places::delegate(survey, place)).collect::<Vec<_>>();
    let samples = samples(survey, &places, &base, true);
    let (misplaced, mut notes) = faults(survey, &places, &samples, &base);
    let blame = |error: SurveyError| {
        want_of_window(survey).unwrap_or_else(|| match notes.first() {
            Some(cause) => format!("no model fits, and the likely cause is that {}", cause.text).into(),
            None => error,
        })
    };
    let line = fit(survey, &samples).map_err(blame)?;
    let mut model = with_line(&base, survey, &line, &samples, is_few).map_err(blame)?;

    let mut fold_of = vec![FOLDS; survey.fixes().len()];
    fixes.iter().enumerate().for_each(|(order, &fix)| fold_of[fix] = order % FOLDS);
    let lessons = Lessons::new(survey, fixes, &samples, base.node_z);
    let split = |fold| [lessons.only(&|fix| fold_of[fix] != fold), lessons.only(&|fix| fold_of[fix] == fold)];
    let splits: Vec<[Lessons; 2]> = (0..FOLDS).map(split).collect();
    let extras = if is_few { Extras::default() } else { Lessons::supported(&splits) };
    let respond = |model: &mut Model, line: &Line, lessons: &Lessons| {
        model.response = (extras != Extras::default()).then(|| lessons.learn(extras)).flatten();
        if let Some(response) = &mut model.response {
            let mut offsets = line.offsets.iter();
            response.quirks.retain(|_| offsets.next().is_some_and(Option::is_some));
        }
    };
    respond(&mut model, &line, &lessons);
    progress(0.2);

    let most = (MAX_HELD_OUT_READINGS * fixes.len() / samples.len()).clamp(100, MAX_HELD_OUT);
    let fold = |fold: usize| {
        let seen = only(&samples, &|fix| fold_of[fix] != fold);
        let line = fit(survey, &seen).ok()?;
        let mut model = with_line(&base, survey, &line, &seen, is_few).ok()?;
        respond(&mut model, &line, &splits[fold][0]);
        let held_out: Vec<usize> = fixes.iter().copied().skip(fold).step_by(FOLDS).collect();
        Some(Fold { model, held_out: thinned(&held_out, most / FOLDS) })
    };
    let folds: Vec<Fold> = (0..FOLDS).filter_map(fold).collect();
    let errors = validate(survey, &folds, &mut model, &|share| progress(0.25 + 0.75 * share));
    model.estimator = settings.estimator.unwrap_or(model.estimator);

    let held_out = model.scores.first().map_or(0, |(_, score)| score.fixes);
    if held_out < MIN_FOR_SCALE {
        notes.push(Diagnostic::untyped(format!(
            "only {} could be held out and located. Ellipses are scaled, and an estimator chosen, from {MIN_FOR_SCALE}: \
             until then they are widened for what the fit leaves unsure, and are only a rough guide{}",
            Count(held_out, "test place"),
            if has_repeats { ". Fixes at one true position count once" } else { "" }
        )));
    }
    Ok(Calibration { model, samples, errors, misplaced, warnings: notes })
}

/// The anchors that seem misplaced, and a note on each fault. They are sought even if the fit is refused.
fn faults(
    survey: &Survey,
    places: &[Vec<usize>],
    samples: &[Sample],
    base: &Model,
) -> (Vec<usize>, Vec<Diagnostic>) {
    let Some(line) = Line::fit(samples, survey.anchor_names().len(), &|nearness| nearness) else {
        return Default::default();
    };
    if base.node_z.is_some() && survey.stations().iter().any(|site| site.z.is_some()) {
        let level = self::samples(survey, places, base, false);
        if let Some(note) = causes::mixed_heights(samples, &line, &level) {
            return (Vec::new(), vec![note]);
        }
    }
    misplaced::find(survey, samples, &line, base.sigma_a).into_iter().unzip()
}

/// Sets the model's tempering, ellipse scales, scores and estimator from held-out fixes.
fn validate(
    survey: &Survey,
    folds: &[Fold],
    model: &mut Model,
    progress: Progress,
) -> Vec<(Estimator, Errors)> {
    let runs = std::cell::Cell::new(0.0);
    let run = |estimator, tempering, has_response: bool| {
        let adjust = |model: &mut Model| {
            (model.estimator, model.tempering) = (estimator, tempering);
            model.response = model.response.take().filter(|_| has_response);
        };
        let before = runs.replace(runs.get() + 1.0);
        Trial::run(survey, folds, &adjust, &|share| {
            progress((before + share) / (TEMPERINGS.len() + 3) as f64)
        })
    };
    let [circular, aware] = Estimator::DESCENTS.map(|estimator| run(estimator, 1.0, false));
    let has_enough = aware.errors().metres.len() >= MIN_FOR_SCALE;
    let mut posterior = run(Estimator::Posterior, 1.0, true);
    for &tempering in TEMPERINGS[1..].iter().filter(|_| has_enough) {
        let next = run(Estimator::Posterior, tempering, true);
        if !next.beats(&posterior) {
            break;
        }
        (posterior, model.tempering) = (next, tempering);
    }
    if model.response.is_some() {
        let plain = run(Estimator::Posterior, model.tempering, false);
        if plain.beats(&posterior) {
            (posterior, model.response) = (plain, None);
        }
    }

    let (mut to_beat, mut all) = (aware.rmse() * (1.0 - MIN_GAIN) - 0.01, Vec::new());
    model.estimator = Estimator::AnchorAware;
    for (estimator, trial) in Estimator::ALL.into_iter().zip([circular, aware, posterior]) {
        model.ellipse_scales[estimator as usize] = trial.scale(None);
        let mut errors = trial.errors();
        let Some(score) = errors.score() else { continue };
        if has_enough && score.rmse_m < to_beat {
            (model.estimator, to_beat) = (estimator, score.rmse_m);
        }
        model.scores.push((estimator, score));
        all.push((estimator, errors));
    }
    all
}

/// The default padding, or more if the node has been seen farther out.
fn padding_to_hold(survey: &Survey, fixes: &[usize]) -> f64 {
    let anchors = survey.extent();
    let seen = Rect::around(fixes.iter().filter_map(|&fix| survey.fixes()[fix].truth)).unwrap_or(anchors);
    let (low, high) = (seen.min.to(anchors.min), anchors.max.to(seen.max));
    (1.1 * low.x.max(low.y).max(high.x).max(high.y))
        .max(default_padding(anchors))
        .min(super::model::PADDING.max)
}

/// −10 log₁₀ of the true distance, unless that is unknown or within the anchor's own error.
fn nearness(site: &Station, fix: &Fix, node_z: Option<f64>, sigma_a: f64) -> Option<f64> {
    let height = site.z.zip(fix.z.or(node_z)).map_or(0.0, |(anchor, node)| anchor - node);
    let squared = site.position?.distance(fix.truth?).powi(2) + height * height;
    (squared > site.sigma_a.unwrap_or(sigma_a).max(0.01).powi(2)).then(|| -5.0 * libm::log10(squared))
}

/// One for each place and anchor.
fn samples(survey: &Survey, places: &[Vec<usize>], base: &Model, uses_heights: bool) -> Vec<Sample> {
    let of_fix = |&fix: &usize| {
        survey.readings_of(fix).iter().filter_map(move |reading| {
            let site = survey.station_of(reading).0;
            let site = Station { z: site.z.filter(|_| uses_heights), ..*site };
            let nearness = nearness(&site, &survey.fixes()[fix], base.node_z, base.sigma_a)?;
            Some(Sample { fix, anchor: site.anchor, nearness, rssi: reading.rssi, scatter: 0.0 })
        })
    };
    let of_place = |place: &Vec<usize>| {
        places::pooled(place.iter().flat_map(of_fix).collect(), places::delegate(survey, place))
    };
    places.iter().flat_map(of_place).collect()
}

fn only(samples: &[Sample], keeps: &dyn Fn(usize) -> bool) -> Vec<Sample> {
    samples.iter().filter(|sample| keeps(sample.fix)).copied().collect()
}

fn fit(survey: &Survey, samples: &[Sample]) -> Outcome<Line> {
    let Some(line) = Line::fit(samples, survey.anchor_names().len(), &|nearness| nearness) else {
        let readings = Count(samples.len(), "reading");
        Err(format!(
            "calibration needs at least 3 readings at known and different distances, and has {readings} from a fix with truth, \
             farther from the anchor than its σ_a"
        ))?
    };
    let Line { eta, eta_error, .. } = line;
    if eta < limits::ETA.min.max(2.0 * eta_error) {
        let text = format!(
            "RSSI does not fall with distance (η = {eta:.2} ± {eta_error:.2}), so this data cannot locate anything"
        );
        return Err(match survey.was_negated() {
            true => Remedy::KeepPositive.error(text + ". It was all positive, and was given a minus sign"),
            false => SurveyError::from(text + ". Check that the ids and positions belong together"),
        });
    }
    Ok(line)
}

fn with_line(base: &Model, survey: &Survey, line: &Line, samples: &[Sample], is_few: bool) -> Outcome<Model> {
    let impossible = |error| {
        format!(
            "the fit is not a radio's (p0 = {:.1} dBm, η = {:.2}): {error}. Is the RSSI in dB?",
            line.p0, line.eta
        )
    };
    let mut model = base.clone();
    model.path_loss = PathLoss::new(line.p0, 1.0, line.eta).map_err(impossible)?;
    // A fix that is to be located has the scatter that the means have lost.
    let scatter = samples.iter().map(|sample| sample.scatter).sum::<f64>() / samples.len() as f64;
    model.sigma_p =
        limits::SIGMA_P.check("sigma_p", (line.sigma.powi(2) + scatter).sqrt()).map_err(impossible)?;
    if is_few {
        model.sigma_p = (model.sigma_p * line.widening(samples.len())).min(limits::SIGMA_P.max);
    }
    model.offset_spread = line.offset_spread.min(limits::SIGMA_P.max);
    for (anchor, scale) in line.sigma_scales(samples).into_iter().enumerate() {
        if let Some(offset) = line.offsets[anchor] {
            model.anchors.push(survey.anchor_names().get(anchor).to_owned());
            model.offsets.push(offset);
            model.sigma_scales.push(scale);
        }
    }
    Ok(model)
}
