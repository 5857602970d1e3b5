//! The view "Paper": a sweep of one of the paper's experiments, or of the user's own scene.

use super::chart::{Axis, PageChart, Series, Shape, errors};
use super::convert::{failure, to_js};
use super::draw::Look;
use super::job::PageJob;
use crate::Estimator;
use crate::simulate::sweep::{self, Row, Setting};
use crate::simulate::{Experiment, Scenario, Summary, tally::Tally};
use wasm_bindgen::prelude::*;

/// Each experiment's name, title and scenario JSON, in the order of the paper's figures.
#[wasm_bindgen(js_name = pageExperiments, unchecked_return_type = "[string, string, string][]")]
pub fn experiments() -> Result<JsValue, JsError> {
    let describe = |experiment: &Experiment| {
        Ok((experiment.name(), experiment.title(), experiment.scenario()?.to_json()))
    };
    to_js(&Experiment::all().iter().map(describe).collect::<Result<Vec<_>, JsError>>()?)
}

/// One chart of RMSE against noise.
struct Panel {
    title: String,
    settings: Vec<Setting>,
}

#[wasm_bindgen]
pub struct PageSweep {
    scenario: Scenario,
    experiment: Option<&'static Experiment>,
    estimators: &'static [Estimator],
    panels: Vec<Panel>,
    /// The setting whose errors get a histogram. It is run last, unless a panel has it.
    histogram: Option<Setting>,
    /// The settings whose trials have all been run.
    finished: Vec<(Setting, Tally)>,
}

#[wasm_bindgen]
impl PageSweep {
    /// `over` is an experiment's name, or `sigma_p` or `sigma_a` for a scene of the user's.
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str, over: &str, with_posterior: bool) -> Result<Self, JsError> {
        let (scenario, experiment) = (Scenario::from_json(json)?, Experiment::named(over));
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
        Ok(Self {
            scenario,
            experiment,
            estimators: if with_posterior { &Estimator::ALL } else { &Estimator::DESCENTS },
            panels,
            histogram: histogram.map(|sigma_p| Setting { sigma_a: None, sigma_p }),
            finished: Vec::new(),
        })
    }

    pub fn job(&self) -> Result<PageJob, JsError> {
        let scenarios = self.settings().into_iter().map(|setting| setting.apply(&self.scenario)).collect();
        PageJob::new(scenarios, self.estimators, false).map_err(failure)
    }

    /// Takes over the settings that `job` has finished, and tells whether any is new.
    pub fn adopt(&mut self, job: &PageJob) -> bool {
        let known = self.finished.len();
        let finished = job.tallies().iter().take_while(|tally| tally.trials == self.scenario.trials);
        self.finished.extend(
            self.settings()
                .into_iter()
                .zip(finished)
                .skip(known)
                .map(|(setting, tally)| (setting, tally.clone())),
        );
        self.finished.len() > known
    }

    pub fn charts(&self) -> Vec<PageChart> {
        let rows = self.rows();
        let mut charts: Vec<PageChart> =
            self.panels.iter().map(|panel| self.panel_chart(panel, &rows)).collect();
        // One scale, so that panels can be compared.
        let points = charts.iter().flat_map(|chart| &chart.series).flat_map(|series| {
            series
                .points
                .iter()
                .enumerate()
                .map(|(index, &(_, rmse))| rmse + 2.0 * series.errors.get(index).unwrap_or(&0.0))
        });
        let y = Axis::linear("RMSE (m)", "rmse_m", 0.0, 1.06 * points.fold(0.0, f64::max));
        charts.iter_mut().for_each(|chart| chart.y = y);
        charts.extend(self.histogram.map(|setting| self.histogram_chart(setting)));
        charts
    }

    /// What the paper reports beside what was measured. Only a finished run has figures.
    #[wasm_bindgen(unchecked_return_type = "{ reported: string, measured: string, agrees: boolean }[]")]
    pub fn findings(&self) -> Result<JsValue, JsError> {
        to_js(&self.experiment.map_or(Vec::new(), |experiment| experiment.findings(&self.rows())))
    }

    /// The table that `rssi-locate experiment` prints.
    pub fn csv(&self) -> String {
        let name = self.experiment.map_or("scene", Experiment::name);
        self.rows()
            .iter()
            .fold(format!("{}\n", sweep::CSV_HEADER), |csv, row| csv + &sweep::csv_line(name, row) + "\n")
    }

    /// Each finished setting's σ_a, σ_p and summary.
    #[wasm_bindgen(unchecked_return_type = "[number | null, number | null, Summary][]")]
    pub fn table(&self) -> Result<JsValue, JsError> {
        to_js(
            &self
                .rows()
                .iter()
                .map(|(setting, summary)| (setting.sigma_a, setting.sigma_p, summary))
                .collect::<Vec<_>>(),
        )
    }
}

impl PageSweep {
    fn swept(&self) -> impl Iterator<Item = Setting> {
        self.panels.iter().flat_map(|panel| panel.settings.iter().copied())
    }

    fn settings(&self) -> Vec<Setting> {
        self.swept()
            .chain(self.histogram.filter(|&setting| self.swept().all(|swept| swept != setting)))
            .collect()
    }

    fn rows(&self) -> Vec<Row> {
        let row = |(setting, tally): &(Setting, Tally)| {
            (*setting, Summary::new(&setting.apply(&self.scenario), tally))
        };
        self.finished.iter().take(self.swept().count()).map(row).collect()
    }

    fn panel_chart(&self, panel: &Panel, rows: &[Row]) -> PageChart {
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
        PageChart { title: panel.title.clone(), x, y: x, series, cursor: None }
    }

    fn histogram_chart(&self, setting: Setting) -> PageChart {
        let title = setting.sigma_p.map_or("Errors at the scene's own noise".to_owned(), |sigma_p| {
            format!("Errors at σ_p = {sigma_p} dB")
        });
        let tally = self.finished.iter().find(|(finished, _)| *finished == setting).map(|(_, tally)| tally);
        errors::histograms(title, &tally.iter().flat_map(|tally| &tally.estimators).collect::<Vec<_>>())
    }
}
