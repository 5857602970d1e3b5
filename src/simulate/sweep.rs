//! One scenario at several levels of noise.

use super::{Scenario, Summary};
use crate::Estimator;

/// Noise given to every anchor. `None` leaves each anchor its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Setting {
    pub sigma_a: Option<f64>,
    pub sigma_p: Option<f64>,
}

/// A setting and its results.
pub(crate) type Row = (Setting, Summary);

pub(crate) const CSV_HEADER: &str = "scenario,sigma_a,sigma_p,crlb,circular,circular_se,anchor_aware,\
anchor_aware_se,gain,circular_diverged,anchor_aware_diverged,trials";

impl Setting {
    /// σ_p from 0 to 5 dB, as in the paper.
    pub fn over_sigma_p(sigma_a: Option<f64>) -> impl Iterator<Item = Self> {
        (0..=5).map(move |sigma_p| Self { sigma_a, sigma_p: Some(sigma_p.into()) })
    }

    /// σ_a from 0 to at least a sixth of the anchors' spread, in six round steps.
    pub fn over_sigma_a(scenario: &Scenario) -> impl Iterator<Item = Self> + use<> {
        let size = scenario.extent().size();
        let step = crate::statistics::round_step((size.x.max(size.y) / 36.0).clamp(1e-3, 1e4));
        (0..=6).map(move |index| Self { sigma_a: Some(step(index.into())), sigma_p: None })
    }

    pub fn apply(self, scenario: &Scenario) -> Scenario {
        let mut scenario = scenario.clone();
        for anchor in &mut scenario.anchors {
            anchor.sigma_a = self.sigma_a.unwrap_or(anchor.sigma_a);
            anchor.sigma_p = self.sigma_p.unwrap_or(anchor.sigma_p);
        }
        scenario
    }
}

/// One line under [`CSV_HEADER`]. A figure that does not exist is an empty cell.
pub(crate) fn csv_line(name: &str, (setting, summary): &Row) -> String {
    let plain = |value: Option<f64>| value.map_or(String::new(), |value| value.to_string());
    let fixed = |value: Option<f64>| value.map_or(String::new(), |value| format!("{value:.6}"));
    let mut cells =
        vec![name.to_owned(), plain(setting.sigma_a), plain(setting.sigma_p), fixed(summary.crlb_rmse)];
    let figures = Estimator::DESCENTS.map(|estimator| summary.figures(estimator));
    for figures in figures.iter().flatten() {
        cells.extend([fixed(figures.rmse), fixed(figures.rmse_se)]);
    }
    cells.push(fixed(summary.gain));
    cells.extend(figures.iter().flatten().map(|figures| figures.diverged.to_string()));
    cells.push(summary.trials.to_string());
    cells.join(",")
}
