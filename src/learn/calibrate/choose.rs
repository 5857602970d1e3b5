//! The choices that held-out fixes make: the map, the tempering, the ellipses' scales and the estimator.

use super::problem::MIN_FOR_SCALE;
use super::validate::{Fold, Trial};
use crate::Estimator;
use crate::diagnostic::Progress;
use crate::infer::Errors;
use crate::log::Survey;
use crate::model::Vec2;
use crate::radio::{Conditions, Model, Prediction, Radio, likelihood};

/// Tried in turn while the held-out error falls.
const TEMPERINGS: [f64; 4] = [0.7, 0.5, 0.35, 0.25];
/// The paper's estimator is kept if its held-out RMSE is under this, since nothing can do better.
const EXACT_M: f64 = 0.01;
/// About how many times the held-out fixes are located.
const TRIALS: f64 = 7.0;

/// Sets those choices in `model`, and returns each estimator's held-out errors.
pub(super) fn choose(
    survey: &Survey,
    folds: &[Fold],
    model: &mut Model,
    progress: Progress,
) -> Vec<(Estimator, Errors)> {
    let done = std::cell::Cell::new(0.0_f64);
    let run = |radios: &[Radio], estimator, map_trust, tempering| {
        let trial = Trial::run(survey, radios, folds, estimator, &|usual| Conditions {
            map_trust,
            tempering,
            ..usual
        });
        done.set(done.get() + 1.0);
        progress((done.get() / TRIALS).min(1.0));
        trial
    };
    let radios: Vec<Radio> = folds.iter().map(|fold| Radio::for_survey(survey, &fold.model)).collect();
    let [circular, aware] = Estimator::DESCENTS.map(|estimator| run(&radios, estimator, 0.0, 1.0));
    let mut posterior = run(&radios, Estimator::Posterior, 0.0, 1.0);

    let helps = |mapped: &Trial| {
        mapped.beats(&posterior) || (map_gain(survey, &radios, folds) > 0.0 && !posterior.beats(mapped))
    };
    match model.map.as_ref().map(|_| run(&radios, Estimator::Posterior, 1.0, 1.0)).filter(helps) {
        Some(mapped) => posterior = mapped,
        None => model.map = None,
    }
    // A map accounts for much of what tempering would. In a building, errors are correlated beyond that.
    if (model.map.is_none() || radios.iter().any(Radio::has_building)) && posterior.len() >= MIN_FOR_SCALE {
        for tempering in TEMPERINGS {
            let next = run(&radios, Estimator::Posterior, f64::from(model.map.is_some()), tempering);
            if !next.beats(&posterior) {
                break;
            }
            (posterior, model.tempering) = (next, tempering);
        }
        if model.response.is_some() && model.map.is_none() {
            let lines: Vec<Model> =
                folds.iter().map(|fold| Model { response: None, map: None, ..fold.model.clone() }).collect();
            let radios: Vec<Radio> = lines.iter().map(|line| Radio::for_survey(survey, line)).collect();
            let plain = run(&radios, Estimator::Posterior, 0.0, model.tempering);
            if plain.beats(&posterior) {
                (posterior, model.response) = (plain, None);
            }
        }
    }

    let keeps_descent = aware.len() == 0 || aware.rmse() < EXACT_M || aware.beats(&posterior);
    model.estimator = match keeps_descent {
        true if circular.beats(&aware) && aware.rmse() >= EXACT_M => Estimator::Circular,
        true => Estimator::AnchorAware,
        false => Estimator::Posterior,
    };
    let (mut all, trials): (_, [Trial; Estimator::ALL.len()]) = (Vec::new(), [circular, aware, posterior]);
    for (estimator, trial) in Estimator::ALL.into_iter().zip(trials) {
        model.set_ellipse_scale(estimator, trial.scale(None));
        let mut errors = trial.errors(survey);
        if let Some(score) = errors.score() {
            model.scores.insert(estimator, score);
            all.push((estimator, errors));
        }
    }
    all
}

/// How much likelier the map's shadows make the held-out readings at their true positions, in logarithms.
fn map_gain(survey: &Survey, radios: &[Radio], folds: &[Fold]) -> f64 {
    let mut gain = 0.0;
    for (radio, fold) in radios.iter().zip(folds) {
        let usual = Conditions::of(&radio.model);
        let blocking = likelihood::blocking_cost(usual.blocked_chance);
        for &fix in &fold.held_out {
            let about = &survey.fixes()[fix];
            let (truth, storey) = (about.truth.unwrap_or_default(), about.true_storey.unwrap_or(0));
            for reading in survey.readings_of(fix) {
                let station = survey.station_of(reading).0;
                let predict = |map_trust| {
                    radio.predict(station, truth, Vec2::default(), &Conditions { storey, map_trust, ..usual })
                };
                let cost =
                    |it: Prediction| likelihood::cost(radio.model.level_of(reading), it.normal(), blocking);
                let mapped = predict(1.0);
                gain += cost(Prediction { mean_dbm: predict(0.0).mean_dbm, ..mapped }) - cost(mapped);
            }
        }
    }
    gain
}
