//! The command that follows moving tags.

use super::input::Input;
use super::model::{Corrections, ModelSource, Site, as_flag};
use super::report::{self, Meter, explain};
use super::{Failure, follow};
use rssi_locate::survey::{Format, Grouping, Model, Settings, TrackSettings, Tracker};

#[derive(clap::Args)]
#[command(after_help = "\
The readings are tag,time,anchor,rssi, or a device's log. Without --window, one is chosen from the log.

Examples:
  rssi-locate track --anchors anchors.csv --readings log.csv --model model.json > tracks.csv
  rssi-locate track --anchors anchors.csv --readings log.csv --model model.json --speed 1.4 --format kml > tracks.kml
  mosquitto_sub -v -t 'espresense/devices/#' | rssi-locate track --follow --readings - --anchors anchors.csv --model model.json")]
#[command(group(clap::ArgGroup::new("places").args(["anchors", "site"]).multiple(true)))]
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
    /// Read lines as they arrive, and write each fix as CSV or JSON lines when its window closes. Implies --causal
    #[arg(long, requires = "places", conflicts_with_all = ["truth", "route", "show_columns"])]
    follow: bool,
    /// With --follow, how long a window stays open after its end, for packets out of order [default: 0.5]
    #[arg(long, value_name = "SECONDS", requires = "follow", allow_negative_numbers = true)]
    wait: Option<f64>,
}

impl Track {
    pub fn run(self) -> Result<(), Failure> {
        let (model, settings) = (self.model.read()?, self.site.settings(Some(&self.corrections))?);
        let mut track = TrackSettings::default();
        (track.speed_m_per_s, track.causal) = (self.motion.speed, self.motion.causal);
        track.check().map_err(as_flag)?;
        if self.motion.follow {
            return self.follow(model, &settings);
        }

        let survey = self.input.read_as(Grouping::ChosenWindow)?;
        let model = model.map_or_else(|| self.model.estimate(&survey, &settings), Ok)?;
        let located = Meter::run("Tracking", |progress| survey.track(&model, &settings, &track, progress));
        let mut located = located.map_err(explain)?;
        for choice in located.warnings.extract_if(.., |note| note.kind() == "chosen-speed") {
            eprintln!("{}", follow::message(choice));
        }
        let names = if track.causal {
            ["Tracked from past readings", "tracked-causal"]
        } else {
            ["Tracked", "tracked"]
        };
        Ok(report::results(&survey, &located, names, self.output.format)?)
    }

    fn follow(&self, model: Option<Model>, settings: &Settings) -> Result<(), Failure> {
        let model = model.ok_or("--follow needs --model, or all of --p0, --eta and --sigma-p")?;
        if !matches!(self.output.format, Format::Csv | Format::JsonLines) {
            Err(
                "--follow writes only CSV or JSON lines, since a file of any other format is not whole until it ends",
            )?;
        }
        let (anchors, mut options) = self.input.anchors_for_stream()?;
        options.speed_m_per_s = self.motion.speed;
        options.wait_s = self.motion.wait.unwrap_or(options.wait_s);
        let tracker = Tracker::new(&anchors, &model, settings, &options).map_err(explain)?;
        follow::follow(tracker, self.output.format, self.input.open_stream()?)
    }
}
