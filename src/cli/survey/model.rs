//! The flags that give a model, and that override or correct it.

use super::report::{explain, warn};
use super::{Failure, files};
use rssi_locate::InputError;
use rssi_locate::survey::{Guess, Model, Settings, Survey};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    next_help_heading = "Model (a file, or numbers; any that is left out is estimated, roughly, from the readings)"
)]
pub struct ModelSource {
    /// A model that calibrate printed, or that the page saved
    #[arg(long, value_name = "FILE", conflicts_with_all = ["p0", "eta", "sigma_p"])]
    model: Option<PathBuf>,
    /// The RSSI received 1 m from the transmitter. It is not the transmit power
    #[arg(long, value_name = "DBM", allow_negative_numbers = true)]
    p0: Option<f64>,
    /// The path-loss exponent: 2 in free space, up to about 4 among obstacles
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    eta: Option<f64>,
    /// The standard deviation of readings about the model
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    sigma_p: Option<f64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Corrections from the log")]
pub struct Corrections {
    /// How many dB stronger than the test tag all tags are, or one is; off for none. May be repeated
    /// [default: estimated for each tag]
    #[arg(long, value_name = "[TAG=]DB|off", allow_hyphen_values = true, value_parser = tag_power)]
    tag_power: Vec<(Option<String>, f64)>,
    /// Use the model as it is, even if the anchors' gains, the radio map or the noise seem to have changed
    #[arg(long)]
    no_drift: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Site")]
pub struct Site {
    /// The error, on each axis, of anchors whose table gives none [default: the model's, or 0]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    sigma_a: Option<f64>,
    /// The node's height where no table gives it [default: the median in the calibration's truth]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    node_z: Option<f64>,
    /// How far past the anchors the posterior looks [default: the model's, or a tenth of their longer side. calibrate adds enough for the truth]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    padding: Option<f64>,
    /// The loss of a wall that has no loss_db in the site [default: the model's, or 4. calibrate fits it]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    wall_loss: Option<f64>,
    /// The loss of each floor that a signal passes [default: the model's, or 12 and then 6. calibrate fits it]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    floor_loss: Option<f64>,
}

fn tag_power(text: &str) -> Result<(Option<String>, f64), &'static str> {
    let (tag, shift) =
        text.rsplit_once('=').map_or((None, text), |(tag, shift)| (Some(tag.to_owned()), shift));
    let shift = if shift == "off" { Ok(0.0) } else { shift.parse() };
    Ok((tag, shift.map_err(|_| "it must be off, a number of dB, or TAG=DB")?))
}

/// The refusal of a number, by the flag that gave it.
pub fn as_flag(error: InputError) -> String {
    let InputError::OutOfRange { name, min, max, unit, .. } = error else { return error.to_string() };
    let flag = match name {
        "p0_dbm" => "p0",
        "sigma_p" => "sigma-p",
        "sigma_a" => "sigma-a",
        "node_z" => "node-z",
        "power_shift_db" => "tag-power",
        "wall_loss_db" => "wall-loss",
        "floor_loss_db" => "floor-loss",
        same => same,
    };
    format!("--{flag} must be from {min} to {max}{unit}")
}

impl Site {
    pub fn settings(&self, corrections: Option<&Corrections>) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        (settings.sigma_a, settings.node_z, settings.padding) = (self.sigma_a, self.node_z, self.padding);
        (settings.wall_loss_db, settings.floor_loss_db) = (self.wall_loss, self.floor_loss);
        settings.ignore_drift = corrections.is_some_and(|corrections| corrections.no_drift);
        for (tag, shift) in corrections.iter().flat_map(|corrections| corrections.tag_power.clone()) {
            match tag {
                Some(tag) => settings.tag_power_shifts_db.push((tag, shift)),
                None => settings.power_shift_db = Some(shift),
            }
        }
        settings.check().map_err(as_flag)?;
        Ok(settings)
    }
}

impl ModelSource {
    fn guess(&self) -> Guess {
        let mut guess = Guess::default();
        (guess.p0_dbm, guess.eta, guess.sigma_p) = (self.p0, self.eta, self.sigma_p);
        guess
    }

    /// The model, if the flags give a whole one.
    pub fn read(&self) -> Result<Option<Model>, Failure> {
        let Some(path) = &self.model else { return Ok(self.guess().model().map_err(as_flag)?) };
        let bytes = files::read_file(path, Model::MAX_FILE_BYTES)?;
        Ok(Some(Model::from_json(bytes).map_err(|error| format!("{}: {error}", path.display()))?))
    }

    /// A model from the survey's own readings, for when they do not.
    pub fn estimate(&self, survey: &Survey, settings: &Settings) -> Result<Model, Failure> {
        let rough = survey.guess_model(&self.guess(), settings).map_err(explain)?;
        warn(&rough.warnings);
        eprintln!("Estimated {}.", rough.model.summary());
        Ok(rough.model)
    }
}
