//! `simulate` and `experiment`.

use super::{ESTIMATORS, Failure, estimator_names};
use clap::builder::{PossibleValue, PossibleValuesParser};
use indicatif::{ProgressBar, ProgressStyle};
use rssi_locate::simulate::{Experiment, Rerun, Scenario, ScenarioError, Summary};
use rssi_locate::{Estimator, StepRule};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  rssi-locate simulate scene.json
  rssi-locate simulate scene.json --trials 100000 --estimators anchor-aware,posterior --json"
)]
pub struct Simulate {
    /// A scenario file, as the page saves it, or - for standard input
    #[arg(value_name = "SCENARIO.json")]
    scenario: PathBuf,
    /// The estimators to run, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "circular,anchor-aware")]
    #[arg(value_parser = estimator_names())]
    estimators: Vec<Estimator>,
    #[command(flatten)]
    settings: Settings,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
The CSV goes to standard output. What the paper reports and what this run measured go to standard error.

Examples:
  rssi-locate experiment mixed-6-3 > figure-3.csv
  rssi-locate experiment all --trials 20000 --step 0.1"
)]
pub struct RunExperiment {
    /// The experiment. Its layout is a reconstruction, since the paper gives no coordinates
    #[arg(value_parser = experiment_names())]
    name: String,
    #[command(flatten)]
    settings: Settings,
}

/// Each of these overrides the scenario's own value.
#[derive(clap::Args)]
struct Settings {
    /// Number of trials [default: the scenario's, or 1000]
    #[arg(long, value_name = "N", value_parser = whole_number(1, Scenario::MAX_TRIALS))]
    trials: Option<u32>,
    /// Seed of the noise, from 0 to 4294967295 [default: the scenario's, or 1]
    #[arg(long, value_name = "S", value_parser = whole_number(0, u32::MAX))]
    seed: Option<u32>,
    /// The safe step, or one fixed step size for both descents [default: the scenario's, or safe]
    #[arg(long, value_name = "safe|NUMBER", value_parser = parse_step)]
    step: Option<StepRule>,
    /// Most iterations of a descent [default: the scenario's, or 300]
    #[arg(long, value_name = "N", value_parser = whole_number(0, Scenario::MAX_ITERATIONS))]
    iterations: Option<u32>,
    /// Stop at a step shorter than this; 0 runs every iteration [default: the scenario's, or 0.00001]
    #[arg(long, value_name = "METRES")]
    tolerance: Option<f64>,
    /// Threads to use. Results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = whole_number(1, 1024))]
    threads: Option<u32>,
}

fn experiment_names() -> PossibleValuesParser {
    let figures = Experiment::all().iter().zip(1..).map(|(experiment, figure)| {
        PossibleValue::new(experiment.name()).help(format!("Figure {figure}: {}", experiment.title()))
    });
    PossibleValuesParser::new(figures.chain([PossibleValue::new("all").help("All eight, in one table")]))
}

/// Takes 1e6 too, as a scenario file does.
fn whole_number(min: u32, max: u32) -> impl Fn(&str) -> Result<u32, String> + Clone {
    move |text| {
        let number = text.parse::<f64>().ok().filter(|number| number.fract() == 0.0);
        let number = number.filter(|number| (min.into()..=max.into()).contains(number));
        number
            .map(|number| number as u32)
            .ok_or_else(|| format!("it must be a whole number from {min} to {max}"))
    }
}

fn parse_step(text: &str) -> Result<StepRule, &'static str> {
    match text {
        "safe" => Ok(StepRule::Safe),
        _ => text.parse().map(StepRule::Fixed).map_err(|_| "it must be safe, or a number such as 0.1"),
    }
}

impl Settings {
    fn apply(&self, mut scenario: Scenario) -> Result<Scenario, Failure> {
        let (mut descent, as_flag) = (scenario.descent(), |error| format!("--{error}"));
        if let Some(step) = self.step {
            descent = descent.with_step(step).map_err(as_flag)?;
        }
        if let Some(iterations) = self.iterations {
            descent = descent.with_iterations(iterations).map_err(as_flag)?;
        }
        if let Some(tolerance) = self.tolerance {
            descent = descent.with_tolerance(tolerance).map_err(as_flag)?;
        }
        if let Some(seed) = self.seed {
            scenario = scenario.with_seed(seed);
        }
        let trials = self.trials.unwrap_or(scenario.trials());
        Ok(scenario.with_descent(descent).with_trials(trials)?)
    }

