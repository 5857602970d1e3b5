//! The command that finds transmitters from a walk.

use super::input::Input;
use super::report::{self, Meter, explain};
use super::{Failure, model::as_flag};
use rssi_locate::survey::{FindSettings, Grouping};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rssi-locate find --readings wigle.csv > transmitters.csv
  rssi-locate find --readings flight.csv --node-z 0 --eta 2 --format geojson > tags.geojson")]
#[command(
    mut_arg("readings", |it| it.help("tag,time,lat,lon,rssi (or x,y; optional z and accuracy), where the position is the receiver's; or a device's log. Several files, or those in a folder, are read as one")),
    mut_arg("truth", |it| it.help("tag,lat,lon or tag,x,y: where the transmitters are, to score the result")),
    mut_arg("anchors", |it| it.hide(true)),
    mut_arg("window", |it| it.hide(true))
)]
pub struct Find {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    known: Known,
    #[command(flatten)]
    output: report::Output,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What is known (none of it is needed)")]
struct Known {
    /// The path-loss exponent: 2 in free space, up to about 4 among obstacles [default: fitted]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    eta: Option<f64>,
    /// The RSSI received 1 m from a transmitter. It is not the transmit power [default: fitted]
    #[arg(long, value_name = "DBM", allow_negative_numbers = true)]
    p0: Option<f64>,
    /// The error, on each axis, of positions whose row gives no accuracy [default: 3, or less for a small route in x and y]
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    sigma_a: Option<f64>,
    /// The transmitters' height, on the scale of the receiver's: 0 for a drone's height above the ground
    #[arg(long, value_name = "M", allow_negative_numbers = true)]
    node_z: Option<f64>,
}

impl Find {
    pub fn run(self) -> Result<(), Failure> {
        let Known { eta, p0, sigma_a, node_z } = self.known;
        let mut settings = FindSettings::default();
        (settings.eta, settings.p0_dbm, settings.sigma_a, settings.node_z) = (eta, p0, sigma_a, node_z);
        settings.check().map_err(as_flag)?;

        let survey = self.input.read_as(Grouping::Walk)?;
        let located = Meter::run("Finding", |progress| survey.find(&settings, progress)).map_err(explain)?;
        Ok(report::results(&survey, &located, ["Transmitters", "find"], self.output.format)?)
    }
}
