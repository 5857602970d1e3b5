//! Choosing the fixes of a log to learn from.

use crate::log::{Reading, Survey};
use crate::radio::Radio;
use crate::statistics::thinned;
use crate::tuning::TUNING;

/// At most `limit` of the fixes, spread over the log. A tag that stands still repeats its shadowing,
/// which is no further evidence, so a fix that repeats another's readings is left out.
pub(super) fn distinct(survey: &Survey, radio: &Radio, fixes: &[usize], limit: usize) -> Vec<usize> {
    let model = &radio.model;
    let least_variance = radio.response.spread.weak_sigma_db.min(model.sigma_p).powi(2);
    let (mut kept, mut levels) = (Vec::new(), vec![f64::NAN; survey.stations().len()]);
    for fix in thinned(&by_tag_and_time(survey, fixes), 2 * limit) {
        let readings = survey.readings_of(fix);
        readings.iter().for_each(|reading| levels[reading.station as usize] = model.level_of(reading));
        let is_repeated = |&other: &usize| {
            let difference = |reading: &Reading| model.level_of(reading) - levels[reading.station as usize];
            let shared =
                survey.readings_of(other).iter().map(difference).filter(|difference| !difference.is_nan());
            let (sum, count) = shared.fold((0.0, 0), |(sum, count), it| (sum + it * it, count + 1));
            2 * count > readings.len() && sum < TUNING.repeat_variances * least_variance * count as f64
        };
        if !kept.iter().any(is_repeated) {
            kept.push(fix);
        }
        readings.iter().for_each(|reading| levels[reading.station as usize] = f64::NAN);
    }
    thinned(&kept, limit)
}

/// So that a sample of a log does not depend on the order of its files.
pub(super) fn by_tag_and_time(survey: &Survey, fixes: &[usize]) -> Vec<usize> {
    let mut fixes = fixes.to_vec();
    if survey.is_log() {
        fixes.sort_by_key(|&fix| {
            let fix = &survey.fixes()[fix];
            (fix.tag.map(|tag| survey.tags().get(tag)), fix.time().map(|time| time.micros()))
        });
    }
    fixes
}

/// At most `limit` of the fixes, and fewer where they hear many anchors, since each then says more.
pub(super) fn enough(survey: &Survey, fixes: &[usize], limit: usize) -> Vec<usize> {
    const USUAL_READINGS: usize = 8;
    let readings: usize = fixes.iter().map(|&fix| survey.readings_of(fix).len()).sum();
    thinned(fixes, (limit * USUAL_READINGS * fixes.len() / readings.max(1)).clamp(limit / 3, limit))
}
