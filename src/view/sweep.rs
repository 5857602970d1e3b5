//! The view "Paper": a sweep of one of the paper's experiments, or of the user's own scene.

use super::chart::{Axis, Chart, Series, Shape, errors};
use super::look::Look;
use crate::Estimator;
use crate::simulate::sweep::{self, Row, Setting};
use crate::simulate::{Experiment, Scenario, Summary, tally::Tally};

/// One chart of RMSE against noise.
struct Panel {
    title: String,
    settings: Vec<Setting>,
}

pub(crate) struct Sweep {
    scenario: Scenario,
    pub experiment: Option<&'static Experiment>,
    pub estimators: &'static [Estimator],
    panels: Vec<Panel>,
    /// The setting whose errors get a histogram. It is run last, unless a panel has it.
    histogram: Option<Setting>,
    /// The settings whose trials have all been run.
    finished: Vec<(Setting, Tally)>,
}

impl Sweep {
    /// `over` is an experiment's name, or `sigma_p` or `sigma_a` for a scene of the user's.
    pub fn new(scenario: Scenario, over: &str, with_posterior: bool) -> Self {
        let experiment = Experiment::named(over);
        let over_sigma_p = |&sigma_a: &Option<f64>| Panel {
            title: sigma_a
                .map_or("RMSE against σ_p".to_owned(), |sigma_a| format!("RMSE at σ_a = {sigma_a} m")),
            settings: Setting::over_sigma_p(sigma_a).collect(),
        };
        let panels = match experiment {
            Some(experiment) => experiment.sigma_a.iter().map(over_sigma_p).collect(),
            None if over == "sigma_p" => vec![over_sigma_p(&None)],
            None => vec![Panel {
                title: "RMSE against σ_a".to_owned(),
                settings: Setting::over_sigma_a(&scenario).collect(),
            }],
        };
        let histogram = experiment.map_or(Some(None), |experiment| experiment.histogram_sigma_p.map(Some));
        Self {
            scenario,
            experiment,
            estimators: if with_posterior { &Estimator::ALL } else { &Estimator::DESCENTS },
            panels,
            histogram: histogram.map(|sigma_p| Setting { sigma_a: None, sigma_p }),
            finished: Vec::new(),
        }
    }

    /// One for each setting, in the order in which they are to be run.
    pub fn scenarios(&self) -> Vec<Scenario> {
        self.settings().into_iter().map(|setting| setting.apply(&self.scenario)).collect()
    }

    /// Takes over the settings whose `tallies` are complete, and tells whether any is new.
    pub fn adopt(&mut self, tallies: &[Tally]) -> bool {
        let known = self.finished.len();
        let finished = tallies.iter().take_while(|tally| tally.trials == self.scenario.trials);
        let new = self.settings().into_iter().zip(finished).skip(known);
        self.finished.extend(new.map(|(setting, tally)| (setting, tally.clone())));
        self.finished.len() > known
    }

    pub fn charts(&self) -> Vec<Chart> {
        let rows = self.rows();
        let mut charts: Vec<Chart> = self.panels.iter().map(|panel| self.panel_chart(panel, &rows)).collect();
        // One scale, so that panels can be compared.
        let top = |series: &Series| {
            let errors = series.errors.iter().chain(std::iter::repeat(&0.0));
            series.points.iter().zip(errors).map(|(&(_, rmse), error)| rmse + 2.0 * error).fold(0.0, f64::max)
        };
        let highest = charts.iter().flat_map(|chart| &chart.series).map(top).fold(0.0, f64::max);
        let y = Axis::linear("RMSE (m)", "rmse_m", 0.0, 1.06 * highest);
        charts.iter_mut().for_each(|chart| chart.y = y);
        charts.extend(self.histogram.map(|setting| self.histogram_chart(setting)));
        charts
    }

    /// The table that `rssi-locate experiment` prints.
    pub fn csv(&self) -> String {
        let name = self.experiment.map_or("scene", Experiment::name);
        self.rows()
            .iter()
            .fold(format!("{}\n", sweep::CSV_HEADER), |csv, row| csv + &sweep::csv_line(name, row) + "\n")
    }

    fn swept(&self) -> impl Iterator<Item = Setting> {
        self.panels.iter().flat_map(|panel| panel.settings.iter().copied())
    }

    fn settings(&self) -> Vec<Setting> {
        self.swept()
            .chain(self.histogram.filter(|&setting| self.swept().all(|swept| swept != setting)))
            .collect()
    }

    pub fn rows(&self) -> Vec<Row> {
        let row = |(setting, tally): &(Setting, Tally)| {
            (*setting, Summary::new(&setting.apply(&self.scenario), tally))
        };
        self.finished.iter().take(self.swept().count()).map(row).collect()
    }

    fn panel_chart(&self, panel: &Panel, rows: &[Row]) -> Chart {
        let x_of = |setting: &Setting| setting.sigma_p.or(setting.sigma_a).unwrap_or(0.0);
        let rows = || rows.iter().filter(|(setting, _)| panel.settings.contains(setting));
        let series_of = |&estimator: &Estimator| {
            let measured = rows().filter_map(|(setting, summary)| {
                let figures = summary.figures(estimator)?;
                Some(((x_of(setting), figures.rmse?), figures.rmse_se?, figures.diverged))
            });
            let mut series = Series::new(Look::of(estimator), Shape::MarkedLine, Vec::new());
            for (index, (point, error, diverged)) in measured.enumerate() {
                series.points.push(point);
                series.errors.push(error);
                series.partial.extend((diverged > 0).then_some(index));
            }
            series
        };
        let bound = rows().filter_map(|(setting, summary)| Some((x_of(setting), summary.crlb_rmse?)));
        let bound = Series::new(Look::BOUND, Shape::Line, bound.collect());
        let (label, column) = if panel.settings[0].sigma_p.is_some() {
            ("σₚ (dB)", "sigma_p_db")
        } else {
            ("σₐ (m)", "sigma_a_m")
        };
        let x = Axis::linear(label, column, 0.0, panel.settings.last().map_or(0.0, x_of));
        let series = self.estimators.iter().map(series_of).chain([bound]).collect();
        Chart { title: panel.title.clone(), x, y: x, series, cursor: None }
    }

    fn histogram_chart(&self, setting: Setting) -> Chart {
        let title = setting.sigma_p.map_or("Errors at the scene's own noise".to_owned(), |sigma_p| {
            format!("Errors at σ_p = {sigma_p} dB")
        });
        let tally = self.finished.iter().find(|(finished, _)| *finished == setting).map(|(_, tally)| tally);
        errors::histograms(title, &tally.iter().flat_map(|tally| &tally.estimators).collect::<Vec<_>>())
    }
}