    /// Does `work` on the threads asked for, under a progress bar that shows only on a terminal.
    fn with_progress<T: Send>(
        &self,
        trials: u64,
        work: impl FnOnce(&(dyn Fn(u32) + Sync)) -> Result<T, ScenarioError> + Send,
    ) -> Result<Result<T, ScenarioError>, Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0) as usize).build()?;
        let bar = ProgressBar::new(trials).with_style(ProgressStyle::with_template(
            "{wide_bar} {human_pos}/{human_len} trials, {eta} left",
        )?);
        let outcome = pool.install(|| work(&|trials| bar.inc(trials.into())));
        bar.finish_and_clear();
        Ok(outcome)
    }
}

impl Simulate {
    pub fn run(self) -> Result<(), Failure> {
        let source =
            if self.scenario == Path::new("-") { Path::new("standard input") } else { &self.scenario };
        let in_file = |error: &dyn std::error::Error| format!("{}: {error}", source.display());
        let bytes = read_scenario_file(&self.scenario).map_err(|error| in_file(&error))?;
        let scenario = self.settings.apply(Scenario::from_json(bytes).map_err(|error| in_file(&error))?)?;
        let summary = self
            .settings
            .with_progress(scenario.trials().into(), |progress| {
                scenario.simulate_observed(&self.estimators, progress)
            })?
            .map_err(|error| in_file(&error))?;

        let mut out = io::stdout().lock();
        if self.json {
            writeln!(out, "{}", serde_json::to_string_pretty(&summary)?)?;
        } else {
            write_table(&mut out, &summary)?;
        }
        warn_of_divergence(&summary);
        Ok(())
    }
}

impl RunExperiment {
    pub fn run(self) -> Result<(), Failure> {
        let mut out = io::stdout().lock();
        let chosen = Experiment::named(&self.name).map_or(Experiment::all(), std::slice::from_ref);
        for (index, experiment) in chosen.iter().enumerate() {
            let scenario = self.settings.apply(experiment.scenario()?)?;
            let trials = u64::from(scenario.trials()) * experiment.level_count() as u64;
            let rerun =
                self.settings.with_progress(trials, |progress| experiment.rerun(&scenario, progress))??;
            if index == 0 {
                writeln!(out, "{}", Rerun::CSV_HEADER)?;
            }
            for line in &rerun.csv_lines {
                writeln!(out, "{line}")?;
            }
            for finding in &rerun.findings {
                eprintln!(
                    "{}\n  paper:    {}\n  this run: {}",
                    experiment.name(),
                    finding.reported,
                    finding.measured
                );
            }
        }
        Ok(())
    }
}

/// Reads one byte past the limit at most, which is enough to refuse a huge file.
fn read_scenario_file(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(Scenario::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn write_table(out: &mut impl Write, summary: &Summary) -> io::Result<()> {
    let metres = |value: Option<f64>| value.map_or("-".to_owned(), |value| format!("{value:.3}"));
    writeln!(out, "estimator       RMSE (m)   ± SE (m)   bias (m)   diverged  unconverged")?;
    for estimator in ESTIMATORS {
        let Some(figures) = summary.figures(estimator) else { continue };
        let bias = figures.bias.map(|bias| bias.distance(Default::default()));
        let [rmse, se, bias] = [figures.rmse, figures.rmse_se, bias].map(metres);
        let (name, diverged, unconverged) = (estimator.name(), figures.diverged, figures.unconverged);
        writeln!(out, "{name:<13}{rmse:>11}{se:>11}{bias:>11}{diverged:>11}{unconverged:>13}")?;
    }
    let bound = summary.crlb_rmse.map_or("unbounded".to_owned(), |rmse| metres(Some(rmse)));
    writeln!(out, "{:<13}{bound:>11}\n\n{} trials, seed {}.", "CRLB", summary.trials, summary.seed)?;
    if let Some(gain) = summary.gain {
        writeln!(out, "Gain of anchor-aware over circular: {:.1} %.", 100.0 * gain)?;
    }
    if let Some(coverage) = summary.figures(Estimator::Posterior).and_then(|figures| figures.coverage_95) {
        writeln!(out, "The posterior's 95 % region held the truth in {:.1} % of trials.", 100.0 * coverage)?;
        writeln!(out, "It uses the area as knowledge that the other two lack.")?;
    }
    Ok(())
}

fn warn_of_divergence(summary: &Summary) {
    for estimator in ESTIMATORS {
        if let Some(figures) = summary.figures(estimator).filter(|figures| figures.diverged > 0) {
            eprintln!(
                "warning: {} diverged in {} of {} trials, which its RMSE leaves out. Try a smaller --step, or safe.",
                estimator.name(),
                figures.diverged,
                summary.trials
            );
        }
    }
}
