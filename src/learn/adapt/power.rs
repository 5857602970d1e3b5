//! How much stronger or weaker each tag is than the test tag.
//!
//! First one shift is fitted to all the tags, since they are often of one make. A tag gets its own only if
//! that fits its fixes clearly better.

use super::evidence::{Evidence, by_tag_and_time, dispersion, distinct};
use crate::infer::{Corrections, PowerShift, descent};
use crate::model::Measurement;
use crate::parallel;
use crate::radio::{Conditions, Radio};
use crate::statistics::thinned;
use std::collections::BTreeMap;

const MAX_FIXES_OF_A_TAG: usize = 40;
const MAX_POOLED_FIXES: usize = 80;
/// The first, coarse scan uses this many fixes.
const SCAN_FIXES: usize = 6;
const LEVEL_SCAN_DB: [i32; 8] = [-36, -24, -14, -6, 6, 14, 24, 36];
const SIGNAL_SCAN_DB: [i32; 4] = [-18, -8, 8, 18];
/// A larger shift is a wrong p₀ or a wrong unit, which the fixes' statuses point out.
const MAX_SHIFT_DB: i32 = 40;
/// A smaller one is within what calibration itself gets wrong.
const MIN_SHIFT_DB: f64 = 3.0;
/// The log-likelihood that a shift must gain in all, and on each fix. The second keeps a model's small
/// flaws from adding up to a shift.
const CLEAR_GAIN: f64 = 8.0;
const CLEAR_GAIN_PER_FIX: f64 = 0.5;
/// A rough model needs only this share of either, since no calibration speaks for its power.
const ROUGH_SHARE: f64 = 0.5;
/// The readings beyond the two that each position takes up. With fewer, a shift is a guess.
const MIN_SPARE_READINGS: usize = 5;

pub(super) struct Powers {
    /// As [`Corrections::shifts`].
    pub shifts: Vec<PowerShift>,
    /// That of the tags that have none of their own.
    pub common: PowerShift,
}

/// `is_given` says for each tag whether its shift in `corrections` is the user's, and so stays.
pub(super) fn estimate(
    radio: &Radio,
    corrections: &Corrections,
    fixes: &[usize],
    is_given: &[bool],
) -> Powers {
    let mut of_tag = vec![Vec::new(); is_given.len()];
    fixes.iter().for_each(|&fix| of_tag[Corrections::tag_of(radio.survey, fix)].push(fix));
    let tags: Vec<usize> =
        (0..of_tag.len()).filter(|&tag| !is_given[tag] && !of_tag[tag].is_empty()).collect();
    let samples = parallel::map(&tags, |&tag| distinct(radio, &of_tag[tag], MAX_FIXES_OF_A_TAG));

    // A part that each fix has to itself would hide what they all share.
    let conditions = Conditions { shared_variance: 0.0, ..corrections.conditions };
    let search = Search { radio, corrections, evidence: Evidence::new(radio, corrections, conditions) };
    let common_to = |samples: &mut dyn Iterator<Item = &Vec<usize>>| {
        let pooled = by_tag_and_time(radio.survey, &samples.flatten().copied().collect::<Vec<_>>());
        search.clear_shift(&thinned(&pooled, MAX_POOLED_FIXES), PowerShift::default(), 1).unwrap_or_default()
    };
    let mut common = common_to(&mut samples.iter());
    let own = |sample: &Vec<usize>| {
        (tags.len() > 1).then(|| search.clear_shift(sample, common, tags.len())).flatten()
    };
    let own: Vec<Option<PowerShift>> = parallel::map(&samples, own);
    if own.iter().any(Option::is_some) && own.iter().any(Option::is_none) {
        common = common_to(
            &mut samples.iter().zip(&own).filter(|(_, own)| own.is_none()).map(|(sample, _)| sample),
        );
    }

    let mut shifts = corrections.shifts.clone();
    (0..shifts.len()).filter(|&tag| !is_given[tag]).for_each(|tag| shifts[tag] = common);
    for (&tag, own) in tags.iter().zip(own) {
        let noticeable =
            |own: PowerShift| if own.total_db().abs() < 2.0 { PowerShift::default() } else { own };
        shifts[tag] = own.map_or(common, noticeable);
    }
    Powers { shifts, common }
}

