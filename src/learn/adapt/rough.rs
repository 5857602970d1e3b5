//! A model from a log with no truth: the path loss under which its fixes are most likely.

use super::evidence::{Evidence, distinct};
use super::finding::Finding;
use crate::Estimator;
use crate::diagnostic::Diagnostic;
use crate::infer::Corrections;
use crate::log::Survey;
use crate::model::{InputError, PathLoss, limits};
use crate::radio::{Model, Radio, Settings, USUAL_BLOCKED_CHANCE};
use crate::statistics::{median, minimise_to};

const MAX_FIXES: usize = 60;
/// The priors: η from open ground to dense clutter, and σ_p within a factor of about 1.5.
const TYPICAL_ETA: f64 = 2.6;
const ETA_SPREAD: f64 = 0.5;
const TYPICAL_SIGMA_DB: f64 = 5.0;
const LOG_SIGMA_SPREAD: f64 = 0.4;
const TYPICAL_SHARED_VARIANCE: f64 = 0.1;
/// The fixes share their anchors' unknown offsets, so together they count as at most this many.
const MAX_INDEPENDENT_FIXES: f64 = 15.0;
/// A unit of the search in the level of the line.
const LEVEL_STEP_DB: f64 = 6.0;
/// For the errors of the model itself, which no fix's posterior knows of.
const ELLIPSE_SCALE: f64 = 1.4;

/// Whichever numbers of the path loss are known. The rest are estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Guess {
    /// The RSSI received 1 m from the transmitter.
    pub p0_dbm: Option<f64>,
    /// The path-loss exponent.
    pub eta: Option<f64>,
    /// The standard deviation of readings about the line, in dB.
    pub sigma_p: Option<f64>,
}

impl Guess {
    /// The model that these numbers make, if all three are known. Refuses any that is out of range.
    pub fn model(&self) -> Result<Option<Model>, InputError> {
        let path_loss = PathLoss::new(self.p0_dbm.unwrap_or(0.0), 1.0, self.eta.unwrap_or(TYPICAL_ETA))?;
        let model = Model::new(path_loss, self.sigma_p.unwrap_or(TYPICAL_SIGMA_DB), 0.0)?;
        Ok(self.p0_dbm.and(self.eta).and(self.sigma_p).map(|_| model))
    }
}

/// The model, and the warning that it is rough unless nothing had to be estimated.
pub(crate) fn estimate(
    survey: &Survey,
    guess: &Guess,
    settings: &Settings,
) -> Result<(Model, Vec<Diagnostic>), InputError> {
    if let Some(model) = guess.model()? {
        return Ok((model.with_settings(settings)?, Vec::new()));
    }
    let mut base =
        Model::new(PathLoss::default(), TYPICAL_SIGMA_DB, 0.0)?.with_estimator(Estimator::Posterior);
    (base.is_rough, base.blocked_chance) = (true, USUAL_BLOCKED_CHANCE);
    base.shared_variance = TYPICAL_SHARED_VARIANCE;
    base.ellipse_scales = Estimator::ALL.into_iter().map(|estimator| (estimator, ELLIPSE_SCALE)).collect();
    let base = base.with_settings(settings)?;

    let is_usable = |&fix: &usize| survey.readings_of(fix).len() >= limits::MIN_ANCHORS;
    let usable: Vec<usize> = (0..survey.fixes().len()).filter(is_usable).collect();
    let fixes = distinct(&Radio::without_map(survey, &base), &usable, MAX_FIXES);
    let (usual_level, usual_distance) = usual_reading(survey, &base, &fixes);
    // The line turns about the usual reading, so that its level and its slope can be searched apart.
    let model_at = |at: &[f64]| {
        let eta = guess.eta.unwrap_or((TYPICAL_ETA + ETA_SPREAD * at[1]).clamp(1.2, 6.0));
        let p0 = usual_level + LEVEL_STEP_DB * at[0] + 10.0 * eta * libm::log10(usual_distance);
        let p0_dbm = guess.p0_dbm.unwrap_or(p0.clamp(limits::POWER.min, limits::POWER.max));
        let sigma_p =
            (TYPICAL_SIGMA_DB * libm::exp(LOG_SIGMA_SPREAD * at[2])).clamp(1.0, limits::SIGMA_P.max);
        Model {
            path_loss: PathLoss { p0_dbm, d0_m: 1.0, eta },
            sigma_p: guess.sigma_p.unwrap_or(sigma_p),
            ..base.clone()
        }
    };
    let weight = (MAX_INDEPENDENT_FIXES / fixes.len() as f64).min(1.0);
    let mut at = [0.0; 3];
    minimise_to(&mut at, [1.0, 0.1], &|at| {
        let model = model_at(at);
        let radio = Radio::without_map(survey, &model);
        let corrections = Corrections::none(&radio);
        let evidence = Evidence::new(&radio, &corrections, corrections.conditions).total(&fixes, None);
        0.5 * (0.01 * at[0] * at[0] + at[1] * at[1] + at[2] * at[2]) - weight * evidence
    });

    let names = [("p0", guess.p0_dbm), ("η", guess.eta), ("σ_p", guess.sigma_p)];
    let estimated =
        match names.iter().filter(|name| name.1.is_none()).map(|name| name.0).collect::<Vec<_>>()[..] {
            [only] => format!("{only} is"),
            [first, second] => format!("{first} and {second} are"),
            _ => "p0, η and σ_p are".to_owned(),
        };
    Ok((model_at(&at), vec![Diagnostic::of(Finding::RoughModel { estimated })]))
}

/// The median level, and the median distance of an anchor from the middle of those that heard its fix.
fn usual_reading(survey: &Survey, model: &Model, fixes: &[usize]) -> (f64, f64) {
    let (mut levels, mut distances) = (Vec::new(), Vec::new());
    for readings in fixes.iter().map(|&fix| survey.readings_of(fix)) {
        let positions = || readings.iter().map(|reading| survey.station_of(reading).1);
        let middle =
            crate::model::Rect::around(positions()).map(|extent| extent.centre()).unwrap_or_default();
        distances.extend(positions().map(|position| position.distance(middle)));
        levels.extend(readings.iter().map(|reading| model.level_of(reading)));
    }
    (median(&mut levels), median(&mut distances).max(0.1))
}
