//! The commands that work on a survey.

mod files;
mod find;
mod follow;
mod input;
mod model;
mod report;
mod track;

use super::{Failure, estimator_names};
use input::Input;
use model::{Corrections, ModelSource, Site};
use report::{Meter, explain, place_table, score_table, warn};
use rssi_locate::Estimator;
use rssi_locate::survey::{Grouping, sample_files};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Fit a model to readings taken at known positions, and print it as JSON
    Calibrate(Calibrate),
    /// Locate every fix of a survey, with a 95 % ellipse and a status
    Locate(Locate),
    /// Follow moving tags through a log or a live stream, with a 95 % ellipse for each window
    Track(track::Track),
    /// Find transmitters from a walk, drive or flight with one GPS receiver. Needs no model
    Find(find::Find),
    /// Score each estimator beside two simple methods: calibrate on half of the truth, locate the rest, and swap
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
  rssi-locate locate --anchors anchors.csv --readings log.csv --window 60 --p0 -45 --eta 2.4 --sigma-p 5
  rssi-locate locate --anchors anchors.csv --readings log.csv --window 60    # no calibration: rough")]
pub struct Locate {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: ModelSource,
    #[command(flatten)]
    site: Site,
    #[command(flatten)]
    corrections: Corrections,
    /// The estimator [default: the one that the model records; anchor-aware if all of it is typed, and else posterior]
    #[arg(long, value_name = "NAME", help_heading = "Output")]
    #[arg(value_parser = estimator_names())]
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
    #[command(flatten)]
    corrections: Corrections,
}

#[derive(clap::Args)]
pub struct Sample {
    /// Where to write anchors.csv, readings.csv, truth.csv and the other samples. No file is overwritten
    folder: PathBuf,
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Calibrate(command) => command.run(),
            Self::Locate(command) => command.run(),
            Self::Track(command) => command.run(),
            Self::Find(command) => command.run(),
            Self::Evaluate(command) => command.run(),
            Self::Sample(command) => command.run(),
        }
    }
}

impl Calibrate {
    fn run(self) -> Result<(), Failure> {
        let (settings, survey) =
            (self.site.settings(None)?, self.input.read_even_distances(Grouping::AsTable)?);
        let calibration = Meter::run("Calibrating", |progress| survey.calibrate_with(&settings, progress));
        let calibration = calibration.map_err(explain)?;
        let model = &calibration.model;
        warn(&calibration.warnings);
        eprintln!("Fitted {} readings: {}.", calibration.readings, model.summary());
        if model.held_out().next().is_some() {
            let table =
                score_table(model.held_out().map(|(estimator, score)| (estimator.name(), score, true)));
            eprintln!(
                "On held-out fixes ({}):\n{table}\n{}",
                calibration.method(),
                model.posterior_summary()
            );
        }
        eprintln!("locate will use {}.", model.estimator().name());
        Ok(io::stdout().write_all(model.to_json().as_bytes())?)
    }
}

impl Locate {
    fn run(self) -> Result<(), Failure> {
        let (model, mut settings) = (self.model.read()?, self.site.settings(Some(&self.corrections))?);
        settings.estimator = self.estimator;
        let survey = self.input.read()?;
        // Before the slow work, which a refusal would waste.
        survey.check_format(self.output.format).map_err(explain)?;
        let model = model.map_or_else(|| self.model.estimate(&survey, &settings), Ok)?;
        let located = Meter::run("Locating", |progress| survey.locate_with(&model, &settings, progress));
        let located = located.map_err(explain)?;
        let name = located.model.as_ref().unwrap_or(&model).estimator().name();
        Ok(report::results(&survey, &located, [&format!("Located with {name}"), name], self.output.format)?)
    }
}

impl Evaluate {
    fn run(self) -> Result<(), Failure> {
        let (settings, survey) = (self.site.settings(Some(&self.corrections))?, self.input.read()?);
        let evaluation =
            Meter::run("Evaluating", |progress| survey.evaluate(&settings, progress)).map_err(explain)?;
        eprintln!("{}", evaluation.method);
        let rows = evaluation.scores.iter().map(|row| (row.name, row.score, row.has_ellipses));
        Ok(writeln!(io::stdout(), "{}{}", score_table(rows), place_table(&evaluation.places))?)
    }
}

impl Sample {
    fn run(self) -> Result<(), Failure> {
        let files: Vec<_> =
            sample_files().into_iter().map(|(name, text)| (self.folder.join(name), text)).collect();
        if let Some((path, _)) = files.iter().find(|(path, _)| path.exists()) {
            Err(format!("{} already exists", path.display()))?;
        }
        let in_folder = |error: io::Error| format!("{}: {error}", self.folder.display());
        std::fs::create_dir_all(&self.folder).map_err(in_folder)?;
        for (path, text) in files {
            std::fs::write(path, text).map_err(in_folder)?;
        }
        eprintln!("Wrote the simulated samples to {}.", self.folder.display());
        Ok(())
    }
}
