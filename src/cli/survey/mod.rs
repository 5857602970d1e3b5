//! The commands that work on a survey.

mod find;
mod input;
mod report;

use super::Failure;
use crate::survey::calibrate::{FOLDS, calibrate, want_of_window};
use crate::survey::locator::Locator;
use crate::survey::model::Settings;
use crate::survey::{Model, Survey, evaluate, model_file, sample};
use crate::{Estimator, PathLoss};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use input::Input;
use report::{Meter, explain, score_table, warn};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Fit a model to readings taken at known positions, and print it as JSON
    Calibrate(Calibrate),
    /// Locate every fix of a survey, with a 95 % ellipse and a status
    Locate(Locate),
    /// Find transmitters from a walk, drive or flight with one GPS receiver. Needs no model
    Find(find::Find),
    /// Score each estimator: calibrate on every other known fix, locate the rest, and swap
    Evaluate(Evaluate),
    /// Write a simulated survey into a folder, to try the other commands on
    Sample(Sample),
}

#[derive(clap::Args)]
#[command(after_help = "\
The fit, and each estimator's error on held-out fixes, go to standard error.

Examples:
  rssi-locate calibrate --anchors anchors.csv --readings readings.csv --truth truth.csv --sigma-a 3 > model.json
  rssi-locate calibrate --readings one-table.xlsx --not-heard -101 > model.json")]
pub struct Calibrate {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    site: Site,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rssi-locate locate --anchors anchors.csv --readings readings.csv --model model.json > fixes.csv
  rssi-locate locate --anchors anchors.csv --readings log.csv --window 60 --p0 -45 --eta 2.4 --sigma-p 5")]
pub struct Locate {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: ModelSource,
    #[command(flatten)]
    site: Site,
    /// The estimator [default: the one that the model records, or anchor-aware]
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    #[arg(value_parser = PossibleValuesParser::new(Estimator::ALL.map(Estimator::name))
        .try_map(|name| Estimator::from_name(&name).ok_or("no such estimator")))]
    estimator: Option<Estimator>,
    #[command(flatten)]
    output: report::Output,
}

#[derive(clap::Args)]
pub struct Evaluate {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    site: Site,
}

#[derive(clap::Args)]
pub struct Sample {
    /// Where to write anchors.csv, readings.csv and truth.csv. No file is overwritten
    folder: PathBuf,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Model (a file, or all three numbers)")]
struct ModelSource {
    /// A model that calibrate printed, or that the page saved
    #[arg(long, value_name = "FILE", required_unless_present_any = ["p0", "eta", "sigma_p"], conflicts_with_all = ["p0", "eta", "sigma_p"])]
    model: Option<PathBuf>,
    /// The RSSI received 1 m from the transmitter. It is not the transmit power
    #[arg(long, value_name = "DBM", allow_negative_numbers = true, requires_all = ["eta", "sigma_p"])]
    p0: Option<f64>,
    /// The path-loss exponent: 2 in free space, up to about 4 among obstacles
    #[arg(long, value_name = "N", allow_negative_numbers = true, requires = "p0")]
    eta: Option<f64>,
    /// The standard deviation of readings about the model
    #[arg(long, value_name = "DB", allow_negative_numbers = true, requires = "p0")]
    sigma_p: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Site")]
struct Site {
    /// The error, on each axis, of anchors whose table gives none [default: the model's, or 0]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    sigma_a: Option<f64>,
    /// The node's height where no table gives it [default: the median in the calibration's truth]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    node_z: Option<f64>,
    /// How far past the anchors the posterior looks [default: a tenth of their extent, or enough for the truth]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    padding: Option<f64>,
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Calibrate(command) => command.run(),
            Self::Locate(command) => command.run(),
            Self::Find(command) => command.run(),
            Self::Evaluate(command) => command.run(),
            Self::Sample(command) => command.run(),
        }
    }
}

/// Respells a refusal that starts with a field's name, so that it starts with the flag.
fn as_flag(error: impl ToString) -> String {
    format!("--{}", error.to_string().replacen("_dbm", "", 1).replacen('_', "-", 1))
}

