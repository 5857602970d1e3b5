//! The command that follows moving tags.

use super::Failure;
use super::input::Input;
use super::model::{Corrections, ModelSource, Site, as_flag};
use super::report::{self, Meter, explain};
use rssi_locate::survey::{Grouping, TrackSettings};

#[derive(clap::Args)]
#[command(after_help = "\
The readings are tag,time,anchor,rssi, or a device's log. Without --window, one is chosen from the log.

Examples:
  rssi-locate track --anchors anchors.csv --readings log.csv --model model.json > tracks.csv
  rssi-locate track --anchors anchors.csv --readings log.csv --model model.json --speed 1.4 --format kml > tracks.kml")]
pub struct Track {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: ModelSource,
    #[command(flatten)]
    site: Site,
    #[command(flatten)]
    corrections: Corrections,
    #[command(flatten)]
    motion: Motion,
    #[command(flatten)]
    output: report::Output,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tracking")]
struct Motion {
    /// The tags' usual speed [default: chosen for each tag, and each part of its track]
    #[arg(long, value_name = "M_PER_S", allow_negative_numbers = true)]
    speed: Option<f64>,
    /// Use only the readings up to each position, and none after it
    #[arg(long)]
    causal: bool,
}

impl Track {
    pub fn run(self) -> Result<(), Failure> {
        let (model, settings) = (self.model.read()?, self.site.settings(Some(&self.corrections))?);
        let mut track = TrackSettings::default();
        (track.speed_m_per_s, track.causal) = (self.motion.speed, self.motion.causal);
        track.check().map_err(as_flag)?;

        let survey = self.input.read_as(Grouping::ChosenWindow)?;
        let model = model.map_or_else(|| self.model.estimate(&survey, &settings), Ok)?;
        let located = Meter::run("Tracking", |progress| survey.track(&model, &settings, &track, progress));
        let mut located = located.map_err(explain)?;
        for choice in located.warnings.extract_if(.., |note| note.kind() == "chosen-speed") {
            eprintln!("T{}. --speed sets another.", &choice.to_string()[1..]);
        }
        let names = if track.causal {
            ["Tracked from past readings", "tracked-causal"]
        } else {
            ["Tracked", "tracked"]
        };
        Ok(report::results(&survey, &located, names, self.output.format)?)
    }
}
