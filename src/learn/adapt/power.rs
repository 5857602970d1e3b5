//! How much stronger or weaker each tag is than the test tag.
//!
//! First one shift is fitted to all the tags, since they are often of one make. A tag gets its own only if
//! that fits its fixes clearly better.

use super::evidence::{Evidence, dispersion};
use super::sample::{by_tag_and_time, distinct, enough};
use crate::infer::{Corrections, PowerShift, descent};
use crate::parallel;
use crate::radio::Conditions;
use crate::statistics::thinned;
use crate::tuning::TUNING;
use std::collections::BTreeMap;

const MAX_FIXES_OF_A_TAG: usize = 40;
const MAX_POOLED_FIXES: usize = 80;
/// The first, coarse scan uses this many fixes, and the climb from there this many. Only a shift that gains on
/// those is tried on all.
const SCAN_FIXES: usize = 4;
const SCREEN_FIXES: usize = 10;
const LEVEL_SCAN_DB: [i32; 8] = [-36, -24, -14, -6, 6, 14, 24, 36];
const SIGNAL_SCAN_DB: [i32; 4] = [-18, -8, 8, 18];
/// A larger shift is a wrong p₀ or a wrong unit, which the fixes' statuses point out.
const MAX_SHIFT_DB: i32 = 40;
/// A rough model needs only this share of the usual evidence, since no calibration speaks for its power.
const ROUGH_SHARE: f64 = 0.5;
/// The readings beyond the two that each position takes up. With fewer, a shift is a guess.
const MIN_DEGREES_OF_FREEDOM: usize = 5;

pub(super) struct Powers {
    /// As [`Corrections::shifts`].
    pub shifts: Vec<PowerShift>,
    /// That of the tags that have none of their own.
    pub common: PowerShift,
}

