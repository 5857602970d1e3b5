//! From samples to a model: the line for every estimator, and the response for the posterior.

use super::line::{Line, Sample};
use super::problem::Trouble;
use super::response::{Terms, Training};
use crate::log::Survey;
use crate::model::{PathLoss, limits};
use crate::radio::{CalibratedAnchor, Model};
use crate::tuning::TUNING;

/// The line through the samples, unless it shows that they cannot locate anything.
pub(super) fn line(
    samples: &[Sample],
    anchors: usize,
    was_negated: bool,
    may_be_level: bool,
) -> Result<Line, Trouble> {
    let line = Line::straight(samples, anchors).ok_or(Trouble::TooFewReadings(samples.len()))?;
    let Line { eta, eta_error: error, .. } = line;
    // A noise floor or walls can leave the line nearly level, and yet the posterior can work.
    let least = if may_be_level { 0.0 } else { limits::ETA.min };
    if eta < least.max(2.0 * error) {
        return Err(Trouble::NoFallWithDistance { eta, error, was_negated });
    }
    Ok(line)
}

/// `base` with the line's path loss and σ_p. With `is_few`, σ_p is widened for what the fit leaves unsure.
pub(super) fn with_line(
    base: &Model,
    line: &Line,
    samples: &[Sample],
    is_few: bool,
) -> Result<Model, Trouble> {
    let impossible = |limit| Trouble::ImpossibleFit { p0_dbm: line.p0, eta: line.eta, limit };
    let mean = |term: fn(&Sample) -> f64| samples.iter().map(term).sum::<f64>() / samples.len() as f64;
    let eta = line.eta.max(if base.wall_loss_db.is_some() { TUNING.min_indoor_eta } else { limits::ETA.min });
    let path_loss = PathLoss::new(line.p0 + (line.eta - eta) * mean(|it| it.unit_gain_db), 1.0, eta)
        .map_err(impossible)?;
    // A fix that is to be located has the scatter that the means have lost.
    let sigma_p = (line.sigma.powi(2) + mean(|it| it.scatter)).sqrt();
    let widening = if is_few { line.widening(samples.len()) } else { 1.0 };
    Ok(Model {
        path_loss,
        sigma_p: (widening * limits::SIGMA_P.check("sigma_p", sigma_p).map_err(impossible)?)
            .min(limits::SIGMA_P.max),
        offset_spread: line.offset_spread.min(limits::SIGMA_P.max),
        ..base.clone()
    })
}

/// The model of these samples, without a map. `training` is of the same test points.
pub(super) fn model(
    survey: &Survey,
    base: &Model,
    samples: &[Sample],
    (training, terms): (&Training, Terms),
    is_few: bool,
) -> Result<Model, Trouble> {
    let line = line(
        samples,
        survey.anchor_names().len(),
        survey.was_negated(),
        terms.floor || base.wall_loss_db.is_some(),
    )?;
    let mut model = with_line(base, &line, samples, is_few)?;
    for (anchor, sigma_scale) in line.sigma_scales(samples).into_iter().enumerate() {
        let id = survey.anchor_names().get(anchor).to_owned();
        model.anchors.extend(line.offsets[anchor].map(|offset_db| CalibratedAnchor {
            id,
            offset_db,
            sigma_scale,
        }));
    }
    model.shared_variance = shared_variance(&line, samples);
    model.response = (terms != Terms::default()).then(|| training.learn(terms)).flatten();
    if let Some(response) = &mut model.response {
        let mut offsets = line.offsets.iter();
        response.anchors.retain(|_| offsets.next().is_some_and(Option::is_some));
        let widening = if is_few { line.widening(samples.len()) } else { 1.0 };
        for sigma in [&mut response.spread.weak_sigma_db, &mut response.spread.strong_sigma_db] {
            *sigma = (*sigma * widening).min(limits::SIGMA_P.max);
        }
    }
    Ok(model)
}

/// The covariance of two anchors' residuals at one test point, over the rest of their variance.
fn shared_variance(line: &Line, samples: &[Sample]) -> f64 {
    let (mut products, mut pairs) = (0.0, 0.0);
    for point in samples.chunk_by(|a, b| a.point == b.point) {
        let residuals = || point.iter().map(|sample| line.residual(sample) / line.sigma);
        products +=
            residuals().sum::<f64>().powi(2) - residuals().map(|residual| residual * residual).sum::<f64>();
        pairs += (point.len() * (point.len() - 1)) as f64;
    }
    let correlation = (products / pairs.max(1.0)).clamp(0.0, 0.5);
    (correlation / (1.0 - correlation)).min(TUNING.max_shared_variance)
}
