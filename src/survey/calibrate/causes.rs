//! Faults in the tables that spoil a fit, so that a refusal or a warning can name the cause.

use super::line::{Line, Sample};
use crate::diagnostic::{Diagnostic, Quoted, Remedy, SurveyError};
use crate::model::limits;
use crate::statistics::median;
use crate::survey::Survey;

/// An anchor's level is extreme beyond both this many dB and this many robust standard deviations.
const EXTREME_DB: f64 = 15.0;
const EXTREME_SPREADS: f64 = 5.0;
/// Twice the log-likelihood that leaving the heights out must gain.
const CLEAR_GAIN: f64 = 16.0;

/// The refusal for a log whose packets are not grouped into fixes, or whose truth meets none of them.
pub(crate) fn want_of_window(survey: &Survey) -> Option<SurveyError> {
    let thin = survey.fixes().iter().filter(|fix| fix.readings.len() < limits::MIN_ANCHORS).count();
    let text = if 2 * thin > survey.fixes().len() {
        "most fixes have under 3 anchors, which is too few to calibrate on. The log needs a time window long \
         enough to group its packets into fixes"
    } else if survey.known_fixes().is_empty() {
        "no fix of the readings has a true position. Do the two tables use the same tags and clock? Times must \
         be equal, or in one time window"
    } else {
        return None;
    };
    survey.is_log().then(|| Remedy::Window.error(text.to_owned()))
}

/// The anchors that read far above or below the rest, for their distances.
pub(super) fn extreme_anchors(survey: &Survey, samples: &[Sample], line: &Line) -> Vec<(usize, Diagnostic)> {
    // Such an anchor flattens the line, so the slope is taken as at least that of free space.
    let (eta, mut sums) = (line.eta.max(2.0), vec![[0.0; 2]; line.offsets.len()]);
    for sample in samples {
        let [sum, count] = &mut sums[sample.anchor];
        (*sum, *count) = (*sum + sample.rssi - eta * sample.nearness, *count + 1.0);
    }
    let heard = sums.iter().enumerate().filter(|(_, [_, count])| *count > 0.0);
    let levels = || heard.clone().map(|(anchor, [sum, count])| (anchor, sum / count, *count));
    let usual = median(&mut levels().map(|(_, level, _)| level).collect::<Vec<_>>());
    let spread = 1.48 * median(&mut levels().map(|(_, level, _)| (level - usual).abs()).collect::<Vec<_>>());
    let judge = |(anchor, level, count): (usize, f64, f64)| {
        let (size, side) = ((level - usual).abs(), if level > usual { "above" } else { "below" });
        (size > EXTREME_DB.max(EXTREME_SPREADS * spread.max(line.sigma / count.sqrt()))).then(|| {
            let name = Quoted(survey.anchor_names().get(anchor));
            let text = format!(
                "anchor {name} reads {size:.0} dB {side} the others, for its stated distance from the test points. \
                 Check its coordinates, id and antenna"
            );
            (anchor, Diagnostic::untyped(text))
        })
    };
    levels().filter_map(judge).collect()
}

/// A note if the heights rule the distances, and the readings fit better without them.
/// `level` has the same readings as `samples`, at their distances on the map.
pub(super) fn mixed_heights(samples: &[Sample], line: &Line, level: &[Sample]) -> Option<Diagnostic> {
    let without = Line::fit(level, line.offsets.len(), &|nearness| nearness)?;
    let usual = |samples: &[Sample]| median(&mut samples.iter().map(|it| it.nearness).collect::<Vec<_>>());
    // Heights that treble the usual distance leave it nearly the same for every reading.
    let do_rule = usual(level) - usual(samples) > 5.0;
    let gain = 2.0 * samples.len() as f64 * libm::log(line.sigma / without.sigma);
    (gain > CLEAR_GAIN || (do_rule && line.eta > limits::ETA.max)).then(|| {
        Diagnostic::untyped(format!(
            "the readings fit better without the heights. {}",
            crate::survey::checks::MIXED_HEIGHTS
        ))
    })
}
