//! How well a sample of the fixes would fit if their readings or heights were changed.

use crate::Weighting;
use crate::model::{Measurement, Vec2, limits};
use crate::statistics::{minimise, thinned};
use crate::survey::locator::Locator;
use crate::survey::{Model, Survey, fix};

/// The shifts in dB at which each fix is tried. The first is none.
pub(super) const SHIFTS: [f64; 11] = [0.0, -4.0, 4.0, -9.0, 9.0, -18.0, 18.0, -30.0, 30.0, -50.0, 50.0];
/// These bound the work, whatever the survey's size.
const MAX_FIXES: usize = 240;
const MAX_FIXES_OF_A_TAG: usize = 40;
const MAX_ANCHORS: usize = 32;
/// Twice the log-likelihood that a change must gain in all, and on each fix. The second keeps a
/// model's small flaws from adding up to a warning.
const CLEAR_GAIN: f64 = 16.0;
const CLEAR_GAIN_PER_FIX: f64 = 1.0;

/// One fix, and its least χ² at each of [`SHIFTS`].
pub(super) struct Case {
    pub measurements: Vec<Measurement>,
    pub misfits: [f64; SHIFTS.len()],
    eta: f64,
}

/// A tag, if the fixes have any, and some of its fixes.
pub(super) type Group = (Option<usize>, Vec<Case>);

pub(super) fn by_tag(survey: &Survey, model: &Model, locator: &Locator) -> Vec<Group> {
    let mut of_tag = vec![Vec::new(); survey.tags().len() + 1];
    for (index, fix) in survey.fixes().iter().enumerate() {
        if fix.readings.len() >= limits::MIN_ANCHORS {
            of_tag[fix.tag.unwrap_or(survey.tags().len())].push(index);
        }
    }
    let tags: Vec<usize> = (0..of_tag.len()).filter(|&tag| !of_tag[tag].is_empty()).collect();
    let share = (MAX_FIXES / tags.len().max(1)).clamp(4, MAX_FIXES_OF_A_TAG);
    let group = |tag: usize| {
        let mut cases: Vec<Case> = Vec::new();
        for fix in thinned(&of_tag[tag], share) {
            let measurements = thinned(&locator.measurements(fix), MAX_ANCHORS);
            if !cases.iter().any(|case| case.is_repeated_by(&measurements)) {
                cases.extend(Case::new(measurements, model.path_loss.eta));
            }
        }
        ((tag < survey.tags().len()).then_some(tag), cases)
    };
    thinned(&tags, MAX_FIXES).into_iter().map(group).filter(|(_, cases)| !cases.is_empty()).collect()
}

impl Case {
    fn new(measurements: Vec<Measurement>, eta: f64) -> Option<Self> {
        let mut case = Self { measurements, misfits: [0.0; SHIFTS.len()], eta };
        case.misfits = SHIFTS.map(|shift| case.misfit(shift, 1.0));
        case.misfits[0].is_finite().then_some(case)
    }

    /// The least χ², were the tag `shift` dB stronger than the model's and the heights multiplied by `rise`.
    pub fn misfit(&self, shift: f64, rise: f64) -> f64 {
        let stretch = libm::pow(10.0, shift / (10.0 * self.eta));
        let change =
            |it: &Measurement| Measurement { range: it.range * stretch, height: it.height * rise, ..*it };
        let changed: Vec<Measurement> = self.measurements.iter().map(change).collect();
        let Some(start) = fix::solve(Weighting::AnchorAware, &changed) else { return f64::INFINITY };
        // The descent comes to rest near the most likely point, but not on it.
        let cost = |step: &[f64]| fix::misfit(&changed, start.position.moved(Vec2::new(step[0], step[1])));
        minimise(&mut [0.0; 2], start.covariance.rmse(), &cost)
    }

    /// A tag that stands still repeats its shadowing. Fresh shadowing would differ by 2 σ² on average.
    fn is_repeated_by(&self, others: &[Measurement]) -> bool {
        let difference = |other: &Measurement| {
            let own = self.measurements.iter().find(|own| own.anchor == other.anchor)?;
            Some((libm::log(own.range / other.range) / own.sigma_d).powi(2))
        };
        let (sum, count) =
            others.iter().filter_map(difference).fold((0.0, 0), |(sum, count), it| (sum + it, count + 1));
        2 * count > others.len() && sum < 0.7 * count as f64
    }
}

/// How some fixes fit as they are.
pub(super) struct Fit {
    misfit: f64,
    fixes: f64,
    /// The degrees of freedom that the positions and one change leave.
    spare: f64,
}

impl Fit {
    pub fn of(cases: &[&Case]) -> Self {
        Self {
            misfit: cases.iter().map(|case| case.misfits[0]).sum(),
            fixes: cases.len() as f64,
            spare: cases.iter().map(|case| case.measurements.len() as f64 - 2.0).sum::<f64>() - 1.0,
        }
    }

    /// Whether `misfit` is clearly lower, in one of so many `tests`. It is a ratio, since a typed
    /// σ_p is a guess, though hardly one that is ten times too large.
    pub fn is_beaten_by(&self, misfit: f64, tests: usize) -> bool {
        let gain = self.spare * libm::log(self.misfit / misfit.max(0.01 * self.spare));
        gain > (CLEAR_GAIN + 2.0 * libm::log(tests as f64)).max(CLEAR_GAIN_PER_FIX * self.fixes)
    }
}