/// `is_given` says for each tag whether its shift in `corrections` is the user's, and so stays.
pub(super) fn estimate(
    evidence: &Evidence,
    corrections: &Corrections,
    fixes: &[usize],
    is_given: &[bool],
) -> Powers {
    let Evidence { survey, radio, .. } = *evidence;
    let mut of_tag = vec![Vec::new(); is_given.len()];
    fixes.iter().for_each(|&fix| of_tag[Corrections::tag_of(survey, fix)].push(fix));
    let tags: Vec<usize> =
        (0..of_tag.len()).filter(|&tag| !is_given[tag] && !of_tag[tag].is_empty()).collect();
    let samples = parallel::map(&tags, |&tag| distinct(survey, radio, &of_tag[tag], MAX_FIXES_OF_A_TAG));

    // A common-mode error in each fix would absorb the very shift that is sought.
    let conditions = Conditions { shared_variance: 0.0, ..corrections.conditions };
    let search = Search { evidence, corrections: &Corrections { conditions, ..corrections.clone() } };
    let common_to = |samples: &mut dyn Iterator<Item = &Vec<usize>>| {
        let pooled = by_tag_and_time(survey, &samples.flatten().copied().collect::<Vec<_>>());
        search
            .clear_shift(&enough(survey, &pooled, MAX_POOLED_FIXES), PowerShift::default(), 1)
            .unwrap_or_default()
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
    evidence: &'a Evidence<'a>,
    corrections: &'a Corrections,
}

/// Shifts along one line, by their whole number of dB from the usual one.
type Shifts<'a> = &'a dyn Fn(i32) -> PowerShift;

impl Search<'_> {
    /// The shift that fits the fixes best, if it clearly beats `usual`, in one of so many `tests`.
    fn clear_shift(&self, fixes: &[usize], usual: PowerShift, tests: usize) -> Option<PowerShift> {
        let Evidence { survey, radio, .. } = *self.evidence;
        if fixes.iter().map(|&fix| survey.readings_of(fix).len() - 2).sum::<usize>() < MIN_DEGREES_OF_FREEDOM
        {
            return None;
        }
        let needed = (TUNING.clear_evidence + libm::log(tests as f64))
            .max(TUNING.power_evidence_per_fix * fixes.len() as f64);
        let needed = if radio.model.is_rough { ROUGH_SHARE * needed } else { needed };
        let in_level: Shifts = &|step| PowerShift { level_db: usual.level_db + f64::from(step), ..usual };
        let in_signal: Shifts = &|step| PowerShift { signal_db: usual.signal_db + f64::from(step), ..usual };
        let are_distinct = radio.response.floor_dbm.is_some() || radio.response.silence.is_some();
        let lines = [(in_level, &LEVEL_SCAN_DB[..]), (in_signal, &SIGNAL_SCAN_DB)];

        let (few, mut best) = (thinned(fixes, SCREEN_FIXES), None);
        for (shifts, scan) in lines.into_iter().take(1 + usize::from(are_distinct)) {
            let (step, gain) = self.climb(&few, shifts, self.scan(fixes, shifts, scan), &[3, -3]);
            if gain / few.len() as f64 > 0.25 * needed / fixes.len() as f64 {
                let (step, gain) = self.climb(fixes, shifts, step, &[1, -1]);
                best = best.filter(|&(_, _, other)| other > gain).or(Some((shifts(step), step, gain)));
            }
        }
        let (shift, step, gain) = best?;
        if !(TUNING.min_power_shift_db..f64::from(MAX_SHIFT_DB)).contains(&f64::from(step.abs()))
            || gain <= needed
        {
            return None;
        }
        // A σ_p that is too small makes everything look certain.
        let is_clear =
            gain > needed * dispersion(&self.evidence.place_shifted(self.corrections, fixes, Some(shift)));
        (is_clear && !self.is_only_far_away(fixes, usual, shift)).then_some(shift)
    }

    fn scan(&self, fixes: &[usize], shifts: Shifts, steps: &[i32]) -> i32 {
        let few = thinned(fixes, SCAN_FIXES);
        let scanned = steps
            .iter()
            .chain(&[0])
            .map(|&it| (it, self.evidence.total(self.corrections, &few, Some(shifts(it)))));
        scanned.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
    }

    /// The best step that these strides lead to from `start`, and what it gains over 0.
    fn climb(&self, fixes: &[usize], shifts: Shifts, start: i32, strides: &[i32]) -> (i32, f64) {
        let mut known = BTreeMap::new();
        let mut height = |step: i32| {
            *known
                .entry(step)
                .or_insert_with(|| self.evidence.total(self.corrections, fixes, Some(shifts(step))))
        };
        let mut best = if height(start) > height(0) { start } else { 0 };
        for stride in strides {
            while (best + stride).abs() <= MAX_SHIFT_DB && height(best + stride) > height(best) {
                best += stride;
            }
        }
        (best, height(best) - height(0))
    }

    /// Within the box, a tag that is outside it looks weak. The descent knows no box, and tells them apart.
    fn is_only_far_away(&self, fixes: &[usize], usual: PowerShift, shift: PowerShift) -> bool {
        let Evidence { survey, radio, .. } = *self.evidence;
        if radio.response.floor_dbm.is_some() || radio.has_building() {
            // Its straight line knows no noise floor either, and no walls.
            return false;
        }
        let best_fits = |shift: PowerShift| -> Vec<_> {
            let of_fix = |&fix: &usize| {
                let rssi = self.corrections.rssi(radio, survey.readings_of(fix), shift);
                descent::best_fit(&radio.measurements(&rssi, &self.corrections.conditions_for(shift), None))
            };
            parallel::map(fixes, of_fix).into_iter().flatten().collect()
        };
        let unshifted = best_fits(usual);
        let outside = unshifted.iter().filter(|(position, _)| !radio.area.contains(*position)).count();
        let chi_square = |fits: &[(_, f64)]| fits.iter().map(|fit| fit.1).sum::<f64>();
        2 * outside > unshifted.len()
            && chi_square(&unshifted) < chi_square(&best_fits(shift)) + TUNING.clear_evidence
    }
}
