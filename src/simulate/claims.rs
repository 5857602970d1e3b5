//! Setting what the paper reports beside what a run measured.

use super::Summary;
use super::sweep::{Row, Setting};
use crate::Estimator;

/// A statement of the paper, as a band that a measure should fall in over some settings.
pub(crate) struct Claim {
    pub reported: &'static str,
    pub measure: Measure,
    /// Our reading of the paper's words. "About" is taken as 3 points of gain either way.
    pub band: [f64; 2],
    /// The settings that the statement is about. A layout's own σ_a is always among them.
    pub sigma_a: [f64; 2],
    pub sigma_p: [f64; 2],
}

#[derive(Clone, Copy)]
pub(crate) enum Measure {
    /// The fall in RMSE, in percent.
    Gain,
    /// The fall in RMSE, in metres.
    Saving,
    /// `anchor-aware`'s RMSE over `circular`'s.
    Ratio,
    /// How much of the gap from `circular` to the bound is closed, in percent.
    GapClosed,
}

/// What a run says of one of the paper's claims.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The claim, as a sentence.
    pub reported: &'static str,
    /// What the run measured, as a sentence.
    pub measured: String,
    /// Whether the measure is within the claim at every setting that the claim is about.
    pub agrees: bool,
}

impl Measure {
    fn of(self, summary: &Summary) -> Option<f64> {
        let (circular, gain) = (summary.rmse(Estimator::Circular)?, summary.gain?);
        let value = match self {
            Self::Gain => 100.0 * gain,
            Self::Saving => circular * gain,
            Self::Ratio => 1.0 - gain,
            Self::GapClosed => 100.0 * circular * gain / (circular - summary.crlb_rmse?),
        };
        // Judged as it is printed, so that the verdict never contradicts the figure beside it.
        let scale = libm::exp10(self.decimals() as f64);
        value.is_finite().then(|| (value * scale).round() / scale + 0.0)
    }

    fn decimals(self) -> usize {
        match self {
            Self::Gain | Self::GapClosed => 0,
            Self::Saving => 1,
            Self::Ratio => 2,
        }
    }

    fn describe(self, low: f64, high: f64) -> String {
        let print = |value: f64| format!("{value:.*}", self.decimals()).replace('-', "−");
        let span = if low == high { print(low) } else { format!("{} to {}", print(low), print(high)) };
        match self {
            Self::Gain => format!("A gain of {span} %"),
            Self::Saving => format!("An RMSE lower by {span} m"),
            Self::Ratio => format!("{span} of the circular RMSE"),
            Self::GapClosed => format!("{span} % of the gap closed"),
        }
    }
}

impl Claim {
    fn is_about(&self, setting: Setting) -> bool {
        let within = |[low, high]: [f64; 2], value: Option<f64>| {
            value.is_none_or(|value| low <= value && value <= high)
        };
        within(self.sigma_a, setting.sigma_a) && within(self.sigma_p, setting.sigma_p)
    }

    pub fn judge(&self, rows: &[Row]) -> Finding {
        let rows = || rows.iter().filter(|(setting, _)| self.is_about(*setting));
        let values: Vec<(Setting, f64)> =
            rows().filter_map(|(setting, summary)| Some((*setting, self.measure.of(summary)?))).collect();
        let figures =
            rows().flat_map(|(_, summary)| Estimator::DESCENTS.map(|estimator| summary.figures(estimator)));
        let left_out = match figures.flatten().map(|figures| u64::from(figures.diverged)).sum() {
            0_u64 => String::new(),
            diverged => format!(" Diverged descents left out: {diverged}."),
        };
        if values.is_empty() {
            return Finding {
                reported: self.reported,
                measured: format!("No figure.{left_out}"),
                agrees: false,
            };
        }

        let (mut worse, mut better, mut all) = (Vec::new(), Vec::new(), Vec::new());
        let (mut low, mut high) = (f64::MAX, f64::MIN);
        for &(setting, value) in &values {
            all.push(setting);
            (low, high) = (low.min(value), high.max(value));
            if !(self.band[0]..=self.band[1]).contains(&value) {
                let is_better = (value > self.band[1]) != matches!(self.measure, Measure::Ratio);
                if is_better { &mut better } else { &mut worse }.push(setting);
            }
        }
        let (at_better, at_worse) = (self.name(&better), self.name(&worse));
        let verdict = match (better.len(), worse.len()) {
            (0, 0) => "as the paper reports".to_owned(),
            (count, _) if count == all.len() => "better than the paper reports".to_owned(),
            (_, count) if count == all.len() => "worse than the paper reports".to_owned(),
            (_, 0) => format!("better than the paper reports at {at_better}"),
            (0, _) => format!("worse than the paper reports at {at_worse}"),
            _ => format!("better than the paper reports at {at_better}, and worse at {at_worse}"),
        };
        let span = match [all[0], all[all.len() - 1]].map(|setting| setting.sigma_p.unwrap_or(0.0)) {
            [first, last] if first == last => first.to_string(),
            [first, last] => format!("{first} to {last}"),
        };
        let measured =
            format!("{} at σ_p = {span} dB: {verdict}.{left_out}", self.measure.describe(low, high));
        Finding { reported: self.reported, measured, agrees: better.is_empty() && worse.is_empty() }
    }

    /// As "1, 2 dB", with the σ_a of each run of them where the claim covers several.
    fn name(&self, settings: &[Setting]) -> String {
        let name_run = |run: &[Setting]| {
            let levels: Vec<String> =
                run.iter().filter_map(|setting| Some(setting.sigma_p?.to_string())).collect();
            let sigma_a = run[0].sigma_a.filter(|_| self.sigma_a[0] < self.sigma_a[1]);
            levels.join(", ")
                + " dB"
                + &sigma_a.map_or(String::new(), |sigma_a| format!(" (σ_a = {sigma_a} m)"))
        };
        settings.chunk_by(|a, b| a.sigma_a == b.sigma_a).map(name_run).collect::<Vec<_>>().join(" and ")
    }
}
