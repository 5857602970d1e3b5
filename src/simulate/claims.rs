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

/// What a run says of a claim.
#[derive(serde::Serialize)]
pub(crate) struct Finding {
    pub reported: &'static str,
    pub measured: String,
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
        let summaries =
            || rows.iter().filter(|(setting, _)| self.is_about(*setting)).map(|(_, summary)| summary);
        let values: Vec<f64> = summaries().filter_map(|summary| self.measure.of(summary)).collect();
        let figures =
            summaries().flat_map(|summary| Estimator::DESCENTS.map(|estimator| summary.figures(estimator)));
        let diverged: u64 = figures.flatten().map(|figures| u64::from(figures.diverged)).sum();
        let left_out = match diverged {
            0 => String::new(),
            1 => " One diverged descent is left out.".to_owned(),
            _ => format!(" {diverged} diverged descents are left out."),
        };
        if values.is_empty() {
            return Finding {
                reported: self.reported,
                measured: format!("No figure.{left_out}"),
                agrees: false,
            };
        }

        let under = values.iter().filter(|&&value| value < self.band[0]).count();
        let over = values.iter().filter(|&&value| value > self.band[1]).count();
        let all = values.len();
        let verdict = match (under, over) {
            (0, 0) => "as the paper reports".to_owned(),
            _ if under == all => "less than the paper reports".to_owned(),
            _ if over == all => "more than the paper reports".to_owned(),
            (_, 0) => format!("less than the paper reports at {under} of {all} settings"),
            (0, _) => format!("more than the paper reports at {over} of {all} settings"),
            _ => format!("less than the paper reports at {under} of {all} settings, and more at {over}"),
        };
        let (low, high) =
            values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)));
        let measured = format!("{}: {verdict}.{left_out}", self.measure.describe(low, high));
        Finding { reported: self.reported, measured, agrees: under + over == 0 }
    }
}
