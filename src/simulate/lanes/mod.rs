//! Solving many trials at once, in the fastest arithmetic that is accurate enough.

mod pack;

use super::{Scenario, trials::Trials};
use crate::model::Vec2;
use crate::{Descent, StepRule, StopReason, Weighting};
use fearless_simd::{Level, dispatch};
use pack::Pack;

/// How one trial ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outcome {
    /// From the true node to the estimate.
    pub error: Vec2,
    pub stop: StopReason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Precision {
    Single,
    Double,
}

/// A descent, and the lanes to run it in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaneSolver {
    pub descent: Descent,
    pub precision: Precision,
}

impl LaneSolver {
    /// Chooses f32 wherever its rounding is lost in the scenario's own noise.
    pub fn new(scenario: &Scenario) -> Self {
        /// f32 cannot tell a step shorter than this share of the ranges from rounding.
        const RESOLUTION: f64 = 4e-7;
        const MIN_NOISE_SHARE: f64 = 2e-3;

        let (mut size, mut least_noise, mut widest_sigma_d) = (0.0, f64::INFINITY, 0.0);
        for anchor in scenario.enabled_anchors() {
            let distance = scenario.blind.union(anchor.region).size().length();
            let sigma_d = scenario.path_loss.sigma_d(anchor.sigma_p);
            size = f64::max(size, distance + anchor.sigma_a);
            least_noise = least_noise.min(anchor.sigma_a + distance * sigma_d);
            widest_sigma_d = sigma_d.max(widest_sigma_d);
        }
        let mut descent = scenario.descent;
        // A fixed step can be chaotic, and then amplifies any rounding.
        let is_stable = descent.step == StepRule::Safe;
        let is_in_range = (1e-2..=1e6).contains(&size)
            && widest_sigma_d <= 1.0
            && scenario.blind.union(scenario.start).size().length() <= 100.0 * size;
        if !(is_stable && is_in_range && least_noise >= MIN_NOISE_SHARE * size) {
            return Self { descent, precision: Precision::Double };
        }
        if descent.tolerance > 0.0 {
            descent.tolerance = descent.tolerance.max(RESOLUTION * size);
        }
        Self { descent, precision: Precision::Single }
    }

    /// The outcome of each trial, in order. `observe` sees all trials at each of `checkpoints`,
    /// which are rising iteration numbers.
    pub fn solve(
        self,
        weighting: Weighting,
        trials: &Trials,
        checkpoints: &[u32],
        observe: &mut dyn FnMut(&[Outcome]),
    ) -> Vec<Outcome> {
        dispatch!(Level::new(), simd => match self.precision {
            Precision::Single => Pack::<_, f32>::load(simd, trials).descend(self.descent, weighting, checkpoints, observe),
            Precision::Double => Pack::<_, f64>::load(simd, trials).descend(self.descent, weighting, checkpoints, observe),
        })
    }
}
