//! The paper's eight experiments. It gives no coordinates, so the layouts are reconstructions.

use super::claims::{Claim, Finding, Measure};
use super::sweep;
use super::{Scenario, ScenarioError};
use crate::Estimator;

/// One of the paper's figures: a layout, the levels of noise that it is run at, and the claims made of it.
pub struct Experiment {
    name: &'static str,
    layout: &'static str,
    title: &'static str,
    /// The σ_a of each sweep over σ_p. `None` is the layout's own.
    pub(crate) sigma_a: &'static [Option<f64>],
    /// The σ_p of the paper's histogram, where the figure has one.
    pub(crate) histogram_sigma_p: Option<f64>,
    claims: &'static [Claim],
}

/// An experiment's results at each level of noise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rerun {
    /// One line for each level, under [`Self::CSV_HEADER`].
    pub csv_lines: Vec<String>,
    /// One for each of the paper's claims.
    pub findings: Vec<Finding>,
}

impl Rerun {
    /// The names of the columns.
    pub const CSV_HEADER: &str = sweep::CSV_HEADER;
}

const ANY: [f64; 2] = [0.0, 5.0];
const ONE_THREE_FIVE: &[Option<f64>] = &[Some(1.0), Some(3.0), Some(5.0)];

const fn claim(reported: &'static str, measure: Measure, band: [f64; 2], sigma_p: [f64; 2]) -> Claim {
    Claim { reported, measure, band, sigma_a: ANY, sigma_p }
}

macro_rules! experiment {
    ($name:literal, $title:literal, $sigma_a:expr, $histogram_sigma_p:expr, $($claim:expr),+ $(,)?) => {
        Experiment {
            name: $name,
            layout: include_str!(concat!("../../scenarios/", $name, ".json")),
            title: $title,
            sigma_a: $sigma_a,
            histogram_sigma_p: $histogram_sigma_p,
            claims: &[$($claim),+],
        }
    };
}

/// In the order of the paper's figures.
static EXPERIMENTS: [Experiment; 8] = [
    experiment!(
        "semi-circle",
        "Anchors in a semicircle",
        ONE_THREE_FIVE,
        None,
        Claim {
            sigma_a: [5.0, 5.0],
            ..claim(
                "A gain of about 20 % at σ_a = 5 m and σ_p of 1 to 3 dB.",
                Measure::Gain,
                [17.0, 23.0],
                [1.0, 3.0]
            )
        },
        Claim {
            sigma_a: [1.0, 3.0],
            ..claim("Little gain at σ_a of 1 and 3 m.", Measure::Gain, [-5.0, 5.0], ANY)
        },
    ),
    experiment!(
        "semi-linear",
        "Anchors nearly in a line",
        ONE_THREE_FIVE,
        None,
        Claim {
            sigma_a: [5.0, 5.0],
            ..claim(
                "A gain of about 15 % at high σ_a and middling σ_p.",
                Measure::Gain,
                [12.0, 18.0],
                [2.0, 3.0]
            )
        },
    ),
    experiment!(
        "mixed-6-3",
        "Anchors known to 6 m and 3 m",
        &[None],
        Some(2.0),
        claim("A gain of 15 to 30 %.", Measure::Gain, [15.0, 30.0], ANY),
        claim("About half of the gap to the bound closed.", Measure::GapClosed, [40.0, 60.0], ANY),
    ),
    experiment!(
        "mixed-4-2",
        "Anchors known to 4 m and 2 m",
        &[None],
        Some(2.0),
        claim("Just over half the circular RMSE at low σ_p.", Measure::Ratio, [0.5, 0.6], [0.0, 1.0]),
    ),
    experiment!(
        "region-corner",
        "Random anchors in two corners",
        &[None],
        Some(3.0),
        claim("An RMSE lower by about 0.5 m at σ_p of 1 to 5 dB.", Measure::Saving, [0.3, 0.7], [1.0, 5.0]),
    ),
    experiment!(
        "region-semi-circle",
        "Random anchors in a semicircle",
        &[None],
        Some(3.0),
        claim("A gain of 10 to 20 %.", Measure::Gain, [10.0, 20.0], ANY),
    ),
    experiment!(
        "region-corner-mixed",
        "Two corners, known to 5 m and 1 m",
        &[None],
        Some(3.0),
        claim("A gain of about 25 % at low σ_p.", Measure::Gain, [22.0, 28.0], [1.0, 1.0]),
        claim("A gain of 7 % at σ_p = 5 dB.", Measure::Gain, [5.0, 9.0], [5.0, 5.0]),
    ),
    experiment!(
        "region-semi-circle-mixed",
        "A semicircle, known to 4 m and 1 m",
        &[None],
        Some(3.0),
        claim("A gain of 20 to 25 %.", Measure::Gain, [20.0, 25.0], ANY),
    ),
];

impl Experiment {
    /// All eight, in the order of the paper's figures.
    pub fn all() -> &'static [Self] {
        &EXPERIMENTS
    }

    /// The one with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<&'static Self> {
        EXPERIMENTS.iter().find(|experiment| experiment.name == name)
    }

    /// Its name in flags and links, such as `mixed-6-3`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A few words on its layout.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// Its layout, which is a reconstruction: the paper gives no coordinates.
    pub fn scenario(&self) -> Result<Scenario, ScenarioError> {
        Scenario::from_json(self.layout)
    }

    /// The number of levels of noise. Each gets all of a scenario's trials.
    pub fn level_count(&self) -> usize {
        self.settings().len()
    }

    /// Runs `scenario` at each level of noise. `progress` is that of [`Scenario::simulate_observed`].
    pub fn rerun(
        &self,
        scenario: &Scenario,
        progress: &(dyn Fn(u32) + Sync),
    ) -> Result<Rerun, ScenarioError> {
        let run = |setting: sweep::Setting| {
            Ok((setting, setting.apply(scenario).simulate_observed(&Estimator::DESCENTS, progress)?))
        };
        let rows = self.settings().into_iter().map(run).collect::<Result<Vec<_>, _>>()?;
        let csv_lines = rows.iter().map(|row| sweep::csv_line(self.name, row)).collect();
        Ok(Rerun { csv_lines, findings: self.findings(&rows) })
    }

    pub(crate) fn settings(&self) -> Vec<sweep::Setting> {
        self.sigma_a.iter().flat_map(|&sigma_a| sweep::Setting::over_sigma_p(sigma_a)).collect()
    }

    pub(crate) fn findings(&self, rows: &[sweep::Row]) -> Vec<Finding> {
        self.claims.iter().map(|claim| claim.judge(rows)).collect()
    }
}
