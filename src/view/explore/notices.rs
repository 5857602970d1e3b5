//! A sentence for each case in which the figures could mislead.

use super::{Explore, Surface};
use crate::model::{Point, Rect, limits};
use crate::posterior::Posterior;
use crate::simulate::tally::EstimatorTally;
use crate::view::{look::Look, text::grouped};
use crate::{Estimator, StepRule};

/// Two things are in one place if they are this share of the layout's size apart, or less.
const SAME_PLACE: f64 = 2e-3;
/// Anchors are on one line if none is further from it than this share of its length.
const ONE_LINE: f64 = 5e-3;
/// A few slow trials are usual, and move the RMSE by nothing visible.
const NOTABLE_UNCONVERGED_SHARE: f64 = 0.05;

pub(super) fn all(explore: &Explore) -> Vec<String> {
    let count = explore.scenario.anchor_count();
    if count < limits::MIN_ANCHORS {
        let verb = if count == 1 { "is" } else { "are" };
        return vec![format!("A position needs at least three anchors, and {count} {verb} switched on.")];
    }
    let checks = [divergence, no_convergence, one_line, overlaps, no_noise, one_voice, outside_area];
    checks.into_iter().filter_map(|check| check(explore)).collect()
}

/// The anchors that are switched on and stand still, with their numbers.
fn fixed_anchors(explore: &Explore) -> Vec<(usize, Point)> {
    let anchors = explore.scenario.anchors.iter().zip(1..);
    anchors
        .filter(|(anchor, _)| anchor.enabled && anchor.region.is_point())
        .map(|(anchor, number)| (number, anchor.region.min))
        .collect()
}

/// "Circular … in 12 and Anchor-aware in 3 of 1,000 trials", for those whose count is above `least`.
fn in_trials(
    explore: &Explore,
    verb: &str,
    least: f64,
    count: fn(&crate::simulate::Figures) -> u32,
) -> Option<String> {
    let summary = &explore.statistics.summary;
    let counts = Estimator::DESCENTS.into_iter().filter_map(|estimator| {
        let count = f64::from(count(summary.figures(estimator)?));
        (count > least * f64::from(summary.trials)).then(|| (Look::of(estimator).label, grouped(count)))
    });
    let trials = grouped(summary.trials.into());
    match counts.collect::<Vec<_>>().as_slice() {
        [(name, count)] => Some(format!("{name} {verb} in {count} of {trials} trials")),
        [(name, count), (other, also)] => {
            Some(format!("{name} {verb} in {count} of {trials} trials, and {other} in {also}"))
        }
        _ => None,
    }
}

fn divergence(explore: &Explore) -> Option<String> {
    let counts = in_trials(explore, "diverged", 0.0, |figures| figures.diverged)?;
    Some(format!("{counts}. The RMSE leaves those out. A smaller step, or the safe step, stops it."))
}

fn no_convergence(explore: &Explore) -> Option<String> {
    let descent = Some(explore.scenario.descent).filter(|descent| descent.tolerance > 0.0)?;
    let counts =
        in_trials(explore, "had not converged", NOTABLE_UNCONVERGED_SHARE, |figures| figures.unconverged)?;
    let remedy = if descent.step == StepRule::Safe { "" } else { ", or change the step" };
    Some(format!(
        "At iteration {}, {counts}. Allow more iterations{remedy}.",
        grouped(descent.iterations.into())
    ))
}

fn one_line(explore: &Explore) -> Option<String> {
    let summary = &explore.statistics.summary;
    if summary.crlb_rmse.is_none() && (summary.trials > 0 || explore.scenario.has_fixed_geometry()) {
        return Some("The node and all the anchors are on one line. No range tells how far the node is across it, so the CRLB is unbounded.".to_owned());
    }
    let anchors =
        Some(fixed_anchors(explore)).filter(|fixed| fixed.len() == explore.scenario.anchor_count())?;
    let farthest_from = |from: Point| {
        anchors
            .iter()
            .map(|&(_, at)| at)
            .fold(from, |best, at| if from.distance(at) > from.distance(best) { at } else { best })
    };
    let end = farthest_from(anchors[0].1);
    let line = end.to(farthest_from(end));
    anchors.iter().all(|&(_, at)| line.cross(end.to(at)).abs() <= ONE_LINE * line.dot(line)).then(|| {
        "The anchors are on one line, so the node's mirror image fits the ranges as well. The CRLB does not allow for that.".to_owned()
    })
}