struct Search<'a> {
    radio: &'a Radio<'a>,
    corrections: &'a Corrections,
    evidence: Evidence<'a>,
}

impl Search<'_> {
    /// The shift that fits the fixes best, if it clearly beats `usual`, in one of so many `tests`.
    fn clear_shift(&self, fixes: &[usize], usual: PowerShift, tests: usize) -> Option<PowerShift> {
        let spare: usize = fixes.iter().map(|&fix| self.radio.survey.readings_of(fix).len() - 2).sum();
        if spare < MIN_SPARE_READINGS {
            return None;
        }
        let mut best = self
            .climb(fixes, &LEVEL_SCAN_DB, &|step| PowerShift { level_db: usual.level_db + step, ..usual });
        if self.radio.response.floor_dbm.is_some() || self.radio.response.silence.is_some() {
            let stronger = |step| PowerShift { signal_db: usual.signal_db + step, ..usual };
            let signal = self.climb(fixes, &SIGNAL_SCAN_DB, &stronger);
            best = if signal.1 >= best.1 { signal } else { best };
        }
        let (shift, gain) = best;
        let step = (shift.total_db() - usual.total_db()).abs();
        let needed = (CLEAR_GAIN + libm::log(tests as f64)).max(CLEAR_GAIN_PER_FIX * fixes.len() as f64);
        let needed = if self.radio.model.is_rough { ROUGH_SHARE * needed } else { needed };
        if !(MIN_SHIFT_DB..f64::from(MAX_SHIFT_DB)).contains(&step) || gain <= needed {
            return None;
        }
        // A σ_p that is too small makes everything look certain.
        let is_clear = gain > needed * dispersion(&self.evidence.place(fixes, Some(shift)));
        (is_clear && !self.is_only_far_away(fixes, usual, shift)).then_some(shift)
    }

    /// The best of the shifts `at` whole numbers of dB, and what it gains over the one at 0.
    fn climb(&self, fixes: &[usize], scan: &[i32], at: &dyn Fn(f64) -> PowerShift) -> (PowerShift, f64) {
        let few = thinned(fixes, SCAN_FIXES);
        let scanned =
            scan.iter().chain(&[0]).map(|&step| (step, self.evidence.total(&few, Some(at(step.into())))));
        let start = scanned.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);

        let mut known = BTreeMap::new();
        let mut height = |step: i32| {
            *known.entry(step).or_insert_with(|| self.evidence.total(fixes, Some(at(step.into()))))
        };
        let mut best = if height(start) > height(0) { start } else { 0 };
        for stride in [2, -2, 1, -1] {
            while (best + stride).abs() <= MAX_SHIFT_DB && height(best + stride) > height(best) {
                best += stride;
            }
        }
        (at(best.into()), height(best) - height(0))
    }

    /// Within the box, a tag that is outside it looks weak. The descent knows no box, and tells them apart.
    fn is_only_far_away(&self, fixes: &[usize], usual: PowerShift, shift: PowerShift) -> bool {
        if self.radio.response.floor_dbm.is_some() {
            // Its straight line knows no floor either.
            return false;
        }
        let best_fits = |shift: PowerShift| -> Vec<_> {
            let conditions = self.corrections.conditions_for(shift);
            let of_fix = |&fix: &usize| {
                let heard = self.corrections.heard(self.radio, self.radio.survey.readings_of(fix), shift);
                let measure = |&heard: &_| self.radio.measurement(heard, &conditions);
                descent::best_fit(&heard.iter().filter_map(measure).collect::<Vec<Measurement>>())
            };
            parallel::map(fixes, of_fix).into_iter().flatten().collect()
        };
        let unshifted = best_fits(usual);
        let outside = unshifted.iter().filter(|(position, _)| !self.radio.area.contains(*position)).count();
        let misfit = |fits: &[(_, f64)]| fits.iter().map(|fit| fit.1).sum::<f64>();
        2 * outside > unshifted.len() && misfit(&unshifted) < misfit(&best_fits(shift)) + CLEAR_GAIN
    }
}