impl Site {
    fn settings(&self, estimator: Option<Estimator>) -> Result<Settings, Failure> {
        let settings = Settings {
            sigma_a: self.sigma_a,
            node_z: self.node_z,
            padding: self.padding,
            estimator,
            ..Default::default()
        };
        settings.check().map_err(as_flag)?;
        Ok(settings)
    }
}

impl ModelSource {
    fn read(&self) -> Result<Model, Failure> {
        if let Some(path) = &self.model {
            let bytes = input::read_file(path, model_file::MAX_FILE_BYTES)?;
            return Ok(Model::from_json(bytes).map_err(|error| format!("{}: {error}", path.display()))?);
        }
        let [p0, eta, sigma_p] = [self.p0, self.eta, self.sigma_p].map(|value| value.unwrap_or(f64::NAN));
        Ok(PathLoss::new(p0, 1.0, eta)
            .and_then(|path_loss| Model::new(path_loss, sigma_p, 0.0))
            .map_err(as_flag)?)
    }
}

fn read_with_truth(input: &Input) -> Result<Survey, Failure> {
    let survey = input.read()?;
    match (survey.known_fixes().is_empty(), input.has_truth()) {
        (true, true) => {
            let other_ids = "no fix of the readings has a true position. Do the two tables use the same ids?";
            Err(want_of_window(&survey).map_or(other_ids.to_owned(), explain))?
        }
        (true, false) => Err(
            "true positions are needed: pass --truth, or readings with columns such as true_x and true_y",
        )?,
        (false, _) => Ok(survey),
    }
}

impl Calibrate {
    fn run(self) -> Result<(), Failure> {
        let (settings, survey) = (self.site.settings(None)?, read_with_truth(&self.input)?);
        let calibration = Meter::run("Calibrating", |progress| {
            calibrate(&survey, &survey.known_fixes(), &settings, progress)
        });
        let calibration = calibration.map_err(explain)?;
        let model = &calibration.model;
        warn(&calibration.warnings);
        warn(&Locator::new(&survey, model).notes(&[]));
        eprintln!("Fitted {} readings: {}.", calibration.samples.len(), model.summary());
        if !model.scores.is_empty() {
            let table = score_table(model.scores.iter().map(|(estimator, score)| (estimator.name(), *score)));
            eprintln!("On held-out fixes ({FOLDS} folds):\n{table}\n{}", model.posterior_summary());
        }
        eprintln!("locate will use {}.", model.estimator.name());
        Ok(io::stdout().write_all(model.to_json().as_bytes())?)
    }
}

impl Locate {
    fn run(self) -> Result<(), Failure> {
        let (model, settings) = (self.model.read()?, self.site.settings(self.estimator)?);
        let survey = self.input.read()?;
        let located = Meter::run("Locating", |progress| survey.locate_with(&model, &settings, progress));
        let name = self.estimator.unwrap_or(model.estimator).name();
        let how = format!("Located with {name}");
        Ok(report::results(&survey, &located.map_err(explain)?, [&how, name], self.output.format)?)
    }
}

impl Evaluate {
    fn run(self) -> Result<(), Failure> {
        let (settings, survey) = (self.site.settings(None)?, read_with_truth(&self.input)?);
        let rows = Meter::run("Evaluating", |progress| evaluate::two_fold(&survey, &settings, progress));
        Ok(writeln!(io::stdout(), "{}", score_table(rows.map_err(explain)?.into_iter()))?)
    }
}

impl Sample {
    fn run(self) -> Result<(), Failure> {
        let paths = ["anchors.csv", "readings.csv", "truth.csv"].map(|name| self.folder.join(name));
        if let Some(path) = paths.iter().find(|path| path.exists()) {
            Err(format!("{} already exists", path.display()))?;
        }
        let in_folder = |error: io::Error| format!("{}: {error}", self.folder.display());
        std::fs::create_dir_all(&self.folder).map_err(in_folder)?;
        for (path, text) in paths.iter().zip(sample::tables()) {
            std::fs::write(path, text).map_err(in_folder)?;
        }
        eprintln!("Wrote a simulated survey to {}.", self.folder.display());
        Ok(())
    }
}