fn overlaps(explore: &Explore) -> Option<String> {
    let (scenario, anchors) = (&explore.scenario, fixed_anchors(explore));
    let reach = SAME_PLACE * Rect::around(anchors.iter().map(|&(_, at)| at))?.size().length();
    let under = |region: Rect, among: &[(usize, Point)]| {
        among
            .iter()
            .find(|(_, at)| region.is_point() && at.distance(region.min) <= reach)
            .map(|&(number, _)| number)
    };
    let pair = anchors
        .iter()
        .enumerate()
        .find_map(|(index, &(number, at))| Some((under(Rect::at(at), &anchors[..index])?, number)));
    let sentences = [
        pair.map(|(first, second)| format!("Anchors {first} and {second} are in the same place: two readings, but only one direction.")),
        under(scenario.blind, &anchors).map(|number| {
            format!("The blind node is on top of anchor {number}. A range of zero has no direction, and Circular trusts it without limit.")
        }),
        under(scenario.start, &anchors).map(|number| {
            format!("The initial guess is on top of anchor {number}. Where the two coincide, its pull has no direction and adds nothing to the first step.")
        }),
    ];
    Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

fn no_noise(explore: &Explore) -> Option<String> {
    explore.scenario.enabled_anchors().all(|anchor| anchor.sigma_a == 0.0 && anchor.sigma_p == 0.0).then(|| {
        "All noise is zero, so every reading is exact and the CRLB is 0. Any error left is a descent that stopped short or in another valley.".to_owned()
    })
}

fn one_voice(explore: &Explore) -> Option<String> {
    explore.shown.paths.iter().find_map(|path| {
        let shares = explore.shown.weight_shares(path, None);
        let number = explore.shown.indices[shares.iter().position(|&share| share > 0.99)?] + 1;
        let name = Look::of(path.estimator).label;
        Some(format!("{name} gives anchor {number} over 99 % of the weight, so it creeps along that range circle and may stop short."))
    })
}

/// No fault, but a surprise that needs explaining.
pub(super) fn remark(explore: &Explore) -> Option<String> {
    let sentences: Vec<String> =
        [below_bound(explore), rising_error(explore)].into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Not under a fixed step, where a rise may be overshooting.
fn rising_error(explore: &Explore) -> Option<String> {
    /// A smaller rise hardly shows in the chart.
    const RISE: f64 = 1.1;
    let rises = |tally: &EstimatorTally| {
        let (least, last) =
            tally.rmse_curve().fold((f64::MAX, 0.0), |(least, _), rmse| (rmse.min(least), rmse));
        last > RISE * least + 1e-3
    };
    let mut tallies = explore.estimators().filter_map(|estimator| explore.statistics.of(estimator));
    (explore.scenario.descent.step == StepRule::Safe && tallies.any(rises)).then(|| {
        "An RMSE rises as its descent goes on. A descent seeks a good fit to noisy readings, and an early \
         iterate can be nearer the node than that fit is."
            .to_owned()
    })
}

fn below_bound(explore: &Explore) -> Option<String> {
    let bound = explore.statistics.summary.crlb_rmse?;
    let below = explore.estimators().filter_map(|estimator| {
        let moments =
            explore.statistics.of(estimator)?.moments().filter(|moments| moments.rmse < 0.998 * bound)?;
        Some((Look::of(estimator).label, moments.rmse + 2.0 * moments.rmse_se > bound))
    });
    let (names, by_chance): (Vec<_>, Vec<_>) = below.unzip();
    let subject = match names.as_slice() {
        [] => return None,
        [only] => format!("{only} is"),
        [others @ .., last] => format!("{} and {last} are", others.join(", ")),
    };
    let reason = if by_chance.iter().all(|&by_chance| by_chance) {
        ", but within the sampling error of these trials"
    } else {
        ". The bound holds for unbiased estimators, and a biased or early-stopped one can beat it"
    };
    Some(format!("{subject} below the CRLB{reason}."))
}

pub(super) fn outside_area(explore: &Explore) -> Option<String> {
    let (area, blind) = (explore.scenario.area, explore.scenario.blind);
    let is_outside = |region: Rect| area.union(region) != area;
    let sentence = match explore.show.surface {
        Surface::Posterior if is_outside(blind) => {
            "The posterior takes the node to be inside the outlined area, and here it is not."
        }
        Surface::Accuracy
            if is_outside(blind)
                || explore.scenario.enabled_anchors().any(|anchor| is_outside(anchor.region)) =>
        {
            "The share and the suggestions cover only the outlined area, and some nodes are outside it."
        }
        _ => return None,
    };
    Some(format!("{sentence} The area is under Settings."))
}

/// A sentence on what the map shows.
pub(super) fn caption(explore: &Explore) -> String {
    match (explore.show.surface, &explore.posterior) {
        (Surface::Circular, _) => "The map is Circular's cost in this trial: stronger colour is lower.".to_owned(),
        (Surface::AnchorAware, _) => {
            "The map is Anchor-aware's cost: stronger colour is lower. Its weights move as it goes, so it may stop beside the lowest point.".to_owned()
        }
        (Surface::Posterior, Some(posterior)) => describe(posterior),
        _ => String::new(),
    }
}

fn describe(posterior: &Posterior) -> String {
    let rough = if posterior.is_resolved() {
        ""
    } else {
        " It is too sharp to resolve in a frame, so this is rough."
    };
    "Green is this trial's posterior, with its 95 % region and its mean ◆. It knows that the node is in \
     the outlined area, which the other two do not."
        .to_owned()
        + rough
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulate::Scenario;

    fn notices(anchors: [[i32; 2]; 3]) -> String {
        let anchors =
            anchors.map(|[x, y]| format!(r#"{{"x":{x},"y":{y},"sigma_a":1,"sigma_p":2}}"#)).join(",");
        let json = format!(
            r#"{{"version":1,"anchors":[{anchors}],"blind":{{"x":9,"y":8}},"start":{{"x":7,"y":7}}}}"#
        );
        all(&Explore::new(Scenario::from_json(json).unwrap(), 1.0)).join(" ")
    }

    #[test]
    fn only_a_layout_that_misleads_gets_a_notice() {
        assert_eq!(notices([[0, 0], [20, 0], [10, 20]]), "");
        assert!(notices([[0, 0], [10, 0], [20, 0]]).contains("mirror image"));
        assert!(notices([[0, 0], [20, 0], [9, 8]]).contains("The blind node is on top of anchor 3."));
    }
}
