//! Anchors whose readings fit another position far better than the stated one.

use super::causes::extreme_anchors;
use super::line::{Line, Sample};
use crate::diagnostic::{Diagnostic, Quoted};
use crate::model::{Point, Rect};
use crate::statistics::{median, minimise, thinned};
use crate::survey::Survey;

/// Each sample is from a place of its own.
const MIN_SAMPLES: usize = 8;
const MAX_SAMPLES: usize = 200;
/// An anchor is examined if its residuals spread this many times as widely as the typical anchor's.
const SUSPECT_SPREAD: f64 = 1.3;
const GRID: u32 = 16;

/// The anchors in question, each with a note that says where its readings put it, or else that its
/// level is extreme.
pub(super) fn find(
    survey: &Survey,
    samples: &[Sample],
    line: &Line,
    sigma_a: f64,
) -> Vec<(usize, Diagnostic)> {
    let mut suspects = judge(survey, samples, line, sigma_a);
    suspects.extend(extreme_anchors(survey, samples, line));
    if suspects.is_empty() {
        return suspects;
    }
    // They have flattened the line that judged them, so they are judged again by the others' own.
    let mut others = samples.to_vec();
    others.retain(|sample| suspects.iter().all(|(anchor, _)| *anchor != sample.anchor));
    let refitted = Line::fit(&others, survey.anchor_names().len(), &|nearness| nearness);
    let line = refitted.as_ref().unwrap_or(line);
    let (mut found, mut extreme) =
        (judge(survey, samples, line, sigma_a), extreme_anchors(survey, samples, line));
    extreme.retain(|(anchor, _)| found.iter().all(|(other, _)| other != anchor));
    found.extend(extreme);
    found
}

fn judge(survey: &Survey, samples: &[Sample], line: &Line, sigma_a: f64) -> Vec<(usize, Diagnostic)> {
    if survey.stations().len() != survey.anchor_names().len() {
        return Vec::new();
    }
    let mut by_anchor = vec![Vec::new(); survey.stations().len()];
    samples.iter().for_each(|&sample| by_anchor[sample.anchor].push(sample));
    by_anchor.retain(|samples| samples.len() >= MIN_SAMPLES);
    let stated = |samples: &Vec<Sample>| spread(samples, &|sample| line.residual(sample));
    let typical = median(&mut by_anchor.iter().map(stated).collect::<Vec<_>>()).max(0.5);

    let examine = |samples: &Vec<Sample>| {
        let (samples, site) = (thinned(samples, MAX_SAMPLES), &survey.stations()[samples[0].anchor]);
        let (before, (position, after)) = (stated(&samples), best_position(survey, &samples, line.eta)?);
        let moved = position.distance(site.position?);
        // It must explain half of the variance, and more than two free coordinates would by luck,
        // at any of the anchors.
        let is_clear = after * after < 0.5 * before * before
            && (samples.len() - 3) as f64 * libm::log(before / after)
                > 8.0 + libm::log(by_anchor.len() as f64);
        let name = Quoted(survey.anchor_names().get(site.anchor));
        let place = survey.spell(position);
        let text = format!(
            "the readings of anchor {name} do not fit its stated position. They fit one {moved:.1} m away, near \
             ({place}), with a spread of {after:.1} dB in place of {before:.1} dB. Check its coordinates, id and antenna"
        );
        (is_clear && moved > 4.0 * site.sigma_a.unwrap_or(sigma_a))
            .then(|| (site.anchor, Diagnostic::untyped(text)))
    };
    by_anchor
        .iter()
        .filter(|samples| stated(samples) > SUSPECT_SPREAD * typical)
        .filter_map(examine)
        .collect()
}

/// The standard deviation about the mean, which an offset would take up.
fn spread(samples: &[Sample], residual: &dyn Fn(&Sample) -> f64) -> f64 {
    let add = |[sum, squares]: [f64; 2], value: f64| [sum + value, squares + value * value];
    let [mean, square] =
        samples.iter().map(residual).fold([0.0; 2], add).map(|sum| sum / samples.len() as f64);
    (square - mean * mean).max(1e-12).sqrt()
}

fn best_position(survey: &Survey, samples: &[Sample], eta: f64) -> Option<(Point, f64)> {
    let truth = |sample: &Sample| survey.fixes()[sample.fix].truth.unwrap_or_default();
    let around = Rect::around(samples.iter().map(truth))?;
    let (area, site) = (around.padded(0.25 * around.size().length()), survey.stations()[samples[0].anchor]);
    let cost = |at: &[f64]| {
        let position = area.lerp(at[0].clamp(0.0, 1.0), at[1].clamp(0.0, 1.0));
        spread(samples, &|sample| {
            let height = site.z.zip(survey.fixes()[sample.fix].z).map_or(0.0, |(anchor, node)| anchor - node);
            sample.rssi
                + 5.0 * eta * libm::log10(truth(sample).distance(position).powi(2) + height * height + 1e-4)
        })
    };
    let nodes = (0..GRID * GRID)
        .map(|index| [index % GRID, index / GRID].map(|step| (f64::from(step) + 0.5) / f64::from(GRID)));
    let (mut best, _) = nodes.map(|node| (node, cost(&node))).min_by(|a, b| a.1.total_cmp(&b.1))?;
    let least = minimise(&mut best, 0.5 / f64::from(GRID), &cost);
    Some((area.lerp(best[0].clamp(0.0, 1.0), best[1].clamp(0.0, 1.0)), least))
}
