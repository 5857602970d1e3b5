//! A model from a log with no truth: the path loss under which its fixes are most likely.

use super::evidence::Evidence;
use super::finding::Finding;
use super::sample::{by_tag_and_time, distinct};
use crate::Estimator;
use crate::diagnostic::Diagnostic;
use crate::infer::Corrections;
use crate::log::{Reading, Survey};
use crate::model::{InputError, PathLoss, limits};
use crate::radio::{Behaviour, Model, Radio, Settings, storey_losses};
use crate::statistics::{median, minimise_to, thinned};
use crate::tuning::TUNING;

const MAX_FIXES: usize = 60;
/// The prior on σ_p is within a factor of about 1.5.
const LOG_SIGMA_SPREAD: f64 = 0.4;
/// That on the loss of a wall or a floor slab, as a share of the typical one.
const LOSS_SPREAD: f64 = 0.5;
/// A unit of the search in the level of the line.
const LEVEL_STEP_DB: f64 = 6.0;
/// Bluetooth and Wi-Fi are heard at about this level from 1 m. No tag is as weak there as the second.
const TYPICAL_P0_DBM: f64 = -45.0;
const MIN_P0_DBM: f64 = -85.0;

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
        let path_loss = PathLoss::new(self.p0_dbm.unwrap_or(0.0), 1.0, self.eta.unwrap_or(TUNING.rough_eta))?;
        let model = Model::new(path_loss, self.sigma_p.unwrap_or(TUNING.rough_sigma_db), 0.0)?;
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
        Model::new(PathLoss::default(), TUNING.rough_sigma_db, 0.0)?.with_estimator(Estimator::Posterior);
    (base.is_rough, base.blocked_chance) = (true, TUNING.blocked_chance);
    base.behaviour = Behaviour::FITTED;
    base.shared_variance = TUNING.rough_shared_variance;
    base.ellipse_scales =
        Estimator::ALL.into_iter().map(|estimator| (estimator, 1.0 + TUNING.rough_widening)).collect();
    let base = base.with_settings(settings)?;

    let is_usable = |&fix: &usize| survey.readings_of(fix).len() >= limits::MIN_ANCHORS;
    let usable: Vec<usize> = (0..survey.fixes().len()).filter(is_usable).collect();
    let fixes = distinct(survey, &Radio::without_map(&survey.site, &base), &usable, MAX_FIXES);
    let (usual_level, usual_distance) = usual_reading(survey, &base, &fixes);
    // The line turns about the usual reading, so that its level and its slope can be searched apart.
    let building = &survey.site.building;
    let fits = [
        !building.walls.is_empty() && base.wall_loss_db.is_none(),
        building.storeys.len() > 1 && base.storey_loss_db.is_none(),
    ];
    let model_at = |at: &[f64]| {
        let loss = |which: usize, typical: f64| {
            fits[which].then(|| typical * (1.0 + LOSS_SPREAD * at[3 + which]).clamp(0.0, 5.0))
        };
        let eta = guess.eta.unwrap_or((TUNING.rough_eta + TUNING.rough_eta_sigma * at[1]).clamp(1.2, 6.0));
        let p0 = usual_level + LEVEL_STEP_DB * at[0] + 10.0 * eta * libm::log10(usual_distance);
        let p0_dbm = guess.p0_dbm.unwrap_or(p0.clamp(limits::POWER.min, limits::POWER.max));
        let sigma_p =
            (TUNING.rough_sigma_db * libm::exp(LOG_SIGMA_SPREAD * at[2])).clamp(1.0, limits::SIGMA_P.max);
        Model {
            path_loss: PathLoss { p0_dbm, d0_m: 1.0, eta },
            sigma_p: guess.sigma_p.unwrap_or(sigma_p),
            wall_loss_db: loss(0, TUNING.wall_loss_db).or(base.wall_loss_db),
            storey_loss_db: loss(1, TUNING.storey_loss_db).map(storey_losses).or(base.storey_loss_db),
            ..base.clone()
        }
    };
    let weight = (TUNING.rough_independent_fixes / fixes.len() as f64).min(1.0);
    let mut at = vec![0.0; 3 + fits.iter().rposition(|&fits| fits).map_or(0, |last| last + 1)];
    minimise_to(&mut at, [1.0, 0.1], &|at| {
        let model = model_at(at);
        let radio = Radio::without_map(&survey.site, &model);
        let evidence = Evidence::new(survey, &radio).total(&Corrections::none(survey, &radio), &fixes, None);
        0.5 * (0.01 * at[0] * at[0] + at[1..].iter().map(|it| it * it).sum::<f64>()) - weight * evidence
    });

    let names = [("p0", guess.p0_dbm), ("η", guess.eta), ("σ_p", guess.sigma_p)];
    let estimated =
        match names.iter().filter(|name| name.1.is_none()).map(|name| name.0).collect::<Vec<_>>()[..] {
            [only] => format!("{only} is"),
            [first, second] => format!("{first} and {second} are"),
            _ => "p0, η and σ_p are".to_owned(),
        };
    let (mut model, mut findings) = (model_at(&at), vec![Finding::RoughModel { estimated }]);
    if guess.p0_dbm.is_none() && !building.has_plan() && are_far_away(survey, &model, &usable) {
        // With that, the ranges reach out of the box, and each fix's status says so.
        (at[1], at[2]) = (0.0, 0.0);
        model = model_at(&at);
        let farthest_p0 =
            usual_level + 10.0 * model.path_loss.eta * libm::log10(10.0 * survey.extent().size().length());
        model.path_loss.p0_dbm = TYPICAL_P0_DBM.max(farthest_p0).min(limits::POWER.max);
        model.behaviour.corrects_drift = false;
        findings.push(Finding::FarFromAnchors);
    }
    Ok((model, findings.into_iter().map(Diagnostic::of).collect()))
}

/// Whether the tags are far outside the anchors. The fit cannot show that, since it keeps them in the box and
/// lowers p₀ to suit. Among the anchors, a tag that moves comes nearer to some and farther from others. From far
/// away it does the same to all, so their levels change more together than they do apart.
fn are_far_away(survey: &Survey, model: &Model, fixes: &[usize]) -> bool {
    let (mut together, mut apart, mut pairs) = (0.0, 0.0, 0.0);
    let sample = by_tag_and_time(survey, &thinned(fixes, 4 * MAX_FIXES));
    for of_tag in sample.chunk_by(|&a, &b| survey.fixes()[a].tag == survey.fixes()[b].tag) {
        for (&fix, &other) in of_tag.iter().zip(&of_tag[of_tag.len().div_ceil(2)..]) {
            let change = |it: &Reading| {
                let same = survey.readings_of(other).iter().find(|other| other.station == it.station)?;
                Some(model.level_of(it) - model.level_of(same))
            };
            let changes: Vec<f64> = survey.readings_of(fix).iter().filter_map(change).collect();
            if changes.len() >= limits::MIN_ANCHORS {
                let count = changes.len() as f64;
                let mean = changes.iter().sum::<f64>() / count;
                let variance = changes.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / (count - 1.0);
                (together, apart, pairs) =
                    (together + mean * mean - variance / count, apart + variance, pairs + 1.0);
            }
        }
    }
    let is_tiny = survey.extent().size().length() < 1.0;
    (pairs >= 10.0 && together > apart) || (is_tiny && model.path_loss.p0_dbm < MIN_P0_DBM)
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
